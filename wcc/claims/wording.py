"""A user's condition in words: a formula as it is printed, and a function by its docstring, name or source."""

import ast
import inspect
from contextlib import suppress

from wcc.claims.claim import Claim
from wcc.claims.printing import text
from wcc.claims.rowwise import Rowwise


def _body_of_lambda(function: object) -> str:
    with suppress(OSError, TypeError, SyntaxError, AttributeError):
        code = function.__code__  # type: ignore[attr-defined]
        tree = ast.parse("".join(inspect.findsource(code)[0]))
        on_its_line = [
            node for node in ast.walk(tree) if isinstance(node, ast.Lambda) and node.lineno == code.co_firstlineno
        ]
        columns = {column for _, _, column, _ in code.co_positions()}
        inside = [
            node
            for node in on_its_line
            if any(getattr(n, "col_offset", None) in columns - {0} for n in ast.walk(node.body))
        ]
        return ast.unparse((inside or on_its_line)[0].body) if on_its_line else ""
    return ""


def in_words(condition: object, one_objective: bool = False) -> str:
    if isinstance(condition, Rowwise):
        return text(condition.formula, one_objective)
    if (name := getattr(condition, "__name__", "")) == "<lambda>" or not name:
        return _body_of_lambda(condition) or "a condition that is written as a function"
    return (inspect.getdoc(condition) or name.strip("_").replace("_", " ")).partition("\n")[0]


def formula_in_words(claim: Claim, one_objective: bool = False) -> str:
    """The inequality that is checked, with its ``where``; nothing for a claim that is no formula."""
    if claim.relation is None:
        return ""
    where = "" if claim.where is None else f", where {in_words(claim.where, one_objective)}"
    return text(claim.relation, one_objective) + where
