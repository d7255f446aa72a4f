"""What a set of series shows: a few sentences, a table, and both in a notebook."""

import base64
import html
import io
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import TYPE_CHECKING

import numpy as np

from wcc.base.printing import show
from wcc.measures.fits import QUANTITIES, Fit, Series
from wcc.report.magnitudes import at_least
from wcc.report.table import Table, wrap
from wcc.studies.job import Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_NAMED = 6  # series in a sentence
ATTAINED = 0.05  # the relative distance of an exponent from the theory's
STALLED = 10  # times its last count, spent with no further tolerance reached


def _listed(words: Iterable[str]) -> str:
    *most, last = (
        f"{name} ({details})" if details else name for name, _, details in (w.partition(", ") for w in words)
    )
    return f"{', '.join(most)} and {last}" if most else last


def _growth(series: Mapping[str, Series], what: str) -> str:
    fitted = {name: one for name, one in series.items() if one.fit().law}
    if not fitted:
        return f"No growth could be fitted to the count of {what}."
    if len(series) <= MOST_NAMED:
        alike: dict[str, list[str]] = {}
        for name, one in fitted.items():
            alike.setdefault(one.growth(), []).append(name)
        first, *rest = (f"{law} for {_listed(names)}" for law, names in sorted(alike.items()))
        return (
            f"The {next(iter(series.values())).statistic_in_words}count of {what} "
            + "; ".join([first, *(text.removeprefix("grows ") for text in rest)])
            + "."
        )
    laws = Counter[str | None](one.fit().law for one in series.values())
    words = {
        "power": "grows like a power",
        "logarithm": "grows like log(1/ε)",
        "constant": "stops growing",
        None: "has no fit",
    }
    tally = "; ".join(f"{words[law]} in {laws[law]}" for law in words if laws[law])
    steepest = max(fitted, key=lambda name: fitted[name].fit().exponent or 0)
    most = f" The steepest is {_listed([steepest])}, which {fitted[steepest].growth()}." if laws["power"] else ""
    return f"Of {len(series)} series, the count of {what} {tally}.{most}"


_Kind = Enum("_Kind", "ATTAINED NEARING UNCLEAR SLOWER STEEPER")


def _kind(whole: float, last: float, doubt: float) -> _Kind:
    """From a fit's relative distance to the theory, that of its last half, and its relative uncertainty."""
    if doubt > 2 * ATTAINED and abs(whole) <= doubt:
        return _Kind.UNCLEAR
    if abs(whole) <= ATTAINED:
        return _Kind.ATTAINED
    if abs(last) <= ATTAINED and abs(whole) <= 3 * ATTAINED:
        return _Kind.NEARING
    return _Kind.SLOWER if whole < 0 else _Kind.STEEPER


def _against_theory(series: Mapping[str, Series]) -> list[str]:
    known = {name: (one.fit(), one.theory) for name, one in series.items() if one.theory and one.fit().law}
    whole = {name: (fit.exponent or 0) / theory - 1 for name, (fit, theory) in known.items()}
    last = {name: (fit.last_exponent or 0) / theory - 1 for name, (fit, theory) in known.items()}
    doubt = {name: (fit.uncertainty or 0) / theory for name, (fit, theory) in known.items()}
    kinds = {name: _kind(whole[name], last[name], doubt[name]) for name in known}
    attained, nearing, unclear, slower, steeper = ([name for name in known if kinds[name] is kind] for kind in _Kind)

    def that_is(names: list[str]) -> str:
        return "That is" if len(names) == len(series) else f"For {_some(names)}, that is"

    def rates(names: list[str]) -> str:
        return "the theory's " + " or ".join(f"ε^(−{rate:g})" for rate in sorted({known[name][1] for name in names}))

    def within(names: list[str], distances: dict[str, float]) -> str:
        return f"{rates(names)} to within {np.ceil(1000 * max(abs(distances[name]) for name in names)) / 10:g}%"

    said = [f"{that_is(attained)} {within(attained, whole)}."] if attained else []
    said += [f"{that_is(nearing)} {within(nearing, last)} over the last half of the range."] if nearing else []
    said += [f"{that_is(unclear)} too uncertain to tell from {rates(unclear)}."] if unclear else []
    said += [f"{that_is(slower)} slower than {rates(slower)}."] if slower else []
    if steeper:
        said.append(
            f"{that_is(steeper)} steeper than {rates(steeper)}, which alone violates nothing: a bound limits the "
            "count and not its slope, and may have other factors that grow."
        )
    return said


def _is_steepening(fit: Fit) -> bool:
    return fit.exponent is not None and (fit.last_exponent or 0) > fit.exponent + max(fit.uncertainty or 0, 0.5)


def _some(names: Sequence[str]) -> str:
    return _listed(names) if len(names) <= MOST_NAMED else f"{len(names)} series"


def _has_stalled(one: Series) -> bool:
    """Whether most runs spent many times their last count without reaching the next tolerance."""
    last, spent = (np.where(mask, one.counts, 0).max(axis=0, initial=0) for mask in (one.reached, ~one.reached))
    return one.against == "eps" and bool((spent > STALLED * np.maximum(last, 10)).mean() > 0.5)


def _setbacks(series: Mapping[str, Series]) -> list[str]:
    said = []
    if bent := [name for name, one in series.items() if one.against == "eps" and _is_steepening(one.fit())]:
        said.append(f"The curve steepens as it goes for {_some(bent)}, so one exponent understates its end.")
    if stalled := [name for name, one in series.items() if _has_stalled(one)]:
        said.append(f"{_some(stalled)} stalled: over 90% of the work went on a tolerance that was never reached.")
    if short := [name for name, one in series.items() if len(one.x) and not one.fit().law and name not in stalled]:
        said.append(f"The range is too short to fit {_some(short)}: raise max_evals, or give more values.")
    return said


def findings(series: Mapping[str, Series], quantity: str) -> list[str]:
    """How the counts grow, how that compares with the theory and its bounds, and what stood in the way."""
    slack = min((slack for one in series.values() if (slack := one.least_slack) is not None), default=0)
    bounds = [f"The bounds are at least {at_least(slack)} times the counts."] if slack >= 1 else []
    return [_growth(series, QUANTITIES[quantity]), *_against_theory(series), *bounds, *_setbacks(series)]


def violations_in_words(rows: Sequence[Row]) -> list[str]:
    """A line for each claim that was violated, with its first instance."""
    said = []
    for id in dict.fromkeys(row["id"] for row in rows):
        first, *others = (row for row in rows if row["id"] == id)
        where = f"by {first['method']} on {first['problem']}, seed {first['seed']}"
        more = f", and {len(others)} more time{'s' * (len(others) > 1)} (see claims.csv)" if others else ""
        said.append(f"Violated: {id}, {where}, with {first['observed']} against a bound of {first['bound']}{more}.")
    return said


def verdicts_in_words(rows: Sequence[Row]) -> list[str]:
    """A line for each claim, with how often it got each verdict."""
    tallies = {
        id: Counter(row["verdict"] for row in rows if row["id"] == id)
        for id in dict.fromkeys(row["id"] for row in rows)
    }
    return [
        f"{id}: " + ", ".join(f"{n} {verdict}" for verdict, n in tally.most_common()) + "."
        for id, tally in tallies.items()
    ]


def fits_table(series: Mapping[str, Series], against: str) -> Table:
    rows = []
    for name, one in series.items():
        fit, (x, counts) = one.fit(), one.typical()
        ends = (1 / x if against == "eps" else x)[[0, -1]] if len(x) else ()
        last = "–" if fit.last_exponent is None else f"{fit.last_exponent:z.2f}"
        extent = [" to ".join(show(end, 3) for end in ends) or "–", f"{counts.max():,.0f}" if len(x) else "–"]
        rows.append(
            [name, fit.brief(), last, show(one.theory), *extent, f"{one.least_slack:.2g}" if one.least_slack else "–"]
        )
    header = [
        "series",
        "exponent",
        "last half",
        "theory",
        "ε" if against == "eps" else against,
        "count up to",
        "bound/count",
    ]
    return Table("", header, rows, "llrrlrr")


def as_text(paragraphs: Iterable[str], table: Table) -> str:
    lines = (wrap(text.replace(" ± ", "\u00a0±\u00a0")).replace("\u00a0", " ") for text in paragraphs)
    return "\n".join(lines) + ("\n\n" + table.text() if table.rows else "")


def as_html(paragraphs: Iterable[str], table: Table, figure: "Figure | None") -> str:
    raised = (re.sub(r"\^\(([−\d. ±]+)\)", r"<sup>\1</sup>", html.escape(paragraph)) for paragraph in paragraphs)
    parts = [*(f"<p>{paragraph}</p>" for paragraph in raised), table._repr_html_()]
    if figure is not None:
        from wcc.report.plots.style import styled

        with styled():
            figure.savefig(picture := io.BytesIO(), format="png")
        data = base64.b64encode(picture.getvalue()).decode()
        parts.append(f'<img alt="The scaling plot" width="440" src="data:image/png;base64,{data}">')
    return "<div>" + "\n".join(parts) + "</div>"
