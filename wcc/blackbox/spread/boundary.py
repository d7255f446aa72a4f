"""Pulls proposals inside the constraints, by models of them. That lets a step slide along one that is active."""

import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.layers.constraints import ConstraintLog
from wcc.blackbox.spread.memory import Memory
from wcc.blackbox.spread.model import Model, model_size
from wcc.blackbox.spread.outliers import JUMP, below_jump
from wcc.blackbox.spread.space import Space

NEWTON_STEPS = 2
CLEARANCES = (-4.0, -1.3)  # powers of ten, of the distance from the nearest evaluation, since the models err


class Boundary:
    """``memory`` holds the constraints' values, at infeasible points too."""

    def __init__(self, log: ConstraintLog | None, space: Space, rng: np.random.Generator) -> None:
        self._log, self._space, self._rng, self._read = log, space, rng, 0
        self.memory = Memory(space.n, 0 if log is None else log.since(len(log))[1].shape[1])

    def learn(self) -> None:
        if self._log is not None:
            for x, excesses in zip(*self._log.since(self._read), strict=True):
                self.memory.add(self._space.from_run(x), excesses)
            self._read = len(self._log)

    def pulled_inside(self, points: Array, near: Array | None = None) -> Array:
        """About the nearest points of the box that models around ``near``, or the first point, call feasible."""
        box = self._space.floats
        points = box.project(points)
        if not self.memory.count:
            return points
        centre = points[0] if near is None else near
        offsets, excesses = self.memory.nearest(centre, min(model_size(self._space.n, 1.5), 4 * self._space.n + 4))
        excesses = excesses[:, excesses.max(axis=0) > np.ptp(excesses, axis=0) * -0.3]  # the others are far away
        if not excesses.size:
            return points
        usual, depths = np.ones(len(excesses), bool), np.abs(excesses.min(axis=0))
        for j in np.flatnonzero(excesses.max(axis=0) > JUMP * depths):
            usual &= below_jump(excesses[:, j].clip(0), depths[j])
        if not usual.any():
            return points
        model = Model(offsets[usual], excesses[usual], rough=True, smoothing=1e-8)
        reach = np.sqrt(((points[:, None] - centre - offsets) ** 2).sum(axis=2).min(axis=1))
        clearances = reach * 10 ** self._rng.uniform(*CLEARANCES)
        moved = points
        for _ in range(NEWTON_STEPS):
            if (steps := self._newton_steps(model, moved, centre, clearances)) is None:
                break
            moved = box.project(moved + steps)
        return np.where(np.isfinite(moved), moved, points)

    def _newton_steps(self, model: Model, points: Array, centre: Array, clearances: Array) -> Array | None:
        """The shortest steps that clear the linearised constraints that are broken, or nearly. None if all hold."""
        box, excesses = self._space.floats, model(points - centre)
        if (excesses <= 0).all():
            return None
        normals = model.slopes(points - centre)
        lengths = np.sqrt((normals * normals).sum(axis=2)) + 1e-300
        distances = np.maximum(excesses / lengths + clearances[:, None], 0)
        normals *= ((distances > 0) / lengths)[:, :, None]
        push = -(distances[:, None] @ normals)[:, 0]
        normals *= ~np.where(push > 0, points >= box.high, points <= box.low)[:, None]  # a bound holds these
        shares = np.linalg.solve(normals @ normals.mT + 1e-4 * np.eye(lengths.shape[1]), distances[:, :, None])
        return -(shares.mT @ normals)[:, 0]
