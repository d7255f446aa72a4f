"""Numbers that are floats in one run and Fractions in another: reading, converting and printing them."""

import math
import numbers
import re
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wcc.errors import InputError, brief

# A float or a Fraction. One run never mixes them, which a union type can't say.
Number: TypeAlias = Any
# An array of floats, of Fractions (dtype object) or of indices.
Array: TypeAlias = NDArray[Any]

EPSILON = float(np.finfo(float).eps)
ULPS = 64 * EPSILON  # the relative rounding allowed to a short computation
MAX_DIGITS = 4000
MINUS_SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-"))

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?"
_RATIO = re.compile(rf"([-+]?{_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.ASCII)


def _parse(text: str, name: str) -> Fraction:
    match = _RATIO.fullmatch(text.translate(MINUS_SIGNS).strip()) if len(text) <= MAX_DIGITS else None
    if match is None:
        hint = "; the decimal mark is a point" if re.search(r"\d,\d", text) else ""
        raise InputError(f"{name} = {brief(text)} is not a number such as 0.5 or 1/3{hint}")
    numerator, exponent, denominator, other_exponent = match.groups()
    if max(abs(int(exponent or 0)), abs(int(other_exponent or 0))) > MAX_DIGITS:
        raise InputError(f"{name} = {brief(text)} has an exponent past the limit of {MAX_DIGITS}")
    if Fraction(denominator or 1) == 0:
        raise InputError(f"{name} = {brief(text)} divides by zero")
    return Fraction(numerator) / Fraction(denominator or 1)


def read_fraction(value: object, name: str) -> Fraction:
    """A user's number, exactly as written: the float 0.1 and the text "1/10" both mean one tenth.

    >>> read_fraction(0.1, "gamma"), read_fraction("−1/3", "x0")
    (Fraction(1, 10), Fraction(-1, 3))
    """
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return _parse(value, name)
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{name} = {brief(value)} is not a number")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not math.isfinite(value):
        raise InputError(f"{name} = {value} must be finite")
    return Fraction(repr(float(value)))


def read_number(value: object, name: str, exact: bool) -> Number:
    """A user's finite number, in the arithmetic of the run."""
    fraction = read_fraction(value, name)
    if exact:
        return fraction
    if math.isinf(to_float(fraction)):
        raise InputError(f"{name} = {show(fraction)} is too large for a float; use exact arithmetic")
    return float(fraction)


def read_array(values: object, name: str, exact: bool) -> Array:
    """A new array of a user's finite numbers, in the arithmetic of the run."""
    if not exact and type(values) is np.ndarray and values.dtype.kind in "fiu" and np.isfinite(values).all():
        return values.astype(float)
    try:
        items = np.array(values, dtype=object)
    except ValueError:
        items = None
    if items is None or any(isinstance(item, list | tuple | np.ndarray) for item in items.reshape(-1)):
        raise InputError(f"{name} has rows of different lengths")
    converted = [read_number(item, name, exact) for item in items.reshape(-1)]
    return np.array(converted, dtype=object if exact else float).reshape(items.shape)


def read_count(value: object, name: str, least: int, most: float = math.inf) -> int:
    """A user's whole number; 1e4 is one."""
    number = read_fraction(value, name)
    if number.denominator != 1 or not least <= number <= most:
        span = f"of at least {least}" if most == math.inf else f"from {least} to {most}"
        raise InputError(f"{name} = {show(number, 12)} must be a whole number {span}")
    return int(number)


def read_positive(value: object, name: str, exact: bool = True) -> Number:
    """A user's number in (0, ∞)."""
    number = read_number(value, name, exact)
    if number <= 0:
        raise InputError(f"{name} = {show(number, 12)} must be positive, in (0, inf)")
    return number


def read_ratio(value: object, name: str, exact: bool = True) -> Number:
    """A user's number in (0, 1)."""
    number = read_number(value, name, exact)
    if not 0 < number < 1:
        raise InputError(f"{name} = {show(number, 12)} must lie in (0, 1)")
    return number


def to_fractions(values: Any) -> Array:
    """The exact values of an array of finite floats."""
    array = np.asarray(values)
    return np.array([Fraction(v) for v in array.ravel().tolist()], dtype=object).reshape(array.shape)


def to_float(value: Number) -> float:
    """The nearest float, or ±inf past their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def to_floats(values: Any) -> Array:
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
        return np.hypot.reduce(vectors, axis=-1, initial=0.0)
    squares = np.asarray((vectors * vectors).sum(axis=-1), dtype=object)
    return np.array([sqrt_above(Fraction(s)) for s in squares.flat], dtype=object).reshape(squares.shape)


def show(value: Number, digits: int = 4) -> str:
    """A number of any size, or a vector of them, short enough for a table.

    >>> show(15000), show(Fraction(1, 3)), show(10**400)
    ('15000', '0.3333', '1e+400')
    """
    if value is None:
        return "–"
    if isinstance(value, np.ndarray) and value.ndim:
        return "(" + ", ".join(show(item, digits) for item in value) + ")"
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if abs(value) < 10**7 and value == int(value):
        return str(int(value))
    if 1e-300 < abs(value) < 1e300:
        return f"{float(value):.{digits}g}"
    fraction = Fraction(value)
    with localcontext(prec=digits):
        return f"{(Decimal(fraction.numerator) / Decimal(fraction.denominator)).normalize():e}"


def to_text(value: Number) -> str:
    """A number as stored in files, without loss. Hexadecimal avoids Python's limit on decimal digits."""
    if isinstance(value, Fraction):
        return f"{value.numerator:x}/{value.denominator:x}"
    return repr(float(value))


def from_text(text: str) -> Number:
    """The inverse of `to_text`."""
    numerator, slash, denominator = text.partition("/")
    return Fraction(int(numerator, 16), int(denominator, 16)) if slash else float(text)


def to_json(value: Any) -> Any:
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
