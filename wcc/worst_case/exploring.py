"""Going through the whole tree of runs: first in this process, and in several if it proves to be large."""

import random
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from statistics import fmean
from typing import cast

from wcc.base.errors import InputError
from wcc.base.parallel import in_processes
from wcc.base.printing import show
from wcc.blackbox.layers.draws import watching_draws
from wcc.replay.unknowns import BeyondReach
from wcc.worst_case.cones.prover import UNBOUNDED, Gathered, Halt, Prover
from wcc.worst_case.question.goals import Goal, Goals
from wcc.worst_case.question.scope import Scope
from wcc.worst_case.question.tree import Branch, Fork

HOPELESS = 10**9  # branches, before any is found to be empty; a core goes through some hundreds a second
PROBES, PROBING_SECONDS = 24, 0.1
ALONE_SECONDS = 4.0  # starting other processes costs about half of this
ROUND_SECONDS = 8.0


class _Blind:
    """Goes down one branch and looks at nothing, until it is far past any hope."""

    def is_empty(self, branch: Branch) -> bool:
        return cast(bool, 2 ** len(branch.path) > HOPELESS**2)

    def meet(self, branch: Branch, goal: Goal) -> None:
        """It has read the goal, which is enough to learn that the claim is in reach."""


def _toss(rng: random.Random, chance: float) -> bool:
    return rng.random() < chance


def estimated_branches(scope: Scope) -> float:
    """Knuth's estimate (1975): a random branch with m comparisons stands for 2^m of them.

    Each is run twice, since a tree exists only if the outcomes of the comparisons fix the whole run.
    """
    has_drawn = watching_draws(scope.task.settings.method)
    goals, rng, sizes, deadline = Goals(scope), random.Random(0), list[float](), time.monotonic() + PROBING_SECONDS
    while len(sizes) < PROBES and (len(sizes) < 4 or time.monotonic() < deadline):
        (branch := Branch(scope, goals, Fork(), _Blind(), partial(_toss, rng, 0.5))).follow()
        (again := Branch(scope, goals, Fork(branch.path), _Blind())).follow()
        if has_drawn() or (again.path, [*again.places]) != (branch.path, [*branch.places]):
            raise BeyondReach("it makes random choices, or keeps something from one run to the next")
        sizes.append(2.0 ** len(branch.path))
    return fmean(sizes)


def refuse_if_hopeless(branches: float) -> None:
    if branches > HOPELESS:
        count = "more than 1e+18" if branches > HOPELESS**2 / PROBES else f"about {branches:.0e}"
        raise InputError(
            f"this scope is too large to prove: its tree of runs has {count} branches, and a core goes through some "
            "hundreds a second. Lower n, the iterations or the evaluations. Or give --seconds, to look for a function "
            "that breaks the claim for that long; `wcc search` is made for that"
        )


def _work(scope: Scope, prover: Prover, waiting: list[Fork], until: float) -> None:
    """Depth first, but now and then from the fork nearest the root, so that work which is stopped has sampled the
    whole tree. A fork stays in ``waiting`` until its branch is done. The draws depend on its path alone."""
    goals = Goals(scope)
    while waiting and time.monotonic() < until:
        rng = random.Random(waiting[-1].path)
        (branch := Branch(scope, goals, waiting[-1], prover, partial(_toss, rng, 0.3))).follow()
        waiting[-1:] = branch.forks
        if _toss(rng, 0.15):
            waiting.sort(key=lambda fork: -len(fork.path))


def _share(
    scope: Scope, gathered: Gathered, waiting: list[Fork], seconds: float, left: float
) -> tuple[Gathered, list[Fork]]:
    now = time.monotonic()
    with suppress(Halt):
        _work(scope, Prover(scope.functions, gathered, lambda: time.monotonic() > now + left), waiting, now + seconds)
    return gathered, waiting


class Exploring:
    def __init__(self, scope: Scope, progress: Callable[[str], object] | None = None) -> None:
        self.scope, self.gathered, self.waiting = scope, Gathered(), [Fork()]
        self.tell = progress or len

    @property
    def share_done(self) -> float:
        """A fork at depth m stands for 2^−m of the tree."""
        return 1 - sum(0.5 ** len(fork.path) for fork in self.waiting.copy())

    def run(self, deadline: float, jobs: int) -> None:
        prover = Prover(self.scope.functions, self.gathered, lambda: time.monotonic() > deadline)
        alone_until = time.monotonic() + ALONE_SECONDS
        try:
            while self.waiting and (now := time.monotonic()) < deadline and UNBOUNDED not in self.gathered.doubts:
                if 1 < jobs <= len(self.waiting) and now > alone_until:
                    self._round(deadline - now, jobs)
                else:
                    _work(self.scope, prover, self.waiting, now + 0.2)
                self.tell(self._so_far())
        except Halt:
            return

    def _so_far(self) -> str:
        witness = self.gathered.witness
        bracket = "no run judged yet" if witness is None else f"the ratio lies in [{show(witness.ratio, 7)}, ∞) so far"
        return f"{self.share_done:.0%} of the tree, {self.gathered.programs:,} programs; {bracket}"

    def _round(self, left: float, jobs: int) -> None:
        forks, known = sorted(self.waiting, key=lambda fork: len(fork.path)), self.gathered
        shares = [forks[job::jobs] for job in range(jobs)]
        calls = [(self.scope, Gathered({}, known.witness, {*known.doubts}), one, ROUND_SECONDS, left) for one in shares]
        left_over = []
        for gathered, waiting in in_processes(_share, calls, jobs):
            known.take_in(gathered)
            left_over += waiting
        self.waiting = left_over
