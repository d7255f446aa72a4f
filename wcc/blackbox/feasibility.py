"""Looks for a first feasible point: Gauss–Newton steps on the constraints, and random samples where those stall."""

from collections.abc import Callable, Iterator, Sequence
from typing import cast

import numpy as np

from wcc.base.numbers import Array, Number, norms, to_floats, to_fractions
from wcc.blackbox.batches import Batches
from wcc.blackbox.layers.constraints import ConstraintLog
from wcc.problem.box import Box
from wcc.solver.result import Status, Stop

DIFFERENCE = 1e-4  # of a variable's size
OVERSHOOT = 0.1  # of the distance left: steps that aim at a curved boundary would never cross it
SHORTER_STEPS = (0.4, 0.1)
LEAST_PROGRESS = 0.03
WIDEST = 1e3  # against the start's size; a wider box says nothing of scale


class _Found(Exception):  # a success, which ends the search from any depth
    def __init__(self, x: Array, value: list[Number]) -> None:
        self.x, self.value = x, value


def violation(values: Array) -> Array:
    return cast(Array, np.maximum(values, 0).sum(axis=-1))


class FeasibilitySearch:
    """Works in the method's units, and in floats. It gives up after ``limit`` trials, or when the budget ends."""

    def __init__(
        self,
        evaluate: Callable[[Array], list[Number] | None],
        log: ConstraintLog,
        batches: Batches,
        start: Array,
        box: Box | None,
        rng: np.random.Generator,
        limit: int,
    ) -> None:
        self._evaluate, self._log, self._batches, self._box, self._rng = evaluate, log, batches, box, rng
        self._exact, self._start, self._left = start.dtype == object, to_floats(start), limit
        everywhere = np.full(len(start), np.inf)
        self._floats = Box(-everywhere, everywhere) if box is None else Box(to_floats(box.low), to_floats(box.high))
        sizes, halves = np.maximum(np.abs(self._start), 1.0), self._floats.high / 2 - self._floats.low / 2
        self._sizes = np.where(halves < WIDEST * sizes, 2 * np.minimum(halves, WIDEST * sizes), sizes)

    def run(self) -> tuple[Array, list[Number]]:
        """A feasible point and its values. Raises `Stop` if there is none to be found."""
        points, values = self._log.since()
        reach = 1.0
        try:
            while True:
                if len(points):
                    best = violation(values).argmin()
                    self._descend(points[best], values[best])
                known = len(self._log)
                self._try(self._sample(reach))
                (points, values), reach = self._log.since(known), min(1.5 * reach, WIDEST)
        except _Found as found:
            return found.x, found.value

    def _try(self, points: Sequence[Array] | Array) -> list[Array | None]:
        """The constraints' values at each point; None where they failed, or the point was not new."""
        trials = [to_fractions(x) if self._exact else x for x in points]
        results = []
        for x in self._batches.ahead(trials if self._box is None else list(map(self._box.project, trials))):
            if self._left == 0:
                raise Stop(Status.INFEASIBLE)
            known, self._left = len(self._log), self._left - 1
            if (value := self._evaluate(x)) is not None:
                raise _Found(x, value)
            results.append(next(iter(self._log.since(known)[1]), None))
        return results

    def _sample(self, reach: float) -> Array:
        """All over a box, or else at a random scale around the start."""
        count, n = max(2 * len(self._start) + 2, self._batches.size), len(self._start)
        radii = self._sizes * reach ** self._rng.random((count, 1))
        low, high = (
            np.maximum(self._start - radii, self._floats.low),
            np.minimum(self._start + radii, self._floats.high),
        )
        return cast(Array, low + self._rng.random((count, n)) * (high - low))

    def _descend(self, x: Array, values: Array) -> None:
        while (slopes := self._slopes(x, values)).any():
            lengths = norms(slopes)
            weights = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 1e-150 * np.abs(values))
            if not (weights * values > 0).any():
                return
            for step in self._steps(x, weights * values, weights[:, None] * slopes):
                trial = self._floats.project(x + step)
                (found,) = self._try([trial])
                if found is not None and _is_closer(found, values, weights):
                    x, values = trial, found
                    break
            else:
                return

    def _slopes(self, x: Array, values: Array) -> Array:
        """(m, n) forward differences, against each variable's size."""
        free = np.flatnonzero(self._sizes)
        shares = np.where(x + DIFFERENCE * self._sizes <= self._floats.high, DIFFERENCE, -DIFFERENCE)
        slopes = np.zeros((len(values), len(x)))
        for i, found in zip(free, self._try(x + np.diag(shares * self._sizes)[free]), strict=True):
            if found is not None:
                slopes[:, i] = (found - values) / shares[i]
        return slopes

    def _steps(self, x: Array, distances: Array, normals: Array) -> Iterator[Array]:
        """The steps to try, in turn.

        Far from its boundary, the tangent of a constraint that is met can bar a way that the constraint leaves open.
        So if the full step fails, the next heeds only those that are violated.
        """
        step, violated = self._step(x, distances, normals), distances > 0
        yield step
        if not violated.all() and not np.allclose(free := self._step(x, distances[violated], normals[violated]), step):
            yield free
        yield from (length * step for length in SHORTER_STEPS)

    def _step(self, x: Array, distances: Array, normals: Array) -> Array:
        """About the shortest step inside the box that takes each linearised constraint a little past its boundary."""
        from scipy.optimize import lsq_linear

        free, m, unit = self._sizes > 0, len(distances), distances.max()
        k, scale = int(free.sum()), self._sizes[free] * unit
        # The unknowns are the step and a slack for each constraint; the last rows keep the step short.
        matrix = np.block([[normals[:, free], np.eye(m)], [1e-3 * np.eye(k), np.zeros((k, m))]])
        step = np.zeros(len(x))
        with np.errstate(all="ignore"):
            target = np.append(-np.maximum(distances / unit, -1e6) - OVERSHOOT, np.zeros(k))
            low = np.append(np.fmin((self._floats.low - x)[free] / scale, -1e-12), np.zeros(m))
            high = np.append(np.fmax((self._floats.high - x)[free] / scale, 1e-12), np.full(m, np.inf))
            step[free] = lsq_linear(matrix, target, (low, high), method="bvls").x[:k] * scale
        return np.where(np.isfinite(step), step, 0.0)


def _is_closer(new: Array, old: Array, weights: Array) -> bool:
    with np.errstate(over="ignore"):
        return bool(violation(weights * new) < (1 - LEAST_PROGRESS) * violation(weights * old))
