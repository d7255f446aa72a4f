import pickle

import numpy as np
import pytest

import wcc
from tests.helpers import Logged, is_nondominated, same_run, wells
from wcc.blackbox.methods import METHODS

pytestmark = pytest.mark.parametrize("method", METHODS)
BUFFER = np.zeros(2)


def whole(x):
    return np.round(np.minimum(64 * wells(x), 2**20))


def changes_its_argument(x):
    value = whole(x)
    x[:] = np.nan
    return value


def reuses_its_buffer(x):
    BUFFER[:] = whole(x)
    return BUFFER


MANNERS = [
    changes_its_argument,
    reuses_its_buffer,
    lambda x: whole(x).tolist(),
    lambda x: tuple(whole(x)),
    lambda x: [int(value) for value in whole(x)],
    lambda x: whole(x).astype(np.uint32),
    lambda x: whole(x).astype(np.float32),
    lambda x: whole(x)[None],
    lambda x: [whole(x)[:1], whole(x)[1]],
]


def test_an_objectives_manners_do_not_change_the_run(method):
    x0, directions = np.array([3.0, -2.0]), np.array([[2.0, 0], [-1, 0], [0, 1], [0, -1]])
    kept = x0.copy(), directions.copy()
    runs = [wcc.minimize(fun, x0, method, directions=directions, max_evals=120).trace for fun in (whole, *MANNERS)]
    assert all(same_run(runs[0], run) for run in runs)
    assert np.array_equal(x0, kept[0]) and np.array_equal(directions, kept[1])
    scalar, vector = (wcc.minimize(fun, x0, method, max_evals=60).trace for fun in (lambda x: x @ x, lambda x: [x @ x]))
    assert same_run(scalar, vector)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("exact", [False, True])
def test_a_value_that_is_not_finite_is_rejected_and_counted(method, bad, exact):
    objective = Logged(lambda x: [bad, -100.0] if x[0] < 0.5 else wells(x))
    result = wcc.minimize(objective, [[0, 0], [1, 2]], method, directions="descent", max_evals=100, exact=exact)
    assert (result.trace.x[:, 0] >= 0.5).all()
    assert result.trace.nonfinite == sum(x[0] < 0.5 for x in objective.points) > 1
    assert "not finite" in result.message


def test_without_a_finite_start_the_run_fails_at_once(method):
    objective = Logged(lambda x: [np.nan, 1])
    with pytest.raises(wcc.InputError, match="no start point has finite"):
        wcc.minimize(objective, [[0, 0], [1, 1]], method)
    assert len(objective.points) == 2


def failing_at(call, error):
    objective = Logged(lambda x: wells(x) if len(objective.points) != call else (_ for _ in ()).throw(error))
    return objective


@pytest.mark.parametrize("call", [1, 2, 40])
def test_an_exception_carries_the_point_and_the_run_so_far(method, call):
    objective = failing_at(call, KeyError("mesh"))
    with pytest.raises(wcc.ObjectiveError, match="KeyError: 'mesh'") as caught:
        wcc.minimize(objective, [[3, -2], [0, 5]], method)
    error = caught.value
    assert isinstance(error.__cause__, KeyError)
    assert np.array_equal(error.x, objective.points[-1])
    assert (error.result.status, error.result.nfev) == ("error", call)
    expected = wcc.minimize(wells, [[3, -2], [0, 5]], method, max_evals=call - 1).x if call > 1 else np.empty((0, 2))
    assert np.array_equal(error.result.x, expected)
    assert np.array_equal(pickle.loads(pickle.dumps(error)).x, error.x)  # it may cross processes


def test_rejecting_errors_goes_on(method):
    result = wcc.minimize(failing_at(9, RuntimeError()), [3, -2], method, on_error="reject", max_evals=60)
    assert (result.nfev, result.trace.errors) == (60, 1)


@pytest.mark.parametrize("on_error", ["raise", "reject"])
def test_ctrl_c_leaves_the_result_so_far(method, on_error):
    result = wcc.minimize(failing_at(40, KeyboardInterrupt()), [3, -2], method, on_error=on_error)
    assert result.status == "interrupted"
    assert np.array_equal(result.x, wcc.minimize(wells, [3, -2], method, max_evals=39).x)


def test_ctrl_c_in_the_middle_of_an_insertion_leaves_a_sound_list(method, monkeypatch, tmp_path):
    from wcc.solver.front.sorted import SortedFront

    insert = SortedFront.insert

    def interrupted(self, value, key):
        removed = insert(self, value, key)
        if removed and key > 6:
            raise KeyboardInterrupt
        return removed

    monkeypatch.setattr(SortedFront, "insert", interrupted)
    result = wcc.minimize(wells, [3, -2], method)
    result.trace.save(tmp_path / "run.wcc")
    assert result.status == "interrupted" and is_nondominated(result.fun)
    assert same_run(wcc.load_trace(tmp_path / "run.wcc"), result.trace)


@pytest.mark.parametrize(
    ("later", "message"),
    [
        (np.ones(3), "changed from 2 to 3"),
        (np.array([1j, 1]), "complex"),
        (["1", "2"], "real numbers"),
        (np.ones((2, 2)), r"shape \(2, 2\)"),
        ([], "shape"),
    ],
)
def test_values_of_the_wrong_kind_are_an_error_even_when_rejecting(method, later, message):
    with pytest.raises(wcc.ObjectiveError, match=message) as caught:
        wcc.minimize(lambda x: wells(x) if x[0] == 3 else later, [3, -2], method, on_error="reject")
    assert len(caught.value.result.x) >= 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("fun", "statuses"),
    [
        (lambda x: [7.0, 7.0], {"precision"}),
        (lambda x: 1e12 + wells(x), {"precision", "max_evals"}),
        (lambda x: [-(float(x[0]) ** 4), -(float(x[0]) ** 4)], {"unbounded"}),
        (lambda x: [x[0], x[1]], {"max_evals", "unbounded"}),
        (lambda x: wells(x) if x[0] > 0 else [1e308, 1e308], {"precision", "max_evals"}),
    ],
)
def test_awkward_objectives_end_with_a_reason(method, fun, statuses):
    result = wcc.minimize(fun, [3, -2], method, max_evals=1500)
    assert result.status in (statuses if method != "dms" else {*statuses, "max_evals"})  # DMS never expands
    assert np.isfinite(result.fun).all() and is_nondominated(result.fun)


def test_the_cache_repeats_no_point_and_changes_no_decision(method):
    objective = Logged()
    cached = wcc.minimize(objective, [3, -2], method, cache=True, max_iter=8)
    assert len({tuple(x) for x in objective.points}) == len(objective.points) == cached.nfev
    if method != "spread":  # its models would see repeated points twice
        plain = wcc.minimize(wells, [3, -2], method, cache=False, max_iter=8)
        assert np.array_equal(cached.x, plain.x) and cached.nfev < plain.nfev


def test_a_flat_objective_is_named_even_if_the_budget_ends_first(method):
    result = wcc.minimize(lambda x: [0, 0], [0, 0], method, max_evals=600)
    assert result.status == "max_evals" and "flat" in result.message
