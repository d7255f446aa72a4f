"""Which other parameters, or other readings of the pseudocode, a log does follow."""

import heapq
import itertools
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from wcc.auditing.requests import Request
from wcc.base.errors import InputError
from wcc.base.numbers import Number, to_floats
from wcc.base.printing import show
from wcc.logs import Log
from wcc.replay.rounding import Precision
from wcc.replay.specification import Conformance
from wcc.replay.specification.logged import check_log
from wcc.replay.specification.rules import ANY, Point, coordinate_directions
from wcc.solver.method import BUILT_IN

EFFORT = 100  # times the log's length: the evaluations replayed in all
RETRYING = 2000  # and in one replay's search through the decisions within rounding
SETTING_UP = 20  # what a replay costs before its first, in evaluations
MOST_EFFORT = 500_000
LONGEST = 20_000  # rows; a change that fits so many is named without replaying the rest
MOST_STARTS = 64
RATIOS = ("0.1", "0.25", "0.75", "0.9", "0.2", "0.3", "0.4", "0.6", "0.7", "0.8", "0.95", "0.99", "0.5")
SMALL = ("0.01", "0.001", "0.0001", "1e-06", "1e-05", "1e-08", "0.05", "0.02", "0.005", "1e-12")


class Change(NamedTuple):
    """One change to a request, in words and as the arguments of `Request.changed`."""

    words: str
    arguments: Mapping[str, Any]


Changes = dict[str, Change]  # by what each changes


def _reading(words: str, **fields: object) -> Changes:
    return {next(iter(fields)): Change(words, {"readings": fields})}


def _setting(name: str, value: object, words: str = "") -> Changes:
    return {name: Change(words or f"{name} = {value}", {name: value})}


def _simple_numbers(value: Number) -> list[str]:
    """Ways to write what a rounded log gives as about ``value``, the likeliest first."""
    near = [f"{float(value):.2g}", str(Fraction(value).limit_denominator(30))]
    close = [text for text in near if abs(Fraction(text) - Fraction(value)) <= value / 500]
    texts = [*close, *(f"{float(value):.{digits}g}" for digits in (3, 6, 15))]
    return [text for i, text in enumerate(texts) if Fraction(text) not in map(Fraction, texts[:i])]


def _order(order: list[int], n: int) -> Changes:
    """The coordinate directions in another order; 2i is eᵢ₊₁ and 2i + 1 its opposite."""
    rows = list(map(coordinate_directions(n, 1).__getitem__, order))
    names = [f"{'−' * (place % 2)}e{place // 2 + 1}" for place in order]
    shown = ", ".join(names if n <= 4 else [*names[:3], "…", *names[n - 1 : n + 2], "…"])
    return {"directions": Change(f"the directions in the order {shown}", {"directions": rows})}


def _orders(directions: list[Point], n: int, swap: tuple[int, int] | None) -> Iterator[Changes]:
    if sorted(directions) != sorted(axes := coordinate_directions(n, 1)):
        return
    order = list(map(axes.index, directions))
    plus, minus = list(range(0, 2 * n, 2)), list(range(1, 2 * n, 2))
    for other in (plus + minus, [place ^ 1 for place in range(2 * n)], minus + plus):
        yield _order(other, n)
    if swap:
        order[swap[0]], order[swap[1]] = order[swap[1]], order[swap[0]]
        yield _order(order, n)


def _candidates(request: Request, log: Log, found: Conformance) -> Iterator[Changes]:
    """Each is one slip that would explain a departure; the likeliest first."""
    assert found.departure is not None
    hints, method, n = dict(found.departure.hints), request.method, log.x.shape[1]
    swap = hints.pop("swap", None)
    numbers = [_setting(name, text) for name, value in hints.items() for text in _simple_numbers(value)]
    yield from numbers
    claimed = request.claimed()
    for order in _orders(claimed.directions if claimed else [], n, swap):
        yield order
        yield from (order | number for number in numbers if "step" in number and swap)
    if method.name in BUILT_IN:
        others = (other for other in BUILT_IN.values() if other is not method and not other.scaled)
        for other in sorted(others, key=lambda other: other.takes("selection")):
            yield {"method": Change(f"the method {other.name}", {"method": other})}
    if method.takes("skip_dominated"):
        skips = not request.keywords.get("skip_dominated")
        yield _setting(
            "skip_dominated", skips, f"dominated centres {'skipped' if skips else 'explored'} (skip_dominated)"
        )
        yield _reading("the list explored newest first", oldest_first=False)
        yield _reading("Δ̄ taken after the dominated points are dropped", largest_before_pruning=False)
    elif method.takes("selection") and "selection" not in request.keywords:
        yield _reading("any listed pair as the centre", selection=ANY)
    else:
        yield _reading("ties broken by the oldest point", ties="oldest")
        yield _reading("ties broken in some other way", ties=ANY)
    yield _reading("the centre taking the new steps after a success", centre_keeps_steps=False)
    yield _setting("cache", True, "repeated points left out of the log (cache)")
    yield from _bounds(log)
    for count in range(2, min(MOST_STARTS, len(log.x) // 2) if found.evaluations <= 2 else 0):
        yield _setting("x0", log.x[:count], f"the first {count} rows as start points")
    gamma = request.task().settings.parameters.gamma
    nearby = [f"{float(gamma) * factor:.2g}" for factor in (0.8, 0.9, 0.94, 0.97, 1.03, 1.06, 1.1, 1.25)]
    yield from (_setting("gamma", text) for text in (*SMALL[:4], *RATIOS, *SMALL[4:], *nearby))
    yield from (_setting(name, text) for name in ("c", "theta") for text in (*RATIOS[:4], *SMALL[:2]))


def _bounds(log: Log) -> Iterator[Changes]:
    """A bound that has moved a point is the farthest that any went."""
    x = to_floats(log.x)
    pairs = np.stack([np.nanmin(x, axis=0), np.nanmax(x, axis=0)], axis=1)
    shown = " × ".join(f"[{show(low, 6)}, {show(high, 6)}]" for low, high in pairs[:6]) + " × …" * (len(pairs) > 6)
    yield _setting("bounds", pairs, f"bounds, at the extremes of its points, {shown}")


class Fitting:
    """A search that keeps each change which takes the replay farther, and goes on from the farthest."""

    def __init__(self, log: Log, precision: Precision, request: Request, departure: int) -> None:
        self._log, self._precision, self._request = log, precision, request
        self._rows = slice(count := min(len(log.x), max(LONGEST, departure + 1000)))
        self._effort = min(EFFORT * max(count, 400), MOST_EFFORT) + 3 * count

    def _with(self, changes: Changes) -> Request:
        request = self._request
        for change in changes.values():
            request = request.changed(**change.arguments)
        return request

    def _replay(self, changes: Changes) -> tuple[Conformance, int]:
        """The finding, and how many trials it followed. Start points count for nothing, since any row can be one."""
        self._effort -= SETTING_UP
        try:
            claimed = self._with(changes).claimed()
        except InputError:  # such as a θ above 1
            claimed = None
        if claimed is None:
            return Conformance(0, undecided="It can't be replayed."), 0
        found = check_log(self._log.x[self._rows], self._log.fun[self._rows], self._precision, claimed, RETRYING)[0]
        self._effort -= found.evaluations
        return found, found.evaluations - len(claimed.starts)

    def fits(self) -> tuple[str, ...]:
        """The changes, in words, under which the log conforms; none if no set of them is found."""
        order, (first, reach) = itertools.count(), self._replay({})
        waiting: list[tuple[int, int, int, Changes, Conformance]] = [(-reach, 0, next(order), {}, first)]
        seen: set[tuple[frozenset[str], int]] = set()  # of changes to the same things that get as far, one will do
        while waiting and first.departure:
            minus_reach, _, _, changes, before = heapq.heappop(waiting)
            for tried in (changes | more for more in _candidates(self._with(changes), self._log, before)):
                if self._effort < 0:
                    return ()
                found, reach = self._replay(tried)
                if reach > -minus_reach and found.conforms:
                    return self._fewest(tried, found.evaluations)
                if reach > -minus_reach and found.departure and (frozenset(tried), reach) not in seen:
                    seen.add((frozenset(tried), reach))
                    heapq.heappush(waiting, (-reach, len(tried), next(order), tried, found))
        return ()

    def _fewest(self, changes: Changes, evaluations: int) -> tuple[str, ...]:
        for name in list(changes):
            found, _ = self._replay(rest := {key: change for key, change in changes.items() if key != name})
            changes = rest if found.conforms and found.evaluations >= evaluations else changes
        return tuple(change.words for change in changes.values())
