"""What a claim says, what it assumes, what is known of it, and how it is repaired."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import sympy

from wcc.base.errors import brief
from wcc.claims import Claim, Standing, Theory, symbols
from wcc.claims.printing import GRADIENT_NORM, look_of
from wcc.claims.rowwise import Rowwise
from wcc.claims.terms import Yielded
from wcc.claims.theory import NO_THEORY, theory_of
from wcc.claims.wording import formula_in_words, in_words
from wcc.report.glossary import glossary, looks
from wcc.report.table import Table, wrap
from wcc.solver import Algorithm, Method
from wcc.solver.method import BUILT_IN
from wcc.trace.parameters import RATIOS

_FORMS = {"muD": "Criticality is measured by μ_D, along the directions.", "descent": "The run has descent directions."}


def _definitions(formula: sympy.Basic | None, meanings: Mapping[str, object]) -> dict[sympy.Symbol, sympy.Expr]:
    """The formulas and numbers behind a formula's symbols, and behind theirs."""
    found: dict[sympy.Symbol, sympy.Expr] = {}
    waiting = [] if formula is None else [formula]
    while waiting:
        for symbol in sorted(waiting.pop(0).free_symbols - found.keys(), key=str):
            meaning = meanings.get(symbol.name)
            if isinstance(meaning := getattr(meaning, "usually", meaning), sympy.Expr | Real):
                found[symbol] = sympy.sympify(meaning)
                waiting.append(found[symbol])
    return found


def _with_glossary(lines: list[str], own: Mapping[str, str], known: str = "") -> list[str]:
    meanings = {symbol: meaning for symbol, meaning in glossary(lines, own).items() if symbol != known}
    return [
        *lines,
        *["", "Symbols:"] * bool(meanings),
        *(f"  {name}: {meaning}." for name, meaning in meanings.items()),
    ]


def explain_symbol(name: str, theory: Theory) -> str | None:
    """What a symbol stands for, by its name in the code or as it is printed. None if there is no such symbol."""
    found = next(((key, look) for key, look in looks().items() if name in (key, look.text)), None)
    if found is None and name not in theory.symbols:
        return None
    key, meaning = (found[0], found[1].meaning) if found else (name, "a constant of this theory")
    printed = found[1].text if found else symbols.text(sympy.Symbol(key))
    lines = [printed + (f" ({key})" if key != printed else "") + f": {meaning}."]
    lines += (
        f"  {symbols.text(s)} = {symbols.text(v)}" for s, v in _definitions(sympy.Symbol(key), theory.symbols).items()
    )
    return "\n".join(wrap(line, "    ") for line in _with_glossary(lines, {}, printed))


@dataclass(frozen=True)
class Explanation:
    claim: Claim

    @property
    def _theory(self) -> Theory:
        return theory_of(self.claim) or NO_THEORY

    @property
    def _methods(self) -> list[Method]:
        named = (BUILT_IN.get(method) if isinstance(method, str) else method for method in self.claim.methods)
        return [method for method in named if method]

    @property
    def one_objective(self) -> bool:
        return bool(self._methods) and all(method.q == 1 for method in self._methods)

    @property
    def formula(self) -> sympy.Basic | None:
        """The whole inequality if that is a formula, or else its bound if that is one."""
        claim = self.claim
        return (
            claim.relation
            if claim.relation is not None
            else claim.bound
            if isinstance(claim.bound, sympy.Expr)
            else None
        )

    @property
    def where(self) -> sympy.Basic | None:
        return self.claim.where.formula if isinstance(self.claim.where, Rowwise) else None

    @property
    def definitions(self) -> dict[sympy.Symbol, sympy.Expr]:
        parameters = {*RATIOS}.union(*(method.parameters for method in self._methods))  # these come first in a run
        shared = {name: value for name, value in self._theory.symbols.items() if name not in parameters}
        meanings = {
            name: getattr(value, "descent", value) if self.claim.form == "descent" else value
            for name, value in shared.items()
        }
        return _definitions(self.formula, meanings | dict(self.claim.symbols))

    @property
    def _own_meanings(self) -> dict[str, str]:
        """An algorithm's parameter may have the name of one of the line search's."""
        meanings = {"‖∇f(x[k])‖": GRADIENT_NORM.meaning} if self.one_objective else {}
        for method in self._methods:
            for name, value in method.parameters.items():
                if name != "eps" and (isinstance(method, Algorithm) or name not in RATIOS):
                    meanings[symbols.text(sympy.Symbol(name))] = f"a parameter of {method}, {brief(value)} by default"
        for formula in (part for part in (self.formula, self.where) if part is not None):
            meanings |= {look.text.replace("@", "k"): look.meaning for look in map(look_of, formula.atoms(Yielded))}
        return meanings

    @property
    def standing(self) -> str:
        claim = self.claim
        grades = (s.grade for s in self._theory.statements if s.claim == claim.id and claim.standing.is_refuted)
        words = [claim.standing, *filter(None, grades)]
        if claim.checked_by:
            only = f" for {', '.join(claim.checked_for)}" if claim.checked_for else ""
            words.append(f"machine-checked{only} as {claim.checked_by}")
        return "; ".join(words)

    @property
    def note(self) -> str:
        return " ".join(s.note for s in self._theory.statements if s.claim == self.claim.id and s.note)

    @property
    def hypotheses(self) -> list[str]:
        claim = self.claim
        titles = [BUILT_IN[name].title if name in BUILT_IN else name for name in map(str, claim.methods)]
        said = [f"The method is {', '.join(titles[:-1])}{' or ' * (len(titles) > 1)}{titles[-1]}."] if titles else []
        said += [_FORMS[claim.form]] if claim.form in _FORMS else []
        said += [in_words(hypothesis, self.one_objective) for hypothesis in claim.hypotheses]
        said += self._theory.assumptions(claim) if self._theory.assumptions else []
        return list(dict.fromkeys(filter(None, said)))

    @property
    def variants(self) -> list[Claim]:
        main, others = self.claim.variant_of or self.claim.id, self._theory.own_claims
        return [other for other in others if main in (other.id, other.variant_of) and other.id != self.claim.id]

    @property
    def repairs(self) -> list[Claim]:
        """The proved variants of a false statement, each in its first form."""
        proved = [other for other in self.variants if other.standing is Standing.PROVED]
        firsts = {other.source: other for other in reversed(proved)}
        return list(reversed(firsts.values())) if self.claim.standing.is_refuted else []

    def _paragraphs(self) -> Iterator[str]:
        claim = self.claim
        yield (
            claim.id
            + (f": {claim.source}" if claim.source != "user" else "")
            + (f". In short: {claim.summary}." if claim.summary else ".")
        )
        yield ""
        if claim.relation is not None:
            yield f"Statement: {formula_in_words(claim, self.one_objective)}"
            yield from [f"  In words: {claim.statement.removesuffix('.')}."] * bool(claim.statement)
        else:
            statement = claim.statement.removesuffix(".") or "observed ≤ bound"
            yield f"Statement: {statement}" + (", at most" if self.formula is not None else ".")
            yield from [] if self.formula is None else [f"  {symbols.text(self.formula)}"]
        yield from (f"  where {symbols.text(name)} = {symbols.text(value)}" for name, value in self.definitions.items())
        yield "Hypotheses:" if self.hypotheses else "Hypotheses: none."
        yield from (f"  - {hypothesis}" for hypothesis in self.hypotheses)
        yield f"Standing: {self.standing}. {self.note}".rstrip()
        yield from (f"Repair: {r.id} ({r.source}): {r.statement}." for r in self.repairs)

    def __str__(self) -> str:
        rows = [[other.id, Explanation(other).standing] for other in self.variants]
        table = ["", Table("", ["variant", "standing"], rows, "ll").text()] if rows else []
        lines = _with_glossary(list(self._paragraphs()), self._own_meanings)
        return "\n".join([*(wrap(line, "    ") for line in lines), *table])

    def to_dict(self) -> dict[str, Any]:
        claim = {key: str(getattr(self.claim, key)) for key in ("id", "source", "statement", "standing", "checked_by")}
        return claim | {
            "formula": None if self.formula is None else symbols.latex(self.formula, self.one_objective),
            "where": None if self.where is None else symbols.latex(self.where, self.one_objective),
            "symbols": glossary(self._paragraphs(), self._own_meanings),
            "hypotheses": self.hypotheses,
            "note": self.note,
            "repairs": [repair.id for repair in self.repairs],
            "variants": [other.id for other in self.variants],
        }
