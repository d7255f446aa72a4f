"""A function of one or two variables that was found against a claim, with the method's trials on it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wcc.base.escape import for_plot
from wcc.base.files import PathLike
from wcc.base.numbers import Array, to_floats
from wcc.report.plots.style import BLUE, GREY, VERMILION, new_figure, save, styled
from wcc.report.report import Report

GRID = 41
NUMBERED = 30


def _span(points: Array) -> Array:
    """A square around the points, as a row of ticks for each variable."""
    half = 0.62 * (np.ptp(points, axis=0).max() or 1.0)
    return np.asarray(((points.min(axis=0) + points.max(axis=0)) / 2)[:, None] + np.linspace(-half, half, GRID))


def _trials(ax: Axes, places: Array, is_kept: Array) -> None:
    ax.plot(*places[~is_kept].T, "x", color="black", markersize=4.5, label="other trial")
    ax.plot(*places[is_kept].T, "o", color=BLUE, markersize=4.5, label="accepted")
    ax.plot(*places[0], "o", color=VERMILION, markersize=5.5, label="start")
    numbers: dict[tuple[float, ...], list[str]] = {}
    for number, place in enumerate(places[:NUMBERED].tolist(), 1):
        numbers.setdefault(tuple(place), []).append(str(number))
    for (x, y), names in numbers.items():
        ax.annotate(", ".join(names), (x, y), xytext=(3, 4), textcoords="offset points", fontsize=7)


def witness_figure(report: Report, title: str) -> Figure:
    """One panel an objective. The trials are numbered in their order, and the gradient at the start is drawn."""
    trace, problem = report.trace, report.problem
    assert trace.trials is not None and trace.n <= 2
    tried, values, kept = to_floats(trace.trials.x), to_floats(trace.trials.fun), to_floats(trace.x).tolist()
    is_kept, ticks = np.array([x in kept for x in tried.tolist()]), _span(tried)
    slopes, reach = problem.gradients(tried[:1], trace.q)[0], np.ptp(ticks[0]) / (6 if trace.n == 1 else 10)
    grid = np.linspace(ticks[0, 0], ticks[0, -1], 400)[:, None] if trace.n == 1 else np.stack(np.meshgrid(*ticks), -1)
    heights = np.apply_along_axis(problem.value, -1, grid)
    with styled():
        figure = new_figure(max(3.3 * trace.q, 4.4), 3.5)
        for i, ax in enumerate(figure.subplots(1, trace.q, squeeze=False)[0]):
            name = "$f$" if trace.q == 1 else f"$f_{{{i + 1}}}$"
            if trace.n == 1:
                ax.plot(grid[:, 0], heights[:, i], color=GREY)
                ends = np.array([-reach, reach]) / 2
                ax.plot(tried[0, 0] + ends, values[0, i] + slopes[i, 0] * ends, color=VERMILION)
                _trials(ax, np.column_stack([tried[:, 0], values[:, i]]), is_kept)
                ax.set(xlabel="$x$", ylabel=name, title=f"{name} has the slope {slopes[i, 0]:.5g} at the start")
            else:
                filled = ax.contourf(*ticks, heights[..., i], 14, cmap="YlOrBr", alpha=0.55)
                figure.colorbar(filled, ax=ax, shrink=0.8).set_label(name)
                downhill = -slopes[i] * reach / (np.linalg.norm(slopes[i]) or 1.0)
                arrow = {"color": VERMILION, "arrowstyle": "->"}
                ax.annotate("", tuple(tried[0] + downhill), tuple(tried[0]), arrowprops=arrow, annotation_clip=False)
                _trials(ax, tried, is_kept)
                steepest = f"{name} falls at the rate {np.linalg.norm(slopes[i]):.5g} along the arrow"
                ax.set(xlabel="$x_1$", ylabel="$x_2$", aspect="equal", title=steepest)
        figure.suptitle(for_plot(title), fontsize=9)
        figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3, reverse=True)
    return figure


def save_witness(report: Report, title: str, path: PathLike) -> None:
    save(witness_figure(report, title), path)
