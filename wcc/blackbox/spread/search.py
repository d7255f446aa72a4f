"""The search step of `spread`: each kind of proposal is drawn as often as it has lately paid."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from wcc.base.numbers import Array, Number, to_floats
from wcc.blackbox.spread.boundary import Boundary
from wcc.blackbox.spread.gauge import Gauge, Probe
from wcc.blackbox.spread.lessons import Lessons
from wcc.blackbox.spread.memory import Memory
from wcc.blackbox.spread.picture import FrontPicture
from wcc.blackbox.spread.proposals import Surroundings
from wcc.blackbox.spread.scouts import Scouts
from wcc.blackbox.spread.selection import ByContribution
from wcc.blackbox.spread.space import Space
from wcc.solver.pairs import PairList
from wcc.trace import NOT_POLLED

FIRST_RADIUS, SMALLEST_RADIUS, GROWTH, SHRINKAGE = 0.25, 1e-9, 1.3, 0.75
BOLDEST = 4  # times the radius, in a batch
LEARNING_RATE = 0.05
LARGEST_REWARD = 10  # times the usual gain
# Local steps pay first, and other basins only later. So the fixed odds rise over the first 150n evaluations.
EARLY_ODDS, LATE_ODDS, RISE = 0.15, 0.5, 150


class Kind(NamedTuple):
    propose: Callable[[Surroundings], Array]
    fixed_odds: float  # what it keeps when it doesn't pay
    uses_radius: bool = False
    is_screened: bool = False  # by models, so that it has been held to the constraints already


class Proposal(NamedTuple):
    point: Array
    kind: int
    centre: int
    here: Surroundings
    scout: int


class SearchStep:
    """``history`` is the run's list of new evaluations, which this empties as it reads them."""

    def __init__(
        self,
        pairs: PairList,
        selection: ByContribution,
        space: Space,
        gauge: Gauge,
        boundary: Boundary,
        history: list[tuple[Array, list[Number]]],
        rng: np.random.Generator,
    ) -> None:
        self._pairs, self._selection, self._space, self._history, self._rng = pairs, selection, space, history, rng
        self._gauge, self._boundary = gauge, boundary
        self._memory, self._scouts = Memory(space.n, pairs.record.q), Scouts()
        self._lessons = Lessons(space.n)
        self._kinds = [
            Kind(Surroundings.model_minimiser, 0.3, uses_radius=True, is_screened=True),
            Kind(Surroundings.screened_step, 0.3, uses_radius=True, is_screened=True),
            Kind(Surroundings.wide_step, 0.9, is_screened=True),
            Kind(Surroundings.screened_mix, 0.4, is_screened=True),
            Kind(Surroundings.along_the_front, 0.3),
            Kind(Surroundings.recombination, 0.7),
            Kind(Surroundings.one_variable, 1.0),
            Kind(self._lessons.polish, 0.7),
            Kind(self._lessons.graft, 0.4),
            Kind(Surroundings.anywhere, 0.1),
            Kind(self._scouts.propose, 2.0),
        ]
        self._fixed_odds = np.array([kind.fixed_odds for kind in self._kinds])
        self._merits, self._usual_gain = self._fixed_odds.copy(), 0.0
        self._out = False  # whether a proposal is still untried
        self._radii: list[float] = []  # of each point

    @np.errstate(all="ignore")
    def propose(self, centre: int) -> Proposal | Probe:
        if probe := self._gauge.next_probe():
            return probe
        picture, x = self._selection.picture, self._space.from_run(self._pairs.x(centre))
        value = picture.scaled(to_floats(self._pairs.value(centre)))
        rows, radius = picture.nearest(value), self._radii[centre]
        if self._out:  # a batch has fewer rounds in which to grow a radius, and room for bolder trials
            radius *= BOLDEST ** self._rng.random()
        self._out = True
        here = Surroundings(x, value, rows, radius, picture, self._memory, self._space, self._rng, self._boundary)
        lateness = min(self._memory.count / (RISE * self._space.n), 1)
        odds = np.cumsum(self._merits + (EARLY_ODDS + lateness * (LATE_ODDS - EARLY_ODDS)) * self._fixed_odds)
        kind = int(odds.searchsorted(self._rng.random() * odds[-1]))
        try:
            trial = self._kinds[kind].propose(here)
            if not self._kinds[kind].is_screened:
                trial = self._boundary.pulled_inside(trial[None])[0]
        except np.linalg.LinAlgError:
            trial = here.anywhere()
        point = self._space.to_run(trial if np.isfinite(trial).all() else here.anywhere())
        return Proposal(point, kind, centre, here, self._scouts.turn)

    @np.errstate(all="ignore")
    def learn(self, tried: Proposal | Probe | None) -> None:
        """Take in what was evaluated since the last trial. New points get the radius of their centre."""
        radius = self._credit(*tried) if isinstance(tried, Proposal) else FIRST_RADIUS
        self._radii += [radius] * (len(self._pairs.record.removed_by) - len(self._radii))
        for x, value in self._history:
            self._memory.add(self._space.from_run(x), to_floats(value))
        self._boundary.learn()
        self._out = False
        if isinstance(tried, Probe) and (factors := self._gauge.hear(tried, self._history)) is not None:
            for part in (self._space, self._memory, self._boundary.memory):
                part.stretch(factors)
        self._history.clear()

    def _gain(self, picture: FrontPicture) -> float:
        """What the last trial added. A volume alone is too erratic a reward, and its side too kind to small gains."""
        record, newest = self._pairs.record, len(self._radii)
        if newest == len(record.removed_by) or record.accepted_along[newest] != NOT_POLLED:
            return 0.0
        value = picture.scaled(to_floats(self._pairs.value(newest)))
        side = max(picture.gains(value[None], picture.nearest(value))[0], -value.min(), 0.0)
        return cast(float, min(side, 1.0) ** ((1 + len(value)) / 2))

    def _credit(self, point: Array, kind: int, centre: int, here: Surroundings, scout: int) -> float:
        gain = self._gain(here.picture)
        self._usual_gain += LEARNING_RATE * (gain - self._usual_gain)
        reward = min(gain / (self._usual_gain or 1.0), LARGEST_REWARD)
        self._merits[kind] += LEARNING_RATE * (reward - self._merits[kind])
        if self._history and (self._history[0][0] == point).all():  # else it failed, or the cache answered
            x, value = self._space.from_run(point), to_floats(self._history[0][1])
            self._lessons.hear(x - here.x, x, value - to_floats(self._pairs.value(centre)))
            if self._kinds[kind].propose == self._scouts.propose:
                self._scouts.hear(scout, x, value, here.picture)
        if self._kinds[kind].uses_radius:
            radius = self._radii[centre] * (GROWTH if gain > 0 else SHRINKAGE)
            self._radii[centre] = min(max(radius, SMALLEST_RADIUS), self._space.largest_radius)
        return self._radii[centre]
