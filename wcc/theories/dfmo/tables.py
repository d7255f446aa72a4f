"""The paper's Tables 1 and 2 in symbols: as printed, and corrected."""

import sympy

from wcc.authoring import Math, Table
from wcc.claims.symbols import symbol
from wcc.theories.dfmo import formulas
from wcc.theories.dfmo import symbols as s
from wcc.theories.dfmo.claims import CLAIMS
from wcc.theories.dfmo.formulas import DEFINITIONS
from wcc.theories.dfmo.table_1 import TABLE_1

Cell = str | Math
METHOD_TITLES = {method: f"DFMO{method}" for method in TABLE_1}
COLUMNS = [Math("|K_ε|", r"|K_\epsilon|"), Math("j_ε", r"j_\epsilon"), Math("Nf_ε", r"Nf_\epsilon")]

# The paper keeps three counts of linked sequences apart. Its repair needs a fourth.
_BEFORE = symbol("sequences_before", "|𝕃₀^(j_ε−1)|", r"|\mathbb{L}_0^{j_\epsilon-1}|")
_AT = symbol("sequences_at", "|𝕃₀^(j_ε)|", r"|\mathbb{L}_0^{j_\epsilon}|")
_ORDER = symbol("sequences_order", "|ℒ(ε)|", r"|\mathcal{L}(\epsilon)|")
_ALL = symbol("sequences_all", "N(ε)", r"N(\epsilon)")

# For each cell that differs, the claim that replaces it and the note that says why.
_CORRECTED = {
    "strong": (("prop-5-skipping", "a"), ("remark-2-repaired", "a"), ("prop-6-repaired", "a, b")),
    "light": (None, ("prop-9-repaired", "b, c"), ("prop-11-repaired", "b, c")),
    "min": (None, ("prop-13", "d"), ("prop-14-repaired", "b")),
    "max": (None, ("prop-17-repaired", "b, c"), ("prop-18-repaired", "b, c")),
}


def _order(expression: sympy.Expr) -> Math:
    return Math.of(expression).within("O(", ")", r"\mathcal{O}\left(", r"\right)")


def _marked(cell: Cell, notes: str) -> Cell:
    if isinstance(cell, str):
        return f"{cell} [{notes}]"
    return cell.within("", f" [{notes}]", "", rf"\;\textbf{{[{notes}]}}")


def _printed_row(method: str) -> list[Cell]:
    row = TABLE_1[method]
    return [
        "–" if row.above_eps is None else Math.of(row.above_eps),
        Math.of(row.iterations.xreplace({s.sequences: _BEFORE if method == "light" else _AT})),
        _order(row.evaluations_order.xreplace({s.sequences: _ORDER})),
    ]


def bounds_table() -> Table:
    rows = [[METHOD_TITLES[method], *_printed_row(method)] for method in TABLE_1]
    return Table("Worst-case complexity bounds (Table 1, as printed)", ["Algorithm", *COLUMNS], rows, "llll")


def _corrected_row(method: str) -> list[Cell]:
    cells = _printed_row(method)
    for column, correction in enumerate(_CORRECTED[method]):
        if correction is not None:
            formula = CLAIMS[correction[0]].bound if column < 2 else TABLE_1[method].evaluations_order
            draw = Math.of if column < 2 else _order
            cells[column] = _marked(draw(formula.xreplace({s.sequences: _ALL})), correction[1])
    return cells


def corrected_bounds_table() -> Table:
    notes = [
        "A mark shows where an entry, or what it assumes, differs from the printed one.",
        "[a] The printed bound is false. This one is for DFMOstrong when it skips dominated centres (repair R2). "
        "Without skipping, the printed bound holds for the points that stay in the list (repair R1).",
        "[b] It needs first steps of order ε or more.",
        "[c] N(ε) counts the linked sequences up to j_ε that have died, as well as those that are alive (repair R3).",
        "[d] The formula is the printed one. In it, as in every entry, ĉ is that of the corrected Table 2.",
        "The powers of n are for ± an orthonormal basis. Every entry needs Assumption 3, which can fail, as the "
        "authors note; with 𝒞 = 0 each is a bound in μ_D, and doesn't need it.",
    ]
    rows = [[METHOD_TITLES[method], *_corrected_row(method)] for method in TABLE_1]
    return Table("Worst-case complexity bounds (Table 1, corrected)", ["Algorithm", *COLUMNS], rows, "llll", notes)


def _printed_constants() -> dict[str, list[Cell]]:
    def defined(constant: sympy.Symbol, where: int, formula: sympy.Expr | None = None) -> list[Cell]:
        return [
            Math.of(constant),
            Math.of(DEFINITIONS[constant] if formula is None else formula),
            f"Proposition {where}",
        ]

    longest = Math("max of |L_k| over k = 0 … j_ε", r"\max_{k=0,\dots,j_\epsilon} |L_k|")
    return {
        "HI_bar": [Math.of(s.HI_bar), "the largest hypervolume", "–"],
        "c1": defined(s.c1, 2, formulas.PRINTED_SUCCESS.subs(DEFINITIONS)),
        "c2": defined(s.c2, 2),
        "c_tilde": defined(s.c_tilde, 4),
        "Phi_0": [Math.of(s.Phi_0), "–", "Proposition 5"],
        "c_hat": defined(s.c_hat, 5, DEFINITIONS[s.c_hat].subs(s.reach, formulas.PRINTED_REACH)),
        "longest": [Math.of(s.longest_list), longest, "Proposition 6"],
        "linked": [Math("𝕃₀^k", r"\mathbb{L}_0^k"), "the linked sequences between iterations 0 and k", "Proposition 9"],
        "order": [Math.of(_ORDER), _order(_AT), "Proposition 9"],
        "c_check": defined(s.c_check, 15),
    }


def constants_table() -> Table:
    rows = list(_printed_constants().values())
    return Table("Constants (Table 2, as printed)", ["constant", "definition", "where"], rows, "lll")


def corrected_constants_table() -> Table:
    rows = _printed_constants()
    rows["c1"][1] = _marked(Math.of(DEFINITIONS[s.c1]), "a")
    rows["Phi_0"][1] = _marked(Math.of(formulas.initial_potential(s.largest_start)), "b")
    rows["c_hat"][1] = _marked(Math.of(DEFINITIONS[s.c_hat]), "c")
    rows["order"] = [Math.of(_ALL), _marked("the linked sequences up to j_ε, alive or dead", "d"), "repair R3"]
    rows["K"] = [Math.of(s.K), _marked(Math.of(DEFINITIONS[s.K]), "e"), "repair R2"]
    notes = [
        "[a] As Proposition 2 defines it. With the printed term L√n, ĉ would count that term twice.",
        "[b] The paper leaves this entry blank. For DFMOmin the step is the smallest one, ξ₀.",
        "[c] κ is √n for ± an orthonormal basis, as printed, and r − 1 for any other set of r directions.",
        "[d] In place of |ℒ(ε)|, which counts only the sequences that are alive.",
        "[e] Added, for DFMOstrong's row of Table 1. κ⁺ is √n for ± an orthonormal basis, and r in general.",
    ]
    header = ["constant", "definition", "where"]
    return Table("Constants (Table 2, corrected)", header, list(rows.values()), "lll", notes)


def symbolic_tables() -> list[Table]:
    return [bounds_table(), constants_table(), corrected_bounds_table(), corrected_constants_table()]
