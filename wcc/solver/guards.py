"""A user's hooks, wrapped so that a mistake in one names it. The built-in parts are called as they are."""

import math
import numbers
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from types import SimpleNamespace
from typing import Any, cast

import numpy as np

from wcc.base.errors import HookError, InputError, ObjectiveError, brief, describe
from wcc.base.numbers import Array, Number, to_float
from wcc.base.printing import show
from wcc.base.reading import read_array
from wcc.solver.directions import read_directions
from wcc.solver.exploration import Exploration
from wcc.solver.loops import Iterations
from wcc.solver.method import HOOKS, Method
from wcc.solver.parts import name_of
from wcc.solver.result import Status, Stop
from wcc.solver.selection import ListView, read_index
from wcc.trace import NOT_POLLED
from wcc.trace.parameters import OWN

_FLOAT = np.dtype(float)


def guarded(method: Method, exact: bool) -> Method:
    """A copy for one run, with each hook of the user's behind its guard."""
    checked, guards = copy(method), _Guards(method, exact)
    for hook in (*HOOKS, "directions"):
        if callable(own := getattr(method, hook)) and name_of(own) == OWN:
            setattr(checked, hook, getattr(guards, hook))
    return checked


@dataclass(slots=True)
class _Blaming:
    """A context that names the hook in whatever it raises. `contextmanager` would cost more than most hooks do."""

    method: Method
    hook: str
    step: Number = None

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, Exception) and not isinstance(error, ObjectiveError):  # the objective's, or another hook's
            place = "" if self.step is None else f" at the step {show(self.step, 6)}"
            cause = str(error) if isinstance(error, InputError) else describe(error)
            raise HookError(f"the hook {self.hook} of {self.method.name} failed{place}: {cause}", self.hook) from error


class _Guards:
    def __init__(self, method: Method, exact: bool) -> None:
        self._method, self._exact = method, exact
        self._smallest_with_margin: Number = None

    def _positive(self, value: object, what: str) -> Number:
        if isinstance(value, float) and 0 < value < math.inf and not self._exact:  # the usual case, and the quickest
            return float(value)
        if isinstance(value, np.ndarray) and value.size == 1:
            value = value.item()
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or not 0 < value < math.inf:  # type: ignore[operator]
            raise InputError(f"{what} {brief(value)}, which is not a positive, finite number")
        if not self._exact:
            return to_float(value)
        rational = isinstance(value, numbers.Rational)
        return Fraction(int(value.numerator), int(value.denominator)) if rational else Fraction(float(value))  # type: ignore[attr-defined]

    def _point(self, values: object, n: int) -> Array:
        if type(values) is np.ndarray and values.dtype is _FLOAT and values.shape == (n,) and not self._exact:
            point = values.copy()
            if np.count_nonzero(np.isfinite(point)) == n:  # half the cost of `all`
                return point
        point = np.atleast_1d(read_array(values, "a trial", self._exact))
        if point.shape != (n,):
            raise InputError(f"a trial has shape {point.shape}; it must be ({n},)")
        return point

    def margin(self, beta: Number, p: SimpleNamespace) -> Number:
        with _Blaming(self._method, "margin", beta):
            value, smallest = self._method.margin(beta, p), self._smallest_with_margin
            if isinstance(value, float) and value == 0 and smallest is not None and beta < smallest:
                raise Stop(Status.PRECISION)  # it has underflowed
            self._smallest_with_margin = beta if smallest is None else min(beta, smallest)
            return self._positive(value, "it returned")

    def shrink(self, alpha: Number, p: SimpleNamespace) -> Number:
        with _Blaming(self._method, "shrink", alpha):
            if (step := self._positive(self._method.shrink(alpha, p), "it returned")) >= alpha:
                raise InputError(f"it returned {show(step, 6)}, which doesn't shrink the step")
            return step

    def grow(self, beta: Number, p: SimpleNamespace) -> Number:
        with _Blaming(self._method, "grow", beta):
            if (step := self._positive(self._method.grow(beta, p), "it returned")) <= beta:
                raise InputError(f"it returned {show(step, 6)}, which doesn't grow the step")
            return step

    def selection(self, view: ListView) -> int:
        rule: Any = self._method.selection
        with _Blaming(self._method, "selection"):
            return read_index(rule(view), len(view))

    def directions(self, k: int, x: Array, rng: np.random.Generator) -> Array:
        rule: Any = self._method.directions
        with _Blaming(self._method, "directions"):
            read_directions(directions := rule(k, x, rng), len(x), self._exact)
            return cast(Array, directions)

    def _shielded(self, here: Exploration, accept: Callable[..., Array | None]) -> Any:
        """What a hook may change without harm to the run."""
        shown = copy(here)
        shown.x, shown.steps = here.x.copy(), np.array(here.steps)  # type: ignore[assignment]
        shown.accept = accept  # type: ignore[method-assign]
        return shown

    def search(self, here: Exploration) -> Iterable[Array]:
        def accept(*trial: object) -> None:
            raise InputError("a search step gives its points, and doesn't accept them")

        propose: Any = self._method.search
        with _Blaming(self._method, "search"):
            points = propose(self._shielded(here, accept))
            for point in () if points is None else points:
                yield self._point(point, len(here.x))

    def explore(self, here: Exploration) -> list[Number]:
        n, r = len(here.x), len(here.steps)
        tried: list[int] = []

        def accept(trial: object, beta: object, along: int = NOT_POLLED, last: Array | None = None) -> Array | None:
            if not isinstance(along, (int, numbers.Integral)) or not NOT_POLLED <= along < r:
                raise InputError(f"a direction's index is {brief(along)}, not one in [0, {r - 1}]")
            tried.append(along)
            accepted = here.accept(self._point(trial, n), self._positive(beta, "it tried the step"), along, last)
            return None if accepted is None else accepted.copy()

        def evaluate(point: object) -> list[Number] | None:
            tried.append(NOT_POLLED)
            return here.evaluate(self._point(point, n))

        with _Blaming(self._method, "explore"):
            shown = self._shielded(here, accept)
            shown.evaluate = evaluate
            shown.directions = here.directions.copy()
            steps = np.asarray(self._method.explore(shown), dtype=object)
            if steps.shape not in ((), (r,)):
                raise InputError(f"it returned shape {steps.shape}; it must return one step, or {r}")
            if not tried:
                raise InputError("it tried no point and evaluated none, so the run would never end")
            checked = [self._positive(step, "it returned the step") for step in steps.ravel().tolist()]
            return checked if steps.ndim else checked * r

    def loop(self, run: Iterations) -> Iterator[None]:
        def explore(point: int, floor: object) -> range:
            if not isinstance(point, numbers.Integral) or not 0 <= point < len(run.pairs):
                raise InputError(f"{brief(point)} is not the number of a point; take one from run.list.points")
            return run.explore(int(point), self._positive(floor, "it gave the floor"))

        shown, centres = copy(run), run.pairs.record.centre
        shown.explore = explore  # type: ignore[assignment]
        with _Blaming(self._method, "loop"):
            explored, iterations = 0, self._method.loop(shown)
            if not isinstance(iterations, Iterator):
                raise InputError("it must yield at the end of each iteration")
            for _ in iterations:
                if len(centres) == explored:
                    raise InputError("an iteration explored no point, so the run would never end")
                explored = len(centres)
                yield
