"""The paper's constants, and the parts that its bounds share. theory/ derives them from their proofs."""

from sympy import Expr, Max, Min, floor, sqrt

from wcc.theories.dfmo.symbols import (
    HI_0,
    C,
    HI_bar,
    K,
    L,
    R,
    c,
    c1,
    c2,
    c_check,
    c_hat,
    c_tilde,
    delta,
    eps,
    eta,
    extent,
    gamma,
    n,
    q,
    r,
    reach,
    theta,
)

PRINTED_SUCCESS = c1 + L * sqrt(n)  # Proposition 2
SUCCESS = c1 + L * reach  # the same for any directions
PRINTED_REACH = sqrt(n)  # right for ± an orthonormal basis
AS_PRINTED = {reach: PRINTED_REACH}  # for a claim's `symbols`: the paper's ĉ, whatever the directions are
GENERAL_REACH = r - 1
DESCENT_REACH = 1 + sqrt(n)  # one direction, and then the coordinates

_GAINS = gamma**q * c ** (2 * q), gamma**q - eta
# With `evaluate`, SymPy would try to compare the arguments, which slows every start.
DEFINITIONS = {
    c1: 2 * (L + gamma) / (delta * (1 - delta)),  # Proposition 2; Table 2 prints c1 + L√n under this name
    c2: (L + 2 * gamma) / (2 * theta),  # Proposition 2
    c_hat: Max(SUCCESS, c2, evaluate=False),  # Proposition 5
    c_tilde: Min(eta * (1 - theta ** (2 * q)) / theta ** (2 * q), *_GAINS, evaluate=False),
    c_check: Min(eta * (1 - theta ** (2 * q)), *_GAINS, evaluate=False),  # Proposition 15
    K: (C + 1) * c_hat + extent * L,  # repair R2
}

# With descent directions these bound μ itself, and 𝒞 is 0 (T1).
DESCENT_SUCCESS = c1 + L * sqrt(n)
DESCENT_FAILURE = DEFINITIONS[c2] + L * sqrt(n) / theta
DESCENT_DEFINITIONS = DEFINITIONS | {c2: DESCENT_FAILURE, c_hat: Max(DESCENT_SUCCESS, c2, evaluate=False)}

# The η in (0, γ^q) at which each constant is largest.
BEST_ETA = {c_tilde: gamma**q * theta ** (2 * q), c_check: gamma**q / (2 - theta ** (2 * q))}

# ε over one of these is the step below which an exploration proves μ ≤ ε.
ANY_EXPLORATION = c_hat * (C + 1)
FAILED_EXPLORATION = c2 * (C + 1)


def best_eta(formula: Expr) -> Expr:
    """The η that is best for the constant in ``formula``: č if it has that, and otherwise c̃."""
    return BEST_ETA[c_check if formula.has(c_check) else c_tilde]


def initial_potential(step: Expr) -> Expr:
    """Φ_0, at the step that the method's Φ follows."""
    return -HI_0 + eta * step ** (2 * q)


def decreases(initial: Expr, sensitivity: Expr, decrease: Expr) -> Expr:
    """How many times Φ can fall by ``decrease`` Δ^2q while Δ > ε / ``sensitivity``."""
    return floor((initial + HI_bar) * sensitivity ** (2 * q) / decrease * eps ** (-2 * q), evaluate=False)


def acceptances(sensitivity: Expr) -> Expr:
    """How many points can be accepted at steps above cε / ``sensitivity``."""
    return (HI_bar - HI_0) * sensitivity ** (2 * q) / (gamma**q * c ** (2 * q)) * eps ** (-2 * q)


def evaluations(explorations: Expr, sensitivity: Expr) -> Expr:
    """The rejected trials of so many explorations, and all the accepted ones."""
    return R * explorations + floor(acceptances(sensitivity), evaluate=False)
