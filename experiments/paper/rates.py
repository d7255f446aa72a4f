"""The figures and the table of T4 and T5: what a selection rule, and what convexity, do to the exponent."""

from typing import Any, NamedTuple

import numpy as np

import wcc
from experiments.paper.gallery import Gallery
from experiments.paper.rate_families import convex_zigzag, ramp_then_staircase
from wcc.base.numbers import Array
from wcc.report.plots.style import BLUE, GREEN, VERMILION, label_log_axes
from wcc.report.table import Table

BY_Q = {2: (BLUE, "o"), 3: (VERMILION, "s"), 4: (GREEN, "D")}
POLLS: dict[str, dict[str, Any]] = {
    "descent": {"directions": "descent"},
    "coordinate": {},
    "off the grid": {"c": 0.7, "delta": 0.6},
}
LONG_RUNS = [  # q, n, the poll, iterations and seeds
    (2, 3, "descent", 60_000, 3),
    (2, 3, "off the grid", 60_000, 3),
    *((2, n, "coordinate", 60_000, 3) for n in (2, 3, 5)),
    (3, 3, "descent", 60_000, 3),
    (3, 3, "off the grid", 330_000, 1),
    (3, 3, "coordinate", 60_000, 3),
]


def _slope(x: Array, y: Array) -> float:
    return float(np.log(y[-1] / y[0]) / np.log(x[-1] / x[0]))


def _draw(ax: Any, points: list[tuple[float, int]], q: int, label: str, hollow: bool) -> float:
    """One series, and its slope between the last two points."""
    (x, y), (colour, marker) = np.array(points).T, BY_Q[q]
    line = {"linestyle": "--", "markerfacecolor": "none", "markersize": 1.6 * q} if hollow else {}
    ax.loglog(x, y, color=colour, marker=marker, label=label, **line)
    return _slope(x[-2:], y[-2:])


def _write_at_end(ax: Any, text: str) -> None:
    ax.annotate(text, ax.lines[-1].get_xydata()[-1], xytext=(0, 6), textcoords="offset points", ha="center")


def _first_critical(size: int, q: int, method: str, **keywords: Any) -> tuple[float, int]:
    case = ramp_then_staircase(size, q)
    limit = size + 20 + (size**q if method == "min" else 0)
    first = case.verify(method=method, claims=[], max_iter=limit, **keywords).counts[0].first_any
    if first is None:
        raise RuntimeError(f"{method} did not reach ε in {limit} iterations at N = {size}, q = {q}")
    return 1 / case.eps, first


def _add_one_sequence(gallery: Gallery) -> None:
    caption = (
        "Iterations until the first ε-critical point, on a ramp of N stairs followed by the staircase, with "
        'ε = 1/(3√N). DFMOmin walks all of it. DFMOlight with `selection="one-sequence"` stops at the foot of the '
        "ramp, for every q; no rule can stop sooner (theory/one-sequence.md). Slopes are between the last two points."
    )
    with gallery.figure("one-sequence", caption, height=2.9) as ax:
        for q, sizes in {2: (4, 8, 16, 32, 64), 3: (4, 6, 9, 13, 18), 4: (4, 5, 7, 9)}.items():
            slope = _draw(ax, [_first_critical(size, q, "min") for size in sizes], q, f"DFMOmin, $q = {q}$", False)
            _write_at_end(ax, f"{slope:.2f}")
        slopes = []
        for q in BY_Q:
            points = [_first_critical(4**i, q, "light", selection="one-sequence") for i in range(1, 6)]
            slopes.append(f"{_draw(ax, points, q, f'one sequence, $q = {q}$', True):.2f}")
        _write_at_end(ax, "\n".join(dict.fromkeys(slopes)))
        ax.set(xlabel=r"$1/\varepsilon$", ylabel="iterations", title="Slope $2q$, against 2 for every $q$")
        ax.set(xlim=(5.3, 140), ylim=(2, 2e4))
        ax.legend(loc="lower right", labelspacing=0.3, borderaxespad=0.1)
        label_log_axes(ax)


class Levels(NamedTuple):
    """DFMOmax on a quadratic, at the first k with Δ̄ at most each power of 1/2."""

    step: Array
    iterations: Array
    list_size: Array
    worst_mu: Array


def _levels(q: int, n: int, poll: str, iterations: int, seed: int = 0) -> Levels:
    problem = f"quadratic:n={n},q={q},condition=3,seed={seed}"
    measures = wcc.verify(problem, "max", max_iter=iterations, step_tol=0, claims=[], **POLLS[poll]).measures
    steps = 0.5 ** np.arange(2, np.floor(-np.log2(measures.delta_bar.min())) + 1)
    k = np.array([np.argmax(measures.delta_bar <= step) for step in steps])
    return Levels(steps, k, measures.trace.list_sizes[k], measures.mu.worst[k])


def _draw_attained(ax: Any) -> None:
    for q, strongly, widths in [
        (2, True, (8, 16, 32, 64, 96)),
        (2, False, (4, 8, 12, 16, 24)),
        (3, True, (8, 12, 16, 24, 28)),
        (3, False, (6, 8, 12, 16)),
    ]:
        points = []
        for width in widths:
            case = convex_zigzag(1 / width, q, strongly)
            above = case.verify(method="max", claims=[]).measures.mu.best > case.eps
            points.append((1 / case.eps, int(above.cumprod().sum())))
        _draw(ax, points, q, f"{'strongly ' * strongly}convex, $q = {q}$", not strongly)
        _write_at_end(ax, f"${2 * q - 1 - strongly}$")
    ax.set(xlabel=r"$1/\varepsilon$", ylabel=r"iterations with $\bar\Gamma > \varepsilon$")
    ax.set_title("Worst cases: slopes $2q - 2$ and $2q - 1$")
    ax.legend(loc="lower right", labelspacing=0.2, borderaxespad=0.1)


def _draw_ordinary(ax: Any) -> None:
    for n, poll, iterations, colour, marker in [
        (3, "descent", 7_500, BLUE, "o"),
        (3, "coordinate", 33_000, VERMILION, "s"),
        (2, "coordinate", 23_000, GREEN, "D"),
    ]:
        run = _levels(2, n, poll, iterations)
        face = colour if poll == "descent" else "white"
        style = {"color": colour, "marker": marker, "markerfacecolor": face, "label": f"{poll}, $n = {n}$"}
        ax.loglog(1 / run.step, run.iterations, "-" if poll == "descent" else "--", **style)
        _write_at_end(ax, f"{_slope(1 / run.step[-2:], run.iterations[-2:]):.1f}")
    ax.set(xlabel=r"$1/\bar\Delta$", ylabel="iterations")
    ax.set_title("Ordinary quadratics, $q = 2$: a jump, then 2, or less on a grid")
    ax.legend(loc="lower right", labelspacing=0.2, borderaxespad=0.1)


def _add_convex(gallery: Gallery) -> None:
    caption = (
        "Left: DFMOmax on the slow runs of theory/lower-bounds.md, each marked with its proved exponent. Right: "
        "DFMOmax on `quadratic:q=2,condition=3`, each run marked with its slope over the last halving of the step."
    )
    with gallery.figure("convex", caption, grid=(1, 2), height=2.9) as (left, right):
        _draw_attained(left)
        _draw_ordinary(right)
        for ax in (left, right):
            ax.margins(0.09)
            label_log_axes(ax)


def add(gallery: Gallery) -> None:
    _add_one_sequence(gallery)
    _add_convex(gallery)


def local_exponents() -> Table:
    """The table of theory/convex.md, which takes minutes."""
    rows = []
    for q, n, poll, iterations, seeds in LONG_RUNS:
        runs = [_levels(q, n, poll, iterations, seed) for seed in range(seeds)]
        last = np.log2([[a[-1] / a[-2] for a in (run.list_size, run.iterations, 1 / run.worst_mu)] for run in runs])
        ranges = [" to ".join(dict.fromkeys(f"{end:.1f}" for end in (min(column), max(column)))) for column in last.T]
        rows.append([str(q), str(n), poll, str(2 * q - 2), *ranges])
    header = ["q", "n", "Directions", "2q − 2", "Length of the list", "Iterations", "1/Γ"]
    return Table("Exponents in 1/Δ̄, over its last halving", header, rows, "rrlrrrr")


if __name__ == "__main__":
    print(local_exponents().markdown())
