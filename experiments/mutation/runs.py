"""The runs of the paper's methods on which each mutant is tried. Between them they use every setting."""

import math
from dataclasses import replace
from typing import Any, NamedTuple, cast

import numpy as np

import wcc
from wcc.base.numbers import Array
from wcc.blackbox.api import read_task
from wcc.trace.schema import COLUMNS

CORNERS = np.array([[1, 0], [-1, 2], [0, -2]])
BOX = [(0.25, 9), (-8, 1.3)]


def distances(q: int, fails: bool = False) -> wcc.Problem:
    """Squared distances to q points. With ``fails``, some points have no value and some raise."""

    def fun(x: Array) -> Array:
        values = ((x - CORNERS[:q]) ** 2).sum(axis=1)
        return cast(Array, values * (math.nan if x[0] < -0.4 else 1 // int(x[1] < 1.9)) if fails else values)

    return wcc.Problem(fun, [9, -7], gradient=lambda x: 2 * (x - CORNERS[:q]), lipschitz=2)


FLAT = wcc.Problem(lambda x: [0, 0], [1, 1e3], gradient=lambda x: np.zeros((2, 2)))
FALLING = wcc.Problem(lambda x: [-(x[0] ** 4), x[1]], [9, -7], gradient=lambda x: [[-4 * x[0] ** 3, 0], [0, 1]])
UNEVEN = {"theta": 0.3, "delta": 0.7, "gamma": 0.1, "c": 0.8, "step": 0.37}
STARTS = [[9, -7], [1, 1], [1, 1], [0.5, 0.25], [-0.25, 1.5], [0, 1]]


class Run(NamedTuple):
    problem: wcc.Problem
    keywords: dict[str, Any]

    def record(self) -> list[object]:
        """All that the run asks for and records."""
        keywords = dict(self.keywords)
        task = read_task(self.problem, keywords.pop("x0", None), keywords)
        trace = replace(task, settings=replace(task.settings, keep_trials=True)).solve().trace
        assert trace.trials is not None
        columns = [trace.trials.x, *(getattr(trace, name) for name in COLUMNS)]
        return [trace.status, trace.nfev, trace.nonfinite, trace.errors, *(column.tolist() for column in columns)]

    def verify(self) -> wcc.Report:
        return wcc.verify(self.problem, **self.keywords)


def _run(problem: wcc.Problem, method: str, max_evals: int = 120, **keywords: object) -> Run:
    return Run(problem, {"method": method, "max_evals": max_evals, **keywords})


def _turning(k: int, x: Array, rng: np.random.Generator) -> list[list[int]]:
    return [[1, k % 3], [-1, 1], [0, -2]]


RUNS = [
    _run(distances(2), "max", 200, **UNEVEN),
    _run(distances(2), "strong", 300),
    _run(distances(3), "light", 300, x0=STARTS, gamma=0.01),
    _run(distances(2), "min", step_tol=1 / 64, max_evals=400),
    _run(distances(2), "strong", skip_dominated=True, bounds=BOX, max_iter=5, step=[1, 2, 0.25, 3]),
    _run(distances(2, fails=True), "light", on_error="reject", cache=True, x0=STARTS),
    _run(distances(3), "max", 40, exact=True, theta="1/3", directions=[[3, 4], [-2, 0], [0, -1]]),
    _run(distances(1), "strong", step_tol=0.1, directions="rotation"),
    _run(distances(2), "light", selection="random", bounds=BOX),
    _run(distances(2), "light", 60, selection="newest"),
    _run(distances(2), "max", directions="descent", bounds=BOX, step=0.7),
    _run(distances(2), "min", 30, directions="descent", exact=True),
    _run(distances(2), "light", 60, directions=_turning, selection=lambda view: int(view.fun[:, 0].argmin())),
    _run(FLAT, "min", theta=0.01),
    _run(FALLING, "max", delta=1e-6),
]
