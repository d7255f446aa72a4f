"""The drift: a staircase that nearly parallel directions climb, so that one exploration goes about 2n steps."""

from fractions import Fraction
from typing import cast

import numpy as np

from wcc.authoring import Array, Number, ProvedProblem
from wcc.theories.dfmo.problems.parts import HALF, components, like, numbered, ramp, ramp_slope, stair_at
from wcc.theories.dfmo.problems.staircase import inverse_root, node, node_box

LIPSCHITZ = Fraction(9)


class Drift:
    """F and its gradients. The first variable climbs, the second holds the slope, and the ``idle`` others nothing."""

    def __init__(self, idle: int, size: int, q: int) -> None:
        self.idle, self.size, self.q, self.h = idle, size, q, inverse_root(size)
        self.width = idle * self.h * Fraction(24, 25)

    def _place(self, point: Array) -> tuple[Number, Number, Array, Array, Number, Number, Number]:
        """h; the width; a stair's foot and rise, and how far along it; the wave's phase; and the place across."""
        x, y = point.tolist()[:2]
        h, width = like(self.h, x), like(self.width, x)
        m, t = stair_at(self.idle * x / width, self.size**self.q - self.idle)
        foot, top = (np.array(node(j, self.size, self.q), dtype=object) for j in (m, m + 1))
        return h, width, foot, top - foot, t, (x / width + 1) % 2 - 1, (2 * y / width + 1) / 2

    def __call__(self, point: Array) -> Array:
        h, width, foot, rise, t, phase, across = self._place(point)
        wave = width * width * (2 * ramp(across) - 1) / 2 * (1 - ramp(abs(phase)))
        return cast(Array, (h * h / 2 * (foot + rise * ramp(t)) + wave).astype(point.dtype))

    def gradient(self, point: Array) -> Array:
        h, width, _, rise, t, phase, across = self._place(point)
        pull = width * (2 * ramp(across) - 1) / 2 * ramp_slope(abs(phase)) * (1 if phase > 0 else -1)
        rows = np.full((self.q, self.idle + 2), 0 * h)
        rows[:, 0] = h * h / 2 * rise * ramp_slope(t) * self.idle / width - pull
        rows[:, 1] = width * ramp_slope(across) * (1 - ramp(abs(phase)))
        return rows


def drift(idle: int, size: int, q: int = 2) -> ProvedProblem:
    """DFMOmin has size^q/(2·idle) centres with μ = 2ε here, in idle + 2 variables. 2·idle must divide ``size``."""
    fun, axes = Drift(idle, size, q), np.eye(idle + 2, dtype=int)
    out, back = ([24 * axes[0] + 7 * side * axis for axis in axes[2:]] for side in (1, -1))
    low, high = node_box(size, q)
    unit, depth = fun.h**2 / 2, fun.width**2 / 2
    return ProvedProblem(
        fun,
        [0] * len(axes),
        name=f"drift, n = {len(axes)}",
        variables=numbered(len(axes)),
        objectives=components("drift", q),
        algorithm={
            "method": "min",
            "step": fun.h,
            **dict.fromkeys(("theta", "delta", "gamma", "c"), HALF),
            "directions": np.array([*out, axes[1], -axes[1], *back, -axes[0]]).tolist(),
            "max_iter": size**q // (2 * idle) + 1,
            "exact": True,
        },
        analysis={"eps": fun.width, "C": "1/1000"},
        proved={"lipschitz": LIPSCHITZ, "f_min": unit * low - depth, "f_max": unit * high + depth},
    )
