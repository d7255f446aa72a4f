"""How finely each iteration of an algorithm probes the objective, and so what rounding can hide from it."""

from typing import cast

import numpy as np

from wcc.base.numbers import ULPS, Array, norms, to_floats
from wcc.trace import AlgorithmTrace

CLEAR_OF_ROUNDING = 1e4  # times the rounding of a value


def _by_iteration(trace: AlgorithmTrace) -> tuple[Array, Array]:
    """The rows of the trials that belong to whole iterations, and the iteration of each."""
    first = len(trace.evaluated.x) if not trace.nit else int(trace.start_nfev)
    rows = np.arange(first, trace.trials_after[-1] if trace.nit else first)
    return rows, np.searchsorted(trace.trials_after, rows, side="right")


def finest_steps(trace: AlgorithmTrace) -> Array:
    """For each iteration, the least distance from a trial to the iterate or to the trial before.

    It is inf where nothing was evaluated, and 0 where floats couldn't tell any trial from the iterate.
    """
    rows, iterations = _by_iteration(trace)
    x = to_floats(trace.evaluated.x)
    finest = np.full(trace.nit, np.inf)
    for others in (to_floats(trace.x)[trace.centre[iterations]], x[np.maximum(rows - 1, 0)]):
        distances = norms(x[rows] - others)
        np.minimum.at(finest, iterations, np.where(distances > 0, distances, np.inf))
    moved = np.bincount(iterations, (x[rows] != to_floats(trace.x)[trace.centre[iterations]]).any(axis=1), trace.nit)
    return np.where((moved == 0) & (np.bincount(iterations, minlength=trace.nit) > 0), 0.0, finest)


def drowned(trace: AlgorithmTrace) -> Array:
    """For k = 0 … nit, whether the values of iteration k, or of the one before, differ by little more than rounding."""
    rows, iterations = _by_iteration(trace)
    if trace.exact or not len(rows):
        return np.zeros(trace.nit + 1, dtype=bool)
    centres = trace.fun[trace.centre]
    spread = np.zeros(trace.nit)
    np.maximum.at(
        spread, iterations, np.nan_to_num(abs(trace.evaluated.fun[rows] - centres[iterations]).max(axis=1), nan=np.inf)
    )
    size = np.maximum(abs(centres), abs(trace.fun[0])).max(axis=1)
    lost = (spread <= CLEAR_OF_ROUNDING * ULPS * size) & (np.bincount(iterations, minlength=trace.nit) > 0)
    return cast(Array, np.append(lost, False) | np.append(False, lost))


def cancellation(trace: AlgorithmTrace) -> Array:
    """For k = 0 … nit, how much a finite difference of the trials just before that yield may magnify rounding.

    That is (|f|/slope + ‖x‖)/step, with the finest step and the steepest slope from one trial to the next.
    """
    ends = np.append(trace.start_nfev, trace.trials_after)
    x, fun = (to_floats(column[: ends[-1]]) for column in trace.evaluated)
    distances, changes = norms(np.diff(x, axis=0)), abs(np.diff(fun, axis=0)).max(axis=1)
    rows = np.flatnonzero((distances > 0) & (changes > 0))
    yields = np.searchsorted(ends, rows + 1, side="right")
    steps, (slopes, values, points) = np.append(np.inf, finest_steps(trace)), np.zeros((3, len(ends)))
    np.minimum.at(steps, yields, distances[rows])
    np.maximum.at(slopes, yields, changes[rows] / distances[rows])
    np.maximum.at(values, yields, abs(fun[rows + 1]).max(axis=1))
    np.maximum.at(points, yields, norms(x[rows + 1]))
    return cast(Array, (values / np.where(slopes > 0, slopes, np.inf) + points) / np.where(steps > 0, steps, np.inf))
