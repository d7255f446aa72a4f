"""Which rows of a claim surely hold and which are surely violated, given all that rounding can do."""

from collections.abc import Iterable
from fractions import Fraction
from typing import cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import ULPS, UNDERFLOW, Array, to_floats
from wcc.claims.evidence import Evidence, NotApplicable, Undecided
from wcc.claims.formulas import GUARD_BITS
from wcc.claims.sides import Sides, blaming, claim_of, is_rounded, read_sides, spoken_of
from wcc.claims.views import blurred, differenced, shaken
from wcc.measures import Measures
from wcc.trace import AlgorithmTrace

SHAKES = [(seed, sign) for seed in range(2) for sign in (1, -1)]  # a tie tips one way or the other
_ROOTS = Fraction(1, 2 ** (GUARD_BITS - 16))  # the relative error of roots and logarithms in exact arithmetic


def _excess(sides: Sides) -> Array:
    return to_floats(sides.observed) - to_floats(sides.bound)


def _movement(run: Evidence, sides: Sides, views: Iterable[Measures]) -> Array:
    """How far each row's excess moves when the claim is read through these views; inf if it can't be read."""
    largest = np.zeros(len(sides.observed))
    for measures in views:
        try:
            other = read_sides(run.seen_through(measures))
        except (InputError, NotApplicable, Undecided):
            return largest + np.inf
        if len(other.observed) != len(largest):
            return largest + np.inf
        if run.trace.exact:  # a side without floats has no rounding
            kept = {name: getattr(sides, name) for name in ("observed", "bound")}
            other = other._replace(**{name: side for name, side in kept.items() if not is_rounded(side)})
        unmoved = (other.observed == sides.observed) & (other.bound == sides.bound)
        largest = np.maximum(largest, np.where(unmoved, 0.0, abs(_excess(other) - _excess(sides))))
    return largest


def _rounding(run: Evidence, sides: Sides) -> Array | float:
    if (rounding := claim_of(run).rounding) is None or run.trace.exact:
        return _movement(run, sides, (shaken(run.unwatched, *shake) for shake in SHAKES))
    with blaming(run, "rounding"):
        return cast("Array | float", rounding(run))


def _noise(run: Evidence, sides: Sides, violated: Array) -> Array | float:
    """The method saw rounded values, so to it the slopes were other than the gradients say."""
    if (noise := claim_of(run).noise) is not None:
        with blaming(run, "noise"):
            return cast("Array | float", noise(run))
    if not run.reads.gradients or run.estimates:
        return 0.0
    by_exploration = len(violated) == len(run.trace.centre) and claim_of(run).rows in (
        "iterations",
        "explorations",
        "centres",
    )
    slopes = run.slope_noise(violated if by_exploration else None)
    return _movement(run, sides, (blurred(run.unwatched, sign * slopes) for sign in (1, -1)))


def rows_in_doubt(run: Evidence, mask: Array) -> tuple[Array, Array]:
    """Masks of the rows that the claim surely speaks of, and of those that it may."""
    masks = [mask]
    if claim_of(run).where is not None and claim_of(run).rounding is None and not run.trace.exact:
        masks += [spoken_of(run.seen_through(shaken(run.unwatched, *shake)), len(mask)) for shake in SHAKES]
    return np.all(masks, axis=0), np.any(masks, axis=0)


def decided(run: Evidence, sides: Sides, rows: Array) -> tuple[Array, Array]:
    """Two masks of the rows: those that hold, and those of ``rows`` that are violated."""
    observed, bound = sides.observed, sides.bound
    strict = claim_of(run).is_strict
    holds = observed < bound if strict else observed <= bound
    violated = (observed >= bound if strict else observed > bound) & rows
    if run.trace.exact and not sides.has_floats:
        for row in np.flatnonzero(violated) if run.reads.gradients or run.reads.roots else ():
            excess = observed[row] - bound[row]
            violated[row] = excess == 0 or excess > _ROOTS * abs(bound[row])
        return holds, violated
    excess, doubt = _excess(sides), _rounding(run, sides)
    if sides.has_floats:
        doubt = doubt + run.trace.q * ULPS * np.nan_to_num(abs(to_floats(observed)), posinf=0.0) + UNDERFLOW
    holds, violated = holds & ((doubt == 0) | (excess <= -doubt)), violated & ((doubt == 0) | (excess > doubt))
    if not run.trace.exact and violated.any():
        noise = _noise(run, sides, violated)
        if isinstance(run.unwatched.trace, AlgorithmTrace):
            noise = noise + _movement(run, sides, (differenced(run.unwatched, *shake) for shake in SHAKES))
        violated &= (noise == 0) | (excess > doubt + noise)
    return holds, violated
