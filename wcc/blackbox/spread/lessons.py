"""What steps that dominated their centre have taught. It often holds all along the front."""

from collections import deque

import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.spread.proposals import Surroundings

KEPT = 12
FIRST_STEP, GROWTH, SHRINKAGE = 0.1, 1.8, 0.8
SMALLEST_STEP = 1e-7  # there a variable starts afresh


class Lessons:
    """Each variable's own step length, and the latest dominating steps with the points that they led to."""

    def __init__(self, n: int) -> None:
        self._steps = np.full(n, FIRST_STEP)
        self._odds = np.full(n, 0.5)  # how often a change of each variable has dominated its centre
        self._latest: deque[tuple[Array, Array]] = deque(maxlen=KEPT)

    def polish(self, here: Surroundings) -> Array:
        """Change one variable by its own step. That finds a kink, which no quadratic fits."""
        odds, trial = np.cumsum(self._odds + 0.02), here.x.copy()
        i = odds.searchsorted(here.rng.random() * odds[-1])
        trial[i] += self._steps[i] * here.rng.choice((-1, 1)) * 2 ** here.rng.uniform(-1, 1)
        return trial

    def graft(self, here: Surroundings) -> Array:
        """Give the centre the values that helped other points, or repeat one's step."""
        rng, trial = here.rng, here.x
        if not self._latest:
            return self.polish(here)
        if rng.random() < 0.25:
            return trial + self._latest[rng.integers(len(self._latest))][0] * rng.uniform(0.5, 1.5)
        shared = rng.random(len(trial)) < 2 * self._odds / self._odds.max()
        trial = np.where(shared, self._latest[-1 - int(len(self._latest) * rng.random() ** 2)][1], trial)
        return self.polish(here) if (trial == here.x).all() else trial

    def hear(self, step: Array, x: Array, change: Array) -> None:
        """A ``step`` led to ``x``, and made that change to the centre's values."""
        dominates, dominated = change.max() <= 0 and change.min() < 0, change.min() >= 0
        if dominates:
            self._latest.append((step, x))
        if len(moved := np.flatnonzero(step)) != 1:
            return
        i = moved[0]
        self._odds[i] += 0.2 * ((dominates + 0.3 * dominated) - self._odds[i])
        if dominates:
            self._steps[i] = GROWTH * np.sqrt(self._steps[i] * abs(step[i]))
        elif dominated and abs(step[i]) <= 2 * self._steps[i]:
            self._steps[i] = self._steps[i] * SHRINKAGE if self._steps[i] > SMALLEST_STEP else FIRST_STEP
