"""A trace, and what was asked of its run, as the plain rows that the specification reads."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.blackbox.task import Task
from wcc.replay.specification.rules import Point
from wcc.trace import Trace

CHUNK = 128  # so few lists are alive at once that the garbage collector stays idle


@dataclass(frozen=True, eq=False)
class Asked:
    """What a run was told to do, which its trace doesn't hold."""

    starts: Array
    step: Array
    directions: object
    box: tuple[Array, Array] | None
    cache: bool
    max_iter: int | None
    max_evals: int | None
    step_tol: Number

    @classmethod
    def of(cls, task: Task) -> "Asked":
        s, box = task.settings, None if task.box is None else (task.box.low, task.box.high)
        directions = s.method.directions if s.directions is None else s.directions
        return cls(task.starts, s.step, directions, box, s.cache, s.max_iter, s.max_evals, s.step_tol)


def rows(*columns: Array) -> Iterator[tuple[Number, ...]]:
    """Columns side by side, as Python's numbers. A chunk at a time, since a list is ten times an array's size."""
    chunks = (slice(start, start + CHUNK) for start in range(0, len(columns[0]), CHUNK))
    return itertools.chain.from_iterable(zip(*(c[chunk].tolist() for c in columns), strict=True) for chunk in chunks)


def unscaled(values: Array, scale: Array) -> Array:
    """In the units that the method worked in."""
    with np.errstate(over="ignore"):
        return values if (scale == 1).all() else values / scale


class TrialRows:
    """Every trial of a run: its point, whether it had a usable value, and the evaluations made up to it."""

    def __init__(self, trace: Trace, cache: bool, reading: int = 0) -> None:
        assert trace.trials is not None
        self.x, self.fun = unscaled(trace.trials.x, trace.x_scale), unscaled(trace.trials.fun, trace.f_scale)
        self.usable = ((self.fun == self.fun) & (abs(self.fun) != np.inf)).all(axis=1)
        self.paid = np.ones(len(self.x), dtype=bool)
        if cache:
            first_rows: dict[tuple[Number, ...], int] = {}
            self.paid[:] = [first_rows.setdefault(tuple(x), row) == row for row, (x,) in enumerate(rows(self.x))]
        self.nfev = np.cumsum(self.paid)
        self.readings = self._count_starts(trace)
        self.starts = self.readings[reading]

    def _count_starts(self, trace: Trace) -> list[int]:
        """A repeated start point is a row but no evaluation, as a first trial may be. So several counts may fit."""
        fewest, most = np.searchsorted(self.nfev, [trace.start_nfev, trace.start_nfev + 1]) + np.array([1, 0])

        def fits(count: int) -> bool:
            ends = count - 1 + trace.trials_after - trace.start_nfev
            return bool(len(ends) and ends[-1] < len(self.nfev) and (self.nfev[ends] == trace.nfev_after).all())

        return list(filter(fits, range(fewest, most + 1))) or [int(most)]

    def values(self, start: int, stop: int) -> list[Point | None]:
        return [value if usable else None for value, usable in rows(self.fun[start:stop], self.usable[start:stop])]


def known_box(trace: Trace, asked: Asked | None) -> tuple[Point, Point] | None:
    """The bounds. A trace doesn't hold them, but one that moved a point is the farthest that any point went."""
    if asked is not None:
        corners = asked.box
    else:
        points = trace.x if trace.trials is None else trace.trials.x
        corners = points.min(axis=0), points.max(axis=0)
    return corners and (unscaled(corners[0], trace.x_scale).tolist(), unscaled(corners[1], trace.x_scale).tolist())
