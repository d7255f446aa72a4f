"""What a verification found, as data."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self, cast

import sympy

from wcc.base.errors import InputError, unknown
from wcc.base.printing import show
from wcc.base.reading import read_fraction
from wcc.base.serial import to_json
from wcc.claims import Claim, Evidence, NotApplicable, Outcome, Standing, Theory, Undecided, Verdict
from wcc.claims.constants import Constants
from wcc.measures import Counts
from wcc.problem import Problem
from wcc.problem.model import Known
from wcc.solver import Result
from wcc.trace import Trace
from wcc.version import __version__

_BY_CONCERN = (Verdict.VIOLATED, Verdict.UNDECIDED, Verdict.NOT_APPLICABLE, Verdict.HOLDS)


def most_concerning(outcomes: list[Outcome]) -> Outcome:
    return min(outcomes, key=lambda outcome: (_BY_CONCERN.index(outcome.verdict), -(outcome.ratio or 0)))


class Family(NamedTuple):
    """A statement's outcome, and those of its repairs and other forms."""

    main: Outcome
    variants: list[Outcome]


class Findings:
    """The part of a `wcc.Report` that is data."""

    def __init__(
        self, problem: Problem, trace: Trace, known: Constants, theory: Theory, claims: list[Outcome], seeds: int = 1
    ) -> None:
        self.problem, self.trace, self.theory, self.claims, self.seeds = problem, trace, theory, claims, seeds
        self.measures, self.eps = known.measures, known.analysis.eps
        self._constants, self._measures_at = known, dict.fromkeys(self.eps, self.measures)

    @classmethod
    def of_tolerances(cls, reports: Sequence[Self]) -> Self:
        """One report of the runs of an algorithm that takes ε. It holds the run for the smallest."""
        main = min(reports, key=lambda report: report.eps)
        outcomes = [replace(outcome, eps=report.eps[0]) for report in reports for outcome in report.claims]
        places = {outcome.id: place for place, outcome in enumerate(main.claims)}
        outcomes.sort(key=lambda outcome: places[outcome.id])
        whole = cls(main.problem, main.trace, main._constants, main.theory, outcomes, main.seeds)
        whole._measures_at = {report.eps[0]: report.measures for report in reports}
        whole.eps = tuple(whole._measures_at)
        return whole

    @property
    def ran_anew(self) -> bool:
        """Whether each tolerance had a run of its own."""
        return len(set(map(id, self._measures_at.values()))) > 1

    def __getitem__(self, key: str | tuple[str, object]) -> Outcome:
        """``report[id, eps]``, or ``report[id]``: of several ε, the one of most concern."""
        id, eps = (key, None) if isinstance(key, str) else (key[0], read_fraction(key[1], "eps"))
        found = [outcome for outcome in self.claims if outcome.id == id and (eps is None or outcome.eps in (None, eps))]
        if not found:
            ids = [outcome.id for outcome in self.claims]
            raise InputError(f"{id} was not checked at eps = {show(eps)}" if id in ids else unknown("claim", id, ids))
        return most_concerning(found)

    @cached_property
    def by_id(self) -> dict[str, Outcome]:
        """Each claim at its ε of most concern."""
        return {id: self[id] for id in dict.fromkeys(outcome.id for outcome in self.claims)}

    @cached_property
    def families(self) -> list[Family]:
        families: dict[str, Family] = {}
        for outcome in sorted(self.by_id.values(), key=lambda outcome: outcome.claim.variant_of in self.by_id):
            if (main := outcome.claim.variant_of) in families:
                families[main].variants.append(outcome)
            else:
                families[outcome.id] = Family(outcome, [])
        return list(families.values())

    @property
    def violations(self) -> list[Outcome]:
        return [outcome for outcome in self.claims if outcome.verdict is Verdict.VIOLATED]

    @property
    def refutations(self) -> list[Outcome]:
        """The violations of statements that were not known to be false."""
        return [outcome for outcome in self.violations if not outcome.claim.standing.is_refuted]

    @property
    def ok(self) -> bool:
        """False if a statement that is held to be true was violated."""
        return all(outcome.claim.standing is not Standing.PROVED for outcome in self.violations)

    @cached_property
    def result(self) -> Result:
        return Result.of(self.trace)

    @cached_property
    def constants(self) -> dict[str, Fraction | None]:
        """The values of the theory's constants; None for one that needs what the run doesn't have."""
        known = self._constants
        run = Evidence(known, self.eps[0], Claim("constants", 0, 0, theory=self.theory), self.theory)
        overrides = {} if known.lipschitz.value is None else {"L": known.scaled_lipschitz}
        values: dict[str, Fraction | None] = dict.fromkeys(map(str, self.theory.constants))
        for symbol in self.theory.constants:
            with suppress(NotApplicable, Undecided):
                values[symbol.name] = run.value(symbol, None, **overrides)
        return values

    @cached_property
    def assumptions(self) -> dict[str, Known]:
        """lipschitz, f_min, f_max, reference_point and hi_bar, each with its source."""
        names = ("lipschitz", "f_min", "f_max", "reference_point", "hi_bar")
        return {name: getattr(self._constants, name) for name in names}

    @cached_property
    def counts(self) -> list[Counts]:
        """The counts in μ for each ε; none if μ is not defined."""
        return [measures.mu.counts(eps) for eps, measures in self._measures_at.items() if measures.differentiable]

    def power_in(self, claim: Claim, bound: sympy.Expr) -> float | None:
        """The power of 1/ε in the bound of a formula on a count, as ε falls to 0; None if it has none."""
        with suppress(InputError, NotApplicable, Undecided, ValueError):
            runs = (Evidence(self._constants, Fraction(1, 10**digits), claim, self.theory) for digits in (1000, 2000))
            nearer, farther = (math.log10(math.ceil(run.value(bound))) for run in runs)
            return round((farther - nearer) / 1000, 2) or None
        return None

    def per_eps(self, eps: Fraction) -> dict[str, Any]:
        """The theory's own columns beside the counts."""
        return {symbol.name: measure(self.measures, eps) for symbol, measure in self.theory.per_eps.items()}

    def to_dict(self) -> dict[str, Any]:
        """What ``wcc verify --json`` prints. docs/commands.md describes it."""
        trace = self.trace
        return cast("dict[str, Any]", to_json({
            "wcc": __version__,
            "theory": self.theory.name,
            "problem": self.problem.name,
            "n": trace.n,
            "q": trace.q,
            "method": trace.parameters.method,
            "parameters": trace.parameters.converted(float),
            "exact": trace.exact,
            "seeds": self.seeds,
            "nit": trace.nit,
            "nfev": trace.nfev,
            "status": trace.status,
            "list_size": len(self.result.x),
            "assumptions": {name: known._asdict() for name, known in self.assumptions.items()},
            "constants": self.constants,
            "counts": [counts._asdict() | self.per_eps(counts.eps) for counts in self.counts],
            "ok": self.ok,
            "claims": [outcome.to_dict() for outcome in self.claims],
        }))  # fmt: skip
