"""From a built-in name, a TOML file or ``file.py:name`` to a problem."""

import importlib.util
import os
import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from wcc.analysis import OPTIONS, read_analysis
from wcc.errors import InputError, describe, unknown
from wcc.files import split_source
from wcc.problem import Problem, builtin
from wcc.problem.adapters import as_problem
from wcc.problem.box import read_box
from wcc.solver.api import KEYWORDS, read_run
from wcc.solver.settings import read_method, usable_by
from wcc.toml import TomlFile

TOP_KEYS = ("name", "variables", "objectives", "x0", "bounds", "algorithm", "analysis")
ALGORITHM_KEYS = tuple(keyword for keyword in KEYWORDS if keyword != "callback")
_HOMES = {"above the first [table]": TOP_KEYS, "under [algorithm]": ALGORITHM_KEYS, "under [analysis]": OPTIONS}


def load_problem(source: Any, **parameters: Any) -> Problem:
    """A problem from a TOML file, ``file.py:name``, a built-in name, or an object that `wcc.minimize` takes.

    Built-in problems take parameters, in the name or as keywords:

    >>> load_problem("ripple:n=3", seed=7).name
    'ripple:n=3,q=2,condition=10,seed=7'
    """
    text = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    if text is not None and builtin.builder(text) and not os.path.isfile(text):
        return builtin.build(text, **parameters)
    if parameters:
        raise InputError(f"only built-in problems take parameters such as {next(iter(parameters))!r}")
    if text is None:
        return as_problem(source)
    script, name = split_source(text)
    if name:
        return _from_script(Path(script), name.removeprefix(":"))
    if text.lower().endswith(".py"):
        raise InputError(f"name the objective in the file, as in {text}:fun")
    if os.path.exists(text) or text.lower().endswith(".toml"):
        return _from_toml(TomlFile(text))
    return builtin.build(text)  # it says that there is neither such a file nor such a name


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later layers over earlier ones, where None means "not given"."""
    return {name: value for layer in layers for name, value in layer.items() if value is not None}


def run_keywords(problem: Problem, default_method: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """A caller's keywords over the problem's own. Choosing another method drops settings that it doesn't have."""
    method = read_method(merged({"method": default_method}, problem.algorithm, given)["method"])
    own = problem.algorithm if given.get("method") is None else usable_by(method, problem.algorithm)
    return merged(own, given, {"method": method})


def _from_script(path: Path, name: str) -> Problem:
    """Run a user's own Python file, as Python would, and take one object from it."""
    spec = importlib.util.spec_from_file_location(f"wcc_problem_{path.stem}", path)
    if spec is None or spec.loader is None or not path.is_file():
        raise InputError(f"can't read {path}: there is no such file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if str(path.parent.absolute()) not in sys.path:  # for the modules that lie beside it
        sys.path.append(str(path.parent.absolute()))
    try:
        spec.loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise InputError(f"{path} failed when it was imported ({describe(error)})") from error
    if not hasattr(module, name):
        raise InputError(f"{path}: " + unknown("name", name, (key for key in vars(module) if key[0] != "_")))
    problem = as_problem(getattr(module, name))
    if problem.x0 is None:  # a bare function may have its start and bounds beside it
        bounds = getattr(module, "bounds", None) if problem.bounds is None else problem.bounds
        problem = replace(problem, x0=getattr(module, "x0", None), bounds=bounds)
    return replace(problem, name=name) if problem.name == "problem" else problem


def _from_toml(file: TomlFile) -> Problem:
    from wcc.problem.expressions import from_expressions  # SymPy is slow to import

    table = file.section(file.table, "the file", TOP_KEYS, _HOMES)
    algorithm = file.section(table.get("algorithm", {}), "algorithm", ALGORITHM_KEYS, _HOMES)
    analysis = file.section(table.get("analysis", {}), "analysis", OPTIONS, _HOMES)
    for key in ("variables", "objectives"):
        if key not in table:
            raise InputError(f"{file.path}: the key {key!r} is missing")
    with file.blaming([*table, *algorithm, *analysis]):
        name = table.get("name", file.path.stem)
        if not isinstance(name, str):
            raise InputError("name must be text, in quotes")
        problem = from_expressions(
            table["variables"],
            table["objectives"],
            table.get("x0"),
            bounds=table.get("bounds"),
            name=name,
            algorithm=algorithm,
            analysis=analysis,
        )
        # Checked now, while a mistake can be given its line; exactly, since a flag may yet ask for that.
        n, keywords = len(problem.variables), {"method": "strong"} | algorithm
        keywords |= {"exact": True} if keywords.get("exact", False) is False else {}
        read_box(problem.bounds, n, exact=True)
        starts, _, _ = read_run([0] * n if problem.x0 is None else problem.x0, None, keywords | {"bounds": None})
        problem.require_runnable(starts.shape[1], exact=False)
        read_analysis(analysis)
    return problem
