"""The calculus behind the constants of the staircases (staircase.md and lower-bounds.md)."""

from sympy import Expr, Interval, Matrix, Rational, Symbol, maximum, minimum, sqrt

t = Symbol("t", real=True)
STAIR = Interval(0, 1)
RISES = (-1, 0, 1)  # of a component, from one node to the next


def profile(rise: int) -> Expr:
    """A component along one stair, in units of h², above its value at the lower-numbered node."""
    return rise * (3 * t**2 - 2 * t**3) + 8 * t**2 * (1 - t) ** 2


def largest_curvature() -> Expr:
    """With x = (m + t)h, the factor h² cancels in the second derivative."""
    return max(_largest(profile(rise).diff(t, 2)) for rise in RISES)


def slopes_at_nodes() -> set[Expr]:
    return {profile(rise).diff(t).subs(t, end) for rise in RISES for end in (0, 1)}


def clearances() -> list[Expr]:
    """How far a component is, halfway along a stair, above the worse of the stair's two nodes."""
    return [profile(rise).subs(t, Rational(1, 2)) - max(rise, 0) for rise in RISES]


def _largest(curve: Expr, over: Interval = STAIR) -> Expr:
    return max(maximum(curve, t, over), -minimum(curve, t, over))


def ramp_bounds() -> tuple[Expr, Expr]:
    """The largest slope and curvature of S, whose second half mirrors its first."""
    first_half = Interval(0, Rational(1, 2))
    return _largest((2 * t**2).diff(t), first_half), abs((2 * t**2).diff(t, 2))


def trough_clearance(step: Expr, width: Expr) -> Expr:
    """How far a step down the zigzag's trough falls short of its margin."""
    return (-step) ** 2 + 2 * width * (-step) + step**2 / 2


def relay_curvature() -> Expr:
    """The stairs' curvature, and the norm of the matrix that bounds the second term's Hessian in y/w and τ."""
    slope, curvature = ramp_bounds()
    mixed = sqrt(2) * slope**2  # w‖∇τ‖ = √2; its square cancels the ½ that bounds the factor in y
    return curvature / 2 + max(Matrix([[curvature, mixed], [mixed, curvature]]).eigenvals())


def endless_profile(rise: int, far_slope: Expr) -> Expr:
    """As `profile`, on the endless staircase."""
    return Rational(rise, 2) * (3 * t**2 - 2 * t**3) + profile(0) - t * (1 - t) ** 2 + far_slope * t**2 * (1 - t)


def endless_profiles() -> list[Expr]:
    return [endless_profile(rise, far_slope) for rise in RISES for far_slope in (1, Rational(1, 2))]


def endless_curvature() -> Expr:
    return max(_largest(curve.diff(t, 2)) for curve in endless_profiles())


def endless_clearances() -> list[Expr]:
    """How far a component is above a node, a quarter or a half of a stair away from it."""
    places = [(0, Rational(1, 4)), (0, Rational(1, 2)), (1, Rational(1, 2)), (1, Rational(3, 4))]
    return [curve.subs(t, trial) - curve.subs(t, node) for curve in endless_profiles() for node, trial in places]
