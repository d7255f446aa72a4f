"""Keeps workers busy, by evaluating ahead the points that a method is about to ask for.

The method still takes its trials one at a time and in its own order, so nothing depends on timing.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from itertools import count
from typing import Generic, Protocol, TypeVar

from wcc.base.numbers import Array, Number
from wcc.blackbox.layers.access import Access
from wcc.blackbox.units import Units
from wcc.solver.directions import FixedDirections
from wcc.solver.exploration import Exploration

DRAWS_A_PLACE = 3  # some proposals repeat a known point, and leave their place in the batch to another


class Batches:
    """Points are in the method's units. With a ``size`` of 1, nothing is evaluated ahead."""

    def __init__(self, access: Access, units: Units) -> None:
        self.size, self._access, self._units = access.batch_size, access, units
        self.due: Sequence[int] = ()
        self.skips_dominated = False

    def expect(self, centres: Sequence[int], skips_dominated: bool) -> None:
        """These points, in increasing order, are the iteration's centres, and they share their floor."""
        self.due, self.skips_dominated = centres, skips_dominated

    def _unscaled(self, x: Array) -> Array:
        point, box = x * self._units.x_scale, self._access.box
        return point if box is None else box.project(point)

    def is_paid(self, x: Array) -> bool:
        return self._access.is_paid(self._unscaled(x))

    def peek(self, x: Array) -> list[Number] | None:
        """The values of a point that is paid for, if they are usable. It stays paid for."""
        value = self._access.peek(self._unscaled(x))
        return value and self._units.divided(value)

    def is_lost(self, x: Array) -> bool:
        """Whether a batch was broken off before this point had its values."""
        return self._access.broken_by is not None and not self.is_paid(x)

    def prefetch(self, points: Iterable[Array]) -> None:
        """One batch, of the first points that are not yet paid for. No more are drawn than it needs."""
        self._access.prefetch(map(self._unscaled, points))

    def ahead(self, points: Sequence[Array] | Array, skip_lost: bool = False) -> Iterator[Array]:
        """The points, with each batch evaluated as its first is reached."""
        for place, x in enumerate(points):
            if self.size > 1 and not self.is_paid(x) and not self.is_lost(x):
                self.prefetch(points[place:])
            if not (skip_lost and self.is_lost(x)):
                yield x


class ProbingAhead(FixedDirections):
    """A rule that evaluates points to choose its directions, and whose points don't depend on their values."""

    def __init__(self, rule: FixedDirections, batches: Batches) -> None:
        self._rule, self._batches, self.r = rule, batches, rule.r

    def choose(self, here: Exploration) -> Array:
        probes: list[Array] = []
        rehearsal = copy(here)
        rehearsal.evaluate = probes.append
        self._rule.choose(rehearsal)
        deque(self._batches.ahead(probes), maxlen=0)
        return self._rule.choose(here)


class Proposal(Protocol):
    @property
    def point(self) -> Array:
        """In the method's units and arithmetic, and inside the box."""


P = TypeVar("P", bound=Proposal)


class Proposer(Protocol[P]):
    """A search step that can have several proposals out at once."""

    def propose(self, centre: int) -> P:
        """A proposal near a listed point. It carries all that `learn` will need."""

    def learn(self, tried: P | None) -> None:
        """Take in all that has happened since ``tried`` was handed out. It is None at the first call."""


class Proposals(Generic[P]):
    """A search hook. A batch is drawn around several centres, and its points are tried in turn, one a trial.

    What is left of a batch serves the next iterations, since a search step may try any points at all.
    """

    def __init__(self, proposer: Proposer[P], draw_centre: Callable[[], int], batches: Batches) -> None:
        self._proposer, self._draw_centre, self._batches = proposer, draw_centre, batches
        self._waiting: deque[P] = deque()
        self._tried: P | None = None

    def __call__(self, here: Exploration) -> Iterator[Array]:
        for trial in count():  # after a failure, another centre may do better
            self._proposer.learn(self._tried)
            if self._batches.size == 1:
                self._waiting.append(self._proposer.propose(self._draw_centre() if trial else here.centre))
            while not self._waiting:
                self._batches.prefetch(self._draws(here.centre))
                self._waiting = deque(item for item in self._waiting if not self._batches.is_lost(item.point))
            self._tried = self._waiting.popleft()
            yield self._tried.point

    def _draws(self, centre: int) -> Iterator[Array]:
        for draw in range(DRAWS_A_PLACE * self._batches.size):
            self._waiting.append(self._proposer.propose(self._draw_centre() if draw else centre))
            yield self._waiting[-1].point
