"""Selection rules: which pair a loop with one centre explores next.

A rule is told of new pairs, and finds out that a point was dominated only when it comes to it. So no built-in
rule scans the list.
"""

import heapq
import numbers
from collections import deque
from collections.abc import Callable
from types import SimpleNamespace
from typing import Protocol

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, Number
from wcc.solver.pairs import PairList


class Selection(Protocol):
    def add(self, point: int) -> None:
        """Take in a point: a new one, or the one last taken."""

    def take(self) -> int:
        """Give up the listed point to explore next."""


class ByStep:
    """The smallest step (``sign`` 1) or the largest (-1). Ties go to the newest point, and a point keeps its age."""

    def __init__(self, pairs: PairList, sign: int) -> None:
        self._pairs, self._sign = pairs, sign
        self._heap: list[tuple[Number, int]] = []

    def add(self, point: int) -> None:
        heapq.heappush(self._heap, (self._sign * self._pairs.delta(point), -point))

    def take(self) -> int:
        while not self._pairs.is_listed(point := -heapq.heappop(self._heap)[1]):
            pass
        return point


class RoundRobin:
    """Each pair in turn: the one that has waited longest."""

    def __init__(self, pairs: PairList) -> None:
        self._pairs = pairs
        self._queue: deque[int] = deque()

    def add(self, point: int) -> None:
        self._queue.append(point)

    def take(self) -> int:
        while not self._pairs.is_listed(point := self._queue.popleft()):
            pass
        return point


class Newest:
    """The point that joined the list last."""

    def __init__(self, pairs: PairList) -> None:
        self._pairs = pairs
        self._heap: list[int] = []

    def add(self, point: int) -> None:
        heapq.heappush(self._heap, -point)

    def take(self) -> int:
        while not self._pairs.is_listed(point := -heapq.heappop(self._heap)):
            pass
        return point


class OneSequence:
    """Stay with the centre until a new point lowers the sum of the objectives by the margin that it was held to.

    It reaches one critical point soon for any number of objectives (theory/one-sequence.md), and doesn't spread.
    """

    def __init__(self, pairs: PairList) -> None:
        self._pairs = pairs
        self._centre: int | None = None
        self._offered: list[int] = []

    def add(self, point: int) -> None:
        self._offered.append(point)

    def take(self) -> int:
        centre, offered, margins = self._centre, self._offered, self._pairs.record.accepted_margin
        if centre is not None:  # a point that dominates it is a move, unless a user's hook accepted that one
            moves = [point for point in offered if self._fall(centre, point) >= margins[point]]
            offered = moves or ([centre] if self._pairs.is_listed(centre) else offered)
        origin = offered[0] if centre is None else centre
        self._centre, self._offered = max(offered, key=lambda point: (self._fall(origin, point), point)), []
        return self._centre

    def _fall(self, old: int, new: int) -> Number:
        """Differences first: a large objective would otherwise round a small one's fall away."""
        return sum(before - after for before, after in zip(self._pairs.value(old), self._pairs.value(new), strict=True))


class AtRandom:
    """Any listed pair, each as likely."""

    def __init__(self, pairs: PairList, rng: np.random.Generator) -> None:
        self._pairs, self._rng = pairs, rng
        self._pool: list[int] = []

    def add(self, point: int) -> None:
        self._pool.append(point)

    def take(self) -> int:
        pool = self._pool
        while True:
            index = int(self._rng.random() * len(pool))
            pool[index], pool[-1] = pool[-1], pool[index]
            if self._pairs.is_listed(point := pool.pop()):
                return point


class ListView:
    """What a user's selection rule receives: L_k, oldest pair first. The rule returns an index into it.

    ``len(view)`` is m; ``x``, ``fun``, ``steps`` and ``delta`` have m rows and are built only if read; ``points``
    are their numbers in the trace. ``k`` is the iteration, ``p`` the parameters, and ``rng`` the run's generator.
    """

    def __init__(self, pairs: PairList, rng: np.random.Generator, p: SimpleNamespace) -> None:
        self._pairs, self.points, self.k, self.rng, self.p = pairs, pairs.listed(), pairs.k, rng, p

    def __len__(self) -> int:
        return len(self.points)

    def _column(self, read: Callable[[int], object]) -> Array:
        return np.array([read(point) for point in self.points])

    @property
    def x(self) -> Array:
        return self._column(self._pairs.x)

    @property
    def fun(self) -> Array:
        return self._column(self._pairs.value)

    @property
    def steps(self) -> Array:
        return self._column(self._pairs.steps)

    @property
    def delta(self) -> Array:
        return self._column(self._pairs.delta)


def read_index(index: object, size: int) -> int:
    if not isinstance(index, numbers.Integral) or not -size <= int(index) < size:
        raise InputError(f"the selection rule returned {brief(index)}, not an index in [0, {size - 1}]")
    return int(index)


class ByCallable:
    """A user's rule. Showing it the list costs O(m) an iteration."""

    def __init__(self, rule: Callable[[ListView], int], view: Callable[[], ListView]) -> None:
        self._rule, self._view = rule, view

    def add(self, point: int) -> None:
        """The view has it."""

    def take(self) -> int:
        points = (view := self._view()).points.copy()
        return points[read_index(self._rule(view), len(points))]


RULES: dict[str, Callable[[PairList, np.random.Generator], Selection]] = {
    "round-robin": lambda pairs, rng: RoundRobin(pairs),
    "random": AtRandom,
    "newest": lambda pairs, rng: Newest(pairs),
    "one-sequence": lambda pairs, rng: OneSequence(pairs),
    "smallest-step": lambda pairs, rng: ByStep(pairs, 1),
    "largest-step": lambda pairs, rng: ByStep(pairs, -1),
}


def selection_by(rule: object, pairs: PairList, rng: np.random.Generator, p: SimpleNamespace) -> Selection:
    """From a user's function or a rule's name; by default each pair in turn."""
    if callable(rule):
        return ByCallable(rule, lambda: ListView(pairs, rng, p))
    return RULES[str(rule or "round-robin")](pairs, rng)
