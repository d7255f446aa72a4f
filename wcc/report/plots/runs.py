"""Figures of one verified run."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from wcc.base.escape import for_plot
from wcc.base.numbers import Array, to_floats
from wcc.claims import Outcome, Verdict
from wcc.report import Report
from wcc.report.plots.style import BLUE, GREY, VERMILION, drawing, label_log_axes
from wcc.report.report import require_report

SMALLEST_RATIO = 1e-200


def iteration_axis(ax: Axes) -> None:
    ax.set_xlabel("iteration $k$")
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True))


def linked_sequences(report: Report, ax: Axes | None = None, iterations: int = 60) -> Axes:
    """The tree of linked sequences over the first ``iterations``. A dot is a k in 𝒦_i, and a cross a dead end."""
    require_report(report)
    linked, last = report.measures.linked, min(iterations, report.measures.trace.nit)
    pairs = np.flatnonzero((linked.born <= last) & (linked.born < linked.gone))
    children: dict[int, list[int]] = {}
    for pair in pairs[np.argsort(linked.born[pairs], kind="stable")].tolist():
        children.setdefault(int(linked.parent[pair]), []).append(pair)
    # Depth first. A child that takes its parent's place keeps its lane, and any other opens a new one.
    lanes: dict[int, int] = {}
    stack, opened = [(root, False) for root in children[-1]], 0
    while stack:
        pair, inherits = stack.pop()
        lanes[pair], opened = (lanes[linked.parent[pair]], opened) if inherits else (opened, opened + 1)
        own = children.get(pair, [])
        stack += [(child, child == own[-1] and linked.born[child] == linked.gone[pair]) for child in own]
    alive = np.zeros(len(linked.point), dtype=bool)
    for pair in reversed(lanes):
        alive[pair] = linked.gone[pair] > last or alive[children.get(pair, [])].any()

    def path(pair: int) -> list[tuple[float, float]]:
        born, parent = linked.born[pair], linked.parent[pair]
        start = [(born - 1, lanes[parent])] if parent >= 0 else []
        return [*start, (born, lanes[pair]), (min(linked.gone[pair] - 1, last), lanes[pair]), (math.nan, math.nan)]

    def plot(points: list[Any], *form: str, **style: Any) -> None:
        axes.plot(*np.reshape(points, (-1, 2)).T, *form, **style)

    with drawing(ax) as axes:
        for living, colour, name in ((False, GREY, "dead"), (True, BLUE, "alive")):
            count = (linked.alive if living else linked.dead)[last]
            route = [point for pair in lanes if alive[pair] == living for point in path(pair)]
            plot(route, "-" if living else ":", color=colour, linewidth=0.8, label=f"{name} ({count})")
        plot(
            [(linked.born[p], lanes[p]) for p in lanes],
            "o",
            color="black",
            markersize=1.3,
            label=r"$k \in \mathcal{K}_i$",
        )
        ends = [(linked.gone[p] - 1, lanes[p]) for p in lanes if linked.dead_end[p] and linked.gone[p] <= last]
        plot(ends, "x", color=VERMILION, label="dominated")
        iteration_axis(axes)
        axes.set(ylabel="linked sequences", yticks=[])
        axes.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, columnspacing=0.8, handlelength=1.2, handletextpad=0.4
        )
    return axes


def last_at_each_step(steps: Array) -> Array:
    """For each distinct step, from the smallest up, the last k that has it."""
    return len(steps) - 1 - np.unique(steps[::-1], return_index=True)[1]


def criticality_by_step(report: Report) -> tuple[Array, Array]:
    """Δ̄_k and Γ(X_k) at the last k of each Δ̄, where both are positive."""
    steps, worst = to_floats(report.measures.delta_bar), to_floats(report.measures.mu.worst)
    last = last_at_each_step(steps)
    last = last[(worst[last] > 0) & (steps[last] > 0)]
    return steps[last], worst[last]


def descent(report: Report, ax: Axes | None = None) -> Axes:
    """The criticality of the iterate, or of the list's best and worst points, against the evaluations."""
    trace, mu = report.measures.trace, report.measures.mu
    alone = trace.list_sizes.max() == 1
    curves = {"iterate": mu.worst} if alone else {"worst point of the list": mu.worst, "best point": mu.best}
    with drawing(ax) as ax:
        for (label, values), colour in zip(curves.items(), (BLUE, VERMILION), strict=False):
            ax.step(trace.nf, np.where(values > 0, to_floats(values), np.nan), where="post", color=colour, label=label)
        ax.axhline(float(min(report.eps)), color=GREY, linestyle=":", label=r"the tolerance $\varepsilon$")
        ax.set(yscale="log", xlabel="evaluations", ylabel=r"$\|\nabla f\|$" if trace.q == 1 else r"criticality $\mu$")
        label_log_axes(ax)
        ax.legend()
    return ax


def criticality(report: Report, ax: Axes | None = None, label: str = r"$\Gamma(X_k)$", **style: Any) -> Axes:
    """Γ(X_k) against Δ̄_k, at the last k of each Δ̄."""
    require_report(report)
    steps, worst = criticality_by_step(report)
    with drawing(ax) as ax:
        style = {"marker": "o", "color": BLUE} | style
        ax.plot(steps, worst, label=label, **style)
        ax.set(xlabel=r"$\bar\Delta_k$", ylabel=r"$\Gamma(X_k)$")
        if len(steps):
            ax.set(xscale="log", yscale="log")
            label_log_axes(ax)
        else:
            ax.text(0.5, 0.5, r"$\Gamma(X_k) = 0$ whenever a step ends", ha="center", transform=ax.transAxes)
    return ax


def ratios(outcomes: Report | Iterable[Outcome], ax: Axes | None = None) -> Axes:
    """The tightest ratio of each claim, over one report or the outcomes of many. Past 1 is a violation."""
    tightest: dict[str, float] = {}
    words: dict[str, str] = {}
    for outcome in outcomes.claims if isinstance(outcomes, Report) else outcomes:
        if outcome.verdict in (Verdict.HOLDS, Verdict.VIOLATED) and (outcome.ratio or 0) > 0:
            tightest[outcome.id] = max(tightest.get(outcome.id, 0.0), outcome.ratio or 0)
            said = outcome.claim.summary and textwrap.fill(outcome.claim.summary, 34, max_lines=2, placeholder="…")
            words[outcome.id] = f"{outcome.id}: {said}" if said else outcome.id
    values, rows = np.clip(list(tightest.values()), SMALLEST_RATIO, 1e3), np.arange(len(tightest))
    with drawing(ax, height=max(0.8 + 0.26 * len(rows), 2.0)) as ax:
        ax.hlines(rows, values, 1, color="#dddddd", linewidth=0.8)
        ax.axvline(1, color="black", linewidth=0.7)
        for chosen, marker, colour, label in (
            (values <= 1, "o", BLUE, "holds"),
            (values > 1, "X", VERMILION, "violated"),
        ):
            ax.plot(values[chosen], rows[chosen], marker, color=colour, markersize=4, label=label)
        labels = ["\n".join(map(for_plot, words[id].splitlines())) for id in tightest]
        ax.set_yticks(rows, labels, fontsize=6.5, linespacing=0.9)
        ax.set(xscale="log", xlabel="observed / bound", ylim=(max(len(rows), 1) - 0.4, -0.6))
        label_log_axes(ax)
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return ax
