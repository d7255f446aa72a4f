"""Objects from a user's own Python file, named as ``file.py:name``."""

import os
import re
import sys
import threading
import traceback
from pathlib import Path
from types import ModuleType

from wcc.base.errors import InputError, describe, unknown
from wcc.base.files import fixed, split_source
from wcc.base.isolation import LATEST, Script
from wcc.base.processes import retire_idle_workers

_HINTS = {
    "truth value of Relational": "In a formula, write &, | and ~ for and, or and not, and use sympy.Max and Min",
    "no callable (sqrt|log|exp) method|Cannot convert expression to float": "In a formula, use the functions of sympy",
}


class _Loaded(threading.local):
    """What this thread has run, and whether a problem has been taken from it."""

    def __init__(self) -> None:
        self.scripts: dict[Path, tuple[Script, bool]] = {}


_loaded = _Loaded()
_workers_began_in: list[str] = []


def _cause(error: BaseException, path: Path) -> str:
    frames = traceback.walk_tb(error.__traceback__)
    lines = [f", at line {line}" for frame, line in frames if Path(frame.f_code.co_filename) == path]
    hints = [f". {hint}" for sign, hint in _HINTS.items() if re.search(sign, str(error))]
    return "".join([*lines[-1:], f" ({describe(error)})", *hints])


def _module(path: Path, for_problem: bool) -> ModuleType:
    if not os.path.isfile(fixed(path)):
        raise InputError(f"can't read {path}: there is no such file")
    script, has_problem = _loaded.scripts.get(fixed(path).resolve(), (None, False))
    if script is None or (for_problem and has_problem) or not script.is_current():
        script, has_problem = Script(fixed(path).resolve()), False
        try:
            script.run()
        except (Exception, SystemExit) as error:
            raise InputError(f"{path} failed when it was imported{_cause(error, script.path)}") from error
    _loaded.scripts[script.path] = script, has_problem or for_problem
    return script.module


def import_script(path: Path) -> ModuleType:
    """Run the file of a problem as Python would, with its own, current modules.

    It is run again for each problem, so that no run sees the state that another left.
    """
    return _module(path, for_problem=True)


def imported_files(path: Path) -> list[Path]:
    """The user's other source files that this thread's latest run of the script has imported so far."""
    script, _ = _loaded.scripts.get(fixed(path).resolve(), (None, False))
    return [] if script is None else sorted(file.resolve() for file in script.sources if file != script.path)


def prepare_workers() -> None:
    """Call this before joblib is given work, so that its processes see the folder and the modules that we do."""
    if _workers_began_in != (here := [os.getcwd(), *sys.path]):
        _workers_began_in[:] = here
        retire_idle_workers()
    for script in list(LATEST.values()):
        script.prepare_workers()


def take(module: ModuleType, name: str) -> object:
    if not hasattr(module, name):
        raise InputError(f"{module.__file__}: " + unknown("name", name, (key for key in vars(module) if key[0] != "_")))
    return getattr(module, name)


def resolved(source: object) -> object:
    """The object that ``file.py:name`` names, from a file that is run once while it stays the same.

    Anything else is returned as it is.
    """
    if not isinstance(source, str):
        return source
    if source.lower().endswith(".py"):
        raise InputError(f"name the object in the file, as in {source}:name")
    script, name = split_source(source)
    return take(_module(Path(script), for_problem=False), name.removeprefix(":")) if name else source
