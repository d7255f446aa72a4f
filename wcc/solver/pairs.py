"""The list L_k of pairs of a point and its steps."""

from array import array
from collections.abc import Sequence
from typing import cast

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.solver.front import new_front, new_sieve
from wcc.trace import KEPT, NOT_POLLED, Recorder


class PairList:
    """The non-dominated list. It keeps points by number and reads their x and steps from the record."""

    def __init__(self, record: Recorder) -> None:
        self.record = record
        self.front = new_sieve(record.q)
        self._listed: list[int] = []
        self._listed_up_to = 0
        self._step_rows = array("q")  # each point's row in `record.steps`; ~row in `record.start_steps`

    def __len__(self) -> int:
        """How many points have been accepted, listed or not."""
        return len(self.record.removed_by)

    @property
    def k(self) -> int:
        return len(self.record.explorations_after)

    def listed(self) -> list[int]:
        """The points of the list, oldest first. It costs O(m)."""
        self._listed = list(filter(self.is_listed, [*self._listed, *range(self._listed_up_to, len(self))]))
        self._listed_up_to = len(self)
        return self._listed.copy()

    def start(self, xs: Array, values: Sequence[list[Number] | None], steps: Array, spent: Sequence[int]) -> None:
        """L_0: the start points that are usable and non-dominated, and of equal ones the first."""
        for row, index in enumerate(sorted(self._kept_starts(values))):
            self.record.start_steps.extend(steps[index].tolist())
            self._step_rows.append(~row)
            zero = steps[index, 0] * 0
            self.add(xs[index], values[index] or [], zero, zero, NOT_POLLED, spent[index])

    def _kept_starts(self, values: Sequence[list[Number] | None]) -> set[int]:
        starts = new_front(self.record.q)
        kept: set[int] = set()
        for index, value in enumerate(values):
            if value is not None and starts.room(value) is not None:
                kept.difference_update(starts.insert(value, index))
                kept.add(index)
        return kept

    def add(self, x: Array, value: list[Number], step: Number, margin: Number, along: int, nfev: int) -> None:
        """Add an accepted point, and drop those that it dominates."""
        point = self.record.add_point(x, value, step, margin, along, nfev)
        for dominated in self.front.insert(value, point):
            self.record.removed_by[dominated] = point

    def hand_on_steps(self, centre: int) -> range:
        """Give the steps of the exploration just recorded to its new points, or to its centre if it failed.

        Returns the points whose pairs are new.
        """
        row = len(self.record.centre) - 1
        new_points = range(len(self._step_rows), len(self.record.removed_by))
        if new_points:
            self._step_rows.extend([row] * len(new_points))
            return new_points
        self._step_rows[centre] = row
        return range(centre, centre + 1)

    def is_listed(self, point: int) -> bool:
        return self.record.removed_by[point] == KEPT

    def x(self, point: int) -> Array:
        n = self.record.n
        return np.asarray(self.record.x[point * n : (point + 1) * n])

    def value(self, point: int) -> Sequence[Number]:
        q = self.record.q
        return cast("Sequence[Number]", self.record.fun[point * q : (point + 1) * q])

    def steps(self, point: int) -> Sequence[Number]:
        row, r = self._step_rows[point], self.record.r
        if row < 0:
            return cast("Sequence[Number]", self.record.start_steps[~row * r : (~row + 1) * r])
        return cast("Sequence[Number]", self.record.steps[row * r : (row + 1) * r])

    def delta(self, point: int) -> Number:
        """Δ, the largest of a pair's steps."""
        return max(self.steps(point))
