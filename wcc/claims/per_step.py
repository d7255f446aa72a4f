"""The inequalities about single explorations and iterations. These are the sharp checks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from wcc.arithmetic import Array, to_float, to_floats
from wcc.bounds import formulas, symbols
from wcc.claims.claim import Claim, Standing
from wcc.claims.evidence import Evidence, Form
from wcc.claims.hypotheses import reference_point_fits, smooth_and_unconstrained
from wcc.claims.lipschitz import unexplained_slope, value_noise
from wcc.claims.verdicts import ULPS
from wcc.trace.trace import METHODS

LIGHT = ("light", "min", "max", "spread")
EXPANDING = ("strong", *LIGHT)
Steps = Callable[[Evidence], tuple[Array, Array]]  # before and after each iteration


def slope_noise(run: Evidence) -> Array:
    """How much of a slope the objectives' rounding could hide from each exploration, at its smallest step."""
    trace, measures, parameters = run.trace, run.measures, run.trace.parameters
    curvature = to_float(run.value(symbols.L))
    noise = value_noise(trace.fun, measures.gradients, trace.x, curvature)[trace.centre]
    return trace.n * noise / ((1 - parameters.delta) * parameters.c * measures.delta_in)


def _measured_slope_noise(run: Evidence) -> Array:
    """The same, and where the inequality may be broken, what the objectives show when evaluated there again.

    No model foresees cancellation such as that in 1 − cos x. A faulty solver leaves no such trace.
    """
    trace, measures, noise = run.trace, run.measures, slope_noise(run)
    least_bound = min(run.number(symbols.c1), run.number(symbols.c2)) * measures.delta_out
    lipschitz, errors = run.number(symbols.L), 2 * trace.n / (1 - trace.parameters.delta)
    for exploration in np.flatnonzero(measures.polled & (run.criticality.at_centres > least_bound)).tolist():
        noise[exploration] += errors * unexplained_slope(measures, exploration, lipschitz)
    return noise


def _gradient_rounding(run: Evidence) -> Array:
    return ULPS * run.trace.n * np.abs(run.measures.gradients).max(axis=(1, 2))[run.trace.centre]


def _criticality_claim(id: str, bound: Any, where: Any, form: Form = "muD", **details: Any) -> Claim:
    return Claim(
        id,
        lambda run: run.criticality.at_centres,
        bound,
        rows="explorations",
        where=lambda run: run.measures.polled & where(run),
        form=form,
        hypotheses=[smooth_and_unconstrained],
        rounding=_gradient_rounding,
        noise=_measured_slope_noise,
        **details,
    )


def _by_outcome(success: Expr) -> Callable[[Evidence], Array]:
    def bound(run: Evidence) -> Array:
        constants = np.array([run.number(symbols.c2), run.number(success)])
        return constants[run.trace.succeeded.astype(int)] * run.measures.delta_out

    return bound


def _by_delta_bar(run: Evidence) -> Array:
    return run.number(symbols.c_hat) * run.measures.delta_bar[run.trace.iteration + 1]


def _everywhere(run: Evidence) -> bool:
    return True


def _undominated(run: Evidence) -> Array:
    return run.measures.centre_undominated


def _largest_steps(run: Evidence) -> tuple[Array, Array]:
    return run.measures.delta_bar[:-1], run.measures.delta_bar[1:]


def _smallest_steps(run: Evidence) -> tuple[Array, Array]:
    return run.measures.xi[:-1], run.measures.xi[1:]


def _linked_steps(run: Evidence) -> tuple[Array, Array]:
    """Each iteration extends the sequences through its centre, and all of them by the same pair of steps."""
    return run.measures.delta_in, run.measures.delta_out


def _margin_volume(run: Evidence, steps: Array) -> Array:
    return (run.trace.parameters.gamma * steps * steps) ** run.trace.q


def _gain_claim(id: str, source: str, steps: Steps, methods: tuple[str, ...]) -> Claim:
    def least_gain(run: Evidence) -> Array:
        before, after = steps(run)
        return -_margin_volume(run, np.where(after > before, after, run.trace.parameters.c * after))

    return Claim(
        id,
        lambda run: -run.measures.gains,
        least_gain,
        source=source,
        statement="on success, HI_k − HI_{k+1} ≤ −(γΔ²)^q if the step grew to Δ, and otherwise ≤ −(γc²Δ²)^q",
        hypotheses=[reference_point_fits],
        methods=methods,
        standing=Standing.PROVED,
        rows="iterations",
        where=lambda run: run.measures.successful,
    )


def _decrease_claim(
    id: str,
    steps: Steps,
    constant: Symbol = symbols.c_tilde,
    summed: Callable[[Evidence, Array], Array] = lambda run, terms: terms,
    **details: Any,
) -> Claim:
    """Φ falls by c̃ times the new step's power, or by č times the old one's."""

    def bound(run: Evidence) -> Array:
        before, after = steps(run)
        return summed(
            run, -run.number(constant) * (before if constant == symbols.c_check else after) ** (2 * run.trace.q)
        )

    def rounding(run: Evidence) -> Array:
        terms = to_floats(np.maximum(*steps(run))) ** (2 * run.trace.q) * to_float(run.eta(constant))
        return run.trace.q * ULPS * summed(run, terms)

    return Claim(
        id,
        lambda run: summed(run, run.measures.phi_changes(run.eta(constant), *steps(run))),
        bound,
        hypotheses=[reference_point_fits],
        standing=Standing.PROVED,
        rows="iterations",
        rounding=rounding,
        **details,
    )


def _from_start(run: Evidence, terms: Array) -> Array:
    return np.cumsum(terms)


def _along_sequences(run: Evidence, terms: Array) -> Array:
    """For each iteration, the sum of ``terms`` over the iterations of the sequence that it extends."""
    linked = run.measures.linked
    totals = linked.along(np.concatenate([terms[:1] * 0, terms])[linked.born]) if len(terms) else terms
    return totals[linked.of_centre] + terms


PER_STEP = [
    Claim(
        "prop-1",
        lambda run: -run.measures.replay.gains,
        lambda run: -_margin_volume(run, run.trace.accepted_step),
        source="Propositions 1 and 19",
        statement="a point accepted with the margin ν = γβ² has HI(Y) − HI(Y ∪ {y}) ≤ −ν^q",
        hypotheses=[reference_point_fits],
        methods=METHODS,
        standing=Standing.PROVED,
        rows="points",
        where=lambda run: run.trace.origin >= 0,
    ),
    _criticality_claim(
        "prop-2",
        _by_outcome(formulas.PRINTED_SUCCESS),
        _everywhere,
        source="Proposition 2",
        statement="μ_D(x_k) ≤ (c₁ + L√n)Δ_{k+1} on success, and ≤ c₂Δ_{k+1} on failure",
        methods=EXPANDING,
        standing=Standing.REFUTED_BY_RUN,
    ),
    _criticality_claim(
        "prop-2-repaired",
        _by_outcome(formulas.SUCCESS),
        _undominated,
        source="Proposition 2, repaired",
        statement="the same at undominated centres, with r − 1 for √n unless D is ± an orthonormal basis",
        methods=EXPANDING,
        standing=Standing.PROVED,
    ),
    _criticality_claim(
        "t1",
        _by_outcome(formulas.DESCENT_SUCCESS),
        _undominated,
        form="descent",
        source="T1",
        statement="at undominated centres, μ(x_k) ≤ (c₁ + L√n)Δ_{k+1} on success, and ≤ (c₂ + L√n/θ)Δ_{k+1} on failure",
        methods=EXPANDING,
        standing=Standing.PROVED,
    ),
    _gain_claim("prop-3", "Proposition 3", _largest_steps, ("strong",)),
    _decrease_claim(
        "prop-4", _largest_steps, source="Proposition 4", statement="Φ_{k+1} − Φ_k ≤ −c̃Δ̄_{k+1}^2q", methods=["strong"]
    ),
    _decrease_claim(
        "prop-4-sum",
        _largest_steps,
        summed=_from_start,
        source="Proposition 4, telescoped",
        statement="Φ_k − Φ_0 ≤ −c̃ΣΔ̄_j^2q",
        methods=["strong"],
    ),
    _criticality_claim(
        "prop-5-step",
        _by_delta_bar,
        _everywhere,
        source="the proof of Proposition 5",
        statement="max μ_D over X_k ≤ ĉΔ̄_{k+1}",
        methods=["strong"],
        standing=Standing.REFUTED_BY_RUN,
    ),
    _criticality_claim(
        "prop-5-step-repaired",
        _by_delta_bar,
        _undominated,
        source="the proof of Proposition 5, repaired",
        statement="max μ_D over the undominated centres ≤ ĉΔ̄_{k+1}",
        methods=["strong"],
        standing=Standing.PROVED,
    ),
    _gain_claim("prop-7", "Proposition 7", _linked_steps, LIGHT),
    _decrease_claim(
        "prop-8",
        _linked_steps,
        source="Proposition 8",
        statement="along a linked sequence, Φ_{j_k} − Φ_{j_{k−1}} ≤ −c̃Δ_{j_k}^2q",
        methods=LIGHT,
    ),
    _decrease_claim(
        "prop-8-sum",
        _linked_steps,
        summed=_along_sequences,
        source="Proposition 8, telescoped",
        statement="over 𝒦_i, Σ(Φ_{j_k} − Φ_{j_{k−1}}) ≤ −c̃ΣΔ_{j_k}^2q",
        methods=LIGHT,
    ),
    _decrease_claim(
        "prop-12", _smallest_steps, source="Proposition 12", statement="Φ_k − Φ_{k−1} ≤ −c̃ξ_k^2q", methods=["min"]
    ),
    _decrease_claim(
        "prop-12-sum",
        _smallest_steps,
        summed=_from_start,
        source="Proposition 12, telescoped",
        statement="Φ_k − Φ_0 ≤ −c̃Σξ_j^2q",
        methods=["min"],
    ),
    _decrease_claim(
        "prop-15",
        lambda run: (run.measures.delta_bar[:-1], run.measures.delta_out),
        symbols.c_check,
        source="Proposition 15",
        statement="along a linked sequence, Φ_{j_k} − Φ_{j_{k−1}} ≤ −čΔ̄_{k−1}^2q",
        methods=["max"],
    ),
]
