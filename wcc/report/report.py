"""What `wcc.verify` returns."""

from typing import Any

from wcc.base.errors import InputError
from wcc.base.frames import to_frame
from wcc.report import summary
from wcc.report.findings import Findings


class Report(Findings):
    """The verdicts on one run. Print it, index it by a claim's id, or read `to_dict` or `to_pandas`.

    Attributes
    ----------
    claims : list of `wcc.claims.Outcome`, one for each claim and, where it matters, each ε
    problem, trace, measures, theory : the problem, the run, its `wcc.measures.Measures`, and the `wcc.Theory`
    eps : the tolerances, as Fractions
    """

    def text(self, all: bool = False) -> str:
        """The finding, and a row for each statement; with ``all``, each of its variants and the constants too."""
        return summary.as_text(self, all)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Report on {self.problem.name}: {len(self.claims)} verdicts, {len(self.violations)} violated>"

    def _repr_html_(self) -> str:
        from wcc.report.markup import fragment

        return fragment(self)

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each verdict."""
        return to_frame([outcome.to_dict() for outcome in self.claims])


def require_report(report: object) -> None:
    if not isinstance(report, Report):
        raise InputError(f"this needs the Report that wcc.verify returns, not a {type(report).__name__}")
