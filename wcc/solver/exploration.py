"""The exploration in progress: its centre, and the test that each trial must pass to join the list."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Protocol

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.problem.box import Box
from wcc.solver.gateway import Gateway
from wcc.solver.pairs import PairList
from wcc.solver.result import Status, Stop
from wcc.solver.selection import ListView
from wcc.trace import NOT_POLLED

UNBOUNDED_BELOW = -1e150


class ConstraintValues(Protocol):
    def since(self, row: int = 0) -> tuple[Array, Array]:
        """The points that were evaluated from this row on, and the values of their constraints."""


class Exploration:
    """What the hooks ``search`` and ``explore`` receive, as ``here``.

    Attributes
    ----------
    x, value, steps : the centre, its q values and its r steps
    floor : the smallest step that the method allows in this exploration
    directions : (r, n) unit vectors; a search step comes before they are chosen, and has none
    p, k, rng : the parameters, the iteration and the run's generator
    list : the list as it stands, as a `wcc.solver.ListView`
    constraints : None, or their log: ``constraints.since(row)`` gives the evaluated points and their values
    """

    centre: int
    x: Array
    steps: Sequence[Number]
    floor: Number
    directions: Array
    constraints: ConstraintValues | None = None

    def __init__(
        self,
        evaluate: Callable[[Array], list[Number] | None],
        gateway: Gateway,
        pairs: PairList,
        box: Box | None,
        margin: Callable[[Number, SimpleNamespace], Number],
        grow: Callable[[Number, SimpleNamespace], Number],
        p: SimpleNamespace,
        rng: np.random.Generator,
    ) -> None:
        self.evaluate, self.box, self.margin, self.grow, self.p, self.rng = evaluate, box, margin, grow, p, rng
        self.clipped = False  # whether a bound has moved a trial of this exploration
        self._gateway, self._pairs, self._rejects = gateway, pairs, pairs.front.rejects
        self._step: Number = None  # most trials have the step of the one before, and so its margin
        self._margin: Number = None

    @property
    def value(self) -> Array:
        return np.array(self._pairs.value(self.centre))

    @property
    def k(self) -> int:
        return self._pairs.k

    @property
    def list(self) -> ListView:
        return ListView(self._pairs, self.rng, self.p)

    def accept(self, trial: Array, beta: Number, along: int = NOT_POLLED, last: Array | None = None) -> Array | None:
        """Add ``trial`` to the list and return it, if it beats each member in some objective by the margin of β.

        ``along`` is its direction's index. A trial that the bounds move back to ``last`` is not evaluated.
        """
        if self.box is not None:
            inside = self.box.project(trial)
            # Bytes compare fastest, and lists next; only the lists know that -0.0 is 0.0.
            if inside.tobytes() != trial.tobytes() and inside.tolist() != trial.tolist():
                self.clipped, trial = True, inside
                if trial.tolist() == (self.x if last is None else last).tolist():
                    return None
        if beta != self._step:
            self._margin, self._step = self.margin(beta, self.p), beta
        value = self.evaluate(trial)
        if value is None or self._rejects(value, self._margin):
            return None
        self._pairs.add(trial, value, beta, self._margin, along, self._gateway.nfev)
        self.stop_if_unbounded(value)
        return trial

    def stop_if_unbounded(self, value: Sequence[Number]) -> None:
        if min(value) < UNBOUNDED_BELOW:
            raise Stop(Status.UNBOUNDED)
