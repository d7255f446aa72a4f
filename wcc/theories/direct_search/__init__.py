"""Direct search with the forcing function γβ^p. theory/direct-search.md has the proofs and the sources."""

from typing import cast

from sympy import Max, Min, log, sqrt

import wcc
from wcc.claims import Evidence, Standing
from wcc.claims.symbols import (
    HI_0,
    HI_bar,
    L,
    R,
    eps,
    gamma,
    k,
    largest_start,
    mu_D,
    n,
    q,
    smallest_start,
    starts,
    step_in,
    succeeded,
    symbol,
    theta,
)


def poll(here: wcc.Exploration) -> float:
    """Try each direction once, at the centre's step. New points keep that step, and a failure shrinks it."""
    step = max(here.steps)
    for i, direction in enumerate(here.directions):
        here.accept(here.x + step * direction, step, i)
    return cast(float, step)


method = wcc.Method(
    "direct-search", base="dms", parameters={"p": 2}, margin=lambda beta, p: p.gamma * beta**p.p, explore=poll
)

p, m = symbol("p"), symbol("m")  # p is named as the parameter, so it takes its value


gain = wcc.Claim(
    "ds-gain",
    observed=lambda run: -run.measures.gains,
    bound=lambda run: -((run.number(gamma) * run.measures.delta_in ** run.number(p)) ** run.trace.q),
    rows="iterations",
    where=lambda run: run.measures.successful,
    standing=Standing.PROVED,
    source="Lemma 1",
    statement="a success at the step Δ has HI_k − HI_{k+1} ≤ −(γΔ^p)^q",
    summary="a successful iteration makes enough progress",
)

failure = wcc.Claim(
    "ds-failure",
    mu_D[k] <= L * step_in[k] / 2 + gamma * step_in[k] ** (p - 1),
    where=~succeeded[k],
    standing=Standing.PROVED,
    source="Lemma 2",
    statement="a failure at the step Δ has μ_D(x_k) ≤ LΔ/2 + γΔ^(p−1)",
    summary="a failure means small slopes along the directions",
)

K, least_step = symbol("K"), symbol("least_step", "Δ_min", r"\Delta_{\min}")
DEFINITIONS = {
    K: L / 2 * largest_start ** (1 - m) + gamma * largest_start ** (p - 1 - m),  # a failure has μ_D ≤ KΔ^m
    least_step: Min(smallest_start, theta * (eps / K) ** (1 / m)),  # while every centre has μ_D > ε
    m: Min(p - 1, 1),
}
accepted = (HI_bar - HI_0) / (gamma * least_step**p) ** q
iterations = accepted * Max(1, 1 / (p * q * log(1 / theta))) + starts * log(largest_start / least_step) / log(1 / theta)

lists = wcc.Claim(
    "ds-iterations",
    observed=lambda run: run.counts.first_any,
    bound=iterations,
    form="muD",
    hypotheses=[p > 1],
    standing=Standing.PROVED,
    source="Theorem 3",
    statement="some point has μ_D ≤ ε within O(ε^(−pq/m)) iterations",
    summary="iterations until one point has small slopes",
)


def one_objective(run: Evidence) -> bool:
    """There is one objective, and the directions are ± an orthonormal basis."""
    return run.trace.q == 1 and run.trace.parameters.directions in ("coordinate", "rotation")


scalar = wcc.Claim(
    "ds-evaluations",
    observed=lambda run: run.counts.nf,
    bound=R * iterations,
    symbols={least_step: DEFINITIONS[least_step].subs(eps, eps / sqrt(n))},
    hypotheses=[p > 1, one_objective],
    standing=Standing.PROVED,
    source="Corollary 4",
    statement="for q = 1, ‖∇f‖ ≤ ε within O(ε^(−p/m)) evaluations",
    summary="evaluations until ‖∇f‖ ≤ ε",
)

theory = wcc.Theory(
    "direct-search",
    [gain, failure, lists, scalar],
    methods=[method],
    symbols=DEFINITIONS,
    exponent=p * q / m,
    bounding={method: {"nf": ["ds-evaluations"]}},
    citation="wcc's own analysis of direct search, after Vicente (2013) and Custódio, Diouane, Garmanjani and "
    "Riccietti (arXiv:1909.08099)",
)
