"""The two sides of a claim on a run, as arrays with one value a row."""

from contextlib import AbstractContextManager
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import sympy

from wcc.base import errors
from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.claims.claim import Claim
from wcc.claims.evidence import Evidence, NotApplicable, Undecided, Unreached
from wcc.claims.rowwise import Rowwise
from wcc.claims.views import view

_FIXED = ("n", "q", "r", "starts", "start_steps", "parameters", "exact", "number", "x_scale", "f_scale")


def claim_of(run: Evidence) -> Claim:
    assert isinstance(run.claim, Claim)
    return run.claim


def is_rounded(side: Array) -> bool:
    return side.dtype == float or (side.dtype == object and any(isinstance(value, float) for value in side))


class Sides(NamedTuple):
    observed: Array
    bound: Array
    grows: bool  # whether the observed side is of counts so far, and only grows with them

    @property
    def has_floats(self) -> bool:
        return is_rounded(self.observed) or is_rounded(self.bound)


def blaming(run: Evidence, part: str) -> AbstractContextManager[None]:
    """A mistake in a user's function becomes an error that names the claim and its part."""
    return errors.blaming(f"in the claim {claim_of(run).id}, {part} failed", (NotApplicable, Undecided, OverflowError))


def _value(run: Evidence, side: Any) -> Array | None:
    """None where it needs a count that the run didn't reach."""
    try:
        values = side(run) if callable(side) and not isinstance(side, sympy.Expr) else side
    except Unreached:
        return None
    except TypeError as error:
        if run.reads.unreached and "NoneType" in str(error):
            return None
        raise
    if values is None and run.reads.unreached:
        return None
    array = np.atleast_1d(run.value(values) if isinstance(values, sympy.Expr) else values)
    if array.dtype.kind not in "iubfO" or (array.dtype == object and not all(isinstance(v, Real) for v in array.flat)):
        raise InputError(f"it gave {brief(values)}, which is neither a real number nor an array of them")
    # Counts as Python's numbers, since NumPy's integers overflow.
    return array.astype(object) if array.dtype.kind in "iub" and array.size == 1 else array


def _so_far(run: Evidence) -> tuple[Array, bool]:
    """The observed side with the counts so far, and whether it would only grow from there."""
    values = []
    for run.stand_in in (1, 2, 1000):
        values.append(_value(run, claim_of(run).observed))
    run.stand_in = None
    now, later, much_later = values
    if now is None or later is None or much_later is None:
        raise Undecided(run.why_unfinished())
    return now, bool((now <= later).all() and (later <= much_later).all())


def read_sides(run: Evidence) -> Sides:
    """The bound comes first, since its hypotheses decide whether there is anything to observe."""
    claim = claim_of(run)
    with blaming(run, "until"):
        _ = run.horizon  # to learn whether the run reached it
    with blaming(run, "bound"):
        if (bound := _value(run, claim.bound)) is None:
            raise Undecided(run.why_unfinished())
    grows = False
    with blaming(run, "observed"):
        if (observed := _value(run, claim.observed)) is None:
            observed, grows = _so_far(run)
    iterations = run.iterations_of(claim.rows)
    shapes = {observed.shape, bound.shape} - {(1,)}
    rows = max(shapes, default=(1,))[0] if iterations is None else len(iterations)
    if shapes - {(rows,)}:
        found = f"{observed.shape} and {bound.shape}"
        raise InputError(f"the sides of {claim.id} have shapes {found}; each needs 1 or {rows} values ({claim.rows})")
    return Sides(np.broadcast_to(observed, rows), np.broadcast_to(bound, rows), grows)


def watching_for_length(run: Evidence) -> Evidence:
    """The same run, which notes in ``reads.length`` if anything is read that another run could change."""
    probe = run.seen_through(run.unwatched)

    def watched(source: object, fixed: tuple[str, ...]) -> Any:
        def read(name: str) -> object:
            probe.reads.length |= name not in fixed
            return getattr(source, name)

        return view(read)

    probe.trace, probe.measures = watched(probe.trace, _FIXED), watched(probe.measures, ("orthonormal", "hi_0"))
    return probe


def bound_is_settled(run: Evidence) -> bool:
    """Whether the bound reads nothing that a longer run could change."""
    _value(probe := watching_for_length(run), claim_of(run).bound)
    return not probe.reads.length


def spoken_of(run: Evidence, size: int) -> Array:
    """A mask of the rows that the claim is about."""
    claim = claim_of(run)
    with blaming(run, "where"):
        mask = np.atleast_1d(True if claim.where is None else claim.where(run))
        if mask.shape not in ((1,), (size,)):
            raise InputError(f"it has shape {mask.shape}, and needs {size} values ({claim_of(run).rows})")
        run.stand_in = 1 if run.unfinished else None
        for part in (claim.observed, claim.bound, claim.where):
            mask = mask.astype(bool) & (part.exists(run) if isinstance(part, Rowwise) else True)
        run.stand_in = None
    return np.broadcast_to(mask, size)
