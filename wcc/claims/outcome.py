"""A claim's verdict on one run."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple, cast

from wcc.base.numbers import Number
from wcc.base.serial import to_json
from wcc.claims.claim import Claim
from wcc.claims.wording import formula_in_words


class Verdict(StrEnum):
    HOLDS = "holds"
    VIOLATED = "violated"
    NOT_APPLICABLE = "not-applicable"
    UNDECIDED = "undecided"


class Estimate(NamedTuple):
    """The true average lies in ``interval``, at this ``confidence``. ``method`` says how that is known."""

    interval: tuple[float, float]
    confidence: float
    method: str
    seeds: int
    cut_short: int  # runs that the budget ended before their count was known


@dataclass(frozen=True)
class Outcome:
    """A claim's verdict, with the tightest of its ``instances``: the one whose ``ratio`` is largest.

    The ratio is observed/bound, or bound/observed where both are negative, so above 1 is a violation.
    ``eps`` is None for a claim that doesn't depend on it. ``reason`` explains each verdict but "holds".
    """

    claim: Claim
    verdict: Verdict
    observed: Number = None
    bound: Number = None
    ratio: float | None = None
    iteration: int | None = None
    instances: int = 0
    eps: Fraction | None = None
    reason: str = ""
    witness: str = ""
    seed: int | None = None  # of the run that it was found in, if there were several
    estimate: Estimate | None = None  # of a claim about an average, whose ``observed`` is the average over the runs

    @property
    def id(self) -> str:
        return self.claim.id

    def to_dict(self) -> dict[str, Any]:
        claim = {
            name: str(getattr(self.claim, name)) for name in ("id", "source", "statement", "standing", "checked_by")
        }
        own = {name: value for name, value in vars(self).items() if name not in ("claim", "estimate", "seed")}
        own |= {} if self.seed is None else {"seed": self.seed}
        own |= self.estimate._asdict() if self.estimate else {}
        claim["statement"] = self.claim.statement or formula_in_words(self.claim)
        return cast("dict[str, Any]", to_json(claim | own | {"verdict": str(self.verdict)}))
