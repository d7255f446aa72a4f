"""The verdict on a claim about an average, from the samples of many runs."""

from collections.abc import Sequence

import numpy as np

from wcc.base.numbers import Array
from wcc.claims.averages import Question, Sample
from wcc.claims.claim import Claim
from wcc.claims.intervals import frequency_at_least, mean_at_least, student_at_least
from wcc.claims.outcome import Estimate, Outcome, Verdict
from wcc.claims.terms import Yielded
from wcc.claims.verdicts import VIOLATIONS, ratios_of

CONFIDENCE = 0.999  # that no true claim of a report is called violated
ROUNDING = 1e-9  # of a limit
_NO_K = "The runs have no k in common at which its terms exist."
_TOO_FEW = "The interval of the average holds the bound; more seeds would narrow it."
_CUT_SHORT = "The budget ended {} runs before their count was known; raise max_evals or max_iter."
_NO_FLOOR = (
    "It is probably false, since the bound lies outside the interval. But nothing limits a single run's number on "
    "that side, so rare runs could make up for those that were seen."
)


def _method(question: Question, has_floor: bool) -> str:
    if question.is_event:
        return "Clopper–Pearson, which is exact"
    if not has_floor:
        return "Student's t, which is approximate"
    names = sorted({term.name for term in question.sample.atoms(Yielded)})
    assumed = f" (taking {' and '.join(names)} to be never negative, as in all these runs)" if names else ""
    return (
        f"below, a betting bound, which holds for any distribution{assumed}; above, Student's t, which is approximate"
    )


def _interval(question: Question, low: Array, high: Array, floor: Array, risk: Array) -> tuple[Array, Array]:
    if question.is_event:
        return frequency_at_least(low, risk), 1 - frequency_at_least(1 - high, risk)
    if np.isfinite(floor).all():
        return floor + mean_at_least(np.maximum(low - floor, 0), risk), -student_at_least(-high, risk)
    return student_at_least(low, risk), -student_at_least(-high, risk)


def judge_average(claim: Claim, question: Question, samples: Sequence[Sample], claims: int) -> Outcome:
    """``claims`` is how many verdicts on averages share the risk of a false refutation.

    Iteration k gets the share 1/((k + 1)(k + 2)) of a claim's risk. These shares sum to 1 however long the runs are.
    """
    shortest = min(len(sample.low) for sample in samples)
    low, high, limits, floors, exists, spoken_of = (
        np.array([c[:shortest] for c in part]) for part in zip(*samples, strict=True)
    )
    known = exists.all(axis=0)
    known = np.logical_and.accumulate(known) if question.least_so_far else known
    if not len(rows := np.flatnonzero(known & spoken_of.all(axis=0))):
        return Outcome(claim, Verdict.UNDECIDED, reason=_NO_K)
    k = np.arange(shortest)
    risk = (1 - CONFIDENCE) / (2 * claims) / (1 if claim.rows == "run" else (k + 1) * (k + 2)) * np.ones(shortest)
    floor = floors.min(axis=0)
    lower, upper = _interval(question, low, high, floor, risk)
    mean = low.mean(axis=0) if question.rises >= 0 else high.mean(axis=0)  # with each count as far as it got
    if question.least_so_far:
        lower, upper, mean = (np.minimum.accumulate(column) for column in (lower, upper, mean))
    # A constant that is certified for one run's region differs between runs. The claim gets the most generous.
    limit = limits.min(axis=0) if question.at_least else limits.max(axis=0)
    slack, has_floor = ROUNDING * abs(limit), bool(np.isfinite(floor).all())
    holds = lower >= limit if question.at_least else upper <= limit
    beyond = upper < limit - slack if question.at_least else lower > limit + slack
    cut_short = int((low != high)[:, rows].any(axis=1).sum())
    if beyond[rows].any():
        is_sure = question.is_event or (has_floor and not question.at_least)
        verdict, reason = (Verdict.VIOLATED, VIOLATIONS[claim.standing]) if is_sure else (Verdict.UNDECIDED, _NO_FLOOR)
        shown = rows[beyond[rows]]
    elif holds[rows].all():
        verdict, reason, shown = Verdict.HOLDS, "", rows
    else:
        verdict, reason = Verdict.UNDECIDED, _CUT_SHORT.format(cut_short) if cut_short else _TOO_FEW
        shown = rows[~holds[rows]]
    with np.errstate(all="ignore"):
        ratios = ratios_of(*((limit[shown], mean[shown]) if question.at_least else (mean[shown], limit[shown])))
    row, ratio = int(shown[ratios.argmax()]), float(ratios.max())
    interval = float(lower[row]), float(upper[row])
    return Outcome(
        claim,
        verdict,
        float(mean[row]),
        float(limit[row]),
        ratio if ratio > -np.inf else None,
        None if claim.rows == "run" else row,
        len(rows),
        reason=reason,
        estimate=Estimate(interval, CONFIDENCE, _method(question, has_floor), len(samples), cut_short),
    )
