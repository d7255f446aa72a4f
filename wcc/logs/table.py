"""The rows of a text log. Plain lines are read quickly, and the rest with care."""

import math
import re
import sys
from array import array
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.base.reading import display_fault
from wcc.logs import feasible
from wcc.logs.cells import is_number, marks_of, read_cell
from wcc.logs.columns import choose_columns
from wcc.logs.dialects import TOTAL
from wcc.logs.history import Marks, one_run
from wcc.logs.layout import Layout, is_comment
from wcc.logs.log import MOST_NUMBERS, Column, Columns, Log, Role
from wcc.logs.names import RUN_TITLE, is_named

LINE_END = "\r\n\0\x1a"  # a crash can leave zeros
_SWAPPED = str.maketrans(",.", ".,")


class Table:
    def __init__(self, layout: Layout, asked: Columns) -> None:
        self._layout, self._asked, self._names = layout, asked, layout.header or ("",) * layout.width
        self._chosen = chosen = choose_columns(layout, asked)
        self._columns = [*chosen.variables, *chosen.objectives]
        self._mark = self._decimal_mark()
        # Optuna's parameters may be words. Each is kept by its line, until all of its column is known.
        self._words = {i: dict[int, str]() for i in chosen.variables if self._names[i].lower().startswith("params")}
        self._texts = {i: list[str]() for i in (*chosen.statuses, *chosen.runs)}
        beside = (*chosen.constraints, *chosen.perhaps_constraints, chosen.counter, chosen.iteration)
        self._beside = {i: array("d") for i in beside if i is not None}
        self._headers: list[int] = []
        self._totals: dict[int, int] = {}
        self._numbers, self._lines = array("d"), array("q")
        self._recent: deque[str] = deque(maxlen=50)
        self._skipped: list[int] = []
        self._notes: list[str] = []
        self._may_be_torn, self._short_line = False, 0

    def _decimal_mark(self) -> str:
        """Empty while only whole numbers have been seen."""
        cells = [row[i] for row in self._layout.rows for i in self._columns if "." in row[i] or "," in row[i]]
        votes = list(map(marks_of, cells))
        if votes.count(".") or votes.count(","):
            return "." if votes.count(".") >= votes.count(",") else ","
        return "," if any("," in cell for cell in cells) else "." if cells else ""

    def read(self, lines: Iterator[str]) -> None:
        split, width = self._layout.split, self._layout.width
        most_rows, failure = MOST_NUMBERS // len(self._columns), None
        for number, whole in enumerate(lines, start=self._layout.first + 1):
            line = whole.rstrip(LINE_END)
            if not line.strip(' \t,;|"'):
                continue
            if is_comment(line):
                self._read_remark(line, number)
                continue
            if failure:  # it wasn't the last line
                raise failure
            cells, is_cut = split(line), not whole.endswith("\n")
            row = self._quickly(cells, number) if len(cells) == width and not is_cut else None
            if not row and self._read_remark(line, number):
                continue
            try:
                row = row or self._carefully(cells, number, is_cut)
            except InputError as error:
                if not self._lines or not (is_cut or len(cells) < width):
                    raise
                failure = error
                self._notes.append(f"Line {number}, the last, is cut short and is left out.")
            if row and not (self._texts and self._is_unfinished(cells, number)):
                if self._texts or self._beside:
                    self._keep_others(cells, number)
                self._numbers.extend(row)
                self._lines.append(number)
                self._recent.append(cells[-1])
                if len(self._lines) > most_rows:
                    raise InputError(f"it has over {MOST_NUMBERS:,} numbers, which is the limit; split it")

    def _read_remark(self, line: str, number: int) -> bool:
        """Whether this line begins a run, as the header does when it comes again, or gives the length of one."""
        if fault := display_fault(line):
            raise InputError(f"line {number}: {fault}")
        if total := TOTAL.match(line):
            self._totals[len(self._lines) - 1] = int(total[1])
        elif self._layout.is_header(line) or is_named(line, RUN_TITLE):
            self._headers.append(len(self._lines))
        elif self._lines and self._layout.is_other_header(line):
            raise InputError(
                f"line {number} is a header with other columns than the rows above it; split the file there"
            )
        else:
            return False
        return True

    def _is_unfinished(self, cells: list[str], number: int) -> bool:
        if is_unfinished := any(feasible.is_unfinished(cells[i]) for i in self._chosen.statuses if i < len(cells)):
            self._notes.append(f"The trial on line {number} has not finished, and is left out.")
        return is_unfinished

    def _keep_others(self, cells: list[str], number: int) -> None:
        cells = cells + [""] * (self._layout.width - len(cells))
        for i, texts in self._texts.items():
            texts.append(sys.intern(cells[i]))
        for i, values in self._beside.items():
            try:
                values.append(
                    feasible.largest_in(cells[i], self._mark or ("," if "," in cells[i] else "."), self._names[i])
                )
            except ValueError:
                if i in self._chosen.constraints or i == self._chosen.counter:
                    cell = brief(cells[i].strip())
                    raise InputError(f"line {number}, {self._label(i)}: {cell} is not a number") from None
                values.append(math.nan)

    def _quickly(self, cells: list[str], number: int) -> list[float] | None:
        """The row on a whole line of the usual width, unless something in it is amiss."""
        if self._mark:
            text = "|".join([cells[i] for i in self._columns]).replace("D", "e")
            with suppress(ValueError):
                row = list(map(float, (text if self._mark == "." else text.translate(_SWAPPED)).split("|")))
                return row if len(row) == len(self._columns) else None
        with suppress(InputError):
            return [self._number(cells[column], column, number) for column in self._columns]
        return None

    def _carefully(self, cells: list[str], number: int, is_cut: bool) -> list[float]:
        """The row on a line that is not plain; nothing if the line holds no evaluation."""
        width, variables, objectives = self._layout.width, self._chosen.variables, self._chosen.objectives
        if len(cells) > width and any(cell.strip() for cell in cells[width:]) and is_comment("".join(cells[width:])):
            cells = cells[:width]
        is_short = len(cells) <= max(self._columns + self._chosen.constraints + self._chosen.statuses)
        wanted = [cells[i] for i in self._columns if i < len(cells)]
        words = sum(not marks_of(cells[i]) for i in self._columns if i < len(cells) and i not in self._words)
        if (words > 0 and 2 * words >= len(wanted)) or not (wanted or any(map(is_number, cells))):
            self._skipped.append(number)  # a message
            return []
        has_point_alone = max(variables, default=0) < len(cells) and (len(cells) <= min(objectives) + 1 or not is_short)
        has_failed = has_point_alone and not any(is_number(cells[i]) for i in objectives if i < len(cells))
        is_shifted = len(cells) < width and self._layout.split is str.split and not is_cut
        if (is_short and not has_failed) or any(map(str.strip, cells[width:])) or (is_shifted and not has_failed):
            hint = "; if decimal commas split its numbers, save it with semicolons" * (len(cells) > width)
            raise InputError(f"line {number} has {len(cells)} cells, and the others have {width}{hint}")
        if is_short:
            self._short_line = number
        elif is_cut and len(cells) - 1 in self._columns + self._chosen.constraints:
            if self._looks_cut(cells[-1]):
                raise InputError(f"line {number} is cut short")
            self._may_be_torn = len(cells) - 1 in self._columns
        return [self._number(cells[i] if i < len(cells) else "", i, number) for i in self._columns]

    def _looks_cut(self, cell: str) -> bool:
        """Whether the file's last cell is shorter than the cells above it allow."""
        above = [text.strip().lstrip("+-") for text in self._recent if is_number(text)]
        text, fractions = cell.strip().lstrip("+-"), [len(re.split("[.,]", text + ".")[1]) for text in above]
        if not text or not marks_of(text):
            return True
        if len(above) < 3 or not is_number(text):
            return False
        own = len(re.split("[.,]", text + ".")[1])
        is_fixed = len(set(fractions)) == 1 and (len(above) > 9 or min(fractions) > 5)
        return own < min(fractions) if is_fixed else own < min(fractions) - 3

    def _drop_short_last_row(self) -> None:
        """A point with no values is a failure, but on the last line it is one that was still being evaluated."""
        if len(self._lines) > 1 and self._short_line == self._lines[-1]:
            self._notes.append(f"Line {self._lines.pop()}, the last, is cut short and is left out.")
            del self._numbers[-len(self._columns) :]
            for texts in self._texts.values():
                texts.pop()
            for values in self._beside.values():
                values.pop()
            self._may_be_torn = False

    def _number(self, cell: str, column: int, line: int) -> float:
        if column in self._words and not is_number(cell):
            self._words[column][line] = cell.strip()
            return math.nan
        if not self._mark and ("," in cell or "." in cell) and is_number(cell):
            self._mark = marks_of(cell) if len(marks_of(cell)) == 1 else "," if "," in cell else "."
        try:
            return read_cell(cell, self._mark or ".")
        except ValueError:
            why = (
                f"has another decimal mark than the {self._mark!r} of the rest" if marks_of(cell) else "is not a number"
            )
            raise InputError(f"line {line}, {self._label(column)}: {brief(cell.strip())} {why}") from None

    def _label(self, column: int) -> str:
        return self._names[column] or f"column {column + 1}"

    def _number_categories(self, x: Array) -> tuple[str, ...]:
        """In a column that has words, each different cell becomes 0, 1, 2, … as it appears."""
        columns = [i for i, words in self._words.items() if any(word and word != "nan" for word in words.values())]
        for i in columns:
            values, codes = x[:, self._columns.index(i)], dict[object, int]()
            cells = (self._words[i].get(line, value) for line, value in zip(self._lines, values.tolist(), strict=True))
            values[:] = [codes.setdefault(cell, len(codes)) for cell in cells]
            self._notes.append(f"The words in {self._label(i)} are numbered as they appear.")
        return tuple(map(self._label, columns))

    def _rows(self, source: str) -> Log:
        self._drop_short_last_row()
        if not self._lines:
            raise InputError("it has no finished evaluations")
        numbers, n = np.frombuffer(self._numbers).reshape(-1, len(self._columns)), len(self._chosen.variables)
        if self._skipped:
            self._notes.append(f"{len(self._skipped)} lines of text are passed over, from line {self._skipped[0]}.")
        categories = self._number_categories(numbers)
        return Log(
            numbers[:, :n],
            numbers[:, n:],
            source,
            tuple(map(self._label, self._chosen.variables)),
            tuple(map(self._label, self._chosen.objectives)),
            lines=np.frombuffer(self._lines, dtype=np.int64),
            notes=tuple(self._notes),
            may_be_torn=self._may_be_torn,
            categories=categories,
        )

    def log(self, source: str) -> Log:
        """The run that was asked for, with the role that each column had in the end."""
        log, chosen, asked = self._rows(source), self._chosen, self._asked
        beside = {i: np.frombuffer(values) for i, values in self._beside.items()}
        for i in chosen.statuses:
            log = feasible.with_status(log, self._label(i), self._texts[i])
        constraints, doubtful = chosen.constraints, {self._label(i): beside[i] for i in chosen.perhaps_constraints}
        log = feasible.with_constraints(log, [beside[i] for i in constraints])
        if feasible.are_constraints(log, doubtful, not self._layout.header and self._layout.split is str.split, asked):
            constraints = chosen.perhaps_constraints
            log = feasible.with_constraints(log, list(doubtful.values())).noting(
                "As in NOMAD's history, the columns after the objectives are taken for constraints. If they are not, "
                f"give none with {asked.flags('constraints')}."
            )
        if (
            not self._layout.header
            and asked.objectives is asked.constraints is asked.q is None
            and log.fun.shape[1] > 2
        ):
            log = log.noting(
                f"The log has no header, so all {log.fun.shape[1]} other columns are read as objectives. "
                f"If some are constraints, name them with {asked.flags('constraints')}."
            )
        counter, iteration = (
            None if i is None else (self._names[i], beside[i]) for i in (chosen.counter, chosen.iteration)
        )
        runs = {self._label(i): self._texts[i] for i in chosen.runs}
        log, telling = one_run(log, Marks(counter, iteration, runs, self._headers, self._totals), asked)
        with_role = {
            Role.VARIABLE: chosen.variables,
            Role.OBJECTIVE: chosen.objectives,
            Role.CONSTRAINT: constraints,
            Role.STATUS: chosen.statuses,
            Role.RUN: [i for i in chosen.runs if self._label(i) in telling],
            Role.COUNTER: [] if log.counter is None or chosen.counter is None else [chosen.counter],
        }
        roles = {i: role for role, columns in with_role.items() for i in columns}
        shown = (i for i, name in enumerate(self._names) if name or any(row[i].strip() for row in self._layout.rows))
        return replace(log, columns=tuple(Column(self._label(i), roles.get(i, Role.LEFT_OUT)) for i in shown))
