"""DFMOlight, with any selection rule: Propositions 7 to 11, with the repair R3."""

from wcc.claims import Evidence, Standing
from wcc.claims.hypotheses import first_steps, measure_belongs_to_points
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.decreases import along_sequences, decrease, gain, linked_steps
from wcc.theories.dfmo.formulas import ANY_EXPLORATION, AS_PRINTED, FAILED_EXPLORATION, decreases, evaluations
from wcc.theories.dfmo.symbols import HI_bar, Phi_bar_0, c_tilde, eps, sequences, smallest_start

LIGHT = ("light", "min", "max")
R3 = ", with dead sequences counted and first steps above ε/(c₂(𝒞 + 1))"
LARGE_FIRST_STEPS = first_steps(smallest_start, eps / FAILED_EXPLORATION, "every first Δ > ε/(c₂(𝒞 + 1))")

PROPOSITION_7 = gain("prop-7", linked_steps, methods=(*LIGHT, "spread"), survives="search", source="Proposition 7")

PROPOSITION_8 = [
    decrease(
        "prop-8",
        linked_steps,
        c_tilde,
        methods=(*LIGHT, "spread"),
        survives="search",
        source="Proposition 8",
        statement="along a linked sequence, Φ_{j_k} − Φ_{j_{k−1}} ≤ −c̃Δ_{j_k}^2q",
        summary="a potential falls from a point to one found from it",
    ),
    decrease(
        "prop-8-sum",
        linked_steps,
        c_tilde,
        summed=along_sequences,
        methods=(*LIGHT, "spread"),
        survives="search",
        source="Proposition 8, telescoped",
        statement="over 𝒦_i, Σ(Φ_{j_k} − Φ_{j_{k−1}}) ≤ −c̃ΣΔ_{j_k}^2q",
        variant_of="prop-8",
    ),
]

SEQUENCE_ITERATIONS = decreases(Phi_bar_0, ANY_EXPLORATION, c_tilde)
LIGHT_ITERATIONS = sequences * decreases(Phi_bar_0, FAILED_EXPLORATION, c_tilde)

PROPOSITION_9 = [
    *count(
        "prop-9",
        observed=k.iterations,
        until=k.any_critical,
        bound=LIGHT_ITERATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols={sequences: k.alive_sequences(earlier=1)},
        methods=LIGHT,
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 9",
        statement="iterations until a point is ε-critical",
        summary="iterations until one point meets the tolerance",
    ),
    *count(
        "prop-9-repaired",
        observed=k.iterations,
        until=k.any_critical,
        bound=LIGHT_ITERATIONS,
        hypotheses=[LARGE_FIRST_STEPS],
        forms=EVERY_FORM,
        methods=LIGHT,
        standing=Standing.PROVED,
        source="repair R3",
        statement="iterations until a point is ε-critical" + R3,
        variant_of="prop-9",
    ),
    *count(
        "prop-9-any-steps",
        observed=k.iterations,
        until=k.any_critical,
        bound=sequences * SEQUENCE_ITERATIONS,
        forms=EVERY_FORM,
        methods=LIGHT,
        standing=Standing.PROVED,
        source="repair R3, for any first steps",
        statement="iterations until a point is ε-critical, with dead sequences counted and ĉ for c₂",
        variant_of="prop-9",
    ),
    *count(
        "prop-9-finite",
        observed=k.iterations,
        until=k.any_critical_or_end,
        bound=LIGHT_ITERATIONS,
        hypotheses=[LARGE_FIRST_STEPS],
        symbols={HI_bar: k.final_potential(None)},
        forms=["muD"],
        methods=LIGHT,
        standing=Standing.PROVED,
        source="repair R3, for a finite run",
        statement="iterations with Γ̄(X_k) > ε, against the HI gained",
        variant_of="prop-9",
    ),
]

PROPOSITION_10 = [
    *count(
        "prop-10",
        observed=k.pairs_above_eps,
        until=k.end_once_any_critical,
        bound=SEQUENCE_ITERATIONS,
        hypotheses=[Evidence.require_global_constants],
        symbols=AS_PRINTED,
        methods=LIGHT,
        standing=Standing.REFUTED_BY_ARGUMENT,
        source="Proposition 10, with the constant of its proof",
        statement="|K_ε^i| so far, on the worst sequence",
        summary="a line of descendants has few points with μ > ε",
    ),
    *count(
        "prop-10-any-directions",
        observed=k.pairs_above_eps,
        until=k.end_once_any_critical,
        bound=SEQUENCE_ITERATIONS,
        hypotheses=[Evidence.require_global_constants],
        methods=LIGHT,
        standing=Standing.PROVED,
        source="Proposition 10, repaired",
        statement="|K_ε^i| so far, with κ for √n",
        variant_of="prop-10",
    ),
    *count(
        "prop-10-repaired",
        observed=k.pairs_above_eps,
        until=k.end_once_any_critical,
        bound=SEQUENCE_ITERATIONS + 1,
        forms=EVERY_FORM,
        methods=LIGHT,
        standing=Standing.PROVED,
        source="Proposition 10, repaired",
        statement="|K_ε^i| so far, with κ for √n and 1 added to the bound",
        variant_of="prop-10",
    ),
    *count(
        "prop-10-finite",
        observed=k.parents_above_eps,
        bound=SEQUENCE_ITERATIONS,
        symbols={HI_bar: k.final_potential(None)},
        forms=["muD"],
        methods=LIGHT,
        standing=Standing.PROVED,
        source="Proposition 10, for a finite run",
        statement="a sequence's centres above ε, against HI_k",
        variant_of="prop-10",
    ),
]

LIGHT_EVALUATIONS = evaluations(LIGHT_ITERATIONS, FAILED_EXPLORATION)

PROPOSITION_11 = [
    *count(
        "prop-11",
        observed=k.evaluations,
        until=k.any_critical,
        bound=LIGHT_EVALUATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols={sequences: k.alive_sequences(earlier=1)},
        methods=LIGHT,
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 11",
        statement="evaluations until a point is ε-critical",
        summary="evaluations until one point meets the tolerance",
    ),
    *count(
        "prop-11-repaired",
        observed=k.evaluations,
        until=k.any_critical,
        bound=LIGHT_EVALUATIONS,
        hypotheses=[LARGE_FIRST_STEPS],
        forms=EVERY_FORM,
        methods=LIGHT,
        standing=Standing.PROVED,
        source="repair R3",
        statement="evaluations until a point is ε-critical" + R3,
        variant_of="prop-11",
    ),
]

CLAIMS = [PROPOSITION_7, *PROPOSITION_8, *PROPOSITION_9, *PROPOSITION_10, *PROPOSITION_11]
