"""A case is a function with its setting. A search glances at most cases, and judges only the best in full."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple

from wcc.claims import Claim, Verdict
from wcc.claims.constants import Constants
from wcc.claims.verdicts import Judge
from wcc.problem import Problem
from wcc.solver import Status
from wcc.trace import Trace
from wcc.verification.planned import Planned
from wcc.worst_case.found import Setup


class Glance(NamedTuple):
    """``ratio`` is −inf where the claim was not judged, and ``reason`` then says why."""

    ratio: float
    reason: str = ""
    is_violated: bool = False


def glance_at(claim: Claim, planned: Planned, trace: Trace, problem: Problem) -> Glance:
    """Only a ratio near 1 or above it pays for a verdict, with its allowance for rounding."""
    if trace.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    judge = Judge(Constants(trace, problem, planned.analysis, planned.task), planned.theory)
    if (ratio := judge.rough_ratio(claim)) is not None and ratio < 1 - 1e-9:
        return Glance(ratio)
    outcome = judge.outcomes(claim)[0]
    if outcome.verdict in (Verdict.HOLDS, Verdict.VIOLATED):
        return Glance(-math.inf if outcome.ratio is None else outcome.ratio, "", outcome.verdict is Verdict.VIOLATED)
    if claim.is_strict and outcome.observed is not None and outcome.observed == outcome.bound:
        return Glance(1.0, "", is_violated=True)  # floats can't tell whether the tie is real, and an exact run will
    return Glance(-math.inf, outcome.reason)  # an undecided ratio may be rounding alone, and a climb mustn't chase it


class Case(ABC):
    kind: str  # of its function, for a report

    @abstractmethod
    def glance(self, claim: Claim) -> Glance: ...

    @abstractmethod
    def file(self, heading: str, exact: bool) -> tuple[str, Setup]:
        """The text of its problem file, and how to run that."""

    def simpler(self) -> Iterator["Case"]:
        return iter(())
