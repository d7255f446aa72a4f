"""The evaluations that the search step of `spread` can draw on."""

from typing import cast

import numpy as np

from wcc.base.numbers import Array

CAPACITY = 2000  # older ones are overwritten, so that a proposal's cost stays bounded


class Memory:
    """The latest evaluations, in floats. ``count`` is how many there have been."""

    def __init__(self, n: int, q: int) -> None:
        self.count = 0
        self._x, self._values = np.empty((CAPACITY, n)), np.empty((CAPACITY, q))

    @property
    def x(self) -> Array:
        return self._x[: self.count]

    def add(self, x: Array, value: Array) -> None:
        row = self.count % CAPACITY
        self._x[row], self._values[row] = x, value
        self.count += 1

    def stretch(self, factors: Array) -> None:
        self._x[: self.count] /= factors

    def _squared_distances(self, centre: Array) -> Array:
        offsets = self.x - centre
        return cast(Array, np.einsum("ij,ij->i", offsets, offsets))

    def _least(self, costs: Array, count: int, centre: Array) -> tuple[Array, Array]:
        rows = np.argpartition(costs, min(count, len(costs) - 1))[:count]
        return self._x[rows] - centre, self._values[rows]

    def nearest(self, centre: Array, count: int) -> tuple[Array, Array]:
        """Offsets from the centre, and values."""
        return self._least(self._squared_distances(centre), count, centre)

    def around(self, centre: Array, radius: float, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """The same for the centre and for points about ``radius`` from it, which show the trend and not the ripples."""
        squares = self._squared_distances(centre)
        costs = np.abs(np.log(squares / radius**2 + 1e-30)) + 2 * rng.random(len(squares))
        costs[squares.argmin()] = -1
        return self._least(costs, count, centre)
