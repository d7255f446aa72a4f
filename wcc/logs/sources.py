"""`read_log`: every kind of log, as one."""

import os
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from wcc.base.checkpoints import is_checkpoint, read_checkpoint
from wcc.base.errors import InputError, brief, describe
from wcc.logs import arrays
from wcc.logs.columns import as_the_problem_names
from wcc.logs.libraries import from_library, from_optunas_storage, is_optunas_storage
from wcc.logs.log import Column, Columns, Log, Role
from wcc.logs.recorder import Recorder
from wcc.logs.text import read_text
from wcc.trace import Trace, load_trace


def read_log(source: object, columns: Columns | None = None) -> Log:
    """One run from a file, a pair (X, F), a `Recorder`, a trace that has its trials, an Optuna study, a pandas table,
    or a pymoo result with its history. docs/logs.md lists the kinds of file.

    >>> read_log(([[0, 1], [2, 3]], [[1, 2], [2, 1]])).fun.shape
    (2, 2)
    """
    asked = columns or Columns()
    log = _from_file(Path(source), asked) if isinstance(source, str | os.PathLike) else _from_object(source, asked)
    if not len(log.x):
        raise InputError(f"{log.source} has no evaluations")
    order = as_the_problem_names(log.variables, asked.names) if asked.variables is None else []
    if order != sorted(order) and len(order) == len(log.variables):
        log = replace(log, x=log.x[:, order], variables=tuple(log.variables[i] for i in order))
    return log if log.columns else replace(log, columns=_plain_columns(log))


def _plain_columns(log: Log) -> tuple[Column, ...]:
    variables = log.variables or [f"x{i + 1}" for i in range(log.x.shape[1])]
    objectives = log.objectives or [f"f{i + 1}" for i in range(log.fun.shape[1])]
    return (*(Column(name, Role.VARIABLE) for name in variables), *(Column(f, Role.OBJECTIVE) for f in objectives))


def _first_bytes(path: Path) -> bytes:
    if not os.path.isfile(path) or not os.access(path, os.R_OK):  # a pipe can be read only once
        return b""
    with path.open("rb") as file:
        return file.read(64)


def _from_file(path: Path, asked: Columns) -> Log:
    head = _first_bytes(path)
    if is_checkpoint(path):
        arrays.require_no_hints(asked)
        return _from_checkpoint(path)
    if is_optunas_storage(head):
        return from_optunas_storage(path, head, asked)
    if head.startswith(b"MATLAB") and b"MAT-file" in head:
        return arrays.from_matlab(path, asked)
    if head.startswith(b"\x93NUMPY") or (head and zipfile.is_zipfile(path)):
        return _from_numpy(path, asked)
    is_told = asked.variables is not None or asked.objectives is not None
    return (None if is_told else arrays.from_jmetal(path)) or read_text(path, asked)


def _from_object(source: object, asked: Columns) -> Log:
    if (log := from_library(source, asked)) is not None:
        return log
    arrays.require_no_hints(asked)
    if isinstance(source, Log | Recorder):
        return source if isinstance(source, Log) else source.log()
    if isinstance(source, Trace):
        return _from_trace(source, "a trace")
    if isinstance(source, tuple | list) and len(source) == 2:
        are_files = all(isinstance(item, str | os.PathLike) for item in source)
        log = arrays.from_two_files(Path(source[0]), Path(source[1])) if are_files else None
        return log or arrays.from_arrays(source[0], source[1], "(X, F)")
    kinds = "a file, a pair (X, F), a wcc.Recorder, an Optuna study, a pandas table or a pymoo result"
    raise InputError(f"{brief(source)} is not a log; give {kinds}")


def _from_checkpoint(path: Path) -> Log:
    stored = read_checkpoint(path)
    signs = stored.settings.get("maximize") or False
    settings = {**stored.settings, **({"restarts": stored.restarts} if stored.restarts else {})}
    x, fun = stored.arrays()
    flags = [signs] * fun.shape[1] if isinstance(signs, bool) else [*signs, *[False] * (fun.shape[1] - len(signs))]
    log = Log(x, fun, str(path), maximize=tuple(flags), is_printed=False, settings=settings)
    infeasible = np.array([item.values == [] for item in stored.evaluations], dtype=bool)
    return log.ruling_out(infeasible) if settings.get("constrained") else log


def _from_trace(trace: Trace, source: str) -> Log:
    if trace.trials is None:
        raise InputError(f"{source} holds the accepted points alone, and is no log; check it with wcc verify")
    x, fun = trace.trials
    if len(x) > trace.nfev:  # the cache answered the repeats
        firsts = sorted({tuple(point): row for row, point in reversed(list(enumerate(x.tolist())))}.values())
        x, fun = x[firsts], fun[firsts]
    return Log(x, fun, source, maximize=(False,) * trace.q, is_printed=False)


def _from_numpy(path: Path, asked: Columns) -> Log:
    try:
        if isinstance(stored := np.load(path), np.ndarray):
            return arrays.from_named_arrays({path.name: stored}, str(path), asked)
        with stored:
            if "header.json" not in stored.files:
                return arrays.from_named_arrays(stored, str(path), asked)
    except InputError:
        raise
    except (OSError, ValueError, zipfile.BadZipFile) as error:
        raise InputError(f"can't read {path} ({describe(error)[:120]})") from error
    arrays.require_no_hints(asked)
    return _from_trace(load_trace(path), str(path))
