"""Which rows of a table failed or are infeasible, as its constraints and its status columns show."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.logs import names as usual
from wcc.logs.cells import read_cell
from wcc.logs.log import Columns, Log
from wcc.logs.names import is_named

_UNFINISHED = re.compile(r"(\w+\.)?(running|waiting|pending|queued)")
_FAILED = re.compile(r"(\w+\.)?(pruned|fail|failed|error|crash(ed)?|time[ _]?d?[ _]?out|aborted|killed|abandoned)")
_FINE = re.compile(r"(\w+\.)?(completed?|ok|done|finished|success(ful)?|feasible|infeasible|)")
_TRUTHS = {
    **dict.fromkeys(("true", "t", ".true.", "yes", "y", "1", "1.0", "1,0", "feasible"), True),
    **dict.fromkeys(("false", "f", ".false.", "no", "n", "0", "0.0", "0,0", "infeasible"), False),
}


def is_unfinished(word: str) -> bool:
    return bool(_UNFINISHED.fullmatch(word.strip().lower()))


def largest_in(cell: str, mark: str, name: str) -> float:
    """The value of a constraint, or the largest of a list of them. Raises ValueError."""
    text = cell.strip()
    if is_named(name, usual.OPTUNAS_CONSTRAINT) and not text:  # Optuna counts a trial without constraints as feasible
        return -math.inf
    if text[:1] != "[" and not (text[:1] == "(" and "," in text):
        return read_cell(text, mark)
    items = re.split(r"[\s,]+", text[1:-1].strip(", "))
    return float(np.max([read_cell(item, ".") for item in items if item], initial=-math.inf))


def with_constraints(log: Log, values: Sequence[Array]) -> Log:
    """A row that has values is feasible only if each constraint is known to be at most 0."""
    if not values:
        return log
    table = np.stack(values, axis=1)
    return log.ruling_out((table > 0).any(axis=1) | (np.isnan(table).any(axis=1) & log.has_values))


def are_constraints(log: Log, columns: Mapping[str, Array], by_convention: bool, asked: Columns) -> bool:
    """Settle columns that may be constraints. It matters only if they would rule out some rows and not all.

    ``by_convention`` is for NOMAD's layout, in which whatever follows the objectives is a constraint.
    """
    values = {name: column[log.has_values] for name, column in columns.items()}
    deciding = [name for name, column in values.items() if (column > 0).any() and (column <= 0).any()]
    if not deciding:
        return False
    if by_convention and all((column < 0).any() for column in values.values()):
        return True
    raise InputError(
        f"{deciding[0]} may be a constraint, and would then make some rows infeasible; name the columns that must be "
        f"at most 0, or give none, with {asked.flags('constraints')}"
    )


def with_status(log: Log, name: str, cells: Sequence[str]) -> Log:
    words, rows = np.unique([cell.strip(' "').lower() for cell in cells], return_inverse=True)
    if is_named(name, usual.STATE):
        log = log.without_values(np.array([bool(_FAILED.fullmatch(word)) for word in words])[rows])
        log = log.ruling_out((words == "infeasible")[rows]) if "infeasible" in words else log
        strange = [str(word) for word in words if not _FAILED.fullmatch(word) and not _FINE.fullmatch(word)]
        note = f"The rows whose {name} is {brief(', '.join(strange))} count as ordinary evaluations."
        return log.noting(note) if strange else log
    for row in np.flatnonzero(~np.isin(words, list(_TRUTHS))[rows] & log.has_values).tolist():
        raise InputError(f"{log.place(row)}, {name}: {brief(cells[row].strip())} is neither true nor false")
    holds = np.array([_TRUTHS.get(word) for word in words], dtype=float)[rows]
    if is_named(name, usual.FAILED):
        return log.without_values(holds == 1)
    return log.ruling_out(holds == (0 if is_named(name, usual.FEASIBLE) else 1))
