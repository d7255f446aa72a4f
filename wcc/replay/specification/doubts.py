"""The list and the points of a log whose digits leave some comparisons open."""

import math
from bisect import bisect_left, bisect_right
from operator import le, lt, mul
from typing import Generic, TypeVar, cast

from wcc.base.numbers import Number, to_float
from wcc.replay.specification.pairs import Pair, Pairs
from wcc.replay.specification.rules import Point

T = TypeVar("T")


class RoundedList:
    """The list, where equal printed values may hide either order.

    Rounding keeps the order of two numbers or makes them equal. So a point is dominated for certain if another is
    lower in each printed value, and is doubtful if the other only ties in some.
    """

    def __init__(self, pairs: Pairs, is_rounded: bool) -> None:
        self._pairs, self._is_rounded = pairs, is_rounded
        self._uncovered: set[tuple[Number, ...]] = set()  # the non-dominated printed values
        self._hidden: list[Pair] = []  # listed, though their printed values are dominated

    def is_covered(self, value: Point) -> bool:
        """Whether a listed value is nowhere above this one."""
        least = math.ulp(0) if isinstance(value[0], float) else 0
        return self._pairs.values.any_within(value, [least] * len(value))

    def add(self, x: Point, value: Point, steps: Point, may_be_covered: bool) -> Pair:
        every = self._pairs.all
        beaten = [pair for pair in self._hidden if all(map(le, value, pair.value))]
        if may_be_covered and tuple(value) not in self._uncovered and self.is_covered(value):
            every.append(Pair(len(every), x, value, steps))
            self._hidden.append(every[-1])
        else:
            dropped = [every[number] for number in self._pairs.add(x, value, steps)]
            self._uncovered.difference_update(tuple(pair.value) for pair in dropped)
            self._uncovered.add(tuple(value))
            beaten += dropped
        for pair in beaten:
            pair.doubtful = self._is_rounded and not all(map(lt, value, pair.value))
            pair.doubtful &= len(value) > 1 or bool(steps)  # a trial that passes is lower in some objective
            if pair.dominated and pair.doubtful:
                self._hidden.append(pair)
            pair.dominated, pair.dominated_by = not pair.doubtful, len(every) - 1
        self._forget_dominated()
        return every[-1]

    def settle(self, pair: Pair, is_listed: bool) -> None:
        pair.doubtful, pair.dominated = False, not is_listed
        self._forget_dominated()

    def _forget_dominated(self) -> None:
        self._hidden = [pair for pair in self._hidden if not pair.dominated]


class Nearby(Generic[T]):
    """Finds things by a point that is known only roughly, from its height along one oblique line."""

    def __init__(self, n: int) -> None:
        self._weights = [1 + math.sqrt(2 + i) % 1 / 2 + i / (7 * n) for i in range(n)]
        self._heights: list[float] = []
        self._things: list[tuple[Point, T]] = []

    def _height(self, point: list[Number]) -> float:
        return cast(float, sum(map(mul, self._weights, map(to_float, point))))

    def add(self, point: Point, thing: T) -> None:
        place = bisect_right(self._heights, height := self._height(point))
        self._heights.insert(place, height)
        self._things.insert(place, (point, thing))

    def near(self, point: Point, errors: list[float]) -> list[tuple[Point, T]]:
        """All whose points are within ``errors`` of this one, and perhaps others."""
        height, reach = self._height(point), self._height(errors) + 1e-14 * self._height(list(map(abs, point)))
        return self._things[bisect_left(self._heights, height - reach) : bisect_right(self._heights, height + reach)]
