"""A report as HTML: the finding, then a line for each statement that unfolds to its details."""

from html import escape

from wcc.base.errors import brief
from wcc.base.printing import show
from wcc.claims import Outcome, Verdict
from wcc.report import lead, summary, typeset
from wcc.report.explanation import Explanation
from wcc.report.findings import Family, Findings
from wcc.report.table import Table

# All of it is under .wcc, and takes the text's own colour, so that it can stand in a notebook.
CSS = """
.wcc { line-height: 1.5; overflow-wrap: anywhere; } .wcc h1 { font-size: 1.4em; margin-bottom: .2em; }
.wcc h2 { font-size: 1.12em; margin: 1.6em 0 .4em; } .wcc sub, .wcc sup { line-height: 0; }
.wcc .finding { padding: .1em 1em; border-left: 4px solid #009E73; background: #009E7312; }
.wcc .finding.bad { border-color: #D55E00; background: #D55E0014; } .wcc .finding p:first-child { font-weight: 600; }
.wcc .finding p { margin: .55em 0; } .wcc .note, .wcc figcaption { opacity: .75; font-size: .88em; }
.wcc details { border-bottom: 1px solid #8884; } .wcc details > div { padding: 0 0 .8em 1.2em; }
.wcc summary { cursor: pointer; padding: .35em 0; } .wcc summary.row { display: flex; flex-wrap: wrap; gap: 0 .8em; }
.wcc summary.row::before { content: "▸"; width: .4em; } .wcc [open] > summary.row::before { content: "▾"; }
.wcc .id { flex: 0 0 11.5em; font-weight: 600; } .wcc .verdict { flex: 0 0 7.2em; } .wcc .says { flex: 1 1 19em; }
.wcc .tally { flex: 0 1 14em; align-self: center; }
@media (max-width: 40em) { .wcc .id { flex: 1 1 8em; }
  .wcc .says, .wcc .tally { flex-basis: 100%; padding-left: 1.2em; } }
.wcc .holds { color: #0a8060; } .wcc .violated { color: #c84c00; font-weight: 700; }
.wcc .undecided, .wcc .not-applicable { opacity: .7; } .wcc math { font-size: 1.15em; margin: .4em 0; }
.wcc .scroll { overflow-x: auto; overflow-y: hidden; padding: .2em 0; }
.wcc table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; }
.wcc th, .wcc td { padding: .2em .6em; border-bottom: 1px solid #8883; vertical-align: top; text-align: left; }
.wcc .l, .wcc .r { white-space: nowrap; } .wcc .r { text-align: right; }
.wcc .figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(19em, 100%), 1fr)); gap: 1.2em; }
.wcc ul { margin-top: -.8em; padding-left: 1.2em; } .wcc figure { margin: 0; } .wcc img { width: 100%; }
"""
_LEGEND = (
    "Each claim reads observed ≤ bound, and its row shows the tightest instance; a ratio above 1 is a violation. "
    "Open a line for the statement, its hypotheses, its standing and its variants. "
    "✓ marks one whose proof is machine-checked."
)


def folded(title: str, body: str) -> str:
    return f"<details><summary>{title}</summary><div>{body}</div></details>"


def _paragraph(text: str) -> str:
    return f"<p>{typeset.inline(text)}</p>"


def _statement(outcome: Outcome) -> str:
    claim, explained = outcome.claim, Explanation(outcome.claim)
    typeset_parts = [
        typeset.formula(f, explained.one_objective) for f in (explained.formula, explained.where) if f is not None
    ]
    formulas = f'<div class="scroll">{", where ".join(typeset_parts)}</div>' if typeset_parts else ""
    words = typeset.inline(claim.statement.removesuffix(".") or "observed ≤ bound")
    ending = ", at most" if formulas and claim.relation is None else "."
    hypotheses = "".join(f"<li>{typeset.inline(hypothesis)}</li>" for hypothesis in explained.hypotheses)
    return "".join([
        f"<p><b>{escape(claim.source)}</b>: {words}{ending}</p>" * bool(claim.statement or claim.relation is None),
        formulas,
        f"<p>Hypotheses:</p><ul>{hypotheses}</ul>" if hypotheses else "",
        _paragraph(f"Standing: {explained.standing}. {explained.note}"),
        *(_paragraph(f"Repair ({repair.id}): {repair.statement}.") for repair in explained.repairs),
    ])  # fmt: skip


def _family(report: Findings, family: Family) -> str:
    main, variants = family
    ids = {outcome.id for outcome in (main, *variants)}
    outcomes = [outcome for outcome in report.claims if outcome.id in ids]
    cells = {
        "id": escape(main.id) + summary.mark(main.claim),
        f"verdict {main.verdict}": main.verdict,
        "says": typeset.inline(summary.in_few_words(main.claim)),
        "tally note": variants and f"variants: {summary.tally(variants)}",
    }
    line = "".join(f'<span class="{kind}">{cell or ""}</span>' for kind, cell in cells.items())
    table = summary.verdicts_table(outcomes, with_eps=len(report.eps) > 1).html()
    is_open = " open" * any(outcome.verdict is Verdict.VIOLATED for outcome in outcomes)
    return f'<details{is_open}><summary class="row">{line}</summary><div>{_statement(main)}{table}</div></details>'


def _problem(report: Findings) -> str:
    problem, trace = report.problem, report.trace
    rows = [["variables", ", ".join(problem.variables) or str(trace.n)]]
    rows += [[f"f{i}", text] for i, text in enumerate(problem.objectives, start=1)]
    rows += [[name, text] for name, text in problem.definitions.items()]
    rows += [[name, brief(value)] for name, value in problem.parameters.items()]
    rows.append(["start", show(trace.x[0]) + (f", and {trace.starts - 1} more" if trace.starts > 1 else "")])
    rows += [["bounds", brief(problem.bounds, 400)]] if problem.bounds is not None else []
    return Table("", ["name", problem.name], rows, "lp").html()


def body(report: Findings, figures: str = "") -> str:
    finding, source = "".join(map(_paragraph, lead.finding(report))), report.theory.citation or report.theory.name
    return "\n".join([
        f"<h1>{escape(lead.headline(report))}</h1>",
        f'<p class="note">{lead.what_ran(report)} Checked against {escape(source)}.</p>',
        f'<div class="finding{" bad" * bool(report.violations)}">{finding}</div>',
        f'<h2>Statements</h2><p class="note">{_LEGEND}</p>',
        *(_family(report, family) for family in report.families),
        "<h2>The run</h2>" + _paragraph(" ".join(lead.progress(report))),
        (summary.counts_table(report).html() if report.counts else ""),
        folded("Problem and settings", _problem(report) + "".join(map(_paragraph, summary.run_sentences(report)))),
        folded("Constants, and where they come from", summary.assumptions_table(report).html()),
        figures,
    ])  # fmt: skip


def fragment(report: Findings) -> str:
    """For a notebook."""
    return f'<style>{CSS}</style><div class="wcc">{body(report)}</div>'
