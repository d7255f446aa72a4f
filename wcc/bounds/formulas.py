"""Every constant and bound. theory/ derives them from their proofs; all numbers and tables come from here."""

from typing import NamedTuple

from sympy import Expr, Max, Min, Mul, floor, log, sqrt

from wcc.bounds.symbols import (
    HI_0,
    C,
    HI_bar,
    K,
    L,
    Phi_0,
    Phi_bar_0,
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
    gamma,
    largest_start,
    longest_list,
    n,
    q,
    r,
    reach,
    sequences,
    smallest_start,
    starts,
    theta,
)  # fmt: skip

PRINTED_SUCCESS = c1 + L * sqrt(n)  # Proposition 2
SUCCESS = c1 + L * reach  # the same for any directions
PRINTED_REACH = sqrt(n)  # right for ± an orthonormal basis
GENERAL_REACH = r - 1

DEFINITIONS = {
    c1: 2 * (L + gamma) / (delta * (1 - delta)),  # Proposition 2; Table 2 prints c1 + L√n under this name
    c2: (L + 2 * gamma) / (2 * theta),  # Proposition 2
    c_hat: Max(SUCCESS, c2),  # Proposition 5
    c_tilde: Min(eta * (1 - theta ** (2 * q)) / theta ** (2 * q), gamma**q * c ** (2 * q), gamma**q - eta),
    c_check: Min(eta * (1 - theta ** (2 * q)), gamma**q * c ** (2 * q), gamma**q - eta),  # Proposition 15
    K: (C + 1) * c_hat + r * L,  # repair R2
}

# With descent directions these bound μ itself, and 𝒞 is 0 (T1).
DESCENT_SUCCESS = c1 + L * sqrt(n)
DESCENT_FAILURE = DEFINITIONS[c2] + L * sqrt(n) / theta
DESCENT_DEFINITIONS = DEFINITIONS | {c2: DESCENT_FAILURE, c_hat: Max(DESCENT_SUCCESS, c2)}

# The η in (0, γ^q) at which each constant is largest.
BEST_ETA = {c_tilde: gamma**q * theta ** (2 * q), c_check: gamma**q / (2 - theta ** (2 * q))}

# ε over one of these is the step below which an exploration proves μ ≤ ε.
ANY_EXPLORATION = c_hat * (C + 1)
FAILED_EXPLORATION = c2 * (C + 1)


def initial_potential(step: Expr) -> Expr:
    """Φ_0, at the step that the method's Φ follows."""
    return -HI_0 + eta * step ** (2 * q)


def _decreases(initial: Expr, sensitivity: Expr, decrease: Expr) -> Expr:
    """How many times Φ can fall by ``decrease`` Δ^2q while Δ > ε / ``sensitivity``."""
    return floor((initial + HI_bar) * sensitivity ** (2 * q) / decrease * eps ** (-2 * q), evaluate=False)


def _acceptances(sensitivity: Expr) -> Expr:
    """How many points can be accepted at steps above cε / ``sensitivity``."""
    return (HI_bar - HI_0) * sensitivity ** (2 * q) / (gamma**q * c ** (2 * q)) * eps ** (-2 * q)


def _evaluations(explorations: Expr, sensitivity: Expr) -> Expr:
    return R * explorations + floor(_acceptances(sensitivity), evaluate=False)


STRONG_ITERATIONS = _decreases(Phi_0, ANY_EXPLORATION, c_tilde)  # Proposition 5, Remark 2
STRONG_EVALUATIONS = _evaluations(longest_list * STRONG_ITERATIONS, ANY_EXPLORATION)  # Proposition 6
SKIPPING_ITERATIONS = 1 + _decreases(Phi_0, K, c_tilde)  # repair R2
SKIPPING_EVALUATIONS = _evaluations(longest_list * SKIPPING_ITERATIONS, K)
SKIPPING_THRESHOLD = eps * c_hat / (c_hat + r * L)  # R2 needs Assumption 3 at centres with μ above this

LIGHT_ITERATIONS = sequences * _decreases(Phi_bar_0, FAILED_EXPLORATION, c_tilde)  # Proposition 9
SEQUENCE_ITERATIONS = _decreases(Phi_bar_0, ANY_EXPLORATION, c_tilde)  # the proof of Proposition 10
LIGHT_EVALUATIONS = _evaluations(LIGHT_ITERATIONS, FAILED_EXPLORATION)  # Proposition 11

MIN_ITERATIONS = STRONG_ITERATIONS  # the proof of Proposition 13, with Φ_0 taken at ξ_0
MIN_EVALUATIONS = _evaluations(MIN_ITERATIONS, ANY_EXPLORATION)  # Proposition 14

PRINTED_STEP_ITERATIONS = sequences * _decreases(Phi_bar_0, Mul(), c_tilde)  # Proposition 16, with ε for its δ
STEP_ITERATIONS = sequences * _decreases(Phi_bar_0, Mul(), c_check)  # and its proof
MAX_ITERATIONS = sequences * _decreases(Phi_bar_0, ANY_EXPLORATION, c_check)  # Proposition 17
MAX_EVALUATIONS = _evaluations(MAX_ITERATIONS, ANY_EXPLORATION)  # Proposition 18

# T2: no linked sequences, so it is known before the run.
SMALLEST_STEP = Min(smallest_start, eps / FAILED_EXPLORATION)
LARGEST_STEP = Max(largest_start, (HI_bar - HI_0) ** (1 / (2 * q)) / sqrt(gamma), evaluate=False)
ACCEPTED_POINTS = _acceptances(eps / SMALLEST_STEP)
FAILURES_PER_POINT = log(LARGEST_STEP / SMALLEST_STEP) / log(1 / theta)
A_PRIORI_ITERATIONS = ACCEPTED_POINTS + (starts + ACCEPTED_POINTS) * FAILURES_PER_POINT
A_PRIORI_EVALUATIONS = R * A_PRIORI_ITERATIONS + ACCEPTED_POINTS
# Until all of DFMOmax's list is ε-critical, a point may fail once more: from above the smallest step to below.
A_PRIORI_MAX_ITERATIONS = A_PRIORI_ITERATIONS + starts + ACCEPTED_POINTS
A_PRIORI_MAX_EVALUATIONS = R * A_PRIORI_MAX_ITERATIONS + ACCEPTED_POINTS


class Row(NamedTuple):
    """A row of the paper's Table 1. It prints the order of ``evaluations``."""

    above_eps: Expr | None
    iterations: Expr
    evaluations: Expr
    evaluations_order: Expr


_RATE = eps ** (-2 * q)
TABLE_1 = {
    "strong": Row(STRONG_ITERATIONS, STRONG_ITERATIONS, STRONG_EVALUATIONS, n ** (q + 1) * longest_list * _RATE),
    "light": Row(None, LIGHT_ITERATIONS, LIGHT_EVALUATIONS, n * sequences * _RATE),
    "min": Row(None, MIN_ITERATIONS, MIN_EVALUATIONS, n ** (q + 1) * _RATE),
    "max": Row(None, MAX_ITERATIONS, MAX_EVALUATIONS, n ** (q + 1) * sequences * _RATE),
}
