"""Decisions that a log's digits leave open, and the search for a way through them."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

from wcc.base.numbers import Number
from wcc.replay.findings import Conformance, Departure

Point: TypeAlias = list[Number]
T = TypeVar("T")
Key: TypeAlias = tuple[int, int]  # the evaluations before a decision, and the decisions since the last of them
Script: TypeAlias = dict[Key, int]
FIRST = (-1, 0)


class Choices:
    """The open decisions of one replay. Each takes its likeliest option, but for those in ``script``."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.made: list[tuple[Key, int, Point]] = []  # each with its number of options, and the point concerned
        self.trials = 0  # what the replay has cost

    def pick(self, options: list[T], nfev: int, about: Point) -> T:
        if len(options) == 1:
            return options[0]
        last = self.made[-1][0] if self.made else (-1, 0)
        self.made.append((key := (nfev, last[1] + 1 if last[0] == nfev else 0), len(options), about))
        return options[self.script.get(key, 0) % len(options)]

    def others(self, departure: Departure, after: Key) -> Iterator[tuple[Script, Key]]:
        """The scripts that differ in one decision past ``after``: by turns the nearest and the latest."""
        latest = [choice for choice in reversed(self.made) if choice[0] > after]
        places = [point for point in (departure.expected, departure.found) if isinstance(point, list)]
        nearest = sorted(latest, key=lambda choice: min(math.dist(choice[2], point) for point in places))
        in_turn = {key: size for pair in zip(nearest, latest, strict=True) for key, size, _ in pair}
        for key, size in in_turn.items():
            yield from (({**self.script, key: self.script.get(key, 0) + shift}, key) for shift in range(1, size))


def search(replay: Callable[[Choices], tuple[Conformance, T]], effort: int) -> tuple[Conformance, T]:
    """A replay that conforms; or, if none does, the departure of the one that gets farthest.

    Each replay leads to those that differ from it in one later decision, so all are tried in the end. One that
    gets farther than any before may go back on earlier ones too. After ``effort`` trials the result is undecided.
    """
    order = itertools.count()
    waiting: list[tuple[int, int, Iterator[tuple[Script, Key]]]] = [(0, next(order), iter([({}, FIRST)]))]
    best = None
    while waiting:
        if (way := next(waiting[0][2], None)) is None:
            heapq.heappop(waiting)
            continue
        if best is not None and effort < 0:
            return _undecided(best[0]), best[1]
        found = replay(choices := Choices(way[0]))
        if found[0].departure is None:
            return found
        effort -= choices.trials + 50
        if best is None or found[0].evaluations > best[0].evaluations:
            best = found
        others = choices.others(found[0].departure, FIRST if best is found else way[1])
        heapq.heappush(waiting, (-found[0].evaluations, next(order), others))
    assert best is not None
    return best


def _undecided(best: Conformance) -> Conformance:
    return Conformance(
        best.evaluations,
        undecided=f"The first {best.evaluations:,} evaluations follow the pseudocode. The next may not, but too many "
        "decisions before it lie within the log's rounding to be sure; print more digits.",
    )
