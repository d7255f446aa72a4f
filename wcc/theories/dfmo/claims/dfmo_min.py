"""DFMOmin: Propositions 12 to 14."""

from wcc.claims import Standing
from wcc.claims.hypotheses import first_steps, no_start_is_critical
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.decreases import decrease, from_start, smallest_steps
from wcc.theories.dfmo.formulas import ANY_EXPLORATION, AS_PRINTED, decreases, evaluations
from wcc.theories.dfmo.symbols import HI_bar, Phi_0, c_tilde, eps, smallest_start

PROPOSITION_12 = [
    decrease(
        "prop-12",
        smallest_steps,
        c_tilde,
        methods="min",
        source="Proposition 12",
        statement="Φ_k − Φ_{k−1} ≤ −c̃ξ_k^2q",
        summary="a potential of hypervolume and steps always falls",
    ),
    decrease(
        "prop-12-sum",
        smallest_steps,
        c_tilde,
        summed=from_start,
        methods="min",
        source="Proposition 12, telescoped",
        statement="Φ_k − Φ_0 ≤ −c̃Σξ_j^2q",
        variant_of="prop-12",
    ),
]

MIN_ITERATIONS = decreases(Phi_0, ANY_EXPLORATION, c_tilde)  # from its proof, with Φ_0 taken at ξ_0

PROPOSITION_13 = [
    *count(
        "prop-13",
        observed=k.iterations,
        until=k.own_index,
        bound=MIN_ITERATIONS,
        hypotheses=[no_start_is_critical],
        forms=EVERY_FORM,
        methods="min",
        standing=Standing.PROVED,
        source="Proposition 13",
        statement="iterations until the centre is ε-critical; the constant is that of the proof, with κ for √n",
        summary="iterations until μ ≤ ε at the explored point",
    ),
    *count(
        "prop-13-table",
        observed=k.iterations,
        until=k.own_index,
        bound=MIN_ITERATIONS,
        hypotheses=[no_start_is_critical],
        symbols=AS_PRINTED,
        methods="min",
        standing=Standing.REFUTED_BY_ARGUMENT,
        source="Table 1",
        statement="iterations until the centre is ε-critical, with the printed √n for any directions",
        summary="the same, with the bound of the paper's Table 1",
    ),
    *count(
        "prop-13-finite",
        observed=k.centres_above_eps,
        bound=MIN_ITERATIONS,
        symbols={HI_bar: k.final_potential("xi")},
        forms=["muD"],
        methods="min",
        standing=Standing.PROVED,
        source="Proposition 13, for a finite run",
        statement="centres above ε, against Φ₀ − Φ_k",
        variant_of="prop-13",
    ),
]

MIN_EVALUATIONS = evaluations(MIN_ITERATIONS, ANY_EXPLORATION)

PROPOSITION_14 = [
    *count(
        "prop-14",
        observed=k.evaluations,
        until=k.own_index,
        bound=MIN_EVALUATIONS,
        hypotheses=[no_start_is_critical],
        symbols=AS_PRINTED,
        methods="min",
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 14",
        statement="evaluations up to j_ε",
        summary="evaluations until μ ≤ ε at the explored point",
    ),
    *count(
        "prop-14-repaired",
        observed=k.evaluations,
        until=k.own_index,
        bound=MIN_EVALUATIONS,
        hypotheses=[first_steps(smallest_start, eps / ANY_EXPLORATION, "ξ₀ ≥ ε/(ĉ(𝒞 + 1))", strictly=False)],
        forms=EVERY_FORM,
        methods="min",
        standing=Standing.PROVED,
        source="Proposition 14, repaired",
        statement="evaluations up to j_ε, when ξ₀ ≥ ε/(ĉ(𝒞 + 1))",
        variant_of="prop-14",
    ),
]

CLAIMS = [*PROPOSITION_12, *PROPOSITION_13, *PROPOSITION_14]
