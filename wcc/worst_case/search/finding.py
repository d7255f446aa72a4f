"""What a search returns."""

from dataclasses import dataclass

from wcc.base.printing import plural, show
from wcc.claims import Outcome, Verdict
from wcc.report.summary import verdicts_table
from wcc.report.table import wrap

LONGEST_FILE = 30  # lines; a longer one is not printed


@dataclass(frozen=True)
class Finding:
    """A violation, or else the tightest case found. ``outcome`` is the verdict on the text ``problem_file``.

    Of the ``runs``, the claim was decided on ``judged``. The verdict is ``exact`` unless the method needs floats.
    """

    outcome: Outcome
    problem_file: str
    runs: int
    judged: int = 0
    exact: bool = True
    kind: str = "a quadratic"
    failures: tuple[str, ...] = ()

    @property
    def confirmed(self) -> bool:
        return self.outcome.verdict is Verdict.VIOLATED

    def _lead(self) -> str:
        runs, ratio = plural(self.runs, "run"), show(self.outcome.ratio, 6)
        how = "exact arithmetic" if self.exact else "floats, with an allowance for their rounding"
        if self.confirmed:
            return (
                f"False: after {runs}, the search broke {self.outcome.id} with {self.kind}. It is confirmed in {how}."
            )
        return (
            f"No violation in {runs}, which proves nothing. The claim could be judged on {self.judged:,} of them. "
            f"The tightest case is {self.kind}, with observed/bound = {ratio} in {how}."
        )

    def __str__(self) -> str:
        parts = [wrap(self._lead()), verdicts_table([self.outcome]).text()]
        if self.failures:
            parts.append(
                wrap(f"In {plural(len(self.failures), 'run')} the method broke down. First, {self.failures[0]}")
            )
        return "\n\n".join(parts + [self.problem_file.rstrip()] * (self.problem_file.count("\n") <= LONGEST_FILE))

    def to_dict(self) -> dict[str, object]:
        return {
            "confirmed": self.confirmed,
            "runs": self.runs,
            "judged": self.judged,
            "failures": len(self.failures),
            "exact": self.exact,
            "claims": [self.outcome.to_dict()],
            "problem": self.problem_file,
        }
