"""The flags of ``wcc solve`` for what a real black box needs, and for a program that works with files."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wcc.base.errors import InputError, brief
from wcc.base.files import fixed
from wcc.cli.options import read_list

if TYPE_CHECKING:
    from wcc.problem import Problem

Args = Annotated[str | None, typer.Option(metavar="LIST", help="Further arguments of a Python objective, as 2,steel.")]
Maximize = Annotated[str | None, typer.Option(metavar="LIST", help="Objectives to maximize: all, or such as 1,3.")]
LogScale = Annotated[str | None, typer.Option(metavar="LIST", help="Variables to move by factors: all, or such as 2.")]
Constraints = Annotated[
    str | None,
    typer.Option(metavar="WHAT", help="file.py:name, whose values must be ≤ 0; or how many of a program's last must."),
]
Workers = Annotated[str | None, typer.Option(metavar="COUNT", help="How many evaluations run at once.")]
BatchSize = Annotated[str | None, typer.Option(metavar="COUNT", help="The points in a batch; by default --workers.")]
WarmStart = Annotated[Path | None, typer.Option(metavar="FILE", help="A checkpoint or a log to start from.")]
WarmColumns = Annotated[str | None, typer.Option(metavar="COLUMNS", help="Those of the log, as for wcc audit.")]
WarmRun = Annotated[str | None, typer.Option(metavar="NUMBER", help="Which of the log's runs, from 1, or all.")]

IsProgram = Annotated[bool, typer.Option("--program", help="Run PROBLEM as a program; put -- before it.")]
Timeout = Annotated[str | None, typer.Option(metavar="SECONDS", help="For each call of it; 600 by default.")]
InputFile = Annotated[str | None, typer.Option(metavar="NAME", help="Write its point to this file.")]
OutputFile = Annotated[str | None, typer.Option(metavar="NAME", help="Read its values from this file.")]
Template = Annotated[Path | None, typer.Option(metavar="FILE", help="Its input file, with {x1}, {x2}, … in it.")]
Copy = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Copy this into each call's folder.")]
KeepFolders = Annotated[Path | None, typer.Option(metavar="FOLDER", help="Keep each call's folder in here.")]

_ARGS_ADVICE = "--args is for a Python function, file.py:name; a program's go in its command, and a file's as file:a=2"
_FOR_PROGRAMS = ("timeout", "input_file", "output_file", "template", "copy", "keep_folders")


def _is_count(text: str | None) -> bool:
    return text is not None and text.strip().isdecimal()


def load(words: list[str], flags: Mapping[str, Any]) -> "Problem":
    from wcc.blackbox.programs.exchange import read_exchange
    from wcc.blackbox.programs.external import from_program
    from wcc.loading import load_problem

    count = flags["constraints"] if _is_count(flags["constraints"]) else 0
    if flags["program"]:
        files = flags["input_file"], flags["output_file"], flags["template"], flags["copy"] or (), flags["keep_folders"]
        return from_program(words, timeout=flags["timeout"], exchange=read_exchange(words, *files), constraints=count)
    misplaced = [f"--{name.replace('_', '-')} is" for name in _FOR_PROGRAMS if flags[name]]
    for what in misplaced + ["several arguments are"] * (len(words) > 1) + ["a count of constraints is"] * bool(count):
        raise InputError(f"{what} for a program: add --program")
    return load_problem(words[0]) if flags["args"] is None else _taking_args(words[0])


def _taking_args(word: str) -> "Problem":
    """A Python function as it stands, with its further arguments still open."""
    from wcc.base.scripts import import_script, take
    from wcc.loading.naming import read_source
    from wcc.problem.adapters import as_problem

    source = read_source(word)
    if source.file is None or not source.is_python or source.given:
        raise InputError(_ARGS_ADVICE)
    problem = as_problem(take(module := import_script(source.file), source.name))
    missing = [key for key in ("x0", "bounds") if getattr(problem, key) is None and problem.x0 is None]
    return replace(problem, **{key: vars(module).get(key) for key in missing})  # type: ignore[arg-type]


def _chosen(text: str | None, flag: str, names: Sequence[str], letter: str) -> object:
    """From "all", from true and false, or from names and numbers that count from 1."""
    from wcc.blackbox.layers.terms import Leading

    if text is None:
        return None
    words = text.replace(",", " ").split()
    if not set(words) & set(names) and (lowered := [word.lower() for word in words]):
        if lowered in (["all"], ["true"], ["false"]):
            return lowered != ["false"]
        if set(lowered) <= {"true", "false"}:
            return [word == "true" for word in lowered]
    numbers = [str(names.index(word) + 1) if word in names else word.removeprefix(letter) for word in words]
    chosen = {int(number) for number in numbers if number.isdecimal() and len(number) < 7} - {0}
    if not words or len(chosen) != len(words):
        raise InputError(f"{flag} {brief(text)} must be all, or different numbers that count from 1, as in 1,3")
    return Leading(number in chosen for number in range(1, max(chosen) + 1))


def _argument(word: Any) -> object:
    if isinstance(word, list):
        return list(map(_argument, word))
    for kind in (int, float):
        with suppress(ValueError):
            return kind(word)
    return word


def _constraints(text: str | None) -> object:
    from wcc.base.scripts import resolved

    if text is None or _is_count(text):
        return None
    if (found := resolved(text)) is text:
        raise InputError(f"--constraints {brief(text)} must be file.py:name, or for a program a count")
    return found


def _warm_start(flags: Mapping[str, Any]) -> object:
    from wcc.blackbox.layers.warm_start import KEYS

    hints = {key: given for key in KEYS if (given := flags.get(f"warm_start_{key}")) is not None}
    if flags["warm_start"] is None:
        for key in hints:
            raise InputError(f"--warm-start-{key} is about a log; name that with --warm-start")
        return None
    return {"log": fixed(flags["warm_start"]), **hints}


def keywords(problem: "Problem", flags: Mapping[str, Any]) -> dict[str, object]:
    """The keywords of `wcc.minimize` that these flags stand for. None is one that wasn't given."""
    if flags["args"] is not None and flags["program"]:
        raise InputError(_ARGS_ADVICE)
    return {
        "args": flags["args"] and tuple(map(_argument, read_list(f"[{flags['args']}]", "args"))),
        "maximize": _chosen(flags["maximize"], "--maximize", (), "f"),
        "log_scale": _chosen(flags["log_scale"], "--log-scale", problem.variables, "x"),
        "constraints": _constraints(flags["constraints"]),
        "workers": flags["workers"],
        "batch_size": flags["batch_size"],
        "warm_start": _warm_start(flags),
    }
