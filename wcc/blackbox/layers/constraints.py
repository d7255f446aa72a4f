"""The keyword ``constraints``: every form of it as one function, whose values must all be at most zero."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, Number, to_floats, to_fractions
from wcc.blackbox.layers.arguments import read_args, with_args
from wcc.problem.values import read_values
from wcc.solver.objective import UnreadableError

LARGEST = 1e300  # in the log, so that differences of values stay finite
_EQUALITY = "which a search by values can't hit; allow a tolerance on both sides, or solve it for one variable"


@dataclass(frozen=True, eq=False)
class Linear:
    matrix: Array

    def __call__(self, x: Array) -> Array:
        return (to_fractions(self.matrix) if x.dtype == object else self.matrix) @ x


@dataclass(frozen=True, eq=False)
class Between:
    """``low ≤ fun(x) ≤ high``. Each finite side gives one value."""

    fun: Callable[[Array], object]
    low: Sequence[float] = (-math.inf,)
    high: Sequence[float] = (0.0,)

    def excesses(self, x: Array) -> list[Number] | None:
        if (returned := self.fun(x.copy())) is None:
            return None
        items = returned if isinstance(returned, list | tuple) else [returned]
        if any(isinstance(item, bool) or getattr(item, "dtype", None) == np.bool_ for item in items):
            raise UnreadableError(
                "a constraint returned true or false; it must return numbers that are at most 0 if it is met"
            )
        try:
            values = read_values(returned, exact := x.dtype == object, "constraint")
        except InputError as error:
            raise UnreadableError(str(error)) from None
        if not any(abs(value) < math.inf for value in values) and len(self.low) not in (1, len(values)):
            return [math.nan]
        if len(self.low) not in (1, len(values)):
            raise UnreadableError(f"a constraint returned {len(values)} values, but it has {len(self.low)} limits")
        number, repeats = Fraction if exact else float, len(values) // len(self.low)
        sides = zip(values, [*self.low] * repeats, [*self.high] * repeats, strict=True)
        return [
            sign * (value - number(side))
            for value, low, high in sides
            for sign, side in ((-1, low), (1, high))
            if math.isfinite(side)
        ]


@dataclass(frozen=True, eq=False)
class Constraints:
    parts: tuple[Between, ...]

    def __call__(self, x: Array) -> list[Number] | None:
        values: list[Number] = []
        for part in self.parts:
            if (excesses := part.excesses(x)) is None:
                return None
            values += excesses
        return [math.nan] if any(value != value for value in values) else values


def _between(fun: Callable[[Array], object], source: Any) -> Between:
    try:
        low, high = np.broadcast_arrays(*(np.atleast_1d(np.asarray(side, float)) for side in (source.lb, source.ub)))
    except (TypeError, ValueError):
        raise InputError(f"the limits of a constraint, {brief(source.lb)} and {brief(source.ub)}, don't fit") from None
    if (low == high).any():
        raise InputError(f"a constraint has equal limits, {_EQUALITY}")
    if low.ndim != 1 or not (low < high).all():
        raise InputError(f"the limits of a constraint, {brief(source.lb)} and {brief(source.ub)}, hold no number")
    return Between(fun, low.tolist(), high.tolist())


def _takes(fun: Callable[..., object], args: Array) -> bool:
    """SciPy passes each entry of an array of ``args`` by itself. A function that can't take them gets the array."""
    try:
        inspect.signature(fun).bind("x", *args)
    except TypeError:
        return False
    except ValueError:  # a compiled function
        pass
    return True


def _listed(source: object) -> Iterator[object]:
    if isinstance(source, Iterator):
        if not (items := list(source)):
            raise InputError(
                "constraints is a generator that is empty, or that an earlier run has used up; give a list"
            )
        yield from items
    elif isinstance(source, Iterable) and not isinstance(source, Mapping | str | bytes) and not callable(source):
        yield from np.ravel(source) if isinstance(source, np.ndarray) else source
    else:
        yield source


def _part(source: Any, args: tuple[object, ...], n: int) -> Between:
    kind = str(source.get("type")).lower() if isinstance(source, Mapping) else None
    if kind in ("eq", "ineq") and callable(source.get("fun")):
        if kind == "eq":
            raise InputError(f"a constraint is an equality, {_EQUALITY}")
        own = source.get("args", ())
        is_unpacked = isinstance(own, list) or (isinstance(own, np.ndarray) and _takes(source["fun"], own))
        return Between(with_args(source["fun"], read_args(tuple(own) if is_unpacked else own)), [0.0], [math.inf])
    if hasattr(source, "lb") and hasattr(source, "A"):
        matrix = np.atleast_2d(np.asarray(source.A.toarray() if hasattr(source.A, "toarray") else source.A, float))
        if matrix.shape[1] != n:
            raise InputError(f"a linear constraint has {matrix.shape[1]} columns, but there are {n} variables")
        return _between(Linear(matrix), source)
    if hasattr(source, "lb"):
        return _between(getattr(source, "fun", np.asarray), source)
    if callable(source):
        return Between(with_args(source, args))
    raise InputError(
        f"constraints = {brief(source)} must be a function whose values are at most 0 where x is feasible, "
        "one of SciPy's constraints, or a list of those"
    )


def read_constraints(sources: Sequence[object], args: tuple[object, ...], n: int) -> Constraints | None:
    """All of ``sources``, each of which is None, a constraint or a list of them. Plain functions get ``args``."""
    listed = [item for source in sources for item in _listed(source)]
    parts = [_part(item, args, n) for item in listed if item is not None]
    limiting = tuple(part for part in parts if np.isfinite([part.low, part.high]).any())
    return Constraints(limiting) if limiting else None


def is_feasible(values: Sequence[Number]) -> bool:
    return all(value <= 0 for value in values)


class ConstraintLog:
    """The constraints' values at each point that the method has had evaluated, feasible or not, in order.

    A point at which they failed is left out, and a point that the cache answers is not repeated.
    """

    def __init__(self) -> None:
        self.x_scale: Array = np.ones(1)
        self._rows: list[tuple[Array, Array]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, x: Array, values: Sequence[Number]) -> None:
        if np.isfinite(floats := to_floats(values)).any() and not np.isnan(floats).any():
            self._rows.append((to_floats(x).copy(), np.clip(floats, -LARGEST, LARGEST)))

    def since(self, start: int = 0) -> tuple[Array, Array]:
        """From row ``start`` on, in floats: the (t, n) points in the method's units, and their (t, m) values."""
        if not (rows := self._rows[start:]):
            return np.empty((0, len(self.x_scale))), np.empty((0, len(self._rows[0][1]) if self._rows else 0))
        return np.array([x for x, _ in rows]) / to_floats(self.x_scale), np.array([values for _, values in rows])
