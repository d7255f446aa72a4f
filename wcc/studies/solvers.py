"""What may stand among the methods of a study: a `wcc.Method`, or any solver as a callable."""

import inspect
import os
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from wcc.base.errors import InputError, WccError, brief, describe
from wcc.base.numbers import Array, to_floats
from wcc.base.reading import read_count
from wcc.base.scripts import resolved
from wcc.blackbox.layers.terms import Signs
from wcc.blackbox.settings import usable_by
from wcc.claims import Theory
from wcc.claims.library import find_method
from wcc.logs import Log, Recorder, read_log
from wcc.problem import Problem
from wcc.problem.box import read_box, read_starts
from wcc.problem.signs import with_signs
from wcc.solver import Method
from wcc.studies.job import Part

DEFAULT_BUDGET = 2000
GRACE = 1000  # evaluations past the budget, so that a solver can end its generation before it is stopped
_SHARED = ("x0", "bounds", "max_evals", "maximize")


class _Overspent(BaseException):
    """Not an Exception, which a solver may take for one failed evaluation."""


class _Watched:
    """The objective that a solver gets. It keeps the calls in this process, and counts in a file those in others."""

    def __init__(self, problem: Problem, solver: str, n: int, most_calls: int, tally: Path) -> None:
        self.recorder, self.calls = Recorder(problem.value), 0
        self._solver, self._n, self._most_calls, self._tally = solver, n, most_calls, tally
        self._original = os.getpid(), id(self)

    def __deepcopy__(self, memo: object) -> "_Watched":
        return self

    def __call__(self, x: object) -> Array:
        if (point := np.array(x, dtype=float)).shape != (self._n,):
            raise InputError(f"{self._solver} evaluated an array of shape {point.shape}; give one point at a time")
        if self._original != (os.getpid(), id(self)):
            with suppress(OSError), self._tally.open("ab") as file:  # another machine has no such folder
                file.write(b".")
            return np.asarray(self.recorder.fun(point))
        if self.calls == self._most_calls:
            raise _Overspent
        self.calls += 1
        return np.asarray(self.recorder(point))

    @property
    def calls_elsewhere(self) -> int:
        return self._tally.stat().st_size if self._tally.exists() else 0


@dataclass(frozen=True)
class OtherSolver:
    """``solve(problem, budget, seed, **parameters)``. Only the points that it evaluates are known of it."""

    name: str
    solve: Callable[..., object]

    @property
    def title(self) -> str:
        return str(getattr(self.solve, "title", self.name))

    @property
    def parameters(self) -> tuple[str, ...]:
        try:
            bound = (signature := inspect.signature(self.solve)).bind_partial("problem", "budget", "seed")
        except TypeError:
            raise InputError(
                f"{self.name} is not a wcc.Method, nor a function of a problem, a budget and a seed"
            ) from None
        except ValueError:  # a compiled function
            return ()
        named = (p for p in signature.parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD))
        return tuple(p.name for p in named if p.name not in bound.arguments)

    def run(self, problem: Problem, keywords: Mapping[str, object], seed: int) -> Log:
        """Its evaluations up to the budget, with those outside the bounds as infeasible."""
        budget = read_count(keywords.get("max_evals", DEFAULT_BUDGET), "max_evals", 1)
        start = read_starts(keywords.get("x0", problem.x0), exact=False)[0]
        problem.require_runnable(len(start), exact=False)
        box, q = read_box(keywords.get("bounds", problem.bounds), len(start), exact=False), len(problem.value(start))
        with tempfile.TemporaryDirectory(prefix="wcc-") as folder:
            watched = _Watched(problem, self.name, len(start), budget + GRACE, Path(folder) / "calls")
            shown = Problem(
                watched,
                start.copy(),
                gradient=partial(_gradient, problem, q) if problem.has_gradients else None,
                bounds=None if box is None else np.stack([box.low, box.high], axis=1),
                name=problem.name,
                objectives=problem.objectives or tuple(f"f{i + 1}" for i in range(q)),
            )
            parameters = {key: keywords[key] for key in self.parameters if key in keywords}
            log = self._whole_log(watched, self._call(shown, budget, seed, parameters), (len(start), q), budget)
        log = log.taking(np.arange(min(budget, len(log.x))))
        return log if box is None else log.ruling_out(np.asarray((box.project(log.x) != log.x).any(axis=1)))

    def _call(self, problem: Problem, budget: int, seed: int, parameters: Mapping[str, object]) -> object:
        try:
            return self.solve(problem, budget, seed, **parameters)
        except _Overspent:
            return None
        except WccError:
            raise
        except Exception as error:
            unbounded = "; the problem has no bounds, in case it needs them" if problem.bounds is None else ""
            raise InputError(f"the solver {self.name} failed ({describe(error)}){unbounded}") from error

    def _whole_log(self, watched: _Watched, returned: object, sizes: tuple[int, int], budget: int) -> Log:
        """The calls that were seen here, unless the solver made others elsewhere and returns them."""
        seen, told = watched.recorder.log() if watched.calls else None, _returned_log(returned, sizes)
        here = set() if seen is None else set(map(tuple, seen.x.tolist()))
        there = set() if told is None else set(map(tuple, told.x.tolist()))
        if seen is not None and not watched.calls_elsewhere and (there <= here or len(there) <= len(here)):
            return seen
        if seen is not None and told is not None:  # it may have evaluated its start apart
            apart = seen.taking(np.flatnonzero([point not in there for point in map(tuple, seen.x.tolist())]))
            told = read_log((np.vstack([apart.x, told.x]), np.vstack([apart.fun, told.fun])))
        if told is not None and len(told.x) >= min(budget, watched.calls_elsewhere + len(here & there)):
            return told
        calls = f"called problem.fun {watched.calls_elsewhere} times in other processes"
        calls = calls if watched.calls_elsewhere else "never called problem.fun in this process"
        raise InputError(
            f"the solver {self.name} {calls}, "
            f"so it must return all its evaluations as (X, F), with {sizes[0]} and {sizes[1]} columns; it returned "
            f"{brief(returned) if told is None else f'{len(told.x)} of them'}"
        )


def _gradient(problem: Problem, q: int, x: Array) -> Array:
    return np.asarray(problem.gradients(np.array([x], dtype=float), q)[0])


def _returned_log(returned: object, sizes: tuple[int, int]) -> Log | None:
    """None unless this is a pair (X, F) of the problem's sizes."""
    with suppress(InputError):
        if isinstance(returned, tuple | list) and not any(isinstance(part, str) for part in returned):
            log = read_log(returned)
            if (log.x.shape[1], log.fun.shape[1]) == sizes:
                return replace(log, x=to_floats(log.x), fun=to_floats(log.fun))
    return None


def minimized(problem: Problem, keywords: Mapping[str, object]) -> Problem:
    """Another solver only minimizes, so it gets the negative of each objective that ``maximize`` names."""
    if keywords.get("constraints") is not None:
        raise InputError(f"{problem.name} has general constraints, which wcc can solve with but not verify")
    if not (signs := Signs(keywords.get("maximize"))):
        return problem
    q = len(problem.value(read_starts(keywords.get("x0", problem.x0), exact=False)[0]))
    return with_signs(problem, np.where(signs.listed(q), -1, 1))


Solver = Method | OtherSolver


def read_solver(given: object, theory: Theory | None) -> Solver:
    found = resolved(given)
    if isinstance(found, Method):
        return found
    if not callable(found):
        return find_method(given, theory)
    name = str(given).rpartition(":")[2] if isinstance(given, str) else getattr(found, "__name__", "solver")
    return OtherSolver(name, found)


def read_solvers(listed: list[object], folder: Path, theory: Theory | None) -> list[tuple[Part, Solver]]:
    """Each with what a job carries of it. Rows know a solver by its name, so no two may share one."""
    by_name: dict[str, tuple[Part, Solver]] = {}
    for given in listed:
        solver = read_solver((part := Part.of(given, folder)).source, theory)
        part = replace(part, name=solver.name)
        first, same = by_name.setdefault(solver.name, (part, solver))
        if first != part and same is not solver:
            raise InputError(f"two of the methods are named {solver.name!r}; give each its own name")
    return list(by_name.values())


def keywords_for(solver: Solver, keywords: Mapping[str, object], others: set[str]) -> dict[str, object]:
    """Those that apply to this solver. ``others`` are the parameters that only some solvers have."""
    if isinstance(solver, OtherSolver):
        return {key: value for key, value in keywords.items() if key in (*_SHARED, *solver.parameters)}
    return usable_by(
        solver, {key: value for key, value in keywords.items() if key in solver.parameters or key not in others}
    )
