"""Running a theory's counterexamples through the ordinary solver and claims, and saying what they showed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from wcc.base.errors import InputError, blaming, unknown
from wcc.claims import Claim, Outcome, Standing, Theory, Verdict
from wcc.claims.counterexample import Counterexample, Trial
from wcc.claims.library import read_theory
from wcc.report import Report
from wcc.report.summary import verdicts_table
from wcc.report.table import wrap
from wcc.verification import verify

_IN_DOUBT = (Verdict.VIOLATED, Verdict.UNDECIDED)


def _outcomes(report: Report, claims: Sequence[str | Claim]) -> list[Outcome]:
    return [report[claim if isinstance(claim, str) else claim.id] for claim in claims]


@dataclass(frozen=True)
class Demonstration:
    """A counterexample, with a report for each of its runs."""

    case: Counterexample
    runs: list[tuple[Trial, Report]]

    @property
    def _printed(self) -> list[Outcome]:
        return [outcome for trial, report in self.runs for outcome in _outcomes(report, trial.printed)]

    @property
    def _grows(self) -> bool:
        ids = {outcome.id for outcome in self._printed}
        by_claim = [[outcome.ratio or 0 for outcome in self._printed if outcome.id == id] for id in ids]
        return all(len(seen) > 1 and all(b >= 2 * a > 0 for a, b in pairwise(seen)) for seen in by_claim)

    @property
    def ok(self) -> bool:
        """Whether the runs show what the case says, and nothing that is held to be true is in doubt."""
        return not self.faults

    @property
    def faults(self) -> list[str]:
        """Why the case fails. A repair may be not applicable: it often adds a hypothesis that excludes the case."""
        if self.case.standing == Standing.REFUTED_BY_RUN:
            found = [f"{o.id} is not violated." for o in self._printed if o.verdict is not Verdict.VIOLATED]
        else:
            found = [] if self._grows else ["The ratio doesn't double from each run to the next."]
        for trial, report in self.runs:
            held = (o for o in report.violations if o.claim.standing is Standing.PROVED)
            found += [f"{outcome.id} is marked as proved, and this case refutes it." for outcome in held]
            in_doubt = (o for o in _outcomes(report, trial.repaired) if o.verdict in _IN_DOUBT)
            found += [f"The repair {outcome.id} is {outcome.verdict}." for outcome in in_doubt]
        return list(dict.fromkeys(found))

    def __str__(self) -> str:
        labelled = [(trial.label, outcome) for trial, report in self.runs for outcome in report.claims]
        table = verdicts_table([replace(o, reason="") if o.verdict is Verdict.VIOLATED else o for _, o in labelled])
        rows = [[label, *row] for (label, _), row in zip(labelled, table.rows, strict=True)]
        claims = {outcome.id: outcome.claim for outcome in self._printed}
        titles = ", ".join(dict.fromkeys(report.trace.parameters.design.title for _, report in self.runs))
        by_argument = self.ok and self.case.standing == Standing.REFUTED_BY_ARGUMENT
        lines = [
            f"{self.case.name}. Against {self.case.target}: {self.case.standing if self.ok else 'NOT SHOWN'}. "
            + f"The runs are of {titles}{', and show only that the ratio grows' * by_argument}.",
            *self.faults,
            *(f"{id}: {claim.statement.removesuffix('.')}." for id, claim in claims.items() if claim.statement),
            f"Cause: {self.case.cause}",
        ]
        table = replace(table, header=["run", *table.header], rows=rows, align="l" + table.align)
        return "\n".join([*(wrap(line, "    ") for line in lines), "", table.text()])

    def to_dict(self) -> dict[str, Any]:
        case = {name: str(getattr(self.case, name)) for name in ("name", "target", "standing", "cause")}
        runs = [{"label": trial.label} | report.to_dict() for trial, report in self.runs]
        return case | {"ok": self.ok, "faults": self.faults, "runs": runs}


def find_counterexamples(theory: Theory, names: Sequence[str]) -> list[Counterexample]:
    """Those named, in any case; or all."""
    if not theory.counterexamples:
        raise InputError(f"the theory {theory.name} has no counterexamples; `wcc search` looks for one")
    known = {case.name.lower(): case for case in theory.counterexamples}
    for name in (name for name in names if name.strip().lower() not in known):
        raise InputError(unknown("counterexample", name, (case.name for case in theory.counterexamples)))
    return [known[name.strip().lower()] for name in names or known]


def _run(trial: Trial, theory: Theory) -> Report:
    """A claim is taken as the theory has it, and a run of another method says nothing against it."""
    claims = [theory.by_id.get(c.id, c) if isinstance(c, Claim) else c for c in (*trial.printed, *trial.repaired)]
    keywords: dict[str, Any] = {**trial.settings, "claims": claims, "theory": theory}
    report = verify(trial.problem, **keywords)
    for outcome in report.claims:
        if changes := outcome.claim.changes_in(parameters := report.trace.parameters):
            raise InputError(f"{outcome.id} doesn't cover {parameters.method}, which has its own {', '.join(changes)}")
        if changes is None:
            raise InputError(f"{outcome.id} is not about {parameters.method}")
    return report


def demonstrate(case: Counterexample, theory: Theory | None = None) -> Demonstration:
    trials = case.built()
    with blaming(f"in the counterexample {case.name}"):
        return Demonstration(case, [(trial, _run(trial, read_theory(theory))) for trial in trials])
