"""The measures of a run, seen through a function: to learn what a claim reads, and how much rounding moves it."""

from collections.abc import Callable
from dataclasses import replace
from inspect import isfunction
from typing import Any, cast

import numpy as np

from wcc.base.numbers import ULPS, Array, to_floats, to_fractions
from wcc.claims.lipschitz import value_noise
from wcc.measures import Criticality, Measures
from wcc.measures.resolution import cancellation
from wcc.trace import AlgorithmTrace, Trace

# The solver copies steps, so equal ones must stay equal.
_STEPS = ("delta_in", "delta_out", "delta_bar", "xi", "steps", "start_steps", "accepted_step", "accepted_margin")
_REALS = ("x", "fun", "gains", "point_gains", "total_gains", "hi", "gradients")


class _View:
    def __init__(self, read: Callable[[str], Any]) -> None:
        self._read = read

    def __getattr__(self, name: str) -> Any:
        if isfunction(method := getattr(Measures, name, None)):
            return method.__get__(self)  # so that what it reads passes through here too
        setattr(self, name, value := self._read(name))
        return value


def view(read: Callable[[str], Any]) -> Measures:
    """Stands for a `Measures` whose attributes come from ``read``."""
    return cast(Measures, _View(read))


def _moved(criticality: Criticality, by_point: Array, by_centre: Array) -> Criticality:
    at_points = None if criticality.at_points is None else criticality.at_points + by_point
    return replace(criticality, at_points=at_points, at_centres=criticality.at_centres + by_centre)


def shaken(measures: Measures, seed: int, sign: int) -> Measures:
    """Each real number, moved at random by as much as a short computation may round it."""
    rng = np.random.default_rng(seed)
    in_kind = to_fractions if measures.trace.exact else np.asarray
    size = sign * ULPS
    multiplier = np.uint64(2 * int(rng.integers(2**62)) + 1)

    def shake_yielded(column: Array) -> Array:
        return column if column.dtype != float else shake("steps", column)

    def shake(name: str, value: Any) -> Any:
        if name in _STEPS:
            bits = np.ascontiguousarray(to_floats(value)).view(np.uint64)
            return value + value * in_kind(size * ((bits ^ (bits >> np.uint64(29))) * multiplier / 2.0**63 - 1))
        if name in _REALS:
            return value + value * in_kind(size * rng.uniform(-1, 1, value.shape))
        if isinstance(value, Trace):
            columns = (key for key in (*_STEPS, *_REALS) if hasattr(value, key))
            own: dict[str, Any] = (
                {"yielded": {key: shake_yielded(c) for key, c in value.yielded.items()}}
                if hasattr(value, "yielded")
                else {}
            )
            parameters = value.parameters.mapped(lambda v: v if value.exact else v + v * size * rng.uniform(-1, 1))
            return replace(
                value, parameters=parameters, **own, **{key: shake(key, getattr(value, key)) for key in columns}
            )
        if isinstance(value, Criticality):  # μ is off by the rounding of the gradients, however small it is
            sizes = abs(measures.gradients).max(axis=(1, 2)) * measures.trace.n
            moves = sizes * in_kind(size * rng.uniform(-1, 1, len(sizes)))
            return _moved(value, moves, moves[measures.trace.centre])
        return value._replace(gains=shake("gains", value.gains)) if name == "replay" else value

    return view(lambda name: shake(name, getattr(measures, name)))


def differenced(measures: Measures, seed: int, sign: int) -> Measures:
    """The measures of an algorithm's run, moved by the rounding inside the algorithm.

    Each real that it yielded may be a finite difference, and each value is taken at a point that was rounded.
    """
    trace, rng = measures.trace, np.random.default_rng(seed)
    assert isinstance(trace, AlgorithmTrace)
    shares = sign * ULPS * cancellation(trace)
    moved = {
        name: column * (1 + shares * rng.uniform(-1, 1, len(column))) if column.dtype == float else column
        for name, column in trace.yielded.items()
    }
    noise = value_noise(trace.fun, measures.gradients, trace.x, 0) if measures.problem.has_gradients else 0
    fun = trace.fun + (sign * noise * rng.uniform(-1, 1, len(trace.fun)))[:, None]
    other = replace(trace, yielded=moved, fun=fun)
    return view(lambda name: other if name == "trace" else getattr(measures, name))


def blurred(measures: Measures, slopes: Array) -> Measures:
    """With μ and μ_D of each exploration moved by ``slopes``, which all have one sign."""
    by_point = np.zeros(len(measures.trace.x))
    (np.maximum if (slopes > 0).any() else np.minimum).at(by_point, measures.trace.centre, slopes)

    def read(name: str) -> Any:
        value = getattr(measures, name)
        return _moved(value, by_point, slopes) if isinstance(value, Criticality) else value

    return view(read)
