"""The kinds of point that `spread` proposes around a centre. Lengths are in units of about the box's width."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.spread.boundary import Boundary
from wcc.blackbox.spread.memory import Memory
from wcc.blackbox.spread.model import Model, model_size
from wcc.blackbox.spread.outliers import below_jump
from wcc.blackbox.spread.picture import FrontPicture
from wcc.blackbox.spread.space import Space

CANDIDATES = 24
MIXTURES = 5
MOST_VARIABLES_TO_MINIMISE = 40  # beyond, the models only screen random steps


def some_variables(rng: np.random.Generator, n: int, share: float) -> Array:
    """A mask of about that share of the variables, and of at least one."""
    chosen = rng.random(n) < share
    chosen[rng.integers(n)] = True
    return chosen


@dataclass
class Surroundings:
    """A centre ``x`` with its scaled ``value``, its nearest ``rows`` of the picture, and its trust ``radius``."""

    x: Array
    value: Array
    rows: Array
    radius: float
    picture: FrontPicture
    memory: Memory
    space: Space
    rng: np.random.Generator
    boundary: Boundary

    def _model(self, sample: tuple[Array, Array], rough: bool, smoothing: float) -> Model:
        changes = self.picture.scaled(sample[1]) - self.value
        usual = below_jump(np.abs(changes).max(axis=1), 1.0)
        return Model(sample[0][usual], changes[usual], rough, smoothing)

    def _local_model(self, rough: bool) -> Model:
        return self._model(self.memory.nearest(self.x, model_size(self.space.n, self.rng.uniform(1.2, 2))), rough, 1e-7)

    def _random_steps(self, radius: float, share: float) -> Array:
        rng, n = self.rng, self.space.n
        moved = rng.random((CANDIDATES, n)) < share
        moved[np.arange(CANDIDATES), rng.integers(n, size=CANDIDATES)] = True
        steps = moved * rng.standard_normal((CANDIDATES, n))
        return cast(
            Array,
            steps * radius * 2 ** rng.uniform(-1, 1, (CANDIDATES, 1)) / np.linalg.norm(steps, axis=1, keepdims=True),
        )

    def _model_steps(self, model: Model, radius: float) -> Array:
        if self.space.n > MOST_VARIABLES_TO_MINIMISE:
            return self._random_steps(radius, 0.5)
        if len(led := np.flatnonzero(self.value <= 0)) and self.rng.random() < 0.5:  # push an end of the front on
            return model.steps(1e-3 + np.eye(len(self.value))[[self.rng.choice(led)]], radius)
        return model.steps(self.rng.standard_exponential((MIXTURES, len(self.value))) ** 2, radius)

    def _most_promising(self, model: Model, steps: Array) -> Array:
        candidates = self.boundary.pulled_inside(self.x + steps, self.x)
        gains = self.picture.gains(model(candidates - self.x) + self.value, self.rows)
        return cast(Array, candidates[np.where((candidates == self.x).all(axis=1), -np.inf, gains).argmax()])

    def model_minimiser(self) -> Array:
        model = self._local_model(rough=self.rng.random() < 0.5)
        return self._most_promising(model, self._model_steps(model, self.radius * 2 ** self.rng.uniform(-1, 1)))

    def screened_step(self) -> Array:
        share = (1.5 / self.space.n, 0.5, 1.0)[self.rng.integers(3)]
        return self._most_promising(self._local_model(rough=True), self._random_steps(self.radius, share))

    def wide_step(self) -> Array:
        """A step at a random scale, by a smoothed model of that scale."""
        rng = self.rng
        radius = 10 ** rng.uniform(-1.7, -0.3) * np.sqrt(self.space.n / 2)
        sample = self.memory.around(self.x, radius, max(30, model_size(self.space.n, 2)), rng)
        model = self._model(sample, rough=rng.random() < 0.5, smoothing=1e-3)
        if rng.random() < 0.5:
            return self._most_promising(model, self._model_steps(model, radius))
        return self._most_promising(model, self._random_steps(0.6 * radius, rng.uniform(0.3, 1)))

    def along_the_front(self) -> Array:
        """Toward a neighbour, by preference across a gap; or away from it, mostly from an end of the front."""
        rng, picture = self.rng, self.picture
        near = self.rows[1 : 1 + 2 * len(self.value)]
        if not len(near):
            return self.one_variable()
        gaps = picture.gains((picture.values[near] + self.value) / 2, self.rows)
        other = self.space.from_run(picture.x[near[(gaps * rng.random(len(near))).argmax()]])
        between = rng.random() < (0.3 if self.value.min() <= 0 else 0.85)
        return cast(Array, self.x + (rng.uniform(0.3, 0.7) if between else -rng.uniform(0.3, 2)) * (other - self.x))

    def screened_mix(self) -> Array:
        """The best, by models, of steps that are made of the offsets to neighbours, and so follow the Pareto set."""
        rng = self.rng
        if len(self.rows) < 4:
            return self.screened_step()
        offsets = self.space.from_run(self.picture.x[self.rows]) - self.x
        one, other, third = offsets[(len(offsets) * rng.random((3, CANDIDATES)) ** 2).astype(int)]
        shares = rng.uniform(-0.6, 0.9, (2, CANDIDATES, 1))
        moved = rng.random(one.shape) < rng.choice((0.4, 1.0, 1.0), (CANDIDATES, 1))
        return self._most_promising(
            self._local_model(rough=True), moved * (shares[0] * one + shares[1] * (other - third))
        )

    def recombination(self) -> Array:
        """Take some variables from another point, or move them by the difference of two."""
        rng, n = self.rng, self.space.n
        if len(listed := self.picture.x) > 3 and rng.random() < 0.5:
            one, other = self.space.from_run(listed[rng.integers(len(listed), size=2)])
        else:
            one, other = self.memory.x[rng.integers(len(self.memory.x), size=2)]
        if rng.random() < 0.3:
            return np.where(some_variables(rng, n, 0.4), one, self.x) + 0.003 * rng.standard_normal(n)
        return cast(
            Array, self.x + some_variables(rng, n, (0.3, 1.0)[rng.integers(2)]) * rng.uniform(0.2, 0.9) * (one - other)
        )

    def one_variable(self) -> Array:
        rng, trial = self.rng, self.x.copy()
        i = rng.integers(len(trial))
        nudged = trial[i] + rng.standard_normal() * 10 ** rng.uniform(-2, -0.5)
        share = np.clip(rng.uniform(-0.15, 1.15), 0, 1)  # a bound is often where the front ends
        trial[i] = self.space.at(share, self.x)[i] if rng.random() < 0.6 else nudged
        return trial

    def anywhere(self) -> Array:
        return self.space.at(self.rng.random(self.space.n), self.x)
