"""The one way to the objective: the budget, the cache, and the count of what had no usable value."""

from collections.abc import Callable, Hashable

from wcc.base.numbers import Array, Number, point_key
from wcc.solver.objective import Objective
from wcc.solver.result import Status, Stop

Obtain = Callable[[Array], list[Number] | None]


class Gateway:
    """Evaluates points. A point with no usable value gives None, and so can never enter the list.

    ``obtain`` is the objective's ``values``, or the layers around them. It gives an infeasible point no values.
    """

    def __init__(self, objective: Objective, obtain: Obtain, budget: float, cache: bool) -> None:
        self.nfev = self.cache_hits = self.nonfinite = self.errors = self.infeasible = 0
        self.objective, self._obtain, self._budget = objective, obtain, budget
        self._cache: dict[Hashable, list[Number] | None] = {}
        self.evaluate: Obtain = self._cached if cache else self._counted

    @property
    def q(self) -> int:
        return self.objective.size

    def has_cached(self, x: Array) -> bool:
        return point_key(x) in self._cache

    def peek(self, x: Array) -> list[Number] | None:
        return self._cache[point_key(x)]

    def _cached(self, x: Array) -> list[Number] | None:
        if (key := point_key(x)) in self._cache:
            self.cache_hits += 1
        else:
            self._cache[key] = self._counted(x)
        return self._cache[key]

    def count_as_infeasible(self) -> None:
        """An evaluation of a point at which the objective must not be called."""
        if self.nfev >= self._budget:
            raise Stop(Status.MAX_EVALS)
        self.nfev += 1
        self.infeasible += 1

    def _counted(self, x: Array) -> list[Number] | None:
        if self.nfev >= self._budget:
            raise Stop(Status.MAX_EVALS)
        self.nfev += 1
        value = self._obtain(x)
        if not value:
            self.errors += value is None
            self.infeasible += value is not None
            return None
        for item in value:
            if item - item:  # NaN or ±inf; math.isfinite would overflow on a huge Fraction
                self.nonfinite += 1
                return None
        return value
