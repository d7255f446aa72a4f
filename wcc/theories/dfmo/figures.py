"""The figures of the paper's cost function Φ."""

from collections.abc import Iterator
from typing import cast

import numpy as np
from matplotlib.axes import Axes

from wcc import InputError, Report
from wcc.authoring import Array, to_floats
from wcc.authoring.figures import COLOURS, drawing, iteration_axis

MOST_MARKERS = 3000
OBSERVED, GUARANTEED = COLOURS[0], COLOURS[3]


def _followed(report: Report) -> tuple[Array, Array, Array, Array, str]:
    """The method's own Φ: its k, its values, the steps before and after each change, and the step's symbol.

    For DFMOlight and its kin it follows the linked sequence with the most changes.
    """
    if not isinstance(report, Report) or "c_tilde" not in report.constants:
        raise InputError("Φ is drawn from the Report that wcc.verify returns, with the theory dfmo")
    measures, design, eta = report.measures, report.trace.parameters.design, report.constants["eta"]
    ks = np.arange(measures.trace.nit + 1)
    if design.parts["selection"] == "smallest-step":
        return ks, measures.phi(eta, "min"), measures.xi[:-1], measures.xi[1:], r"\xi_k"
    if not design.one_centre or len(ks) == 1:
        return ks, measures.phi(eta), measures.delta_bar[:-1], measures.delta_bar[1:], r"\bar\Delta_k"
    linked = measures.linked
    sequence = linked.ending_at(int(linked.along(linked.generated.astype(int)).argmax()))
    return (
        np.append(0, sequence.indices),
        measures.phi(eta, sequence),
        measures.delta_in,
        measures.delta_out,
        r"\Delta_{j_k}",
    )


def _guaranteed(report: Report, steps: Array) -> Array:
    return cast(Array, to_floats(report.constants["c_tilde"]) * to_floats(steps) ** (2 * report.trace.q))


def potential(report: Report, ax: Axes | None = None) -> Axes:
    """Φ_k, under the line that Proposition 4, 8 or 12 guarantees."""
    ks, phi, _, after, symbol = _followed(report)
    ceiling = to_floats(phi[0]) - np.append(0, np.cumsum(_guaranteed(report, after[ks[1:] - 1])))
    with drawing(ax) as ax:
        ax.plot(ks, ceiling, "--", color=GUARANTEED, label=rf"$\Phi_0 - \tilde c\,\sum {symbol}^{{2q}}$")
        ax.plot(ks, to_floats(phi), "o-" if len(ks) < 60 else "-", color=OBSERVED, label=r"$\Phi_k$")
        iteration_axis(ax)
        ax.set_ylabel(r"$\Phi_k$" if "j_k" not in symbol else r"$\Phi_{j_k}$ on the longest sequence")
        ax.legend(loc="center right")
    return ax


def potential_decrease(report: Report, ax: Axes | None = None) -> Axes:
    """Each iteration's decrease of Φ, above the decrease that is guaranteed."""
    _, _, before, after, symbol = _followed(report)
    shown = slice(None, None, len(after) // MOST_MARKERS + 1)
    ks = np.arange(1, len(after) + 1)[shown]
    decrease = -to_floats(report.measures.phi_changes(report.constants["eta"], before, after))
    with drawing(ax) as ax:
        ax.plot(ks, decrease[shown], "o", color=OBSERVED, markersize=2.5 if len(ks) < 200 else 1, label="observed")
        guarantee = rf"guaranteed, $\tilde c\,{symbol}^{{2q}}$"
        ax.plot(ks, _guaranteed(report, after)[shown], "_", color=GUARANTEED, markersize=4, label=guarantee)
        iteration_axis(ax)
        ax.set(ylabel=r"decrease of $\Phi$", yscale="log" if (decrease > 0).any() else "linear")
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, columnspacing=0.4, handletextpad=0)
    return ax


def for_page(report: Report) -> Iterator[tuple[Axes, str]]:
    """Only where a claim on the decrease of Φ was decided, since these draw its guarantee."""
    if any(o.id in ("prop-4", "prop-8") and o.verdict in ("holds", "violated") for o in report.claims):
        yield potential(report), "The cost function Φ, under the line that the theory guarantees."
        yield potential_decrease(report), "Each iteration's decrease of Φ, and the guaranteed one."
