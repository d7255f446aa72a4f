"""A small population that evolves apart from the list.

The list drops every dominated point, and with it any foothold in another basin. Scouts may stay dominated.
"""

from typing import cast

import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.spread.picture import FrontPicture
from wcc.blackbox.spread.proposals import Surroundings, some_variables

SCOUTS = 6
LIFETIME = 12  # times n + 2 trials; then they start afresh at random


class Scouts:
    """Each scout has its own weights on the objectives, and moves to a trial that is better by them."""

    def __init__(self) -> None:
        self._age = self.turn = 0

    def _scatter(self, here: Surroundings) -> None:
        self._x = np.array([here.anywhere() for _ in range(SCOUTS)])
        self._values = np.full((SCOUTS, len(here.value)), np.inf)
        self._weights = here.rng.standard_exponential(self._values.shape) + 0.3

    def _scores(self, values: Array, picture: FrontPicture) -> Array:
        weighted = picture.scaled(values) * self._weights[self.turn]
        return cast(Array, weighted.max(axis=-1) + 0.3 * weighted.sum(axis=-1))

    def propose(self, here: Surroundings) -> Array:
        rng, n = here.rng, here.space.n
        age = self._age % (LIFETIME * (n + 2))
        self._age, self.turn = self._age + 1, age % SCOUTS
        if age == 0:
            self._scatter(here)
        own = self._x[self.turn]
        if age < SCOUTS:
            return cast(Array, own.copy())
        one, other = self._x[rng.permutation(SCOUTS)[:2]]
        leader = here.x if rng.random() < 0.3 else self._x[self._scores(self._values, here.picture).argmin()]
        if rng.random() < 0.5:  # differential evolution
            moved = some_variables(rng, n, (0.25, 0.9)[rng.integers(2)])
            return cast(Array, own + moved * rng.uniform(0.3, 0.9) * (leader - own + one - other))
        mate = leader if rng.random() < 0.5 else one  # crossover and mutation
        child = np.where(rng.random(n) < 0.5, own, mate) + (own - mate) * rng.laplace(0, 0.08, n)
        return cast(Array, child + (rng.random(n) < 1 / n) * rng.laplace(0, 0.06, n))

    def hear(self, turn: int, x: Array, value: Array, picture: FrontPicture) -> None:
        """The value of the proposal that was made in that turn."""
        self.turn = turn
        if self._scores(value, picture) < self._scores(self._values[turn], picture):
            self._x[turn], self._values[turn] = x, value
