"""Constants of quadratics with rational coefficients. Floats propose each one, and Fractions prove it."""

import math
from bisect import bisect_left
from fractions import Fraction
from typing import cast

import numpy as np

from wcc.base.numbers import Array, to_floats, to_fractions
from wcc.problem.model import CERTIFIED, EXACT, Known

# A quadratic is the symmetric (n + 1, n + 1) matrix M with f(x) = ½ (x, 1)ᵀ M (x, 1).

_NOTCHES = 2**30  # of the bisection for λ. SciPy's minimizers would take longer to import than a small run takes


def minimum(form: Array) -> Fraction | None:
    """The least value, by symmetric elimination; None if the quadratic is unbounded below."""
    while len(form) > 1:
        pivot, row = form[0, 0], form[0, 1:]
        if pivot < 0 or (pivot == 0 and (row != 0).any()):
            return None
        form = form[1:, 1:] - np.outer(row, row / pivot) if (row != 0).any() else form[1:, 1:]
    return cast("Fraction | None", form[0, 0] / 2)


def _value(form: Array, x: Array) -> Fraction:
    point = np.append(x, 1)
    return cast(Fraction, point @ form @ point / 2)


def _semidefinite(hessian: Array, shift: Fraction) -> bool:
    return minimum(np.pad(hessian + shift * to_fractions(np.eye(len(hessian))), (0, 1))) is not None


def _bounds_eigenvalues(size: Fraction, hessian: Array) -> bool:
    return _semidefinite(hessian, size) and _semidefinite(-hessian, size)


def _convexity(hessian: Array) -> Fraction | None:
    """The least eigenvalue if it is a simple fraction, and otherwise a bound just below it; None if it is negative."""
    spectrum = np.linalg.eigvalsh(to_floats(hessian))
    estimate, rounding = Fraction(spectrum[0]), Fraction(np.abs(spectrum).max()) / 2**40
    simple = estimate.limit_denominator(10**6)
    proposals = [simple] if abs(simple - estimate) <= rounding else []
    proposals += [estimate, estimate - rounding, Fraction(0)]
    return next((least for least in proposals if least >= 0 and _semidefinite(hessian, -least)), None)


def _lipschitz(hessian: Array) -> Fraction:
    """The norm of the Hessian if it is a simple fraction, and otherwise a bound within about 1e-12 of it."""
    estimate = Fraction(np.abs(np.linalg.eigvalsh(to_floats(hessian))).max())
    size, excess = estimate.limit_denominator(10**6), Fraction(1, 2**40)
    if abs(size - estimate) > excess * estimate:
        size = estimate
    while not _bounds_eigenvalues(size, hessian):
        size, excess = max(estimate, Fraction(1, 2**1000)) * (1 + excess), 2 * excess
    return size


def _largest_on_sublevel(form: Array, other: Array, level: Fraction) -> Fraction | None:
    """sup f where g ≤ level, through the dual: it is at most λ·level − min(λg − f) for each λ ≥ 0.

    With one constraint the best λ closes the gap (the S-lemma). None if g is not strictly convex, or
    the level or λ is beyond the floats.
    """
    f, g = to_floats(form), to_floats(other)

    def is_past_the_best(notch: int) -> bool:
        """The dual is convex, and its slope at λ is the level less g at the minimizer of λg − f."""
        matrix = weight_at(notch) * g - f
        point = np.append(-np.linalg.solve(matrix[:-1, :-1], matrix[:-1, -1]), 1)
        return bool(point @ g @ point / 2 <= height)

    def weight_at(notch: int) -> float:
        return least + (least or 1.0) * math.exp(40 * notch / _NOTCHES - 20)

    try:
        height, root = float(level), np.linalg.inv(np.linalg.cholesky(g[:-1, :-1]))
        least = max(float(np.linalg.eigvalsh(root @ f[:-1, :-1] @ root.T)[-1]), 0.0)
        with np.errstate(all="ignore"):
            weight = Fraction(weight_at(bisect_left(range(_NOTCHES), True, key=is_past_the_best)))
    except (np.linalg.LinAlgError, OverflowError, ValueError):
        return None
    floors = {w: minimum(w * other - form) for w in (weight, weight.limit_denominator(1000))}
    return min((w * level - floor for w, floor in floors.items() if floor is not None), default=None)


def certify_quadratics(forms: list[Array], start: Array) -> dict[str, Known]:
    """L; the modulus of convexity if all are convex; and f_min and f_max where they exist."""
    known = {"lipschitz": Known(max(_lipschitz(form[:-1, :-1]) for form in forms), EXACT)}
    moduli = [modulus for form in forms if (modulus := _convexity(form[:-1, :-1])) is not None]
    if len(moduli) == len(forms):
        known["convexity"] = Known(min(moduli), CERTIFIED)
    minima = [minimum(form) for form in forms]
    if None in minima:
        return known
    # f_max is taken over the union of the objectives' sublevel sets through the start.
    levels = [_value(form, start) for form in forms]
    maxima = [
        [
            level if other is form else _largest_on_sublevel(form, other, level)
            for other, level in zip(forms, levels, strict=True)
        ]
        for form in forms
    ]
    known["f_min"] = Known(np.array(minima), EXACT)
    if not any(None in row for row in maxima):
        known["f_max"] = Known(np.array(maxima).max(axis=1), CERTIFIED)
    return known
