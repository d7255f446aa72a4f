"""A problem that comes with its gradients and with proved constants, such as a theory's worst case."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.problem.model import CERTIFIED, EXACT, Known, Problem, Region


class Smooth(Protocol):
    def __call__(self, point: Array) -> Array: ...

    def gradient(self, point: Array) -> Sequence[Sequence[Number]] | Array: ...


@dataclass(frozen=True, eq=False, kw_only=True)
class ProvedProblem(Problem):
    """A `wcc.Problem` whose ``fun`` has a method ``gradient``, and whose constants hold on the whole space.

    ``proved`` gives any of ``lipschitz``, ``f_min`` and ``f_max``. If they depend on the value at the start, it is a
    function of that value. ``attained`` names those that can't be improved.
    """

    fun: Smooth = field(repr=False, kw_only=False)
    proved: Mapping[str, object] | Callable[[Array], Mapping[str, object]] = field(repr=False)
    attained: tuple[str, ...] = field(default=(), repr=False)
    differentiates_itself = True

    def gradients(self, points: Array, q: int) -> Array:
        rows = [self.fun.gradient(point) for point in points]
        return np.array(rows, dtype=points.dtype).reshape(-1, q, points.shape[1])

    def certify(self, region: Region) -> dict[str, Known]:
        proved = self.proved(self.value(region.start)) if callable(self.proved) else self.proved
        return {name: Known(value, EXACT if name in self.attained else CERTIFIED) for name, value in proved.items()}
