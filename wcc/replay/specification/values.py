"""The values F(x_j) of the list, kept so that the two questions asked of them need not scan them all."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from operator import add, ge, lt, sub

import numpy as np

from wcc.base.numbers import Number, to_floats
from wcc.replay.specification.rules import Point

BLOCK = 1024
FEW = 2  # blocks, which it is quicker to look into than at
_ALL = np.logical_and.reduce  # of each column


class TwoValues:
    """For q = 2. In rising order of the first objective, non-dominated values fall in the second."""

    def __init__(self) -> None:
        self._firsts: list[Number] = []
        self._seconds: list[Number] = []
        self._numbers: list[int] = []

    def any_within(self, value: Point, margins: Point) -> bool:
        """Reading 3: whether some listed v has v_i − value_i < margin_i for every i."""
        firsts, first, margin = self._firsts, value[0], margins[0]
        count = bisect_left(firsts, first + margin)  # those that pass for i = 1, but for the rounding of the sum
        while count < len(firsts) and firsts[count] - first < margin:
            count += 1
        while count and not firsts[count - 1] - first < margin:
            count -= 1
        return count > 0 and self._seconds[count - 1] - value[1] < margins[1]

    def add(self, value: Point, number: int) -> list[int]:
        """Add a value that nothing dominates. Drop those that it dominates, and return their numbers."""
        start = stop = bisect_left(self._firsts, value[0])
        while stop < len(self._seconds) and self._seconds[stop] >= value[1]:
            stop += 1
        dominated = self._numbers[start:stop]
        self._firsts[start:stop], self._seconds[start:stop], self._numbers[start:stop] = value[:1], value[1:], [number]
        return dominated


def _column(value: Point) -> np.ndarray:
    return to_floats(value)[:, None]


class ManyValues:
    """For any q. Floats, in blocks of near values, pick out the few members on which the test itself is made."""

    def __init__(self, q: int) -> None:
        self._values: dict[int, Point] = {}
        self._blocks = [np.full((q, BLOCK), math.nan)]  # a column a member; NaN passes no comparison
        self._numbers: list[list[int]] = [[]]
        self._lows, self._highs = np.full((q, 1), math.inf), np.full((q, 1), -math.inf)

    def _candidates(self, corners: np.ndarray, compare: np.ufunc, limit: np.ndarray) -> Iterator[tuple[int, int]]:
        for block in (
            _ALL(compare(corners, limit)).nonzero()[0] if len(self._blocks) > FEW else range(len(self._blocks))
        ):
            for i in _ALL(compare(self._blocks[block], limit)).nonzero()[0]:
                yield block, i

    def any_within(self, value: Point, margins: Point) -> bool:
        limit = _column(list(map(add, value, margins)))  # a float at or above each v_i that passes
        for block, i in self._candidates(self._lows, np.less_equal, limit):
            if all(map(lt, map(sub, self._values[self._numbers[block][i]], value), margins)):
                return True
        return False

    def add(self, value: Point, number: int) -> list[int]:
        column, dominated = _column(value), []
        for block, i in self._candidates(self._highs, np.greater_equal, column):
            if all(map(ge, self._values[other := self._numbers[block][i]], value)):
                self._blocks[block][:, i] = math.nan
                dominated.append(other)
                del self._values[other]
        self._values[number] = value
        home = 0
        if len(self._blocks) > 1:
            with np.errstate(all="ignore"):
                outside = np.maximum(self._lows - column, column - self._highs).max(axis=0)
            if not outside[home := int(outside.argmin())] <= 0:
                self._lows[:, home] = np.minimum(self._lows[:, home], column[:, 0])
                self._highs[:, home] = np.maximum(self._highs[:, home], column[:, 0])
        self._blocks[home][:, len(self._numbers[home])] = column[:, 0]
        self._numbers[home].append(number)
        if len(self._numbers[home]) == BLOCK:
            self._split(home)
        return dominated

    def _split(self, home: int) -> None:
        """Sweep a full block, and halve it along its widest objective if that leaves it over half full."""
        block, numbers = self._blocks.pop(home), np.array(self._numbers.pop(home))
        alive = np.flatnonzero(block[0] == block[0])
        with np.errstate(all="ignore"):
            order = alive[block[np.ptp(block[:, alive], axis=1).argmax(), alive].argsort()]
        self._lows, self._highs = np.delete(self._lows, home, axis=1), np.delete(self._highs, home, axis=1)
        for part in np.array_split(order, 1 + (len(order) > BLOCK // 2)):
            self._blocks.append(np.full(block.shape, math.nan))
            self._blocks[-1][:, : len(part)] = block[:, part]
            self._numbers.append(numbers[part].tolist())
            self._lows = np.column_stack([self._lows, block[:, part].min(axis=1)])
            self._highs = np.column_stack([self._highs, block[:, part].max(axis=1)])
