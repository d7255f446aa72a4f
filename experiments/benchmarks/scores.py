"""Judges each run by the hypervolume of all the feasible points that it evaluated."""

from collections.abc import Mapping, Sequence
from typing import cast

import moocore
import numpy as np

from experiments.benchmarks.solvers import Spent
from experiments.benchmarks.suites import Case
from wcc.base.numbers import Array


def _front(values: Array) -> Array:
    usable = values[np.isfinite(values).all(axis=1)]
    return moocore.filter_dominated(usable) if len(usable) else usable


def reference_of(case: Case, runs: Sequence[Spent]) -> Array:
    """The problem's own point, or else 1.1 on the range of the best points of all the runs."""
    reference = case.build(case.seed).reference
    if np.isfinite(reference).all():
        return reference
    best = _front(np.vstack([run.values for run in runs]))
    return cast(Array, best.min(axis=0) + 1.1 * np.ptp(best, axis=0))


def volume(values: Array, reference: Array) -> float:
    front = _front(values[(values < reference).all(axis=1)])
    return moocore.hypervolume(front, ref=reference) if len(front) else 0.0


def volumes(case: Case, runs: Mapping[str, Spent], budgets: Sequence[int]) -> dict[str, Array]:
    """Each solver's hypervolume at each budget. A run that ended early keeps what it had."""
    reference = reference_of(case, list(runs.values()))
    return {name: np.array([volume(run.values[:b], reference) for b in budgets]) for name, run in runs.items()}
