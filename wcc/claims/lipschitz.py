"""The Lipschitz constant that a run shows: a lower bound, which can contradict a supplied one."""

from collections.abc import Iterator

import numpy as np

from wcc.arithmetic import EPSILON, Array, Number, norms, to_floats
from wcc.measures import Measures

SUSPECTS = 8  # of each kind of exploration
DIFFERENCE_ERROR = 1e-6  # allowed to a gradient from central differences, relative to its size


def value_noise(values: Array, gradients: Array, points: Array, curvature: float) -> Array:
    """How far float objectives may be off near each point: their terms can be far larger than their sum."""
    size = norms(points)
    terms = np.abs(values).max(axis=1) + norms(gradients).max(axis=1) * size + curvature * size * size
    return 64 * EPSILON * terms


def _segments(measures: Measures, exploration: int) -> Iterator[tuple[int, Array]]:
    """The steps that the proof of Proposition 2 takes: each y^i, with its last accepted and its rejected trial."""
    trace, parameters = measures.trace, measures.trace.parameters
    accepted = np.arange(trace.points_before[exploration], trace.points_after[exploration])
    steps = trace.steps[exploration] / (1 if len(accepted) else parameters.theta)
    origin = trace.centre[exploration]
    for i, direction in enumerate(trace.direction_sets[trace.direction_set[exploration]]):
        yield origin, steps[i] * direction
        along = accepted[trace.accepted_along[accepted] == i]
        if len(along) and parameters.method != "dms":
            yield origin, steps[i] / parameters.delta * direction
            origin = along[-1]


def _suspects(measures: Measures) -> Array:
    """The first explorations, and those nearest to breaking Proposition 2. A wrong L would show there."""
    trace = measures.trace
    usable = np.flatnonzero(measures.polled & (trace.clipped == 0) & measures.centre_undominated)
    ranked = usable[np.argsort(-to_floats(measures.mu_d.at_centres[usable] / measures.delta_out[usable]))]
    kinds = (usable, ranked[trace.succeeded[ranked]], ranked[~trace.succeeded[ranked]])
    return np.unique(np.concatenate([kind[:SUSPECTS] for kind in kinds]))


def observed_lipschitz(measures: Measures, curvature: float = 0.0) -> Number:
    """The least L that explains the run's gradients and Taylor remainders, rounding apart.

    It evaluates the objectives again along a few explorations. ``curvature`` is L, as far as it is known.
    """
    trace, gradients = measures.trace, measures.gradients
    noise = slope_noise = np.zeros(len(trace.x), dtype=int)
    if not (trace.exact and measures.problem.has_gradients):
        noise = value_noise(to_floats(trace.fun), to_floats(gradients), to_floats(trace.x), curvature)
        share = 64 * EPSILON if measures.problem.has_gradients else DIFFERENCE_ERROR
        slope_noise = share * (
            to_floats(norms(gradients)).max(axis=1) + curvature * to_floats(norms(trace.x))
        )
        slope_noise = (
            slope_noise if measures.problem.has_gradients else slope_noise + noise / EPSILON ** (1 / 3)
        )
    children = np.arange(trace.starts, len(trace.x))
    centres = trace.centre[trace.origin[children]]
    distances = norms(trace.x[children] - trace.x[centres])
    changes = (
        norms(gradients[children] - gradients[centres]).max(axis=1)
        - slope_noise[children]
        - slope_noise[centres]
    )
    largest = (changes[distances > 0] / distances[distances > 0]).max(initial=0)
    if trace.errors:  # the objective would raise again at some trial
        return largest
    for exploration in _suspects(measures):
        for origin, step in _segments(measures, exploration):
            value, square = measures.value_at(trace.x[origin] + step), step @ step
            remainder = np.abs(value - trace.fun[origin] - gradients[origin] @ step).max()
            slack = noise[origin] + slope_noise[origin] * norms(step[None])[0]
            if remainder < np.inf:
                largest = max(largest, 2 * (remainder - slack) / square)
    return largest
