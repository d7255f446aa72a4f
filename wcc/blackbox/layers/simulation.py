"""One whole evaluation, which may be made in another process."""

from dataclasses import dataclass

from wcc.base.checkpoints import Evaluation
from wcc.base.numbers import Array
from wcc.blackbox.layers.constraints import is_feasible
from wcc.solver.objective import Objective


@dataclass(frozen=True)
class Simulation:
    """The constraints come first, and the objective is called only where they are met."""

    objective: Objective
    constraints: Objective | None

    def __call__(self, x: Array) -> Evaluation:
        if self.constraints is None:
            return Evaluation(x.tolist(), self.objective.values(x))
        if (excesses := self.constraints.values(x)) is None:
            self.objective.last_failure = self.constraints.last_failure
            return Evaluation(x.tolist(), None)
        return Evaluation(x.tolist(), self.objective.values(x) if is_feasible(excesses) else [], excesses)

    def require_sizes(self, evaluation: Evaluation, x: Array) -> None:
        """For an evaluation that was made elsewhere, or earlier."""
        self.objective.require_size(evaluation.values, x)
        if self.constraints is not None:
            self.constraints.require_size(evaluation.constraints, x)
