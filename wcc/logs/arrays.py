"""Logs that keep the points and the values apart: a pair of arrays, NumPy's and MATLAB's files, and jMetal's two."""

import io
import itertools
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from wcc.base.arrays import real_array
from wcc.base.errors import InputError, describe
from wcc.base.numbers import Array, to_floats
from wcc.logs import names as usual
from wcc.logs.feasible import with_constraints
from wcc.logs.log import Column, Columns, Log, Role
from wcc.logs.text import HEAD, layout_of, opened, read_lines, read_text

_JMETALS = re.compile(r"(FUN|VAR)(?![A-Za-z]).*")
_ARRAYS = {Role.VARIABLE: "x", Role.OBJECTIVE: "f|fval", Role.CONSTRAINT: f"g|{usual.CONSTRAINT}"}


def _rows(given: object, name: str) -> Array:
    values = real_array(given, name)
    return values[:, None] if values.ndim == 1 else values


def _names(table: object) -> tuple[str, ...]:
    """Those of a pandas table's columns, unless they are mere numbers."""
    names = tuple(map(str, getattr(table, "columns", ())))
    return () if "".join(names).isdecimal() else names


def from_arrays(points: object, values: object, source: str) -> Log:
    """A row of ``values`` that is None is a failed evaluation."""
    if isinstance(values, list | tuple) and any(row is None for row in values):
        width = next((np.size(row) for row in values if row is not None), 1)
        values = [[math.nan] * width if row is None else np.atleast_1d(row) for row in values]
    x, fun = _rows(points, "X"), _rows(values, "F")
    if x.ndim != 2 or fun.ndim != 2 or len(x) != len(fun):
        raise InputError(f"X has shape {x.shape} and F has {fun.shape}; each must have a row for every evaluation")
    log = Log(x, fun, source, _names(points), _names(values))
    indexes = [
        np.asarray(table.index) for table in (points, values) if hasattr(table, "iloc") and hasattr(table, "index")
    ]
    if len(indexes) == 2 and set(indexes[0]) == set(indexes[1]) and (indexes[0] != indexes[1]).any():
        raise InputError("X and F have their indexes in different orders; join them as one table")
    if indexes and indexes[0].dtype.kind in "iu" and (indexes[0][1:] <= indexes[0][:-1]).any():
        return replace(log, in_time_order=False).noting("Their index shows that X and F were sorted or joined.")
    return log


def from_named_arrays(arrays: Mapping[str, Array], source: str, asked: Columns) -> Log:
    """X and F, with constraints in G; or one matrix, which is a table without a header."""
    if len(arrays) == 1 and (table := _rows(next(iter(arrays.values())), source)).ndim == 2:
        text = "".join(",".join(f"{value:.17g}" for value in row) + "\n" for row in to_floats(table))
        return replace(read_lines(io.StringIO(text), source, asked), lines=None)
    roles = {name: next((r for r in _ARRAYS if usual.is_named(name, _ARRAYS[r])), Role.LEFT_OUT) for name in arrays}
    points, values, constraints = ([arrays[name] for name in arrays if roles[name] is role] for role in _ARRAYS)
    if len(points) != 1 or len(values) != 1:
        raise InputError(f"{source} is an archive without arrays X and F; save a spreadsheet as CSV")
    require_no_hints(asked)
    is_row = values[0].shape == (1, len(points[0]))  # MATLAB has no vectors, and stores one as a row
    log = from_arrays(points[0], values[0].T if is_row else values[0], source)
    if any(table.size % len(log.x) or len(log.x) not in (len(table), table.size) for table in constraints):
        raise InputError(f"the constraints in {source} must have a row for every evaluation")
    log = with_constraints(log, [to_floats(g) for table in constraints for g in table.reshape(len(log.x), -1).T])
    return replace(log, columns=tuple(itertools.starmap(Column, roles.items())))


def require_no_hints(asked: Columns) -> None:
    if any(hint is not None for hint in (asked.variables, asked.objectives, asked.constraints)):
        raise InputError("variables, objectives and constraints choose the columns of a table, and this log is not one")
    if str(asked.run) not in ("None", "1", "all"):
        raise InputError(f"run = {asked.run} is asked for, but this log holds 1 run")


def from_matlab(path: Path, asked: Columns) -> Log:
    from scipy.io import loadmat

    try:
        stored = loadmat(path)
    except NotImplementedError:
        raise InputError(f"{path} is in MATLAB's format 7.3; save it with the option -v7") from None
    except Exception as error:  # SciPy raises errors of many kinds on a damaged file
        raise InputError(f"can't read {path} ({describe(error)[:120]})") from error
    return from_named_arrays({key: value for key, value in stored.items() if key[0] != "_"}, str(path), asked)


def _matrix(path: Path) -> Log | None:
    """All the columns of a text file, as values; None if it has a header that says what they are."""
    with opened(path) as file:
        try:
            layout = layout_of(list(itertools.islice(file, HEAD)))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if any(map(usual.is_known_name, layout.header)):
        return None
    return read_text(path, Columns("none", [i + 1 for i in layout.numeric], constraints="none"))


def from_two_files(points: Path | None, values: Path) -> Log | None:
    """A solver's last population, as jMetal writes it. None if the files are tables with headers."""
    if (fun := _matrix(values)) is None or (x := points and _matrix(points)) is None is not points:
        return None
    source = f"{points} and {values}" if points else str(values)
    log = from_arrays(x.fun if x else np.empty((len(fun.fun), 0)), fun.fun, source)
    return replace(log, in_time_order=False).noting("jMetal's files hold a last population, and are no history.")


def from_jmetal(path: Path) -> Log | None:
    """None unless the file is named as jMetal's are, such as FUN.csv and VAR.csv."""
    if not _JMETALS.fullmatch(path.name):
        return None
    points, values = (path.with_name(kind + path.name[3:]) for kind in ("VAR", "FUN"))
    if not values.is_file():
        if path == points and _matrix(points):
            raise InputError(f"{path} holds jMetal's points, but their values, {values}, are not beside it")
        return None
    return from_two_files(points if points.is_file() else None, values)
