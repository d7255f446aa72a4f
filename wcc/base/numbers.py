"""Numbers that are floats in one run and Fractions in another."""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

# A float or a Fraction. One run never mixes them, which a union type can't say.
Number: TypeAlias = Any
# An array of floats, of Fractions (dtype object) or of indices.
Array: TypeAlias = NDArray[Any]

EPSILON = float(np.finfo(float).eps)
ULPS = 64 * EPSILON  # the relative rounding allowed to a short computation
UNDERFLOW = 1e-290  # below it, a float's relative rounding is no longer small
MAX_DIGITS = 4000


class WholeFraction(Fraction):
    """A whole number that can count, as in `range`, and whose quotients stay exact."""

    def __index__(self) -> int:
        return self.numerator


def to_fractions(values: object) -> Array:
    """The exact values of an array of finite floats."""
    array = np.asarray(values)
    return np.array([Fraction(v) for v in array.ravel().tolist()], dtype=object).reshape(array.shape)


def to_float(value: Number) -> float:
    """The nearest float, or ±inf past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_floats(values: object) -> Array:
    """The nearest floats of an array in either arithmetic."""
    array = np.asarray(values)
    if array.dtype != object:
        return array.astype(float, copy=False)
    return np.array([to_float(value) for value in array.flat], dtype=float).reshape(array.shape)


def sqrt_above(value: Fraction, bits: int = 256) -> Fraction:
    """The square root if it is rational, and otherwise an upper bound within a relative 2**-bits.

    >>> sqrt_above(Fraction(9, 4))
    Fraction(3, 2)
    """
    scaled = value.numerator * value.denominator << 2 * bits
    root = math.isqrt(scaled)
    return Fraction(root + (root * root != scaled), value.denominator << bits)


def norms(vectors: Array) -> Array:
    """Euclidean norms along the last axis, without underflow or overflow of the squares."""
    if vectors.dtype != object:
        return cast(Array, np.hypot.reduce(vectors, axis=-1, initial=0.0))
    squares = np.asarray((vectors * vectors).sum(axis=-1), dtype=object)
    return np.array([sqrt_above(Fraction(s)) for s in squares.flat], dtype=object).reshape(squares.shape)


class Written(Fraction):
    """A number as its user wrote it. It equals the float that is written the same way.

    >>> Written(1, 1000) == 0.001, Fraction(1, 1000) == 0.001
    (True, False)
    """

    __hash__ = Fraction.__hash__

    def _as(self, other: object) -> Number:
        return to_float(self) if isinstance(other, float) and to_float(self) == other else Fraction(self)

    def __eq__(self, other: object) -> bool:
        return bool(self._as(other) == other)

    def __le__(self, other: Number) -> bool:
        return bool(self._as(other) <= other)

    def __lt__(self, other: Number) -> bool:
        return bool(self._as(other) < other)

    def __ge__(self, other: Number) -> bool:
        return bool(self._as(other) >= other)

    def __gt__(self, other: Number) -> bool:
        return bool(self._as(other) > other)


def as_written(value: float) -> Fraction:
    """The short fraction or the decimal that a float stands for.

    >>> as_written(0.001), as_written(1 / 3)
    (Fraction(1, 1000), Fraction(1, 3))
    """
    simple = Fraction(value).limit_denominator(10**4)
    return simple if float(simple) == value else Fraction(repr(float(value)))


def point_key(x: Array) -> Hashable:
    """Equal for equal points, and fit to be the key of a dict."""
    return tuple(x) if x.dtype == object else (x + 0.0).tobytes()  # adding zero makes -0.0 the same point as 0.0


def point_keys(points: Array) -> list[Hashable]:
    """`point_key` of each row."""
    if points.dtype == object:
        return list(map(tuple, points))
    return list((points + 0.0).view(np.dtype((np.void, 8 * points.shape[1]))).ravel().tolist())
