"""The state of an outer loop, with the parts of a black-box run that `spread` and the workers need."""

from collections.abc import Sequence

from wcc.blackbox.batches import Batches
from wcc.blackbox.layers.constraints import ConstraintLog
from wcc.blackbox.units import Units
from wcc.solver.loops import Iterations


class BlackBoxIterations(Iterations):
    units: Units
    batches: Batches
    constraints: ConstraintLog | None

    def expect(self, centres: Sequence[int]) -> None:
        self.batches.expect(centres, self.skip_dominated)
