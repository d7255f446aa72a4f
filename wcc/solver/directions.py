"""Direction rules: each gives the (r, n) unit directions of an exploration."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.hull import least_norm_points
from wcc.base.numbers import EPSILON, Array, norms, to_fractions
from wcc.base.reading import read_array
from wcc.solver.exploration import Exploration

PRECISION = 53  # bits of a rational direction


def with_opposites(basis: Array) -> Array:
    """b1, −b1, b2, −b2, …"""
    return np.stack([basis, 0 - basis], axis=1).reshape(-1, basis.shape[1])


def identity(n: int, exact: bool) -> Array:
    return to_fractions(np.eye(n)) if exact else np.eye(n)


def _rational_unit(vector: Array, bits: int = PRECISION) -> Array:
    """A vector of Fractions whose length is exactly 1, within about 2**-bits of the given direction."""
    unit = vector / norms(vector)
    if unit @ unit == 1:
        return unit
    # Stereographic projection maps rational points of the plane to rational points of the sphere.
    pole = int(np.abs(unit).argmax())
    sign = 1 if unit[pole] > 0 else -1
    plane = np.array([Fraction(round(value * 2**bits), 2**bits) for value in unit / (1 + abs(unit[pole]))])
    plane[pole] = Fraction(0)
    square = plane @ plane
    unit = 2 * plane / (1 + square)
    unit[pole] = sign * (1 - square) / (1 + square)
    return cast(Array, unit)


def normalised(vectors: Array) -> Array:
    if vectors.dtype == object:
        return np.array([_rational_unit(vector) for vector in vectors])
    lengths = norms(vectors)
    return vectors / np.where(abs(lengths - 1) <= 2 * EPSILON, 1.0, lengths)[:, None]


def read_directions(values: object, n: int, exact: bool) -> Array:
    """A user's directions, scaled to unit length."""
    directions = read_array(values, "directions", exact)
    if directions.ndim != 2 or directions.shape[1] != n or not len(directions):
        raise InputError(f"directions has shape {directions.shape}; it must be (r, {n}), one direction a row")
    for row in np.flatnonzero((directions == 0).all(axis=1)):
        raise InputError(f"direction {row} is zero; each must have a positive length")
    return normalised(directions)


class FixedDirections:
    """The same directions in every exploration, and the base of the other rules."""

    def __init__(self, directions: Array) -> None:
        self._directions, self.r = directions, len(directions)

    def choose(self, here: Exploration) -> Array:
        """D_k at the centre."""
        return self._directions


class RotatedDirections(FixedDirections):
    """± a random orthonormal basis, drawn afresh for each iteration."""

    def __init__(self, n: int, exact: bool, rng: np.random.Generator) -> None:
        super().__init__(with_opposites(identity(n, exact)))
        self._exact, self._rng, self._drawn_for = exact, rng, -1

    def choose(self, here: Exploration) -> Array:
        if here.k != self._drawn_for:
            self._directions, self._drawn_for = with_opposites(self._basis(len(here.x))), here.k
        return self._directions

    def _basis(self, n: int) -> Array:
        if not self._exact:
            basis, triangle = np.linalg.qr(self._rng.standard_normal((n, n)))
            return cast(Array, basis * np.copysign(1.0, np.diag(triangle)))
        basis = identity(n, exact=True)
        for _ in range(2):  # two reflections in whole-number vectors make a rational rotation
            normal = to_fractions(self._rng.integers(1, 6, n) * self._rng.choice([-1, 1], n))
            basis = basis - np.outer(basis @ normal, 2 * normal / (normal @ normal))
        return basis


class CallableDirections(FixedDirections):
    """A user's ``directions(k, x, rng)``, asked once for r before the run and then at each exploration."""

    def __init__(self, rule: Callable[..., Any], start: Array, exact: bool, rng: np.random.Generator) -> None:
        self._rule, self._exact, self._rng = rule, exact, rng
        super().__init__(self._ask(0, start))

    def _ask(self, k: int, x: Array) -> Array:
        return read_directions(self._rule(k, x.copy(), self._rng), len(x), self._exact)

    def choose(self, here: Exploration) -> Array:
        directions = self._ask(k := here.k, here.x)
        if len(directions) != self.r:
            raise InputError(f"the number of directions changed from {self.r} to {len(directions)} at iteration {k}")
        if (directions != self._directions).any():  # an unchanged set is stored once
            self._directions = directions
        return self._directions


class DescentDirections(FixedDirections):
    """The common descent direction of forward differences, then the coordinates (theory/descent.md)."""

    def __init__(self, n: int, exact: bool) -> None:
        self._axes = identity(n, exact)
        super().__init__(np.concatenate([self._axes[:1], with_opposites(self._axes)]))

    def choose(self, here: Exploration) -> Array:
        x, centre, step = here.x, here.value, max(min(here.steps), here.floor)
        with np.errstate(over="ignore", invalid="ignore"):
            slopes = np.array([self._slope(x, centre, step * axis, here) for axis in self._axes]).T
        directions = self._directions.copy()
        if slopes.dtype == object or np.isfinite(slopes).all():
            nearest = least_norm_points(slopes[None])
            if (nearest != 0).any():  # if it is zero, the differences already bound μ and any direction will do
                directions[0] = self._against(nearest, slopes)
        return directions

    @staticmethod
    def _against(nearest: Array, slopes: Array) -> Array:
        if nearest.dtype != object:
            return cast(Array, normalised(-nearest)[0])
        # The cone of descent is as thin as ‖v‖ is small beside the gradients, and the direction must fit in it.
        thinness = abs(slopes).max() / abs(nearest).max()
        return _rational_unit(-nearest[0], PRECISION + int(thinness).bit_length())

    @staticmethod
    def _slope(x: Array, centre: Array, offset: Array, here: Exploration) -> Array:
        probe = x + offset
        if here.box is not None and (here.box.project(probe) != probe).any():
            here.clipped = True
            probe = max(here.box.project(probe), here.box.project(x - offset), key=lambda p: abs(p - x).sum())
        step = (probe - x).sum()
        value = here.evaluate(probe) if step else None
        return centre * 0 if value is None else (np.array(value) - centre) / step


def direction_rule(kind: str, given: Any, start: Array, rng: np.random.Generator) -> FixedDirections:
    n, exact = len(start), start.dtype == object
    match kind:
        case "coordinate":
            return FixedDirections(with_opposites(identity(n, exact)))
        case "rotation":
            return RotatedDirections(n, exact, rng)
        case "descent":
            return DescentDirections(n, exact)
        case "callable":
            return CallableDirections(given, start, exact, rng)
        case _:
            return FixedDirections(read_directions(given, n, exact))
