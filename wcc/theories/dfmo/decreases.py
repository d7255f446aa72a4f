"""The shapes of the inequalities on what a step gains in hypervolume, and takes off Φ. They rest on values alone."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from sympy import Expr

from wcc import Claim
from wcc.authoring import ULPS, Array, Number, to_floats
from wcc.claims import Evidence, Standing
from wcc.claims.hypotheses import reference_point_fits
from wcc.theories.dfmo import meanings
from wcc.theories.dfmo.symbols import c_tilde, eta

Steps = Callable[[Evidence], tuple[Array, Array]]  # before and after each iteration


def largest_steps(run: Evidence) -> tuple[Array, Array]:
    return run.measures.delta_bar[:-1], run.measures.delta_bar[1:]


def smallest_steps(run: Evidence) -> tuple[Array, Array]:
    return run.measures.xi[:-1], run.measures.xi[1:]


def linked_steps(run: Evidence) -> tuple[Array, Array]:
    """Each iteration extends the sequences through its centre, and all of them by the same pair of steps."""
    return run.measures.delta_in, run.measures.delta_out


def margin_volume(run: Evidence, steps: Array) -> Array:
    return cast(Array, (run.trace.parameters.gamma * steps * steps) ** run.trace.q)


def gain(id: str, steps: Steps, cubes: Expr | int = 1, **details: Any) -> Claim:
    """A success gains ``cubes`` cubes of the margin at the new step if it grew, and otherwise one at c times it."""

    def least_gain(run: Evidence) -> Array:
        before, after = steps(run)
        grown, kept = run.number(cubes) * margin_volume(run, after), margin_volume(run, run.trace.parameters.c * after)
        return -np.where(after > before, grown, kept)

    usual: dict[str, Any] = {
        "statement": "on success, HI_k − HI_{k+1} ≤ −(γΔ²)^q if the step grew to Δ, and otherwise ≤ −(γc²Δ²)^q",
        "summary": "a successful iteration makes enough progress",
        "rounding": lambda run: 0.0,
    }
    return Claim(
        id,
        observed=lambda run: -run.measures.gains,
        bound=least_gain,
        hypotheses=[reference_point_fits],
        standing=Standing.PROVED,
        rows="iterations",
        where=lambda run: run.measures.successful,
        **usual | details,
    )


def decrease(
    id: str,
    steps: Steps,
    constant: Expr = c_tilde,
    at_old_step: bool = False,
    summed: Callable[[Evidence, Array], Array] = lambda run, terms: terms,
    **details: Any,
) -> Claim:
    """Φ falls by ``constant`` times the step to the power 2q. A claim may give η a value of its own."""

    def weight(run: Evidence) -> Number:
        return run.value(eta) if eta.name in run.claim.symbols else meanings.eta(run, constant)

    def bound(run: Evidence) -> Array:
        return summed(run, -run.number(constant) * steps(run)[0 if at_old_step else 1] ** (2 * run.trace.q))

    def rounding(run: Evidence) -> Array:
        terms = to_floats(np.maximum(*steps(run))) ** (2 * run.trace.q) * to_floats(weight(run))
        return run.trace.q * ULPS * summed(run, terms)

    return Claim(
        id,
        observed=lambda run: summed(run, run.measures.phi_changes(weight(run), *steps(run))),
        bound=bound,
        hypotheses=[reference_point_fits],
        standing=Standing.PROVED,
        rows="iterations",
        rounding=rounding,
        **details,
    )


def from_start(run: Evidence, terms: Array) -> Array:
    return np.cumsum(terms)


def along_sequences(run: Evidence, terms: Array) -> Array:
    """For each iteration, the sum of ``terms`` over the iterations of the sequence that it extends."""
    linked = run.measures.linked
    return linked.running_sums(terms)[linked.of_centre] + terms
