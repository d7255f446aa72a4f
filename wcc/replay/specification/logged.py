"""A log as a witness: nothing but points and values, in order, and perhaps rounded."""

import math
from dataclasses import dataclass
from operator import le, sub

from wcc.base.numbers import Array, Number
from wcc.replay.choices import Choices, T, search
from wcc.replay.findings import Conformance, Departed, Ended
from wcc.replay.rounding import Precision
from wcc.replay.specification.algorithms import replay
from wcc.replay.specification.blame import wrong_point
from wcc.replay.specification.doubts import Nearby, RoundedList
from wcc.replay.specification.pairs import Pair, Queue
from wcc.replay.specification.record import rows
from wcc.replay.specification.rules import ANY, Point, Rules, moved, projected
from wcc.replay.specification.witness import Trial, Witness

EFFORT = 300_000  # trials replayed, in search of a way through the decisions within rounding


@dataclass(frozen=True, eq=False)
class Claimed:
    """The run that a log is said to be. ``steps`` has a row for each of the ``starts``."""

    rules: Rules
    starts: list[Point]
    steps: list[Point]
    directions: list[Point]
    box: tuple[Point, Point] | None
    cache: bool


def check_log(
    x: Array, fun: Array, precision: Precision, claimed: Claimed, effort: int = EFFORT
) -> tuple[Conformance, list[int]]:
    """Replay the algorithms on a log's own values. Also returns the centres of Algorithm 3, as a trace numbers them.

    A decision within the log's rounding may go either way. The check ends early if the steps fall below it.
    """

    def once(choices: Choices) -> tuple[Conformance, list[int]]:
        run = Logged(x, fun, precision, claimed, choices)
        try:
            run.start()
            replay(run)
        except Departed as departed:
            return Conformance(departed.departure.evaluation - 1, departed.departure), run.centres
        except Ended as ended:
            return Conformance(run.nfev, undecided="".join(ended.args)), run.centres
        raise AssertionError("the algorithms never stop")

    return search(once, effort)


class Logged(Witness):
    """Each point is held against the printed one that it is a step from, so that rounding does not add up."""

    def __init__(self, x: Array, fun: Array, precision: Precision, claimed: Claimed, choices: Choices) -> None:
        super().__init__(claimed.rules, fun.shape[1])
        self.directions, self.centres = claimed.directions, list[int]()
        self._claimed, self._precision, self._choices = claimed, precision, choices
        self._rows = rows(x, fun)
        self._row: tuple[Point, Point] | None = next(self._rows, None)  # the next, which is not yet taken
        self._list = RoundedList(self.pairs, precision.fun.digits is not None)
        self._evaluated, self._openings = Nearby[Point](x.shape[1]), Nearby[tuple[Pair, Point]](x.shape[1])
        self._numbers: dict[int, int] = {}  # of the start points in a trace, which leaves out the dominated ones
        self._joined: set[int] = set()  # the rows in the list, which can't pass again when the cache gives them
        self._step: Number = 0  # how far the points being compared are from a printed one
        self._began_at = self._left_out = 0

    def _errors(self, point: Point) -> list[float]:
        relative, absolute, step = 2 * self._precision.x.relative, 2 * self._precision.x.absolute, self._step
        return [max(relative * (abs(a) + step), absolute) for a in point]

    def same(self, expected: Point, found: Point) -> bool:
        return expected == found or all(map(le, map(abs, map(sub, expected, found)), self._errors(expected)))

    def _is_next(self, point: Point | None) -> bool:
        """Whether the next row may be this point. None stands for one that can't be foreseen."""
        return point is None or self._row is None or self.same(point, self._row[0])

    def _pick(self, options: list[T], about: Point) -> T:
        return self._choices.pick(options, self.nfev, about)

    def _take(self) -> tuple[Point, Point]:
        if (row := self._row) is None:
            raise Ended
        self._row, self.nfev = next(self._rows, None), self.nfev + 1
        if self._claimed.cache:
            self._evaluated.add(*row)
        return row

    def _cached(self, point: Point) -> tuple[Point, Point] | None:
        near = self._evaluated.near(point, self._errors(point)) if self._claimed.cache else ()
        return next((row for row in near if self.same(point, row[0])), None)

    def start(self) -> None:
        """Reading 4."""
        for start, steps in zip(self._claimed.starts, self._claimed.steps, strict=True):
            if self._cached(start):
                continue
            if self._row and not self._is_next(start):
                raise self.departure(self.rules.lines.data, start, self._row[0], "this is not the start point", 1)
            x, value = self._take()
            if not _is_usable(value) or self.pairs.values.any_within(value, [0] * len(value)):
                continue
            is_covered = self._list.is_covered(value) or any(pair.value == value for pair in self.pairs.all)
            if not is_covered or self._precision.fun.digits:
                self._join(x, value, steps, is_covered).doubtful = is_covered
        if not self.pairs.all:
            raise Ended("No start point has finite values, so the method can't begin.")
        kept = [pair.number for pair in self.pairs.listed() if not pair.doubtful]
        self._numbers = {number: place for place, number in enumerate(kept)}
        self._left_out = len(self.pairs.all) - len(kept)

    def _placed(self, origin: Point, beta: Number, i: int, y: Point) -> Point | None:
        """The trial within the bounds; None if they move it back to y."""
        self._step, trial, box = beta, moved(origin, beta, self.directions[i]), self._claimed.box
        if box is None or (inside := projected(trial, box)) == trial:
            return trial
        return None if self.same(y, inside) else inside

    def _foreseen(self, y: Point, steps: Point, floor: Number, first: int = 0) -> Point | None:
        """The next point to be evaluated from y, from the direction ``first`` on, if that can be told."""
        for i in range(first, len(steps)):
            if trial := self._placed(y, max(steps[i], floor), i, y):
                return None if self._cached(trial) else trial
        return None

    def is_listed(self, pair: Pair, floor: Number) -> bool:
        if pair.doubtful:
            may_be_next = self._is_next(self._foreseen(pair.x, pair.steps, floor))
            self._list.settle(pair, self._pick([True, False], pair.x) if may_be_next else False)
        return not pair.dominated

    def select(self, queue: Queue, waiting: list[Pair]) -> Pair:
        is_free = ANY in (self.rules.selection, self.rules.ties)
        for pair in waiting:
            queue.offer(pair)
            if is_free and (opening := self._foreseen(pair.x, pair.steps, self.rules.c * max(pair.steps))):
                self._openings.add(opening, (pair, pair.steps))
        if self._row is None:
            raise Ended
        while (
            (centre := queue.first()) and not is_free and not self.is_listed(centre, self.rules.c * max(centre.steps))
        ):
            pass
        if centre is None:  # each was doubtful, and none is explored next
            raise self.departure(self.rules.lines.select, None, self._row[0], "this is no step from a listed point", 1)
        if is_free:
            centre = self._opener(self._row[0], queue) or centre
        else:
            queue.remove_first()
        self.centres.append(self._numbers.get(centre.number, centre.number - self._left_out))
        return centre

    def _opener(self, found: Point, queue: Queue) -> Pair | None:
        """A listed pair that the rule allows, whose exploration would begin with this point."""
        self._step, options = max(map(abs, found)) + max(map(max, self._claimed.steps)), {}
        near = self._openings.near(found, self._errors(found))
        first = queue.first()
        assert first is not None
        for opening, (pair, steps) in near:
            self._step = max(steps)
            is_allowed = self.rules.selection == ANY or first.doubtful or math.isclose(max(steps), max(first.steps))
            if steps is pair.steps and not pair.dominated and is_allowed and self.same(opening, found):
                options[pair.number] = pair
        return self._pick(list(options.values()), found) if options else None

    def begin(self, centre: Pair, floor: Number) -> list[Point]:
        self.centre, self.floor, self._began_at = centre, floor, self.nfev
        return self.directions

    def accepts(self, origin: Point, beta: Number, i: int, y: Point) -> Point | None:
        if self._row is None:
            raise Ended
        self._choices.trials += 1 + 2 * self._claimed.cache
        trial = self._placed(origin, beta, i, y)
        if trial is None:  # a program may well evaluate y again, and it can't pass
            if self._is_next(y) and self._pick([False, True], y):
                self._take()
            return None
        row, is_next = self._cached(trial), self._is_next(trial)
        if row is None and not is_next:
            raise wrong_point(self, Trial(origin, beta, i, trial), self._row[0], self.nfev == self._began_at)
        if self.same(origin, moved(origin, beta / 2, self.directions[i])):
            raise Ended  # from here on, the log's digits can't tell one trial from another
        x, value = self._take() if row is None or (is_next and self._pick([True, False], trial)) else row
        passes, is_close = (False, False) if id(x) in self._joined else self._test(value, beta)
        if is_close:
            passes = self._decide(passes, origin, beta, i, y, x)
        self.last = origin, beta, i, self.directions, passes
        return self._join(x, value, [], is_close).x if passes else None

    def _join(self, x: Point, value: Point, steps: Point, may_be_covered: bool) -> Pair:
        self._joined.add(id(x))
        return self._list.add(x, value, steps, may_be_covered)

    def _test(self, value: Point, beta: Number) -> tuple[bool, bool]:
        """Line 6 on the printed values, and whether the true ones might give the other answer."""
        assert self.rules.margin is not None
        margin, any_within = self.rules.margin(beta), self.pairs.values.any_within
        slacks = [2 * self._precision.fun.error(abs(item) + margin) for item in value]
        if not _is_usable(value) or any_within(value, [margin - slack for slack in slacks]):
            return False, False
        if not any_within(value, [margin + slack for slack in slacks]):
            return True, False
        return not any_within(value, [margin] * len(value)), True

    def _decide(self, passes: bool, origin: Point, beta: Number, i: int, y: Point, x: Point) -> bool:
        """A test within rounding went the way that leads to the next row."""
        steps, expands = self.centre.steps, self.rules.expands
        if expands and (expansion := self._placed(origin, self.grown(beta, i), i, x)):
            if_passed = None if self._cached(expansion) else expansion
        else:
            if_passed = self._foreseen(x if expands else y, steps, self.floor, i + 1)
        may_pass = self._is_next(if_passed)
        if_failed = self._foreseen(y, steps, self.floor, i + 1)
        may_fail = self._is_next(if_failed) or (self._claimed.box is not None and self._is_next(y))
        may_pass = may_pass or (self._claimed.box is not None and self._is_next(x))
        if may_pass != may_fail or not may_pass:
            return may_pass if may_pass != may_fail else passes
        likely = passes if (if_passed is None) == (if_failed is None) else if_passed is not None
        return self._pick([likely, not likely], x)


def _is_usable(value: Point) -> bool:
    return all(item - item == 0 for item in value)
