import moocore
import numpy as np
import pytest

import wcc
from tests.helpers import wells


def test_it_is_the_default_and_beats_the_papers_method_on_few_evaluations():
    problem = wcc.load_problem("quadratic", n=5, condition=100, seed=11)
    fronts = [wcc.minimize(problem, bounds=(-5, 5), max_evals=300, **keywords) for keywords in ({}, {"method": "max"})]
    reference = 1.1 * problem.fun(problem.fun.centres[0]) + 1.1 * problem.fun(problem.fun.centres[1])
    volumes = [moocore.hypervolume(result.fun, ref=reference) for result in fronts]
    assert fronts[0].trace.parameters.method == "spread"
    assert volumes[0] > volumes[1]


def test_the_units_of_variables_and_objectives_do_not_matter():
    widths, sizes = np.array([2.0**-20, 2.0**14]), np.array([2.0**-40, 2.0**33])
    plain = wcc.minimize(wells, [3, -2], bounds=(-4, 4), max_evals=200)
    scaled = wcc.minimize(
        lambda x: sizes * wells(x / widths), widths * [3, -2], bounds=np.outer(widths, [-4, 4]), max_evals=200
    )
    assert np.array_equal(scaled.x, plain.x * widths)
    assert np.array_equal(scaled.fun, plain.fun * sizes)


def test_it_finds_a_distant_piece_of_the_front():
    def two_pieces(x):
        hill = 3 * np.exp(-(((x[0] - 0.5) / 0.2) ** 4)) + (x[1] - 0.37) ** 2
        return [x[0] + hill, 1 - x[0] + hill]

    result = wcc.minimize(two_pieces, [0.1, 0.9], bounds=(0, 1), max_evals=300)
    assert result.x[:, 0].min() < 0.1 and result.x[:, 0].max() > 0.9


@pytest.mark.parametrize("family", ["quadratic", "ripple"])
def test_its_guarantee_is_checked_and_holds(family):
    report = wcc.verify(f"{family}:n=4,seed=2", "spread", eps=0.01, max_evals=1500)
    for id in ("prop-1", "prop-8", "t1", "spread-iterations-descent", "spread-evaluations-descent"):
        assert report[id].verdict == "holds"
    assert report["spread-iterations-descent"].observed > 0
    assert 0 < report.measures.polled.sum() < report.trace.nit
