"""Numbers as programs and spreadsheets write them."""

import itertools
import math
import re
from collections.abc import Sequence
from contextlib import suppress

from wcc.base.reading import MINUS_SIGNS

_SPACES = dict.fromkeys(map(ord, "\u00a0\u2009\u202f\u200b\ufeff'’"))
_NO_VALUE = re.compile(
    r"[-+]?(|nan(\(\w*\)|q)?|<?n/?a>?|null|none|missing|undefined|fail\w*|err\w*|\*+|#[\w/]+[!?]?|1\.#(ind|qnan)0*)"
)
_INFINITE = re.compile(r"[-+]?(inf|infinity|∞|1\.#inf0*)")
# Fortran writes D for E, and leaves the letter out of an exponent of three digits.
_NUMBER = re.compile(r"([-+]?(?:\d[\d.,]*\d|\d|\d[\d,]*\.|[.,]\d+))(?:[edq]([-+]?\d+)|(?<=\d)([-+]\d{3}))?")
_PLAIN = {mark: re.compile(rf"[-+]?\d*(\{mark}\d*)?") for mark in ".,"}
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{other}\d{{3}})+(\{mark}\d*)?") for mark, other in (".,", ",.")}
_WRAPPED = re.compile(r"(?:np\.)?float\d*\((.*)\)")


def _bare(cell: str) -> str:
    text = cell.strip().strip('"').translate(MINUS_SIGNS).translate(_SPACES).strip().lower()
    return wrapped[1] if (wrapped := _WRAPPED.fullmatch(text)) else text


def read_cell(cell: str, mark: str) -> float:
    """The number in a cell whose decimal mark is ``mark``; NaN if it says that there is none. Raises ValueError.

    >>> read_cell("1.0D-03", "."), read_cell("−1.234,5", ","), read_cell("4.5-126", "."), read_cell("#N/A", ".")
    (0.001, -1234.5, 4.5e-126, nan)
    """
    with suppress(ValueError):
        if mark == "." and "_" not in cell:
            return float(cell)
    text = _bare(cell)
    if match := _NUMBER.fullmatch(text):
        digits = match[1]
        if _GROUPED[mark].fullmatch(digits):
            digits = digits.replace("," if mark == "." else ".", "")
        if _PLAIN[mark].fullmatch(digits):
            return float(f"{digits.replace(',', '.')}e{match[2] or match[3] or 0}")
    elif _INFINITE.fullmatch(text):
        return -math.inf if text[0] == "-" else math.inf
    elif _NO_VALUE.fullmatch(text):
        return math.nan
    raise ValueError(cell)


def marks_of(cell: str) -> str:
    """The decimal marks under which a cell is a number, or says that there is none: ".", ",", both or neither."""

    def reads(mark: str) -> bool:
        try:
            read_cell(cell, mark)
        except ValueError:
            return False
        return True

    return "".join(filter(reads, ".,"))


def is_counter(cells: Sequence[str]) -> bool:
    """Whether these are 1, 2, 3, …, from any start."""
    texts = [cell.strip(' "') for cell in cells]
    return all(map(str.isdecimal, texts)) and all(int(b) == int(a) + 1 for a, b in itertools.pairwise(texts))


def is_number(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and bool(marks_of(cell))
