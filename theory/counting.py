"""From a decrease at each step to a count, and the counts' orders in n and ε: Table 1 and T2."""

from sympy import Expr, Symbol, limit, log, oo, solve

from theory.decrease import gain_at
from wcc.bounds.symbols import HI_0, HI_bar, c, eps, q, starts, theta

count = Symbol("count", positive=True)


def decreases(initial: Expr, constant: Expr, sensitivity: Expr) -> Expr:
    """Φ falls from ``initial`` to no less than −HI̅, by ``constant``·Δ^2q at a time, with Δ > ε/``sensitivity``."""
    (most,) = solve(count * constant * (eps / sensitivity) ** (2 * q) - (initial + HI_bar), count, check=False)
    return most


def acceptances(smallest_step: Expr) -> Expr:
    """HI rises from HI_0 to no more than HI̅, by the volume of a margin at a time."""
    (most,) = solve(count * gain_at(c * smallest_step) - (HI_bar - HI_0), count, check=False)
    return most


def largest_accepted_step() -> Expr:
    """One gain can't exceed all that there is to gain."""
    volume, step = Symbol("V", positive=True), Symbol("Delta", positive=True)
    return solve(gain_at(step) - volume, step)[0].subs(volume, HI_bar - HI_0)


def a_priori_iterations(smallest_step: Expr, largest_step: Expr, further_failures: int = 0) -> Expr:
    """Each success accepts a point, and each point fails until θ^count has used up the steps' range."""
    (failures,) = solve(log(largest_step) + count * log(theta) - log(smallest_step), count, check=False)
    accepted = acceptances(smallest_step)
    return accepted + (starts + accepted) * (failures + further_failures)


def order(bound: Expr, variable: Symbol, towards: Expr = oo) -> Expr:
    """The power of ``variable`` that a bound grows like."""
    return limit(log(bound) / log(variable), variable, towards)
