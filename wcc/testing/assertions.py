"""Turning a report or a search into a test's assertion."""

import itertools
import warnings
from typing import Any

from wcc.base.tally import OPEN, Tally
from wcc.claims import Claim, Verdict
from wcc.claims.agenda import read_agenda
from wcc.report import Report
from wcc.report.lead import headline
from wcc.report.summary import verdicts_table
from wcc.solver import Method
from wcc.verification import verify
from wcc.worst_case.search.finding import Finding
from wcc.worst_case.search.search import Search


def assert_claims(problem: object, claims: object = None, **keywords: Any) -> Report:
    """Fail if one of ``claims`` is violated; by default, if any statement that is not known to be false is.

    The keywords are those of `wcc.verify`. A claim may be not applicable or undecided on one problem. But if it is
    so on every problem of a test, that test has checked nothing, and pytest fails it. Outside pytest, there is a
    warning.
    """
    __tracebackhide__ = True
    report = verify(problem, claims=claims, **keywords)
    broken = [o for o in report.violations if claims is not None or not o.claim.standing.is_refuted]
    if broken:
        settings = {**report.problem.algorithm, **report.problem.analysis, **keywords}
        lines = [f"{headline(report)}, with {settings}:", *filter(None, (outcome.witness for outcome in broken))]
        raise AssertionError("\n".join([*lines, verdicts_table(broken, with_eps=True).text()]))
    _note_what_was_judged(report, claims)
    return report


def assert_unrefuted(
    claim: Claim | str, method: str | Method | None = None, runs: int = 1000, **keywords: Any
) -> Finding:
    """Fail if a seeded search finds a smooth function that breaks the claim, or can judge it on none of its runs.

    Where the strategies draw problems blindly, this one adapts the function to the method. The keywords are those of
    `wcc.search.Search`. A failure prints the problem file.
    """
    __tracebackhide__ = True
    finding = Search(claim, method, **keywords).run(runs=runs)
    if finding.confirmed:
        said = str(finding)
        raise AssertionError(said if finding.problem_file.rstrip() in said else f"{said}\n\n{finding.problem_file}")
    return finding


def _note_what_was_judged(report: Report, claims: object) -> None:
    """Each claim that the test names must be decided on some run. Of a whole theory, one claim is enough."""
    named = {item.id for item in read_agenda(claims, report.theory).asked or () if isinstance(item, Claim)}
    alone = Tally()
    for tally, outcome in itertools.product((alone, *OPEN[-1:]), report.claims):
        is_decided = outcome.verdict in (Verdict.HOLDS, Verdict.VIOLATED)
        tally.note(outcome.id if outcome.id in named else "any claim", is_decided, outcome.reason)
    if not OPEN and not alone.decided:
        warnings.warn(" ".join(alone.complaints()), stacklevel=3)
