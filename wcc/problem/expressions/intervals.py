"""Bounds that hold on a whole box, by interval arithmetic with outward rounding."""

import heapq
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from mpmath import iv

from wcc.base.numbers import Array
from wcc.problem.algebra import Compiled

Corners = tuple[Array, Array]


def supremum(function: Callable[[Sequence[Any]], Any], corners: Corners, splits: int) -> float:
    """An upper bound on an interval function over a box; inf if none is found.

    The piece with the worst bound is halved ``splits`` times, since intervals overestimate less on less.
    """
    if not np.isfinite(corners).all():
        return math.inf
    order = itertools.count()

    def piece(low: Array, high: Array) -> tuple[float, int, Array, Array]:
        try:
            exact = function([iv.mpf(pair) for pair in zip(low.tolist(), high.tolist(), strict=True)]).b
            top = float(exact) if float(exact) >= exact else math.nextafter(float(exact), math.inf)
        except (ArithmeticError, ValueError):  # the piece leaves the function's domain
            top = math.inf
        return -math.inf if math.isnan(top) else -top, next(order), low, high

    pieces = [piece(*corners)]
    for _ in range(splits):
        _, _, low, high = heapq.heappop(pieces)
        widest = np.arange(len(low)) == (high - low).argmax()
        middle = low / 2 + high / 2
        heapq.heappush(pieces, piece(low, np.where(widest, middle, high)))
        heapq.heappush(pieces, piece(np.where(widest, middle, low), high))
    return -pieces[0][0]


def hessian_norm(entries: Mapping[tuple[int, int], Compiled]) -> Callable[[Sequence[Any]], Any]:
    """From a Hessian's upper triangle, a bound on its norm: the lesser of Frobenius's and Gershgorin's."""

    def norm(box: Sequence[object]) -> Any:
        squares, rows = iv.mpf(0), [iv.mpf(0)] * len(box)
        for (i, j), entry in entries.items():
            size = abs(entry(box)).b
            for row in {i, j}:
                squares, rows[row] = squares + size**2, rows[row] + size
        return min(iv.sqrt(squares).b, max(row.b for row in rows))

    return norm
