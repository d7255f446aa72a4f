"""One stream of a search: takes turns among the ways to propose a case, and keeps the best."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from wcc.base.errors import HookError
from wcc.claims import Claim, Outcome, Verdict
from wcc.report.explanation import Explanation
from wcc.solver import Status
from wcc.worst_case.search.adversary import Adversary
from wcc.worst_case.search.branches import branches
from wcc.worst_case.search.cases import Case, Glance
from wcc.worst_case.search.climbing import climbs
from wcc.worst_case.search.quadratics import Quadratics
from wcc.worst_case.search.space import Space

TURNS = (400, 30, 4)  # quadratics, made-up functions and scopes. They are counted, not timed, so that a search repeats


@dataclass(frozen=True)
class Judged:
    """A case as its problem file, and the verdict on that very file."""

    outcome: Outcome
    problem_file: str
    kind: str
    exact: bool


@dataclass
class Haul:
    """``unjudged`` counts the runs on which the claim was not decided, by their reason."""

    runs: int = 0
    unjudged: Counter[str] = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)  # of the method itself
    ratio: float = -math.inf
    tightest: Case | None = None
    violation: Judged | None = None

    @property
    def judged(self) -> int:
        return self.runs - self.unjudged.total() - len(self.failures)

    def offer(self, case: Case | None, ratio: float) -> None:
        if case is not None and (self.tightest is None or ratio > self.ratio):
            self.tightest, self.ratio = case, ratio

    def take_in(self, other: "Haul") -> None:
        self.runs, self.violation = self.runs + other.runs, self.violation or other.violation
        self.unjudged += other.unjudged
        self.failures += other.failures
        self.offer(other.tightest, other.ratio)


def judged(case: Case, claim: Claim) -> Judged:
    """In exact arithmetic; or in floats, if the method can't do without them."""
    heading = f"Found by a search against {claim.id}."
    text, setup = case.file(heading, exact=True)
    try:
        report = setup.verify_file(text, claim)
        if report.violations or report.trace.status != Status.PRECISION:
            return Judged(report.claims[0], text, case.kind, report.measures.trace.exact)
    except HookError:
        pass
    text, setup = case.file(heading, exact=False)
    return Judged(setup.verify_file(text, claim).claims[0], text, case.kind, exact=False)


def _beyond_repair(claim: Claim) -> Claim:
    """The claim on the rows that its repair leaves out. On the others a climb would stall just under the ratio 1."""
    repairs = Explanation(claim).repairs
    if not repairs or (covered := repairs[0].where) is None or (spoken_of := claim.where) is None:
        return claim
    return replace(claim, where=lambda run: spoken_of(run) & ~covered(run))


class Hunt:
    def __init__(self, space: Space, rng: np.random.Generator) -> None:
        self.haul, self._claim = Haul(), space.claim
        self._climbed = space.claim if space.method.design.one_centre else _beyond_repair(space.claim)
        streams = rng.spawn(3)
        self._steps = self._in_turns(
            climbs(Quadratics, space, streams[0], self._look),
            climbs(Adversary, space, streams[1], self._look),
            branches(space, streams[2], self._look),
        )

    @staticmethod
    def _in_turns(*ways: Iterator[None]) -> Iterator[None]:
        while True:
            for way, turns in zip(ways, TURNS, strict=True):
                yield from islice(way, turns)

    def go_on(self, is_over: Callable[[Haul], bool]) -> Haul:
        """For one case at least, and until a violation is confirmed at most."""
        while self.haul.violation is None:
            next(self._steps)
            if is_over(self.haul):
                break
        return self.haul

    def _look(self, case: Case) -> Glance:
        haul = self.haul
        haul.runs += 1
        try:
            glance = case.glance(self._climbed)
        except HookError as failure:
            haul.failures.append(str(failure))
            return Glance(-math.inf)
        if glance.reason:
            haul.unjudged[glance.reason] += 1
        elif not glance.is_violated:
            haul.offer(case, glance.ratio)
        elif (found := self._confirmed(case)) is not None:
            haul.violation = found
        else:
            haul.unjudged["A violation in floats was not one in exact arithmetic."] += 1
            return Glance(-math.inf)
        return glance

    def _confirmed(self, case: Case) -> Judged | None:
        """Shrunk, unless the shrunk case owes its violation to rounding."""
        if (found := judged(case, self._claim)).outcome.verdict is not Verdict.VIOLATED:
            return None
        while (simpler := next(filter(self._is_violated, case.simpler()), None)) is not None:
            case = simpler
        shrunk = judged(case, self._claim)
        return shrunk if shrunk.outcome.verdict is Verdict.VIOLATED else found

    def _is_violated(self, case: Case) -> bool:
        try:
            return case.glance(self._climbed).is_violated
        except HookError:
            return False
