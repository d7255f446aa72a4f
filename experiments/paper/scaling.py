"""The figures and tables of the scaling studies."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from experiments.paper.gallery import Gallery
from wcc import plots
from wcc.blackbox.methods import METHOD_TITLES
from wcc.measures.fits import Series
from wcc.report.plots.scaling import GUIDE, draw_exponents_under, draw_series, legend_entries, looks
from wcc.report.plots.style import label_log_axes
from wcc.report.table import Table
from wcc.solver.methods import PAPER_METHODS
from wcc.studies import StudyResults

OBJECTIVES = (1, 2, 3)
LEGEND = "The legend gives each fitted exponent with its 95% interval. The grey guide has the slope 2q."
UNREACHED = "A triangle marks where some run stopped before it reached ε, and how far it had counted; no fit uses it."
STAIRCASE = (
    "The staircase is a family indexed by ε = 1/(3√N). It is run from the origin with steps 1/√N, θ = γ = c = 1/2, "
    "δ = 2/3 and coordinate directions. DFMOlight explores its newest point (theory/staircase.md)."
)
RANDOM = (
    "n = 3, condition 3, four seeds, descent directions, and skipping for DFMOstrong, so that proved bounds in μ apply"
)


def chosen(results: StudyResults, quantity: str, **wanted: object) -> dict[str, Series]:
    """The series with these settings, by their methods' titles, the built-in ones first."""
    titles = {record["settings"]["method"]: record["about"]["title"] for record in results.records}
    found = {key["method"]: series for key, series in results.series(quantity) if wanted.items() <= key.items()}
    return {titles[method]: found[method] for method in (*METHOD_TITLES, *titles) if method in found}


def legend(ax: Axes, entries: list[Line2D], columns: int = 1) -> None:
    """Fill the axes with a legend alone."""
    ax.set_axis_off()
    shown = ax.legend(handles=entries, loc="upper left", ncols=columns, handlelength=2.8, labelspacing=0.25)
    shown.set(in_layout=False, bbox_to_anchor=(-0.12, 1.12))


def _by_objectives(grid: Any, results: StudyResults, quantity: str, **wanted: object) -> None:
    """A column for each q: the counts, their local exponents and the legend."""
    grid[0, 0].get_gridspec().set_height_ratios([2, 1, 1.05])
    for (counts, exponents, below), q in zip(grid.T, OBJECTIVES, strict=True):
        series = chosen(results, quantity, q=q, **wanted)
        draw_series(counts, series)
        draw_exponents_under(counts, exponents, series)
        counts.set_title(f"$q = {q}$")
        legend(below, legend_entries(counts, series))
        for ax in (counts, exponents) * (q > 1):
            ax.set_ylabel("")


def add_headline(gallery: Gallery, staircase: StudyResults, random: StudyResults) -> None:
    caption = (
        "The theory's ε^(−2q) iterations are really needed on the staircase, by all four methods, and random "
        "quadratics need fewer. The grey lines are the staircase's (3ε)^(−2q), not bounds. Each count is "
        "the method's own j_ε: DFMOstrong and DFMOmax wait for the whole list "
        f"to be ε-critical, and the other two for one point. {STAIRCASE} The quadratics have {RANDOM}. "
        "Their exponents are fitted over the whole range; DFMOmax's slope is steeper at its end."
    )
    rows = [*staircase.rows, *(row for row in random.rows if (row["problem"], row["q"]) == ("quadratic", 2))]
    with gallery.figure("headline", caption, rows, (1, 2), height=3.1) as (hard, easy):
        for q, place in zip(OBJECTIVES, ((215, 8e2), (56, 1.6e4), (6.3, 4e4)), strict=True):
            series = chosen(staircase, "j_eps", q=q)
            _draw_plainly(hard, series)
            x = series["DFMOmin"].x[[0, -1]] * [0.93, 1.1]
            hard.plot(x, (x / 3) ** (2 * q), **GUIDE)
            hard.text(*place, rf"$q = {q}$" + "\n" + rf"$\varepsilon^{{-{2 * q}}}$", fontsize=11, va="center")
        _draw_plainly(easy, series := chosen(random, "j_eps", problem="quadratic", q=2))
        easy.plot(x := np.array([3, 80]), (x / 3) ** 4, **GUIDE)
        easy.text(65, 2e4, "worst-case rate\n" + r"for $q = 2$: $\varepsilon^{-4}$", fontsize=10, va="center")
        for name, one in series.items():
            x, counts = one.typical()
            easy.annotate(
                rf"$\varepsilon^{{-{one.fit().exponent:.1f}}}$",
                (x[-1], counts[-1]),
                (5, -11 if name == "DFMOstrong" else 1),
                textcoords="offset points",
                fontsize=10,
            )
        hard.set(title="On the worst-case family, the theory's rate is attained", ylabel="iterations to reach ε")
        easy.set(title="On random quadratics, the work grows more slowly")
        for ax, limits in ((hard, (3.3, 450)), (easy, (0.7, 7000))):
            ax.set(xscale="log", yscale="log", xlim=limits, ylim=(0.7, 6e5), xlabel=r"$1/\varepsilon$")
            ax.title.set_fontsize(9.5)
            label_log_axes(ax)
        entries = [*hard.lines[:4], Line2D([], [], label=r"rate $\varepsilon^{-2q}$", **GUIDE)]
        hard.legend(handles=entries, loc="lower right", handlelength=2.8, labelspacing=0.3, fontsize=8)


def _draw_plainly(ax: Axes, series: Mapping[str, Series]) -> None:
    for (name, one), look in zip(series.items(), looks(list(series)), strict=True):
        x, counts = one.typical()
        ax.plot(x, counts, label=name, markevery=slice((len(x) - 1) % (gap := len(x) // 7 + 1), None, gap), **look)


def add_staircase(gallery: Gallery, results: StudyResults) -> None:
    captions = {
        ("staircase", "first_any"): "Iterations until the first ε-critical point, and their slope between members.",
        ("staircase-evaluations", "nf"): "Evaluations up to each method's own j_ε. DFMOstrong explores a list of about "
        "N^(q−1) points at each iteration, so its exponent tends to 4q − 2: its bound has the factor L(ε).",
    }
    for (name, quantity), caption in captions.items():
        with gallery.figure(name, f"{caption} {STAIRCASE} {LEGEND}", results.rows, (3, 3), height=4.5) as grid:
            _by_objectives(grid, results, quantity)
    rows = []
    for q in OBJECTIVES:
        counts = [chosen(results, quantity, q=q) for quantity in ("first_any", "j_eps", "nf")]
        for name, first in counts[0].items():
            fits = [series[name].fit() for series in counts]
            cells = [cell for fit in fits for cell in (fit.brief(), f"{fit.last_exponent:.3f}")]
            rows.append([str(q), name, f"{first.x[-1] / first.x[0]:.1f}", f"{first.counts.max():,.0f}", *cells])
    header = ["q", "method", "span of ε", "iterations"]
    header += [cell for count in ("first critical point", "own j_ε", "evaluations") for cell in (count, "last half")]
    notes = [
        STAIRCASE,
        "Each count has terms of lower order, such as the 2N^(q−1) iterations that DFMOmax needs past the last node. "
        "They pull the fit over the whole range below 2q, at times by more than its interval covers. The last "
        "half is the slope over the smaller ε alone.",
    ]
    table = Table("Fitted exponents of 1/ε on the staircase", header, rows, "rlrrrrrrrr", notes)
    gallery.table("staircase-exponents", table)


def add_random_families(gallery: Gallery, results: StudyResults) -> None:
    families = list(dict.fromkeys(row["problem"] for row in results.rows))
    for family in families:
        caption = (
            f"Each method's own j_ε on the {family} family: {RANDOM}. Lines are geometric means, and bands are "
            f"ranges, over the seeds. {LEGEND} {UNREACHED}"
        )
        rows = [row for row in results.rows if row["problem"] == family]
        with gallery.figure(f"random-{family}", caption, rows, (3, 3), height=4.6) as grid:
            _by_objectives(grid, results, "j_eps", problem=family)
    table = []
    for q, method in itertools.product(OBJECTIVES, PAPER_METHODS):
        name, cells = METHOD_TITLES[method], []
        own, evaluations = (
            [chosen(results, count, q=q, problem=f)[name] for f in families] for count in ("j_eps", "nf")
        )
        for fit in (series.fit() for series in own):
            cells += [fit.brief(), f"{np.log10((fit.x_to or 1) / (fit.x_from or 1)):.1f}"]
        slack = (min(filter(None, (one.least_slack for one in series)), default=None) for series in (own, evaluations))
        table.append([str(q), name, *cells, *(f"{value:.0e}" if value else "–" for value in slack)])
    header = [
        "q",
        "method",
        *(cell for family in families for cell in (family, "decades")),
        "bound / j_ε",
        "bound / Nf",
    ]
    notes = [
        f"Runs with {RANDOM}. The tolerances are those that all four runs reached; beside each fit is how many decades "
        "they span. The last two columns give the smallest ratio over all runs.",
        "Where DFMOmax's curves steepen as ε falls, its exponents understate their ends. There is no fit where "
        "the budget let neither ε nor the count span a factor of 10.",
    ]
    title = "How j_ε grows with 1/ε on the random families"
    gallery.table("random-exponents", Table(title, header, table, "rlrrrrrrrr", notes))


def add_dimension(gallery: Gallery, results: StudyResults) -> None:
    caption = (
        "Dependence on n, for rotated quadratics with q = 2, ε = 0.1 and descent directions. The grey lines have the "
        f"slopes of Table 1, n^q and n^(q+1), at an arbitrary height. Bands are ranges over the seeds. {UNREACHED}"
    )
    with gallery.figure("dimension", caption, results.rows, (2, 2), height=3.5) as grid:
        grid[0, 0].get_gridspec().set_height_ratios([2.4, 1])
        for (ax, below), (quantity, power, label) in zip(
            grid.T, (("j_eps", 2, "$n^q$"), ("nf", 3, "$n^{q+1}$")), strict=True
        ):
            series = chosen(results, quantity)
            draw_series(ax, series)
            n, top = series["DFMOmax"].x, max(one.counts[0].max() for one in series.values())
            ax.plot(n, top * (n / n[0]) ** power, label=label, **GUIDE)
            legend(below, legend_entries(ax, series, bounds=False))


def add_expansion(gallery: Gallery, results: StudyResults) -> None:
    caption = (
        "What expansion buys: evaluations until the first point with μ ≤ 0.1, against the first step, on rotated "
        "quadratics with n = 3 and q = 2. Both methods select round-robin and poll the coordinates. Lines are "
        f"geometric means, and bands are ranges, over the seeds. {UNREACHED}"
    )
    with gallery.figure("expansion", caption, results.rows) as ax:
        series = {METHOD_TITLES[key["method"]]: one for key, one in results.series("nf")}
        plots.scaling(series, ax, bounds=False, fits=False)
        ax.set_xlabel(r"first step $\Delta_0$")
