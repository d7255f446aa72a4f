"""Choosing the members of a family: problems of which each is hard at one ε, which its size sets."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import cast

import numpy as np

SIZE = "N"  # the parameter that makes a family
SMALLEST = 2
MEMBERS = 6
SPAN = 10  # of ε
ASYMPTOTIC = 100  # no need to start above this size
PILOT_SHARE = 0.01  # of the budget: a run that costs more is the last pilot
AIM = 0.75  # of the budget, since the largest member's cost is an extrapolation


def _affordable(cost: Callable[[int], int], budget: int, most: int) -> int:
    """The largest size whose run fits the budget, from pilot runs of doubling size."""
    size, before, now = 2 * SMALLEST, cost(SMALLEST), cost(2 * SMALLEST)
    while now < PILOT_SHARE * budget and size < most:
        size, before, now = 2 * size, now, cost(2 * size)
    power = max(math.ceil(math.log2(now / before) - 0.1), 1)  # terms of lower order pull the ratio down
    return max(min(int(size * (AIM * budget / now) ** (1 / power)), most), SMALLEST)


def choose_members(eps: Callable[[int], float], cost: Callable[[int], int], budget: int) -> list[int]:
    """The largest sizes that the budget allows and that span a factor of 10 in ε, or as much of it as they can.

    >>> choose_members(lambda size: size**-0.5, lambda size: size**2, budget=10**6)
    [8, 20, 52, 133, 339, 866]
    """
    enough = ASYMPTOTIC
    while eps(enough) * SPAN > eps(ASYMPTOTIC) and enough < ASYMPTOTIC**3:
        enough *= 2
    top = _affordable(cost, budget, enough)
    too_fine = bisect_left(range(SMALLEST, top), True, key=lambda size: eps(size) < SPAN * eps(top))
    bottom = SMALLEST + max(too_fine - 1, 0)
    return cast("list[int]", np.unique(np.geomspace(bottom, top, MEMBERS).round().astype(int)).tolist())
