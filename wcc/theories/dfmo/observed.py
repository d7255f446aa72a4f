"""The paper's Tables 1 and 2 with the numbers of a problem's runs."""

from collections.abc import Sequence

from wcc import Report
from wcc.authoring import Math, Table, show
from wcc.claims import Verdict
from wcc.theories.dfmo import symbols
from wcc.theories.dfmo.tables import COLUMNS, METHOD_TITLES, Cell

_TABLE_1_CLAIMS = {
    "strong": ("prop-5", "remark-2", "prop-6"),
    "light": (None, "prop-9", "prop-11"),
    "min": (None, "prop-13-table", "prop-14"),
    "max": (None, "prop-17", "prop-18"),
}


def _observed_and_bound(report: Report, id: str | None, suffix: str) -> list[str]:
    if id is None:
        return ["–", "–"]
    outcome = report[id + suffix, report.eps[0]]
    if outcome.observed is None:
        return ["not reached" if outcome.verdict is Verdict.UNDECIDED else str(outcome.verdict), "–"]
    verdict = "" if outcome.verdict is Verdict.HOLDS else f" ({outcome.verdict})"
    return [show(outcome.observed), show(outcome.bound, 3) + verdict]


def _rows(report: Report) -> list[list[Cell]]:
    """The row in μ. Where Assumption 3 fails it has counts and no bounds, and there is a row in μ_D too."""
    method, eps = report.trace.parameters.method, report.eps[0]
    ids, counts = _TABLE_1_CLAIMS[method], next(iter(report.counts), None)

    def cells(suffix: str) -> list[str]:
        return [cell for id in ids for cell in _observed_and_bound(report, id, suffix)]

    if counts is None:
        return [[METHOD_TITLES[method], *cells(""), "–", "–"]]
    # As far as the proof looks: the whole run for |K_ε|, and otherwise up to the iteration counted.
    until = report.trace.nit if counts.j_eps is None or ids[0] else counts.j_eps
    smallest, span = report.measures.smallest_c(eps, until), f"k < {until}"
    if smallest is not None:
        return [[METHOD_TITLES[method], *cells(""), show(smallest, 3), span]]
    true = zip(ids, (counts.above_eps, counts.j_eps, counts.nf), strict=True)
    shown = ("–" if id is None else "not reached" if count is None else show(count) for id, count in true)
    unbounded = [cell for count in shown for cell in (count, "–")]
    return [
        [METHOD_TITLES[method], *unbounded, "none", span],
        [f"{METHOD_TITLES[method]}, in μ_D †", *cells("-muD"), "0", "–"],
    ]


def observed_bounds_table(reports: Sequence[Report]) -> Table:
    """Table 1 with numbers, from one report for each of the four methods."""
    by_method = [_rows(report) for report in reports]
    rows = [rows[0] for rows in by_method] + [row for rows in by_method for row in rows[1:]]
    pairs = (cell for column in COLUMNS for cell in (column, "bound"))
    notes = [
        "Each method has its own index, as under the paper's Table 1. The bounds are as printed, with r for O(n).",
        "𝒞 is the smallest constant with which Assumption 3 held at the centres with μ > ε, over the iterations shown. "
        "Where there is none, the paper gives no bound in μ.",
    ]
    if any("†" in str(row[0]) for row in rows):
        notes.append(
            "† These count up to μ_D ≤ ε: no direction tried is one of steep common descent. That is not Pareto "
            "criticality, which the first rows count up to."
        )
    title = f"Observed counts and the bounds of Table 1 on {reports[0].problem.name}, ε = {show(reports[0].eps[0])}"
    return Table(title, ["Algorithm", *pairs, "𝒞", "over"], rows, "lrrrrrrrl", notes)


def observed_constants_table(reports: Sequence[Report]) -> Table:
    """Table 2 with numbers."""
    named = (symbols.c1, symbols.c2, symbols.c_tilde, symbols.c_hat, symbols.c_check)

    def column(report: Report) -> list[str]:
        counts, measures = next(iter(report.counts), None), report.measures
        phi_0 = measures.phi(report.constants["eta"], "min" if report.trace.parameters.method == "min" else "max")[0]
        k = None if counts is None else counts.j_eps
        at_j_eps = [None, None] if counts is None or k is None else [counts.longest_list, measures.linked.alive[k]]
        assumed = [report.assumptions[name].value for name in ("lipschitz", "hi_bar")]
        return [show(value) for value in (*assumed, *(report.constants[s.name] for s in named), phi_0, *at_j_eps)]

    labels = map(Math.of, (symbols.L, symbols.HI_bar, *named, symbols.Phi_0, symbols.longest_list, symbols.sequences))
    rows = [list(row) for row in zip(labels, *map(column, reports), strict=True)]
    header = ["constant", *(METHOD_TITLES[report.trace.parameters.method] for report in reports)]
    sources = {name: reports[0].assumptions[name].source for name in ("lipschitz", "hi_bar")}
    note = f"L is {sources['lipschitz']}, and HI̅ is {sources['hi_bar']}. |𝕃| counts the sequences alive at j_ε. "
    note += "A dash: the run did not reach ε."
    return Table(f"The constants of Table 2 on {reports[0].problem.name}", header, rows, "lrrrr", [note])
