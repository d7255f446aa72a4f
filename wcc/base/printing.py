"""Numbers as people read them."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

from wcc.base.numbers import Number


def show(value: Number, digits: int = 4) -> str:
    """A number of any size, or a vector of them, short enough for a table.

    >>> show(15000), show(Fraction(1, 3)), show(10**400), show(1.00004)
    ('15000', '0.3333', '1e+400', '1.00004')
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
        near_one = (f"{float(value):.{more}g}" for more in range(digits, max(digits, 9) + 1))
        return next((text for text in near_one if text != "1"), "1")  # which side of 1 a ratio lies on is the verdict
    fraction = Fraction(value)
    with localcontext(prec=digits):
        return f"{(Decimal(fraction.numerator) / Decimal(fraction.denominator)).normalize():e}"


def plural(count: int, word: str) -> str:
    return f"{count:,} {word}" + "s" * (count != 1)


def show_apart(one: object, other: object) -> tuple[str, str]:
    """Two numbers with enough digits to tell them apart."""
    digits = next((d for d in (4, 8, 12) if show(one, d) != show(other, d)), 4 if one == other else 17)
    return show(one, digits), show(other, digits)
