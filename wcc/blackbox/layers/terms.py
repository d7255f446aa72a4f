"""The keywords ``maximize`` and ``log_scale``: from the method's terms to the user's, and back."""

import math
import sys

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, Number
from wcc.base.printing import show
from wcc.problem.box import Box

LARGEST_POWER = math.floor(math.log10(sys.float_info.max))


class Leading(tuple[bool, ...]):
    """Flags for the first few; the rest are false. A command names objectives before it knows their number."""


class Flags:
    """True or False for all, or one of them for ``each``."""

    def __init__(self, value: object, name: str, each: str) -> None:
        flags = np.array(False if value is None else value, dtype=object)
        if flags.ndim > 1 or not flags.size or not all(isinstance(flag, bool | np.bool_) for flag in flags.flat):
            raise InputError(f"{name} = {brief(value)} must be true or false, or a list of those, one for each {each}")
        self.given: bool | list[bool] = flags.astype(bool).tolist()
        self._any, self._open_ended, self._name, self._each = bool(flags.any()), isinstance(value, Leading), name, each

    def __bool__(self) -> bool:
        return self._any

    def has(self, index: int) -> bool:
        return self.given if isinstance(self.given, bool) else any(self.given[index : index + 1])

    def listed(self, count: int) -> list[bool]:
        if isinstance(self.given, bool):
            return [self.given] * count
        if len(self.given) > count or (len(self.given) < count and not self._open_ended):
            raise InputError(f"{self._name} is for {len(self.given)} {self._each}s, but there are {count}")
        return self.given + [False] * (count - len(self.given))


class Signs(Flags):
    """The method minimizes the negative of what the user maximizes."""

    def __init__(self, maximize: object) -> None:
        super().__init__(maximize, "maximize", "objective")

    def flipped(self, values: list[Number]) -> list[Number]:
        return [0 - value if flag else value for value, flag in zip(values, self.listed(len(values)), strict=True)]

    def for_user(self, values: Array) -> Array:
        return np.where(self.listed(values.shape[1]), 0 - values, values) if self and values.size else values


class LogScale:
    """The method moves log₁₀ x. A start point or a bound comes back with all its digits."""

    def __init__(self, log_scale: object, starts: Array, box: Box | None) -> None:
        flags = Flags(log_scale, "log_scale", "variable").listed(starts.shape[1])
        self.variables = [i for i, flag in enumerate(flags) if flag]
        if self.variables and starts.dtype == object:
            raise InputError("log_scale can't be used in exact arithmetic, since logarithms are not rational")
        self._user_box = box
        self._points: dict[tuple[float, ...], Array] = {}  # those that were given in the user's terms
        self._limits = {}
        for i in self.variables:
            low, high = (-math.inf, math.inf) if box is None else (box.low[i], box.high[i])
            if -math.inf < low < 0 or starts[:, i].min() <= 0:
                value = low if -math.inf < low < 0 else starts[:, i].min()
                raise InputError(f"log_scale needs x[{i}] to be positive, but its start or bound is {show(value)}")
            self._limits[i] = max(low, math.ulp(0)), high

    def __bool__(self) -> bool:
        return bool(self.variables)

    def covers(self, x: Array) -> bool:
        return all(x[i] > 0 for i in self.variables)

    def _logarithms(self, x: Array) -> Array:
        u = x.copy()
        u[self.variables] = [math.log10(x[i]) if x[i] > 0 else -math.inf for i in self.variables]
        return u

    @property
    def box(self) -> Box | None:
        box = self._user_box
        return Box(self._logarithms(box.low), self._logarithms(box.high)) if self and box else box

    def for_method(self, points: Array) -> Array:
        if not self:
            return points
        moved = np.array([self._logarithms(x) for x in points]).reshape(points.shape)
        for u, x in zip(moved, points, strict=True):
            self._points.setdefault(tuple(u.tolist()), x)
        return moved

    def point(self, u: Array) -> Array:
        if not self.variables:
            return u
        if (given := self._points.get(tuple(u.tolist()))) is not None:
            return given
        x = u.copy()
        for i, (low, high) in self._limits.items():
            inside = min(max(math.pow(10, min(u[i], LARGEST_POWER)), low), high)
            x[i] = low if u[i] <= math.log10(low) else high if u[i] >= math.log10(high) else inside
        return x

    def for_user(self, points: Array) -> Array:
        return np.array([self.point(u) for u in points]).reshape(points.shape) if self else points
