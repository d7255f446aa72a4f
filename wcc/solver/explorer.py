"""One exploration, as every outer loop makes it: search, poll, update the steps, record."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from types import SimpleNamespace
from typing import cast

from wcc.base.numbers import Array, Number
from wcc.solver.directions import FixedDirections
from wcc.solver.exploration import Exploration
from wcc.solver.gateway import Gateway
from wcc.solver.pairs import PairList
from wcc.solver.result import Status, Stop

RUNAWAY = 1e12  # times the start and its step: so far out, it is the point that has outgrown the step


@dataclass
class Explorer:
    here: Exploration
    gateway: Gateway
    pairs: PairList
    directions: FixedDirections
    search: Callable[[Exploration], Iterable[Array]] | None
    search_trials: int
    poll: Callable[[Exploration], list[Number]]
    shrink: Callable[[Number, SimpleNamespace], Number]
    exact: bool

    def explore(self, centre: int, floor: Number) -> range:
        """Explore around a point with steps of at least ``floor``. Returns the points whose pairs are new."""
        here, pairs, gateway, record = self.here, self.pairs, self.gateway, self.pairs.record
        x, steps = pairs.x(centre), pairs.steps(centre)
        here.centre, here.x, here.steps, here.floor = centre, x, steps, floor
        if not self.exact and self._is_exhausted(x, steps, floor):
            raise Stop(Status.UNBOUNDED if self._has_run_away(x) else Status.PRECISION)
        known = len(record.removed_by)
        if self.search is not None and self._any_accepted(self.search(here)):
            directions, alphas = None, list(steps)
        else:
            here.clipped = False  # the theory asks nothing of where a search step lands
            here.directions = directions = self.directions.choose(here)
            alphas = self.poll(here)
        if len(record.removed_by) == known:  # X(x_k) = Y(x_k)
            alphas = self.shrunk(alphas)
        trials = gateway.nfev + gateway.cache_hits
        record.add_exploration(
            centre, alphas, directions, directions is not None and here.clipped, gateway.nfev, trials
        )
        return pairs.hand_on_steps(centre)

    def shrunk(self, alphas: list[Number]) -> list[Number]:
        shrink, p = self.shrink, self.here.p
        if alphas.count(alphas[0]) == len(alphas):  # as they mostly are
            return [shrink(alphas[0], p)] * len(alphas)
        return [shrink(alpha, p) for alpha in alphas]

    def _any_accepted(self, trials: Iterable[Array]) -> bool:
        """A bounded number of trials, each held to the margin of the floor, as theory/spread.md requires."""
        here = self.here
        return any(here.accept(trial, here.floor) is not None for trial in islice(trials, self.search_trials))

    def _is_exhausted(self, x: Array, steps: Sequence[Number], floor: Number) -> bool:
        """Whether floats can no longer tell a trial from the centre, or a margin from zero."""
        if self.here.margin(floor, self.here.p) < sys.float_info.min:
            return True
        if (first := x.item(0)) + floor != first:  # even the least step moves it, as is usual
            return False
        step = max(*steps, floor)
        return bool((x + step == x).all() and (x - step == x).all())

    def _has_run_away(self, x: Array) -> bool:
        return cast(bool, abs(x).max() > RUNAWAY * (abs(self.pairs.x(0)).max() + max(self.pairs.record.start_steps)))
