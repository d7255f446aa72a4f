"""The calculus behind the staircase's constants (staircase.md)."""

from sympy import Expr, Interval, Rational, Symbol, maximum, minimum

t = Symbol("t", real=True)
STAIR = Interval(0, 1)
RISES = (-1, 0, 1)  # of a component, from one node to the next


def profile(rise: int) -> Expr:
    """A component along one stair, in units of h², above its value at the lower-numbered node."""
    return rise * (3 * t**2 - 2 * t**3) + 8 * t**2 * (1 - t) ** 2


def largest_curvature() -> Expr:
    """With x = (m + t)h, the factor h² cancels in the second derivative."""
    curvatures = [profile(rise).diff(t, 2) for rise in RISES]
    return max(max(maximum(curvature, t, STAIR), -minimum(curvature, t, STAIR)) for curvature in curvatures)


def slopes_at_nodes() -> set[Expr]:
    return {profile(rise).diff(t).subs(t, end) for rise in RISES for end in (0, 1)}


def clearances() -> list[Expr]:
    """How far a component is, halfway along a stair, above the worse of the stair's two nodes."""
    return [profile(rise).subs(t, Rational(1, 2)) - max(rise, 0) for rise in RISES]
