"""A smooth problem that is given by its values and gradients at some points (Drori, 2017)."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wcc.base.numbers import Array, Number, norms, to_floats, to_fractions
from wcc.problem.curvature import Curvature
from wcc.problem.model import CERTIFIED, EXACT, Known, Problem, Region, digest_of
from wcc.problem.simplex import least_over_simplex


class Samples(NamedTuple):
    """``points`` (m, n), ``values`` (m, q) and ``gradients`` (m, q, n)."""

    points: Array
    values: Array
    gradients: Array


class Interpolant:
    """The largest function of a class that has these values and gradients, for one objective.

    Take away least·‖x‖²/2, and what is left is convex. The paraboloids of the full curvature that touch it at the
    points lie above it, and the interpolant is their convex hull.
    """

    def __init__(self, points: Array, values: Array, gradients: Array, least: Number, most: Number) -> None:
        self._least, self._width = least, most - least
        slopes = gradients - least * points
        self._bottoms = points - slopes / self._width
        self._heights = (
            values - least * (points * points).sum(axis=1) / 2 - (slopes * slopes).sum(axis=1) / (2 * self._width)
        )

    def at(self, x: Array) -> tuple[Number, Array]:
        """The value and the gradient."""
        value, offset = least_over_simplex(x - self._bottoms, self._heights / self._width)
        return self._width * value + self._least * (x @ x) / 2, self._width * offset + self._least * x

    def minimum(self) -> Number:
        weight = self._width * self._least / (self._width + self._least)  # of ½‖bottom‖², once x is minimized over
        if weight <= 0:
            return (weight * (self._bottoms * self._bottoms).sum(axis=1) / 2 + self._heights).min()
        return weight * least_over_simplex(self._bottoms, self._heights / weight)[0]


@dataclass(frozen=True, eq=False)
class Interpolation:
    """The q objectives, at a point of floats or of Fractions."""

    samples: Samples
    curvature: Curvature

    @cached_property
    def in_fractions(self) -> list[Interpolant]:
        return self._interpolants(Samples(*map(to_fractions, self.samples)), Fraction)

    @cached_property
    def _in_floats(self) -> list[Interpolant]:
        return self._interpolants(Samples(*map(to_floats, self.samples)), float)

    def _interpolants(self, samples: Samples, kind: type) -> list[Interpolant]:
        points, values, gradients = samples
        ends = kind(self.curvature.least), kind(self.curvature.most)
        return [Interpolant(points, values[:, i], gradients[:, i], *ends) for i in range(values.shape[1])]

    def like(self, numbers: Array) -> list[Interpolant]:
        """The objectives in the arithmetic of these numbers."""
        return self.in_fractions if numbers.dtype == object else self._in_floats

    @cached_property
    def _rows(self) -> dict[tuple[Number, ...], int]:
        return {tuple(point): row for row, point in enumerate(self.samples.points.tolist())}

    def at(self, x: Array) -> tuple[Array, Array]:
        """The q values and the (q, n) gradients."""
        convert = to_fractions if x.dtype == object else to_floats
        if (row := self._rows.get(tuple(x.tolist()))) is not None:
            return convert(self.samples.values[row]), convert(self.samples.gradients[row])
        values, gradients = zip(*(one.at(x) for one in self.like(x)), strict=True)
        return np.array(values), np.array(gradients)

    def __call__(self, x: Array) -> Array:
        return self.at(x)[0]


@dataclass(frozen=True, eq=False)
class InterpolatedProblem(Problem):
    fun: Interpolation = field(repr=False)
    differentiates_itself = True

    @property
    def digest(self) -> str:
        return digest_of([self.fun.curvature, *(part.tolist() for part in self.fun.samples)])

    def gradients(self, points: Array, q: int) -> Array:
        return np.array([self.fun.at(x)[1] for x in points]).reshape(len(points), q, points.shape[1])

    def certify(self, region: Region) -> dict[str, Known]:
        curvature = self.fun.curvature
        known = {"convexity": Known(curvature.least, CERTIFIED)} if curvature.least >= 0 else {}
        minima = to_fractions(np.array([one.minimum() for one in self.fun.like(self.fun.samples.points)]))
        known |= {"lipschitz": Known(curvature.most, CERTIFIED), "f_min": Known(minima, EXACT)}
        return known | {"f_max": Known(self._highest(region.start, minima), CERTIFIED)}

    def _highest(self, start: Array, minima: Array) -> Array:
        """Each objective is at least its minimum plus L/2 times the squared distance from the hull of the points
        x − ∇f/L. So a point where one is no higher than at the start lies within a radius, in which all are bounded."""
        (points, _, slopes), lipschitz = map(to_floats, self.fun.samples), float(self.fun.curvature.most)
        values, gradients = self.fun.at(x0 := to_floats(start))
        farthest = norms(points[:, None] - slopes / lipschitz - x0).max(axis=0)
        radius = (farthest + np.sqrt(2 * abs(values - to_floats(minima)) / lipschitz)).max()
        rise = norms(gradients) * radius + lipschitz * radius**2 / 2
        return to_fractions(values + 1.01 * rise + 1e-9 * abs(values))  # with room for the rounding


def interpolated(samples: Samples, curvature: Curvature, x0: object, **details: Any) -> InterpolatedProblem:
    (m, q, n) = samples.gradients.shape
    return InterpolatedProblem(
        Interpolation(samples, curvature),
        x0,
        variables=tuple(f"x{i + 1}" for i in range(n)),
        objectives=(f"a smooth function through {m} points",) * q,
        **details,
    )
