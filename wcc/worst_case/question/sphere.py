"""μ is the steepest common slope along any unit direction. Cones that cover the sphere make that a choice of cases."""

import itertools
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from wcc.base.numbers import Array, Number, sqrt_above
from wcc.measures.criticality import mu
from wcc.replay.facts import Alternatives, Fact, Linear, Values, Variable, all_of, at_least, place_of, some_of

Ray: TypeAlias = tuple[Fraction, ...]


def slope_along(direction: Ray, place: str, objective: int) -> Linear:
    """−∇f·d, how fast the objective falls."""
    return Linear({Variable("g", place, objective, axis): -d for axis, d in enumerate(direction) if d})


def gradients_at(place: str, q: int, n: int, values: Values) -> Array:
    return np.array([[values[Variable("g", place, i, axis)] for axis in range(n)] for i in range(q)])


def _dot(a: Ray, b: Ray) -> Fraction:
    return sum((x * y for x, y in zip(a, b, strict=True)), Fraction(0))


class Steep(Alternatives):
    """μ ≥ ``level`` at a place. With ``rays``: the level is positive, and a unit direction between them attains it."""

    __slots__ = ("level", "n", "place", "q", "rays", "strict")

    def __init__(self, level: Linear, strict: bool, place: str, q: int, n: int, rays: tuple[Ray, ...] = ()) -> None:
        self.level, self.strict, self.place, self.q, self.n, self.rays = level, strict, place, q, n, rays
        self.key = f"mu({place}) {'>' if strict else '>='} {level}" + "".join(f" by {place_of(ray)}" for ray in rays)

    def cases(self) -> list[Fact]:
        """The orthants; or the two halves of this cone, cut across its longest edge."""
        if not self.rays:
            axes = np.eye(self.n, dtype=int).astype(object) * Fraction(1)
            signs = itertools.product((1, -1), repeat=self.n)
            orthants = (tuple(tuple(sign * axis) for sign, axis in zip(some, axes, strict=True)) for some in signs)
            return [at_least(0, self.level), *map(self._within, orthants)]
        ends = max(
            itertools.combinations(self.rays, 2), key=lambda e: _dot(e[0], e[0]) + _dot(e[1], e[1]) - 2 * _dot(*e)
        )
        middle = tuple((a + b) / 2 for a, b in zip(*ends, strict=True))
        return [self._within(tuple(middle if ray == end else ray for ray in self.rays)) for end in ends]

    def _within(self, rays: tuple[Ray, ...]) -> Fact:
        """Let the rays end on a plane that touches the sphere. A unit direction between them is a sum of those ends
        with weights that add to at most 1, so each objective falls at least as fast along one of the ends."""
        centre = tuple(map(Fraction, map(sum, zip(*rays, strict=True))))
        length = sqrt_above(_dot(centre, centre), 32)
        ends = [tuple(x * length / _dot(ray, centre) for x in ray) for ray in rays]
        falls = (some_of(at_least(slope_along(end, self.place, i), self.level) for end in ends) for i in range(self.q))
        return all_of([*falls, Steep(self.level, self.strict, self.place, self.q, self.n, rays)])

    def slack_at(self, values: Values) -> Number:
        """μ less the level. It doesn't ask which direction attains it."""
        return mu(gradients_at(self.place, self.q, self.n, values)[None])[0] - self.level.at(values)
