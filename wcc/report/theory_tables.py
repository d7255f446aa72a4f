"""A theory's tables: its own if it has any, and otherwise those that its claims give."""

from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

import sympy

from wcc.base.errors import InputError, blaming, brief
from wcc.claims import Claim, Statement, Theory
from wcc.claims.rowwise import Rowwise
from wcc.claims.wording import in_words
from wcc.report.explanation import Explanation
from wcc.report.lead import headline
from wcc.report.report import Report
from wcc.report.summary import verdicts_table
from wcc.report.table import Cell, Math, Table


def _name(claim: Claim) -> str:
    return claim.id if claim.source == "user" else claim.source


def _equation(symbol: sympy.Symbol, formula: sympy.Expr) -> Math:
    name = Math.of(symbol)
    return Math.of(formula).within(f"{name.text} = ", "", f"{name.latex} = ", "")


def _bounds(theory: Theory) -> Table:
    """Each definition stands under the first bound that uses it, and again where a claim changes it."""
    rows: list[list[Cell]] = []
    shown: dict[sympy.Symbol, sympy.Expr] = {}
    for claim in theory.own_claims:
        explained = Explanation(claim)
        if (formula := claim.bound if isinstance(claim.bound, Real) else explained.formula) is not None:
            one = explained.one_objective
            rows.append([_name(claim), claim.summary or claim.statement or "–", Math.of(formula, one)])
            if claim.relation is not None and claim.where is not None:
                rows.append(
                    [
                        "",
                        "at each k with",
                        in_words(claim.where) if explained.where is None else Math.of(explained.where, one),
                    ]
                )
            formulas = (h.formula for h in claim.hypotheses if isinstance(h, Rowwise))
            rows += [["", "assuming", Math.of(hypothesis, one)] for hypothesis in formulas]
            definitions = explained.definitions
            rows += [["", "where", _equation(*item)] for item in definitions.items() if item not in shown.items()]
            shown |= definitions
    if not rows:
        raise InputError(f"no bound of the theory {theory.name} is a formula; give a problem, or ask for --status")
    return Table(f"The bounds of {theory.name}", ["statement", "what it bounds", "bound"], rows, "lll")


def _observed(report: Report) -> Table:
    outcomes = [outcome for outcome in report.claims if outcome.claim.theory]
    return replace(verdicts_table(outcomes, with_eps=True), title=headline(report))


def _own_tables(theory: Theory, reports: Sequence[Report]) -> list[Table]:
    with blaming(f"in the theory {theory.name}, tables failed"):
        made = theory.tables(reports) if theory.tables else ()
        tables = [made] if isinstance(made, Table) else list(made)
    checked = [table for table in tables if isinstance(table, Table)]
    if len(checked) < len(tables):
        raise InputError(f"in the theory {theory.name}, tables gave {brief(made)}, which is not a list of Tables")
    return checked


def tables_of(theory: Theory, reports: Sequence[Report] = ()) -> list[Table]:
    """In symbols or, given a report for each of the theory's methods, in their numbers."""
    return _own_tables(theory, reports) or [*map(_observed, reports)] or [_bounds(theory)]


def standings_table(theory: Theory) -> Table:
    def theorem(id: str) -> str:
        family = (claim for claim in theory.claims if id in (claim.id, claim.variant_of) and id)
        return ", ".join(dict.fromkeys(claim.checked_by for claim in family if claim.checked_by)) or "–"

    statements = theory.statements or [
        Statement(_name(claim), claim.standing, claim.id, claim.statement)
        for claim in theory.own_claims
        if not claim.variant_of
    ]
    rows = [
        [one.name, ": ".join(filter(None, [one.standing, one.grade])), one.claim or "–", theorem(one.claim), one.note]
        for one in statements
    ]
    notes = [
        "Proved means proved in prose. Machine-checked names the checked theorems about the statement, its repairs "
        "and its other forms; each claim's standing says which methods they cover."
    ]
    header = ["statement", "standing", "claim", "machine-checked", "note"]
    return Table("The standing of each statement as printed", header, rows, "lplpp", notes)
