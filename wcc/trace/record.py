"""The growing columns of a run in progress."""

import math
from array import array
from collections.abc import Sequence
from typing import Any

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.trace.schema import COLUMNS, REAL_COLUMNS
from wcc.trace.trace import KEPT, NOT_POLLED, Trace


class Recorder:
    """Flat, typed columns: a float costs 8 bytes, where a list of arrays would cost hundreds a point."""

    def __init__(self, n: int, q: int, exact: bool) -> None:
        self.n, self.q, self.r = n, q, 0
        self._exact = exact
        self.x, self.fun, self.accepted_step, self.accepted_margin = (self._reals() for _ in range(4))
        self.start_steps, self.steps, self.direction_sets = self._reals(), self._reals(), self._reals()
        self.accepted_along, self.accepted_at, self.removed_by = array("q"), array("q"), array("q")
        self.centre, self.direction_set, self.clipped = array("q"), array("q"), array("q")
        self.points_after, self.nfev_after, self.trials_after = array("q"), array("q"), array("q")
        self.explorations_after = array("q")
        self._last_directions: Array | None = None
        self._direction_sets = 0

    def _reals(self) -> Any:
        return [] if self._exact else array("d")

    def add_point(self, x: Array, value: Sequence[Number], step: Number, margin: Number, along: int, nfev: int) -> int:
        """Record an accepted point, and return its number."""
        self.x.extend(x.tolist())
        self.fun.extend(value)
        self.accepted_step.append(step)
        self.accepted_margin.append(margin)
        self.accepted_along.append(along)
        self.accepted_at.append(nfev)
        self.removed_by.append(KEPT)
        return len(self.removed_by) - 1

    def add_exploration(
        self, centre: int, steps: list[Number], directions: Array | None, clipped: bool, nfev: int, trials: int
    ) -> None:
        """Record an exploration that has ended, with the steps that it hands on."""
        if directions is not None and directions is not self._last_directions:
            self.direction_sets.extend(directions.ravel().tolist())
            self._last_directions = directions
            self._direction_sets += 1
        self.centre.append(centre)
        self.steps.extend(steps)
        self.direction_set.append(NOT_POLLED if directions is None else self._direction_sets - 1)
        self.clipped.append(clipped)
        self.points_after.append(len(self.removed_by))
        self.nfev_after.append(nfev)
        self.trials_after.append(trials)

    def end_iteration(self) -> None:
        self.explorations_after.append(len(self.centre))

    def rows(self, name: str, count: int, *shape: int) -> Array:
        """A copy of the first ``count`` rows of a column."""
        dtype = np.int64 if name not in REAL_COLUMNS else object if self._exact else float
        return np.asarray(getattr(self, name)[: count * math.prod(shape)], dtype=dtype).reshape(count, *shape)

    def freeze(self, x_scale: Array, f_scale: Array, **summary: Any) -> Trace:
        """The trace so far, in the user's units. It is consistent even if Ctrl-C cut a record short."""
        sizes = {"n": self.n, "q": self.q, "r": self.r, "D": self._direction_sets}
        sizes |= {"P": len(self.removed_by), "E": len(self.trials_after), "K": len(self.explorations_after)}
        sizes["S"] = min(len(self.start_steps) // max(self.r, 1), sizes["P"])
        columns: dict[str, Any] = {
            name: self.rows(name, *(sizes[letter] for letter in shape))
            for name, shape in COLUMNS.items()
            if not name.endswith("_scale")
        }
        if sizes["P"]:  # the newest point may not have finished removing those that it dominates
            values, removed_by = columns["fun"], columns["removed_by"][:-1]
            removed_by[(removed_by == KEPT) & (values[:-1] >= values[-1]).all(axis=1)] = sizes["P"] - 1
        columns["x"] *= x_scale
        columns["fun"] *= f_scale
        return Trace(x_scale=x_scale, f_scale=f_scale, **columns, **summary)
