"""Statements as objects, and their verdicts on a run. docs/claims.md shows how to write one."""

from wcc.claims import hypotheses, symbols
from wcc.claims.claim import Claim, Standing
from wcc.claims.evidence import Evidence, NotApplicable, Undecided
from wcc.claims.library import find_claim, read_theory
from wcc.claims.outcome import Outcome, Verdict
from wcc.claims.theory import Statement, Theory

CLAIMS: dict[str, Claim]  # those of the default theory, by id

__all__ = [
    "CLAIMS",
    "Claim",
    "Evidence",
    "NotApplicable",
    "Outcome",
    "Standing",
    "Statement",
    "Theory",
    "Undecided",
    "Verdict",
    "find_claim",
    "hypotheses",
    "symbols",
]


def __getattr__(name: str) -> dict[str, Claim]:
    if name != "CLAIMS":
        raise AttributeError(f"module 'wcc.claims' has no attribute {name!r}")
    return read_theory(None).by_id
