"""Measures the width of each variable that has no telling box, since its start value is only a hint.

Two probes give each objective's parabola along the variable, and the width is about the distance to the farthest
vertex. That depends on no unit. The probes are ordinary trials of the search step.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from wcc.base.numbers import Array, Number, to_floats
from wcc.blackbox.spread.space import Space
from wcc.blackbox.units import WIDEST_BOX

REACH = 0.25  # of the width
TOLERANCE = 16  # a width that is too short by less than this factor stays
LARGEST_FACTOR = 2.0**14  # in one round, since rounding hides a parabola's vertex or its curvature
ROUNDS = 6
FAINT, VIOLENT = 1e-3, 1e2  # changes of an objective, against its value
ROUNDING = 1e-13


class Probe(NamedTuple):
    point: Array
    variable: int
    offset: float


def _factor(offsets: Array, changes: Array, value: Array) -> float:
    """By how much the probes should be longer. ``changes`` is (2, q), and the first offset is ±1."""
    slopes = changes / offsets[:, None]
    curvatures = (slopes[0] - slopes[1]) / (offsets[0] - offsets[1])
    sizes = np.abs(changes).max(axis=0)
    curved = np.abs(curvatures) > ROUNDING * np.maximum(np.abs(value), sizes)
    distances = np.abs((slopes[0] - curvatures * offsets[0]) / (2 * curvatures))[curved]
    relative = (sizes / np.abs(value))[value != 0].max(initial=0.0)
    if relative > VIOLENT and len(distances):  # a near vertex alone may mean that the start is good
        balanced = np.sqrt(np.abs(value / curvatures))[curved].max()  # where the changes are as large as the values
        return min(max(distances.max(), balanced, 1 / LARGEST_FACTOR), 1.0)
    if len(distances) < np.count_nonzero(sizes) and relative < FAINT:  # too short to show a curvature
        distances = np.array([np.inf])
    farthest = min(distances.max(initial=0.0), 1 / relative if relative else 0.0)  # an inflection has a far vertex too
    return min(farthest, LARGEST_FACTOR) if farthest > TOLERANCE else 1.0


class Gauge:
    """``x`` is a start point in the run's units, and ``value`` its values."""

    def __init__(self, space: Space, x: Array, value: Array, x_scale: Array) -> None:
        self._space, self._x, self._value, self._x_scale = space, x, value, x_scale
        self._waiting: deque[Probe] = deque()
        self._heard: dict[int, tuple[float, Array]] = {}
        self._rounds_left = np.full(space.n, ROUNDS)
        for variable in np.flatnonzero(~space.closed | (x_scale > WIDEST_BOX)):
            self._plan(int(variable), 1.0)

    def next_probe(self) -> Probe | None:
        return self._waiting.popleft() if self._waiting else None

    def _plan(self, i: int, factor: float) -> None:
        """On both sides, or twice on the side that has room."""
        space, x = self._space, self._space.from_run(self._x)
        below, above = x[i] - space.floats.low[i], space.floats.high[i] - x[i]
        first = min(REACH * factor, max(below, above)) * (1 if above >= below else -1)
        self._rounds_left[i] -= 1
        for offset in (first, -first if min(below, above) >= abs(first) else first / 2):
            if offset and self._rounds_left[i] >= 0:
                self._waiting.append(Probe(space.to_run(x + offset * (np.arange(space.n) == i)), i, offset))

    def hear(self, probe: Probe, history: list[tuple[Array, list[Number]]]) -> Array | None:
        """The factors by which the widths must now be stretched, if any."""
        i, answered = probe.variable, history and (history[0][0] == probe.point).all()
        change = to_floats(history[0][1]) - self._value if answered else self._value * np.nan
        if i not in self._heard:
            self._heard[i] = probe.offset, change
            return None
        first, first_change = self._heard.pop(i)
        changes = np.array([first_change, change])
        if not np.isfinite(changes).all():
            return None
        factor = _factor(np.array([first, probe.offset]) / abs(first), changes, self._value)
        if not changes.any():  # a start such as 1e-20 may stand for 0
            factor = max(1 / (self._x_scale[i] * self._space.widths[i]), 1.0)
        room = float(self._space.floats.high[i] - self._space.floats.low[i])
        factor = float(np.exp2(np.round(np.log2(min(factor, max(room, 1.0))))))
        if factor == 1:
            return None
        self._plan(i, factor)
        return np.where(np.arange(self._space.n) == i, factor, 1.0)
