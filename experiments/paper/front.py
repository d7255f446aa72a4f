"""The figure of T6: the distance from the list to a known Pareto front, against evaluations (theory/front.md)."""

from itertools import product
from typing import Any

import numpy as np

import wcc
from experiments.paper.gallery import Gallery
from wcc.base.numbers import Array
from wcc.claims import CLAIMS
from wcc.report.plots.style import BLUE, GREEN, GREY, VERMILION, label_log_axes
from wcc.theories.dfmo.claims.front import front_errors
from wcc.theories.dfmo.subsets import subsets

START = [1.3, -0.4, 0.9]
PARTS = {2: 2000, 3: 40}  # of each edge of the Pareto set, where the front is sampled
RUNS: list[tuple[int, str, str, dict[str, Any]]] = [
    (2, "subset directions", BLUE, {"method": subsets}),
    (2, "descent directions", GREEN, {"method": "max", "directions": "descent"}),
    (3, "subset directions", VERMILION, {"method": subsets}),
]


def spheres(q: int) -> wcc.Problem:
    """f_i = ‖x − e_i‖² in three variables. Its Pareto set is the simplex with the corners e_i."""
    corners = np.eye(3)[:q]
    return wcc.Problem(
        lambda x: ((x - corners) ** 2).sum(axis=-1),
        START,
        gradient=lambda x: 2 * (x - corners),
        lipschitz=2,
        convexity=2,
    )


def known_front(q: int) -> tuple[Array, Array]:
    """A grid on the Pareto set of `spheres`, and its values."""
    grid = [(*row, PARTS[q] - sum(row)) for row in product(range(PARTS[q] + 1), repeat=q - 1) if sum(row) <= PARTS[q]]
    points = np.array(grid) / PARTS[q] @ np.eye(3)[:q]
    return points, spheres(q).fun(points[:, None])


def errors_and_bounds(q: int, **keywords: Any) -> tuple[Array, Array, Array]:
    """For each list that T6 speaks of: the evaluations so far, its error against the known front, and T6's bound."""
    claim, seen = CLAIMS["t6-front"], list[Array]()

    def note_the_bound(run: wcc.claims.Evidence) -> int:
        seen.extend([claim.where(run), claim.bound(run)])
        return 0

    trace = wcc.verify(spheres(q), claims=[wcc.Claim("bound", note_the_bound, 1)], **keywords).trace
    late, bounds = seen[:2]
    newest = np.searchsorted(trace.born, np.flatnonzero(late), side="right") - 1
    return trace.nf[: len(late)][late], front_errors(trace.fun, known_front(q)[1])[newest], bounds[late]


def _draw_errors(ax: Any) -> None:
    for q, name, colour, keywords in RUNS:
        evaluations, errors, bounds = errors_and_bounds(q, max_evals=30_000, **keywords)
        for values, style, label in ((errors, "-", f"$q = {q}$, {name}"), (bounds, ":", f"bound, q = {q}, {name}")):
            changes = np.append(np.diff(values, prepend=np.inf)[:-1] != 0, True)
            ax.loglog(evaluations[changes], values[changes], style, color=colour, drawstyle="steps-post", label=label)
    ax.set(xlabel="evaluations", ylabel="distance to the front", title="The distance, and its bound (dotted)")
    ax.legend(handles=ax.lines[::2], loc="lower left")
    label_log_axes(ax)


def _draw_lists(ax: Any) -> None:
    ax.plot(*known_front(2)[1][::40].T, color=GREY, label="the Pareto front")
    for evaluations, colour, marker in ((40, VERMILION, "s"), (400, BLUE, "o")):
        listed = wcc.minimize(spheres(2), method=subsets, max_evals=evaluations).fun
        ax.plot(*listed.T, marker, color=colour, markerfacecolor="none", label=f"after {evaluations} evaluations")
    ax.set(xlabel="$f_1$", ylabel="$f_2$", title="The list at $q = 2$, with subset directions")
    ax.legend()


def add(gallery: Gallery) -> None:
    caption = (
        "DFMOmax on f_i = ‖x − e_i‖² in three variables, whose Pareto front is known. The distance is the least e such "
        "that each point of a fine grid on the front, with e added to every objective, is above a listed value. "
        "The dotted lines are the bound of T6 (theory/front.md)."
    )
    with gallery.figure("front-distance", caption, grid=(1, 2), height=2.9) as (left, right):
        _draw_lists(left)
        _draw_errors(right)
