"""DFMOstrong: Propositions 3 to 6 and Remark 2, with the repairs R1 and R2."""

from typing import cast

from wcc.authoring import Array
from wcc.claims import Evidence, Standing
from wcc.claims.hypotheses import first_steps, measure_belongs_to_points, no_dominated_centre
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.decreases import decrease, from_start, gain, largest_steps
from wcc.theories.dfmo.formulas import ANY_EXPLORATION, AS_PRINTED, decreases, evaluations
from wcc.theories.dfmo.meanings import assumption_3
from wcc.theories.dfmo.slopes import slope
from wcc.theories.dfmo.symbols import C, HI_bar, K, L, Phi_0, c_hat, c_tilde, eps, extent, largest_start, longest_list

PROPOSITION_3 = gain("prop-3", largest_steps, methods="strong", source="Proposition 3")

PROPOSITION_4 = [
    decrease(
        "prop-4",
        largest_steps,
        c_tilde,
        methods="strong",
        source="Proposition 4",
        statement="Φ_{k+1} − Φ_k ≤ −c̃Δ̄_{k+1}^2q",
        summary="a potential of hypervolume and steps always falls",
    ),
    decrease(
        "prop-4-sum",
        largest_steps,
        c_tilde,
        summed=from_start,
        methods="strong",
        source="Proposition 4, telescoped",
        statement="Φ_k − Φ_0 ≤ −c̃ΣΔ̄_j^2q",
        variant_of="prop-4",
    ),
]


def _at_centres(run: Evidence) -> Array:
    return run.measures.mu_d.at_centres


def _by_delta_bar(run: Evidence) -> Array:
    return cast(Array, run.number(c_hat) * run.measures.delta_bar[run.trace.iteration + 1])


PROOF_OF_PROPOSITION_5 = [
    slope(
        "prop-5-step",
        _at_centres,
        _by_delta_bar,
        symbols=AS_PRINTED,
        methods="strong",
        standing=Standing.REFUTED_BY_RUN,
        source="the proof of Proposition 5",
        statement="max μ_D over X_k ≤ ĉΔ̄_{k+1}",
        summary="small steps mean small slopes at all points",
    ),
    slope(
        "prop-5-step-repaired",
        _at_centres,
        _by_delta_bar,
        where=lambda run: run.measures.centre_undominated,
        methods="strong",
        standing=Standing.PROVED,
        source="the proof of Proposition 5, repaired",
        statement="max μ_D over the undominated centres ≤ ĉΔ̄_{k+1}",
        variant_of="prop-5-step",
    ),
]

STRONG_ITERATIONS = decreases(Phi_0, ANY_EXPLORATION, c_tilde)
SKIPPING_ITERATIONS = 1 + decreases(Phi_0, K, c_tilde)
SKIPPING = [no_dominated_centre, measure_belongs_to_points]
# R2 bounds a new point through its centre, so it needs Assumption 3 a little below ε too.
SKIPPING_THRESHOLD = eps * c_hat / (c_hat + extent * L)
SKIPPING_C = {C: lambda run: assumption_3(run, run.value(SKIPPING_THRESHOLD))}

PROPOSITION_5 = [
    *count(
        "prop-5",
        observed=k.lists_above_eps,
        until=k.end_if_critical,
        bound=STRONG_ITERATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols=AS_PRINTED,
        methods="strong",
        standing=Standing.REFUTED_BY_ARGUMENT,
        source="Proposition 5",
        statement="|K_ε| over the iterations run",
        summary="few iterations have μ above the tolerance",
    ),
    *count(
        "prop-5-repaired",
        observed=k.survivors_above_eps,
        until=k.end_if_critical,
        bound=STRONG_ITERATIONS,
        forms=EVERY_FORM,
        methods="strong",
        standing=Standing.PROVED,
        source="repair R1",
        statement="iterations with Γ(X_k ∩ X_{k+1}) > ε",
        variant_of="prop-5",
    ),
    *count(
        "prop-5-skipping",
        observed=k.lists_above_eps,
        until=k.end_if_critical,
        bound=SKIPPING_ITERATIONS,
        hypotheses=SKIPPING,
        symbols=SKIPPING_C,
        settings={"skip_dominated": True},
        forms=EVERY_FORM,
        methods="strong",
        standing=Standing.PROVED,
        source="repair R2",
        statement="|K_ε| when dominated centres are skipped",
        variant_of="prop-5",
    ),
    *count(
        "prop-5-finite",
        observed=k.survivors_above_eps,
        bound=STRONG_ITERATIONS,
        symbols={HI_bar: k.final_potential("delta_bar")},
        forms=["muD"],
        methods="strong",
        standing=Standing.PROVED,
        source="repair R1, for a finite run",
        statement="iterations with Γ(X_k ∩ X_{k+1}) > ε, against Φ₀ − Φ_k",
        variant_of="prop-5",
    ),
]

REMARK_2 = [
    *count(
        "remark-2",
        observed=k.iterations,
        until=k.own_index,
        bound=STRONG_ITERATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols=AS_PRINTED,
        methods="strong",
        standing=Standing.REFUTED_BY_ARGUMENT,
        source="Remark 2",
        statement="iterations until the whole list is ε-critical",
        summary="iterations until all points meet the tolerance",
    ),
    *count(
        "remark-2-repaired",
        observed=k.iterations,
        until=k.own_index,
        bound=SKIPPING_ITERATIONS,
        hypotheses=SKIPPING,
        symbols=SKIPPING_C,
        settings={"skip_dominated": True},
        forms=EVERY_FORM,
        methods="strong",
        standing=Standing.PROVED,
        source="repair R2",
        statement="iterations until the whole list is ε-critical, when dominated centres are skipped",
        variant_of="remark-2",
    ),
]

STRONG_EVALUATIONS = evaluations(longest_list * STRONG_ITERATIONS, ANY_EXPLORATION)
SKIPPING_EVALUATIONS = evaluations(longest_list * SKIPPING_ITERATIONS, K)

PROPOSITION_6 = [
    *count(
        "prop-6",
        observed=k.evaluations,
        until=k.own_index,
        bound=STRONG_EVALUATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols=AS_PRINTED,
        methods="strong",
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 6",
        statement="evaluations up to j_ε",
        summary="evaluations until all points meet the tolerance",
    ),
    *count(
        "prop-6-repaired",
        observed=k.evaluations,
        until=k.own_index,
        bound=SKIPPING_EVALUATIONS,
        hypotheses=[*SKIPPING, first_steps(largest_start, eps / K, "Δ̄₀ ≥ ε/K", strictly=False)],
        symbols=SKIPPING_C,
        settings={"skip_dominated": True},
        forms=EVERY_FORM,
        methods="strong",
        standing=Standing.PROVED,
        source="repair R2",
        statement="evaluations up to j_ε, when dominated centres are skipped and Δ̄₀ ≥ ε/K",
        variant_of="prop-6",
    ),
]

CLAIMS = [PROPOSITION_3, *PROPOSITION_4, *PROOF_OF_PROPOSITION_5, *PROPOSITION_5, *REMARK_2, *PROPOSITION_6]
