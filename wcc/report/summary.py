"""A report's tables, and its text."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
import sympy

from wcc.base.printing import show
from wcc.claims import Claim, Outcome, Standing, Verdict, symbols
from wcc.claims.wording import formula_in_words
from wcc.report import lead
from wcc.report.findings import Family, Findings
from wcc.report.table import Table, wrap

_ASSUMPTIONS = {
    "lipschitz": ("L", "Lipschitz constant of the gradients"),
    "f_min": ("f_min", "lower bound on the values"),
    "f_max": ("f_max", "upper bound on the accepted values"),
    "reference_point": ("ρ", "reference point of the hypervolume"),
    "hi_bar": ("HI̅", "upper bound on the hypervolume"),
}
_NOT_EXACT = (
    "The algorithm mixed floats into its Fractions, so the run is judged as a run in floats is. Python's 0.5 and 1 / 2 "
    "are floats; a parameter such as p.alpha0 is exact, and so is p.alpha0 / 2."
)
_SHORT = {Verdict.VIOLATED: "violated", Verdict.HOLDS: "hold", Verdict.UNDECIDED: "undecided"}
FEW_CLAIMS = 4  # so few are shown in full
SUMMARY_WIDTH = 64


def run_sentences(report: Findings) -> list[str]:
    trace, parameters = report.trace, report.trace.parameters
    settings = [f"{symbols.text(sympy.Symbol(name))} = {show(value, 10)}" for name, value in parameters.values.items()]
    settings += [f"{name} = {text}" for name, text in parameters.others.items()]
    parts = [", ".join(settings), parameters.directions and f"{parameters.directions} directions"]
    parts.append("exact arithmetic" if report.measures.trace.exact else "floats")
    sentences = [f"Settings: {'; '.join(filter(None, parts))}. {report.result.message}"]
    if trace.exact and not report.measures.trace.exact:
        sentences.append(_NOT_EXACT)
    if parameters.design.scaled:
        scales = f"x by {show(trace.x_scale)} and F by {show(trace.f_scale)}"
        sentences.append(f"The method divides {scales}; ε, μ and the claims are in those units.")
    return sentences


def assumptions_table(report: Findings) -> Table:
    """With one objective there is no hypervolume, and no reference point for it."""
    shown = {
        name: known
        for name, known in report.assumptions.items()
        if report.trace.q > 1 or name in ("lipschitz", "f_min")
    }
    rows = [[*_ASSUMPTIONS[name], show(np.squeeze(value)[()]), source] for name, (value, source) in shown.items()]
    named = [f"{symbols.text(symbol)} = {show(report.constants[symbol.name])}" for symbol in report.theory.constants]
    notes = [", ".join(named) + ". `wcc explain NAME` defines each."] if named else []
    return Table("", ["constant", "what it is", "value", "source"], rows, "llll", notes)


def _bounds_on_counts(report: Findings) -> list[str]:
    """Each of the theory's bounds on j_ε that applies, side by side."""
    lineage, bounding = report.trace.parameters.design.lineage, report.theory.bounding
    ids = next((bounding[name].get("j_eps", ()) for name in lineage if name in bounding), ())
    notes = []
    for eps in report.eps:
        outcomes = (report[id, eps] for id in ids if id in report.by_id)
        if bounds := [f"{show(o.bound, 2)} by {o.id}" for o in outcomes if o.verdict is Verdict.HOLDS]:
            notes.append(f"Bounds on j_ε at ε = {show(eps)}: {', '.join(bounds)}.")
    return notes


def counts_table(report: Findings) -> Table:
    rows = []
    for counts in report.counts:
        numbers = (counts.j_eps, counts.nf, counts.longest_list, counts.above_eps)
        own = ("none" if value is None else show(value) for value in report.per_eps(counts.eps).values())
        rows.append([show(counts.eps), *("not reached" if number is None else str(number) for number in numbers), *own])
    header = [
        "ε",
        "iterations j_ε",
        "evaluations Nf",
        "longest list",
        "|K_ε|",
        *map(symbols.text, report.theory.per_eps),
    ]
    notes = _bounds_on_counts(report) if report.problem.has_gradients else ["These counts rest on estimated gradients."]
    if report.trace.q == 1:  # there is no list
        header, *rows = ([*row[:3], *row[4:]] for row in (header, *rows))
    return Table("", header, rows, "r" * len(header), notes)


class _Notes:
    """Each distinct reason is a numbered note."""

    def __init__(self, outcomes: Iterable[Outcome]) -> None:
        self._reasons = list(dict.fromkeys(outcome.reason for outcome in outcomes if outcome.reason))
        self.lines = [f"({number}) {reason}" for number, reason in enumerate(self._reasons, start=1)]

    def verdict(self, outcome: Outcome) -> str:
        return outcome.verdict + (
            f" ({self._reasons.index(outcome.reason) + 1})" if outcome.reason in self._reasons else ""
        )


def verdicts_table(outcomes: list[Outcome], with_eps: bool = False, said: Iterable[str] = ()) -> Table:
    """A row for each outcome, with its tightest instance. A reason that was ``said`` already gets no note."""
    notes = _Notes(outcome for outcome in outcomes if not any(outcome.reason in sentence for sentence in said))
    rows = [
        [
            outcome.id,
            notes.verdict(outcome),
            *map(show, (outcome.observed, outcome.bound)),
            show(outcome.ratio, 3),
            show(outcome.iteration),
            *([show(outcome.eps)] if with_eps else []),
        ]
        for outcome in outcomes
    ]
    header = ["claim", "verdict", "observed", "bound", "ratio", "at k", *(["ε"] if with_eps else [])]
    return Table("", header, rows, "llrrrrr"[: len(header)], notes.lines)


def in_few_words(claim: Claim) -> str:
    text = claim.summary or claim.statement or formula_in_words(claim)
    return text if len(text) <= SUMMARY_WIDTH else text[: SUMMARY_WIDTH - 1] + "…"


def mark(claim: Claim) -> str:
    return " ✓" if claim.checked_by and claim.standing is Standing.PROVED else ""


def tally(variants: list[Outcome]) -> str:
    counts = Counter(outcome.verdict for outcome in variants)
    words = (f"{counts[v]} {_SHORT.get(v, 'n/a')}" for v in (*_SHORT, Verdict.NOT_APPLICABLE) if counts[v])
    return ", ".join(word + "s" * (word == "1 hold") for word in words)


def _share(outcome: Outcome) -> str:
    if outcome.ratio is None or outcome.verdict not in (Verdict.HOLDS, Verdict.VIOLATED) or not outcome.bound:
        return ""
    return "under 1%" if outcome.ratio < 0.01 else f"{show(100 * outcome.ratio, 3)}%"


def statements_table(families: list[Family]) -> Table:
    """A row for each statement, without its variants."""
    rows = [[main.id, in_few_words(main.claim), main.verdict, _share(main)] for main, _ in families]
    return Table("", ["statement", "what it says", "verdict", "share of its bound"], rows, "lllr")


def _formulas(report: Findings) -> str:
    """What was checked, of the claims that are formulas."""
    said = {id: formula_in_words(outcome.claim, report.trace.q == 1) for id, outcome in report.by_id.items()}
    return "\n".join(wrap(f"{id}: {formula}", "    ") for id, formula in said.items() if formula)


def _next_steps(report: Findings) -> str:
    unmet = [outcome for outcome in report.by_id.values() if outcome.verdict is Verdict.NOT_APPLICABLE]
    if len(report.by_id) <= FEW_CLAIMS:
        return "Next: --all adds the counts, the constants and the settings."
    example = (report.violations or unmet or report.claims)[0].id
    return f"Next: `wcc explain {example}` gives a statement in full. --all adds its repaired and sharpened variants."


def as_text(report: Findings, every_row: bool = False) -> str:
    finding, is_short = lead.finding(report), len(report.by_id) <= FEW_CLAIMS
    parts = [wrap(f"{lead.headline(report)}: {lead.what_ran(report)}"), "\n".join(wrap(text, "  ") for text in finding)]
    if not every_row and not is_short:
        parts.append(statements_table(report.families).text())
    elif report.claims:
        said = () if every_row else [*finding, *(outcome.reason for outcome in report.violations)]
        parts += [_formulas(report), verdicts_table(report.claims, len(report.eps) > 1, said).text()]
    if every_row:
        parts += [counts_table(report).text() if report.counts else "", assumptions_table(report).text()]
        closing = run_sentences(report)
    else:
        unusual = [report.result.message] * (report.trace.status not in ("max_iter", "max_evals", "step_tol"))
        closing = [" ".join([*lead.progress(report), *unusual]), *run_sentences(report)[1:], _next_steps(report)]
    return "\n\n".join(filter(None, [*parts, "\n".join(map(wrap, filter(None, closing)))]))
