"""Numbers as external programs write them, and as any of them can read them."""

import re
import warnings
from collections.abc import Iterable

import numpy as np

from wcc.base.errors import WccError, brief
from wcc.base.numbers import Number
from wcc.base.reading import FULL_WIDTH, MINUS_SIGNS, display_fault

_WRAPPERS = re.compile(r"\b(?:np\.float\d+|array|tensor)\(|,\s*dtype=[\w.]+|[\[\]()\ufeff]")
_FORTRAN_EXPONENT = re.compile(r"(?<=[\d.])[dDqQ](?=[-+]?\d)|(?<=[\d.])(?=[-+]\d{3}$)")


class ProgramError(WccError):
    """The program failed, ran out of time, or printed no values."""


def plain_number(value: Number) -> str:
    """With every digit and no exponent, since a parser of options takes -1e-05 for one.

    >>> plain_number(-1e-5), plain_number(2)
    ('-0.00001', '2.0')
    """
    return np.format_float_positional(float(value), trim="0")


def _numbers(text: str, what: str) -> list[float]:
    bare = _WRAPPERS.sub(" ", text.translate(FULL_WIDTH).translate(MINUS_SIGNS)).strip()
    if re.search(r"\d,\d", bare) and re.search(r"[\s;]", bare):
        raise ProgramError(f"{what}, {brief(bare)}, is ambiguous: the decimal mark must be a point")
    try:
        if re.search(r"^\s*\[\d+\] ", text) or re.search(r"[,;]\s*[,;]", bare):  # R's index, or a missing value
            raise ValueError
        return [float(_FORTRAN_EXPONENT.sub("e", word)) for word in re.split(r"[\s,;]+", bare.rstrip(",;"))]
    except ValueError:
        raise ProgramError(f"{what}, {brief(text.strip())}, is not a list of numbers") from None


def _unopened(text: str) -> int:
    return sum(map(text.count, "])")) - sum(map(text.count, "[("))


def _require_plain(lines: Iterable[str]) -> None:
    """Refuse a display of MATLAB's, among the lines up to the first that is neither that nor numbers."""
    for line in lines:
        if fault := display_fault(line):
            raise ProgramError(fault)
        if not re.fullmatch(r"(?i)([-+.,;\s\de]|nan|inf)*", line):
            return


def read_output(text: str) -> list[float]:
    """The numbers on the last line that a program printed, or in the brackets that end there.

    >>> read_output("converged\\n[1.5D+00 nan\\n 4.5-126]\\n")
    [1.5, nan, 4.5e-126]
    """
    *before, last = text.strip().splitlines() or [""]
    _require_plain(reversed([*before, last]))
    unopened, ending = _unopened(last), [last]
    while unopened > 0 and before:
        ending.append(before.pop())
        unopened += _unopened(ending[-1])
    if unopened:
        raise ProgramError(f"its last line, {brief(last)}, has a bracket without its partner")
    values = _numbers("\n".join(reversed(ending)), "its last line")
    if before and not re.search(r"[\])]", last) and re.fullmatch(r"[-+.,;\s\deEdD]*\d\.?\s*", before[-1]):
        warnings.warn(
            "the program's last two lines both hold only numbers, and only the last is read; "
            "if the values run over several lines, put them in brackets or in an output file",
            stacklevel=1,
        )
    return values


def read_output_file(text: str) -> list[float]:
    """All its numbers, on however many lines. A # begins a comment."""
    lines = [line.partition("#")[0] for line in text.splitlines()]
    _require_plain(lines)
    values = [value for line in lines if line.strip("[]() \t") for value in _numbers(line, "a line of its output file")]
    if not values:
        raise ProgramError("its output file holds no numbers")
    return values
