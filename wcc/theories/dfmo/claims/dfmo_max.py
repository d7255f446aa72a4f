"""DFMOmax: Propositions 15 to 18, with the repair R3."""

from sympy import Mul

from wcc.claims import Standing
from wcc.claims.hypotheses import first_steps, measure_belongs_to_points
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.claims.light import LARGE_FIRST_STEPS, R3
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.decreases import decrease
from wcc.theories.dfmo.formulas import ANY_EXPLORATION, AS_PRINTED, decreases, evaluations
from wcc.theories.dfmo.symbols import HI_bar, Phi_bar_0, c_check, c_tilde, eps, sequences, smallest_start

PROPOSITION_15 = decrease(
    "prop-15",
    lambda run: (run.measures.delta_bar[:-1], run.measures.delta_out),
    c_check,
    at_old_step=True,
    methods="max",
    source="Proposition 15",
    statement="along a linked sequence, Φ_{j_k} − Φ_{j_{k−1}} ≤ −čΔ̄_{k−1}^2q",
    summary="the potential falls by a power of the largest step",
)

# With ε for the statement's δ. It prints c̃, and its proof gives č.
PRINTED_STEP_ITERATIONS = sequences * decreases(Phi_bar_0, Mul(), c_tilde)
STEP_ITERATIONS = sequences * decreases(Phi_bar_0, Mul(), c_check)

PROPOSITION_16 = [
    *count(
        "prop-16",
        observed=k.iterations,
        until=k.steps_within_eps,
        bound=PRINTED_STEP_ITERATIONS,
        symbols={sequences: k.alive_sequences(earlier=0)},
        forms=["mu"],
        methods="max",
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 16",
        statement="iterations until Δ̄_k ≤ ε",
        summary="iterations until all steps are below the tolerance",
    ),
    *count(
        "prop-16-repaired",
        observed=k.iterations,
        until=k.steps_within_eps,
        bound=STEP_ITERATIONS,
        forms=["mu"],
        methods="max",
        standing=Standing.PROVED,
        source="repair R3",
        statement="iterations until Δ̄_k ≤ ε, with č and with dead sequences counted",
        variant_of="prop-16",
    ),
    *count(
        "prop-16-finite",
        observed=k.steps_above_eps,
        bound=STEP_ITERATIONS,
        symbols={HI_bar: k.final_potential(None)},
        forms=["mu"],
        methods="max",
        standing=Standing.PROVED,
        source="repair R3, for a finite run",
        statement="iterations with Δ̄_k > ε, against the HI gained",
        variant_of="prop-16",
    ),
]

MAX_ITERATIONS = sequences * decreases(Phi_bar_0, ANY_EXPLORATION, c_check)

PROPOSITION_17 = [
    *count(
        "prop-17",
        observed=k.iterations,
        until=k.own_index,
        bound=MAX_ITERATIONS,
        hypotheses=[measure_belongs_to_points, first_steps(smallest_start, eps, "every first Δ > ε")],
        symbols=AS_PRINTED | {sequences: k.alive_sequences(earlier=0)},
        methods="max",
        standing=Standing.REFUTED_BY_ARGUMENT,
        source="Proposition 17",
        statement="iterations until the whole list is ε-critical",
        summary="iterations until all points meet the tolerance",
    ),
    *count(
        "prop-17-repaired",
        observed=k.iterations,
        until=k.own_index,
        bound=MAX_ITERATIONS,
        hypotheses=[LARGE_FIRST_STEPS],
        forms=EVERY_FORM,
        methods="max",
        standing=Standing.PROVED,
        source="repair R3",
        statement="iterations until the whole list is ε-critical" + R3,
        variant_of="prop-17",
    ),
]

MAX_EVALUATIONS = evaluations(MAX_ITERATIONS, ANY_EXPLORATION)

PROPOSITION_18 = [
    *count(
        "prop-18",
        observed=k.evaluations,
        until=k.own_index,
        bound=MAX_EVALUATIONS,
        hypotheses=[measure_belongs_to_points],
        symbols=AS_PRINTED | {sequences: k.alive_sequences(earlier=0)},
        methods="max",
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 18",
        statement="evaluations up to j_ε",
        summary="evaluations until all points meet the tolerance",
    ),
    *count(
        "prop-18-repaired",
        observed=k.evaluations,
        until=k.own_index,
        bound=MAX_EVALUATIONS,
        hypotheses=[LARGE_FIRST_STEPS],
        forms=EVERY_FORM,
        methods="max",
        standing=Standing.PROVED,
        source="repair R3",
        statement="evaluations up to j_ε" + R3,
        variant_of="prop-18",
    ),
]

CLAIMS = [PROPOSITION_15, *PROPOSITION_16, *PROPOSITION_17, *PROPOSITION_18]
