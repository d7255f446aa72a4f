"""Which trials a built-in poll will ask for next, so that workers can evaluate them ahead.

They are learnt from rehearsals of the poll itself. A wrong forecast wastes an evaluation, and changes nothing else.
"""

from bisect import bisect
from collections import deque
from collections.abc import Callable, Iterator
from copy import copy
from itertools import chain, count, islice, zip_longest

from wcc.base.numbers import Array, Number
from wcc.blackbox.batches import Batches
from wcc.solver.exploration import Exploration
from wcc.solver.front import new_sieve
from wcc.solver.pairs import PairList
from wcc.trace import NOT_POLLED

Poll = Callable[[Exploration], list[Number]]


def _evaluated(here: Exploration, trial: Array, last: Array | None) -> Array | None:
    """The point that `Exploration.accept` would evaluate, if any."""
    inside = trial if here.box is None else here.box.project(trial)
    return None if inside.tolist() == (here.x if last is None else last).tolist() else inside


class PollingAhead:
    """A batch holds the next trial of this centre and of each that is due after it. Any places that are left go to
    the trials that would follow if those failed.

    Later centres are rehearsed only if ``steady``: every exploration is a poll, along the same directions.
    """

    def __init__(self, poll: Poll, batches: Batches, pairs: PairList, steady: bool) -> None:
        self._poll, self._batches, self._pairs, self._steady = poll, batches, pairs, steady

    def __call__(self, here: Exploration) -> list[Number]:
        answers: list[Array | None] = []

        def accept(trial: Array, beta: Number, along: int = NOT_POLLED, last: Array | None = None) -> Array | None:
            if (inside := _evaluated(here, trial, last)) is not None and not self._batches.is_paid(inside):
                by_centre = chain([self._foreseen(here, answers)], filter(None, self._of_later_centres(here)))
                by_turn = zip_longest(*islice(by_centre, self._batches.size))
                self._batches.prefetch(x for turn in by_turn for x in turn if x is not None)
            answers.append(here.accept(trial, beta, along, last))
            return answers[-1]

        return self._with(here, accept)

    def _with(self, here: Exploration, accept: Callable[..., Array | None]) -> list[Number]:
        shown = copy(here)
        shown.accept = accept  # type: ignore[method-assign]
        return self._poll(shown)

    def _of_later_centres(self, here: Exploration) -> Iterator[list[Array]]:
        due, pairs, skips = self._batches.due if self._steady else [], self._pairs, self._batches.skips_dominated
        for place in range(bisect(due, here.centre), len(due)):
            if not skips or pairs.is_listed(due[place]):
                there = copy(here)
                there.x, there.steps = pairs.x(due[place]), pairs.steps(due[place])
                yield self._foreseen(there, [])

    def _foreseen(self, here: Exploration, answers: list[Array | None]) -> list[Array]:
        """The trials after ``answers`` that are not paid for, if they all fail.

        One that is paid for is judged by the list as it stands, and by what this rehearsal has accepted.
        """
        trials: list[Array] = []
        past, accepted, keys = deque(answers), new_sieve(self._pairs.record.q), count()

        def accept(trial: Array, beta: Number, along: int = NOT_POLLED, last: Array | None = None) -> Array | None:
            if past:
                return past.popleft()
            if (inside := _evaluated(here, trial, last)) is None:
                return None
            if not self._batches.is_paid(inside):
                trials.append(inside)
                return None
            value, margin = self._batches.peek(inside), here.margin(beta, here.p)
            if not value or self._pairs.front.rejects(value, margin) or accepted.rejects(value, margin):
                return None
            accepted.insert(value, next(keys))
            return inside

        self._with(here, accept)
        return trials
