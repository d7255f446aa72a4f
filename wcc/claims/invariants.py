"""What the pseudocode promises of any run. The proofs take these for granted, so a faulty solver breaks one."""

from collections.abc import Callable
from typing import cast

import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.methods import METHODS
from wcc.claims import symbols
from wcc.claims.claim import Claim, Rows, Standing
from wcc.claims.evidence import Evidence, Undecided
from wcc.solver.method import HOOKS


def _floors(run: Evidence) -> Array:
    measures, parameters = run.measures, run.trace.parameters
    return cast(
        Array,
        parameters.c * (measures.delta_in if parameters.design.one_centre else measures.delta_bar[run.trace.iteration]),
    )


def _below_floor(run: Evidence) -> Array:
    trace, floors = run.trace, _floors(run)
    return cast(
        Array,
        run.measures.polled
        & (trace.steps.min(axis=1) < np.where(trace.succeeded, floors, trace.parameters.theta * floors)),
    )


def _not_shrunk(run: Evidence) -> Array:
    expected = run.trace.parameters.theta * np.maximum(run.measures.delta_in, _floors(run))
    return cast(Array, ~run.trace.succeeded & (run.measures.delta_out != expected))


def _wrong_centres(run: Evidence) -> Array:
    trace, measures = run.trace, run.measures
    if not trace.parameters.design.one_centre:
        explored = np.diff(trace.explorations_after, prepend=0)
        if not trace.parameters.skip_dominated:
            return cast(Array, explored != trace.list_sizes[:-1])
        return np.bincount(trace.iteration[~measures.centre_undominated], minlength=trace.nit) > 0
    rule = trace.parameters.selection or trace.parameters.design.parts["selection"]
    wanted = {"smallest-step": measures.xi[:-1], "largest-step": measures.delta_bar[:-1]}.get(rule, measures.delta_in)
    return cast(Array, (measures.delta_in != wanted) | ~measures.centre_undominated)


def _too_many_rejections(run: Evidence) -> Array:
    trace = run.trace
    rejected = np.diff(trace.trials_after, prepend=trace.start_nfev) - (trace.points_after - trace.points_before)
    return cast(Array, rejected > int(run.value(symbols.R)))


def _invariant(name: str, statement: str, rows: Rows, broken: Callable[[Evidence], Array], *needs: str) -> Claim:
    """Observed is 1 in a row that breaks it, against a bound of 0. It ``needs`` these hooks unchanged."""
    return Claim(
        f"invariant-{name}",
        lambda run: broken(run).astype(int),
        0,
        source="Algorithms 1 to 3",
        statement=statement,
        methods=METHODS,
        standing=Standing.PROVED,
        survives=[hook for hook in HOOKS if hook not in needs],
        rows=rows,
        variant_of="pseudocode",
        rounding=lambda run: 0.0,
    )


def _departures(run: Evidence) -> int:
    if run.conformance.conforms is None:
        raise Undecided(str(run.conformance))
    return int(not run.conformance.conforms)


INVARIANTS = [
    Claim(
        "pseudocode",
        _departures,
        0,
        source="Algorithms 1 to 3",
        statement="each trial, step and list is the one that the pseudocode prescribes",
        summary="the run follows the pseudocode",
        methods=METHODS,
        survives=HOOKS,
        standing=Standing.PROVED,
        rounding=lambda run: 0.0,
        witness=lambda run: str(run.conformance).removesuffix("."),
    ),
    _invariant(
        "list",
        "a point leaves the list when it is dominated, and only then",
        "points",
        lambda run: run.unwatched.removed_by != run.trace.removed_by,
    ),
    _invariant(
        "floor", "no step is below c times the largest", "explorations", _below_floor, "shrink", "explore", "loop"
    ),
    _invariant(
        "shrink", "a failure multiplies the steps by θ", "explorations", _not_shrunk, "shrink", "explore", "loop"
    ),
    _invariant("selection", "the centres are those that the method prescribes", "iterations", _wrong_centres, "loop"),
    _invariant(
        "rejections", "an exploration rejects at most R trials", "explorations", _too_many_rejections, "explore"
    ),
]
