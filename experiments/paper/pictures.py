"""Pictures of the staircase and of the counterexamples, for theory/. Every point drawn comes from a run."""

from collections.abc import Callable
from typing import Any

import numpy as np

import wcc
from experiments.paper.gallery import Gallery
from wcc.base.numbers import Array, to_floats
from wcc.report.plots.style import BLUE, GREY, VERMILION
from wcc.theories.dfmo.counterexamples import CASES, counts, single_start
from wcc.theories.dfmo.problems.drift_stairs import drift

HOLLOW = {"markerfacecolor": "none", "markersize": 7}


def _run(problem: Any) -> wcc.Report:
    return wcc.verify(problem, claims=[])


def _first_run(name: str) -> wcc.Report:
    return _run(CASES[name].built()[0].problem)


def _arrows(ax: Any, tails: Array, heads: Array) -> None:
    for tail, head in zip(tails, heads, strict=True):
        ax.annotate("", head, tail, arrowprops={"arrowstyle": "->", "color": GREY, "linewidth": 0.7})


def _staircase(left: Any, right: Any) -> None:
    report = wcc.verify("staircase:N=4,q=2", "min", max_iter=15, claims=[])
    nodes, h = report.trace.x, report.trace.x[1, 0]
    along = np.linspace(0, nodes[-1, 0], 600)
    curves, values = np.array([report.problem([x, 0.0]) for x in along]), report.trace.fun
    for i, (colour, style) in enumerate([(BLUE, "-"), (VERMILION, "--")]):
        left.plot(along / h, curves[:, i] / h**2, style, color=colour, label=f"$f_{i + 1}$")
        left.plot(nodes[:, 0] / h, values[:, i] / h**2, "o", color=colour)
    left.set(xlabel="$x_1/h$", ylabel="value$/h^2$", title="The objectives along the stairs")
    left.legend(loc="lower left")
    _arrows(right, values[:-1] / h**2, values[1:] / h**2)
    right.plot(*values.T / h**2, "o", color=BLUE, label="nodes")
    right.plot(*values[report.trace.died > 15].T / h**2, "o", color=VERMILION, label="the last list", **HOLLOW)
    for m in (0, 3, 4, 7, 8, 11, 12, 15):
        right.annotate(str(m), values[m] / h**2, (-13 if values[m, 0] < h**2 else 7, -2), textcoords="offset points")
    right.set(xlabel="$f_1/h^2$", ylabel="$f_2/h^2$", title="The run visits all 16 values in turn", xlim=(-0.4, 3.4))
    right.legend(loc="upper right")


def _plane(ax: Any, report: wcc.Report) -> None:
    """The start points, an arrow from each centre to the points that it added, and the dominated centres."""
    trace, x = report.trace, to_floats(report.trace.x)
    _arrows(ax, x[trace.centre[trace.origin[trace.starts :]]], x[trace.starts :])
    ax.plot(*x[: trace.starts].T, "s", color="black", markersize=2.4, label="start points")
    ax.plot(*x[trace.starts :].T, "o", color=BLUE, label="accepted points")
    if len(dominated := x[trace.centre[~report.measures.centre_undominated]]):
        ax.plot(*dominated.T, "o", color=VERMILION, label="explored though dominated", **HOLLOW)
    ax.set(xlabel="$x_1$", ylabel="$x_2$")
    ax.margins(0.12)


def _a(ax: Any) -> None:
    _plane(ax, _first_run("A"))
    ax.legend(loc="center", frameon=True)


def _c(ax: Any) -> None:
    _plane(ax, _first_run("C"))
    ax.set(xlim=(-3, 16))
    ax.legend(loc="center", frameon=True)


def _j(ax: Any) -> None:
    _plane(ax, _first_run("J"))
    ax.legend(loc="upper left")


def _i(ax: Any) -> None:
    _plane(ax, _run(counts.crowd(20)))
    ax.legend(loc="center left", frameon=True)


def _slopes_along_the_way(ax: Any, report: wcc.Report, second_axis: int) -> None:
    """The slope along e₂ at each accepted point, and where that direction is tried."""
    trace = report.trace
    x, slopes = to_floats(trace.x[:, 0]), to_floats(abs(report.measures.gradients[:, 0, 1]))
    ax.plot(x, slopes, "o", color=BLUE, label="accepted points")
    centres = trace.centre[trace.succeeded]
    ax.plot(x[centres], slopes[centres], "s", color="black", label="centres", **HOLLOW)
    tried = centres + second_axis
    ax.plot(x[tried], slopes[tried], "o", color=VERMILION, label=r"$\pm e_2$ is tried here", **HOLLOW)
    ax.set(xlabel="$x_1$", ylabel="slope along $e_2$", ylim=(-0.08 * slopes.max(), 1.55 * slopes.max()))
    ax.legend(loc="upper right", labelspacing=0.3, frameon=True)


def _d(ax: Any) -> None:
    report = _first_run("D")
    _slopes_along_the_way(ax, report, report.trace.r - 3)


def _l(ax: Any) -> None:
    problem = drift(4, 8)
    _slopes_along_the_way(ax, wcc.verify(problem, claims=[], max_iter=3), 4)


def _accepted_steps(ax: Any, problems: dict[str, wcc.Problem]) -> None:
    for (label, problem), colour, marker in zip(problems.items(), (BLUE, VERMILION), "os", strict=True):
        x = to_floats(_run(problem).trace.x[:, 0])
        ax.plot(x, marker, color=colour, label=label)
    ax.set(xlabel="accepted points", ylabel="$x$")
    ax.legend(loc="upper right")


def _e(ax: Any) -> None:
    _accepted_steps(ax, {f"first step $1/{2 * count}$": counts.creeping(count) for count in (10, 30)})


def _f(ax: Any) -> None:
    _accepted_steps(ax, {f"first step $2^{{-{m}}}$": counts.long_expansion("min", m) for m in (10, 30)})
    ax.legend(loc="lower center", bbox_to_anchor=(0.65, 0.0), frameon=True)


def _k(ax: Any) -> None:
    measures = _run(single_start.two_sheets(32)).measures
    ax.plot(to_floats(measures.mu.worst), color=BLUE, label=r"$\Gamma(X_k)$")
    ax.plot(to_floats(measures.delta_bar), "--", color=VERMILION, label=r"$\bar\Delta_k$")
    ax.set(xlabel="iteration $k$")
    ax.legend(loc="upper center")


PICTURES: dict[str, tuple[Callable[[Any], None], str]] = {
    "A": (_a, "The first centre adds the origin, which dominates the third centre before its turn comes."),
    "C": (
        _c,
        "With N = 3. In each iteration the lower chain dominates the head of the upper one, which still advances.",
    ),
    "D": (_d, "With n = 8. The exploration walks to where e₂ has no slope left, and only then tries it."),
    "E": (_e, "The step never changes, so a smaller first step means more iterations."),
    "F": (_f, "The first line search doubles its step once for each halving of the first step."),
    "I": (_i, "With 20 starts. Each fails once, and then one new point dominates them all. H is alike."),
    "J": (_j, "A small step from the start finds a point that dominates a distant centre."),
    "K": (_k, "The largest μ of the list returns above ¼, although the steps shrink."),
    "L": (
        _l,
        "With n = 6, three iterations. Each centre has a steep slope along e₂, which is tried where it has none.",
    ),
}


def add(gallery: Gallery) -> None:
    caption = (
        "The staircase with N = 4 and q = 2, at x₂ = 0. Each node improves on every earlier one in some objective, and "
        "a bump between two nodes blocks all other steps (theory/staircase.md)."
    )
    with gallery.figure("staircase-shape", caption, grid=(1, 2), height=2.8) as (left, right):
        _staircase(left, right)
    for name, (draw, words) in PICTURES.items():
        caption = f"Counterexample {name} of theory/counterexamples.md. {words}"
        with gallery.figure(f"counterexample-{name.lower()}", caption, height=2.3) as ax:
            draw(ax)
