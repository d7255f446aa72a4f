"""An audit's figures."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wcc.auditing.findings import Findings
from wcc.base.numbers import Array
from wcc.report.plots import front
from wcc.report.plots.scaling import scaling_figure
from wcc.report.plots.style import BLUE, GREY, VERMILION, label_log_axes, new_figure, styled

MOST_STEPS = 3000
FLOOR = 1e-8  # of the largest μ; a critical point would otherwise take the whole axis
PANEL = 2.35  # inches


def figures_of(audit: Findings) -> dict[str, Figure]:
    curves = [_hypervolume] * (audit.progress.hypervolume is not None) + [_criticality] * (audit.mu is not None)
    curves = curves if audit.log.in_time_order else []
    with styled():
        figure = new_figure(PANEL * (1 + len(curves)), PANEL)
        first, *others = figure.subplots(1, 1 + len(curves), squeeze=False)[0]
        front(audit.fun, first, f"{len(audit.fun):,} non-dominated of {audit.nfev:,}")
        for draw, ax in zip(curves, others, strict=True):
            draw(audit, ax)
            ax.set(xscale="log", xlabel="evaluations", xlim=(1, max(audit.nfev, 2)))
            if audit.departure:
                ax.axvline(audit.departure.evaluation, color=GREY, linestyle=":", label="departure")
            if ax.get_legend_handles_labels()[0]:
                ax.legend(handlelength=1.4)
            label_log_axes(ax)
    if audit.problem is None or not audit.scaling:
        return {"progress": figure}
    series = {"some point": audit.scaling["first_any"], "every point": audit.scaling["first_all"]}
    scaling = scaling_figure(series, title=audit.problem.name)
    scaling.axes[0].set_ylabel(r"evaluations until $\mu \leq \varepsilon$")
    return {"progress": figure, "scaling": scaling}


def _steps(audit: Findings, ax: Axes, curve: Array, **style: object) -> None:
    shown = np.unique(np.geomspace(1, len(curve), MOST_STEPS).round().astype(int)) - 1
    across = np.append(audit.progress.archive.evaluations[shown], audit.nfev)
    ax.step(across, np.append(curve[shown], curve[-1]), where="post", **style)  # type: ignore[arg-type]


def _hypervolume(audit: Findings, ax: Axes) -> None:
    assert audit.progress.hypervolume is not None
    _steps(audit, ax, audit.progress.hypervolume, color=BLUE)
    needed = audit.progress.evaluations_to(0.99)
    ax.set(ylabel="hypervolume", title=f"99% after {needed:,} evaluations" if needed else "")


def _criticality(audit: Findings, ax: Axes) -> None:
    assert audit.mu is not None
    sizes = audit.mu.at_points[np.isfinite(audit.mu.at_points)]
    floor = FLOOR * (sizes.max(initial=0) or 1)
    _steps(audit, ax, np.maximum(audit.mu.worst, floor), color=VERMILION, label=r"largest, $\Gamma$")
    _steps(audit, ax, np.maximum(audit.mu.best, floor), color=BLUE, label=r"least, $\bar\Gamma$")
    ax.set(yscale="log", ylabel=r"$\mu$", title=r"$\mu$ on the non-dominated points")
    if audit.mu.best.min() < floor:  # let the line leave the axes, which stay with the values that are not zero
        ax.set_ylim(sizes[sizes > floor].min(initial=floor / FLOOR) / 3, 2 * floor / FLOOR)
