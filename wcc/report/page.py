"""A report as one HTML page that needs no other file."""

import base64
import tempfile
from collections.abc import Iterator
from html import escape
from pathlib import Path

from matplotlib.axes import Axes

from wcc.base.files import PathLike, write_text
from wcc.report import Report, lead, markup, plots
from wcc.report.plots.runs import criticality_by_step, descent
from wcc.report.report import require_report
from wcc.version import __version__

_BODY = (
    "body { font: 15px system-ui, sans-serif; color: #1a1a1a; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; }"
)


def _figures(report: Report) -> Iterator[tuple[Axes, str]]:
    """A plot that would be empty is left out."""
    trace, measures = report.trace, report.measures
    design, main = trace.parameters.design, [family.main for family in report.families]
    if trace.q > 1:
        yield plots.front(report.result.fun), "The final list, in objective space."
    if not trace.nit:
        return
    if measures.differentiable and (measures.mu.worst > 0).sum() > 1:
        yield descent(report), "How far from critical the run is, against its evaluations."
    if trace.q > 1 and not design.is_written_out:
        yield from report.theory.figures(report) if report.theory.figures else ()
        if measures.differentiable and len(criticality_by_step(report)[0]) > 1:
            yield plots.criticality(report), "The least critical point of the list, against the largest step."
        if design.one_centre:
            yield plots.linked_sequences(report), "The linked sequences of the first iterations."
    if any(outcome.verdict in ("holds", "violated") and (outcome.ratio or 0) > 0 for outcome in main):
        yield plots.ratios(main), "How near each statement came to failing."


def _figure(ax: Axes, caption: str) -> str:
    text = escape(caption)
    with tempfile.TemporaryDirectory() as folder:
        plots.save(ax, path := Path(folder) / "figure.png")
        data = base64.b64encode(path.read_bytes()).decode()
    return f'<figure><img src="data:image/png;base64,{data}" alt="{text}"><figcaption>{text}</figcaption></figure>'


def write_page(report: Report, path: PathLike) -> None:
    """Write the finding, each statement with its details, the run and its plots."""
    require_report(report)
    figures = '<h2>Plots</h2><div class="figures">' + "\n".join(_figure(*one) for one in _figures(report)) + "</div>"
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>{escape(lead.headline(report))}</title><style>{_BODY}{markup.CSS}</style>"
    body = markup.body(report, figures) + f'<p class="note">Written by wcc {__version__}.</p>'
    write_text(
        path, f'<!doctype html>\n<html lang="en"><head>{head}</head><body class="wcc">\n{body}\n</body></html>\n'
    )
