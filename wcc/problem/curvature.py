"""A class of smooth functions, and the data that its members can have (Taylor, Hendrickx and Glineur, 2017)."""

import itertools
from dataclasses import dataclass

from wcc.base.numbers import Array, Number


@dataclass(frozen=True)
class Curvature:
    """The functions whose curvature lies from ``least`` to ``most``.

    For a gradient that is L-Lipschitz these are −L and L. A convex function has 0 for the first, and a strongly convex
    one its modulus σ.
    """

    least: Number
    most: Number

    @property
    def width(self) -> Number:
        return self.most - self.least

    def slack(self, move: Array, rise: Number, gradient: Array, turn: Array) -> Number:
        """The condition on two points, which is met if this is at least 0.

        From the first, with this ``gradient``, to the second, x changes by ``move``, f by ``rise``, ∇f by ``turn``.
        Vectors lie along the last axis, so it takes many pairs at once.
        """
        excess = turn - self.least * move
        return rise - (gradient * move + self.least * move * move / 2 + excess * excess / (2 * self.width)).sum(axis=-1)

    def first_misfit(self, points: Array, values: Array, gradients: Array) -> tuple[int, int] | None:
        """Two rows that no function of the class has together. If there are none, some function has all the rows."""
        for a, b in itertools.permutations(range(len(points)), 2):
            if self.slack(points[a] - points[b], values[a] - values[b], gradients[b], gradients[a] - gradients[b]) < 0:
                return a, b
        return None
