"""Hill climbing with restarts, toward a claim's largest ratio of observed to bound."""

import itertools
import math
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.printing import show
from wcc.base.reading import read_count, read_positive, read_seed
from wcc.claims import Claim, Outcome, Theory, Verdict, read_theory
from wcc.claims.agenda import read_agenda
from wcc.report import Report
from wcc.report.explanation import Explanation
from wcc.report.summary import verdicts_table
from wcc.solver import Method
from wcc.verification import verify
from wcc.verification.verify import choose_method
from wcc.worst_case.candidate import MAX_STARTS, Candidate, Plan

FRESH_DRAWS = 20  # a climb starts from the best of these
PATIENCE = 200  # and ends after this many mutations without a gain


@dataclass(frozen=True)
class Finding:
    """The tightest case found, as judged in exact arithmetic."""

    outcome: Outcome
    problem_file: str
    runs: int

    @property
    def confirmed(self) -> bool:
        return self.outcome.verdict is Verdict.VIOLATED

    def __str__(self) -> str:
        found = (
            "a violation, shrunk and confirmed"
            if self.confirmed
            else "no violation, which proves nothing. The tightest case,"
        )
        heading = f"After {self.runs} runs: {found} in exact arithmetic:"
        return "\n\n".join([heading, verdicts_table([self.outcome]).text(), self.problem_file.rstrip()])

    def to_dict(self) -> dict[str, Any]:
        return {
            "confirmed": self.confirmed,
            "runs": self.runs,
            "claims": [self.outcome.to_dict()],
            "problem": self.problem_file,
        }


def _beyond_repair(claim: Claim) -> Claim:
    """The claim on the rows that its repair leaves out. On the others a climb would stall just under the ratio 1."""
    repairs = Explanation(claim).repairs
    if not repairs or (covered := repairs[0].where) is None or (spoken_of := claim.where) is None:
        return claim
    return replace(claim, where=lambda run: spoken_of(run) & ~covered(run))


def _height(outcome: Outcome) -> float:
    """An undecided ratio may be rounding alone, and the climb must not chase that."""
    return outcome.ratio if outcome.verdict is Verdict.HOLDS and outcome.ratio is not None else -math.inf


class Search:
    """A seeded search for a counterexample to a claim: a `wcc.Claim`, an id or ``file.py:name``.

    ``method`` is by default the first that the claim is about. ``parameters`` are held fixed; the method's own keep
    their defaults, and θ, δ, γ and c are searched over.
    """

    def __init__(
        self,
        claim: Claim | str,
        method: str | Method | None = None,
        single_start: bool = False,
        rng: object = None,
        theory: Theory | str | None = None,
        **parameters: object,
    ) -> None:
        agenda = read_agenda(claim, theory)
        if not agenda.asked or len(agenda.asked) != 1 or not isinstance(found := agenda.asked[0], Claim):
            raise InputError(f"a search is against one claim, and {brief(claim)} is not one")
        self._claim, self._theory = found, agenda.theory or read_theory(None)
        self._method = choose_method(agenda, method, *found.methods)
        self._climbed = found if self._method.design.one_centre else _beyond_repair(found)
        self._plan = Plan.of(self._method, self._theory, found, parameters)
        self._most_starts = 1 if single_start else MAX_STARTS
        self._rng = np.random.default_rng(read_seed(rng))
        self._runs = 0
        self._best: tuple[float, Candidate] | None = None

    def describe(self) -> str:
        return f"{self._runs} runs; the largest ratio is {show(self._best and self._best[0])}"

    def _verify(self, problem: object, claim: Claim) -> Report:
        return verify(problem, self._method, claims=[claim], theory=self._theory, **self._plan.outside)

    def _in_floats(self, candidate: Candidate) -> Outcome:
        report = self._verify(candidate.in_floats(), self._climbed)
        if report.trace.status == "interrupted":
            raise KeyboardInterrupt
        return report.claims[0]

    def _exactly(self, candidate: Candidate) -> Finding:
        """Judge the file itself, so that what is written is what was confirmed."""
        text = candidate.problem_file(f"Found by a search against {' '.join(self._claim.id.split())}.")
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "found.toml"
            path.write_text(text, encoding="utf-8")
            return Finding(self._verify(path, self._claim).claims[0], text, self._runs)

    def _shrunk(self, candidate: Candidate) -> Candidate:
        violating = (other for other in candidate.simpler() if self._in_floats(other).verdict is Verdict.VIOLATED)
        simpler = next(violating, None)
        return candidate if simpler is None else self._shrunk(simpler)

    def _fresh(self) -> Candidate:
        return Candidate.random(self._rng, self._plan, self._most_starts)

    def _climb(self) -> Iterator[tuple[Candidate, Outcome]]:
        """Candidates from the best of a few fresh ones upward, until the ratio stops rising."""
        height, stale, current = -math.inf, 0, self._fresh()
        for age in itertools.count():
            candidate = self._fresh() if age < FRESH_DRAWS else current.mutated(self._rng)
            outcome = self._in_floats(candidate)
            yield candidate, outcome
            ratio = _height(outcome)
            stale = 0 if ratio > height and not math.isclose(ratio, height, rel_tol=1e-3) else stale + 1
            if ratio >= height:
                height, current = ratio, candidate
            if stale > PATIENCE:
                return

    def run(self, seconds: object = 50, runs: int | None = None) -> Finding:
        """Search until a violation is confirmed, or for ``seconds``, or for exactly ``runs`` runs if given."""
        deadline = time.monotonic() + read_positive(seconds, "seconds", exact=False)
        limit = None if runs is None else read_count(runs, "runs", 1)
        while True:
            for candidate, outcome in self._climb():
                self._runs += 1
                if outcome.verdict is Verdict.VIOLATED and (found := self._exactly(self._shrunk(candidate))).confirmed:
                    return found
                if self._best is None or _height(outcome) > self._best[0]:
                    self._best = _height(outcome), candidate
                if time.monotonic() >= deadline if limit is None else self._runs >= limit:
                    return self._exactly(self._best[1])
