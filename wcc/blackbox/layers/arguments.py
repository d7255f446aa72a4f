"""The keyword ``args``."""

import numbers
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from pathlib import PurePath

import numpy as np

from wcc.base.numbers import Array
from wcc.problem.model import digest_of

DEEPEST = 8  # of the nesting that a digest looks into


@dataclass(frozen=True)
class WithArguments:
    fun: Callable[..., object]
    args: tuple[object, ...]

    def __call__(self, x: Array) -> object:
        return self.fun(x, *self.args)


def read_args(args: object) -> tuple[object, ...]:
    """As in SciPy, anything but a tuple is one argument."""
    return () if args is None else args if isinstance(args, tuple) else (args,)


def with_args(fun: Callable[..., object], args: tuple[object, ...]) -> Callable[[Array], object]:
    return WithArguments(fun, args) if args else fun


def _plain(value: object, depth: int) -> object:
    if value is None or isinstance(value, str | bytes | PurePath):
        return str(value)
    if depth and hasattr(value, "__array__"):
        with suppress(TypeError, RuntimeError):  # it may be on another device
            array = np.asarray(value)
            return _plain(array.tolist(), depth - 1) if array.dtype == object else array.tolist()
    if isinstance(value, numbers.Number):
        return value
    if depth and isinstance(value, list | tuple):
        return [_plain(item, depth - 1) for item in value]
    if depth and isinstance(value, Mapping | set | frozenset):
        items = value.items() if isinstance(value, Mapping) else value
        return sorted(repr(_plain(item, depth - 1)) for item in items)
    if depth and is_dataclass(value):
        return [_plain(getattr(value, field.name, None), depth - 1) for field in fields(value) if field.compare]
    return getattr(value, "__name__", type(value).__name__)


def fingerprint(data: object) -> str:
    """A digest of numbers, text and their containers that is the same anywhere. Other objects count by name only.

    >>> fingerprint((np.arange(3), {"a": 1})) == fingerprint(([0, 1, 2], {"a": 1})) != fingerprint(([0, 1, 3],))
    True
    """
    return digest_of(_plain(data, DEEPEST))
