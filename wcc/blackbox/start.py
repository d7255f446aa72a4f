"""The first list, L_0: the start points, those that are paid for, a feasible one if need be, and a first sample."""

from contextlib import suppress

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number
from wcc.base.printing import show
from wcc.blackbox.batches import Batches
from wcc.blackbox.feasibility import FeasibilitySearch, violation
from wcc.blackbox.layers.access import Access
from wcc.blackbox.layers.constraints import ConstraintLog
from wcc.blackbox.settings import EVALUATIONS_PER_VARIABLE
from wcc.blackbox.units import Units
from wcc.solver.objective import show_point
from wcc.solver.pairs import PairList
from wcc.solver.result import Status, Stop
from wcc.trace import Recorder


class Start:
    """``steps`` are those of the user's start points. Any other gets the first one's."""

    def __init__(self, access: Access, units: Units, batches: Batches, steps: Array, rng: np.random.Generator) -> None:
        self.nfev, self.remark = 0, ""
        self._access, self._gateway, self._units, self._batches = access, access.gateway, units, batches
        self._steps, self._rng = steps, rng
        self._points: list[Array] = []
        self._values: list[list[Number] | None] = []
        self._spent: list[int] = []
        if access.constraints is not None:
            access.constraints.x_scale = units.x_scale

    def first_list(self, record: Recorder, sample: bool, max_evals: int | None) -> PairList:
        """L_0, from as many points as were evaluated if the run ends among them."""
        access, gateway = self._access, self._gateway
        try:
            with suppress(Stop):  # a spent budget stops the run again at its next trial
                self._evaluate_all(sample, max_evals)
            if not any(self._values):
                if access.constraints is not None and gateway.infeasible:
                    raise Stop(self._infeasible(access.constraints))
                raise InputError("max_evals ran out before any start point had finite objective values")
        finally:
            record.q, self.nfev = gateway.q, gateway.nfev
            gateway.cache_hits = 0  # a repeated start point is no trial of the first exploration
            rows = [row if row < len(self._steps) else 0 for row in range(len(self._values))]
            pairs = PairList(record)
            pairs.start(np.array(self._points), self._units.settle(self._values), self._steps[rows], self._spent)
        return pairs

    def _evaluate_all(self, sample: bool, max_evals: int | None) -> None:
        access, extra = self._access, None
        points = np.concatenate([access.starts, access.known]) / self._units.x_scale
        if sample and self._batches.size > 1 and access.constraints is None:  # no worker waits for the start alone
            self._batches.prefetch([*points, *(extra := self._sample(points))])
        self._evaluate(points)
        if not any(self._values):
            access.raise_if_broken()
            self._find_usable_point(max_evals)
        if self._gateway.infeasible:  # the sample is drawn around the first point
            points = np.array(self._points)[np.argsort([not value for value in self._values], kind="stable")]
        if sample:
            self._evaluate(self._sample(points) if extra is None else extra)

    def _sample(self, points: Array) -> Array:
        from wcc.blackbox.spread import extra_starts  # moocore is slow to import

        return extra_starts(points, self._units.box, self._rng)

    def _evaluate(self, points: Array) -> None:
        for x in self._batches.ahead(points, skip_lost=True):
            self._add(x, self._units.evaluate(x))

    def _add(self, x: Array, value: list[Number] | None) -> None:
        self._points.append(x)
        self._spent.append(self._gateway.nfev)
        self._values.append(value)

    def _find_usable_point(self, max_evals: int | None) -> None:
        gateway, log, start = self._gateway, self._access.constraints, self._points[0]
        if log is None or not gateway.infeasible:
            cause = gateway.objective.last_failure or ("NaN or ±inf" if gateway.nonfinite else "an error")
            raise InputError(f"no start point has finite objective values ({cause})")
        limit = 2 * max_evals if max_evals else EVALUATIONS_PER_VARIABLE * len(start)  # the cache may answer some
        search = FeasibilitySearch(self._units.evaluate, log, self._batches, start, self._units.box, self._rng, limit)
        self._add(*search.run())
        self.remark = f"No start point was feasible; evaluation {self._access.paid} found one that is."

    def _infeasible(self, log: ConstraintLog) -> Status:
        points, values = log.since()
        if len(points):
            best = violation(values).argmin()
            x = show_point(self._access.points_for_user(points[[best]] * self._units.x_scale)[0])
            worst = values[best].argmax()
            self.remark = f"The nearest was x = {x}, where constraint {worst + 1} is {show(values[best, worst])}."
        return Status.INFEASIBLE
