"""T6 and T7: DFMOmax's list approaches the whole front, and all of it becomes critical (theory/front.md)."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb
from typing import cast

import numpy as np
from sympy import sqrt

from wcc import Claim
from wcc.authoring import Array, to_floats
from wcc.claims import Evidence, NotApplicable, Standing
from wcc.claims.hypotheses import measure_belongs_to_points, smooth_and_unconstrained
from wcc.theories.dfmo.claims.convex import ROUNDING, convex
from wcc.theories.dfmo.meanings import assumption_3
from wcc.theories.dfmo.slopes import slope
from wcc.theories.dfmo.subsets import subsets
from wcc.theories.dfmo.symbols import C, K, L, c_hat, gamma, n, smallest_start, theta

MOST_WEIGHTS, DESCENT_STEPS = 40, 60  # for the points that the list is compared with
CURVATURE = L / 2 + gamma
SUBSET_SLOPE = L / 2 + sqrt(n) * (L + gamma)  # bounds μ of any subset of the objectives, over a step that failed


def polls_every_subset(run: Evidence) -> None:
    """Each subset of the objectives has a direction of descent: by the subset rule, or by T1's rule if q ≤ 2."""
    parameters = run.trace.parameters
    if parameters.method != subsets.name and not (parameters.directions == "descent" and run.trace.q <= 2):
        raise NotApplicable("The statement needs subset directions; descent directions serve for q ≤ 2 only.")


def _weights(q: int) -> Array:
    """A grid on the simplex, with its corners."""
    parts = max(m for m in range(1, MOST_WEIGHTS) if m == 1 or comb(m + q - 1, m) <= MOST_WEIGHTS)
    return np.array([np.bincount(row, minlength=q) for row in combinations_with_replacement(range(q), parts)]) / parts


def pareto_points(run: Evidence) -> Array:
    """Minimisers of weighted sums, by gradient descent. T6 holds for any point, so they needn't be exact."""
    trace, weights = run.trace, _weights(run.trace.q)
    points = to_floats(trace.x)[(weights @ to_floats(trace.fun).T).argmin(axis=1)]
    if lipschitz := float(run.value(L)):
        for _ in range(DESCENT_STEPS):
            points = (
                points - np.einsum("wq,wqn->wn", weights, run.measures.problem.gradients(points, trace.q)) / lipschitz
            )
    return cast(Array, points)


def front_errors(values: Array, front: Array) -> Array:
    """After each of ``values``: the least e such that each row of ``front``, plus e, is above some value so far."""
    excess = (to_floats(values)[:, None] - front).max(axis=2)
    return cast(Array, np.minimum.accumulate(excess).max(axis=1))


def _least_steps(run: Evidence) -> Array:
    return np.minimum.accumulate(run.measures.delta_bar)


def _below_the_first_steps(run: Evidence) -> Array:
    return cast(Array, _least_steps(run) < run.number(smallest_start))


def _errors(run: Evidence) -> Array:
    front = np.array([run.measures.problem(point) for point in pareto_points(run)], dtype=float)
    newest = np.searchsorted(run.trace.born, np.arange(run.trace.nit + 1), side="right") - 1
    return front_errors(run.trace.fun, front.reshape(-1, run.trace.q))[newest]


def _error_bounds(run: Evidence) -> Array:
    """G and the distance are taken over the points that are listed once the steps are below the first ones."""
    late = run.trace.died > _below_the_first_steps(run).argmax()
    steepest = np.linalg.norm(to_floats(run.measures.gradients[late]), axis=2).max()
    distance = np.linalg.norm(to_floats(run.trace.x[late])[:, None] - pareto_points(run), axis=2).max()
    beta = to_floats(_least_steps(run)) / float(run.value(theta))
    return cast(
        Array, (steepest + float(run.value(CURVATURE)) * beta + distance * float(run.value(SUBSET_SLOPE))) * beta
    )


T6 = [
    Claim(
        "t6-front",
        observed=_errors,
        bound=_error_bounds,
        rows="lists",
        where=_below_the_first_steps,
        hypotheses=[polls_every_subset, convex, smooth_and_unconstrained],
        rounding=lambda run: ROUNDING * float(abs(run.trace.fun).max()),
        settings={"directions": "descent"},
        methods=("max", subsets),
        standing=Standing.PROVED,
        source="T6",
        statement="for convex objectives and each Pareto point x*, some listed x has F(x) ≤ F(x*) + e, where e = "
        "(G + (L/2 + γ)β + d(L/2 + √n(L + γ)))β; β is the least Δ̄ so far over θ, G bounds the gradients, and d the "
        "distance to x*",
        summary="the list comes close to every point of the Pareto front",
    ),
]


def _worst_of_the_list(run: Evidence) -> Array:
    measure_belongs_to_points(run)
    return run.criticality.worst[run.trace.iteration]


def _constant_of_assumption_3(run: Evidence) -> Fraction:
    """A centre with μ ≤ ĉΔ̄_k needs no assumption."""
    return assumption_3(run, Fraction(run.value(c_hat)) * Fraction(run.measures.delta_bar.min()))


_LIMIT = slope(
    "t7",
    _worst_of_the_list,
    lambda run: run.number(K) * run.measures.delta_in,
    where=lambda run: run.measures.delta_in < run.number(smallest_start),
    symbols={C: _constant_of_assumption_3},
    form="mu",
    methods="max",
    standing=Standing.PROVED,
    source="T7",
    statement="Γ(X_k) ≤ KΔ̄_k once Δ̄_k is below every first step",
    summary="a small largest step means that the whole list is nearly critical",
)
T7 = [
    _LIMIT,
    replace(_LIMIT, id="t7-muD", form="muD", variant_of="t7"),
    replace(_LIMIT, id="t7-descent", form="descent", variant_of="t7"),
]

CLAIMS = [*T6, *T7]
