"""The layers of one run, put together behind its gateway."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from wcc.base.errors import ObjectiveError
from wcc.base.numbers import Array, Number
from wcc.blackbox.layers.constraints import ConstraintLog
from wcc.blackbox.layers.keywords import Layers
from wcc.blackbox.layers.ledger import Ledger
from wcc.blackbox.settings import Settings
from wcc.solver.gateway import Gateway
from wcc.solver.objective import Objective
from wcc.solver.result import Result


class Access:
    """A run's way to its problem, in the method's terms. With no ``ledger``, the gateway calls the objective itself.

    ``known`` are further start points, whose values are paid for. An error or an interrupt in a batch is held in
    ``broken_by``, so that what had ended can still join the list, and is raised when anything more is asked for.
    """

    def __init__(
        self, objective: Objective, ledger: Ledger | None, layers: Layers, settings: Settings, starts: Array
    ) -> None:
        self._objective, self._ledger, self._layers = objective, ledger, layers
        known = [item.x for item in ledger.known] if ledger else []
        self._given = len(known) - ledger.resumed if ledger else 0
        self.starts, self.box = layers.log_scale.for_method(starts), layers.log_scale.box
        self.known = layers.log_scale.for_method(np.array(known, dtype=starts.dtype).reshape(-1, starts.shape[1]))
        self.constraints = None if layers.constraints is None else ConstraintLog()
        self.broken_by: BaseException | None = None
        self.batch_size = layers.workers.batch_size
        self.names = tuple(dict.fromkeys(layers.names + ("warm_start",) * bool(known)))
        self._as_given = set(map(tuple, known)) if layers.template else set()
        self._shares_points = (
            layers.template is not None and settings.cache
        )  # several round to one, and the cache can't tell
        obtain = objective.values if ledger is None else self._obtain
        self.gateway = Gateway(objective, obtain, settings.budget + self._given, settings.cache or bool(known))

    def _point(self, x: Array) -> Array:
        """The point that the objective gets for one of the method's."""
        point, template = self._layers.log_scale.point(x), self._layers.template
        return point if template is None or tuple(point.tolist()) in self._as_given else template.written(point)

    def _obtain(self, x: Array) -> list[Number] | None:
        assert self._ledger is not None
        if self.broken_by is not None and not self.is_paid(x):
            raise self.broken_by
        _, values, excesses = evaluation = self._ledger.take(self._point(x))
        if self._shares_points:
            self._ledger.keep(evaluation)
        if self.constraints is not None and excesses is not None:
            self.constraints.add(x, excesses)
        return self._signed(values)

    def _signed(self, values: list[Number] | None) -> list[Number] | None:
        has_all = values and len(values) == self._objective.size  # a failure may be one NaN
        return self._layers.signs.flipped(values) if values and has_all and self._layers.signs else values

    def is_paid(self, x: Array) -> bool:
        ledger = self._ledger
        return self.gateway.has_cached(x) or (ledger is not None and ledger.has(self._point(x)))

    def peek(self, x: Array) -> list[Number] | None:
        if self._ledger is None or self.gateway.has_cached(x):
            return self.gateway.peek(x)
        evaluation = self._ledger.peek(self._point(x))
        return self._signed(evaluation.values) if evaluation.is_usable else None

    def prefetch(self, points: Iterable[Array]) -> None:
        """Evaluate one batch: the first of these points that are not yet paid for. The gateway finds them later."""
        self.raise_if_broken()
        batch: dict[tuple[Number, ...], Array] = {}
        for x in points:
            if not self.is_paid(x):
                point = self._point(x)
                batch[tuple(point.tolist())] = point
            if len(batch) == self.batch_size:
                break
        try:
            if self._ledger is not None:
                self._ledger.fetch(list(batch.values()))
        except (KeyboardInterrupt, ObjectiveError) as error:
            self.broken_by = error

    def raise_if_broken(self) -> None:
        if self.broken_by is not None:
            raise self.broken_by

    @property
    def paid(self) -> int:
        """The evaluations that count against the budget."""
        return self.gateway.nfev if self._ledger is None else self._ledger.paid

    @property
    def nfev(self) -> int:
        """With those of a warm start, which a trace counts as start points."""
        return self.paid + self._given

    def points_for_user(self, x: Array) -> Array:
        if self._layers.template is None:
            return self._layers.log_scale.for_user(x)
        return np.array([self._point(point) for point in x]).reshape(x.shape)

    def values_for_user(self, values: Array) -> Array:
        return self._layers.signs.for_user(values)

    def for_user(self, result: Result, remark: str) -> Result:
        remarks = [result.message, remark]
        if self.gateway.infeasible and len(result.x):
            remarks.append(f"{self.gateway.infeasible} points were infeasible.")
        if self._given:
            remarks.append(f"The warm start gave {self._given} evaluations, which nfev leaves out.")
        if self._ledger and self._ledger.resumed:
            remarks.append(
                f"The checkpoint's replay departed, so the run went on from all its {self._ledger.resumed} "
                "evaluations, and differs from an unbroken run."
            )
        x, fun = self.points_for_user(result.x), self.values_for_user(result.fun)
        return replace(result, x=x, fun=fun, nfev=self.paid, message=" ".join(filter(None, remarks)))
