"""How a text file is laid out, as its first lines show: what separates the cells, and where the numbers begin."""

import csv
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from wcc.logs.cells import is_counter, is_number, marks_of
from wcc.logs.names import is_known_name

Split: TypeAlias = Callable[[str], list[str]]
COMMENT = ("#", "%", "!", "//")
_LOOSE = re.compile(r"[\s;|()\[\]]+|,")
SAMPLED_ROWS = 60  # for each way of splitting them


def _delimited(delimiter: str) -> Split:
    def split(line: str) -> list[str]:
        if '"' not in line:
            return line.split(delimiter)
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return [line]

    return split


def _loosely(line: str) -> list[str]:
    """For printed lists, such as ``[1.0, 2.0] [3.0 4.0]``."""
    is_accounts = re.search(r"\(\d+(\.\d+)?\)", line)  # a spreadsheet's (0.5) is −0.5
    return [line] if is_accounts else [cell for cell in _LOOSE.split(line) if cell]


def _at_gaps(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip())


SPLITS: tuple[Split, ...] = (*map(_delimited, ";\t|,"), str.split, _loosely)


@dataclass(frozen=True)
class Layout:
    """``first`` is the index of the first line of numbers. ``header`` is empty if there is none."""

    split: Split
    first: int
    header: tuple[str, ...]
    rows: list[list[str]]  # a sample, all of the usual width

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def is_header(self, line: str) -> bool:
        """Whether this line says again what the header does, with or without a comment's mark."""
        names = [name for name in map(_name, _LOOSE.split(" ".join(self.header))) if name]
        return bool(names) and [name for name in map(_name, _LOOSE.split(line.lstrip("#%!/ "))) if name] == names

    def is_other_header(self, line: str) -> bool:
        names = tuple(map(_name, self.split(line.lstrip("#%!/ "))))
        return bool(self.header) and sum(map(is_known_name, names)) > max(1, len(names) / 2)

    @cached_property
    def numeric(self) -> list[int]:
        return _numeric_columns(self.rows)


def is_comment(line: str) -> bool:
    text = line.lstrip(' \t"')
    return text.startswith(COMMENT) and not text.upper().startswith(("#N/A", "#NUM!", "#DIV/0!", "#VALUE!"))


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    def is_numeric(cells: tuple[str, ...]) -> bool:
        numbers = sum(map(is_number, cells))
        return numbers > 0 and numbers >= sum(not marks_of(cell) for cell in cells)

    return [column for column, cells in enumerate(zip(*rows, strict=True)) if is_numeric(cells)]


def _rows_of_numbers(lines: list[str], split: Split) -> tuple[float, list[list[str]]]:
    """The share of numbers among the cells of the rows of the commonest width, and those rows."""
    counted = [(row, sum(map(is_number, row))) for row in map(split, lines)]
    widths: Counter[int] = Counter()
    for row, numbers in counted:
        widths[len(row)] += numbers if len(row) > 1 else 0
    if not widths.total():
        return 0, []
    width = widths.most_common(1)[0][0]
    rows = [row for row, numbers in counted if len(row) == width and numbers]
    cells = [cell for row in rows for cell in row if is_number(cell) or not marks_of(cell)]
    return sum(map(is_number, cells)) / len(cells) * (len(rows) > len(lines) / 20), rows


def read_layout(lines: list[str]) -> Layout | None:
    """None if these lines hold no table of numbers."""
    candidates = [line for line in lines if any(map(str.isdigit, line)) and not is_comment(line)][-SAMPLED_ROWS:]
    tried = [(*_rows_of_numbers(candidates, split), split) for split in SPLITS]
    best = max(share for share, _, _ in tried)
    if not best:  # a file of points or of values alone may have one column
        is_column = bool(candidates) and all(map(is_number, candidates)) and is_number(lines[0])
        return Layout(str.split, 0, (), [[line.strip()] for line in candidates]) if is_column else None
    # A header that splits as the rows do settles it. Otherwise the split that leaves the least text does.
    layouts = [(share, _placed(lines, split, rows)) for share, rows, split in tried if share]
    return max(layouts, key=lambda pair: (_splits_its_header(pair[1], lines), pair[0]))[1]


def _splits_its_header(layout: Layout, lines: list[str]) -> bool:
    above = (tuple(map(_name, layout.split(line))) for line in lines[: layout.first])
    return sum(map(is_known_name, layout.header)) > 1 and layout.header in above and layout.split is not _loosely


def _placed(lines: list[str], split: Split, rows: list[list[str]]) -> Layout:
    width, numeric = len(rows[0]), _numeric_columns(rows)

    def is_data(line: str) -> bool:
        cells = split(line)
        if is_comment(line) or not any(map(is_number, cells)):
            return False
        filled = [bool(marks_of(cells[column])) for column in numeric if column < len(cells) and cells[column].strip()]
        return 2 * sum(filled) > len(filled) and (len(cells) >= width or all(filled))

    first = next((index for index, line in enumerate(lines) if len(split(line)) >= width and is_data(line)), 0)
    rows = [row for row in rows if row not in map(split, lines[:first])] or rows  # a title may hold a number
    if _is_numbered(split(lines[first]), rows):
        return Layout(split, first + 1, (), [row for row in rows if row != split(lines[first])])
    place, header = _header(lines[:first], split, rows)
    if header:  # the first evaluations may have failed, and left short rows
        first = next((index for index in range(place + 1, first) if is_data(lines[index])), first)
    return Layout(split, first, header, rows)


def _is_numbered(cells: list[str], rows: list[list[str]]) -> bool:
    """Whether this is the header that pandas gives columns without names: 0, 1, 2, …"""
    names = cells[1:] if cells[:1] == [""] else cells
    others = [cell for row in rows if row != cells for cell in row[1:] if cell]
    return names == list(map(str, range(len(names)))) and bool(others) and not any(map(str.isdigit, others))


def _name(cell: str) -> str:
    return cell.replace("\u00a0", " ").strip(" \t\"'\ufeff\u200b")


def _header(above: list[str], split: Split, rows: list[list[str]]) -> tuple[int, tuple[str, ...]]:
    """The line above the numbers that names the most columns in a usual way; of several, the last."""
    found: list[tuple[int, int, tuple[str, ...]]] = []
    width = len(rows[0])
    for place, line in enumerate(above):
        text = line.lstrip("#%!/ ") if is_comment(line) and not line.startswith(("#,", "#;", "#\t")) else line
        for way in (split, *SPLITS[:-1], _at_gaps):
            names = tuple(map(_name, way(text)))
            while len(names) > width and not names[-1]:
                names = names[:-1]
            known = sum(map(is_known_name, names))
            if len(names) == width - 1 and known > 1:
                names = _with_unnamed(names, rows)
            if len(names) == width and sum(map(bool, names)) > 1 and (known or not any(map(is_number, names))):
                found.append((known, place, names))
                break
    _, place, names = max(found, default=(0, -1, ()))
    return place, names


def _with_unnamed(names: tuple[str, ...], rows: list[list[str]]) -> tuple[str, ...]:
    """A header that is one short: the rows end with a separator, or begin with their numbers, as R's do."""
    if not any(row[-1].strip() for row in rows):
        return (*names, "")
    return ("", *names) if is_counter([row[0] for row in rows]) else names
