"""The zigzag: a staircase whose every point gains its margin and no more, and that fills the box of values."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from wcc.authoring import Array, Number, ProvedProblem, read_count
from wcc.theories.dfmo.problems.parts import HALF, components, like, ramp, ramp_slope, stair_at
from wcc.theories.dfmo.problems.staircase import inverse_root, node, node_box

LIPSCHITZ = Fraction(2)
NEARLY_ONE = 1 - Fraction(1, 2**16)  # θ, δ and c
# At the slope 3h/2 a step h across the stairs would just be accepted. These are the slope and ε, in units of h.
SLOPE = Fraction(3, 2) * (1 - Fraction(1, 2**15))
TOLERANCE = Fraction(3, 2) * (1 - Fraction(1, 2**14))


def cell(m: int, size: int) -> tuple[int, int]:
    """The m-th cell of a square, from the top corner down, along one antidiagonal after another.

    >>> [cell(m, 3) for m in range(9)]
    [(2, 2), (1, 2), (2, 1), (2, 0), (1, 1), (0, 2), (0, 1), (1, 0), (0, 0)]
    """
    if 2 * m >= size * (size + 1):
        i, j = cell(size * size - 1 - m, size)
        return size - 1 - i, size - 1 - j
    diagonal = (math.isqrt(8 * m + 1) - 1) // 2
    place = m - diagonal * (diagonal + 1) // 2
    i = diagonal - place if diagonal % 2 else place
    return size - 1 - i, size - 1 - (diagonal - i)


@lru_cache(maxsize=1 << 14)
def _stair(m: int, size: int, q: int) -> tuple[tuple[int, int], ...]:
    ends = (cell(k, size) if q == 2 else node(k, size, q) for k in (m, m + 1))
    return tuple(zip(*ends, strict=True))


class Zigzag:
    """F and its gradients."""

    def __init__(self, size: int, q: int) -> None:
        self.size, self.q, self.h = size, q, inverse_root(size)
        self.width = SLOPE * self.h / LIPSCHITZ  # from the stairs to the bottom of the trough beside them
        self._stairs = size**q - 1

    def __call__(self, point: Array) -> Array:
        x, y = point.tolist()
        h, width = like(self.h, x), like(self.width, x)
        m, t = stair_at(x / h, self._stairs)
        rise, trough = ramp(t), width * width * (2 * ramp(abs(y + width) / (2 * width)) - 1)
        return np.array([h * h / 2 * (a + (b - a) * rise) + trough for a, b in _stair(m, self.size, self.q)])

    def gradient(self, point: Array) -> list[list[Number]]:
        x, y = point.tolist()
        h, width = like(self.h, x), like(self.width, x)
        m, t = stair_at(x / h, self._stairs)
        across = width * ramp_slope(abs(y + width) / (2 * width)) * (1 if y > -width else -1)
        return [[h / 2 * (b - a) * ramp_slope(t), across] for a, b in _stair(m, self.size, self.q)]


def zigzag(N: object = 16, q: object = 2) -> ProvedProblem:
    """The zigzag of N^q nodes, with the parameters and the ε at which it is a worst case."""
    size, count = read_count(N, "N", 2, 10**9), read_count(q, "q", 1, 20)
    fun = Zigzag(size, count)
    low, high = node_box(size, count)
    unit, depth = fun.h**2 / 2, fun.width**2
    last_list = 1 if count == 2 else size ** (count - 1)  # DFMOmax explores each of its points a few times
    return ProvedProblem(
        fun,
        [0, 0],
        name=f"zigzag:N={size},q={count}",
        variables=("x", "y"),
        objectives=components("zigzag", count),
        algorithm={
            "step": fun.h,
            "gamma": HALF,
            **dict.fromkeys(("theta", "delta", "c"), NEARLY_ONE),
            "max_iter": size**count + 8 * (last_list + 1),
        },
        analysis={"eps": TOLERANCE * fun.h},
        proved={
            "lipschitz": LIPSCHITZ,
            "f_min": unit * (0 * low if count == 2 else low) - depth,
            "f_max": unit * high + depth,
        },
    )
