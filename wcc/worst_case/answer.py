"""A proof's answer in words. It leads with the finding, and never claims more than the scope."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import NamedTuple

import sympy

from wcc.base.numbers import Number, to_float
from wcc.base.printing import plural, show
from wcc.claims.printing import text
from wcc.claims.rowwise import is_constant
from wcc.claims.terms import Extreme, Measured, Term, k
from wcc.claims.wording import formula_in_words
from wcc.report import Report
from wcc.report.table import wrap
from wcc.worst_case.cones.prover import NUMERICAL, UNBOUNDED, UNREACHED
from wcc.worst_case.question.scope import Scope

TIGHT = 1e-5


class Checked(NamedTuple):
    """What the checker found. ``ratio`` is None if the claim speaks of no run of the scope."""

    ratio: Number
    runs: int
    lemmas: int
    is_cut_short: bool


@dataclass(frozen=True)
class Findings:
    lower: Number = -math.inf
    run: Report | None = None  # the exact run on the witness
    row: int = 0
    unconfirmed: str = ""  # why the exact run didn't confirm the witness
    checked: Checked | None = None
    doubts: frozenset[str] = frozenset()
    share_done: float = 1.0
    is_interrupted: bool = False
    programs: int = 0

    @property
    def upper(self) -> Number:
        return math.inf if self.checked is None or self.checked.ratio is None else self.checked.ratio

    @property
    def is_tight(self) -> bool:
        return bool(self.lower <= 1 <= self.upper and to_float(self.upper) - to_float(self.lower) < TIGHT)


def _rounded(value: Number, rounding: str, digits: int = 7) -> str:
    """Toward the side on which the sentence stays true."""
    if value in (math.inf, -math.inf):
        return "∞" if value > 0 else "−∞"
    exact = Fraction(value)
    return f"{float(Context(digits, rounding).divide(exact.numerator, exact.denominator)):.{digits}g}"


def _constant_part(scope: Scope) -> sympy.Expr | None:
    """C, if the bound is C times something positive of the run, such as a step."""
    assert scope.claim.relation is not None
    bound = scope.claim.relation.gts
    factors = sympy.Mul.make_args(bound)
    varying = [factor for factor in factors if not is_constant(factor) or factor.has(k)]
    is_of_values = any(term.name in ("f", "mu", "mu_D", "mu_best", "mu_worst") for term in bound.atoms(Measured))
    if is_of_values or any(factor.has(sympy.Piecewise) or factor.is_Add for factor in varying):
        return None
    return sympy.Mul(*(factor for factor in factors if factor not in varying))


def stated_constant(scope: Scope) -> Fraction | None:
    part = _constant_part(scope)
    return None if part is None or (value := scope.constant(part)) <= 0 else value


def _where(scope: Scope, findings: Findings) -> str:
    functions, is_whole = scope.functions, findings.checked is not None and not findings.checked.is_cut_short
    return f"for n = {functions.n}, q = {functions.q} and {scope.length_in_words(not is_whole)}"


def _best(scope: Scope, findings: Findings, is_true: bool) -> str:
    """What the bracket says of the best constant, or else of the ratio."""
    lower, upper, stated = findings.lower, findings.upper, stated_constant(scope)
    if lower == math.inf:
        return "No constant factor would repair it."
    if upper == -math.inf:
        return ""
    name = "largest ratio of observed to bound" if stated is None else "best constant"
    low, high = _rounded(lower * (stated or 1), ROUND_FLOOR), _rounded(upper * (stated or 1), ROUND_CEILING)
    own = "" if stated is None else f"; the claim has {show(stated, 7)}"
    if UNBOUNDED in findings.doubts:
        return (
            f"The {name} is above {_rounded(lower * (stated or 1), ROUND_FLOOR, 2)}, and there may be none at all{own}."
        )
    if lower == -math.inf:
        return "" if upper == math.inf else f"The {name} is at most {high}{own}."
    if upper == math.inf:
        return f"The {name} is at least {low}{own}."
    if lower == upper:
        return f"The {name} is exactly {show(lower * (stated or 1), 7)}{own}."
    if is_true and stated is not None:
        return f"The constant can't be below {low}, and {high} would do{own}."
    return f"The {name} lies between {low} and {high}{own}."


def _why_undecided(findings: Findings) -> str:
    if findings.unconfirmed:
        return f"An exact run didn't confirm the worst function that was found. {findings.unconfirmed}"
    if findings.share_done < 1:
        advice = "" if findings.is_interrupted else " Give it more --seconds, or a smaller scope."
        return f"The work stopped with about {findings.share_done:.0%} of the tree of runs done.{advice}"
    if UNREACHED in findings.doubts:
        return (
            "On some functions the run has not reached ε when the scope ends. Give it more iterations, or a larger ε."
        )
    if NUMERICAL in findings.doubts:
        return "The solver's answer for some branch couldn't be made exact, so there is no upper bound."
    if findings.checked is not None and findings.checked.ratio is None:
        return "No run in this scope has a step of the kind that the claim speaks of, so there was nothing to judge."
    if findings.is_tight:
        return "It would be tight if it were not strict. No function was found that makes its two sides equal."
    if not findings.programs:
        return "The certificate is valid, but the bound that it proves is above 1."
    return "No function was found that reaches the upper end; it may be a limit that a strict comparison shuts out."


def lead(verdict: str, scope: Scope, findings: Findings) -> str:
    functions, where = scope.functions, _where(scope, findings)
    best = _best(scope, findings, verdict in ("proved", "tight"))
    if verdict == "proved":
        return f"True for every {functions}, {where}. {best}".rstrip()
    if verdict == "tight":
        margin = _rounded(findings.upper - 1, ROUND_CEILING, 1)
        return f"Tight: true to within a relative {margin} for every {functions}, {where}, and all but attained. {best}"
    if verdict == "refuted":
        cut = "" if findings.share_done == 1 or UNBOUNDED in findings.doubts else " " + _why_undecided(findings)
        return f"False: a {functions} breaks it, {where}. {best}{cut}"
    return f"Undecided over every {functions}, {where}. {_why_undecided(findings)} {best}".rstrip()


def caption(scope: Scope, findings: Findings) -> str:
    assert findings.run is not None
    role = "breaks" if findings.run.violations else "comes nearest to breaking"
    return f"The function that {role} {scope.claim.id}: observed/bound = {show(findings.lower, 6)}"


def _settings(scope: Scope) -> str:
    settings, starts = scope.task.settings, scope.task.starts
    listed = {name: value for name, value in settings.parameters.values.items() if name != "eps"}
    given = [f"{text(sympy.Symbol(name))} = {show(value)}" for name, value in listed.items()]
    if not settings.parameters.design.is_written_out:
        kind = (
            "the given" if settings.parameters.directions in ("array", "callable") else settings.parameters.directions
        )
        given += [
            f"first step {show(settings.step if settings.step.ndim else settings.step.item())}",
            f"{kind} directions",
        ]
    given += [f"ε = {show(scope.eps)}"] * scope.uses_eps
    return f"{settings.method.title} from {' and '.join(map(show, starts))}" + f", with {', '.join(given)}" * bool(
        given
    )


def in_full(verdict: str, scope: Scope, findings: Findings) -> str:
    claim, checked = scope.claim, findings.checked
    bracket = f"[{_rounded(findings.lower, ROUND_FLOOR)}, {_rounded(findings.upper, ROUND_CEILING)}]"
    rows = {"claim": f"{claim.id}: {formula_in_words(claim, scope.functions.q == 1)}", "method": _settings(scope)}
    if math.isfinite(findings.lower) or math.isfinite(findings.upper):
        rows["ratio"] = (
            f"the largest observed/bound, which is the claim's lesser side over its greater, lies in {bracket}"
        )
    if findings.run is not None:
        is_by_row = claim.relation is not None and claim.relation.has(k, Term, Extreme) and claim.rows != "run"
        run = "an exact run on it" if findings.run.measures.trace.exact else "a run on it, judged in floats,"
        rows["witness"] = (
            f"a function through {plural(len(findings.run.problem.fun.samples.points), 'point')} attains the lower "  # type: ignore[attr-defined]
            f"end{f' at k = {findings.row}' * is_by_row}; {run} "
            + ("confirms the violation" if findings.run.violations else "finds no violation")
        )
    if checked is not None:
        branches = "one branch" if checked.runs == 1 else f"{checked.runs:,} branches"
        rows["proof"] = (
            f"the method's comparisons lead to {branches}, bounded by {plural(checked.lemmas, 'rational lemma')} "
            "that were checked exactly, without the solver"
        ).replace("lemma that were", "lemma that was")
    lines = (wrap(f"{name:8} {words}", " " * 9) for name, words in rows.items())
    return wrap(lead(verdict, scope, findings)) + "\n\n" + "\n".join(lines)
