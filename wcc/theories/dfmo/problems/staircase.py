"""The staircase: for each N, a problem that takes N^q = (3ε)^(−2q) iterations. theory/staircase.md proves it."""

import math
from fractions import Fraction
from functools import lru_cache, partial
from operator import mul
from typing import Any

import numpy as np

from wcc.authoring import Array, Number, ProvedProblem, read_count

LIPSCHITZ = 22
SIGNIFICANT_BITS = 20


def node(m: int, size: int, q: int) -> tuple[int, ...]:
    """p_m, from the digits of m in the reflected code of base ``size``.

    >>> [node(m, 2, 2) for m in range(4)]
    [(0, 1), (1, 0), (1, -1), (0, 0)]
    """
    digits = []
    for _ in range(q):
        m, digit = divmod(m, size)
        digits.append(size - 1 - digit if m % 2 else digit)
    return (*reversed(digits[:-1]), size - 1 - sum(digits))


def node_box(size: int, q: int) -> tuple[Array, Array]:
    """The corners of the box that the p_m span."""
    return np.array([0] * (q - 1) + [(size - 1) * (1 - q)], dtype=object), np.full(q, size - 1, dtype=object)


def inverse_root(size: int) -> Fraction:
    """1/√size, rounded down to so few bits that floats land exactly on the nodes.

    Otherwise rounding would break the ties among their values, and leave dominated nodes in the list.
    """
    shift = SIGNIFICANT_BITS + size.bit_length() // 2
    return Fraction(math.isqrt(4**shift // size), 2**shift)


@lru_cache(maxsize=1 << 14)
def _stair(m: int, size: int, q: int) -> tuple[tuple[int, int], ...]:
    return tuple(zip(node(m, size, q), node(m + 1, size, q), strict=True))


class Stairs:
    """F and its gradients, on floats or Fractions."""

    def __init__(self, size: int, q: int) -> None:
        self.size, self.q, self._last = size, q, size**q - 1
        self.h = inverse_root(size)
        self._float_h = float(self.h)

    def _place(self, point: Array) -> tuple[Number, Number, Number, list[Number], Any]:
        """h; t along a stair; how far x is beyond the ends; each y + h/4; and the stair's two nodes, paired."""
        x, *others = point.tolist()
        h = self.h if type(x) is Fraction else self._float_h
        along = x / h
        if 0 <= along < self._last:
            m = int(along)
            t = along - m
        else:
            m, t = (0, 0) if along < 0 else (self._last - 1, 1)
        return h, t, (along - m - t) * h, [y + h / 4 for y in others], _stair(m, self.size, self.q)

    def __call__(self, point: Array) -> Array:
        h, t, beyond, aside, ends = self._place(point)
        rise, bump, rest = t * t * (3 - 2 * t), 8 * (t * (1 - t)) ** 2, sum(map(mul, aside, aside), beyond * beyond)
        return np.array([h * h * (low + (high - low) * rise + bump) + rest for low, high in ends])

    def gradient(self, point: Array) -> list[list[Number]]:
        h, t, beyond, aside, ends = self._place(point)
        across = [2 * offset for offset in aside]
        return [[h * t * (1 - t) * (6 * (high - low) + 16 * (1 - 2 * t)) + 2 * beyond, *across] for low, high in ends]


def _constants(q: int, first_value: Array) -> dict[str, object]:
    # Each f_i is at most q + 1 above any other, so a start higher than (0, 0) raises the bound by as much.
    top = max(Fraction(q + 2), max(first_value) + q + 1)
    return {"lipschitz": Fraction(LIPSCHITZ), "f_min": np.full(q, Fraction(1 - q)), "f_max": np.full(q, top)}


def staircase(N: Any = 16, q: Any = 2, n: Any = 2) -> ProvedProblem:
    """The staircase of N^q nodes, with the parameters and the ε = √(n − 1) h/3 at which it is a worst case."""
    size, q = read_count(N, "N", 2, 10**9), read_count(q, "q", 1, 20)
    stairs, across = Stairs(size, q), read_count(n, "n", 2, 10**4) - 1
    # Past the last node, DFMOmax explores each of the N^(q−1) points of its list about four times.
    iterations = size**q + 4 * size ** (q - 1) + 8
    return ProvedProblem(
        stairs,
        [0] * (1 + across),
        name=f"staircase:N={size},q={q}" + (f",n={1 + across}" if across > 1 else ""),
        variables=("x", "y") if across == 1 else ("x", *(f"y{i + 1}" for i in range(across))),
        objectives=tuple(f"component {i + 1} of the staircase" for i in range(q)),
        proved=partial(_constants, q),
        attained=("lipschitz",),
        algorithm={
            "step": stairs.h,
            "theta": "1/2",
            "delta": "2/3",
            "gamma": "1/2",
            "c": "1/2",
            "max_iter": iterations,
        },
        analysis={"eps": stairs.h / 3 * across * inverse_root(across)},
    )
