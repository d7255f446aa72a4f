"""From a built-in name, a TOML file or ``file.py:name`` to a problem."""

import os
from collections.abc import Mapping
from typing import Any

from wcc.base.toml import TomlFile
from wcc.blackbox.settings import usable_by
from wcc.loading import builtin
from wcc.loading.naming import read_source
from wcc.loading.python_file import from_object, from_script
from wcc.problem import Problem
from wcc.problem.adapters import as_problem
from wcc.solver.method import read_method


def load_problem(source: object, **parameters: object) -> Problem:
    """A problem from a TOML file, ``file.py:name``, a built-in name, or an object that `wcc.minimize` takes.

    Its parameters follow a colon, as in ``file.toml:a=2,n=5`` and ``file.py:name:a=2``. Keywords override those.

    >>> load_problem("ripple:n=3", seed=7).name
    'ripple:n=3,q=2,condition=10,seed=7'
    >>> load_problem("JOS1", n=2)([1, 3])
    [np.float64(5.0), np.float64(1.0)]
    """
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "__name__", "this problem")
        return from_object(source, parameters, name) if parameters else as_problem(source)
    named = read_source(os.fspath(source))
    given = {**named.given, **parameters}
    if named.toml is not None:
        from wcc.loading.problem_file import from_toml  # SymPy is slow to import

        return from_toml(TomlFile(named.toml), given)
    return builtin.build(named.name, given) if named.file is None else from_script(named.file, named.name, given)


def merged(*layers: Mapping[str, object]) -> dict[str, Any]:
    """Later layers over earlier ones, where None means "not given"."""
    return {name: value for layer in layers for name, value in layer.items() if value is not None}


def run_keywords(problem: Problem, default_method: object, given: Mapping[str, object]) -> dict[str, Any]:
    """A caller's keywords over the problem's own. Choosing another method drops settings that it doesn't have."""
    method = read_method(merged({"method": default_method}, problem.algorithm, given)["method"])
    own = problem.algorithm if given.get("method") is None else usable_by(method, problem.algorithm)
    return merged(own, given, {"method": method})
