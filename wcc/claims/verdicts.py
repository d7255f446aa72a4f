"""Judging one claim on one run."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number, to_floats
from wcc.base.printing import show_apart
from wcc.claims.claim import Claim, Standing
from wcc.claims.constants import Constants
from wcc.claims.evidence import Evidence, NotApplicable, Undecided
from wcc.claims.outcome import Outcome, Verdict
from wcc.claims.rounding import decided, rows_in_doubt
from wcc.claims.rowwise import Rowwise
from wcc.claims.sides import blaming, bound_is_settled, claim_of, read_sides, spoken_of
from wcc.claims.theory import Theory
from wcc.claims.wording import in_words
from wcc.measures import Measures
from wcc.measures.hypervolume import TooCostly
from wcc.measures.resolution import drowned
from wcc.trace import AlgorithmTrace

EXACT_RECHECK_ROWS = 30_000  # points and explorations. A point costs ten times as much for each q past 3

WITHIN_ROUNDING = "The margin is within floating-point rounding; stop at larger steps."
_TRY_EXACT = " Exact arithmetic (--exact) has no rounding."
_NOT_A_NUMBER = "One of its sides is NaN at this row."
_TOO_COSTLY = "The hypervolume of so many points in so many objectives is past the limit of work; lower max_evals."
_NO_INSTANCE = "The run ended with no step of the kind that the statement is about."
VIOLATIONS = {
    Standing.PROVED: "This statement is held to be true. Unless a supplied constant or gradient is wrong, "
    "the method or its proof is.",
    Standing.REFUTED_BY_RUN: "This statement is known to be false as printed, and this run is an instance.",
    Standing.OPEN: "This statement had no proof, and this run refutes it.",
}
VIOLATIONS[Standing.REFUTED_BY_ARGUMENT] = VIOLATIONS[Standing.REFUTED_BY_RUN]


def ratios_of(observed: Array, bound: Array, is_strict: bool = False) -> Array:
    """Where no quotient exists, it is ∞ if the inequality fails and −∞ if it holds."""
    above, below = np.where(bound < 0, -bound, observed), np.where(bound < 0, -observed, bound)
    ratios = to_floats(above / np.where(below > 0, below, 1))
    return np.where(
        below > 0, ratios, np.where(observed >= bound if is_strict else observed > bound, math.inf, -math.inf)
    )


def ratio_of(observed: Number, bound: Number, is_strict: bool = False) -> Number:
    """`ratios_of` for two numbers, without rounding."""
    above, below = (-bound, -observed) if bound < 0 else (observed, bound)
    fails = observed >= bound if is_strict else observed > bound
    return above / below if below > 0 else math.inf if fails else -math.inf


def require_hypotheses(run: Evidence) -> None:
    if run.trace.layers:
        raise NotApplicable(f"No statement is proved of a run with {' and '.join(run.trace.layers)}.")
    for hypothesis in claim_of(run).hypotheses:
        with blaming(run, "a hypothesis"):
            met = hypothesis.holds_throughout(run) if isinstance(hypothesis, Rowwise) else hypothesis(run)
            if met is not None and not np.all(met):
                words = in_words(hypothesis).removesuffix(".")
                run.refuse(f"This run doesn't meet the hypothesis “{words}”{_sides_of(run, hypothesis)}.", True)


def _sides_of(run: Evidence, hypothesis: object) -> str:
    """A certified constant is rounded up, so the two sides may differ only in their last digits."""
    if not isinstance(hypothesis, Rowwise) or not hypothesis.compares_constants:
        return ""
    return ": its sides are {} and {}".format(*show_apart(*map(run.value, hypothesis.formula.args)))


def _above_rounding(run: Evidence, rows: Array, is_decided: Array) -> tuple[Array, str]:
    """An algorithm runs on to its budget, at steps that floats can't resolve. What is undecided there is left out."""
    trace, iterations = run.unwatched.trace, run.iterations_of(run.claim.rows)
    if not isinstance(trace, AlgorithmTrace) or iterations is None or is_decided[rows].all():
        return rows, ""
    lost = ~is_decided[rows] & drowned(trace)[iterations[rows]]
    if lost.all() or not lost.any():
        return rows, ""
    return rows[~lost], (
        f"From k = {iterations[rows[lost][0]]} on, {lost.sum():,} iterations are left out: their trials lie so close "
        "together that rounding decides the comparisons."
    )


def _compare(run: Evidence) -> Outcome:
    claim, sides = claim_of(run), read_sides(run)
    observed, bound = sides.observed, sides.bound
    surely, maybe = rows_in_doubt(run, spoken_of(run, len(observed)))
    if not len(rows := np.flatnonzero(maybe)):
        raise Undecided(_NO_INSTANCE)
    holds, violated = decided(run, sides, surely)
    if run.unfinished and not (violated.any() and (claim.anytime or (sides.grows and bound_is_settled(run)))):
        raise Undecided(run.why_unfinished())
    rows, remark = _above_rounding(run, rows, holds | violated)
    if violated[rows].any():
        verdict, reason, shown = Verdict.VIOLATED, VIOLATIONS[claim.standing], rows[violated[rows]]
    elif not holds[rows].all():
        verdict, shown = Verdict.UNDECIDED, rows[~holds[rows]][:1]
        reason = WITHIN_ROUNDING if ((observed <= bound) | (observed > bound))[shown].all() else _NOT_A_NUMBER
    else:
        verdict, reason, shown = Verdict.HOLDS, remark, rows
    ratios, iterations = ratios_of(observed[shown], bound[shown], claim.is_strict), run.iterations_of(claim.rows)
    row, ratio = shown[ratios.argmax()], float(ratios.max())
    return Outcome(
        claim,
        verdict,
        observed[row : row + 1].tolist()[0],
        bound[row : row + 1].tolist()[0],
        ratio if ratio > -math.inf else None,
        None if iterations is None else int(iterations[row]),
        len(rows),
        reason=reason,
        witness=str(claim.witness(run)) if claim.witness and verdict is Verdict.VIOLATED else "",
    )


class Judge:
    """Gives verdicts on one run. A claim of no theory reads the symbols of ``theory``."""

    def __init__(self, constants: Constants, theory: Theory) -> None:
        self._constants, self._theory = constants, theory

    @cached_property
    def _exact_measures(self) -> Measures:
        return Measures(self._constants.measures.trace.as_fractions(), None, self._constants.reference_point.value)

    @cached_property
    def _could_be_exact(self) -> bool:
        """Advice is given only where it can be followed."""
        measures = self._constants.measures
        return not self._constants.trace.exact and measures.problem.is_rational_at(measures.trace.x[0])

    def evidence(self, claim: Claim, eps: Fraction) -> Evidence:
        return Evidence(self._constants, eps, claim, self._theory)

    def outcomes(self, claim: Claim) -> list[Outcome]:
        """One outcome, or one for each ε if the claim depends on it."""
        tolerances = self._constants.analysis.eps
        first = self._outcome(claim, tolerances[0])
        return [first] if first.eps is None else [first, *(self._outcome(claim, eps) for eps in tolerances[1:])]

    def rough_ratio(self, claim: Claim) -> float | None:
        """The largest observed/bound at the first ε, with no care for rounding; None if it needs a full verdict."""
        run = self.evidence(claim, self._constants.analysis.eps[0])
        try:
            with np.errstate(all="ignore"):
                require_hypotheses(run)
                observed, bound, _ = read_sides(run)
                rows = spoken_of(run, len(observed))
                ratio = float(ratios_of(observed[rows], bound[rows], claim.is_strict).max(initial=-math.inf))
        except (NotApplicable, Undecided, TooCostly, OverflowError):
            return None
        return ratio if math.isfinite(ratio) and not run.unfinished and not run.estimates else None

    def _outcome(self, claim: Claim, eps: Fraction) -> Outcome:
        run = self.evidence(claim, eps)
        try:
            with np.errstate(all="ignore"):
                require_hypotheses(run)
                outcome = self._settled(_compare(run), run)
            if run.estimates and not (outcome.verdict is Verdict.HOLDS and run.holds_despite_estimates):
                outcome = replace(outcome, verdict=Verdict.UNDECIDED, reason=run.why_estimated())
        except NotApplicable as cause:
            outcome = Outcome(claim, Verdict.NOT_APPLICABLE, reason=str(cause))
        except Undecided as cause:
            outcome = Outcome(claim, Verdict.UNDECIDED, reason=str(cause))
        except TooCostly:
            outcome = Outcome(claim, Verdict.UNDECIDED, reason=_TOO_COSTLY)
        except OverflowError:
            outcome = Outcome(claim, Verdict.UNDECIDED, reason="Its sides are beyond the range of floats.")
        if outcome.reason == WITHIN_ROUNDING and self._could_be_exact:
            outcome = replace(outcome, reason=WITHIN_ROUNDING + _TRY_EXACT)
        return replace(outcome, eps=eps if run.reads.eps else None)

    def _settled(self, outcome: Outcome, run: Evidence) -> Outcome:
        """Several inequalities are tight. One about recorded numbers alone can be tried on them without rounding."""
        small = len(run.trace.x) * 10 ** max(run.trace.q - 3, 0) + len(run.trace.centre) <= EXACT_RECHECK_ROWS
        if outcome.reason != WITHIN_ROUNDING or run.reads.gradients or run.trace.exact or not small:
            return outcome
        try:
            exact = _compare(run.seen_through(self._exact_measures))
        except (InputError, NotApplicable, TooCostly, Undecided):  # such as a user's claim that can't take Fractions
            return outcome
        return exact if exact.verdict is Verdict.HOLDS else outcome
