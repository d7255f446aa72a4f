"""How much of its numbers a log has lost in printing, as the numbers themselves show."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from wcc.base.numbers import EPSILON, Array, Number

ALL_DIGITS = 16
USUAL_DIGITS = 6  # fewer are believed only of many numbers; 1.5 is more often exact than rounded
SAMPLE = 3000


@dataclass(frozen=True)
class Rounding:
    """A printed number v is within max(``relative`` |v|, ``absolute``) of the true one."""

    digits: int | None  # None if nothing is lost
    relative: float
    absolute: float = 0.0

    @classmethod
    def to(cls, digits: int, decimals: float = math.inf) -> "Rounding":
        if digits >= ALL_DIGITS:
            return cls(None, 4 * EPSILON)  # another program may round its sums in another way
        return cls(digits, 5 * 10.0**-digits + 4 * EPSILON, 0.5 * 10.0**-decimals)

    def error(self, size: Number) -> Number:
        return max(self.relative * size, self.absolute) if self.relative else 0


EXACT = Rounding(None, 0)


class Precision(NamedTuple):
    x: Rounding
    fun: Rounding

    @property
    def digits(self) -> int | None:
        return min(filter(None, (self.x.digits, self.fun.digits)), default=None)


class _Seen(NamedTuple):
    digits: int
    decimals: int
    is_binary: bool  # whether each is just the float that it names, as 0.375 is and 0.1 is not
    is_cut: bool  # whether most of them run to the last digit
    has_fractions: bool = False  # whether several do not end at the point, and the longest don't

    @classmethod
    def among(cls, values: Array) -> "_Seen":
        picked = values[:: len(values) // SAMPLE + 1].ravel()
        picked = np.unique(abs(picked[np.isfinite(picked) & (picked != 0)]))
        picked = picked[:: len(picked) // SAMPLE + 1]
        written = [Decimal(repr(value)).normalize() for value in picked.tolist()]
        digits = np.array([len(number.as_tuple().digits) for number in written] or [1])
        decimals = np.array([-int(number.as_tuple().exponent) for number in written] or [0])
        is_binary = all(number == value for number, value in zip(written, picked.tolist(), strict=True))
        at_the_end = max((digits == digits.max()).mean(), (decimals == decimals.max()).mean())
        with np.errstate(over="ignore"):
            if digits.max() >= ALL_DIGITS - 1 and not is_binary and (picked.astype(np.float32) == picked).all():
                return cls(USUAL_DIGITS, 300, False, False)  # single precision, printed as double
        has_fractions = (decimals > 0).sum() >= 5 and bool((decimals[digits == digits.max()] > 0).all())
        is_cut = len(picked) >= 8 and at_the_end > 0.6
        return cls(int(digits.max()), int(decimals.max()), is_binary, is_cut, has_fractions)


def precision_of(x: Array, fun: Array, is_printed: bool = True, digits: int | None = None) -> Precision:
    """Both ``%.6g`` and ``%.6f`` are allowed for: the numbers show the most digits and decimals that were kept.

    >>> precision_of(np.array([[0.5], [0.75]]), np.array([[1.2345678], [0.25]])).digits
    8
    """
    if x.dtype == object:
        return Precision(EXACT, EXACT)
    if digits is not None or not is_printed:
        return Precision(*[Rounding.to(digits or ALL_DIGITS)] * 2)
    points, values = _Seen.among(x), _Seen.among(fun)
    if points.is_binary and values.is_binary and values.has_fractions:  # rounding would have left other endings
        return Precision(*[Rounding.to(ALL_DIGITS)] * 2)
    is_one_format = points.decimals == values.decimals and points.is_cut and not points.is_binary
    believed = is_one_format or (values.is_cut and not values.is_binary)
    fewest = min(values.digits, USUAL_DIGITS) if believed else USUAL_DIGITS
    fewest_decimals = min(values.decimals, USUAL_DIGITS) if believed else USUAL_DIGITS

    def rounding(seen: _Seen) -> Rounding:
        is_believed = not seen.is_binary and seen.is_cut and seen.digits >= USUAL_DIGITS
        decimals = seen.decimals if is_believed else max(seen.decimals, fewest_decimals)
        return Rounding.to(max(seen.digits, fewest), decimals)

    of_values = rounding(values)
    if points.is_binary and of_values.relative < rounding(points).relative:  # steps of 1/2 leave short numbers
        return Precision(of_values, of_values)
    return Precision(rounding(points), of_values)
