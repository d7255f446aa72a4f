"""The decrease of Φ = −HI + ηΔ^2q in its three cases, and the best η: Propositions 4, 8, 12 and 15."""

from sympy import Expr, Symbol, expand, powsimp, simplify, solve

from wcc.bounds.symbols import c, eta, gamma, q, theta

step = Symbol("Delta", positive=True)
before = Symbol("Delta_before", positive=True)


def fall(gain: Expr, old: Expr, new: Expr) -> Expr:
    """Φ_k − Φ_{k+1}."""
    return gain + eta * (old ** (2 * q) - new ** (2 * q))


def gain_at(accepted: Expr) -> Expr:
    """Proposition 1, with the margin γβ²."""
    return (gamma * accepted**2) ** q


def cases(in_old_step: bool) -> list[Expr]:
    """The least fall over Δ^2q: on failure, on success at the same step, and on success at a larger one.

    Δ is the step after the iteration, or with ``in_old_step`` the step before it.
    """
    failure = fall(0 * step, step, theta * step) if in_old_step else fall(0 * step, step / theta, step)
    same_step = fall(gain_at(c * step), step, step)
    larger_step = fall(gain_at(step), before, step).subs(before, 0)  # dropping ηΔ_before^2q only weakens it
    return [simplify(powsimp(expand(case / step ** (2 * q)))) for case in (failure, same_step, larger_step)]


def best_eta(in_old_step: bool) -> Expr:
    """The first case rises with η, the third falls and the second stays. Their least peaks where those two meet."""
    rising, _, falling = cases(in_old_step)
    (crossing,) = solve(rising - falling, eta, check=False)
    return simplify(crossing)
