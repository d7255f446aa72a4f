"""What one exploration gives, in any of the methods: Propositions 1, 2 and 19, and T1."""

from wcc import Claim
from wcc.authoring import Array
from wcc.claims import Evidence, Standing
from wcc.claims.hypotheses import reference_point_fits
from wcc.claims.symbols import k, mu, mu_D, undominated
from wcc.theories.dfmo.decreases import margin_volume
from wcc.theories.dfmo.formulas import DESCENT_SUCCESS, PRINTED_SUCCESS, SUCCESS
from wcc.theories.dfmo.slopes import by_outcome, slope
from wcc.theories.dfmo.symbols import c2

EXPANDING = ("strong", "light", "min", "max", "spread")

PROPOSITION_1 = Claim(
    "prop-1",
    observed=lambda run: -run.measures.point_gains,
    bound=lambda run: -margin_volume(run, run.trace.accepted_step),
    rows="points",
    where=lambda run: run.trace.origin >= 0,
    hypotheses=[reference_point_fits],
    methods=(*EXPANDING, "dms"),
    survives=("shrink", "grow", "selection", "search", "explore", "loop"),
    standing=Standing.PROVED,
    source="Propositions 1 and 19",
    statement="a point accepted with the margin ν = γβ² has HI(Y) − HI(Y ∪ {y}) ≤ −ν^q",
    summary="an accepted point adds enough hypervolume",
    rounding=lambda run: 0.0,
)

PROPOSITION_2 = [
    slope(
        "prop-2",
        mu_D[k] <= by_outcome(success=PRINTED_SUCCESS, failure=c2),
        methods=EXPANDING,
        survives=("search",),
        standing=Standing.REFUTED_BY_RUN,
        source="Proposition 2",
        statement="μ_D(x_k) ≤ (c₁ + L√n)Δ_{k+1} on success, and ≤ c₂Δ_{k+1} on failure",
        summary="a small step means small slopes along the directions",
    ),
    slope(
        "prop-2-repaired",
        mu_D[k] <= by_outcome(success=SUCCESS, failure=c2),
        where=undominated[k],
        methods=EXPANDING,
        survives=("search", "loop"),
        standing=Standing.PROVED,
        source="Proposition 2, repaired",
        statement="the same at undominated centres, with κ for √n: r − 1 in general, and √n for ± an orthonormal basis",
        variant_of="prop-2",
    ),
]


def _polled_and_undominated(run: Evidence) -> Array:
    """The centre is undominated, and no search step took the place of its exploration."""
    return run.measures.polled & run.measures.centre_undominated


T1 = slope(
    "t1",
    mu[k] <= by_outcome(success=DESCENT_SUCCESS, failure=c2),
    where=_polled_and_undominated,
    form="descent",
    methods=EXPANDING,
    survives=("search", "loop"),
    standing=Standing.PROVED,
    source="T1",
    statement="at undominated centres, μ(x_k) ≤ (c₁ + L√n)Δ_{k+1} on success, and ≤ (c₂ + L√n/θ)Δ_{k+1} on failure",
    summary="with descent directions, a small step means small gradients",
)

CLAIMS = [PROPOSITION_1, *PROPOSITION_2, T1]
