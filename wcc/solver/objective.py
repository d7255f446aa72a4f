"""A call of the user's function: it gets a copy, its failures are caught, and its values are read."""

import math
from collections.abc import Callable
from typing import cast

import numpy as np

from wcc.base.errors import InputError, ObjectiveError, describe
from wcc.base.numbers import Array, Number
from wcc.base.printing import show
from wcc.problem.values import read_values

_FLOAT = np.dtype(float)


class BadValuesError(ObjectiveError, InputError):
    """The objective returned something that is no vector of q reals. ``on_error`` does not hide this."""


class UnreadableError(Exception):
    """Raised by a wrapper that reads a function's values itself. It becomes a `BadValuesError`."""


def show_point(x: Array) -> str:
    return "[" + ", ".join(show(value, 6) for value in x[:8]) + (", …]" if len(x) > 8 else "]")


def _holds_none(returned: object) -> bool:
    return returned is None or (isinstance(returned, list | tuple) and any(item is None for item in returned))


class Objective:
    """``role`` is "objective" or "constraint". ``size``, the number of values, is known from the first finite one."""

    def __init__(self, fun: Callable[[Array], object], exact: bool, reject_errors: bool, role: str = "objective"):
        self.size, self.last_failure = 0, ""
        self._fun, self._exact, self._reject_errors, self._role = fun, exact, reject_errors, role
        self._usual_shape: tuple[int] | None = None  # of a float array that needs no conversion

    def values(self, x: Array) -> list[Number] | None:
        """None if the call failed, and failures are rejected."""
        try:
            returned = self._fun(x.copy())
        except UnreadableError as error:
            raise BadValuesError(f"at x = {show_point(x)}, {error}", x.copy()) from None
        except Exception as error:
            if not self._reject_errors:
                message = f"the {self._role} failed at x = {show_point(x)} ({describe(error)})"
                raise ObjectiveError(message, x.copy()) from error
            self.last_failure = describe(error)
            return None
        if type(returned) is np.ndarray and returned.dtype is _FLOAT and returned.shape == self._usual_shape:
            return cast("list[Number] | None", returned.tolist())
        if isinstance(returned, float) and self._usual_shape == (1,):
            return [float(returned)]
        try:
            values = read_values(returned, self._exact, self._role)
        except ValueError as error:
            if self._reject_errors and _holds_none(returned):
                self.last_failure = f"the {self._role} returned None"
                return None
            advice = "; on_error='reject' takes None as a failure" if _holds_none(returned) else ""
            raise BadValuesError(f"at x = {show_point(x)}, {error}{advice}", x.copy()) from None
        if len(values) != self.size:
            self.require_size(values, x)
        return values

    def require_size(self, values: list[Number] | None, x: Array) -> None:
        """A failure may be told by one NaN, or by any number of them."""
        if values and len(values) != self.size and any(abs(item) < math.inf for item in values):
            if self.size:
                change = f"from {self.size} to {len(values)} at x = {show_point(x)}"
                raise BadValuesError(f"the number of {self._role}s changed {change}", x.copy())
            self.size = len(values)
            self._usual_shape = None if self._exact else (self.size,)
