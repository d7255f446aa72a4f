"""The points that a trace records, held one by one against the list that the specification keeps."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wcc.base.numbers import ULPS, Number
from wcc.replay.findings import COUNTS, EXPAND, TEST
from wcc.replay.specification.pairs import Pair
from wcc.replay.specification.record import Asked, TrialRows, known_box, rows, unscaled
from wcc.replay.specification.rules import Point, Rules
from wcc.replay.specification.witness import Witness
from wcc.trace import Trace


class Accepted(NamedTuple):
    x: Point
    value: Point
    step: Number
    margin: Number
    along: int
    at: int
    removes: int


class Explored(NamedTuple):
    centre: int
    steps: Point
    direction_set: int
    clipped: int
    points_after: int
    nfev_after: int
    trials_after: int
    iteration: int


class Recorded(Witness):
    """``point`` is the next accepted point of the trace, and ``trials`` its trials, if they can be followed."""

    def __init__(self, trace: Trace, rules: Rules, asked: Asked | None, reading: int = 0) -> None:
        super().__init__(rules, trace.q)
        self.trace, self.asked, self.box = trace, asked, known_box(trace, asked)
        self.cache = asked.cache if asked else self._has_cached(trace)
        self.trials = None if trace.trials is None else TrialRows(trace, self.cache, reading)
        self._removed_by = trace.removed_by.tolist()
        removes = np.bincount(trace.removed_by + 1, minlength=len(trace.x) + 1)[1:]
        scaled = unscaled(trace.x, trace.x_scale), unscaled(trace.fun, trace.f_scale)
        how = trace.accepted_step, trace.accepted_margin, trace.accepted_along, trace.accepted_at
        self._points = map(Accepted._make, rows(*scaled, *how, removes))
        self.point = next(self._points, None)
        self._next_step: Number = None  # the largest step of the iteration in hand
        self._next_centre: Pair | None = None
        self.follows_trials = (
            self.trials is not None
            and None not in (rules.margin, rules.grow)
            and not trace.parameters.design.has_own("explore")
        )
        self._rows: Iterator[tuple[Point, Point, bool, int]] = iter(())
        if (trials := self.trials) is not None and self.follows_trials:
            self._rows = itertools.islice(rows(trials.x, trials.fun, trials.usable, trials.nfev), trials.starts, None)
        self.made = trace.start_nfev  # trials, as the trace counts them
        self.clipped = False
        self.directions: list[Point] = []

    def pass_over(self, count: int) -> list[tuple[Point, Point, bool, int]]:
        """The next trials, which are not those of a poll."""
        passed = list(itertools.islice(self._rows, count))
        self.made, self.nfev = self.made + count, passed[-1][3] if passed else self.nfev
        return passed

    @staticmethod
    def _has_cached(trace: Trace) -> bool:
        answered = trace.trials is not None and len(trace.trials.x) > trace.nfev
        return answered or bool((trace.trials_after != trace.nfev_after).any())

    def same(self, expected: Point, found: Point) -> bool:
        if self.trace.exact or len(expected) != len(found):
            return expected == found
        size = ULPS * max(map(abs, expected))
        return all(math.isclose(a, b, rel_tol=0, abs_tol=size) for a, b in zip(expected, found, strict=True))

    def next_up(self) -> list[tuple[Pair, Number]]:
        """The pair that would be explored next, or each that might, with the largest step of its iteration."""
        if self._next_centre is not None:
            return [(self._next_centre, self._next_step)]
        return [(pair, max(pair.steps)) for pair in self.pairs.listed()]

    def add_point(self, steps: Point) -> Point:
        """Take in the next recorded point, which must remove from the list just those that it dominates."""
        point, number = self.point, len(self.pairs.all)
        assert point is not None
        dominated = self.pairs.add(point.x, point.value, steps)
        if len(dominated) != point.removes or (dominated and any(self._removed_by[i] != number for i in dominated)):
            found = np.flatnonzero(self.trace.removed_by == number)
            reason = f"point {number} of the trace removes other points from the list than those that it dominates"
            raise self.departure(self.rules.lines.prune, sorted(dominated), found, reason)
        self.point = next(self._points, None)
        return point.x

    def add_on_its_word(self, step: Number = None) -> Point:
        """The same for a point whose trial was not followed. It must still pass the test at its step."""
        point = self.point
        assert point is not None
        if point.at < self.nfev or point.at > self.trace.nfev:
            raise self.departure(COUNTS, self.nfev, point.at, "a point is accepted at an evaluation out of order")
        self.nfev, step = point.at, point.step if step is None else step
        margin = point.margin if self.rules.margin is None else self.rules.margin(step)
        self.require_step(point, step, margin)
        if self.pairs.values.any_within(point.value, [point.margin] * len(point.value)) or not point.margin > 0:
            raise self.departure(TEST, None, point.x, "this point is accepted, but it fails the test")
        return self.add_point([])

    def require_step(self, point: Accepted, step: Number, margin: Number) -> None:
        if point.step != step and not self.same([step], [point.step]):
            raise self.departure(EXPAND, step, point.step, "a point is recorded with another step than its own")
        if point.margin != margin and not self.same([margin], [point.margin]):
            raise self.departure(TEST, margin, point.margin, "a point was tested with the wrong margin")
