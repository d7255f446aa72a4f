"""T5: with convex objectives, small steps can gain only a shell along the front (theory/convex.md)."""

from fractions import Fraction
from typing import Any, cast

import numpy as np
from sympy import Max, Rational, log, sqrt

from wcc import Claim
from wcc.authoring import Array, Number, to_fractions
from wcc.claims import Evidence, NotApplicable, Standing
from wcc.claims.symbols import convexity, symbol
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.claims.a_priori import FAILURES_PER_START, SMALLEST_STEP
from wcc.theories.dfmo.counting import count
from wcc.theories.dfmo.symbols import L, c, c2, c_hat, delta, eps, extent, gamma, q, r, starts, theta

ROUNDING = 1e-9  # of a float objective, against the largest of its values

diameter = symbol("diameter", "d", "d", nonnegative=True)
faces = symbol("faces", "P", "P")
NEW_POINT_MU = (c_hat + extent * L) * eps / c2  # ν
# g(ν), in a form that allows σ = 0
GAP = NEW_POINT_MU**2 * diameter / Max(NEW_POINT_MU, 2 * convexity * diameter, evaluate=False)
POINTS_PER_DIRECTION = 1 + (1 + log(1 / c)) / log(1 / delta)  # E
SHELL = faces * (GAP + gamma * SMALLEST_STEP**2)
CONVEX_POINTS = 3 * r * POINTS_PER_DIRECTION * SHELL / (gamma * c**2 * SMALLEST_STEP**2) ** q  # B
CONVEX_ITERATIONS = (1 + 1 / log(1 / theta)) * CONVEX_POINTS + starts * FAILURES_PER_START
CONVEX_MAX_ITERATIONS = CONVEX_ITERATIONS + CONVEX_POINTS + starts


def convex(run: Evidence) -> None:
    """The objectives are convex: that is certified, or `convexity` is supplied and the run doesn't contradict it."""
    run.value(convexity)


def several_objectives(run: Evidence) -> None:
    """q ≥ 2."""
    if run.trace.q < 2:
        raise NotApplicable("The statement is for two objectives or more.")


def _diameter(run: Evidence) -> Fraction:
    """The diagonal of the box around the run's points."""
    sides = to_fractions(run.trace.x.max(axis=0)) - to_fractions(run.trace.x.min(axis=0))
    return cast(Fraction, run.value(sqrt(Rational(sides @ sides), evaluate=False)))


def _upper_faces(sides: Array) -> Number:
    return sum(np.delete(sides, i).prod() for i in range(len(sides)))


def _faces(run: Evidence) -> Fraction:
    f_min, reference_point = run.value_box()
    return Fraction(_upper_faces(reference_point - f_min))


def _margins(run: Evidence) -> Array:
    return cast(Array, run.trace.parameters.gamma * run.trace.accepted_step**2)


def _gaps(run: Evidence) -> Array:
    """g(μ) at each point."""
    mu = np.asarray(run.measures.mu.at_points)
    modulus, across = run.number(convexity), run.trace.number(_diameter(run))
    return cast(Array, np.minimum(mu * across, mu * mu / (2 * modulus)) if modulus else mu * across)


def _so_far(run: Evidence, running: np.ufunc, values: Array) -> Array:
    """For each accepted point, over those that lie in a shell no thicker than its own."""
    is_accepted = np.arange(len(values)) >= run.trace.starts
    order = np.argsort(_gaps(run) + _margins(run), kind="stable")
    return running.accumulate(np.where(is_accepted, values, 0 * values)[order])[np.argsort(order)]


def _own_faces(run: Evidence) -> Number:
    """P of the smallest box that holds the run's cubes."""
    values = run.trace.fun
    return _upper_faces((values - values.min(axis=0) + _margins(run)[:, None]).max(axis=0))


def _shell(run: Evidence) -> Array:
    return cast(
        Array, _own_faces(run) * (_so_far(run, np.maximum, _gaps(run)) + _so_far(run, np.maximum, _margins(run)))
    )


_COUNTED: dict[str, Any] = {
    "hypotheses": (convex, several_objectives),
    "symbols": {diameter: _diameter, faces: _faces},
    "forms": ("mu", "descent"),
    "observed": k.iterations,
    "monotone": False,  # ν falls as L grows
    "standing": Standing.PROVED,
    "source": "T5",
}

CLAIMS = [
    *count(
        "t5-iterations",
        until=k.any_critical,
        bound=CONVEX_ITERATIONS,
        methods=("light", "min", "max"),
        statement="iterations until a point is ε-critical, for convex objectives",
        summary="fewer iterations if the objectives are convex",
        **_COUNTED,
    ),
    *count(
        "t5-max-iterations",
        until=k.all_critical,
        bound=CONVEX_MAX_ITERATIONS,
        methods="max",
        statement="iterations until the whole list is ε-critical, for convex objectives",
        variant_of="t5-iterations",
        **_COUNTED,
    ),
    Claim(
        "t5-shell",
        observed=lambda run: _so_far(run, np.add, _margins(run) ** run.trace.q),
        bound=_shell,
        rows="points",
        where=lambda run: np.arange(len(run.trace.x)) >= run.trace.starts,
        hypotheses=[convex],
        rounding=lambda run: ROUNDING * _shell(run),
        noise=lambda run: ROUNDING * _own_faces(run) * abs(run.trace.fun).max(),
        methods=("light", "min", "max", "dms"),
        standing=Standing.PROVED,
        source="T5",
        statement="accepted points with μ ≤ μ̄ and steps β ≤ β̄ have Σ(γβ²)^q ≤ P(g(μ̄) + γβ̄²)",
        variant_of="t5-iterations",
    ),
]
