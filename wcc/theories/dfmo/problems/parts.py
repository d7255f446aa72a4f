"""What the worst cases are built from. Each works on floats and on Fractions."""

from fractions import Fraction

from wcc.authoring import Number

HALF = Fraction(1, 2)


def like(constant: Fraction, x: Number) -> Number:
    """A constant in the arithmetic of ``x``."""
    return constant if type(x) is Fraction else constant.numerator / constant.denominator


def ramp(t: Number) -> Number:
    """From 0 at t ≤ 0 to 1 at t ≥ 1 with the least curvature, ±4.

    >>> [ramp(t) for t in (-1.0, 0.25, 0.5, 2.0)]
    [0.0, 0.125, 0.5, 1.0]
    """
    if 2 * t < 1:
        return 2 * t * t if t > 0 else t - t
    return 1 - 2 * (1 - t) ** 2 if t < 1 else t / t


def ramp_slope(t: Number) -> Number:
    return 4 * min(t, 1 - t) if 0 < t < 1 else t - t


def stair_at(along: Number, stairs: int) -> tuple[int, Number]:
    """The nearest of the stairs 0, 1, …, and how far along it a place is: below 0 or above 1 beyond the ends."""
    index = min(max(int(along), 0), stairs - 1)
    return index, along - index


def components(family: str, q: int) -> tuple[str, ...]:
    return tuple(f"component {i + 1} of the {family}" for i in range(q))


def numbered(n: int) -> tuple[str, ...]:
    return tuple(f"x{i + 1}" for i in range(n))
