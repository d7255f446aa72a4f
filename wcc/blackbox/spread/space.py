"""Where `spread` may propose points. Proposals are made in floats, whatever the run's arithmetic."""

from typing import cast

import numpy as np

from wcc.base.numbers import Array, to_floats, to_fractions
from wcc.problem.box import Box

SAMPLED_WIDTH = 1.5  # scaling leaves a box at most √2 wide


class Space:
    """The box, in units of each variable's ``widths``. Where it is far wider than 1, samples stay near a point."""

    def __init__(self, start: Array, box: Box | None) -> None:
        self.n, self._exact, self._box = len(start), start.dtype == object, box
        everywhere, self.widths = np.full(self.n, np.inf), np.ones(self.n)
        self.floats = Box(-everywhere, everywhere) if box is None else Box(to_floats(box.low), to_floats(box.high))
        self.stretch(self.widths)

    def stretch(self, factors: Array) -> None:
        """Multiply the widths by powers of two."""
        self.widths, self.floats = self.widths * factors, Box(self.floats.low / factors, self.floats.high / factors)
        self.closed = self.floats.high / 2 - self.floats.low / 2 <= SAMPLED_WIDTH / 2
        self.largest_radius = 1.0 if self.closed.all() else 1e60

    def from_run(self, points: Array) -> Array:
        return to_floats(points) / self.widths

    def at(self, shares: Array, near: Array) -> Array:
        """The points at ``shares``, from 0 to 1, of each variable's range."""
        low = np.where(self.closed, self.floats.low, np.maximum(near - 0.5, self.floats.low))
        high = np.where(self.closed, self.floats.high, np.minimum(near + 0.5, self.floats.high))
        return cast(Array, low + shares * (high - low))

    def to_run(self, points: Array) -> Array:
        converted = to_fractions(points * self.widths) if self._exact else points * self.widths
        return converted if self._box is None else self._box.project(converted)
