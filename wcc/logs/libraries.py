"""The logs that other libraries keep in memory. Only Optuna is ever imported, to open its own files."""

import csv
import io
import shutil
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief, describe
from wcc.logs.arrays import require_no_hints
from wcc.logs.columns import as_the_problem_names
from wcc.logs.history import chosen_run
from wcc.logs.log import Columns, Log
from wcc.logs.names import OPTUNAS_CONSTRAINT, is_named, is_numbered
from wcc.logs.text import read_lines

_SQLITE = b"SQLite format 3\0"

_INDEX_FROM_1 = (
    "The table's index runs from 1, and is taken to number the evaluations. If it does so only because a first row "
    "was dropped, each count is one too low; then give the true numbers in a column named eval."
)


def _library(source: object) -> set[str]:
    return {kind.__module__.partition(".")[0] for kind in type(source).__mro__}


def from_library(source: Any, asked: Columns) -> Log | None:
    """None if ``source`` is of no library that is known."""
    if "optuna" in _library(source) and hasattr(source, "directions"):
        return _from_optuna(source, asked)
    if "pandas" in _library(source) and hasattr(source, "columns"):
        return _from_pandas(source, asked)
    is_history = isinstance(source, list) and source and hasattr(source[0], "evaluator")
    if "pymoo" in _library(source[0] if is_history else source) and (is_history or hasattr(source, "history")):
        require_no_hints(asked)
        return _from_pymoo(source if is_history else source.history)
    return None


def _from_table(text: str, source: str, asked: Columns) -> Log:
    return replace(read_lines(io.StringIO(text), source, asked), lines=None)


def _from_pandas(table: Any, asked: Columns) -> Log:
    """An index that is not 0, 1, 2, … shows that the rows were sorted, filtered or joined."""
    names = ["_".join(filter(None, map(str, name))) if isinstance(name, tuple) else name for name in table.columns]
    table = table.set_axis(["" if isinstance(name, int) else name for name in names], axis=1)
    is_doubtful = False
    has_index = table.index.dtype.kind in "iu" and list(table.index) != list(range(len(table)))
    if has_index and any(table.columns) and (name := table.index.name or "index") not in table.columns:
        is_doubtful = name == "index" and sorted(table.index) == list(range(1, len(table) + 1))
        table.insert(table.shape[1], name, table.index if is_doubtful or name != "index" else table.index + 1)
    log = _from_table(table.to_csv(index=False), "a table", asked)
    return log.noting(_INDEX_FROM_1) if is_doubtful else log


def _from_optuna(study: Any, asked: Columns, source: str = "an Optuna study") -> Log:
    """Through the table that Optuna exports, so that a study and its CSV give the same log."""
    trials = [trial for trial in study.get_trials(deepcopy=False) if trial.state.is_finished()]
    if not trials:
        raise InputError(f"{source} has no finished trials")
    objectives = [f"values_{name}" for name in study.metric_names or range(len(study.directions))]
    rows = [
        {"number": trial.number, **dict(zip(objectives, trial.values or (), strict=False))}
        | {f"params_{name}": value for name, value in trial.params.items()}
        | {f"user_attrs_{name}": value for name, value in trial.user_attrs.items()}
        | {f"system_attrs_{name}": value for name, value in trial.system_attrs.items()}
        for trial in trials
    ]
    others = list(dict.fromkeys(name for row in rows for name in row))
    suggested = [name for name in others if name.startswith("params_")]
    attributes = [name for name in others if name.startswith("user_attrs_") or is_named(name, OPTUNAS_CONSTRAINT)]
    text = io.StringIO()
    writer = csv.DictWriter(
        text, ["number", *objectives, *sorted(suggested), *attributes, "state"], extrasaction="ignore"
    )
    writer.writeheader()
    writer.writerows(row | {"state": trial.state.name} for row, trial in zip(rows, trials, strict=True))
    log = _from_table(text.getvalue(), source, replace(asked, objectives=asked.objectives or objectives))
    is_told = asked.variables is not None or as_the_problem_names(log.variables, asked.names)
    if asked.is_warm_start and not is_told and list(log.variables) != suggested and not is_numbered(log.variables):
        raise InputError(
            f"{source} suggests {brief(', '.join(name[7:] for name in suggested))} in one order and lists another, "
            f"and the problem has no such names; give the order of x with {asked.flags('variables')}"
        )
    signs = dict(zip(objectives, (direction.name == "MAXIMIZE" for direction in study.directions), strict=True))
    return replace(log, maximize=tuple(signs.get(name, False) for name in log.objectives), is_printed=False)


def is_optunas_storage(head: bytes) -> bool:
    return head.startswith((_SQLITE, b'{"op_code"'))


def from_optunas_storage(path: Path, head: bytes, asked: Columns) -> Log:
    """A journal or an SQLite file, in which each study is a run. Optuna may write to it, so it gets a copy."""
    try:
        import optuna
        from optuna.storages.journal import JournalFileBackend
    except ImportError:
        raise InputError(f"{path} looks like a storage of Optuna; to read it, install optuna") from None
    with ExitStack() as stack:
        copy = shutil.copyfile(path, Path(stack.enter_context(tempfile.TemporaryDirectory())) / "storage")
        storage: optuna.storages.BaseStorage
        try:
            if head.startswith(_SQLITE):
                storage = database = optuna.storages.RDBStorage(f"sqlite:///{copy}")
                stack.callback(database.engine.dispose)
            else:
                storage = optuna.storages.JournalStorage(JournalFileBackend(str(copy)))
            names = optuna.get_all_study_names(storage)
        except Exception as error:  # those of the database are of many kinds
            raise InputError(f"Optuna can't read {path} ({describe(error)[:160]})") from error
        if not names:
            raise InputError(f"{path} holds no study of Optuna")
        name = names[chosen_run(len(names), f"{path} has the studies {brief(', '.join(names))}", asked, False) or 0]
        study = optuna.load_study(study_name=name, storage=storage)
        return _from_optuna(study, replace(asked, run=None), f"the study {brief(name)} in {path}")


def _from_pymoo(history: list[Any]) -> Log:
    """Each generation's offspring. The first generation's are the first population."""
    if not history:
        raise InputError("this pymoo result has no history; run it with save_history=True, or use wcc.Recorder")
    broods = [algorithm.off for algorithm in history]
    made, kept = history[-1].evaluator.n_eval, sum(np.size(brood) for brood in broods if brood is not None)
    if kept != made or any(np.ndim(brood) != 1 for brood in broods):
        raise InputError(f"this pymoo history holds {kept} of its {made} evaluations; log them with wcc.Recorder")
    try:
        x, fun = (np.concatenate([brood.get(key) for brood in broods]).astype(float) for key in "XF")
    except (TypeError, ValueError):
        raise InputError("the variables of this pymoo history are not arrays of real numbers") from None
    feasible = np.concatenate([brood.get("FEAS") for brood in broods]).reshape(len(x), -1).astype(bool)
    log = Log(x, fun, "a pymoo history", maximize=(False,) * fun.shape[1], is_printed=False)
    return log.ruling_out(infeasible) if (infeasible := np.asarray(~feasible.all(axis=1))).any() else log
