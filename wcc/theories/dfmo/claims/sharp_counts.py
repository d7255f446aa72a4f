"""S3 and S4: bounds on iterations and evaluations that runs come near. See theory/sharp.md."""

import math
from typing import Any

import numpy as np
from sympy import Expr, Max, log, sqrt

from wcc.authoring import first
from wcc.claims import Evidence, NotApplicable, Standing
from wcc.claims.symbols import symbol
from wcc.theories.dfmo import counting as k
from wcc.theories.dfmo.claims.a_priori import SMALLEST_STEP
from wcc.theories.dfmo.claims.sharp import BEST_DECREASE, MARGIN_SLOPE, MIDPOINT, NEW_STEP_ETA, by_directions
from wcc.theories.dfmo.claims.strong import SKIPPING
from wcc.theories.dfmo.counting import EVERY_FORM, count
from wcc.theories.dfmo.formulas import FAILED_EXPLORATION
from wcc.theories.dfmo.meanings import assumption_3
from wcc.theories.dfmo.symbols import (
    HI_0,
    C,
    HI_bar,
    L,
    Phi_0,
    R,
    c,
    delta,
    eps,
    eta,
    gamma,
    largest_start,
    n,
    q,
    r,
    theta,
)

kappa = symbol("kappa_star", "κ*", r"\kappa^*")
radius = symbol("radius_star", "ϱ", r"\varrho")
cells = symbol("cells", "P")

# S3. No two accepted points share a cell of the box of values.
CELL_SIDE = gamma * c**2 * SMALLEST_STEP**2
CELL_ITERATIONS = Max(1, log(delta) / log(theta), evaluate=False) * (cells - 1) + log(
    largest_start / SMALLEST_STEP
) / log(1 / theta)
CELL_EVALUATIONS = R * CELL_ITERATIONS + cells - 1


def _cells(run: Evidence) -> int:
    side = run.value(CELL_SIDE)
    return math.prod(1 + int(span // side) for span in run.value_ranges())


def critical_centre(run: Evidence) -> int | None:
    """The first iteration whose centre is ε-critical."""
    return first(~run.criticality.exceeds(run.criticality.at_centres, run.eps))


def never_jumps_up(run: Evidence) -> None:
    """No centre has a larger step than the one that the iteration before it handed on."""
    taken = run.measures.delta_in[1 : run.horizon]
    if (taken > run.measures.delta_out[: len(taken)]).any():
        raise NotApplicable("The statement assumes that no centre has a larger step than the one just handed on.")


_CELLS: dict[str, Any] = {
    "until": critical_centre,
    "symbols": {cells: _cells},
    "hypotheses": [never_jumps_up],
    "forms": EVERY_FORM,
    "methods": ("min", "light"),
    "standing": Standing.PROVED,
    "source": "S3",
}
S3 = [
    *count(
        "sharp-iterations",
        observed=k.iterations,
        bound=CELL_ITERATIONS,
        statement="iterations until the centre is ε-critical, against the cells of the box of values",
        summary="iterations until μ ≤ ε at the explored point (sharpened)",
        **_CELLS,
    ),
    *count(
        "sharp-evaluations",
        observed=k.evaluations,
        bound=CELL_EVALUATIONS,
        statement="evaluations until the centre is ε-critical, against the cells of the box of values",
        summary="evaluations until μ ≤ ε at the explored point (sharpened)",
        **_CELLS,
    ),
]

# S4. A success that gains (γu²)^q has μ_D ≤ κ*u.
BASIS_KAPPA = L * sqrt((n - 1) ** (1 - 1 / q) + (MIDPOINT / c) ** 2) + MARGIN_SLOPE / c
GENERAL_KAPPA = L * ((r - 1) ** (1 - 1 / (2 * q)) + MIDPOINT / c) + MARGIN_SLOPE / c
# And each point that it accepts is within ϱu of the centre.
BASIS_RADIUS, GENERAL_RADIUS = sqrt(n ** (1 - 1 / q)), r ** (1 - 1 / (2 * q))


def _successes_and_failures(sensitivity: Expr) -> Expr:
    """How many iterations can be above ε, if a success that is has u > ε/``sensitivity``."""
    successes = (HI_bar - HI_0) * sensitivity ** (2 * q) / gamma**q
    return (successes + (Phi_0 + HI_bar) * FAILED_EXPLORATION ** (2 * q) / BEST_DECREASE) / eps ** (2 * q)


CENTRE_ITERATIONS = _successes_and_failures((C + 1) * kappa)
LIST_ITERATIONS = 1 + _successes_and_failures((C + 1) * kappa + L * radius)
_BY_GAIN = {
    kappa: by_directions(BASIS_KAPPA, GENERAL_KAPPA),
    radius: by_directions(BASIS_RADIUS, GENERAL_RADIUS),
    eta: NEW_STEP_ETA,
}


def iterations_above_eps(run: Evidence) -> int:
    """J(ε): how many iterations explore an undominated centre that is not ε-critical."""
    counted = run.measures.centre_undominated & run.criticality.exceeds(run.criticality.at_centres, run.eps)
    return len(np.unique(run.trace.iteration[counted]))


S4 = [
    *count(
        "sharp-centres",
        observed=iterations_above_eps,
        bound=CENTRE_ITERATIONS,
        symbols=_BY_GAIN,
        methods=("strong", "min"),
        standing=Standing.PROVED,
        source="S4",
        statement="iterations so far that explore an undominated centre above ε; the bound has the order n^(q−1)",
        summary="iterations with μ above the tolerance (sharpened)",
    ),
    *count(
        "sharp-lists",
        observed=k.lists_above_eps,
        until=k.end_if_critical,
        bound=LIST_ITERATIONS,
        hypotheses=SKIPPING,
        symbols=_BY_GAIN | {C: lambda run: assumption_3(run, run.value(eps * kappa / (kappa + L * radius)))},
        settings={"skip_dominated": True},
        methods="strong",
        standing=Standing.PROVED,
        source="S4",
        statement="|K_ε| when dominated centres are skipped; the bound has the order n^(q−1)",
        variant_of="sharp-centres",
    ),
]

CLAIMS = [*S3, *S4]
