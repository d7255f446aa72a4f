"""Measures of any solver's evaluations, in order: the non-dominated points after each, and μ on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np

from wcc.base.numbers import Array, Number, to_float, to_floats
from wcc.measures.spans import first, largest_by_iteration, smallest_by_iteration
from wcc.solver.front import new_front

CHUNK = 4096


@dataclass(frozen=True, eq=False)
class Archive:
    """The ``rows`` that were non-dominated when they came. Each is so until the one at the index ``gone`` comes.

    Of equal values the first counts, and a row that is not finite never does.
    """

    rows: Array
    gone: Array  # len(rows) if it stays
    evaluations: Array  # the number of each of the rows

    @classmethod
    def of(cls, values: Array, numbers: Array | None = None) -> "Archive":
        """``numbers`` are those of the evaluations, if they are not 1, 2, 3, …"""
        front = new_front(values.shape[1])
        rows: list[int] = []
        gone: list[int] = []
        with np.errstate(invalid="ignore"):
            usable = np.flatnonzero((abs(values) < np.inf).all(axis=1))
        for start in range(0, len(usable), CHUNK):
            chunk = usable[start : start + CHUNK]
            for row, value in zip(chunk.tolist(), values[chunk].tolist(), strict=True):
                if front.room(value) is not None:
                    for dominated in front.insert(value, len(rows)):
                        gone[dominated] = len(rows)
                    rows.append(row)
                    gone.append(len(values))
        kept = np.array(rows, dtype=int)
        return cls(
            kept, np.minimum(np.array(gone, dtype=int), len(rows)), kept + 1 if numbers is None else numbers[kept]
        )

    @property
    def front(self) -> Array:
        """The rows that nothing dominates in the end."""
        return cast(Array, self.rows[self.gone == len(self.rows)])


@dataclass(frozen=True, eq=False)
class LoggedCriticality:
    """μ on the non-dominated points. ``best`` and ``worst`` are Γ̄ and Γ after each of ``evaluations``.

    Those are the evaluations, counted from 1, at which the non-dominated points changed.

    >>> x = np.array([[3.0], [-2.0], [0.5], [9.0], [-0.5]])
    >>> run = LoggedCriticality.of(x, np.hstack([x**2, (x - 1) ** 2]), lambda x: abs(2 * x[:, 0] - 1))
    >>> run.first_any(5), run.first_any(0.1), run.first_all(-1)
    (1, 3, None)
    """

    archive: Archive
    at_points: Array  # inf where μ is not defined

    @classmethod
    def of(cls, x: Array, values: Array | Archive, mu: Callable[[Array], Array]) -> "LoggedCriticality":
        """``mu`` gives μ at (m, n) points. It is asked only for those that were ever non-dominated."""
        archive = values if isinstance(values, Archive) else Archive.of(values)
        at_points = to_floats(mu(x[archive.rows])) if len(archive.rows) else np.empty(0)
        return cls(archive, np.where(at_points == at_points, at_points, np.inf))

    @property
    def evaluations(self) -> Array:
        return self.archive.evaluations

    def _over_fronts(self, extreme: Callable[..., Array]) -> Array:
        return extreme(self.at_points, np.arange(len(self.at_points)), self.archive.gone, len(self.at_points))

    @cached_property
    def best(self) -> Array:
        return self._over_fronts(smallest_by_iteration)

    @cached_property
    def worst(self) -> Array:
        return self._over_fronts(largest_by_iteration)

    def _first(self, measure: Array, eps: Number) -> int | None:
        index = first(measure <= to_float(eps))
        return None if index is None else int(self.evaluations[index])

    def first_any(self, eps: Number) -> int | None:
        """The fewest evaluations whose non-dominated points include one with μ ≤ ε."""
        return self._first(self.best, eps)

    def first_all(self, eps: Number) -> int | None:
        """The fewest evaluations whose non-dominated points all have μ ≤ ε."""
        return self._first(self.worst, eps)
