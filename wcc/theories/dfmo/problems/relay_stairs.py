"""The relay: a staircase that the coordinates climb in turn, so that one exploration drifts by √n steps."""

from fractions import Fraction
from typing import cast

import numpy as np

from wcc import InputError
from wcc.authoring import Array, Number, ProvedProblem, read_count
from wcc.theories.dfmo.problems.parts import HALF, components, like, numbered, ramp, ramp_slope, stair_at
from wcc.theories.dfmo.problems.staircase import inverse_root, node, node_box

LIPSCHITZ = Fraction(12)


class Relay:
    """F and its gradients. The middle variable is y, and the others are the runners."""

    def __init__(self, laps: int, q: int, n: int) -> None:
        self.q, self.runners, self.laps = q, n - 1, laps  # laps in each row of the staircase
        self.size = laps * self.runners
        self.h, self.width = inverse_root(self.size), inverse_root(2 * laps)
        self._first = self._node(0)
        self._forward = self._node(1) - self._first

    def _node(self, m: int) -> Array:
        return np.array(node(m, self.size, self.q), dtype=object)

    def _share(self, runner: int, steps: int) -> Array:
        """What a runner's first steps add to p. The last runner takes each turn from one row to the next."""
        row, lap = divmod(steps, self.laps)
        turns = runner == self.runners - 1
        along = self.laps - turns - lap if row % 2 else lap
        if not turns:
            return cast(Array, along * self._forward)
        return cast(
            Array, self._node(row * self.size) - self._first + (along - row % 2 * (self.size - 1)) * self._forward
        )

    def _stairs(self, places: list[Number]) -> list[tuple[Array, Array, Number]]:
        """For each runner: its share at the foot of its stair, the stair's rise, and how far along it is."""
        found = []
        for runner, along in enumerate(places):
            k, t = stair_at(along, self.size**self.q // self.runners - (runner == self.runners - 1))
            foot = self._share(runner, k)
            found.append((foot, self._share(runner, k + 1) - foot, t))
        return found

    def _place(self, point: Array) -> tuple[Number, Number, list[Number], Number, Number]:
        """h; the width; the runners' places; and the arguments of the two ramps of the term in y."""
        x, half = point.tolist(), self.runners // 2
        y = x.pop(half)
        h, width = like(self.h, y), like(self.width, y)
        places = [value / h for value in x]
        return h, width, places, (2 * y / width + 1) / 2, (sum(places[:half]) - sum(places[half:])) / half

    def __call__(self, point: Array) -> Array:
        h, width, places, across, lead = self._place(point)
        p = self._first + sum(foot + rise * ramp(t) for foot, rise, t in self._stairs(places))
        return cast(
            Array, (h * h / 2 * p + width * width * (2 * ramp(across) - 1) / 2 * (1 - ramp(lead))).astype(point.dtype)
        )

    def gradient(self, point: Array) -> Array:
        h, width, places, across, lead = self._place(point)
        half = self.runners // 2
        pull = width * width * (2 * ramp(across) - 1) / 2 * ramp_slope(lead) / (half * h)
        columns = [
            h / 2 * rise * ramp_slope(t) + (-pull if runner < half else pull)
            for runner, (_, rise, t) in enumerate(self._stairs(places))
        ]
        columns.insert(half, np.full(self.q, width * ramp_slope(across) * (1 - ramp(lead))))
        return np.array(columns).T


def relay(N: object = 4, q: object = 2, n: object = 5) -> ProvedProblem:
    """The relay that takes (n − 1)^(q−1) N^q iterations at ε = 1/√(2N), for an odd n."""
    laps, count = read_count(N, "N", 2, 10**6), read_count(q, "q", 1, 20)
    if (variables := read_count(n, "n", 3, 1001)) % 2 == 0:
        raise InputError(f"n = {variables} must be odd: the relay has one variable between two equal teams")
    fun = Relay(laps, count, variables)
    low, high = node_box(fun.size, count)
    unit, depth = fun.h**2 / 2, fun.width**2 / 2
    return ProvedProblem(
        fun,
        [0] * variables,
        name=f"relay:N={laps},q={count},n={variables}",
        variables=numbered(variables),
        objectives=components("relay", count),
        algorithm={
            "step": fun.h,
            **dict.fromkeys(("theta", "delta", "gamma", "c"), HALF),
            "max_iter": fun.size**count // fun.runners + 8 * fun.size ** (count - 1),
        },
        analysis={"eps": fun.width},
        proved={"lipschitz": LIPSCHITZ, "f_min": unit * low - depth, "f_max": unit * high + depth},
    )
