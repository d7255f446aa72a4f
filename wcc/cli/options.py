"""The flags that several commands take. Numbers arrive as text, so that 1/3 stays exact."""

import itertools
import json
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from wcc.base.errors import InputError, brief
from wcc.base.files import require_writable


def _text(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


PROBLEM_HELP = "A TOML file, file.py:name, or a built-in name such as remarkA.1 or quadratic:n=5,q=3."

Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Method = Annotated[str | None, _text("NAME", "strong, light, min, max, dms, spread, or file.py:name.")]
Set = Annotated[list[str] | None, _text("NAME=VALUE", "A parameter of your own method; may be repeated.", "--set")]
Claims = Annotated[
    list[str] | None,
    _text("ID", "Check only this id or file.py:name, and not the whole theory; may be repeated.", "--claim"),
]
Theory = Annotated[str | None, _text("NAME", "dfmo, direct-search, or file.py:name.")]
X0 = Annotated[str | None, _text("LIST", "The start, as 1,2, or several, as [1,2],[3,4].", "--x0")]
Bounds = Annotated[str | None, _text("LIST", "low,high for every variable, or [low,high],[low,high] for each.")]
Step = Annotated[str | None, _text("NUMBER", "The first step.")]
Theta = Annotated[str | None, _text("NUMBER", "What a failure multiplies the steps by, in (0, 1).")]
Delta = Annotated[str | None, _text("NUMBER", "What an expansion divides a step by, in (0, 1).")]
Gamma = Annotated[str | None, _text("NUMBER", "The margin's factor, in (0, 1).")]
Floor = Annotated[str | None, _text("NUMBER", "The steps' floor against the largest, in (0, 1).", "--c")]
Directions = Annotated[str | None, _text("NAME", "coordinate, rotation or descent.")]
Selection = Annotated[
    str | None,
    _text("NAME", "For light and dms: round-robin, random, newest, one-sequence, smallest-step or largest-step."),
]
SkipDominated = Annotated[
    bool | None, typer.Option("--skip-dominated/--no-skip-dominated", help="For strong: skip dominated centres.")
]
MaxIter = Annotated[str | None, _text("COUNT", "The most iterations.")]
MaxEvals = Annotated[str | None, _text("COUNT", "The most evaluations.")]
StepTol = Annotated[str | None, _text("NUMBER", "Stop at steps this small.")]
Seed = Annotated[int | None, _text("SEED", "The seed of random choices.", "--rng", "--seed")]
OnError = Annotated[str | None, _text("NAME", "If the objective fails: raise or reject.")]
Checkpoint = Annotated[Path | None, _text("FILE", "Store each evaluation here, and resume from it.")]
Cache = Annotated[bool | None, typer.Option("--cache/--no-cache", help="Never evaluate a point twice.")]
Exact = Annotated[bool | None, typer.Option("--exact/--no-exact", help="Run in rational arithmetic.")]
SaveTrace = Annotated[Path | None, _text("FILE", "Save the run's trace.")]
Jobs = Annotated[int | None, _text("COUNT", "How many processes to use.", "--jobs", "-j")]
Eps = Annotated[list[str] | None, _text("NUMBER", "The tolerance; repeat the flag for several.")]
Variables = Annotated[int | None, _text("COUNT", "The number of variables.", "--n")]
Objectives = Annotated[int | None, _text("COUNT", "The number of objectives.", "--q")]
Class = Annotated[str | None, _text("NAME", "smooth (the default), convex or strongly-convex.", "--class")]

_FILE = re.compile(r".*\.(py|toml)(?=:)", re.IGNORECASE)  # before an object's name or parameters
_RUN_FLAGS = (
    *("method", "step", "theta", "delta", "gamma", "c", "directions", "selection", "skip_dominated"),
    *("max_iter", "max_evals", "step_tol", "rng", "on_error", "checkpoint", "cache", "exact"),
)


def read_list(text: str | None, name: str) -> Any:
    """Nested lists of numbers, each left as text.

    >>> read_list("[1/2, -3],[0 4]", "x0")
    [['1/2', '-3'], ['0', '4']]
    """
    if text is None:
        return None
    quoted = re.sub(r"[^\s,\[\]]+", lambda word: json.dumps(word[0]), text)
    try:
        items = json.loads("[" + re.sub(r'(?<=["\]])\s+(?=["\[])', ",", quoted) + "]")
    except (ValueError, RecursionError):
        raise InputError(f"{name} = {brief(text)} is not a list such as 1,2 or [1,2],[3,4]") from None
    return items[0] if len(items) == 1 and isinstance(items[0], list) else items


def read_settings(texts: list[str] | None) -> dict[str, str]:
    """The values of ``--set``, left as text."""
    items = [text.partition("=") for text in texts or ()]
    for name, equals, _ in items:
        if not equals or not name.strip().isidentifier():
            raise InputError(f"--set takes NAME=VALUE, such as power=2.5, not {brief(name + equals)}")
    return {name.strip(): value.strip() for name, _, value in items}


def run_keywords(flags: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that are keywords of `wcc.minimize`, and were given."""
    keywords = {name: flags.get(name) for name in _RUN_FLAGS}
    keywords |= {name: read_list(flags.get(name), name) for name in ("x0", "bounds")}
    return {name: value for name, value in keywords.items() if value is not None} | read_settings(flags.get("settings"))


def require_outputs(outputs: list[Path | None], inputs: list[Any]) -> None:
    """Before a run, make sure that its results can be stored, and would overwrite nothing that it needs."""
    named = (_FILE.match(str(source)) or [str(source)] for source in inputs if source is not None)
    taken = {Path(name[0]).resolve() for name in named}
    for path in filter(None, outputs):
        require_writable(path)
        if path.resolve() in taken:
            raise InputError(f"{path} is already used by this command; choose another name for the output")
        taken.add(path.resolve())


def require_folder(folder: Path | None) -> None:
    if folder is not None and any(path.is_file() for path in (folder, *folder.parents)):
        raise InputError(f"{folder} can't be a folder, since a file is in its way")


def free_name(stem: str, suffix: str = "") -> Path:
    """A name that overwrites no earlier find."""
    stem = re.sub(r"[^\w.-]+", "-", stem).strip(".-") or "found"
    names = (Path(f"{stem}{f'-{number}' * (number > 1)}{suffix}") for number in itertools.count(1))
    return next(path for path in names if not path.exists())
