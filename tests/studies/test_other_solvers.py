"""Every evaluation of another solver is counted, and only those that the problem allows reach ε."""

import copy
from contextlib import suppress

import numpy as np
import pytest

import wcc
from wcc.studies import run_study
from wcc.studies.solvers import OtherSolver

POINTS = np.linspace([3, 3], [1, 0], 300)
STUDY = 'problems = "p.toml"\nmethods = "solver.py:walk"\neps = 0.001\n[algorithm]\nmax_evals = 3\n'
PROBLEM = 'variables = ["x"]\nobjectives = ["x^2", "{}(x-2)^2"]\nx0 = [5]\n{}\n'
WALK = "def walk(problem, budget, seed):\n    for x in (5, 1, 2):\n        problem.fun([x])\n"


def two(x):
    return [x[0] ** 2 + x[1] ** 2, (x[0] - 2) ** 2 + x[1] ** 2]


def run(solve, fun=two, budget=300):
    return OtherSolver("mine", solve).run(wcc.Problem(fun, [3, 3]), {"max_evals": budget}, 0)


@pytest.mark.parametrize("first", [0, 1])
def test_evaluations_in_a_copy_of_the_problem(first):
    def solve(problem, budget, seed, returns=True):
        problem.fun(POINTS[0])
        values = list(map(copy.copy(problem.fun), POINTS[first:]))  # as another process gets it
        return (POINTS[first:], values) if returns else None

    assert np.array_equal(run(solve).x, POINTS)
    with pytest.raises(wcc.InputError, match=f"{300 - first} times in other processes"):
        run(lambda *arguments: solve(*arguments, returns=False))


def test_a_returned_front_is_not_taken_for_the_log():
    assert len(run(lambda problem, *_: (POINTS[-2:], list(map(problem.fun, POINTS))[-2:])).x) == 300


def test_a_failure_that_the_solver_catches_is_counted():
    def solve(problem, budget, seed):
        for x in POINTS[::3]:
            with suppress(Exception):
                problem.fun(x)

    log = run(solve, lambda x: two(x) if x[0] > 2 else 1 / 0)
    assert (log.nfev, log.has_values.sum()) == (100, 50)


@pytest.mark.parametrize(
    ("sign", "more", "count"),
    [("", "", 2), ("", "bounds = [1.5, 6]", 3), ("-", "[algorithm]\nmaximize = [false, true]", 2)],
)
def test_bounds_and_maximize_are_obeyed(sign, more, count, tmp_path):
    for name, text in (("study.toml", STUDY), ("p.toml", PROBLEM.format(sign, more)), ("solver.py", WALK)):
        (tmp_path / name).write_text(text)
    assert [row["nf_any"] for row in run_study(tmp_path / "study.toml", plots=False, jobs=1).rows] == [count]
