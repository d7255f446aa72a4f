"""Mathematics for a web page, with no script or font to fetch. Every text is escaped first."""

import re
import unicodedata
from html import escape
from typing import Any
from xml.dom.minidom import Document

import sympy
from sympy.core.relational import Relational
from sympy.printing.mathml import MathMLPresentationPrinter

from wcc.claims import symbols
from wcc.claims.printing import SIGNS, flag_of, look_of
from wcc.claims.terms import Average, Expected, Extreme, Least, Term

_ACCENTS = {"\u0302": "ˆ", "\u0303": "˜", "\u0304": "¯", "\u0305": "‾", "\u030c": "ˇ"}
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_BRACED = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
# A script follows a symbol, not a word: snake_case names stay as they are.
_SUB = re.compile(rf"(?:(?<![A-Za-z]{{2}})|(?<=HI)|(?<=Nf))_(?:{_BRACED}|(min|max|[^\W_])(?![^\W_]))")
_SUPER = re.compile(r"(?:\^|\*\*)(?:\(((?:[^()]|\([^()]*\))*)\)|(\d*[a-z](?![a-z])|\d+(?:\.\d+)?))")


def inline(text: str) -> str:
    """Text in which x_k, Δ_{k+1}, ε^2q and ε^(−2q) get their scripts.

    >>> inline("μ_D(x_{k+1}) < ε^(−2q), my_name")
    'μ<sub>D</sub>(x<sub>k+1</sub>) &lt; ε<sup>−2q</sup>, my_name'
    """

    def scripted(part: str) -> str:
        part = _SUB.sub(lambda match: f"<sub>{scripted(match[1] or match[2] or '')}</sub>", part)
        return _SUPER.sub(lambda match: f"<sup>{match[1] or match[2] or ''}</sup>", part)

    parts = escape(text).split("`") if text.count("`") % 2 == 0 else [escape(text)]
    return "".join(f"<code>{part}</code>" if i % 2 else scripted(part) for i, part in enumerate(parts))


class _Printer(MathMLPresentationPrinter):  # type: ignore[misc]
    one_objective = False

    def _node(self, tag: str, *children: object, **attributes: str) -> Any:
        node = self.dom.createElement(tag)
        for child in children:
            node.appendChild(self.dom.createTextNode(child) if isinstance(child, str) else child)
        for name, value in attributes.items():
            node.setAttribute(name, value)
        return node

    def _as_ordered_terms(self, expr: sympy.Expr, order: object = None) -> list[sympy.Expr]:
        return sorted(super()._as_ordered_terms(expr, order), key=lambda term: term.could_extract_minus_sign())

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> Any:
        name = unicodedata.normalize("NFD", symbols.text(symbol))
        letters = name.rstrip(_SUBSCRIPTS)
        accent, index = _ACCENTS.get(letters[-1:]), unicodedata.normalize("NFKD", name[len(letters) :])
        node = self._node("mi", letters[:-1] if accent else letters)
        node = self._node("mover", node, self._node("mo", accent), accent="true") if accent else node
        return self._node("msub", node, self._node("mn", index)) if index else node

    def _row(self, *parts: object) -> Any:
        """Text stands for a sign."""
        return self._node("mrow", *(self._node("mo", part) if isinstance(part, str) else part for part in parts))

    def _print_Term(self, term: Term) -> Any:
        before, after = look_of(term, self.one_objective).text.split("[@]")
        indexed = self._node("msub", self._node("mi", before), self._print(term.index))
        return self._row(indexed, self._node("mi", after)) if after else indexed

    def _print_Extreme(self, node: Extreme) -> Any:
        index, low, high = map(self._print, node.limits[0])
        sign = self._node("mi", "min" if isinstance(node, Least) else "max")
        return self._row(
            self._node("munder", sign, self._row(low, "≤", index, "≤", high)), "{", self._print(node.function), "}"
        )

    def _print_Average(self, node: Average) -> Any:
        sign, opening, closing = ("𝔼", "[", "]") if isinstance(node, Expected) else ("ℙ", "(", ")")
        return self._row(self._node("mi", sign), self._row(opening, self._print(node.args[0]), closing))

    def _print_Relational(self, relation: Relational) -> Any:
        if (flag := flag_of(relation)) is not None:
            return self._row(*["¬"] * (relation.rel_op == "=="), self._print(flag))
        return self._row(
            self._print(relation.lhs), SIGNS.get(relation.rel_op, relation.rel_op), self._print(relation.rhs)
        )

    def _print_Piecewise(self, node: sympy.Piecewise) -> Any:
        def line(value: sympy.Expr, when: sympy.Basic) -> Any:
            words = (
                self._node("mtext", "otherwise")
                if when is sympy.true
                else self._row(self._node("mtext", "if\u00a0"), self._print(when))
            )
            return self._node("mtr", self._node("mtd", self._print(value)), self._node("mtd", words))

        return self._row("{", self._node("mtable", *(line(*case) for case in node.args)))

    def fenced(self, node: Any) -> Any:
        """Browsers have dropped mfenced, which older SymPy writes."""
        children = [self.fenced(child) for child in list(node.childNodes)]
        if node.nodeName != "mfenced":
            for old, new in zip(list(node.childNodes), children, strict=True):
                node.replaceChild(new, old)
            return node
        signs = [node.getAttribute(side) or usual for side, usual in (("open", "("), ("close", ")"))]
        listed = [item for child in children for item in (self._node("mo", ","), child)][1:]
        return self._node("mrow", self._node("mo", signs[0]), *listed, self._node("mo", signs[1]))


def formula(expression: sympy.Basic, one_objective: bool = False) -> str:
    """MathML, which every current browser sets by itself."""
    printer = _Printer()
    printer.one_objective = one_objective
    printer.dom = Document()  # SymPy's own leaves text unescaped, for the sake of its entities
    markup = printer.fenced(printer._print(expression)).toxml().replace("<mo>-</mo>", "<mo>−</mo>")
    markup = re.sub(r"<(mo|mi)>&amp;(#x[0-9a-fA-F]+|[A-Za-z]+);</", r"<\1>&\2;</", markup)
    return f'<math displaystyle="true">{markup}</math>'
