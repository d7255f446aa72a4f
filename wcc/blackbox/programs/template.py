"""A program's input file, with a place for each variable, such as {x1} or {x2:10.4f}."""

import re
import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.base.printing import show
from wcc.blackbox.programs.printed import ProgramError, plain_number
from wcc.problem.box import Box

_PLACE = re.compile(rb"\{x(\d{1,9})(?::([^{}\n]*))?\}")
_FORMAT = re.compile(r"[<>]?[-+ ]?#?(?P<width>\d{0,3})(?P<rounding>(?:\.\d{1,2})?[eEfFgG])")
_PLAIN = rb"\{x\d+\}"
_RUNS_TOGETHER = re.compile(rb"%s(?=\{x\d)|(?<=\})%s" % (_PLAIN, _PLAIN))
_IN_COLUMNS = re.compile(rb"^(?=.*(?:^|\S) {3,}%s)[-+.\d eE]*(?:%s[-+.\d eE]*)+\r?$" % (_PLAIN, _PLAIN), re.MULTILINE)
_ADVICE = "if the program reads fixed columns, give each variable its width, as in {x1:10.4f}"


@dataclass(frozen=True)
class Template:
    text: bytes

    @cached_property
    def roundings(self) -> dict[int, str]:
        """For each variable that has a format, by its index, the part of it that decides the number."""
        found: dict[int, str] = {}
        for place in filter(lambda place: place[2] is not None, _PLACE.finditer(self.text)):
            if not (form := _FORMAT.fullmatch(place[2].decode(errors="replace"))):
                shown = brief(place[0].decode(errors="replace"))
                raise InputError(f"the template has {shown}; a format is like {{x1:10.4f}}, {{x1:.6e}} or {{x1:.8g}}")
            if found.setdefault(int(place[1]) - 1, form["rounding"].lower()) != form["rounding"].lower():
                raise InputError(
                    f"the template rounds x{int(place[1])} in two ways, so the program would get two points"
                )
        return found

    def require_variables(self, n: int) -> None:
        used = {int(place[1]) for place in _PLACE.finditer(self.text)}
        if used != set(range(1, n + 1)):
            i = min(used ^ set(range(1, n + 1)))
            raise InputError(f"the template {'has' if i in used else 'lacks'} {{x{i}}}, and x0 has {n} variables")
        if _RUNS_TOGETHER.search(self.text):
            raise InputError(f"the template has nothing between two of its variables; {_ADVICE}")
        if _IN_COLUMNS.search(self.text):
            warnings.warn(f"the template's variables are written with all their digits; {_ADVICE}", stacklevel=1)

    def written(self, x: Array) -> Array:
        """The point that the program gets in place of ``x``."""
        rounded = [float(format(float(v), self.roundings[i])) if i in self.roundings else v for i, v in enumerate(x)]
        return np.array(rounded, dtype=x.dtype)

    def require_inside(self, box: Box) -> None:
        """Rounding keeps the order of numbers, so no point leaves the box unless one of its corners does."""
        for corner in (box.low, box.high):
            for i in np.flatnonzero(((written := self.written(corner)) < box.low) | (written > box.high)):
                raise InputError(
                    f"the template writes the bound {show(corner[i], 17)} of x{i + 1} as {show(written[i], 17)}, "
                    "outside the bounds; give its format more digits, or round the bound"
                )

    def filled(self, x: Array) -> bytes:
        def number(place: re.Match[bytes]) -> bytes:
            value = float(x[int(place[1]) - 1])
            if place[2] is None or not (form := _FORMAT.fullmatch(place[2].decode())):
                return plain_number(value).encode()
            if len(text := format(value, form[0])) > int(form["width"] or len(text)):
                raise ProgramError(f"{text} is too wide for {place[0].decode()} in the template")
            return text.encode()

        return _PLACE.sub(number, self.text)
