"""Observed counts against 1/ε, or against a problem's parameter, beside the slope of the worst case."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from wcc.base.errors import InputError
from wcc.base.escape import for_plot
from wcc.blackbox.methods import METHOD_TITLES
from wcc.measures.fits import Series
from wcc.report.plots.style import COLOURS, COLUMN, DASHES, MARKERS, drawing, label_log_axes, styled, typeset_power

LABELS = {
    "j_eps": r"iterations $j_\varepsilon$",
    "first_any": r"iterations until some $\mu \leq \varepsilon$",
    "above_eps": r"$|K_\varepsilon|$",
    "nf": r"evaluations $Nf$",
    "nf_any": r"evaluations until some $\mu \leq \varepsilon$",
    "nf_all": r"evaluations until every $\mu \leq \varepsilon$",
    "eps": r"$1/\varepsilon$",
}
GUIDE: dict[str, Any] = {"color": "#C4C4C4", "linewidth": 3.5, "solid_capstyle": "butt", "zorder": 0}
MARKERS_A_LINE = 7
LONGEST_NAME = 48
LINE_OF_TEXT = 0.145  # inches


def looks(names: list[str]) -> list[dict[str, Any]]:
    """A style for each name. A built-in method keeps its own; hollow markers of several sizes show through a tie."""
    titles = list(METHOD_TITLES.values())
    known = [titles.index(title) if (title := name.split(",")[0]) in titles else None for name in names]
    places = [None if place in known[:index] else place for index, place in enumerate(known)]
    free = (place for place in range(len(names) + len(titles)) if place not in places)
    chosen = [(next(free) if place is None else place) % len(COLOURS) for place in places]
    return [
        {"color": COLOURS[place], "linestyle": DASHES[place], "marker": MARKERS[place]}
        | {"markersize": (6, 4.6, 3, 3, 4, 4, 5)[place], "markerfacecolor": "none", "markeredgewidth": 0.8}
        for place in chosen
    ]


def _sparse(points: int) -> list[int]:
    return cast(
        "list[int]",
        np.unique(
            np.linspace(0, points - 1, points if points < 2 * MARKERS_A_LINE else MARKERS_A_LINE).round().astype(int)
        ).tolist(),
    )


def _label(name: str, one: Series, fits: bool) -> str:
    name = for_plot(name if len(name) <= LONGEST_NAME else "…".join([name[:22], name[-25:]]))
    return f"{name}: {one.fit().brief()}" if fits else name


def _draw_counts(ax: Axes, one: Series, label: str, look: dict[str, Any], band: bool) -> None:
    x, typical = one.typical()
    ax.plot(x, typical, label=label, markevery=_sparse(len(x)) or None, **look)
    if band and (counts := one.counts[one.complete()]).shape[1] > 1:
        ax.fill_between(
            x, np.maximum(counts.min(axis=1), 1), counts.max(axis=1), color=look["color"], alpha=0.13, linewidth=0
        )
    cut = np.where(one.reached | one.complete()[:, None], 0, one.counts).max(axis=1)
    if cut.any() and one.against != "eps":
        ax.plot(one.x[cut > 0], cut[cut > 0], "^", color=look["color"], markersize=4.5)
    elif cut.any():
        first = (cut > 0).argmax()
        before = x < one.x[first]
        across, up = [*x[before][-1:], one.x[first]], [*typical[before][-1:], cut[first]]
        ax.plot(across, up, "-^", color=look["color"], linewidth=0.4, markersize=4.5, markevery=[-1])


def _draw_guides(ax: Axes, series: Mapping[str, Series]) -> None:
    """Each slope of the theory, through the middle of the series whose own is nearest. It moves no axis."""
    drawn = [one for one in series.values() if one.theory is not None and one.complete().any()]
    across, (bottom, top) = np.log(ax.get_xlim()), np.log(ax.get_ylim())
    for slope in sorted({one.theory for one in drawn if one.theory}):
        about = (one for one in drawn if one.theory == slope)
        nearest = min(about, key=lambda one: abs((one.fit().exponent or 0) - slope))
        x, y = np.median(np.log(nearest.typical()), axis=1)
        ends = np.clip(across, x + (bottom - y) / slope, x + (top - y) / slope)
        ax.plot(np.exp(ends), np.exp(y + slope * (ends - x)), label=f"the theory's slope, {slope:g}", **GUIDE)


def bound_in_words(series: Mapping[str, Series]) -> str:
    slack = min((slack for one in series.values() if (slack := one.least_slack) is not None), default=None)
    if slack is None:
        return ""
    if slack < 1:
        return "a count exceeds its bound"
    return f"the bounds are ≥ {typeset_power(slack) if slack >= 100 else int(slack)} times the counts"


def draw_series(
    ax: Axes, series: Mapping[str, Series], *, guides: bool = True, fits: bool = True, bands: bool = True
) -> None:
    """The counts on axes that fit them, without a legend."""
    if not isinstance(series, Mapping) or not all(isinstance(one, Series) for one in series.values()):
        raise InputError("a scaling plot takes a dict of names and series, such as results.labelled('j_eps')")
    for (name, one), look in zip(series.items(), looks(list(series)), strict=True):
        _draw_counts(ax, one, _label(name, one, fits), look, bands)
        variable = f"${one.against}$" if len(one.against) == 1 and one.against.isalpha() else for_plot(one.against)
        ax.set(xlabel=LABELS.get(one.against, variable), ylabel=one.statistic_in_words + LABELS[one.quantity])
    if any(np.size(line.get_xdata()) for line in ax.lines):
        ax.set(xscale="log", yscale="log")
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
        if guides:
            _draw_guides(ax, series)
        label_log_axes(ax)


def _draw_exponents(ax: Axes, series: Mapping[str, Series]) -> None:
    """The slope of each series from place to place, under a level line at the theory's."""
    highest = 1.0
    for one, look in zip(series.values(), looks(list(series)), strict=True):
        x, slopes = one.local_exponents()
        ax.plot(x, slopes, markevery=_sparse(len(x)) or None, **look)
        highest = max(highest, one.theory or 0, slopes.max(initial=0))
    for slope in {one.theory for one in series.values() if one.theory}:
        ax.axhline(slope, **GUIDE)
    ax.set(xscale="log", ylabel="local exponent", ylim=(min(ax.get_ylim()[0], -0.06 * highest), 1.14 * highest))
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))


def legend_entries(ax: Axes, series: Mapping[str, Series], bounds: bool = True) -> list[Line2D]:
    """The labelled lines, what a triangle means, and how far away the bounds are."""
    entries = [line for line in ax.lines if not str(line.get_label()).startswith("_child")]
    if any(line.get_marker() == "^" for line in ax.lines):
        entries.append(
            Line2D([], [], marker="^", color="#555555", linestyle="", label="a run stopped before it reached ε")
        )
    if bounds and (words := bound_in_words(series)):
        entries.append(Line2D([], [], linestyle="", label=words))
    return entries


def scaling(
    series: Mapping[str, Series], ax: Axes | None = None, *, bounds: bool = True, fits: bool = True, title: str = ""
) -> Axes:
    """Each named series as its geometric mean over the seeds, with their range and its fitted exponent.

    With ``bounds``, a grey guide has the theory's slope, and the legend says how far above the bounds lie.
    A triangle marks the first ε that a run did not reach, and how far it had counted.
    """
    with drawing(ax) as ax:
        draw_series(ax, series, guides=bounds, fits=fits)
        entries = legend_entries(ax, series, bounds)
        if ax.get_yscale() == "log":
            low, high = ax.get_ylim()  # make room for the legend above the data
            ax.set_ylim(top=min(low * (high / low) ** (1 / max(1 - 0.075 * len(entries), 0.5)), 1e300))
            label_log_axes(ax)
        ax.set_title(for_plot(title[:70]))
        ax.legend(handles=entries, loc="upper left", borderaxespad=0.1, handlelength=2.4, labelspacing=0.25)
    return ax


def draw_exponents_under(counts: Axes, ax: Axes, series: Mapping[str, Series]) -> None:
    """The local exponents, on axes that take over the variable's labels from those of the counts."""
    _draw_exponents(ax, series)
    ax.set(xlim=counts.get_xlim() if counts.get_xscale() == "log" else (1, 10), xlabel=counts.get_xlabel())
    label_log_axes(ax)
    counts.set_xlabel("")
    counts.tick_params(labelbottom=False)


def scaling_figure(series: Mapping[str, Series], *, title: str = "", exponents: bool = True) -> Figure:
    """One column wide: the counts, their local exponents below, and the legend under both."""
    with styled():
        figure, heights = Figure(), [2, 1][: 1 + exponents]  # inches
        counts, *lower = figure.subplots(len(heights), 1, height_ratios=heights, squeeze=False).flat
        draw_series(counts, series)
        for ax in lower:
            draw_exponents_under(counts, ax, series)
        counts.set_title(for_plot(title[:58]), y=1)
        entries = legend_entries(counts, series)
        figure.legend(handles=entries, loc="lower left", bbox_to_anchor=(0.02, 0), handlelength=2.8, labelspacing=0.3)
        # Margins are set by hand, since a layout engine draws the whole figure once more for each file.
        below = 0.52 + LINE_OF_TEXT * len(entries)
        figure.set_size_inches(COLUMN[0], height := sum(heights) + 0.24 + below)
        figure.subplots_adjust(0.155, below / height, 0.97, 1 - 0.24 / height, hspace=0.09)
        for ax in figure.axes:
            ax.yaxis.set_label_coords(-0.125, 0.5)
        figure.axes[-1].xaxis.set_label_coords(0.5, -0.24 / heights[-1])
    return figure
