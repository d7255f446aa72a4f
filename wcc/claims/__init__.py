"""Statements as objects, and their verdicts on a run. docs/claims.md lists them and shows how to add one."""

from wcc.claims import hypotheses
from wcc.claims.catalogue import CLAIMS, find_claim
from wcc.claims.claim import Claim, Standing
from wcc.claims.evidence import Evidence, NotApplicable, Undecided
from wcc.claims.verdicts import Outcome, Verdict

__all__ = [
    "CLAIMS",
    "Claim",
    "Evidence",
    "NotApplicable",
    "Outcome",
    "Standing",
    "Undecided",
    "Verdict",
    "find_claim",
    "hypotheses",
]
