"""DFMOmax with a direction of descent for each subset of the objectives: the method of T6 (theory/front.md)."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

import wcc
from wcc.authoring import Array, Number, to_floats


def subset_directions(slopes: Array) -> Iterator[Array]:
    """For each subset of the rows, the unit vector against the point of least norm in their affine hull.

    The point of least norm in the convex hull of a subset is that of the affine hull of the rows that it uses.
    """
    for size in range(len(slopes), 0, -1):
        for first, *others in combinations(slopes, size):
            edges = np.reshape(others, (size - 1, len(first))) - first
            nearest = first - np.linalg.lstsq(edges.T, first, rcond=None)[0] @ edges
            if length := np.linalg.norm(nearest):
                yield -nearest / length


def explore(here: wcc.Exploration) -> Number:
    """Forward differences, then Algorithm 2 along their directions. Each line search begins at the largest step."""
    y, step = here.x, max(here.steps)
    probes = [here.evaluate(y + step * axis) for axis in np.eye(len(y), dtype=int)]
    slopes = to_floats(np.array([here.value if probe is None else probe for probe in probes]) - here.value).T
    longest = step
    for direction in subset_directions(slopes / float(step)):
        origin, beta = y, step
        while (accepted := here.accept(origin + beta * direction, beta)) is not None:
            y, longest, beta = accepted, max(longest, beta), beta / here.p.delta
    return longest


subsets = wcc.Method("subsets", base="max", explore=explore, title="DFMOmax with subset directions")
