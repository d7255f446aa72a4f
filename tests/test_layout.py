"""Imports run one way."""

import ast
import re

from tests.helpers import ROOT

# A module may import from its own line and those above it.
LAYERS = [
    "version base",
    "problem trace",
    "logs",
    "solver",
    "measures",
    "specification",
    "claims",
    "loading report",
    "verification",
    "auditing authoring counterexamples search studies testing",
    "theories",
    "bounds page plots",
    "cli pytest_plugin",
    "__init__ __main__",
]
LEVELS = {name: level for level, names in enumerate(LAYERS) for name in names.split()}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "wcc":
            yield from ([node.module.split(".")[1]] if "." in node.module else (alias.name for alias in node.names))


def test_no_module_imports_from_a_later_stage():
    upward = [
        (str(path.relative_to(ROOT)), target)
        for path in (ROOT / "wcc").rglob("*.py")
        for target in imported(path)
        if LEVELS.get(target, 0) > LEVELS[path.relative_to(ROOT / "wcc").parts[0].removesuffix(".py")]
    ]
    assert upward == []


def test_only_its_theory_names_the_papers_statements_and_constants():
    names = re.compile(r"Propositions? \d|prop-\d|Assumption \d|Definition \d|c_hat|c_tilde|c_check|[cĉč]̃|ĉ|č|c₁|c₂")
    outside = [path for path in (ROOT / "wcc").rglob("*.py") if not {"dfmo", "bounds"} & set(path.parts)]
    assert [(path.name, name) for path in outside for name in names.findall(path.read_text(encoding="utf-8"))] == []
