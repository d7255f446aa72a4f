"""The engine names no paper. `make lint` checks the layers, with import-linter."""

import inspect
import re

import wcc
from tests.helpers import ROOT
from wcc.solver.method import KEYWORDS


def test_the_names_that_no_parameter_may_take_are_the_keywords_of_minimize():
    assert tuple(inspect.signature(wcc.minimize).parameters)[2:-1] == KEYWORDS


def test_only_its_theory_names_the_papers_statements_and_constants():
    names = re.compile(r"Propositions? \d|prop-\d|Assumption \d|Definition \d|c_hat|c_tilde|c_check|[cĉč]̃|ĉ|č|c₁|c₂")
    outside = [path for path in (ROOT / "wcc").rglob("*.py") if not {"dfmo", "bounds"} & set(path.parts)]
    assert [(path.name, name) for path in outside for name in names.findall(path.read_text(encoding="utf-8"))] == []
