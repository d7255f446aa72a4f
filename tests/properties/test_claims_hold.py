"""No statement that is held to be true is ever violated, and each one really applies often enough."""

import json
import os
from collections import Counter, defaultdict
from pathlib import Path

import pytest
from hypothesis import given, settings

from wcc.blackbox.methods import METHODS
from wcc.claims import CLAIMS, Standing
from wcc.testing import assert_claims, cases, rational_problems

EXAMPLES = {"strong": 3, "light": 2, "min": 2, "max": 2, "dms": 3, "spread": 2}  # times the profile's number
FLOOR = 0.02  # the least share of cases in which each claim must hold with something observed


def counted(outcome):
    """A count of 0 is below any bound, so it tests nothing."""
    return outcome.verdict == "holds" and (
        outcome.claim.rows != "run" or outcome.observed > 0 or outcome.id == "pseudocode"
    )


@pytest.mark.parametrize("method", METHODS)
def test_true_claims_hold_and_are_not_vacuous(method):
    applied, verdicts, tightest, total = Counter(), defaultdict(Counter), {}, Counter()

    @settings(max_examples=EXAMPLES[method] * settings.default.max_examples)
    @given(cases([method], max_evals=250 if method == "spread" else 600))
    def check(problem):
        report = assert_claims(problem)
        # A certified constant that a run contradicts would quietly take claims away.
        assert not [
            o.reason for o in report.claims if o.reason.startswith(("Smoothness", "The given f_min", "The reference"))
        ]
        total["cases"] += 1
        applied.update({outcome.id for outcome in report.claims if counted(outcome)})
        for outcome in report.claims:
            verdicts[outcome.id][outcome.verdict] += 1
            if outcome.verdict == "holds" and outcome.ratio is not None:
                tightest[outcome.id] = max(tightest.get(outcome.id, 0), outcome.ratio)

    check()
    if folder := os.environ.get("WCC_TALLY"):
        Path(folder).mkdir(parents=True, exist_ok=True)
        tally = {"cases": total["cases"], "applied": applied, "verdicts": verdicts, "tightest": tightest}
        (Path(folder) / f"{method}.json").write_text(json.dumps(tally, indent=1))
    expected = [id for id, claim in CLAIMS.items() if method in claim.methods and claim.standing is Standing.PROVED]
    assert {id: applied[id] for id in expected if applied[id] < FLOOR * total["cases"]} == {}


@given(cases(METHODS, problems=rational_problems(), max_evals=50))
def test_true_claims_hold_in_exact_arithmetic(problem):
    report = assert_claims(problem)
    assert report.trace.exact and not [outcome for outcome in report.claims if "rounding" in outcome.reason]
