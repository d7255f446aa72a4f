"""Replaying a `wcc.algorithm` on a log: does it ask for the log's points when it is given the log's values?"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from wcc.base.numbers import Array, Number, to_floats
from wcc.blackbox.task import Task
from wcc.replay.choices import Choices, search
from wcc.replay.facts import Fact, Variable, inequalities_in, is_true_at
from wcc.replay.findings import Conformance, Departure
from wcc.replay.replaying import History, replay
from wcc.replay.rounding import Precision
from wcc.replay.unknowns import BeyondReach, World
from wcc.solver import Status
from wcc.solver.result import Stop

DRIFT = 1e-12  # of a variable's size: what another program's sums may add up to
EFFORT = 30_000  # evaluations replayed, in search of a way through the comparisons within rounding
_ROUNDED = (
    "The first {:,} evaluations follow it. The next is another point than it asks for, but it computes with the "
    "values, so the log's rounding may be the cause; print more digits."
)


def point_errors(x: Array, precision: Precision) -> Array:
    """How far each printed coordinate may be from the one that a replay computes."""
    sizes = np.fmax.accumulate(abs(to_floats(x)))
    return np.asarray(np.maximum(2 * max(precision.x.relative, DRIFT) * sizes, 2 * precision.x.absolute))


class _Logged(World):
    """With ``choices``, each value is known only to its printed digits. Without, it is taken as it stands."""

    def __init__(self, x: Array, fun: Array, precision: Precision, history: History, choices: Choices | None) -> None:
        self._x, self._fun, self._errors, self._rounding = to_floats(x), fun, point_errors(x, precision), precision.fun
        self._history, self._choices = history, choices
        self._printed: dict[Variable, Fraction] = {}
        self.departure: Departure | None = None

    def values(self, x: Array) -> list[Number]:
        row, history = self._history.nfev, self._history
        if not (abs(to_floats(x) - self._x[row]) <= self._errors[row]).all():
            k, reason = max(len(history.lists) - 1, 0), "it asks for another point"
            self.departure = Departure(row + 1, k, history.line(), x.tolist(), self._x[row].tolist(), reason)
            raise Stop(Status.ERROR)
        if not (abs(values := self._fun[row]) < math.inf).all():
            return [math.inf] * len(values)
        if self._choices is None:
            return list(values)
        self._choices.trials += 1
        printed = {Variable("f", str(row), i): Fraction(value) for i, value in enumerate(values.tolist())}
        self._printed |= printed
        return list(map(self.unknown, printed))

    def decide(self, fact: Fact) -> bool:
        assert self._choices is not None
        likely, nfev = is_true_at(fact, self._printed), self._history.nfev
        for side in (inequality.side for inequality in inequalities_in(fact)):
            doubt = sum(abs(c) * self._rounding.error(abs(self._printed[v])) for v, c in side.terms.items())
            if abs(side.at(self._printed)) <= doubt:
                return self._choices.pick([likely, not likely], nfev, self._x[nfev - 1].tolist())
        return likely


def follow(task: Task, x: Array, fun: Array, precision: Precision) -> Conformance:
    """A departure names the line of the generator that asks for another point than the log has."""
    task = replace(task, settings=replace(task.settings, max_evals=len(x), max_iter=None))

    def once(choices: Choices | None) -> tuple[Conformance, None]:
        world = _Logged(x, fun, precision, history := History(), choices)
        replay(task, world, lambda history: None, history, is_random=True)
        if world.departure is None and history.nfev < len(x):
            place, k = history.line(), len(history.lists) - 1
            world.departure = Departure(history.nfev + 1, k, place, None, x[history.nfev].tolist(), "it has ended")
        return Conformance(history.nfev, world.departure), None

    found = once(None)[0]
    if found.conforms or not precision.digits or not found.evaluations:
        return found
    try:
        return search(once, EFFORT)[0]
    except BeyondReach:
        return Conformance(found.evaluations, undecided=_ROUNDED.format(found.evaluations))
