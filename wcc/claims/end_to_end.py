"""The bounds on iterations and evaluations: as printed, repaired, for a finite run, and T2."""

from wcc.bounds import formulas as f
from wcc.bounds import symbols as s
from wcc.claims import counting as c
from wcc.claims.claim import Standing
from wcc.claims.counting import Count
from wcc.claims.evidence import Evidence, Form
from wcc.claims.hypotheses import first_steps, measure_belongs_to_points, no_dominated_centre, no_start_is_critical

PROVED, BY_RUN, BY_ARGUMENT = Standing.PROVED, Standing.REFUTED_BY_RUN, Standing.REFUTED_BY_ARGUMENT
STRONG, MIN, MAX = ["strong"], ["min"], ["max"]
LIGHT = ["light", "min", "max"]
EVERY_FORM: tuple[Form, ...] = ("mu", "muD", "descent")

ON_LISTS = [measure_belongs_to_points]
R2 = [no_dominated_centre, measure_belongs_to_points]
R2_STEPS = first_steps(s.largest_start, s.eps / s.K, "Δ̄₀ ≥ ε/K", strictly=False)
R3_STEPS = first_steps(s.smallest_start, s.eps / f.FAILED_EXPLORATION, "every first Δ > ε/(c₂(𝒞 + 1))")
MIN_STEPS = first_steps(s.smallest_start, s.eps / f.ANY_EXPLORATION, "ξ₀ ≥ ε/(ĉ(𝒞 + 1))", strictly=False)
PRINTED_MAX_STEPS = first_steps(s.smallest_start, s.eps, "every first Δ > ε")

ANY, ALL = "iterations until a point is ε-critical", "iterations until the whole list is ε-critical"
UP_TO = "evaluations up to j_ε"
R3 = ", with dead sequences counted and first steps above ε/(c₂(𝒞 + 1))"

# fmt: off
COUNTS = [
    Count("prop-5", "Proposition 5", "|K_ε| over the iterations run", STRONG, BY_ARGUMENT,
          c.end_if_critical, c.lists_above_eps, f.STRONG_ITERATIONS, hypotheses=ON_LISTS),
    Count("prop-5-repaired", "repair R1", "iterations with Γ(X_k ∩ X_{k+1}) > ε", STRONG, PROVED,
          c.end_if_critical, c.survivors_above_eps, f.STRONG_ITERATIONS, forms=EVERY_FORM),
    Count("prop-5-skipping", "repair R2", "|K_ε| when dominated centres are skipped", STRONG, PROVED,
          c.end_if_critical, c.lists_above_eps, f.SKIPPING_ITERATIONS,
          forms=EVERY_FORM, hypotheses=R2, overrides=c.skipping_c),
    Count("prop-5-finite", "repair R1, for a finite run", "iterations with Γ(X_k ∩ X_{k+1}) > ε, against Φ₀ − Φ_k",
          STRONG, PROVED, c.end, c.survivors_above_eps, f.STRONG_ITERATIONS,
          forms=["muD"], overrides=c.final_potential("delta_bar")),
    Count("remark-2", "Remark 2", ALL, STRONG, BY_ARGUMENT,
          c.own_index, c.iterations, f.STRONG_ITERATIONS, hypotheses=ON_LISTS),
    Count("remark-2-repaired", "repair R2", ALL + ", when dominated centres are skipped", STRONG, PROVED,
          c.own_index, c.iterations, f.SKIPPING_ITERATIONS, forms=EVERY_FORM, hypotheses=R2, overrides=c.skipping_c),
    Count("prop-6", "Proposition 6", UP_TO, STRONG, BY_RUN,
          c.own_index, c.evaluations, f.STRONG_EVALUATIONS, hypotheses=ON_LISTS),
    Count("prop-6-repaired", "repair R2", UP_TO + ", when dominated centres are skipped and Δ̄₀ ≥ ε/K", STRONG, PROVED,
          c.own_index, c.evaluations, f.SKIPPING_EVALUATIONS,
          forms=EVERY_FORM, hypotheses=R2, first_steps=R2_STEPS, overrides=c.skipping_c),

    Count("prop-9", "Proposition 9", ANY, LIGHT, BY_RUN,
          c.any_critical, c.iterations, f.LIGHT_ITERATIONS, hypotheses=ON_LISTS, overrides=c.alive_only(1)),
    Count("prop-9-repaired", "repair R3", ANY + R3, LIGHT, PROVED,
          c.any_critical, c.iterations, f.LIGHT_ITERATIONS, forms=EVERY_FORM, first_steps=R3_STEPS),
    Count("prop-9-finite", "repair R3, for a finite run", "iterations with Γ̄(X_k) > ε, against the HI gained",
          LIGHT, PROVED, lambda run: run.trace.nit if run.counts.first_any is None else run.counts.first_any,
          c.iterations, f.LIGHT_ITERATIONS, forms=["muD"], first_steps=R3_STEPS, overrides=c.final_potential(None)),
    Count("prop-10", "the proof of Proposition 10", "|K_ε^i| so far, on the worst sequence", LIGHT, PROVED,
          c.end_once_any_critical, c.pairs_above_eps, f.SEQUENCE_ITERATIONS,
          hypotheses=[Evidence.require_global_constants]),
    Count("prop-10-repaired", "Proposition 10, repaired", "|K_ε^i| so far, with 1 added to the bound",
          LIGHT, PROVED, c.end_once_any_critical, c.pairs_above_eps, f.SEQUENCE_ITERATIONS + 1, forms=EVERY_FORM),
    Count("prop-10-finite", "Proposition 10, for a finite run", "a sequence's centres above ε, against HI_k",
          LIGHT, PROVED, c.end, c.parents_above_eps, f.SEQUENCE_ITERATIONS,
          forms=["muD"], overrides=c.final_potential(None)),
    Count("prop-11", "Proposition 11", "evaluations until a point is ε-critical", LIGHT, BY_RUN,
          c.any_critical, c.evaluations, f.LIGHT_EVALUATIONS, hypotheses=ON_LISTS, overrides=c.alive_only(1)),
    Count("prop-11-repaired", "repair R3", "evaluations until a point is ε-critical" + R3, LIGHT, PROVED,
          c.any_critical, c.evaluations, f.LIGHT_EVALUATIONS, forms=EVERY_FORM, first_steps=R3_STEPS),

    Count("prop-13", "Proposition 13", "iterations until the centre is ε-critical", MIN, PROVED,
          c.own_index, c.iterations, f.MIN_ITERATIONS, forms=EVERY_FORM, hypotheses=[no_start_is_critical]),
    Count("prop-13-finite", "Proposition 13, for a finite run", "centres above ε, against Φ₀ − Φ_k", MIN, PROVED,
          c.end, lambda run, k: int(c.centres_above_eps(run).sum()), f.MIN_ITERATIONS,
          forms=["muD"], overrides=c.final_potential("xi")),
    Count("prop-14", "Proposition 14", UP_TO, MIN, BY_RUN,
          c.own_index, c.evaluations, f.MIN_EVALUATIONS, hypotheses=[no_start_is_critical]),
    Count("prop-14-repaired", "Proposition 14, repaired", UP_TO + ", when ξ₀ ≥ ε/(ĉ(𝒞 + 1))", MIN, PROVED,
          c.own_index, c.evaluations, f.MIN_EVALUATIONS, forms=EVERY_FORM, first_steps=MIN_STEPS),

    Count("prop-16", "Proposition 16", "iterations until Δ̄_k ≤ ε", MAX, BY_RUN,
          c.steps_within_eps, c.iterations, f.PRINTED_STEP_ITERATIONS, forms=["mu"], overrides=c.alive_only(0)),
    Count("prop-16-repaired", "repair R3", "iterations until Δ̄_k ≤ ε, with č and with dead sequences counted",
          MAX, PROVED, c.steps_within_eps, c.iterations, f.STEP_ITERATIONS, forms=["mu"]),
    Count("prop-16-finite", "repair R3, for a finite run", "iterations with Δ̄_k > ε, against the HI gained",
          MAX, PROVED, c.end, c.steps_above_eps, f.STEP_ITERATIONS,
          forms=["mu"], overrides=c.final_potential(None)),
    Count("prop-17", "Proposition 17", ALL, MAX, BY_RUN,
          c.own_index, c.iterations, f.MAX_ITERATIONS,
          hypotheses=ON_LISTS, first_steps=PRINTED_MAX_STEPS, overrides=c.alive_only(0)),
    Count("prop-17-repaired", "repair R3", ALL + R3, MAX, PROVED,
          c.own_index, c.iterations, f.MAX_ITERATIONS, forms=EVERY_FORM, first_steps=R3_STEPS),
    Count("prop-18", "Proposition 18", UP_TO, MAX, BY_RUN,
          c.own_index, c.evaluations, f.MAX_EVALUATIONS, hypotheses=ON_LISTS, overrides=c.alive_only(0)),
    Count("prop-18-repaired", "repair R3", UP_TO + R3, MAX, PROVED,
          c.own_index, c.evaluations, f.MAX_EVALUATIONS, forms=EVERY_FORM, first_steps=R3_STEPS),

    Count("t2-iterations", "T2", ANY, [*LIGHT, "dms"], PROVED,
          c.any_critical, c.iterations, f.A_PRIORI_ITERATIONS, forms=EVERY_FORM),
    Count("t2-evaluations", "T2", "evaluations until a point is ε-critical", [*LIGHT, "dms"], PROVED,
          c.any_critical, c.evaluations, f.A_PRIORI_EVALUATIONS, forms=EVERY_FORM),
    Count("t2-max-iterations", "T2", ALL, MAX, PROVED,
          c.all_critical, c.iterations, f.A_PRIORI_MAX_ITERATIONS, forms=EVERY_FORM),
    Count("t2-max-evaluations", "T2", "evaluations until the whole list is ε-critical", MAX, PROVED,
          c.all_critical, c.evaluations, f.A_PRIORI_MAX_EVALUATIONS, forms=EVERY_FORM),
    Count("spread-iterations", "T3", ANY, ["spread"], PROVED,
          c.any_critical, c.iterations, f.A_PRIORI_ITERATIONS, forms=EVERY_FORM),
    Count("spread-evaluations", "T3", "evaluations until a point is ε-critical", ["spread"], PROVED,
          c.any_critical, c.evaluations, f.A_PRIORI_EVALUATIONS, forms=EVERY_FORM),
]
# fmt: on
