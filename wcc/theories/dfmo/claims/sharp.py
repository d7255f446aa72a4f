"""S1, S2 and S5: the best constant of each per-step inequality. See theory/sharp.md."""

from collections.abc import Callable

from sympy import Expr, Min, sqrt

from wcc import Claim
from wcc.authoring import ULPS, Array, to_floats
from wcc.claims import Evidence, Standing
from wcc.claims.symbols import k, mu_D, symbol, undominated
from wcc.theories.dfmo.claims.convex import convex
from wcc.theories.dfmo.claims.steps import EXPANDING
from wcc.theories.dfmo.decreases import Steps, decrease, gain, largest_steps, linked_steps, smallest_steps
from wcc.theories.dfmo.slopes import by_outcome, slope
from wcc.theories.dfmo.symbols import (
    L,
    c,
    c2,
    delta,
    eta,
    gamma,
    n,
    q,
    r,
    theta,
)

LIGHT = ("light", "min", "max", "spread")

c_success = symbol("c_success", "c₁*", r"c_1^*", "the best bound on μ_D/Δ after an exploration that succeeds")


def by_directions(for_a_basis: Expr, for_any: Expr) -> Callable[[Evidence], Expr]:
    """One formula for ± an orthonormal basis, and another for any directions."""
    return lambda run: for_a_basis if run.measures.orthonormal else for_any


# S1. The midpoint of a rejected expansion lies MIDPOINT steps out, and its margin is MARGIN_SLOPE steps of slope.
MIDPOINT, MARGIN_SLOPE = (1 + delta) / (2 * delta), gamma / (delta * (1 - delta))
BASIS_SUCCESS = L * sqrt(n - 1 + MIDPOINT**2) + MARGIN_SLOPE
GENERAL_SUCCESS = L * (r - 1 + MIDPOINT) + MARGIN_SLOPE

S1 = slope(
    "prop-2-sharp",
    mu_D[k] <= by_outcome(success=c_success, failure=c2),
    symbols={c_success: by_directions(BASIS_SUCCESS, GENERAL_SUCCESS)},
    where=undominated[k],
    methods=EXPANDING,
    survives=("search", "loop"),
    standing=Standing.PROVED,
    source="S1",
    statement="at undominated centres, with t = (1 + δ)/(2δ) and g = γ/(δ(1 − δ)): μ_D(x_k) ≤ c₂Δ_{k+1} on "
    "failure, and ≤ (L√(n − 1 + t²) + g)Δ_{k+1} on success; r − 1 + t for the root unless D is ± an orthonormal basis",
    variant_of="prop-2",
)

# S5. A convex f is L‖x‖²/4 plus a function whose gradient is (L/2)-Lipschitz, and S1 applies to that.
CONVEX_SUCCESS = (BASIS_SUCCESS + L * MIDPOINT + MARGIN_SLOPE) / 2

S5 = slope(
    "prop-2-convex",
    mu_D[k] <= by_outcome(success=c_success, failure=c2),
    symbols={c_success: by_directions(CONVEX_SUCCESS, GENERAL_SUCCESS)},
    where=undominated[k],
    hypotheses=[convex],
    methods=EXPANDING,
    survives=("search", "loop"),
    standing=Standing.PROVED,
    source="S5",
    statement="for convex objectives, S1 with (L(t + √(n − 1 + t²))/2 + g)Δ_{k+1} on success, if D is ± an orthonormal "
    "basis",
    summary="with convex objectives, a small step means still smaller slopes",
    variant_of="prop-2",
)

# S2. An expansion accepts a geometric series of steps, and gains the sum of their cubes.
GROWN_CUBES = 1 + delta ** (2 * q)
LARGEST_ETA = gamma**q / (1 - delta ** (2 * q))
_SHRUNK = theta ** (2 * q)
NEW_STEP_DECREASE = Min(eta * (1 - _SHRUNK) / _SHRUNK, gamma**q * c ** (2 * q), LARGEST_ETA - eta, evaluate=False)
OLD_STEP_DECREASE = Min(eta * (1 - _SHRUNK), gamma**q * c ** (2 * q), evaluate=False)
BEST_DECREASE = Min(gamma**q * c ** (2 * q), LARGEST_ETA * (1 - _SHRUNK), evaluate=False)
NEW_STEP_ETA, OLD_STEP_ETA = BEST_DECREASE * _SHRUNK / (1 - _SHRUNK), BEST_DECREASE / (1 - _SHRUNK)


def _gain(number: int, steps: Steps, methods: tuple[str, ...]) -> Claim:
    def rounding(run: Evidence) -> Array:
        """In floats, δ times an expanded step is not quite the step before it."""
        return run.trace.q * ULPS * to_floats(run.measures.gains)

    return gain(
        f"prop-{number}-sharp",
        steps,
        cubes=GROWN_CUBES,
        rounding=rounding,
        methods=methods,
        survives="search" if methods == LIGHT else (),
        source="S2",
        statement="on success, HI_k − HI_{k+1} ≤ −(1 + δ^2q)(γΔ²)^q if the step grew to Δ, and otherwise ≤ −(γc²Δ²)^q",
        variant_of=f"prop-{number}",
    )


def _decrease(number: int, steps: Steps, methods: tuple[str, ...], at_old_step: bool = False) -> Claim:
    constant, best = (OLD_STEP_DECREASE, OLD_STEP_ETA) if at_old_step else (NEW_STEP_DECREASE, NEW_STEP_ETA)
    return decrease(
        f"prop-{number}-sharp",
        steps,
        constant,
        at_old_step,
        symbols={eta: lambda run: run.option("eta") or best},
        methods=methods,
        survives="search" if methods == LIGHT else (),
        source="S2",
        statement=f"Proposition {number} with its best constant: at the best η, γ^q min{{c^2q, (1 − θ^2q)/(1 − δ^2q)}}",
        variant_of=f"prop-{number}",
    )


S2 = [
    _gain(3, largest_steps, ("strong",)),
    _decrease(4, largest_steps, ("strong",)),
    _gain(7, linked_steps, LIGHT),
    _decrease(8, linked_steps, LIGHT),
    _decrease(12, smallest_steps, ("min",)),
    _decrease(15, linked_steps, ("max",), at_old_step=True),
]

CLAIMS = [S1, S5, *S2]
