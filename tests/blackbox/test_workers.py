import os
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import joblib
import moocore
import numpy as np
import pytest

import wcc
from tests.helpers import Logged, same_run, wells
from wcc.base.checkpoints import read_checkpoint
from wcc.blackbox.methods import METHODS
from wcc.problem.expressions import from_expressions


class Shuffled:
    """A map whose results come in any order."""

    def __init__(self, seed=0):
        self.sizes, self._random = [], random.Random(seed)

    def __call__(self, function, items):
        self.sizes.append(len(items))
        return map(function, self._random.sample(items, len(items)))


def solve(objective=wells, method="spread", **keywords):
    return wcc.minimize(objective, [3, -2], method, **{"bounds": (-5, 5), "max_evals": 61} | keywords)


@pytest.mark.parametrize("method", METHODS)
def test_the_result_depends_on_the_batch_size_alone_and_the_budget_is_kept(method):
    objective, shuffled = Logged(), Shuffled()
    result = solve(objective, method, workers=shuffled, batch_size=4)
    assert same_run(result.trace, solve(method=method, batch_size=4).trace)
    assert result.nfev == len(objective.points) == 61 and 1 < max(shuffled.sizes) <= 4
    assert all((abs(x) <= 5).all() for x in objective.points)


@pytest.mark.parametrize("method", ["strong", "max", "dms"])
@pytest.mark.parametrize("directions", ["coordinate", "rotation", "descent"])
def test_the_papers_methods_make_the_same_iterations_in_fewer_rounds(method, directions):
    keywords, shuffled = {"method": method, "directions": directions, "max_iter": 4, "max_evals": None}, Shuffled()
    alone, together = solve(**keywords).trace, solve(workers=shuffled, **keywords).trace
    assert all(np.array_equal(getattr(alone, name), getattr(together, name)) for name in ("x", "steps", "nfev_after"))
    assert len(shuffled.sizes) < 0.7 * alone.nfev and together.nfev == sum(shuffled.sizes)


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"skip_dominated": True, "cache": True},
        {"exact": True, "bounds": None},
        {"maximize": True, "objective": lambda x: -wells(x)},
        {"objective": lambda x: [*wells(x), x @ x] if x[1] < 2 else np.nan, "constraints": lambda x: -x[0] - 0.7},
        {"objective": lambda x: wells(np.log2(abs(x))), "bounds": [(0.1, 5), (-5, -0.1)], "log_scale": [True, False]},
    ],
)
def test_strong_fills_its_batches_from_later_centres_and_wastes_little(keywords):
    keywords, shuffled = {"method": "strong", "max_evals": 600} | keywords, Shuffled()
    alone, together = solve(**keywords).trace, solve(workers=shuffled, **keywords).trace
    assert np.array_equal(alone.x[: len(together.x)], together.x)
    assert sum(shuffled.sizes) == 600 and together.nfev_after[-1] / len(shuffled.sizes) > 5  # one poll has 4 trials


def test_batches_of_spread_are_full_and_lose_little():
    def solve(**keywords):
        fun = lambda x: [((x - 1) ** 2).sum(), ((x + 1) ** 2).sum()]  # noqa: E731
        result = wcc.minimize(fun, [3, 3, 3], bounds=(-5, 5), max_evals=240, **keywords)
        return moocore.hypervolume(result.fun, ref=[13.2, 13.2])

    assert solve(workers=(shuffled := Shuffled())) > 0.97 * solve() and 240 / len(shuffled.sizes) > 6


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["spread", "max", "strong"])
@pytest.mark.parametrize("error", [KeyboardInterrupt, ValueError])
@pytest.mark.parametrize("call", [2, 29])
def test_a_broken_run_loses_only_what_was_in_flight(method, error, call, tmp_path):
    objective = Logged(lambda x: wells(x) if len(objective.points) != call else (_ for _ in ()).throw(error))
    with pytest.raises(wcc.ObjectiveError) if error is ValueError else np.errstate():
        solve(objective, method, workers=Shuffled(1), checkpoint=tmp_path / "log")
    assert len(read_checkpoint(tmp_path / "log").evaluations) == len(objective.points) - 1
    resumed = solve(objective, method, workers=Shuffled(2), checkpoint=tmp_path / "log")
    assert same_run(resumed.trace, solve(method=method, batch_size=8).trace) and len(objective.points) == 62


@pytest.mark.parametrize("error", [KeyboardInterrupt, ValueError])
@pytest.mark.parametrize(("call", "limits"), [(3, {}), (3, {"max_iter": 0}), (12, {}), (12, {"max_evals": 14})])
def test_what_had_ended_in_a_broken_batch_joins_the_front(error, call, limits):
    objective = Logged(lambda x: [x.sum(), -x.sum()] if len(objective.points) != call else (_ for _ in ()).throw(error))
    try:
        result = solve(objective, workers=map, **limits)
    except wcc.ObjectiveError as caught:
        result = caught.result
    assert result.status == ("error" if error is ValueError else "interrupted") and len(objective.points) <= 14
    del objective.points[call - 1]
    assert all(np.isclose(result.fun[:, 0], x.sum(), atol=1e-3).any() for x in objective.points)


def test_a_checkpoint_goes_on_with_other_workers(tmp_path):
    objective = Logged()
    solve(objective, checkpoint=tmp_path / "log", max_evals=30)
    with pytest.warns(UserWarning, match="all 30 stored"):
        assert solve(objective, checkpoint=tmp_path / "log", workers=map).nfev == 61
    assert len({tuple(x) for x in objective.points}) == len(objective.points) == 61


def test_processes_threads_and_futures_give_the_same_run():
    parent, expected = os.getpid(), solve(batch_size=2, max_evals=20).trace
    assert same_run(solve(lambda x: wells(x) * (os.getpid() != parent), workers=2, max_evals=20).trace, expected)
    with ThreadPoolExecutor(2) as pool:
        for workers in (pool.map, lambda function, items: [pool.submit(function, item) for item in items]):
            assert same_run(solve(workers=workers, batch_size=2, max_evals=20).trace, expected)
    with pytest.raises(wcc.ObjectiveError, match="ZeroDivisionError") as caught:
        solve(lambda x: wells(x) if x[0] == 3 else 1 / 0, workers=2)
    assert "Traceback" in caught.value.__notes__[0] and len(caught.value.result.x) == 1


def test_expressions_can_be_sent_to_a_worker():
    problem = from_expressions(2, ["a*g", "x1/x1"], parameters={"a": "1/3"}, define={"g": "sum(i*x[i], i, 1, n)"})
    sent = pickle.loads(pickle.dumps(problem.fun))
    assert np.array_equal(sent(np.array([0.0, 3])), [2, np.nan], equal_nan=True)


@pytest.mark.deep
@pytest.mark.parametrize("backend", ["multiprocessing", "threading", "dask"])
def test_other_backends_give_the_same_run(backend):
    expected = solve(batch_size=3).trace
    if backend != "dask":
        with joblib.parallel_config(backend=backend):
            assert same_run(solve(workers=3).trace, expected)
        return
    options = {
        "processes": False,
        "protocol": "tcp://",
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": None,
    }
    client = pytest.importorskip("distributed").Client(**options)
    with client, joblib.parallel_config(backend="dask"):
        assert same_run(solve(workers=3).trace, expected)
        assert same_run(solve(workers=client.map, batch_size=3).trace, expected)


@pytest.mark.parametrize(
    ("workers", "message"),
    [(lambda function, items: [], "0 results for"), (lambda function, items: items, "not what the function")],
)
def test_a_map_that_is_none_is_explained(workers, message):
    with pytest.raises(wcc.ObjectiveError, match=message):
        solve(workers=workers)
