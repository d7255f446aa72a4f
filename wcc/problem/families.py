"""Seeded random smooth problems with certified constants.

Each objective is  offset + ½‖B(x − a)‖² + w Σ_k ψ(u_k·(x − a))  with 0 ≤ ψ(t) ≤ t²/2 and |ψ''| ≤ 1. So its
minimum is the offset, it lies between two paraboloids around a, and its Hessian is at most BᵀB + wUᵀU.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, to_floats, to_fractions
from wcc.base.reading import read_count, read_number, read_positive
from wcc.problem.model import CERTIFIED, EXACT, Known, Problem, Region

SAFETY = 1e-9  # far above the rounding of the singular values and sums below
MAX_CONDITION = 1e10  # beyond it, SAFETY would not cover the smallest singular value's rounding

# ψ and ψ', in forms that are accurate near 0.
Ridge = tuple[Callable[[Array], Array], Callable[[Array], Array]]
RIDGES: dict[str, Ridge | None] = {
    "quadratic": None,
    "huber": (lambda t: t * t / (1 + np.hypot(1, t)), lambda t: t / np.hypot(1, t)),  # √(1 + t²) − 1: convex
    "ripple": (lambda t: 2 * np.sin(t / 2) ** 2, np.sin),  # 1 − cos t
}
RIDGE_FREQUENCY = 3.0
RIDGE_CURVATURE = 2.0  # times the bowl's largest, so that the ripple is not convex in any direction


@dataclass(frozen=True, eq=False)
class Bowls:
    """The q objectives: ``centres`` a (q, n), ``factors`` B and ``ridges`` U (q, n, n), ``weights`` w (q,)."""

    centres: Array
    factors: Array
    offsets: Array
    ridge: Ridge | None = None
    ridges: Array = field(default_factory=lambda: np.zeros((1, 1, 1)))
    weights: Array = field(default_factory=lambda: np.zeros(1))

    @cached_property
    def _in_fractions(self) -> "Bowls":
        """The same quadratics, for exact arithmetic: each float at its exact value."""
        return Bowls(to_fractions(self.centres), to_fractions(self.factors), to_fractions(self.offsets))

    def __call__(self, x: Array) -> Array:
        if x.dtype == object != self.centres.dtype and self.ridge is None:
            return self._in_fractions(x)
        away = (x - self.centres)[:, :, None]
        stretched = self.factors @ away
        values = (stretched * stretched).sum(axis=(1, 2)) / 2
        if self.ridge is not None:
            values += self.weights * self.ridge[0](self.ridges @ away).sum(axis=(1, 2))
        return cast(Array, values + self.offsets)

    def gradients(self, points: Array) -> Array:
        if points.dtype == object != self.centres.dtype and self.ridge is None:
            return self._in_fractions.gradients(points)
        away = points - self.centres[:, None]  # (q, m, n)
        slopes = away @ self.factors.mT @ self.factors
        if self.ridge is not None:
            slopes += self.weights[:, None, None] * (self.ridge[1](away @ self.ridges.mT) @ self.ridges)
        return cast(Array, slopes.transpose(1, 0, 2))


@dataclass(frozen=True, eq=False)
class BowlProblem(Problem):
    fun: Bowls = field(repr=False)
    differentiates_itself = True

    def require_runnable(self, n: int, exact: bool) -> None:
        super().require_runnable(n, exact)
        if exact and self.fun.ridge is not None:
            raise InputError(f"exact arithmetic needs rational objectives, and those of {self.name} are not")

    def gradients(self, points: Array, q: int) -> Array:
        return self.fun.gradients(points)

    def certify(self, region: Region) -> dict[str, Known]:
        bowls = self.fun
        singular = np.linalg.svd(bowls.factors, compute_uv=False)
        ridge_curvature = bowls.weights * np.linalg.svd(bowls.ridges, compute_uv=False)[:, 0] ** 2
        lowest, highest = singular[:, -1] ** 2 * (1 - SAFETY), (singular[:, 0] ** 2 + ridge_curvature) * (1 + SAFETY)
        # A point that the start does not dominate is within radii[j] of centre j, for some j.
        heights = bowls(to_floats(region.start)) - bowls.offsets + np.spacing(np.abs(bowls.offsets))
        radii = np.sqrt(2 * heights / lowest)
        farthest = (np.linalg.norm(bowls.centres[:, None] - bowls.centres, axis=2) + radii).max(axis=1)
        f_min = to_fractions(bowls.offsets)
        convex = bowls.ridge in (RIDGES["quadratic"], RIDGES["huber"]) and (bowls.weights >= 0).all()
        return ({"convexity": Known(Fraction(lowest.min()), CERTIFIED)} if convex else {}) | {
            "lipschitz": Known(Fraction(highest.max()), CERTIFIED),
            "f_min": Known(f_min, EXACT),
            "f_max": Known(f_min + to_fractions(highest * farthest**2 / 2), CERTIFIED),
        }


def bowl_problem(bowls: Bowls, x0: object, name: str, kind: str = "quadratic") -> BowlProblem:
    q, n = bowls.centres.shape
    variables = tuple(f"x{i + 1}" for i in range(n))
    return BowlProblem(bowls, x0, name=name, variables=variables, objectives=(f"a rotated {kind} bowl",) * q)


def random_problem(
    family: str,
    n: object = 2,
    q: object = 2,
    condition: object = 10,
    seed: object = 0,
    starts: object = 1,
    size: object = 1,
    imbalance: object = 1,
    offset: object = 0,
) -> BowlProblem:
    """A problem of the family "quadratic", "huber" (convex) or "ripple" (not convex).

    Each objective has its own rotation and a minimiser near the unit sphere; its quadratic part has eigenvalues
    from 1/``condition`` to 1. The first objective is multiplied by ``size``, the last by ``imbalance`` times
    that, and ``offset`` is added to all. The start points lie at distance 3 from the origin.
    """
    n, q = read_count(n, "n", 1, 1000), read_count(q, "q", 1, 100)
    seed, starts = read_count(seed, "seed", 0), read_count(starts, "starts", 1, 10**5)
    condition, imbalance = read_positive(condition, "condition", False), read_positive(imbalance, "imbalance", False)
    if not 1 <= condition <= MAX_CONDITION:
        raise InputError(f"condition = {condition:g} must lie in [1, {MAX_CONDITION:g}]")
    size, offset = read_positive(size, "size", exact=False), read_number(offset, "offset", exact=False)
    rng = np.random.default_rng([seed, n, q])
    rotations, ridges = np.linalg.qr(rng.standard_normal((2, q, n, n)))[0]
    sizes = size * np.geomspace(1, imbalance, q)
    bowls = Bowls(
        centres=rng.standard_normal((q, n)) / np.sqrt(n),
        factors=np.sqrt(sizes[:, None] * np.geomspace(1, 1 / condition, n))[:, :, None] * rotations,
        offsets=np.full(q, offset),
        ridge=RIDGES[family],
        ridges=RIDGE_FREQUENCY * ridges,
        weights=sizes * (RIDGE_CURVATURE / RIDGE_FREQUENCY**2 if RIDGES[family] else 0.0),
    )
    x0 = rng.standard_normal((starts, n))
    x0 *= 3 / np.linalg.norm(x0, axis=1, keepdims=True)
    extras = {"starts": (starts, 1), "size": (size, 1), "imbalance": (imbalance, 1), "offset": (offset, 0)}
    name = f"{family}:n={n},q={q},condition={condition:.12g},seed={seed}"
    name += "".join(f",{key}={value:.12g}" for key, (value, usual) in extras.items() if value != usual)
    return bowl_problem(bowls, x0, name, family)
