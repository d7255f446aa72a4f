"""μ and μ_D along a run, and the iteration counts that the bounds are about."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.hull import least_norm_points
from wcc.base.numbers import Array, Number, norms, to_float
from wcc.measures.spans import count_by_iteration, first, largest_by_iteration, smallest_by_iteration
from wcc.trace import NOT_POLLED, Trace

CHUNK = 1 << 21  # numbers in one temporary array


def _chunks(rows: int, width: int) -> list[slice]:
    size = max(CHUNK // max(width, 1), 1)
    return [slice(start, start + size) for start in range(0, max(rows, 1), size)]


def mu(gradients: Array) -> Array:
    """μ from (m, q, n) gradients: by duality, the least norm in their convex hull."""
    _, q, n = gradients.shape
    return np.concatenate([norms(least_norm_points(gradients[rows])) for rows in _chunks(len(gradients), q * (q + n))])


def mu_d(gradients: Array, directions: Array) -> Array:
    """μ_D from (m, q, n) gradients, and directions of shape (r, n) or (m, r, n)."""
    return cast(Array, -(gradients @ directions.mT).max(axis=1).min(axis=1))


class Counts(NamedTuple):
    """What a run took to reach one ε. None means that it stopped before then.

    ``j_eps`` is the method's own index, which its goal defines, and ``nf`` and ``longest_list``
    (L(ε)) are taken there. ``above_eps`` is |K_ε| over the iterations that were run; it is None if the last list is
    still above ε.
    """

    eps: Number
    j_eps: int | None
    nf: int | None
    longest_list: int | None
    above_eps: int | None
    first_any: int | None  # the first k with Γ̄(X_k) ≤ ε
    first_all: int | None  # the first k with Γ(X_k) ≤ ε


@dataclass(frozen=True, eq=False)
class Criticality:
    """One measure of criticality: at each exploration's centre, and at each point if it depends on nothing else.

    Where the directions change, μ_D belongs to an exploration. A point then counts as ε-critical from the first
    iteration that explores it with μ_D ≤ ε.
    """

    trace: Trace
    at_centres: Array
    at_points: Array | None

    @classmethod
    def true(cls, trace: Trace, gradients: Array) -> "Criticality":
        values = mu(gradients)
        return cls(trace, values[trace.centre], values)

    @classmethod
    def directional(cls, trace: Trace, gradients: Array) -> "Criticality":
        sets, width = trace.direction_sets, trace.r * max(trace.q, trace.n)
        if len(sets) == 1 and trace.parameters.directions in ("coordinate", "array", "callable"):
            values = np.concatenate([mu_d(gradients[rows], sets[0]) for rows in _chunks(len(gradients), width)])
            return cls(trace, values[trace.centre], values)
        at_centres = np.full(len(trace.centre), np.inf, dtype=gradients.dtype)
        polled = np.flatnonzero(trace.direction_set != NOT_POLLED)
        for rows in (polled[chunk] for chunk in _chunks(len(polled), width)):
            at_centres[rows] = mu_d(gradients[trace.centre[rows]], sets[trace.direction_set[rows]])
        return cls(trace, at_centres, None)

    def _over_lists(self, extreme: Callable[..., Array]) -> Array:
        if self.at_points is None:
            raise InputError("μ_D has no value on a list when the directions change; read at_centres")
        return extreme(self.at_points, self.trace.born, self.trace.died, self.trace.nit + 1)

    @cached_property
    def worst(self) -> Array:
        """Γ(X_k) for k = 0 … nit."""
        return self._over_lists(largest_by_iteration)

    @cached_property
    def best(self) -> Array:
        """Γ̄(X_k) for k = 0 … nit."""
        return self._over_lists(smallest_by_iteration)

    def exceeds(self, values: Array, eps: Number) -> Array:
        return values > (eps if self.trace.exact else to_float(eps))

    def critical_from(self, eps: Number) -> Array:
        """For each point, the first k at which it counts as ε-critical; nit + 1 if there is none."""
        trace = self.trace
        if self.at_points is not None:
            return np.where(self.exceeds(self.at_points, eps), trace.nit + 1, trace.born)
        since, below = np.full(len(trace.x), trace.nit + 1), ~self.exceeds(self.at_centres, eps)
        np.minimum.at(since, trace.centre[below], trace.iteration[below])
        return since

    def above(self, eps: Number) -> Array:
        """Whether k is in K_ε, for k = 0 … nit."""
        trace = self.trace
        return count_by_iteration(trace.born, np.minimum(trace.died, self.critical_from(eps)), trace.nit + 1) > 0

    def counts_so_far(self, eps: Number) -> Counts:
        """What each count that the run didn't reach is at least."""
        nit, longest = self.trace.nit, int(self.trace.list_sizes.max())
        return Counts(eps, nit, int(self.trace.nf[-1]), longest, int(self.above(eps).sum()), nit, nit)

    @cached_property
    def _counted(self) -> dict[Number, Counts]:
        return {}

    def counts(self, eps: Number) -> Counts:
        if eps not in self._counted:
            self._counted[eps] = self._counts(eps)
        return self._counted[eps]._replace(eps=eps)

    def _counts(self, eps: Number) -> Counts:
        trace = self.trace
        above = self.above(eps)
        first_any = first(count_by_iteration(self.critical_from(eps), trace.died, trace.nit + 1) > 0)
        first_all = first(~above)
        after_all = None if first_all is None or first_all == trace.nit else first_all + 1
        centre = first(~self.exceeds(self.at_centres, eps))
        first_centre = None if centre is None else int(trace.iteration[centre])
        goals = {"any": first_any, "centre": first_centre, "all": first_all, "all-before": after_all}
        j_eps = goals[trace.parameters.design.goal]
        above_eps = None if above[-1] else int(above.sum())
        if j_eps is None:
            return Counts(eps, None, None, None, above_eps, first_any, first_all)
        longest = int(trace.list_sizes[: j_eps + 1].max())
        return Counts(eps, j_eps, int(trace.nf[j_eps]), longest, above_eps, first_any, first_all)
