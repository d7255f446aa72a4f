"""The keywords of `wcc.minimize`, checked."""

import math
import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike
from wcc.base.numbers import Array, Number
from wcc.base.printing import show
from wcc.base.reading import read_array, read_choice, read_count, read_flag, read_positive, read_seed
from wcc.solver.algorithm import OF_LINE_SEARCHES, Algorithm
from wcc.solver.method import BUILT_IN, Method
from wcc.solver.result import Progress
from wcc.solver.selection import RULES
from wcc.trace import Parameters

EVALUATIONS_PER_VARIABLE = 1000  # the budget of a run that is given no limit
LARGEST_STEP = 1e150  # its square must be a float


def usable_by(method: Method, keywords: Mapping[str, object]) -> dict[str, Any]:
    """The keywords, less those that only other methods have."""
    return {name: value for name, value in keywords.items() if method.takes(name)}


def _require_taken(method: Method, keyword: str, why_not: str) -> None:
    if not method.takes(keyword):
        takers = " and ".join(repr(name) for name, other in BUILT_IN.items() if other.takes(keyword))
        raise InputError(f"{keyword} is for {takers}; {method.name!r} {why_not}")


def _selection_kind(selection: object, method: Method) -> str:
    if selection is None:
        return "round-robin" if method.takes("selection") else ""
    _require_taken(method, "selection", "has its own rule")
    return "callable" if callable(selection) else read_choice(selection, "selection", tuple(RULES))


def _direction_kind(directions: object) -> str:
    if isinstance(directions, str):
        return read_choice(directions, "directions", ("coordinate", "rotation", "descent"))
    return "callable" if callable(directions) else "array"


@dataclass(frozen=True, eq=False)
class Settings:
    """A run's checked settings. Those that its theory depends on are in ``parameters``.

    ``directions`` and ``selection`` are None where the method's own serve.
    """

    method: Method
    parameters: Parameters
    exact: bool
    step: Array
    directions: object
    selection: object
    max_iter: int | None
    max_evals: int | None
    step_tol: Number
    reject_errors: bool
    cache: bool
    callback: Callable[[Progress], object] | None
    checkpoint: PathLike | None
    values: Mapping[str, object]  # of all the method's parameters, numbers or not
    keep_trials: bool = False
    step_range: float = math.inf  # an algorithm stops once its step is this many times smaller than its first

    @property
    def budget(self) -> float:
        return math.inf if self.max_evals is None else self.max_evals

    def selection_rule(self, method: Method) -> object:
        """A function or a rule's name. ``method`` is this run's, perhaps behind its guards."""
        return method.selection or (self.selection if callable(self.selection) else self.parameters.selection)

    def start_steps(self, m: int, r: int) -> Array:
        """The step vectors of ``m`` start points."""
        try:
            return np.broadcast_to(self.step, (m, r))
        except ValueError:
            raise InputError(
                f"step has shape {self.step.shape}; give one number, {r} (one a direction), or shape ({m}, {r})"
            ) from None


def _of_algorithm(method: Algorithm, values: Mapping[str, object], given: Mapping[str, object]) -> Parameters:
    for name in given.keys() & OF_LINE_SEARCHES - method.parameters.keys():
        if given[name] is not False:
            listed = ", ".join(method.parameters) or "none"
            raise InputError(f"{method.name} has no parameter {name}; its parameters are: {listed}")
    finite = {name: v for name, v in values.items() if isinstance(v, numbers.Real) and abs(v) != math.inf}
    others = {name: brief(getattr(v, "__name__", v), 200) for name, v in values.items() if name not in finite}
    return Parameters(method.name, method.design, finite, "", seed=read_seed(given.get("rng")), others=others)


def _of_method(method: Method, values: Mapping[str, object], given: Mapping[str, object], trials: int) -> Parameters:
    if skip_dominated := read_flag(given.get("skip_dominated", False), "skip_dominated"):
        _require_taken(method, "skip_dominated", "doesn't explore the whole list")
    return Parameters(
        method.name,
        method.design,
        values,
        directions=_direction_kind(given.get("directions", method.directions)),
        selection=_selection_kind(given.get("selection"), method),
        skip_dominated=skip_dominated,
        search_trials=trials,
        seed=read_seed(given.get("rng")),
    )


def _search_trials(method: Method, n: int, batch_size: int) -> int:
    if method.design.parts["loop"] == "spread":  # a poll can't fill a batch, so two batches are tried before one
        return 3 * (n + 8) + 2 * (batch_size - 1)
    return n + 8 if method.search else 0


def read_settings(method: Method, n: int, keywords: Mapping[str, Any], batch_size: int = 1) -> Settings:
    """Check the keywords of a run in ``n`` variables. One that is missing or None takes its default."""
    given = {name: value for name, value in keywords.items() if value is not None}
    exact = read_flag(given.get("exact", False), "exact")
    values = method.read_values(given, exact)
    if isinstance(method, Algorithm):
        parameters = _of_algorithm(method, values, given)
        given = {name: value for name, value in given.items() if name not in OF_LINE_SEARCHES}
    else:
        parameters = _of_method(method, values, given, _search_trials(method, n, batch_size))
    step = read_array(given.get("step", method.step), "step", exact)
    for size in step.reshape(-1):
        if size <= 0 or (not exact and size > LARGEST_STEP):
            raise InputError(f"step = {show(size)} must be positive, in (0, {'inf)' if exact else '1e150]'}")
    if not callable(given.get("callback", print)):
        raise InputError(f"callback = {brief(given['callback'])} must be callable")
    if "max_iter" not in given:
        given.setdefault("max_evals", EVALUATIONS_PER_VARIABLE * n)
    return Settings(
        method,
        parameters,
        exact,
        step,
        given.get("directions"),
        given.get("selection"),
        max_iter=read_count(given["max_iter"], "max_iter", 0) if "max_iter" in given else None,
        max_evals=read_count(given["max_evals"], "max_evals", 1) if "max_evals" in given else None,
        step_tol=read_positive(given["step_tol"], "step_tol", exact) if given.get("step_tol", 0) != 0 else 0,
        reject_errors=read_choice(given.get("on_error", "raise"), "on_error", ("raise", "reject")) == "reject",
        cache=read_flag(given.get("cache", bool(method.cache)), "cache"),
        callback=given.get("callback"),
        checkpoint=given.get("checkpoint"),
        values=values,
    )
