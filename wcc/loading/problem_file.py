"""A problem from a TOML file."""

from collections.abc import Mapping
from dataclasses import replace

from wcc.base.errors import InputError
from wcc.base.files import split_source
from wcc.base.toml import TomlFile
from wcc.blackbox.api import read_task
from wcc.claims.analysis import COMMON_OPTIONS, read_analysis
from wcc.claims.library import analysis_options
from wcc.loading.formulas import FORMULA_KEYS, read_formulas
from wcc.loading.interpolation import TABLE, read_interpolation
from wcc.problem import Problem
from wcc.problem.box import read_box
from wcc.solver.method import KEYWORDS

TOP_KEYS = (*FORMULA_KEYS, TABLE, "algorithm", "analysis")
ABOUT_KEYS = ("summary", "source", "checked")
_CALLERS_OWN = (
    "callback",
    "args",
    "constraints",
    "workers",
    "batch_size",
    "warm_start",
)  # code, processes, other files
ALGORITHM_KEYS = (*(keyword for keyword in KEYWORDS if keyword not in _CALLERS_OWN), "parameters")


def _homes() -> dict[str, tuple[str, ...]]:
    options = (*COMMON_OPTIONS, *analysis_options())
    return {
        "above the first [table]": TOP_KEYS,
        "under [algorithm]": ALGORITHM_KEYS,
        "under [analysis]": options,
        "in a flag or a keyword of the run, not in a problem file": _CALLERS_OWN,
    }


def from_toml(file: TomlFile, given: Mapping[str, object]) -> Problem:
    homes = _homes()
    table = file.section(file.table, "the file", TOP_KEYS, homes)
    algorithm = file.section(table.get("algorithm", {}), "algorithm", ALGORITHM_KEYS, homes)
    analysis = file.section(table.get("analysis", {}), "analysis", homes["under [analysis]"], homes)
    file.section(table.get("about", {}), "about", ABOUT_KEYS, homes)
    problem = replace(
        (read_interpolation if TABLE in table else read_formulas)(file, given), algorithm=algorithm, analysis=analysis
    )
    with file.blaming([*table, *algorithm, *analysis], under="algorithm"):
        # Checked now, while a mistake can be given its line; exactly, since a flag may yet ask for that.
        n, keywords = len(problem.variables), {"method": "strong"} | algorithm
        keywords |= {"exact": True} if keywords.get("exact", False) is False else {}
        read_box(problem.bounds, n, exact=True)
        if split_source(str(keywords["method"]))[1]:
            raise InputError("method can't name a Python file here, since a problem file runs no code; use --method")
        own = keywords | {"bounds": (None, None)}
        own.pop("log_scale", None)  # it needs the start and the bounds of the run itself
        task = read_task(problem, [0] * n if problem.x0 is None else None, own)
        problem.require_runnable(task.starts.shape[1], exact=False)
        read_analysis(analysis, analysis_options())
    return problem
