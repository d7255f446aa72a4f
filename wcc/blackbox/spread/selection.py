"""The selection rule of `spread`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from wcc.base.numbers import Array, to_floats
from wcc.blackbox.spread.picture import FrontPicture
from wcc.solver.pairs import PairList

END_SHARE = 0.2  # of the draws, that go to the best point of one objective
FEW = 200  # in a longer list the ends have had their turn, and get less
SETTLED = 1e-3  # of the largest step. An end below it has converged, and would soon stop the run on precision
POINTS_A_DRAW = 30  # the picture serves one more draw for this many points, so a draw's cost doesn't grow with m


class ByContribution:
    """Draws a centre by its room on the front and by its step. ``picture`` is the list as it was last seen."""

    picture: FrontPicture

    def __init__(self, pairs: PairList, rng: np.random.Generator) -> None:
        self._pairs, self._rng = pairs, rng
        n, q = pairs.record.n, pairs.record.q
        self._points: list[int] = []
        self._x, self._values, self._deltas, self._odds = np.empty((0, n)), np.empty((0, q)), np.empty(0), np.empty(0)
        self._ends: list[tuple[Any, bool]] = []  # each objective's best row, and whether it has settled
        self._changed: dict[int, None] = {}
        self._draws_left = 0

    def add(self, point: int) -> None:
        self._changed[point] = None

    def take(self) -> int:
        while True:
            if self._draws_left == 0:
                with np.errstate(all="ignore"):
                    self._redraw()
            self._draws_left -= 1
            row, settled = self._ends[self._rng.integers(len(self._ends))]
            if self._rng.random() >= END_SHARE * max(0.3, min(FEW / len(self._points), 1)) or settled:
                row = self._odds.searchsorted(self._rng.random() * self._odds[-1])
            if self._pairs.is_listed(self._points[row]):
                return int(self._points[row])

    def _redraw(self) -> None:
        pairs, changed = self._pairs, self._changed
        kept = [row for row, point in enumerate(self._points) if pairs.is_listed(point) and point not in changed]
        new = list(filter(pairs.is_listed, changed))

        def renewed(old: Array, read: Callable[[int], Any]) -> Array:
            return np.concatenate([old[kept], to_floats([read(point) for point in new]).reshape(-1, *old.shape[1:])])

        self._points = [self._points[row] for row in kept] + new
        self._x, self._values = renewed(self._x, pairs.x), renewed(self._values, pairs.value)
        self._deltas = renewed(self._deltas, pairs.delta)
        changed.clear()
        self.picture = FrontPicture(self._x, self._values, self._rng)
        self._odds = np.cumsum((self.picture.room() + 1e-12) ** 2 * np.sqrt(self._deltas))
        ends = self.picture.values.argmin(axis=0)
        self._ends = list(zip(ends, self._deltas[ends] < SETTLED * self._deltas.max(), strict=True))
        self._draws_left = 1 + (len(self._points) + POINTS_A_DRAW // 2) // POINTS_A_DRAW
