"""What has been paid for and not yet used: a warm start, a checkpoint's replay, and the rest of a batch."""

from collections.abc import Iterable, Sequence

from wcc.base.checkpoints import Evaluation
from wcc.base.numbers import Array, Number
from wcc.blackbox.checkpoint import Checkpoint
from wcc.blackbox.layers.simulation import Simulation
from wcc.blackbox.layers.workers import EvaluateAll
from wcc.solver.result import Status, Stop


class Departure(BaseException):
    """The run asks for a new point while its checkpoint still holds others. ``after`` evaluations agreed."""

    def __init__(self, after: int) -> None:
        self.after = after


class Shelf:
    """Evaluations by their point. Those of one point come back in order, since its values may be noisy."""

    def __init__(self, evaluations: Iterable[Evaluation] = ()) -> None:
        self._by_point: dict[tuple[Number, ...], list[Evaluation]] = {}
        for evaluation in evaluations:
            self.put(evaluation)

    def __bool__(self) -> bool:
        return bool(self._by_point)

    def __contains__(self, x: Array) -> bool:
        return tuple(x.tolist()) in self._by_point

    def put(self, evaluation: Evaluation) -> None:
        self._by_point.setdefault(tuple(evaluation.x), []).append(evaluation)

    def peek(self, x: Array) -> Evaluation:
        return self._by_point[tuple(x.tolist())][0]

    def take(self, x: Array) -> Evaluation:
        waiting = self._by_point[key := tuple(x.tolist())]
        if len(waiting) == 1:
            del self._by_point[key]
        return waiting.pop(0)


class Ledger:
    """Gives evaluations in the user's terms. ``paid`` counts all but those ``given``, and never passes the budget.

    ``known`` are those that the run starts from.
    """

    def __init__(
        self,
        simulation: Simulation,
        evaluate_all: EvaluateAll,
        budget: float,
        checkpoint: Checkpoint | None,
        given: Sequence[Evaluation],
    ) -> None:
        self._simulation, self._evaluate_all = simulation, evaluate_all
        self._budget, self._checkpoint = budget, checkpoint
        earlier = checkpoint.to_start_from if checkpoint else ()
        self.paid = self.resumed = int(min(len(earlier), budget))
        self.known = [*given, *earlier[: self.resumed]]
        self._ready, self._to_replay = Shelf(self.known), Shelf(checkpoint.to_replay if checkpoint else ())

    def has(self, x: Array) -> bool:
        return x in self._ready

    def peek(self, x: Array) -> Evaluation:
        return self._ready.peek(x)

    def take(self, x: Array) -> Evaluation:
        if x not in self._ready:
            if self.paid >= self._budget:
                raise Stop(Status.MAX_EVALS)
            self.fetch([x])
        evaluation = self._ready.take(x)
        self._simulation.require_sizes(evaluation, x)
        return evaluation

    def keep(self, evaluation: Evaluation) -> None:
        """Have it ready again, so that its point is not paid for twice."""
        self._ready.put(evaluation)

    def fetch(self, points: Sequence[Array]) -> None:
        """Pay for as many of these distinct points as the budget allows, and store each as it ends."""
        new = {}
        for x in points[: int(min(len(points), self._budget - self.paid))]:
            if x in self._to_replay:
                self._ready.put(self._to_replay.take(x))
                self.paid += 1
            else:
                new[tuple(x.tolist())] = x
        if new and self._to_replay:
            raise Departure(self.paid)
        self.paid += len(new)
        for evaluation in self._evaluate_all(list(new.values())) if new else ():
            self._simulation.require_sizes(evaluation, new[tuple(evaluation.x)])
            if self._checkpoint is not None:
                self._checkpoint.append(evaluation)
            self._ready.put(evaluation)
