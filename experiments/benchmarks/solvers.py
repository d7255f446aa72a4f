"""Each solver behind one interface: it spends a budget on a task, and the values that it saw are kept."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np

import wcc
from experiments.benchmarks.problems import Task
from wcc.base.numbers import Array

POPULATION = 20  # pymoo's default of 100 is a weak opponent at these budgets


class Spent(NamedTuple):
    values: Array  # of every evaluation, in order; infinite at an infeasible point
    overhead: float  # seconds an evaluation, outside the objective


def _outputs(task: Task, x: Array) -> Array:
    """The objectives, and then the constraints."""
    return np.concatenate([task.fun(x), task.constraints(x) if task.constraints else []])


def _wcc(method: str) -> Callable[[Task, int, int], None]:
    def solve(task: Task, budget: int, seed: int) -> None:
        box = np.stack([task.low, task.high], 1)
        wcc.minimize(task.fun, task.x0, method, bounds=box, constraints=task.constraints, max_evals=budget, rng=seed)

    return solve


def _pymoo(name: str, population: int) -> Callable[[Task, int, int], None]:
    def solve(task: Task, budget: int, seed: int) -> None:
        from pymoo.algorithms.moo.nsga2 import NSGA2
        from pymoo.algorithms.moo.sms import SMSEMOA
        from pymoo.core.problem import Problem
        from pymoo.optimize import minimize

        class Wrapped(Problem):  # type: ignore[misc]
            def _evaluate(self, xs: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
                if task.constraints is None:
                    out["F"] = np.array([task.fun(x) for x in xs])
                else:
                    out["F"], out["G"] = np.hsplit(np.array([_outputs(task, x) for x in xs]), [self.n_obj])

        problem = Wrapped(len(task.x0), len(task.reference), task.n_constraints, xl=task.low, xu=task.high)
        algorithm = {"NSGA-II": NSGA2, "SMS-EMOA": SMSEMOA}[name](pop_size=population)
        with np.errstate(all="ignore"):
            minimize(problem, algorithm, ("n_eval", budget), seed=seed)

    return solve


def _pygmo(task: Task, budget: int, seed: int) -> None:
    import pygmo

    class Wrapped:
        def fitness(self, x: Array) -> Array:
            return task.fun(x)

        def get_nobj(self) -> int:
            return len(task.reference)

        def get_bounds(self) -> tuple[Array, Array]:
            return task.low, task.high

    pygmo.algorithm(pygmo.nsga2(gen=budget // 100 - 1, seed=seed)).evolve(pygmo.population(Wrapped(), 100, seed=seed))


def _nomad(task: Task, budget: int, seed: int) -> None:
    """It can crash its process, so call it in a worker."""
    import PyNomad

    def black_box(point: Any) -> int:
        x = np.array([point.get_coord(i) for i in range(point.size())])
        point.setBBO(" ".join(repr(float(value)) for value in _outputs(task, x)).encode())
        return 1

    options = ["DMULTIMADS_OPTIMIZATION yes", "DIRECTION_TYPE ORTHO N+1 NEG", "DISPLAY_DEGREE 0"]
    options += ["BB_OUTPUT_TYPE" + " OBJ" * len(task.reference) + " PB" * task.n_constraints]
    options += [f"MAX_BB_EVAL {budget}", f"SEED {seed}"]
    PyNomad.optimize(black_box, task.x0.tolist(), task.low.tolist(), task.high.tolist(), options)


def _optuna(task: Task, budget: int, seed: int) -> None:
    """The sampler that a study of several objectives gets by default, with a seed."""
    import optuna

    def objective(trial: optuna.Trial) -> list[float]:
        x = [trial.suggest_float(f"x{i}", *sides) for i, sides in enumerate(zip(task.low, task.high, strict=True))]
        values = _outputs(task, np.array(x)).tolist()
        for i, excess in enumerate(values[len(directions) :]):
            trial.set_constraint(f"g{i}", excess)
        return cast("list[float]", values[: len(directions)])

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    directions = [optuna.study.StudyDirection.MINIMIZE] * len(task.reference)
    sampler = type(optuna.create_study(directions=directions).sampler)(seed=seed)  # type: ignore[call-arg]
    optuna.create_study(directions=directions, sampler=sampler).optimize(objective, n_trials=budget)


SOLVERS = {
    "spread": _wcc("spread"),
    "DFMOmax in a box": _wcc("max"),
    "NSGA-II": _pymoo("NSGA-II", POPULATION),
    "SMS-EMOA": _pymoo("SMS-EMOA", POPULATION),
    "NOMAD": _nomad,
    "Optuna": _optuna,
    "pygmo NSGA-II": _pygmo,
    "pymoo NSGA-II": _pymoo("NSGA-II", 100),
}


def spend(
    solve: Callable[[Task, int, int], Any],
    task: Task,
    budget: int,
    seed: int,
    clock: Callable[[], float] = time.perf_counter,
) -> Spent:
    values: list[Array] = []
    inside = 0.0

    def timed(x: Array) -> Array:
        nonlocal inside
        started = clock()
        value = task.fun(x)
        if task.constraints is None:
            values.append(value)
        inside += clock() - started
        return value

    def timed_constraints(x: Array) -> Array:
        """Each solver asks for these once an evaluation, but wcc asks for no objectives where they fail."""
        nonlocal inside
        started = clock()
        value, excesses = np.split(_outputs(task, x), [len(task.reference)])
        values.append(np.where((excesses <= 0).all(), value, np.inf))
        inside += clock() - started
        return excesses

    started = clock()
    solve(task._replace(fun=timed, constraints=task.constraints and timed_constraints), budget, seed)
    overhead = (clock() - started - inside) / len(values)
    return Spent(np.array(values[:budget]), overhead)
