"""T4: the selection rule that stays with one sequence needs about ε^(−2) iterations (theory/one-sequence.md)."""

from fractions import Fraction
from typing import Any, cast

import numpy as np
from sympy import Max, log, sqrt

from wcc import Claim
from wcc.authoring import Array, to_fractions
from wcc.claims import Evidence, NotApplicable, Standing
from wcc.claims.symbols import symbol
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.claims.a_priori import SMALLEST_STEP
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.symbols import R, c, delta, gamma, largest_start, r, theta

RULE = "one-sequence"

height = symbol("height", "S", "S", nonnegative=True)
HIGHEST_STEP = Max(largest_start, sqrt(height / gamma), evaluate=False)  # Δ_max
MOVES = height / (gamma * c**2 * SMALLEST_STEP**2)  # B
FAILURES_PER_CENTRE = log(HIGHEST_STEP / SMALLEST_STEP) / log(1 / theta)  # M
POINTS_PER_DIRECTION = 1 + log(HIGHEST_STEP / (c * SMALLEST_STEP)) / log(1 / delta)  # E
EXPLORATIONS_PER_PAIR = r + 1
ONE_SEQUENCE_ITERATIONS = EXPLORATIONS_PER_PAIR * (MOVES + 1) * (FAILURES_PER_CENTRE + 1)
ONE_SEQUENCE_EVALUATIONS = (R + r * POINTS_PER_DIRECTION) * ONE_SEQUENCE_ITERATIONS


def stays_with_one_sequence(run: Evidence) -> None:
    """The run selects by the rule "one-sequence"."""
    parameters = run.trace.parameters
    if (parameters.design.parts["selection"] or parameters.selection) != RULE:
        raise NotApplicable(f"The statement is for the selection rule {RULE}, and this run has another.")


def _by_pair(run: Evidence) -> tuple[Array, Array]:
    """The explorations sorted by their pair, and for each the place in that order of its pair's first."""
    pairs = run.measures.linked.of_centre
    order = np.argsort(pairs, kind="stable")
    return order, np.searchsorted(pairs[order], pairs[order])


def repeats_its_directions(run: Evidence) -> None:
    """A pair that is explored again gets the same directions, in the same order."""
    order, firsts = _by_pair(run)
    sets, used = run.trace.direction_sets, run.trace.direction_set[order]
    other = used != used[firsts]
    if (sets[used[other]] != sets[used[firsts][other]]).any():
        raise NotApplicable("The statement assumes that a pair explored again gets the same directions; one doesn't.")


def _times_explored(run: Evidence) -> Array:
    order, firsts = _by_pair(run)
    return (np.arange(len(order)) - firsts + 1)[np.argsort(order)]


def _next_centres(run: Evidence) -> Array:
    return np.append(run.trace.centre[1:], run.trace.centre[-1:])


def _changes(run: Evidence) -> Array:
    return run.trace.fun[_next_centres(run)] - run.trace.fun[run.trace.centre]


def _height(run: Evidence) -> Fraction:
    """S, with the run's own least values for f_min: the proof needs no lower ones."""
    trace = run.trace
    return cast(
        Fraction,
        (to_fractions(trace.fun[trace.centre[0] if trace.nit else 0]) - to_fractions(trace.fun.min(axis=0))).sum(),
    )


_SHARED: dict[str, Any] = {
    "methods": ("light", "dms"),
    "survives": "selection",
    "standing": Standing.PROVED,
    "source": "T4",
}
_OF_THE_RULE: dict[str, Any] = _SHARED | {"settings": {"selection": RULE}}
_COUNTED: dict[str, Any] = _OF_THE_RULE | {
    "until": k.centre_critical,
    "hypotheses": (stays_with_one_sequence, repeats_its_directions),
    "symbols": {height: _height},
    "forms": EVERY_FORM,
}

CLAIMS = [
    *count(
        "t4-iterations",
        observed=k.iterations,
        bound=ONE_SEQUENCE_ITERATIONS,
        statement="iterations until the centre is ε-critical, along one sequence",
        summary="about 1/ε² iterations when one chain of points is followed",
        **_COUNTED,
    ),
    *count(
        "t4-evaluations",
        observed=k.evaluations,
        bound=ONE_SEQUENCE_EVALUATIONS,
        statement="evaluations until the centre is ε-critical, along one sequence",
        variant_of="t4-iterations",
        **_COUNTED,
    ),
    Claim(
        "t4-moves",
        observed=lambda run: _changes(run).sum(axis=1),
        bound=lambda run: -run.trace.parameters.gamma * run.trace.accepted_step[_next_centres(run)] ** 2,
        rows="explorations",
        where=lambda run: _next_centres(run) != run.trace.centre,
        hypotheses=[stays_with_one_sequence],
        rounding=lambda run: 4 * run.trace.q * np.finfo(float).eps * abs(_changes(run)).sum(axis=1),
        statement="a move lowers the sum of the objectives by the margin γβ² of the new centre",
        variant_of="t4-iterations",
        **_OF_THE_RULE,
    ),
    Claim(
        "t4-stays",
        observed=_times_explored,
        bound=EXPLORATIONS_PER_PAIR,
        rows="explorations",
        hypotheses=[repeats_its_directions],
        rounding=lambda run: 0.0,
        statement="under any selection rule, a pair is explored at most r + 1 times",
        summary="a point is explored a bounded number of times at one step",
        **_SHARED,
    ),
]
