"""All the measures of one run, each computed when it is first read."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import cast

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, Number, to_fractions
from wcc.base.reading import read_array, read_nonnegative
from wcc.measures.criticality import Counts, Criticality
from wcc.measures.hypervolume import Replay, TooCostly, replay
from wcc.measures.linked import LinkedSequence, LinkedSequences
from wcc.measures.spans import largest_by_iteration, smallest_by_iteration
from wcc.problem import Problem
from wcc.problem.adapters import as_problem
from wcc.trace import NOT_POLLED, AlgorithmTrace, Trace

# The exact hypervolume is exponential in q. These bound its work, in comparisons of two numbers.
VOLUME_WORK, VOLUME_WORK_A_POINT = 20_000_000, 2_000


class Measures:
    """The measures over the whole iterations of a trace. docs/notation.md maps the symbols to these.

    ``problem`` gives the gradients for μ, and ``reference_point`` is the ρ of the hypervolume. Arrays have a row
    for each list (k = 0 … nit), each iteration, each exploration or each point, as their descriptions say.
    For `spread`, all are in the scaled units that it works in.
    """

    def __init__(self, trace: Trace, problem: Problem | None = None, reference_point: object = None) -> None:
        if not isinstance(trace, Trace):
            raise InputError(f"{brief(trace, 30)} is not a trace; give result.trace")
        if problem is not None:
            (problem := as_problem(problem)).require_runnable(trace.n, trace.exact)
        if not trace.starts:
            raise InputError("the run ended before it had a start point, so there is nothing to measure")
        if isinstance(trace, AlgorithmTrace) and problem is not None and not trace.layers:
            trace = trace.with_values(problem.value)
        self.trace = trace.whole_iterations()
        self._problem, self._reference_point = problem, reference_point

    @property
    def explored(self) -> Trace:
        """The trace, for a measure that needs its steps and directions."""
        if self.trace.parameters.design.is_written_out:
            raise InputError(
                f"{self.trace.parameters.method} is a @wcc.algorithm, so wcc knows none of its steps or directions; "
                'yield the number that you need, and read it with yielded("name")[k]'
            )
        return self.trace

    @cached_property
    def linked(self) -> LinkedSequences:
        return LinkedSequences(self.explored)

    @cached_property
    def delta_in(self) -> Array:
        """Δ_k of each exploration's centre."""
        return self.linked.delta[self.linked.of_centre]

    @cached_property
    def delta_out(self) -> Array:
        """Δ_{k+1}: the largest step that each exploration hands on."""
        return cast(Array, self.explored.steps.max(axis=1))

    @cached_property
    def delta_bar(self) -> Array:
        """Δ̄_k of each list. With several centres an iteration, it is taken before dominated points are dropped."""
        linked, length = self.linked, self.trace.nit + 1
        gone = linked.gone
        if not self.trace.parameters.design.one_centre:
            gone = np.minimum(gone + 1, length)
            gone[linked.replaced] = linked.gone[linked.replaced]
        return largest_by_iteration(linked.delta, linked.born, gone, length)

    @cached_property
    def xi(self) -> Array:
        """ξ_k of each list."""
        return smallest_by_iteration(self.linked.delta, self.linked.born, self.linked.gone, self.trace.nit + 1)

    @cached_property
    def polled(self) -> Array:
        """Whether each exploration tried its directions, rather than ending in a search step."""
        return cast(Array, self.trace.direction_set != NOT_POLLED)

    @cached_property
    def orthonormal(self) -> bool:
        """Whether every set of directions is part of ± an orthonormal basis."""
        sets, kind = self.trace.direction_sets, self.trace.parameters.directions
        if kind in ("coordinate", "rotation", "descent"):
            return kind != "descent"
        slack = 0 if self.trace.exact else 1e-12
        cosines = (directions @ directions.T - np.eye(self.trace.r, dtype=int) for directions in sets)
        return all(((abs(cosine) <= slack) | (abs(cosine + 1) <= slack)).all() for cosine in cosines)

    @cached_property
    def centre_undominated(self) -> Array:
        """Whether each exploration's centre was undominated when its turn came."""
        removed_by = self.trace.removed_by[self.trace.centre]
        return (removed_by < 0) | (removed_by >= self.trace.points_before)

    @cached_property
    def accepted(self) -> Array:
        """How many trials each iteration accepted."""
        return np.diff(self.trace.running_total(self.trace.points_after, self.trace.starts))

    @cached_property
    def rejected(self) -> Array:
        """How many trials each iteration rejected, with difference probes and answers from the cache."""
        return np.diff(self.trace.running_total(self.trace.trials_after, self.trace.start_nfev)) - self.accepted

    @cached_property
    def successful(self) -> Array:
        """Whether each iteration changed X_k."""
        return self.accepted > 0

    @cached_property
    def reference_point(self) -> Array:
        if self._reference_point is None:
            raise InputError("the hypervolume needs a reference_point")
        point = read_array(self._reference_point, "reference_point", self.trace.exact)
        if point.shape != (self.trace.q,):
            raise InputError(f"reference_point has shape {point.shape}; it needs {self.trace.q} entries")
        return point / self.trace.f_scale

    @cached_property
    def _replayed(self) -> Replay | None:
        limit = VOLUME_WORK + VOLUME_WORK_A_POINT * len(self.trace.fun)
        with suppress(TooCostly):
            return replay(self.trace.fun, self.reference_point, limit)
        return None

    @property
    def replay(self) -> Replay:
        """The list rebuilt from the accepted values, with the hypervolume that each point gained."""
        if self._replayed is None:
            raise TooCostly("the hypervolume is past the limit of work")
        return self._replayed

    @cached_property
    def removed_by(self) -> Array:
        """The first point to dominate each, found again from the values alone."""
        if vars(self).get("_replayed"):
            return self.replay.removed_by
        return replay(self.trace.fun, self.trace.fun.min(axis=0)).removed_by  # no volume lies below that point

    @property
    def point_gains(self) -> Array:
        """The hypervolume that each point added when it was accepted."""
        return self.replay.gains

    @cached_property
    def gains(self) -> Array:
        """HI_{k+1} − HI_k of each iteration."""
        trace = self.trace
        gains = np.full(trace.nit, self.reference_point[0] * 0, dtype=trace.fun.dtype)
        np.add.at(gains, trace.born[trace.starts :] - 1, self.replay.gains[trace.starts :])
        return gains

    @cached_property
    def total_gains(self) -> Array:
        """HI_k − HI_0 of each list."""
        return np.cumsum(np.concatenate([self.reference_point[:1] * 0, self.gains]))

    @cached_property
    def hi_0(self) -> Fraction:
        """HI_0 without rounding, so that HI̅ − HI_0 has none."""
        starts, corner = to_fractions(self.trace.fun[: self.trace.starts]), to_fractions(self.reference_point)
        return Fraction(replay(starts, corner, VOLUME_WORK).gains.sum())

    @cached_property
    def hi(self) -> Array:
        """HI(F(X_k)) of each list."""
        return cast(Array, self.total_gains + self.trace.number(self.hi_0))

    def phi(self, eta: Number, kind: str | LinkedSequence = "max") -> Array:
        """Φ_k of each list with Δ̄_k ("max") or ξ_k ("min"), or along a linked sequence at 0 and each k in 𝒦_i."""
        if isinstance(kind, LinkedSequence):
            hi, steps = self.hi[np.append(0, kind.indices)], kind.deltas
        elif kind in ("max", "min"):
            hi, steps = self.hi, self.delta_bar if kind == "max" else self.xi
        else:
            raise InputError(f"kind = {kind!r} must be 'max', 'min' or a linked sequence")
        return cast(Array, self._nonnegative(eta, "eta") * steps ** (2 * self.trace.q) - hi)

    def phi_changes(self, eta: Number, before: Array, after: Array) -> Array:
        """Φ_{k+1} − Φ_k of each iteration, for steps that go from ``before`` to ``after``. No totals are subtracted."""
        power = 2 * self.trace.q
        return cast(Array, self._nonnegative(eta, "eta") * (after**power - before**power) - self.gains)

    @property
    def problem(self) -> Problem:
        if self._problem is None:
            raise InputError("μ needs the problem, for its gradients")
        return self._problem

    def value_at(self, x: Array) -> Array:
        return self.problem.value(x * self.trace.x_scale) / self.trace.f_scale

    @cached_property
    def gradients(self) -> Array:
        """The (q, n) gradients at each point."""
        trace = self.trace
        gradients = self.problem.gradients(trace.x * trace.x_scale, trace.q)
        if gradients.shape[1] != trace.q:
            raise InputError(f"{self.problem.name} has {gradients.shape[1]} objectives, and the trace has {trace.q}")
        return cast(Array, gradients * trace.x_scale / trace.f_scale[:, None])

    @cached_property
    def differentiable(self) -> bool:
        """Whether every gradient is finite."""
        with np.errstate(invalid="ignore"):
            return bool((abs(self.gradients) < np.inf).all())

    def _finite_gradients(self) -> Array:
        if not self.differentiable:
            raise InputError("μ is not defined: a gradient is not finite at a point of the run")
        return self.gradients

    @cached_property
    def mu(self) -> Criticality:
        return Criticality.true(self.trace, self._finite_gradients())

    @cached_property
    def mu_d(self) -> Criticality:
        return Criticality.directional(self.trace if self.trace.r else self.explored, self._finite_gradients())

    def _nonnegative(self, value: object, name: str) -> Number:
        return self.trace.number(read_nonnegative(math.nan if value is None else value, name))

    def counts(self, eps: object) -> Counts:
        """|K_ε|, j_ε, Nf and L(ε) in the true μ."""
        return self.mu.counts(self._nonnegative(eps, "eps"))

    def needs_assumption_3(self, eps: Number, until: int | None = None) -> Array:
        """Whether each exploration is one that `smallest_c` looks at: before ``until``, with μ > ε."""
        in_time = self.trace.iteration < (self.trace.nit if until is None else until)
        return self.polled & in_time & self.mu.exceeds(self.mu.at_centres, self._nonnegative(eps, "eps"))

    def smallest_c(self, eps: Number, until: int | None = None) -> Number | None:
        """The largest μ/μ_D − 1 at the centres with μ > ε; None if μ_D ≤ 0 at one of them."""
        needed = self.needs_assumption_3(eps, until)
        true, directional = self.mu.at_centres[needed], self.mu_d.at_centres[needed]
        if (directional <= 0).any():
            return None
        with np.errstate(over="ignore"):
            smallest = (true / directional - 1).max(initial=0)
        return None if smallest == np.inf else smallest
