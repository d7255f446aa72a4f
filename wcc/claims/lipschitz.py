"""The Lipschitz constant that a run shows: a lower bound, which can contradict a supplied one."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from wcc.base.numbers import EPSILON, ULPS, UNDERFLOW, Array, Number, norms, to_floats
from wcc.measures import Measures
from wcc.measures.resolution import finest_steps
from wcc.trace import AlgorithmTrace

SUSPECTS = 8  # of each kind of exploration
DIFFERENCE_ERROR = 1e-6  # allowed to a gradient from central differences, relative to its size


def value_noise(values: Array, gradients: Array, points: Array, curvature: float) -> Array:
    """How far float objectives may be off near each point: their terms can be far larger than their sum."""
    size = norms(points)
    terms = np.abs(values).max(axis=1) + norms(gradients).max(axis=1) * size + curvature * size * size
    return cast(Array, ULPS * terms)


def _segments(measures: Measures, exploration: int) -> Iterator[tuple[int, Array]]:
    """The steps that a bound on the slopes rests on: from each origin, its last accepted and its rejected trial."""
    trace, parameters = measures.trace, measures.trace.parameters
    accepted = np.arange(trace.points_before[exploration], trace.points_after[exploration])
    steps = trace.steps[exploration] / (1 if len(accepted) else parameters.theta)
    origin = trace.centre[exploration]
    if parameters.design.has_own("shrink", "grow", "explore"):  # its trials are not known, so probe at its step
        steps = np.full(trace.r, measures.delta_in[exploration])
    if parameters.directions == "descent":  # and the difference probes
        yield from ((origin, steps.min() * axis) for axis in np.eye(trace.n, dtype=int))
    for i, direction in enumerate(trace.direction_sets[trace.direction_set[exploration]]):
        yield origin, steps[i] * direction
        along = accepted[trace.accepted_along[accepted] == i]
        if len(along) and parameters.design.expands and not parameters.design.has_own("shrink", "grow"):
            yield origin, steps[i] / parameters.delta * direction
            origin = along[-1]


def _remainders(measures: Measures, exploration: int) -> Iterator[tuple[int, Number, Number]]:
    """For each of those steps, evaluated again: its origin, its length and the largest Taylor remainder."""
    trace = measures.trace
    for origin, step in _segments(measures, exploration):
        change = measures.value_at(trace.x[origin] + step) - trace.fun[origin]
        remainder = np.abs(change - measures.gradients[origin] @ step).max()
        if remainder < np.inf:
            yield origin, norms(step[None])[0], remainder


def _unexplained_slope(measures: Measures, exploration: int, lipschitz: float) -> float:
    """How far an exploration's values stray, as a slope, from any function with this L. For a true L, rounding."""
    excesses = (
        remainder / length - lipschitz * length / 2 for _, length, remainder in _remainders(measures, exploration)
    )
    return max([0.0, *excesses])


def slope_noise(measures: Measures, lipschitz: float, suspects: Array | None) -> Array:
    """How much of a slope the objectives' rounding could hide from each exploration, at its smallest step.

    No model foresees cancellation such as that in 1 − cos x, so at ``suspects`` the objectives are evaluated again.
    A faulty solver leaves no such trace.
    """
    trace, parameters = measures.trace, measures.trace.parameters
    values = value_noise(trace.fun, measures.gradients, trace.x, lipschitz)[trace.centre]
    if isinstance(trace, AlgorithmTrace):  # a lemma may bound the slope at x[k] by what iteration k − 1 saw
        noise = 2 * trace.n * (values + UNDERFLOW) / finest_steps(trace)
        return cast(Array, np.maximum(noise, np.append(0.0, noise[:-1])[: len(noise)]))
    errors = trace.n / (1 - parameters.delta)
    noise = errors * values / (parameters.c * measures.delta_in)
    for exploration in () if suspects is None else np.flatnonzero(suspects & measures.polled).tolist():
        noise[exploration] += 2 * errors * _unexplained_slope(measures, exploration, lipschitz)
    return cast(Array, noise)


def _suspects(measures: Measures) -> Array:
    """The first explorations, and those whose slope is largest against their step. A wrong L would show there."""
    trace = measures.trace
    usable = np.flatnonzero(measures.polled & (trace.clipped == 0) & measures.centre_undominated)
    if not len(usable) or isinstance(trace, AlgorithmTrace):  # its steps are not known
        return usable[:0]
    ranked = usable[np.argsort(-to_floats(measures.mu_d.at_centres[usable] / measures.delta_out[usable]))]
    kinds = (usable, ranked[trace.succeeded[ranked]], ranked[~trace.succeeded[ranked]])
    return np.unique(np.concatenate([kind[:SUSPECTS] for kind in kinds]))


def _allowances(measures: Measures, curvature: float) -> tuple[Array, Array]:
    """How far the value and the gradient at each point may be off."""
    trace, has_gradients = measures.trace, measures.problem.has_gradients
    if trace.exact and has_gradients:
        return (np.zeros(len(trace.x), dtype=int),) * 2
    values, gradients, x = map(to_floats, (trace.fun, measures.gradients, trace.x))
    # Near a minimum of 0, as in 1 − cos x, the start's value says more of the rounding than the point's own.
    noise = value_noise(np.maximum(abs(values), abs(values[0])), gradients, x, curvature)
    size = norms(gradients).max(axis=1) + curvature * norms(x)
    if has_gradients:
        return noise, ULPS * size
    return noise, DIFFERENCE_ERROR * size + noise / EPSILON ** (1 / 3)


def observed_lipschitz(measures: Measures, curvature: float = 0.0) -> Number:
    """The least L that explains the run's gradients and Taylor remainders, rounding apart.

    It evaluates the objectives again along a few explorations. ``curvature`` is L, as far as it is known.
    """
    trace, gradients = measures.trace, measures.gradients
    noise, slope_noise = _allowances(measures, curvature)
    children = np.arange(trace.starts, len(trace.x))
    centres = trace.centre[trace.origin[children]]
    distances = norms(trace.x[children] - trace.x[centres])
    changes = norms(gradients[children] - gradients[centres]).max(axis=1)
    changes = changes - slope_noise[children] - slope_noise[centres]
    largest = (changes[distances > 0] / distances[distances > 0]).max(initial=0)
    for exploration in () if trace.errors else _suspects(measures):  # an objective that raised would again
        for origin, length, remainder in _remainders(measures, exploration):
            largest = max(largest, 2 * ((remainder - noise[origin]) / length - slope_noise[origin]) / length)
    return largest


def allows_convexity(measures: Measures, modulus: Number, curvature: float) -> bool:
    """Whether the gradients grow from each centre to its new points as that modulus demands, rounding apart."""
    trace, slope_noise = measures.trace, _allowances(measures, curvature)[1]
    children = np.arange(trace.starts, len(trace.x))
    centres = trace.centre[trace.origin[children]]
    moves = trace.x[children] - trace.x[centres]
    growth = ((measures.gradients[children] - measures.gradients[centres]) * moves[:, None]).sum(axis=2).min(axis=1)
    allowance = (slope_noise[children] + slope_noise[centres]) * norms(moves)
    return bool((growth + allowance >= trace.number(modulus) * (moves * moves).sum(axis=1)).all())
