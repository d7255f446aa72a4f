"""Every point that a method asked for, accepted or not."""

import math
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from wcc.base.numbers import Array, Number

Evaluate = Callable[[Array], list[Number] | None]
MEMBERS = ("trial_x", "trial_fun", "trial_failed")  # in a file


class Trials(NamedTuple):
    """In order and in the user's units, with the start points, and with those that the cache answered.

    ``x`` is (t, n) and ``fun`` (t, q). The row of a trial that had no usable value is NaN.
    """

    x: Array
    fun: Array

    def to_columns(self) -> dict[str, Array]:
        failed = (self.fun != self.fun).any(axis=1)
        return dict(zip(MEMBERS, (self.x, self.fun[~failed], failed.astype(np.int64)), strict=True))

    @classmethod
    def from_columns(cls, x: Array, usable_values: Array, failed: Array) -> "Trials":
        fun = np.full((len(x), usable_values.shape[1]), math.nan, dtype=x.dtype)
        fun[failed == 0] = usable_values
        return cls(x, fun)


class TrialLog:
    """Keeps what passes through an ``evaluate`` function."""

    def __init__(self, evaluate: Evaluate, n: int, exact: bool) -> None:
        self._evaluate, self._n, self._dtype = evaluate, n, object if exact else float
        self._x: Any = [] if exact else array("d")
        self._fun: Any = [] if exact else array("d")
        self._failed = array("b")

    def evaluate(self, x: Array) -> list[Number] | None:
        value = self._evaluate(x)
        if self._dtype is object:
            self._x.extend(x.tolist())
            self._fun.extend(value or ())
        else:
            self._x.frombytes(x.astype(float, copy=False).tobytes())
            self._fun.fromlist(value or [])
        self._failed.append(value is None)
        return value

    def freeze(self, q: int) -> Trials:
        """The trials so far. Ctrl-C may have cut the last one short."""
        failed = np.array(self._failed)
        count, usable = len(failed), int((failed == 0).sum())
        x = np.array(self._x[: count * self._n], dtype=self._dtype).reshape(count, self._n)
        return Trials.from_columns(x, np.array(self._fun[: usable * q], dtype=self._dtype).reshape(usable, q), failed)
