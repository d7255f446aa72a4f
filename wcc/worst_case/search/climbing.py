"""Hill climbing with restarts, toward a claim's largest ratio of observed to bound."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import Self

import numpy as np

from wcc.worst_case.search.cases import Case, Glance
from wcc.worst_case.search.space import Setting, Space

FRESH_DRAWS = 20  # a climb starts from the best of these
PATIENCE = 200  # and ends after this many mutations without a gain


class Mutable(Case):
    @classmethod
    @abstractmethod
    def draw(cls, setting: Setting, rng: np.random.Generator) -> Self: ...

    @abstractmethod
    def mutated(self, rng: np.random.Generator) -> Self: ...


def climbs(
    family: type[Mutable], space: Space, rng: np.random.Generator, look: Callable[[Case], Glance]
) -> Iterator[None]:
    """It looks at one case for each yield, without end."""
    while True:
        height, stale, current = -math.inf, 0, None
        for age in itertools.count():
            case = family.draw(space.draw(rng), rng) if current is None or age < FRESH_DRAWS else current.mutated(rng)
            ratio = look(case).ratio
            yield
            stale = 0 if ratio > height and not math.isclose(ratio, height, rel_tol=1e-3) else stale + 1
            if ratio >= height and ratio > -math.inf:
                height, current = ratio, case
            if stale > PATIENCE:
                break
