import subprocess
import sys

import numpy as np
import pytest

import wcc
from tests.helpers import Logged, is_nondominated, same_run, wells
from wcc.blackbox.methods import METHODS

every_method = pytest.mark.parametrize("method", METHODS)


@every_method
@pytest.mark.parametrize("budget", [1, 2, 7, 50, 201])
def test_the_budget_is_hard_and_keeps_what_was_accepted(method, budget):
    objective = Logged()
    result = wcc.minimize(objective, [[3, -2], [4, 4], [0, 5]], method, max_evals=budget)
    assert result.nfev == len(objective.points) == budget
    assert result.status == "max_evals"
    assert is_nondominated(result.fun)
    assert np.array_equal(result.fun, [wells(x) for x in result.x])
    longer = wcc.minimize(wells, [[3, -2], [4, 4], [0, 5]], method, max_evals=400).trace
    if budget >= longer.start_nfev:
        assert np.array_equal(result.trace.x, longer.x[longer.accepted_at <= budget])


@every_method
@pytest.mark.parametrize("q", [1, 2, 3, 5])
def test_any_number_of_objectives_makes_progress(method, q):
    problem = wcc.load_problem("quadratic", n=3, q=q)
    result = wcc.minimize(problem, method=method, max_evals=400)
    assert result.fun.shape == (len(result.x), q)
    assert is_nondominated(result.fun)
    assert (result.fun < problem(problem.x0[0])).all(axis=1).any()


def test_the_starts_are_filtered_and_all_are_counted():
    trace = wcc.minimize(wells, [[9, 9], [1, 1], [1, 1], [-1, 2]], "max", max_iter=0).trace
    assert (trace.x.tolist(), trace.nfev, trace.nf.tolist()) == ([[1, 1], [-1, 2]], 4, [0])


@pytest.mark.parametrize("method", ["strong", "light", "min", "max"])
def test_the_step_tolerance_and_precision_stop_a_run(method):
    assert wcc.minimize(lambda x: (x[0] - 0.3) ** 2, [2], method, step_tol=1e-3).trace.steps[-1].max() == 2**-10
    result = wcc.minimize(lambda x: (x[0] - 0.3) ** 2, [2], method, max_iter=10**6)
    assert (result.status, round(result.x[0, 0], 12)) == ("precision", 0.3)


def test_a_callback_stops_the_run_and_its_list_stays_as_it_was():
    seen = []

    def callback(progress):
        seen.append(progress)
        if progress.nit == 4:
            raise StopIteration

    result = wcc.minimize(wells, [3, -2], "strong", callback=callback)
    assert (result.status, result.nit) == ("callback", 4)
    assert all(np.array_equal(p.fun, result.trace.list_at(p.nit).fun) for p in seen)


@pytest.mark.parametrize("keywords", [{"directions": "rotation"}, {"selection": "random"}, {"method": "spread"}])
def test_a_seed_repeats_a_run_and_another_changes_it(keywords):
    def run(rng):
        return wcc.minimize(wells, [3, -2], max_evals=200, rng=rng, **{"method": "light"} | keywords).trace

    assert same_run(run(1), run(1))
    assert same_run(run(np.random.default_rng(5)), run(np.random.default_rng(5)))
    assert not np.array_equal(run(1).x, run(2).x)


def test_a_rotation_is_drawn_once_an_iteration():
    trace = wcc.minimize(wells, [3, -2], "strong", directions="rotation", max_iter=4).trace
    assert np.array_equal(trace.direction_set, trace.iteration)
    assert all(
        np.allclose(d[::2] @ d[::2].T, np.eye(2)) and np.array_equal(d[::2], -d[1::2]) for d in trace.direction_sets
    )


def test_a_users_rules_can_reproduce_the_built_in_ones():
    def newest_of_largest(view):
        assert view.steps.shape == (len(view), 4)
        return np.flatnonzero(view.delta == view.delta.max())[-1]

    def coordinates(k, x, rng):
        return [[2, 0], [-2, 0], [0, 5], [0, -5]]

    own = wcc.minimize(wells, [3, -2], "light", selection=newest_of_largest, directions=coordinates, max_iter=60)
    assert np.array_equal(own.x, wcc.minimize(wells, [3, -2], "max", max_iter=60).x)


def test_round_robin_gives_each_pair_a_turn():
    trace = wcc.minimize(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], [[0], [1], [2]], "light", max_iter=3).trace
    assert trace.centre.tolist() == [0, 1, 2]


def test_skipping_leaves_out_exactly_the_dominated_centre():
    def centres(skip):
        fun = lambda x: [(x[0] + 1) ** 2 + x[1] ** 2, (x[0] - 1) ** 2 + x[1] ** 2]  # noqa: E731
        return wcc.minimize(
            fun, [[-1, 0], [1, 0], [0, 1]], "strong", max_iter=1, skip_dominated=skip
        ).trace.centre.tolist()

    assert (centres(False), centres(True)) == ([0, 1, 2], [0, 1])


def test_dms_polls_once_from_the_centre():
    objective = Logged()
    wcc.minimize(objective, [30, -20], "dms", max_iter=1)
    assert np.array_equal(objective.points, [[30, -20], [31, -20], [29, -20], [30, -19], [30, -21]])


def test_descent_counts_its_probes_and_finds_the_thin_cone():
    coordinate, descent = (
        wcc.verify("two-spheres", directions=name, step="1/8", max_iter=1).measures
        for name in ("coordinate", "descent")
    )
    assert coordinate.mu_d.at_centres[0] == -1
    assert descent.mu_d.at_centres[0] == pytest.approx(2**0.5)
    assert descent.rejected[0] == 2 + 5


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"theta": 1}, r"theta = 1 must lie in \(0, 1\)"),
        ({"delta": -0.5}, r"delta = -0.5 must lie in \(0, 1\)"),
        ({"gamma": float("nan")}, "gamma = nan must be finite"),
        ({"c": "0,5"}, "decimal mark"),
        ({"step": 0}, "step = 0 must be positive"),
        ({"step": [1, 2, 3]}, r"step has shape \(3,\)"),
        ({"thetta": 0.5}, "unknown keyword 'thetta'; did you mean 'theta'"),
        ({"method": "DFMOmx"}, "did you mean 'dfmomax'"),
        ({"max_evals": 0}, "max_evals = 0 must be a whole number of at least 1"),
        ({"max_iter": 2.5}, "max_iter = 2.5 must be a whole number"),
        ({"directions": [[1, 0], [0, 0]]}, "direction 1 is zero"),
        ({"directions": [[1, 0, 0]]}, r"must be \(r, 2\)"),
        ({"directions": lambda k, x, rng: np.eye(2)[: 1 + (k > 0)]}, "changed from 1 to 2"),
        ({"selection": "random"}, "selection is for"),
        ({"method": "light", "selection": lambda view: 99}, "returned 99"),
        ({"method": "max", "skip_dominated": True}, "skip_dominated is for"),
        ({"on_error": "ignore"}, "unknown on_error"),
        ({"rng": -1}, "rng = -1"),
        ({"x0": [[1, 2], [3]]}, "different lengths"),
        ({"x0": [np.inf, 0]}, "x0 = inf must be finite"),
        ({"x0": []}, "x0 has shape"),
        ({"x0": None}, "x0 is missing"),
    ],
)
def test_a_bad_parameter_is_named_on_one_line(keywords, message):
    with pytest.raises(wcc.InputError, match=message) as caught:
        wcc.minimize(wells, **{"x0": [3, -2], "method": "strong"} | keywords)
    assert "\n" not in str(caught.value)


def test_solving_loads_neither_sympy_nor_matplotlib():
    script = "import sys, wcc; wcc.minimize(lambda x: [x @ x, x[0]], [1, 2], max_evals=99); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"sympy", "matplotlib"} & set(loaded)
