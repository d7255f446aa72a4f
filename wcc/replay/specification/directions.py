"""Reading 2: the directions that a trace records are those of its rule."""

from fractions import Fraction
from typing import cast

import numpy as np

from wcc.base.numbers import Array, sqrt_above, to_floats
from wcc.base.reading import read_array
from wcc.replay.specification.rules import coordinate_directions
from wcc.trace import Trace

TOLERANCE = 1e-12


def first_wrong_set(trace: Trace, given: object) -> tuple[int, Array, str] | None:
    """The first exploration whose directions break their rule, what they should be as far as is known, and why.

    The draws of "rotation" and a user's function are not checked. `extras` checks the first direction of "descent".
    """
    kind, sets, n = trace.parameters.directions, to_floats(trace.direction_sets), trace.n
    if not len(sets):
        return None
    with np.errstate(all="ignore"):
        expected, reason = _unit(sets), "a direction is not of unit length"
    axes: Array = np.array(coordinate_directions(n, 1.0))
    if kind == "coordinate":
        expected, reason = np.broadcast_to(axes, (len(sets), 2 * n, n)), "the directions are not ± the coordinates"
    elif kind == "array" and given is not None:
        rows = _unit(read_array(given, "directions", exact=False))
        expected, reason = np.broadcast_to(rows, (len(sets), *rows.shape)), "the directions are not those given"
    elif kind == "descent":
        expected = np.concatenate([expected[:, :1], np.broadcast_to(axes, (len(sets), 2 * n, n))], axis=1)
        reason = "the directions are not one unit vector and ± the coordinates"
    elif kind == "rotation" and trace.r == 2 * n and np.isfinite(sets).all():
        left, _, right = np.linalg.svd(sets[:, ::2])
        expected, reason = axes @ (left @ right), "the directions are not ± an orthonormal basis"
    polled = np.flatnonzero(trace.direction_set >= 0)
    used = trace.direction_set[polled]
    right_sets: Array = np.zeros(len(sets), dtype=bool)
    if expected.shape == sets.shape:
        right_sets[:] = (abs(expected - sets) <= TOLERANCE).all(axis=(1, 2))
    if trace.exact and right_sets.all():
        right_sets[:] = _are_exact(trace.direction_sets, given if kind == "array" else None)
        reason = "a direction is rounded, in a run that is exact"
    for exploration in polled[~right_sets[used]]:
        return int(exploration), expected[trace.direction_set[exploration]], reason
    if kind in ("rotation", "array"):
        may_change = np.diff(trace.iteration[polled]) > 0 if kind == "rotation" else np.zeros(len(used) - 1, dtype=bool)
        changed = (sets[used[1:]] != sets[used[:-1]]).any(axis=(1, 2)) if len(sets) > 1 else np.zeros_like(may_change)
        for before in np.flatnonzero(changed & ~may_change):
            return int(polled[before + 1]), sets[used[before]], "the directions change where D_k should not"
        if kind == "rotation" and n > 1 and not trace.exact:
            for before in np.flatnonzero(~changed & may_change):
                return int(polled[before + 1]), np.empty(0), "the directions are not drawn afresh for this iteration"
    return None


def _are_exact(sets: Array, given: object) -> Array:
    """Whether each direction's length is 1 exactly. One that was given with a rational length is only scaled."""
    right = np.array([all(isinstance(item, Fraction) for item in one.flat) for one in sets])
    right &= ((sets * sets).sum(axis=2) == 1).all(axis=1)
    for i, row in enumerate(() if given is None else read_array(given, "directions", exact=True)):
        if (length := sqrt_above(row @ row)) ** 2 == row @ row:
            right &= (sets[:, i] * length == row).all(axis=1)
    return right


def _unit(vectors: Array) -> Array:
    vectors = vectors / abs(vectors).max(axis=-1, keepdims=True)
    return cast(Array, vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))
