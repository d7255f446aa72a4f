"""Problems on which a single exploration is as bad as it can be. All are built for θ = δ = γ = c = ½."""

import math
from fractions import Fraction
from typing import cast

import numpy as np

from wcc.authoring import Array, Number, ProvedProblem, read_count, to_floats, to_fractions
from wcc.theories.dfmo.problems.parts import HALF, components, like, numbered, ramp, ramp_slope

HALVES = dict.fromkeys(("theta", "delta", "gamma", "c"), HALF)
MIDWAY = Fraction(3, 2)  # between the step 1 and its expansion
MARGIN_SLOPE = 2 - Fraction(1, 1000)  # just short of the mean slope at which that expansion would be accepted
SPACING = 4  # of the start points around the notches, whose trials reach 1


class Quadratic:
    """q copies of ½xᵀHx − b·x."""

    def __init__(self, hessian: Array, descent: Array, q: int) -> None:
        self._exact, self._floats, self._q = (hessian, descent), (to_floats(hessian), to_floats(descent)), q

    def __call__(self, point: Array) -> Array:
        hessian, descent = self._exact if point.dtype == object else self._floats
        return np.full(self._q, point @ (hessian @ point / 2 - descent))

    def gradient(self, point: Array) -> Array:
        hessian, descent = self._exact if point.dtype == object else self._floats
        return np.tile(hessian @ point - descent, (self._q, 1))


def _one_exploration(name: str, hessian: Array, descent: Array, q: int, **algorithm: object) -> ProvedProblem:
    return ProvedProblem(
        Quadratic(hessian, descent, q),
        [0] * len(descent),
        name=f"{name},q={q}",
        variables=numbered(len(descent)),
        objectives=components(name.partition(":")[0], q),
        algorithm={"step": 1, "max_iter": 1, **HALVES, **algorithm},
        proved={"lipschitz": Fraction(1)},
    )


def saddle(n: object = 2, q: object = 2) -> ProvedProblem:
    """The steepest slope from which a poll of the coordinates succeeds without a longer step."""
    size = read_count(n, "n", 1, 200)
    # Row i is the middle of the expansion along e_i, which is rejected.
    middles = to_fractions(np.tri(size, k=-1)) + MIDWAY * to_fractions(np.eye(size))
    normal = middles[-1].copy()
    normal[-1] -= Fraction(math.hypot(*to_floats(middles[-1]))).limit_denominator(10**6)
    hessian = to_fractions(np.eye(size))
    if normal.any():  # the reflection that takes the last middle to the last axis
        hessian -= 2 * np.outer(normal, normal) / (normal @ normal)
    descent = (hessian * middles).sum(axis=1) + MARGIN_SLOPE
    return _one_exploration(f"saddle:n={size}", hessian, descent, read_count(q, "q", 1, 20))


def fan(r: object = 4, q: object = 2) -> ProvedProblem:
    """The same for r directions that are nearly parallel, along the side of a steep valley."""
    size = read_count(r, "r", 2, 1000)
    steepness = Fraction(10**4 * size**2)
    tilts = [(i + MIDWAY + MARGIN_SLOPE) / (2 * steepness) for i in range(size)]
    directions = [[(1 - tilt**2) / (1 + tilt**2), 2 * tilt / (1 + tilt**2)] for tilt in tilts]
    hessian, descent = to_fractions(np.diag([1.0, 0.0])), np.array([Fraction(0), steepness])
    return _one_exploration(f"fan:r={size}", hessian, descent, read_count(q, "q", 1, 20), directions=directions)


class Pits:
    """A plateau over one variable, with a pit of radius ¼ down to a given value at each of some places."""

    def __init__(self, bottoms: dict[Fraction, Array], top: Fraction) -> None:
        self._bottoms, self._top = bottoms, top

    def _nearest(self, point: Array) -> tuple[Number, Array]:
        (x,) = point.tolist()
        place = min(self._bottoms, key=lambda place: abs(x - place))
        return x - like(place, x), (self._top - self._bottoms[place]).astype(point.dtype)

    def __call__(self, point: Array) -> Array:
        offset, depths = self._nearest(point)
        return cast(Array, like(self._top, offset) - depths * ramp(1 - 4 * abs(offset)))

    def gradient(self, point: Array) -> Array:
        offset, depths = self._nearest(point)
        return cast(Array, depths[:, None] * ramp_slope(1 - 4 * abs(offset)) * (4 if offset > 0 else -4))


def notches(expansions: object = 1, q: object = 2) -> ProvedProblem:
    """A list with cubic notches, which one line search fills exactly. With no expansion, it does so at the floor."""
    times, count = read_count(expansions, "expansions", 0, 10), read_count(q, "q", 2, 20)
    steps = [Fraction(2**j) for j in range(times + 1)] if times else [HALF]
    apart, axes = steps[-1] ** 2, to_fractions(np.eye(count))
    corners = {step: j * apart * (axes[0] - axes[1]) for j, step in enumerate(steps)}
    walls = [corner + step**2 / 2 * axis for step, corner in corners.items() for axis in axes]
    starts = {Fraction(SPACING * (i + 1 - len(walls))): wall for i, wall in enumerate(walls)}  # the newest is at 0
    top, bottom = len(steps) * apart, -times * apart
    return ProvedProblem(
        Pits(corners | starts, top),
        [[place] for place in starts],
        name=f"notches:expansions={times},q={count}",
        variables=("x",),
        objectives=components("notches", count),
        algorithm={"step": [steps[0], 1], "max_iter": len(starts), **HALVES},
        proved={"lipschitz": 64 * (top - bottom), "f_min": np.full(count, bottom), "f_max": np.full(count, top)},
    )
