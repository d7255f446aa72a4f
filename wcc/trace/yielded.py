"""The trace of a `wcc.algorithm`: what it evaluated, and what it yielded."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number, point_key, point_keys, to_floats, to_fractions
from wcc.base.printing import show
from wcc.trace.trace import KEPT, NOT_POLLED, Trace
from wcc.trace.trials import Trials

YIELDED, MISSING = "yielded_", "missing_"  # before the name of a column, in a file


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AlgorithmTrace(Trace):
    """The points are those that were yielded, and each iteration is one exploration around its first point.

    ``fun`` is NaN at a point that the algorithm yielded but never evaluated. ``yielded`` has a column for each of
    the algorithm's own numbers, with a row for each k = 0 … nit; a row is NaN where that number was not yielded.
    ``rounded`` says that floats entered a run in exact arithmetic.
    """

    left_at: Array
    yielded: Mapping[str, Array] = field(default_factory=dict)
    rounded: bool = False

    @cached_property
    def died(self) -> Array:
        return self.left_at

    @cached_property
    def nf(self) -> Array:
        """Every call of f before the k-th yield, for k = 0 … nit."""
        return self.running_total(self.nfev_after, self.start_nfev)

    @property
    def has_lists(self) -> bool:
        return bool((self.list_sizes > 1).any())

    @property
    def evaluated(self) -> Trials:
        assert self.trials is not None
        return self.trials

    @property
    def ends_on_known_values(self) -> bool:
        last = self.fun[self.left_at > self.nit]
        return bool(len(last) and (last == last).all())

    def final(self) -> tuple[Array, Array]:
        """What was yielded last; or, if that wasn't evaluated, the best of what was."""
        if self.ends_on_known_values:
            return self.x[self.left_at > self.nit], self.fun[self.left_at > self.nit]
        x, fun = self.evaluated
        kept: list[int] = []
        for row in sorted(np.flatnonzero((fun == fun).all(axis=1)).tolist(), key=lambda row: fun[row].tolist()):
            if not (fun[kept] <= fun[row]).all(axis=1).any():
                kept.append(row)
        return x[sorted(kept)], fun[sorted(kept)]

    def with_values(self, value: Callable[[Array], Array]) -> Self:
        """With the value at each yielded point. These evaluations are wcc's own, and are not counted."""
        if (self.fun == self.fun).all():
            return self
        fun = self.fun.copy()
        for point in np.flatnonzero((fun != fun).any(axis=1)):
            fun[point] = value(self.x[point])
            if not (abs(fun[point]) < math.inf).all():
                raise InputError(f"the objective is not finite at x = {show(self.x[point])}, which was yielded")
        return replace(self, fun=fun)

    def whole_iterations(self) -> Self:
        """A run that mixed floats into Fractions was rounded, so it is measured as a run in floats."""
        if not self.rounded:
            return self
        columns: dict[str, Any] = {
            name: to_floats(getattr(self, name))
            for name in ("x", "fun", "x_scale", "f_scale", "steps", "start_steps", "direction_sets")
        }
        return replace(
            self,
            parameters=self.parameters.mapped(float),
            trials=Trials(*map(to_floats, self.evaluated)),
            yielded={name: _converted(column, to_floats) for name, column in self.yielded.items()},
            accepted_margin=to_floats(self.accepted_margin),
            rounded=False,
            **columns,
        )

    def as_fractions(self) -> Self:
        yielded = {name: _converted(column, _exactly) for name, column in self.yielded.items()}
        return replace(super().as_fractions(), yielded=yielded)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        header, columns = super().stored()
        del header["left_at"]
        header["yielded"] = list(self.yielded)
        optional = {"fun": self.fun} | {YIELDED + name: column for name, column in self.yielded.items()}
        for name, column in optional.items():
            columns[MISSING + name] = (missing := column != column).astype(np.int64)
            columns[name] = np.where(missing, to_fractions(0) if column.dtype == object else 0, column)
        return header, columns | {"left_at": self.left_at}

    @classmethod
    def from_stored(cls, header: dict[str, Any], columns: dict[str, Array]) -> Self:
        names = [str(name) for name in header.pop("yielded")]
        own = {name: columns.pop(YIELDED + name) for name in names}
        missing = {name: columns.pop(MISSING + name) > 0 for name in ("fun", *(YIELDED + name for name in names))}
        trace = super().from_stored(header, columns)
        shapes_fit = trace.left_at.shape == trace.born.shape and all(c.shape == (trace.nit + 1,) for c in own.values())
        if trace.trials is None or not shapes_fit or not (trace.left_at <= trace.nit + 1).all():
            raise ValueError("what it yielded is inconsistent")
        yielded = {name: _with_gaps(column, missing[YIELDED + name]) for name, column in own.items()}
        return replace(trace, fun=_with_gaps(trace.fun, missing["fun"]), yielded=yielded)


def _with_gaps(column: Array, missing: Array) -> Array:
    return np.where(missing, math.nan, column) if missing.any() else column


def _exactly(column: Array) -> Array:
    return _with_gaps(to_fractions(np.where(column != column, 0, column)), column != column)


def _converted(column: Array, convert: Callable[[Array], Array]) -> Array:
    """Flags and counts stay whole numbers."""
    return column if column.dtype.kind == "i" else convert(column)


class YieldLog:
    """The yields of a run in progress. A point is recorded when it joins what is yielded, and not again."""

    def __init__(self, n: int, exact: bool) -> None:
        self._n, self._exact = n, exact
        self._x: list[Array] = []
        self._left_at: list[int] = []
        self._present: dict[Hashable, int] = {}
        self._rows: list[tuple[int, int, int, int, bool]] = []  # centre, points, evaluations, trials, clipped
        self._numbers: dict[str, dict[int, Number]] = {}
        self._sets: list[Array] = []  # of directions, each time that they change
        self._set_at: dict[int, int] = {}

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, points: Array, numbers: Mapping[str, Number], nfev: int, trials: int, clipped: bool) -> None:
        k, before, now = len(self._rows), self._present, {}
        for row in range(len(points)):  # iterating over an array costs a microsecond more
            if (key := point_key(x := points[row])) not in now:
                now[key] = before.pop(key) if key in before else self._new(x)
        for gone in before.values():
            self._left_at[gone] = k
        for name, value in numbers.items():
            self._numbers.setdefault(name, {})[k] = value
        self._present = now
        self._rows.append((next(iter(now.values())), len(self._x), nfev, trials, clipped))

    def add_directions(self, directions: Array) -> None:
        """Those of the next yield."""
        if not self._sets or not np.array_equal(directions, self._sets[-1]):
            self._sets.append(directions)
        self._set_at[len(self._rows)] = len(self._sets) - 1

    def _new(self, x: Array) -> int:
        self._x.append(x)
        self._left_at.append(KEPT)
        return len(self._x) - 1

    def _column(self, values: Mapping[int, Number]) -> Array:
        column = [values.get(k, math.nan) for k in range(len(self._rows))]
        if all(isinstance(value, int) and abs(value) < 2**53 for value in column):
            return np.array(column, dtype=np.int64)
        return _exactly(np.array(column, dtype=object)) if self._exact else np.array(column, dtype=float)

    def _values(self, x: Array, trials: Trials) -> Array:
        fun = np.full((len(x), trials.fun.shape[1]), math.nan, dtype=x.dtype)
        rows = dict(zip(point_keys(trials.x), range(len(trials.x)), strict=True))
        found = np.array([rows.get(key, -1) for key in point_keys(x)], dtype=int)
        fun[found >= 0] = trials.fun[found[found >= 0]]
        return fun

    def freeze(self, trials: Trials, **summary: Any) -> AlgorithmTrace:
        """The trace so far. It is consistent even if Ctrl-C cut a yield short."""
        centre, points, nfev, tried, clipped = np.array(self._rows, dtype=np.int64).reshape(-1, 5).T
        size, nit, starts = int(points.max(initial=0)), max(len(points) - 1, 0), int(points[:1].sum())
        x = np.array(self._x[:size], dtype=trials.x.dtype).reshape(size, self._n)
        left_at = np.array(self._left_at[:size], dtype=np.int64)
        r = max(map(len, self._sets), default=0)
        sets = [np.resize(directions, (r, self._n)) for directions in self._sets]  # a repeat leaves μ_D as it is

        def filled(value: int, *shape: int) -> Array:
            return np.full(shape, Fraction(value) if self._exact else float(value), dtype=x.dtype)

        return AlgorithmTrace(
            start_nfev=int(nfev[:1].sum()),
            x_scale=filled(1, self._n),
            f_scale=filled(1, trials.fun.shape[1]),
            start_steps=filled(1, starts, r),
            x=x,
            fun=self._values(x, trials),
            accepted_step=filled(0, size),
            accepted_margin=filled(0, size),
            accepted_along=np.full(size, NOT_POLLED),
            accepted_at=nfev[np.searchsorted(points, np.arange(size), side="right")],
            removed_by=np.full(size, KEPT),
            centre=centre[:-1],
            steps=filled(1, nit, r),
            direction_set=np.array([self._set_at.get(k, NOT_POLLED) for k in range(nit)], dtype=np.int64),
            clipped=clipped[1:],
            points_after=points[1:],
            nfev_after=nfev[1:],
            trials_after=tried[1:],
            explorations_after=np.arange(1, nit + 1),
            direction_sets=np.array(sets, dtype=x.dtype).reshape(len(sets), r, self._n),
            trials=trials,
            left_at=np.where(left_at == KEPT, nit + 1, left_at),
            yielded={name: self._column(values) for name, values in self._numbers.items()},
            **summary,
        )
