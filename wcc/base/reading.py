"""Reading what a user gives: numbers exactly as written, choices, flags and seeds."""

import math
import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from wcc.base.errors import InputError, brief, unknown
from wcc.base.numbers import MAX_DIGITS, Array, Number, to_float
from wcc.base.printing import show

MOST_SEEDS = 100_000
MINUS_SIGNS = str.maketrans(dict.fromkeys("−–‐‑﹣－", "-"))
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: ord(" ")}
_DISPLAYS = {
    r"[\d.]+e[-+]\d+\s*[*×]|Common scale factor is .*": "is MATLAB's common factor for the numbers below it",
    r"Columns? \d+( (through|and) \d+)?:?": "shows that MATLAB has broken the rows into blocks",
    r"(\.\.\.?|…|⋮)([\s,]+(\.\.\.?|…|⋮))*,?": "shows that rows were left out for display",
    r"[^a-df-zA-Z]*\d\.?,?\s+(\.\.\.|…),?\s+-?\d[^a-df-zA-Z]*": "shows that columns were left out for display",
}
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?"
_RATIO = re.compile(rf"([-+]?{_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.ASCII)


def display_fault(line: str) -> str:
    """Why this line shows that the numbers around it were printed for the eye; empty if it doesn't.

    >>> bool(display_fault("   1.0e+03 *")), bool(display_fault("1.0e+03 2"))
    (True, False)
    """
    text = line.strip()
    why = next((why for pattern, why in _DISPLAYS.items() if re.fullmatch(pattern, text)), "")
    return why and f"{brief(text)} {why}; print every number in full, as fprintf('%.17g ', values) does"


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
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries")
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


def read_choice(value: object, name: str, choices: tuple[str, ...]) -> str:
    """One of ``choices``, in any case."""
    word = value.strip().lower().replace("_", "-") if isinstance(value, str) else None
    if word not in choices:
        raise InputError(unknown(name, value, choices))
    return word


def read_flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} = {brief(value)} must be true or false")
    return bool(value)


def read_seed(rng: object) -> int:
    """A run is repeatable from this one number, so no ``rng`` means the seed 0."""
    if rng is None:
        return 0
    if isinstance(rng, np.random.Generator | np.random.SeedSequence | np.random.BitGenerator):
        return int(np.random.default_rng(rng).integers(2**63))
    if isinstance(rng, bool) or not isinstance(rng, numbers.Integral) or int(rng) < 0:
        raise InputError(f"rng = {brief(rng)} must be a whole number of at least 0, or a NumPy Generator")
    return int(rng)


def read_nonnegative(value: object, name: str) -> Fraction | None:
    number = None if value is None else read_fraction(value, name)
    if number is not None and number < 0:
        raise InputError(f"{name} = {show(number)} must lie in [0, inf)")
    return number


def read_seeds(given: object, first: int = 0) -> Sequence[int]:
    """A list of seeds, or so many of them from the ``first`` on."""
    if not isinstance(given, list | tuple | range):
        return range(first, first + read_count(given, "seeds", 1, MOST_SEEDS))
    if not len(given):
        raise InputError("seeds is an empty list")
    return list(dict.fromkeys(read_count(seed, "seeds", 0) for seed in given))
