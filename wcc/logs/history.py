"""From the rows of a table to one run in the order of time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.base.reading import read_count
from wcc.logs import names as usual
from wcc.logs.log import Columns, Log
from wcc.logs.names import is_named

FEWEST_SORTED = 6  # fewer rows are often in the order of a value by chance


@dataclass(frozen=True, eq=False)
class Marks:
    """What a table has, besides its points and values, that shows when each row was made."""

    counter: tuple[str, Array] | None  # a column's name and values
    iteration: tuple[str, Array] | None
    runs: Mapping[str, Sequence[str]]
    headers: Sequence[int]  # the rows that follow a repeat of the header, or a title such as "Run 2"
    totals: Mapping[int, int]  # by a run's last row, how many evaluations a comment says that it made


def chosen_run(count: int, why: str, asked: Columns, can_join: bool = True) -> int | None:
    """The index of the run that was asked for, of ``count``; None for all of them as one."""
    if asked.run is None and count > 1:
        joined = ", or give all to read them as one" * can_join
        raise InputError(f"it holds {count} runs, since {why}; choose one, from 1, with {asked.flags('run')}{joined}")
    if can_join and str(asked.run).strip().lower() == "all":
        return None
    run = read_count(1 if asked.run is None else asked.run, "run", 1)
    if run > count:
        raise InputError(f"run = {run} is asked for, but it holds {count} run{'s' * (count > 1)}")
    return run - 1


def _counts(marks: Marks, is_optunas: bool) -> Array | None:
    """The counter's values, from 1; None if they can't be numbers of evaluations."""
    if marks.counter is None:
        return None
    name, values = marks.counter
    if not ((values >= 0) & (values < 2**53) & (values == np.round(values))).all():
        return None
    if not is_named(name, *usual.COUNTERS):  # a mere label
        has_ties = (np.diff(values) == 0).any()
        if has_ties or (values.min() > 1 and not is_named(name, usual.TABLE_INDEX)):
            return None
    starts_at_0 = values.min() == 0 or (is_optunas and name == "number")
    return values.astype(np.int64) + int(starts_at_0)


def _split(rows: Array, counts: Array | None, headers: Sequence[int]) -> list[Array]:
    """A counter that goes on past a repeated header shows that the run does too."""
    if counts is None:
        return np.split(rows, np.flatnonzero(np.isin(rows[1:], headers)) + 1)
    steps, is_new = np.diff(counts[rows]), np.isin(rows[1:], headers)
    may_be_sorted = len(np.unique(counts[rows])) == len(rows)
    return np.split(rows, np.flatnonzero(((steps < 0) & (not may_be_sorted)) | ((steps <= 0) & is_new)) + 1)


def _runs(log: Log, marks: Marks, counts: Array | None) -> tuple[list[Array], str, list[str]]:
    """The rows of each run, the sign that there are several, and the columns that tell them apart."""
    size = len(log.x)
    # A column with another value in every row, such as a simulation's own seed, names no runs.
    telling = [name for name, cells in marks.runs.items() if len(set(cells)) < size or size == 1]
    groups: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(zip(*(marks.runs[name] for name in telling), strict=True)):
        groups.setdefault(key, []).append(row)
    labelled = [np.array(rows) for rows in groups.values()] or [np.arange(size)]
    runs = [run for rows in labelled for run in _split(rows, counts, marks.headers)]
    if len(labelled) > 1:
        return runs, f"its column {' or '.join(telling)} changes", telling
    where = f" at line {log.lines[runs[1][0]]}" if len(runs) > 1 and log.lines is not None else ""
    return runs, f"{'a header or a title comes' if counts is None else 'its counter starts'} again{where}", telling


def _in_counters_order(log: Log, name: str, counts: Array) -> Log:
    order = np.argsort(counts, kind="stable")
    if (counts[order] <= np.arange(len(counts))).any():  # it would give fewer evaluations than there are rows
        return log
    log = replace(log, counter=counts)
    if (np.diff(counts) < 0).any():
        log = log.taking(order).noting(f"The rows are not in the order of {name}, and were put in that order.")
    return log


def _without_counter(log: Log, marks: Marks, rows: Array, is_joined: bool) -> Log:
    if marks.iteration and not is_joined and (np.diff(marks.iteration[1][rows]) < 0).any():
        why = f"The column {marks.iteration[0]} falls, so the rows are sorted in another way, or are of several runs."
        return replace(log, in_time_order=False).noting(why)
    for name, values in zip(log.objectives, log.fun[log.has_values].T, strict=True):
        if len(values) >= FEWEST_SORTED and (np.diff(values) >= 0).all() and values[0] < values[-1]:
            return log.noting(f"The rows rise in {name}. If they were sorted by it, no count of evaluations is right.")
    return log


def one_run(log: Log, marks: Marks, asked: Columns) -> tuple[Log, list[str]]:
    """The run that was asked for, and the names of the columns that tell the runs apart."""
    counts = _counts(marks, any(name.startswith("params_") for name in log.variables))
    runs, why, telling = _runs(log, marks, counts)
    index = chosen_run(len(runs), why, asked)
    rows = np.arange(len(log.x)) if index is None else runs[index]
    is_joined = index is None and len(runs) > 1
    if is_joined:
        log, counts = log.noting(f"Its {len(runs)} runs are read as one, in the order of the rows."), None
    elif len(runs) > 1:
        label = "".join(f", where {name} is {brief(marks.runs[name][rows[0]].strip())}," for name in telling)
        log = log.taking(rows).noting(f"Run {(index or 0) + 1} of {len(runs)}{label} is read.")
    log = replace(log, total=0 if is_joined else marks.totals.get(int(rows[-1]), 0))
    if marks.counter and counts is not None:
        name = marks.counter[0] or "the first column"
        log = _in_counters_order(log, name, counts[rows])
        if log.counter is not None and counts[0] != marks.counter[1][0]:
            log = log.noting(f"The counter, {name}, begins at 0. Evaluations count from 1 here, so each is 1 higher.")
    return _without_counter(log, marks, rows, is_joined) if log.counter is None else log, telling
