"""The endless staircase: one function, on which the count grows like ε^(−2q)/log²(1/ε)."""

import itertools
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from wcc.authoring import Array, Number, ProvedProblem, read_count
from wcc.theories.dfmo.problems.parts import HALF, components, like, ramp, ramp_slope
from wcc.theories.dfmo.problems.staircase import node

LIPSCHITZ = Fraction(25)


class Flight(NamedTuple):
    """The stairs of one width h = 2^(−s). They begin at ``start``, ``depth`` below F(0) in the last objective."""

    h: Fraction
    size: int
    stairs: int
    start: Fraction
    end: Fraction
    depth: Fraction


def layers(s: int) -> int:
    """4^s/s², rounded up to an even number so that a flight ends below the place where it began."""
    return int(2 * -(-(4**s) // (2 * s * s)))


@cache
def flight(s: int, q: int) -> Flight:
    h, stairs, start, depth = Fraction(1, 2**s), layers(s) * 4 ** (s * (q - 1)), Fraction(0), Fraction(0)
    if s > 1:
        above = flight(s - 1, q)
        start, depth = above.end, above.depth + layers(s - 1) * above.h**2 / 2
    return Flight(h, 4**s, stairs, start, start + stairs * h, depth)


@lru_cache(maxsize=1 << 14)
def _stair(m: int, size: int, q: int) -> tuple[tuple[int, int], ...]:
    def lowered(k: int) -> tuple[int, ...]:
        *digits, last = node(k, size, q)
        return (*digits, last - size)

    return tuple(zip(lowered(m - 1) if m else (0,) * q, lowered(m), strict=True))


class Endless:
    """F and its gradients."""

    def __init__(self, q: int) -> None:
        self.q = q

    def _place(self, x: Number) -> tuple[Flight, Number, Number, tuple[tuple[int, int], ...]]:
        """The flight; t along a stair; the slope at its far end over that at its near one; and its two nodes."""
        current = next(one for s in itertools.count(1) if x < like((one := flight(s, self.q)).end, x))
        along = (x - like(current.start, x)) / like(current.h, x)
        m = min(int(along), current.stairs - 1)
        return current, along - m, like(HALF, x) if m == current.stairs - 1 else 1, _stair(m, current.size, self.q)

    def __call__(self, point: Array) -> Array:
        (x,) = point.tolist()
        if x < 0:
            return np.array([(2 * ramp(like(HALF, x) - x) - 1) / 8] * self.q)
        current, t, far, ends = self._place(x)
        rise, shared = t * t * (3 - 2 * t), t * (1 - t) * (8 * t * (1 - t) - (1 - t) + far * t)
        values = [like(current.h, x) ** 2 * ((a + (b - a) * rise) / 2 + shared) for a, b in ends]
        values[-1] -= like(current.depth, x)
        return np.array(values)

    def gradient(self, point: Array) -> list[list[Number]]:
        (x,) = point.tolist()
        if x < 0:
            return [[-ramp_slope(like(HALF, x) - x) / 4]] * self.q
        current, t, far, ends = self._place(x)
        shared = 16 * t * (1 - t) * (1 - 2 * t) - (1 - t) * (1 - 3 * t) + far * t * (2 - 3 * t)
        return [[like(current.h, x) * (3 * (b - a) * t * (1 - t) + shared)] for a, b in ends]


def endless(q: object = 2, flights: object = 3) -> ProvedProblem:
    """The endless staircase. ``flights`` sets only ε and the length of the run: the function is always the same."""
    count, last = read_count(q, "q", 1, 20), read_count(flights, "flights", 1, 20)
    passed = [flight(s, count) for s in range(1, last + 1)]
    return ProvedProblem(
        Endless(count),
        [0],
        name=f"endless:q={count},flights={last}",
        variables=("x",),
        objectives=components("endless staircase", count),
        algorithm={
            "step": HALF,
            **dict.fromkeys(("theta", "delta", "gamma", "c"), HALF),
            # After a flight each point of its last layer may fail once, and then the next flight must outdo them.
            "max_iter": sum(one.stairs + 6 * one.size ** (count - 1) for one in passed) + (4 * 4**last) ** (count - 1),
        },
        analysis={"eps": passed[-1].h * 3 / 4},
        proved={
            "lipschitz": LIPSCHITZ,
            "f_min": np.array([Fraction(-1, 4)] * (count - 1) + [Fraction(-count - 2, 2)]),
            "f_max": np.full(count, Fraction(1)),
        },
    )
