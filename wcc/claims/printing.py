"""Formulas as people read them: on one line of a terminal, and in LaTeX."""

import re
from typing import NamedTuple

import sympy
from sympy.core.relational import Relational
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from wcc.claims.terms import Expected, Extreme, Least, Measured, Probability, Term


class Look(NamedTuple):
    """How a symbol is printed, and what it stands for. In a sequence's, @ is the place of the index."""

    text: str
    latex: str
    meaning: str = ""


SYMBOLS: dict[str, Look] = {}
SEQUENCES: dict[str, Look] = {}
GRADIENT_NORM = Look("‖∇f(x[@])‖", r"\|\nabla f(x_{@})\|", "the norm of the gradient at the iterate of iteration k")
_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa mu nu xi rho sigma tau phi omega Delta".split(),  # noqa: SIM905
        "αβγδεζηθκμνξρστφωΔ",
        strict=True,
    )
)
SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}


def look_of(term: Term, one_objective: bool = False) -> Look:
    if isinstance(term, Measured):
        return GRADIENT_NORM if one_objective and term.name == "mu" else SEQUENCES[term.name]
    name = term.name
    latex = "\\" + name if name in _GREEK else name if len(name) == 1 else rf"\mathrm{{{_escaped(name)}}}"
    return Look(f"{_GREEK.get(name, name)}[@]", latex + "_{@}", f"what the algorithm yields as {name} in iteration k")


def _escaped(name: str) -> str:
    return name.replace("_", r"\_")


def flag_of(relation: Relational) -> Term | None:
    """The term, if the relation only says that it is or isn't 0."""
    is_flag = relation.rel_op in ("==", "!=") and isinstance(relation.lhs, Term) and relation.rhs == 0
    return relation.lhs if is_flag else None


class _Text(StrPrinter):  # type: ignore[misc]
    def __init__(self, one_objective: bool) -> None:
        super().__init__({"full_prec": False})
        self._one_objective = one_objective

    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return SYMBOLS[symbol.name].text if symbol.name in SYMBOLS else _GREEK.get(symbol.name, symbol.name)

    def _print_Pi(self, _: sympy.Expr) -> str:
        return "π"

    def _print_Term(self, term: Term) -> str:
        return look_of(term, self._one_objective).text.replace("@", self._print(term.index))

    def _ranging(self, sign: str, node: sympy.Expr) -> str:
        index, low, high = map(self._print, node.limits[0])
        return f"{sign}({self._print(node.function)} for {index} = {low} … {high})"

    def _print_Sum(self, node: sympy.Sum) -> str:
        return self._ranging("Σ", node) if len(node.limits) == 1 else str(super()._print_Sum(node))

    def _print_Extreme(self, node: Extreme) -> str:
        return self._ranging("min" if isinstance(node, Least) else "max", node)

    def _print_Expected(self, node: Expected) -> str:
        return f"E[{self._print(node.args[0])}]"

    def _print_Probability(self, node: Probability) -> str:
        return f"P({self._print(node.args[0])})"

    def _print_Relational(self, relation: Relational) -> str:
        if (flag := flag_of(relation)) is not None:
            return str("not " * (relation.rel_op == "==") + str(self._print(flag)))
        return f"{self._print(relation.lhs)} {SIGNS.get(relation.rel_op, relation.rel_op)} {self._print(relation.rhs)}"

    def _joined(self, word: str, node: sympy.Basic) -> str:
        return f" {word} ".join(self._print(a) if a.is_Relational else f"({self._print(a)})" for a in node.args)

    def _print_And(self, node: sympy.And) -> str:
        return self._joined("and", node)

    def _print_Or(self, node: sympy.Or) -> str:
        return self._joined("or", node)

    def _print_Piecewise(self, node: sympy.Piecewise) -> str:
        cases = (self._print(v) + ("" if when is sympy.true else f" if {self._print(when)}") for v, when in node.args)
        return "(" + ", else ".join(cases) + ")"


class _Latex(LatexPrinter):  # type: ignore[misc]
    def __init__(self, one_objective: bool) -> None:
        super().__init__()
        self._one_objective = one_objective

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        if symbol.name == "L" and self._one_objective:  # the largest of one constant
            return "L"
        return SYMBOLS[symbol.name].latex if symbol.name in SYMBOLS else str(super()._print_Symbol(symbol, style))

    def _print_Term(self, term: Term) -> str:
        return look_of(term, self._one_objective).latex.replace("@", self._print(term.index))

    def _print_Extreme(self, node: Extreme) -> str:
        index, low, high = map(self._print, node.limits[0])
        sign = r"\min" if isinstance(node, Least) else r"\max"
        return rf"{sign}_{{{low} \leq {index} \leq {high}}}\left\{{{self._print(node.function)}\right\}}"

    def _print_Expected(self, node: Expected) -> str:
        return rf"\mathbb{{E}}\left[{self._print(node.args[0])}\right]"

    def _print_Probability(self, node: Probability) -> str:
        return rf"\mathbb{{P}}\left({self._print(node.args[0])}\right)"

    def _print_Relational(self, relation: Relational) -> str:
        if (flag := flag_of(relation)) is not None:
            return str(r"\neg\," * (relation.rel_op == "==") + str(self._print(flag)))
        return str(super()._print_Relational(relation))


def latex(expression: sympy.Basic, one_objective: bool = False) -> str:
    """An expression for typesetting. With ``one_objective``, μ is printed as the norm of the gradient."""
    return str(_Latex(one_objective).doprint(expression))


def text(expression: sympy.Basic, one_objective: bool = False) -> str:
    """An expression on one line of a terminal."""
    plain = _Text(one_objective).doprint(expression).replace("**", "^").replace("*", "·")
    names = {"Min": "min", "Max": "max", "sqrt": "√"}
    return re.sub(r"√\((\d+|\w)\)", r"√\1", re.sub(r"\b(Min|Max|sqrt)(?=\()", lambda word: names[word[0]], plain))
