"""T2 and T3: bounds with no factor for linked sequences, which are known before the run."""

from fractions import Fraction

from sympy import Max, Min, log, sqrt

from wcc import Claim
from wcc.claims import Evidence, Standing
from wcc.claims.symbols import symbol
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo import symbols as s
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.formulas import FAILED_EXPLORATION, acceptances

SMALLEST_STEP = Min(s.smallest_start, s.eps / FAILED_EXPLORATION, evaluate=False)  # Δ_min
ACCEPTED_POINTS = acceptances(s.eps / SMALLEST_STEP)  # A
FAILURES_PER_START = log(s.largest_start / SMALLEST_STEP) / log(1 / s.theta)  # M₀
FAILURES_PER_GAIN = (1 + log(s.r / (1 - s.delta ** (2 * s.q)))) / (2 * s.q * log(1 / s.theta))  # λ
A_PRIORI_ITERATIONS = (1 + FAILURES_PER_GAIN) * ACCEPTED_POINTS + s.starts * FAILURES_PER_START
A_PRIORI_EVALUATIONS = s.R * A_PRIORI_ITERATIONS + ACCEPTED_POINTS
# Until all of DFMOmax's list is ε-critical, a point may fail once more: from above the smallest step to below.
A_PRIORI_MAX_ITERATIONS = A_PRIORI_ITERATIONS + s.starts + ACCEPTED_POINTS
A_PRIORI_MAX_EVALUATIONS = s.R * A_PRIORI_MAX_ITERATIONS + ACCEPTED_POINTS

# No bound needs these two, which `wcc.bounds` offers: no step exceeds the first, and no point fails more often.
LARGEST_STEP = Max(s.largest_start, (s.HI_bar - s.HI_0) ** (1 / (2 * s.q)) / sqrt(s.gamma), evaluate=False)
FAILURES_PER_POINT = log(LARGEST_STEP / SMALLEST_STEP) / log(1 / s.theta)

least_step = symbol("least_step", "Δ_min", r"\Delta_{\min}")
step_powers = symbol("step_powers", "Σβ^2q", r"\sum\beta^{2q}", nonnegative=True)
FINITE_ITERATIONS = (1 + FAILURES_PER_GAIN) * step_powers / (s.c * least_step) ** (2 * s.q) + s.starts * (
    FAILURES_PER_START.xreplace({SMALLEST_STEP: least_step})
)


def _step_powers(run: Evidence) -> Fraction:
    steps = run.trace.accepted_step[run.trace.starts :]
    largest, power = steps.max(initial=0), 2 * run.trace.q
    return Fraction(((steps / largest) ** power).sum()) * Fraction(largest) ** power  # so that floats don't overflow


T2_FINITE = Claim(
    "t2-finite",
    observed=k.iterations,
    bound=FINITE_ITERATIONS,
    symbols={least_step: lambda run: run.measures.linked.delta.min(), step_powers: _step_powers},
    where=lambda run: [run.trace.succeeded.any()],  # failures alone attain it, which a logarithm can't decide
    rounding=lambda run: 1e-9 * run.trace.nit,
    methods=("light", "min", "max", "dms", "spread"),
    standing=Standing.PROVED,
    source="T2, for a finite run",
    statement="iterations so far, against the steps accepted and the smallest Δ",
    variant_of="t2-iterations",
)

T2 = [
    *count(
        "t2-iterations",
        observed=k.iterations,
        until=k.any_critical,
        bound=A_PRIORI_ITERATIONS,
        forms=EVERY_FORM,
        methods=("light", "min", "max", "dms"),
        standing=Standing.PROVED,
        source="T2",
        statement="iterations until a point is ε-critical",
        summary="iterations until one point meets the tolerance (a priori)",
    ),
    *count(
        "t2-evaluations",
        observed=k.evaluations,
        until=k.any_critical,
        bound=A_PRIORI_EVALUATIONS,
        forms=EVERY_FORM,
        methods=("light", "min", "max", "dms"),
        standing=Standing.PROVED,
        source="T2",
        statement="evaluations until a point is ε-critical",
        variant_of="t2-iterations",
    ),
    *count(
        "t2-max-iterations",
        observed=k.iterations,
        until=k.all_critical,
        bound=A_PRIORI_MAX_ITERATIONS,
        forms=EVERY_FORM,
        methods="max",
        standing=Standing.PROVED,
        source="T2",
        statement="iterations until the whole list is ε-critical",
        summary="iterations until all meet the tolerance (a priori)",
    ),
    *count(
        "t2-max-evaluations",
        observed=k.evaluations,
        until=k.all_critical,
        bound=A_PRIORI_MAX_EVALUATIONS,
        forms=EVERY_FORM,
        methods="max",
        standing=Standing.PROVED,
        source="T2",
        statement="evaluations until the whole list is ε-critical",
        variant_of="t2-max-iterations",
    ),
    *count(
        "t2-steps",
        observed=k.iterations,
        until=k.steps_within_eps,
        bound=A_PRIORI_MAX_ITERATIONS.xreplace({SMALLEST_STEP: Min(s.smallest_start, s.eps, evaluate=False)}),
        forms=["mu"],
        methods="max",
        standing=Standing.PROVED,
        source="T2",
        statement="iterations until Δ̄_k ≤ ε, with no factor for linked sequences",
        summary="iterations until all steps are below the tolerance (a priori)",
    ),
]

T3 = [
    *count(
        "spread-iterations",
        observed=k.iterations,
        until=k.any_critical,
        bound=A_PRIORI_ITERATIONS,
        forms=EVERY_FORM,
        methods="spread",
        standing=Standing.PROVED,
        source="T3",
        statement="iterations until a point is ε-critical",
        summary="iterations until one point meets the tolerance (a priori)",
    ),
    *count(
        "spread-evaluations",
        observed=k.evaluations,
        until=k.any_critical,
        bound=A_PRIORI_EVALUATIONS,
        forms=EVERY_FORM,
        methods="spread",
        standing=Standing.PROVED,
        source="T3",
        statement="evaluations until a point is ε-critical",
        variant_of="spread-iterations",
    ),
]

CLAIMS = [*T2, T2_FINITE, *T3]
