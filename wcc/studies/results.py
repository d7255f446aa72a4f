"""Results as people and programs read them, and a study's files."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mode
from typing import TYPE_CHECKING

from wcc.base.escape import csv_of_rows
from wcc.base.files import write_text
from wcc.measures.fits import QUANTITIES, Series
from wcc.studies import findings
from wcc.studies.counting import CRITICAL_START
from wcc.studies.drawing import write_plots
from wcc.studies.job import OWN_GOAL, Row
from wcc.studies.tidy import Tidy

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CURVES_A_PLOT = 6


class Results(Tidy):
    """Runs that say what they found: in text, in a notebook and in JSON."""

    name: str
    failures: list[str]

    @property
    def ok(self) -> bool:
        return not self.failures and not self.violations

    @property
    def finding(self) -> str:
        """How the counts grow and how that compares with the theory, in a few sentences."""
        if self.records and all(CRITICAL_START in one["about"].get("caveats", ()) for one in self.records):
            return CRITICAL_START
        return " ".join(findings.findings(self.labelled(self.count), self.count))

    def _usual_reason(self, id: str) -> str:
        return mode(str(row["reason"]) for row in self.claims if row["id"] == id)

    def _undecided(self) -> list[str]:
        """The claims that were asked for, and that neither held nor failed on any run."""
        decided = {row["id"] for row in self.claims if row["verdict"] in ("holds", "violated")}
        return list(dict.fromkeys(row["id"] for row in self.claims if row["asked"] and row["id"] not in decided))

    def _notes(self) -> list[str]:
        judged = {row["id"] for row in self.claims}
        unjudged = dict.fromkeys(id for one in self.records for id in one["about"].get("asked", ()) if id not in judged)
        return [
            *(f"{id} was judged on no run: it is about other methods or directions." for id in unjudged),
            *(caveat for caveat in self.caveats if caveat != self.finding),
        ]

    def _paragraphs(self) -> list[str]:
        return [
            *findings.violations_in_words(self.violations),
            *(f"Nothing was judged of {id}: no run decided it. {self._usual_reason(id)}" for id in self._undecided()),
            *(f"Failed: {failure}" for failure in self.failures),
            *findings.verdicts_in_words([row for row in self.claims if row["asked"]]),
            *([self.finding] if self.records else []),
            *self._notes(),
        ]

    def _outcome(self) -> Row:
        words = {"finding": self.finding, "notes": self._notes()}
        return words | {"ok": self.ok, "failures": self.failures, "violations": self.violations}

    def _pages(self, quantity: str) -> list[dict[str, Series]]:
        """As few plots as will do, equally full, with series that share the theory's exponent together."""
        items = sorted(self.labelled(quantity).items(), key=lambda item: item[1].theory or 0)
        size = math.ceil(len(items) / math.ceil(len(items) / CURVES_A_PLOT)) if items else 1
        return [dict(items[start : start + size]) for start in range(0, len(items), size)]

    def _figure(self, series: dict[str, Series]) -> "Figure":
        from wcc.report.plots.scaling import scaling_figure

        return scaling_figure(series, title=self.name)

    def __str__(self) -> str:
        return findings.as_text(self._paragraphs(), findings.fits_table(self.labelled(self.count), self.against))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.name}: {len(self.records)} runs, {len(self.failures)} failed>"

    def _repr_html_(self) -> str:
        table, pages = findings.fits_table(self.labelled(self.count), self.against), self._pages(self.count)
        return findings.as_html(self._paragraphs(), table, self._figure(pages[0]) if pages else None)


@dataclass(frozen=True, repr=False)
class StudyResults(Results):
    """The ``records`` of a study's runs, in the grid's order, and a line for each of its ``failures``.

    Print it, show it in a notebook, or read ``rows``, ``fits``, ``claims``, `series` and `to_pandas`.
    """

    name: str
    against: str
    folder: Path
    records: list[Row]
    failures: list[str]
    reused: int
    count: str = OWN_GOAL
    notes: Sequence[str] = ()

    def write(self, plots: bool = True, jobs: int = 1) -> None:
        for name, rows in {"results": self.rows, "fits": self.fits, "claims": self.claims, "runs": self.runs}.items():
            write_text(self.folder / f"{name}.csv", csv_of_rows(rows))
        if plots:
            pages = {f"scaling-{q}-{i}": page for q in QUANTITIES for i, page in enumerate(self._pages(q), start=1)}
            write_plots(pages, self.name, self.count, self.folder, jobs)

    def _notes(self) -> list[str]:
        return [*super()._notes(), *self.notes]

    def _paragraphs(self) -> list[str]:
        done, unreached = len(self.records) - self.reused, sum(not row["reached"] for row in self.rows)
        return [
            *super()._paragraphs(),
            f"{self.name}: {done} runs done, {self.reused} already stored, {len(self.failures)} failed. "
            f"{unreached} of {len(self.rows)} counts are unreached, and in no fit.",
            f"The CSV files and plots are in {self.folder}.",
        ]

    def to_dict(self) -> Row:
        counts = {"runs": len(self.records) + len(self.failures), "reused": self.reused}
        return {"name": self.name, "folder": str(self.folder)} | counts | self._outcome() | {"fits": self.fits}
