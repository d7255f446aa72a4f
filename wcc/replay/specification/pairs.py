"""The list of pairs, and the order in which Algorithm 3 takes them."""

import heapq
import itertools
from dataclasses import dataclass
from operator import le
from typing import NamedTuple

from wcc.base.numbers import Number
from wcc.replay.specification.rules import ANY, Point, Rules
from wcc.replay.specification.values import ManyValues, TwoValues


class Outcome(NamedTuple):
    """How an exploration ended: with these α, having begun with those ν."""

    succeeded: bool
    alphas: Point
    began_with: Point


@dataclass(slots=True, eq=False)
class Pair:
    """A point and its steps. It is ``doubtful`` if the digits of a log can't tell whether it is dominated."""

    number: int
    x: Point
    value: Point
    steps: Point
    dominated: bool = False
    dominated_by: int = -1
    doubtful: bool = False
    steps_from: Outcome | None = None


class Pairs:
    """``all`` the points ever accepted, oldest first. Those that nothing has dominated are the list."""

    def __init__(self, q: int) -> None:
        self.all: list[Pair] = []
        self.values = TwoValues() if q == 2 else ManyValues(q)

    def listed(self) -> list[Pair]:
        return [pair for pair in self.all if not pair.dominated]

    def add(self, x: Point, value: Point, steps: Point) -> list[int]:
        """Add a point that nothing dominates, and return the numbers of those that it does."""
        dominated = self.values.add(value, len(self.all))
        self.all.append(Pair(len(self.all), x, value, steps))
        for number in dominated:
            self.all[number].dominated, self.all[number].dominated_by = True, len(self.all) - 1
        return dominated


def non_dominated(values: list[Point | None]) -> list[int]:
    """Reading 4: the rows of L_0. Of equal values the first stays."""
    usable = sorted((value, row) for row, value in enumerate(values) if value is not None)
    kept: list[tuple[Point, int]] = []
    for value, row in usable:  # in this order, only an earlier value can dominate a later one
        rivals = kept[-1:] if len(value) <= 2 else reversed(kept)
        if not any(all(map(le, other, value)) for other, _ in rivals):
            kept.append((value, row))
    return sorted(row for _, row in kept)


class Queue:
    """The pairs that wait to be selected, the first by the rule on top."""

    def __init__(self, rules: Rules) -> None:
        self._sign = {"smallest-step": 1, "largest-step": -1}.get(rules.selection, 0)
        self._age = 0 if rules.selection in ("round-robin", ANY) else 1 if rules.ties == "oldest" else -1
        self._heap: list[tuple[Number, int, int, Pair]] = []
        self._arrivals = itertools.count()

    def offer(self, pair: Pair) -> None:
        heapq.heappush(self._heap, (*self.rank(pair), next(self._arrivals), pair))

    def rank(self, pair: Pair) -> tuple[Number, int]:
        """Round-robin ranks all alike, so the one that has waited longest is first."""
        return self._sign and self._sign * max(pair.steps), self._age * pair.number

    def first(self) -> Pair | None:
        heap = self._heap
        while heap and (heap[0][3].dominated or heap[0][:2] != self.rank(heap[0][3])):
            heapq.heappop(heap)  # it has left the list, or has been offered again with other steps
        return heap[0][3] if heap else None

    def remove_first(self) -> None:
        heapq.heappop(self._heap)
