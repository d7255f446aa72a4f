"""Numbers as files hold them: lossless text, and strict JSON."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.numbers import MAX_DIGITS, Number, to_float
from wcc.base.printing import show


def to_text(value: Number) -> str:
    """A number as stored in files, without loss. Hexadecimal avoids Python's limit on decimal digits."""
    if isinstance(value, Fraction):
        return f"{value.numerator:x}/{value.denominator:x}"
    return repr(float(value))


def from_text(text: str) -> Number:
    """The inverse of `to_text`."""
    numerator, slash, denominator = text.partition("/")
    return Fraction(int(numerator, 16), int(denominator, 16)) if slash else float(text)


def to_json(value: object) -> Any:
    """Nested values as strict JSON: whole numbers stay whole, and other numbers past 1e308 become text."""
    if isinstance(value, dict):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return to_json(value.tolist())
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, int) and value.bit_length() < 3 * MAX_DIGITS:
        return value
    if isinstance(value, int | Fraction):
        return float(value) if value == 0 or 1e-307 < abs(to_float(value)) < math.inf else show(value, 17)
    return value
