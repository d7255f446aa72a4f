import sys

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
    report = wcc.verify(f"{family}:n=4,seed=2", "spread", eps=0.01, gamma=0.5, max_evals=600)  # so that it polls
    for id in ("prop-1", "prop-8", "t1", "spread-iterations-descent", "spread-evaluations-descent"):
        assert report[id].verdict == "holds"
    assert report["spread-iterations-descent"].observed > 0
    assert 0 < report.measures.polled.sum() < report.trace.nit


def bowls(x):
    return np.array([((x - 1) ** 2).sum(), ((x + 1) ** 2).sum()])


PENALTIES = {
    "mild": lambda x: [1e4, 1e4],
    "huge": lambda x: [1e20, 1e20],
    "the largest float": lambda x: [sys.float_info.max] * 2,
    "varying": lambda x: 1e20 * (1 + bowls(x)),
    "of one objective, so that it joins the front": lambda x: [1e20, bowls(x)[1]],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("penalty", PENALTIES.values(), ids=PENALTIES)
def test_a_penalty_gives_about_the_front_that_nan_does(penalty):
    fun = lambda x: bowls(x) if x[0] + x[1] > 0.7 else penalty(x)  # noqa: E731
    result = wcc.minimize(fun, [3, 3], bounds=(-5, 5), max_evals=300, rng=2)
    t = np.linspace(0.35, 1, 1000)
    whole = moocore.hypervolume(2 * np.c_[t - 1, t + 1] ** 2, ref=[1, 9])
    assert len(result.fun) > 50 and moocore.hypervolume(result.fun, ref=[1, 9]) > 0.97 * whole


@pytest.mark.parametrize(
    "values", [[3, 1e20, 1e20, 1e20], [0, 1e20, 1e20], [1e20] * 3, [-1e20, 1, 2, 3], [2, 3e9, 5e9]]
)
def test_no_outlier_sets_the_scale_of_an_objective(values):
    result = wcc.minimize(lambda x: [values[int(x[0])], 1], np.arange(8)[:, None] % len(values), max_iter=0)
    assert 1e-3 < result.trace.f_scale[0] < 1e4


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("unit", "start", "bounds"),
    [
        (1e7, (0, 0.5), [(0, 3e7), (0, 1)]),
        (1e15, (1, 0.5), [(0, 3e15), (0, 1)]),
        (1e-9, (2e-9, 0.5), None),
        (1e-9, (0, 0), None),
        (1e9, (0, 0), None),
        (1, (1e-9, 1e-30), None),
        (1, (0, 0), (-1e10, 1e10)),
    ],
)
def test_it_finds_the_unit_of_a_variable(unit, start, bounds):
    fun = lambda x: [(x[0] / unit - 1) ** 2 + x[1] ** 2, (x[0] / unit - 3) ** 2 + (x[1] - 1) ** 2]  # noqa: E731
    result = wcc.minimize(fun, start, bounds=bounds, max_evals=200, rng=1)
    assert len(result.fun) > 30 and result.fun.min(axis=0).max() < 0.05


@pytest.mark.parametrize("penalised", [False, True], ids=["linear", "with a penalty"])
def test_it_moves_along_an_oblique_constraint(penalised):
    excess = lambda x: 1e20 if penalised and x[0] > x[1] - 0.5 else x[0] - x[1] + 1  # noqa: E731
    result = wcc.minimize(bowls, [0, 2, 2, 3], constraints=excess, bounds=(-5, 5), max_evals=300, rng=1)
    t, reference = np.linspace(-1, 1, 1000), [18, 18]
    whole = moocore.hypervolume(4 * np.c_[t - 1, t + 1] ** 2 + 0.5, ref=reference)
    assert moocore.hypervolume(result.fun, ref=reference) > 0.985 * whole
    assert 0 <= np.median(result.x[:, 1] - result.x[:, 0] - 1) < 0.01


def test_a_variable_without_effect_at_the_start_is_not_sent_far_away():
    seen = []
    wcc.minimize(lambda x: seen.append(x[1]) or [x[0] ** 2 * (1 + x[1] ** 2), (x[0] - 1) ** 2], [0, 1], max_evals=60)
    assert np.abs(seen).max() < 100
