"""A trace as a witness: its explorations and trials, followed one by one."""

from operator import sub

from wcc.base.numbers import Number
from wcc.replay import findings
from wcc.replay.findings import BOUNDS, COUNTS, SEARCH, TEST, Ended
from wcc.replay.specification.blame import wrong_centre, wrong_point
from wcc.replay.specification.directions import first_wrong_set
from wcc.replay.specification.ends import CUT_SHORT, require_not_stuck
from wcc.replay.specification.extras import pass_extras, pass_rejected
from wcc.replay.specification.pairs import Outcome, Pair, Queue
from wcc.replay.specification.record import Asked, rows
from wcc.replay.specification.recorded import Explored, Recorded
from wcc.replay.specification.rules import ANY, Point, Rules, coordinate_directions, projected
from wcc.replay.specification.witness import Trial
from wcc.trace import NOT_POLLED, Trace


class Following(Recorded):
    """``now`` is the exploration in hand. It is None in the last, which the end of the run left unfinished."""

    sees_steps = True
    lost_a_poll = False

    def __init__(self, trace: Trace, rules: Rules, asked: Asked | None, reading: int = 0) -> None:
        super().__init__(trace, rules, asked, reading)
        parameters = trace.parameters
        self._explorations = map(Explored._make, rows(*(getattr(trace, name) for name in Explored._fields)))
        self.now, self._index = next(self._explorations, None), 0
        self._wrong_set = first_wrong_set(trace, asked and asked.directions)
        self._set = NOT_POLLED
        self._turn_to(coordinate_directions(trace.n, trace.number(1)))
        self._may_get_stuck = not (trace.exact or parameters.design.scaled or parameters.design.is_variant)
        self._is_own = parameters.design.has_own("explore")
        self._has_extras = parameters.directions == "descent" or parameters.search_trials > 0
        self._began_at, self._limit, self._box = self.made, 0, self.box

    def _turn_to(self, directions: list[Point]) -> None:
        self.directions = directions
        self._moves = [[(j, d) for j, d in enumerate(direction) if d] for direction in directions]

    def select(self, queue: Queue, waiting: list[Pair]) -> Pair:
        self._next_centre = None
        if self.rules.selection != ANY:
            for pair in waiting:
                if not pair.dominated:
                    queue.offer(pair)
            self._next_centre = centre = queue.first()
            assert centre is not None
            queue.remove_first()
            return centre
        if self.now is None:
            raise self.rest_on_its_word()
        centre = self.recorded_centre()
        if centre.dominated:
            raise self.departure(self.rules.lines.select, None, centre.x, "the centre is not in the list", 1)
        return centre

    def recorded_centre(self) -> Pair:
        assert self.now is not None
        if not 0 <= self.now.centre < len(self.pairs.all):
            raise self.departure(self.rules.lines.select, None, self.now.centre, "the centre is no point", 1)
        return self.pairs.all[self.now.centre]

    def may_go_on(self, step: Number) -> None:
        self._next_step, asked, trace = step, self.asked, self.trace
        if asked and step <= asked.step_tol and (self.now or trace.nfev > self.nfev or trace.status == "max_evals"):
            reason = "the run goes on, though its step has fallen to step_tol"
            raise self.departure(findings.STOPPING, asked.step_tol, step, reason)

    def rest_on_its_word(self) -> Ended:
        """The points of the unfinished exploration, where its trials can't be followed."""
        while self.point is not None and self.trace.status not in CUT_SHORT:
            self.add_on_its_word()
        return Ended()

    def begin(self, centre: Pair, floor: Number) -> list[Point] | None:
        self.centre, self.floor, self._next_centre, now = centre, floor, centre, self.now
        self.clipped, self._began_at, self._value_at_y = False, self.made, centre.value
        if now is None:
            known = self.trace.parameters.directions == "coordinate" or len(self.trace.direction_sets) == 1
            fixed = known and self.trace.parameters.directions in ("coordinate", "array") and not self._has_extras
            is_begun = self.trials and len(self.trials.x) - self.trials.starts > self.made - self.trace.start_nfev
            if not (fixed and is_begun and self.follows_trials) or self.trace.status in CUT_SHORT:
                raise self.rest_on_its_word()
            self._limit, self._box = len(self.trace.x), self.box
            return self.directions
        if now.centre != centre.number:
            line, reason = wrong_centre(self, found := self.recorded_centre())
            raise self.departure(line, centre.x, found.x, reason, 1)
        if now.iteration != self.k:
            raise self.departure(self.rules.lines.iterate, self.k, now.iteration, "the iteration's number is wrong", 1)
        if floor is not None and self._may_get_stuck:
            require_not_stuck(self, centre, floor)
        self._limit, self._box = now.points_after, self.box if self.asked or now.clipped else None
        if now.direction_set == NOT_POLLED or self._is_own or floor is None:
            return None
        if self._wrong_set and self._wrong_set[0] == self._index:
            found_set = self.trace.direction_sets[now.direction_set]
            raise self.departure(findings.DIRECTION, self._wrong_set[1], found_set, self._wrong_set[2], 1)
        if now.direction_set != self._set:
            self._set = now.direction_set
            self._turn_to(self.trace.direction_sets[self._set].tolist())
        if self._has_extras:
            if not pass_extras(self, now):
                self.lost_a_poll = True
                return None
            self._began_at, self.last = self.made, None
        return self.directions

    def steps_of_its_own(self) -> Point:
        now = self.now
        assert now is not None
        searched = now.direction_set == NOT_POLLED
        if searched:
            count, found = now.trials_after - self.made, now.points_after - len(self.pairs.all)
            if found != 1 or not 0 < count <= self.trace.parameters.search_trials:
                raise self.departure(SEARCH, 1, found, f"there is no poll, after a search step of {count} trials", 1)
            if self.floor is not None:
                pass_rejected(self, count - 1)
        while len(self.pairs.all) < now.points_after:
            self.add_on_its_word(self.floor if searched else None)
        self.pass_over(now.trials_after - self.made)
        self.clipped, self.nfev = bool(now.clipped), now.nfev_after
        return self.centre.steps if searched else []

    def accepts(self, origin: Point, beta: Number, i: int, y: Point) -> Point | None:
        trial = origin.copy()
        for j, d in self._moves[i]:
            trial[j] += beta * d
        if self._box is not None and (inside := projected(trial, self._box)) != trial:
            self.clipped, trial = True, inside
            if trial == y:
                return None
        point = self.point if len(self.pairs.all) < self._limit else None
        if not self.follows_trials:
            passes = point is not None and point.along == i
            if passes and point and point.x != trial and not self.same(trial, point.x):
                self.nfev = point.at - 1
                raise wrong_point(self, Trial(origin, beta, i, trial), point.x, self.made == self._began_at)
            self.made, self.last = self.made + 1, (origin, beta, i, self.directions, passes)
            return self.add_on_its_word(beta) if passes else None
        if (row := next(self._rows, None)) is None:
            if self.now is None and self.point is None:
                raise Ended
            raise self.departure(findings.EACH_DIRECTION, trial, None, "this trial is missing", 1)
        if row[0] != trial and not self.same(trial, row[0]):
            raise wrong_point(self, Trial(origin, beta, i, trial), row[0], self.made == self._began_at)
        trial, value, usable, self.nfev = row
        margin = self.rules.margin(beta)  # type: ignore[misc]
        passes = usable and not (
            max(map(sub, self._value_at_y, value)) < margin  # most trials that fail do so against this point
            or self.pairs.values.any_within(value, [margin] * len(value))
        )
        self.made, self.last = self.made + 1, (origin, beta, i, self.directions, passes)
        if not passes:
            if point is not None and point.at == self.nfev and point.x == trial and point.along == i:
                raise self.departure(TEST, None, trial, "this point is accepted, but it fails the test")
            return None
        if point is None or point.x != trial or point.value != value:
            raise self.departure(TEST, trial, None, "this trial passes the test, but it does not join the list")
        self.require_step(point, beta, margin)
        self._value_at_y = value
        if point.at != self.nfev or point.along != i:
            reason = "a point is recorded with the wrong evaluation or direction"
            raise self.departure(COUNTS, [self.nfev, i], [point.at, point.along], reason)
        return self.add_point([])

    def grown(self, alpha: Number, i: int) -> Number:
        if self.rules.grow is not None:
            return self.rules.grow(alpha)
        point = self.point
        if point is None or point.along != i or len(self.pairs.all) == self._limit:
            return alpha  # it stands for the step of a trial that was rejected
        if point.step <= alpha:
            raise self.departure(findings.EXPAND, alpha, point.step, "the step of an expansion does not grow", 1)
        return point.step

    def shrunk(self, alphas: Point) -> Point:
        return [] if self.rules.shrink is None else list(map(self.rules.shrink, alphas))

    def end(self, outcome: Outcome, steps: Point) -> Point:
        now, lines = self.now, self.rules.lines
        if now is None and self.asked is None and self.clipped:  # by a bound that was only guessed
            raise self.rest_on_its_word()
        if now is None:
            raise self.departure(lines.hand_on, steps, None, "an exploration has ended, but it is not recorded")
        if len(self.pairs.all) != now.points_after:
            found = self.point and self.point.x
            raise self.departure(TEST, None, found, "a point joins the list that is no trial of this exploration")
        self._require_counts(now)
        if steps != now.steps:
            self._require_steps(outcome, steps, now.steps)
        self.now, self._index = next(self._explorations, None), self._index + 1
        return now.steps

    def _require_counts(self, now: Explored) -> None:
        if not self.follows_trials:
            unsure = now.clipped or (self.rules.grow is None and self._box is not None)
            self.nfev, self.made = max(self.nfev, now.nfev_after), now.trials_after if unsure else self.made
        if self.made != now.trials_after:
            raise self.departure(findings.EACH_DIRECTION, self.made, now.trials_after, "the count of trials is wrong")
        if self.nfev != now.nfev_after or (not self.cache and now.nfev_after != now.trials_after):
            raise self.departure(COUNTS, self.nfev, now.nfev_after, "the count of evaluations is wrong")
        if self.follows_trials and self.clipped != now.clipped:
            raise self.departure(BOUNDS, self.clipped, bool(now.clipped), "whether a bound moved a trial is wrong")

    def _require_steps(self, outcome: Outcome, expected: Point, found: Point) -> None:
        """``expected`` is empty where the steps come from a hook that is not at hand."""
        lines = self.rules.lines
        if not expected:
            if outcome.alphas and not all(after < before for after, before in zip(found, outcome.alphas, strict=True)):
                raise self.departure(lines.shrink, outcome.alphas, found, "a failure does not shrink these steps")
        elif not all(self.same([a], [b]) for a, b in zip(expected, found, strict=True)):
            if not outcome.succeeded:
                raise self.departure(lines.shrink, expected, found, "the steps after a failure are wrong")
            if all(a == b or a != nu for a, b, nu in zip(expected, found, outcome.began_with, strict=True)):
                raise self.departure(findings.MOVE, expected, found, "the step that an expansion reached is not kept")
            raise self.departure(lines.hand_on, expected, found, "the steps after a success are wrong")
