"""Rows as a pandas DataFrame, without pandas being a dependency."""

from collections.abc import Sequence
from typing import Any

from wcc.base.errors import InputError


def to_frame(rows: object, columns: Sequence[str] | None = None) -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("to_pandas needs pandas: pip install pandas") from None
    return pandas.DataFrame(rows, columns=columns)
