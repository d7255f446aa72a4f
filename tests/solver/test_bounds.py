import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import Bounds

import wcc
from tests.helpers import Logged, same_run, wells
from wcc.blackbox.methods import METHODS
from wcc.solver.methods import PAPER_METHODS

SIDE = st.sampled_from([0, 0, 1e-17, 0.1, 0.3, 1 / 3, 7.7, 1e300, np.inf])


@given(
    st.sampled_from(METHODS),
    st.sampled_from(["coordinate", "rotation", "descent"]),
    st.lists(st.tuples(st.floats(-3, 3), SIDE, SIDE), min_size=2, max_size=2),
)
def test_nothing_is_evaluated_outside(method, directions, sides):
    x0, below, above = np.array(sides).T
    objective, low, high = Logged(), x0 - below, x0 + above
    result = wcc.minimize(
        objective, x0, method, bounds=list(zip(low, high, strict=True)), directions=directions, max_evals=80
    )
    assert ((low <= objective.points) & (objective.points <= high)).all()
    assert ((low <= result.x) & (result.x <= high)).all()


@pytest.mark.parametrize("method", METHODS)
def test_a_minimum_on_the_bound_is_found(method):
    result = wcc.minimize(lambda x: x @ x, [2, 2, 5], method, bounds=[(0.7, None), (None, 2), (5, 5)], max_evals=600)
    assert result.x[0] == pytest.approx([0.7, 0, 5], abs=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_fixed_variables_cost_one_evaluation(method):
    result = wcc.minimize(wells, [1, 2], method, bounds=[(1, 1), (2, 2)])
    assert (result.status, result.nfev, result.x.tolist()) == ("fixed", 1, [[1, 2]])


def test_every_form_of_bounds_gives_the_same_run():
    forms = [[(-1, 3), (-1, 3)], (-1, 3), np.array([[-1, 3]] * 2), Bounds(-1, 3), Bounds([-1, -1], [3, 3])]
    runs = [wcc.minimize(wells, [3, 0], bounds=form, max_evals=50).trace for form in forms]
    assert all(same_run(runs[0], run) for run in runs)


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ([(0, 1), (0, 1)], r"start point 0 is outside the bounds: x\[0\] = 3 is not in \[0, 1\]"),
        ([(4, 2), (0, 1)], "hold no number"),
        ([(0, 4)], "each of 2 variables"),
        ([(0, np.nan), (0, 1)], "must be finite"),
    ],
)
def test_bad_bounds_are_named(bounds, message):
    with pytest.raises(wcc.InputError, match=message):
        wcc.minimize(wells, [3, 0], bounds=bounds)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_only_an_active_bound_takes_claims_away(method):
    def report(bounds):
        return wcc.verify("quadratic", method, x0=[2, 2], bounds=bounds, max_iter=8)

    assert [c.verdict for c in report((-999, 999)).claims] == [c.verdict for c in report(None).claims]
    active = report((1.5, 3))
    assert active["prop-2"].verdict == "not-applicable" and "active bound" in active["prop-2"].reason
    assert active["prop-1"].verdict == "holds" and not active.violations
