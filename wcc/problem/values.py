"""Reading what an objective returns."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Number, to_float


def _scalar(item: object) -> Any:
    """The number in an array of one entry, of NumPy or of another library. A masked one is NaN."""
    if isinstance(item, np.ma.MaskedArray) and item.size == 1 and np.ma.is_masked(item):
        return math.nan
    if isinstance(item, np.generic) or not hasattr(item, "__array__"):
        return item
    try:
        array = np.asarray(item)
    except (TypeError, RuntimeError):  # on another device, or part of a graph
        return item
    return array.item() if array.size == 1 else item


def _read_item(item: object, exact: bool, role: str) -> Number:
    item = _scalar(item)
    if isinstance(item, numbers.Rational):
        fraction = Fraction(int(item.numerator), int(item.denominator))
        return fraction if exact else to_float(fraction)
    is_complex = isinstance(item, numbers.Complex) and not isinstance(item, numbers.Real)
    if hasattr(item, "__float__") and not is_complex and not isinstance(item, str | bytes):
        try:
            number = math.nan if isinstance(item, Decimal) and item.is_nan() else float(item)
        except (TypeError, ValueError, RuntimeError):
            pass
        else:
            return Fraction(number) if exact and math.isfinite(number) else number
    kind = "the complex value" if is_complex else "the value"
    raise InputError(f"the {role} returned {kind} {brief(item)}; its values must be real numbers")


def _items(returned: object, role: str) -> list[Any]:
    if isinstance(returned, list | tuple) and len(returned) == 1:
        return _items(returned[0], role)
    if isinstance(returned, list | tuple) and returned and not any(isinstance(v, list | tuple) for v in returned):
        return list(returned)  # NumPy would drop the items' masks
    if isinstance(returned, np.ma.MaskedArray):
        returned = np.where(np.ma.getmaskarray(returned), math.nan, returned.data.astype(object))
    if isinstance(returned, list | tuple) or not hasattr(returned, "__array__"):
        items = np.asarray(returned, dtype=object)
    else:
        try:
            items = np.asarray(returned)  # another library's ``__array__`` may take no dtype
        except (TypeError, RuntimeError):
            items = np.asarray(returned.tolist() if hasattr(returned, "tolist") else None, dtype=object)
    if items.size == 0 or items.size != max(items.shape, default=1):
        raise InputError(f"the {role} returned shape {items.shape}; it must return one vector of values")
    return list(items.reshape(-1))


def read_values(returned: Any, exact: bool, role: str = "objective") -> list[Number]:
    """The q values as a new list. NaN and ±inf stay floats in either arithmetic, and a masked value is NaN."""
    if not exact and type(returned) in (list, tuple) and returned:
        try:
            return list(map(float.__float__, returned))  # the quick way, which takes nothing but floats
        except TypeError:
            pass
    return [_read_item(item, exact, role) for item in _items(returned, role)]
