"""Turning a report into a test's assertion."""

from collections.abc import Iterable
from typing import Any

from wcc.claims import Claim, Standing
from wcc.report import Report
from wcc.report.summary import headline, verdicts_table
from wcc.verification import verify


def assert_claims(problem: Any, claims: Iterable[Claim | str] | None = None, **keywords: Any) -> Report:
    """Fail if one of ``claims`` is violated; by default, if any statement held to be true is.

    The keywords are those of `wcc.verify`. A claim that is not applicable or undecided passes, so count the
    verdicts in the returned report if a test must not be vacuous.
    """
    __tracebackhide__ = True
    report = verify(problem, claims=claims, **keywords)
    broken = [o for o in report.violations if claims is not None or o.claim.standing is Standing.PROVED]
    if broken:
        settings = {**report.problem.algorithm, **report.problem.analysis, **keywords}
        raise AssertionError(f"{headline(report)}, with {settings}:\n{verdicts_table(broken, with_eps=True).text()}")
    return report
