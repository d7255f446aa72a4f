"""Start points and box bounds, read from the forms that users write."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, Number
from wcc.base.printing import show
from wcc.base.reading import MINUS_SIGNS, read_array, read_number

HUGE = 1e300  # a bound beyond it stands for "none", and would overflow when it is scaled


def read_starts(x0: object, exact: bool) -> Array:
    """One point or many, as an (m, n) array."""
    if x0 is None:
        raise InputError("x0 is missing: give one start point, or an (m, n) array of them")
    starts = np.atleast_2d(read_array(x0, "x0", exact))
    if starts.ndim != 2 or starts.size == 0:
        raise InputError(f"x0 has shape {starts.shape}; give one point, or an (m, n) array of points")
    return starts


@dataclass(frozen=True, eq=False)
class Box:
    """Lower and upper bounds, of which any may be infinite."""

    low: Array
    high: Array

    def project(self, x: Array) -> Array:
        return np.minimum(np.maximum(x, self.low), self.high)

    def holds(self, x: Array) -> bool:
        return bool(((self.low <= x) & (x <= self.high)).all())

    def opened(self) -> "Box | None":
        """Without bounds such as the largest float. None if nothing is left."""
        low, high = np.where(self.low <= -HUGE, -math.inf, self.low), np.where(self.high >= HUGE, math.inf, self.high)
        return None if (low == -math.inf).all() and (high == math.inf).all() else Box(low, high)

    def require_inside(self, starts: Array) -> None:
        for row, i in np.argwhere((starts < self.low) | (starts > self.high)):
            raise InputError(
                f"start point {row} is outside the bounds: x[{i}] = {show(starts[row, i], 17)} "
                f"is not in [{show(self.low[i], 17)}, {show(self.high[i], 17)}]"
            )


def _read_bound(value: object, absent: float, exact: bool) -> Number:
    if value is None:
        return absent
    text = value.translate(MINUS_SIGNS).strip().lower() if isinstance(value, str) else None
    if text in ("inf", "+inf", "-inf"):
        return float(text)
    if isinstance(value, float | np.floating) and math.isinf(value):
        return float(value)
    return read_number(value, "bounds", exact)


def _pairs(bounds: Any, n: int) -> Array:
    sides = (bounds.lb, bounds.ub) if hasattr(bounds, "lb") else None
    if sides is None:
        pairs = np.array(bounds, dtype=object)
        if pairs.shape not in ((2,), (2, n)) or pairs.shape == (n, 2):
            return pairs
        sides = pairs[0], pairs[1]
    return np.stack([np.broadcast_to(np.array(side, dtype=object), n) for side in sides], axis=1)


def _warn_if_ambiguous(bounds: object, low: Array, high: Array) -> None:
    """In two variables, `scipy.optimize.least_squares` writes (lows, highs) as `minimize` writes two pairs."""
    kinds = {type(side) for side in bounds} if isinstance(bounds, list | tuple) and len(bounds) == 2 else set()
    looks_like_sides = np.ndarray in kinds or (isinstance(bounds, tuple) and list in kinds)
    if looks_like_sides and len(low) == 2 and high[0] != low[1] and low[0] < low[1] and high[0] < high[1]:
        a, b, c, d = map(show, (low[0], high[0], low[1], high[1]))
        warnings.warn(
            f"bounds are read as pairs: x[0] in [{a}, {b}] and x[1] in [{c}, {d}]. If you meant lows and highs, "
            f"x[0] in [{a}, {c}] and x[1] in [{b}, {d}], write [({a}, {c}), ({b}, {d})]",
            stacklevel=5,
        )


def read_box(bounds: object, n: int, exact: bool) -> Box | None:
    """(low, high) pairs, one pair for all variables, or `scipy.optimize.Bounds`. None if nothing is bounded.

    Unless n is 2, (lows, highs) is read too.
    """
    if bounds is None:
        return None
    try:
        pairs = _pairs(bounds, n)
    except ValueError:
        pairs = np.empty(0)
    if pairs.shape != (n, 2):
        raise InputError(f"bounds = {brief(bounds)} must give a (low, high) pair for each of {n} variables")
    dtype = object if exact else float
    low = np.array([_read_bound(value, -math.inf, exact) for value in pairs[:, 0]], dtype=dtype)
    high = np.array([_read_bound(value, math.inf, exact) for value in pairs[:, 1]], dtype=dtype)
    _warn_if_ambiguous(bounds, low, high)
    for i in np.flatnonzero((low > high) | (low == math.inf) | (high == -math.inf)):
        raise InputError(f"the bounds of x[{i}], [{show(low[i])}, {show(high[i])}], hold no number")
    return None if (low == -math.inf).all() and (high == math.inf).all() else Box(low, high)
