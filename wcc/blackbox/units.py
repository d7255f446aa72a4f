"""The units that a method works in.

The paper's methods use the user's. `spread` scales each variable by its box and each objective by its range
over the start points. The scales are powers of two, so scaling rounds nothing and no bound is overstepped.
"""

import math
from collections.abc import Callable, Sequence
from operator import truediv

import numpy as np

from wcc.base.numbers import Array, Number, to_floats, to_fractions
from wcc.problem.box import Box
from wcc.solver.gateway import Gateway

Value = list[Number] | None
WIDEST_BOX = 1e6  # against the start's size; a wider box means "no bound" and says nothing of scale
FINER = 1e3  # an objective's size is at most this many times the finest detail of its values
ROUNDING = 1e-9  # values that are relatively so close count as equal


def _powers_of_two(sizes: Array, exact: bool) -> Array:
    usable = np.where((sizes > 0) & (sizes < math.inf), sizes, 1.0)
    powers = np.exp2(np.clip(np.round(np.log2(usable)), -300, 300))
    return to_fractions(powers) if exact else powers


def _variable_sizes(starts: Array, box: Box | None) -> Array:
    """A variable's box, or without one the size of its start values."""
    largest = np.abs(starts).max(axis=0)
    sizes = 4 * np.where(largest > 0, largest, 1.0)
    if box is None:
        return sizes
    widths = to_floats(box.high) / 2 - to_floats(box.low) / 2
    widest = WIDEST_BOX * np.where(largest > 0, np.maximum(sizes, 4.0), WIDEST_BOX)
    return np.where(widths < widest, 2 * widths, sizes)


def _objective_size(values: Array) -> float:
    """The range of the lower half of the values, unless some of them show far finer detail.

    Too large a size makes the margin refuse good points, and too small a one does little harm. So outliers may be
    most of the values, and lie on either side.
    """
    halves = np.unique(values) / 2
    gaps, magnitudes = np.diff(halves), np.abs(halves[halves != 0])
    gaps = gaps[gaps > ROUNDING * np.abs(halves[1:])]
    if len(magnitudes) < 2 or not len(gaps):  # a plateau may be a penalty, and says nothing of what lies off it
        return min(magnitudes.min(initial=1.0), 1.0)
    lower_half = np.median(halves) - halves[0]
    return min(4 * float(lower_half), FINER * len(halves) * float(gaps.min()), FINER * float(magnitudes.min()))


class Units:
    """``evaluate`` takes and gives scaled numbers. ``history`` lists them when there is scaling."""

    def __init__(self, gateway: Gateway, starts: Array, box: Box | None, rescale: bool) -> None:
        self._gateway, self._rescale, self._exact = gateway, rescale, starts.dtype == object
        sizes = _variable_sizes(to_floats(starts), box) if rescale else np.ones(starts.shape[1])
        self.x_scale = _powers_of_two(sizes, self._exact)
        self.f_scale = self.x_scale[:0]
        self.box = None if box is None else Box(box.low / self.x_scale, box.high / self.x_scale)
        self._user_box = box
        self._divisors: list[Number] = []
        self.history: list[tuple[Array, list[Number]]] = []
        self.evaluate: Callable[[Array], Value] = self._scaled if rescale else gateway.evaluate

    def _scaled(self, x: Array) -> Value:
        spent, point = self._gateway.nfev, x * self.x_scale
        # Only a bound that underflows when it is scaled needs this projection.
        value = self._gateway.evaluate(point if self._user_box is None else self._user_box.project(point))
        value = value and self.divided(value)
        if value and self._gateway.nfev > spent:
            self.history.append((x, value))
        return value

    def settle(self, values: Sequence[Value]) -> Sequence[Value]:
        """Fix the objectives' scales from the start points' values, and return those values scaled."""
        usable = to_floats(np.array([value for value in values if value is not None]))
        if not self._rescale or not len(usable):
            self.f_scale = _powers_of_two(np.ones(self._gateway.q), self._exact)
            return values
        sizes = np.array([_objective_size(column) for column in usable.T])
        mildest = usable[np.abs(usable).max(axis=1).argmin()]  # one point, at least, must not overflow
        least = np.maximum(np.abs(mildest) * 2.0**-1022, np.minimum(usable.min(axis=0), 0) * -1e-100)
        self.f_scale = _powers_of_two(np.maximum(sizes, least), self._exact)
        self._divisors = self.f_scale.tolist()
        self.history = [(x, scaled) for x, value in self.history if (scaled := self.divided(value))]
        return [value and self.divided(value) for value in values]

    def divided(self, value: list[Number]) -> Value:
        """A value too large for these units counts as a failure."""
        scaled = list(map(truediv, value, self._divisors)) if self._divisors else value
        return None if max(map(abs, scaled)) == math.inf else scaled
