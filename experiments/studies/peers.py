"""Other solvers, in the form that a study takes: each spends a budget of calls of ``problem.fun`` inside its bounds."""

import gzip
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from wcc import Problem


def nsga2(problem: Problem, budget: int, seed: int, population: int = 20) -> None:
    """pymoo's NSGA-II. The start joins its first population, whose default of 100 is too large for small budgets."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import ElementwiseProblem
    from pymoo.optimize import minimize

    class Wrapped(ElementwiseProblem):  # type: ignore[misc]
        def _evaluate(self, x: Any, out: dict[str, Any]) -> None:
            out["F"] = problem.fun(x)

    low, high = problem.bounds.T
    first = np.vstack([problem.x0, np.random.default_rng(seed).uniform(low, high, (population - 1, len(low)))])
    wrapped = Wrapped(n_var=len(low), n_obj=len(problem.objectives), xl=low, xu=high)
    minimize(wrapped, NSGA2(pop_size=population, sampling=first), ("n_eval", budget), seed=seed)


def nomad(problem: Problem, budget: int, seed: int) -> None:
    """NOMAD's DMulti-MADS with its default searches. It crashes its process without the first two options."""
    import PyNomad

    def black_box(point: Any) -> int:
        values = problem.fun(np.array([point.get_coord(i) for i in range(point.size())]))
        point.setBBO(" ".join(repr(float(value)) for value in values).encode())
        return 1

    options = ["DMULTIMADS_OPTIMIZATION yes", "DIRECTION_TYPE ORTHO N+1 NEG", "DISPLAY_DEGREE 0"]
    options += ["BB_OUTPUT_TYPE" + " OBJ" * len(problem.objectives), f"MAX_BB_EVAL {budget}", f"SEED {seed}"]
    PyNomad.optimize(black_box, problem.x0.tolist(), *problem.bounds.T.tolist(), options)


def _record_of(problem: Problem, budget: int, seed: int) -> Path:
    return Path(__file__).with_name("nomad") / f"{problem.name.partition(':')[0]}-{seed}-{budget}.csv.gz"


def recorded_nomad(problem: Problem, budget: int, seed: int) -> None:
    """Evaluates the points of a recorded run of `nomad`, whose own points differ from one machine to another.

    If there is no record, it makes one. So delete the folder nomad/ to run NOMAD again.
    """
    if not (path := _record_of(problem, budget, seed)).exists():
        asked: list[Any] = []

        def noting(x: Any) -> Any:
            asked.append(x)
            return problem.fun(x)

        nomad(replace(problem, fun=noting), budget, seed)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(gzip.compress("\n".join(",".join(map(repr, x.tolist())) for x in asked).encode(), mtime=0))
        return
    points = np.loadtxt(path, delimiter=",")
    if points[0].shape != problem.x0.shape or not np.allclose(points[0], problem.x0):
        raise ValueError(f"{path.name} is a run from another start; delete it to run NOMAD again")
    for x in points:
        problem.fun(x)


nsga2.title, nomad.title, recorded_nomad.title = "NSGA-II", "NOMAD", "NOMAD"  # type: ignore[attr-defined]
