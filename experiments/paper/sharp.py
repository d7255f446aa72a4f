"""How near the bounds come to runs that are built to attain them, and where the paper's lose the rest."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from operator import truediv
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from sympy import Expr, Max, Symbol

import wcc
from experiments.paper.gallery import Gallery, Rows, drawn_lines
from wcc.base.printing import show
from wcc.claims import CLAIMS, Evidence
from wcc.report.plots.style import BLUE, GREEN, GREY, ORANGE, label_log_axes
from wcc.report.table import Table
from wcc.theories.dfmo import symbols as s
from wcc.theories.dfmo.claims.sharp import BASIS_SUCCESS
from wcc.theories.dfmo.problems import endless, fan, notches, relay, saddle, zigzag
from wcc.theories.dfmo.problems.staircase import staircase

Keywords = dict[str, Any]
HALVES: Keywords = {"theta": 0.5, "delta": 0.5, "c": 0.5}
HIGH_FLOOR: Keywords = {"theta": 0.5, "delta": 0.5}
PROOF, PROBLEM, PARAMETERS = "a sharper proof", "a better problem", "the parameters"
box, count = Symbol("box"), Symbol("count")


class Factor(NamedTuple):
    cause: str
    formula: Expr
    removed_by: str


_POWER, _SHARP = 2 * s.q, Max(BASIS_SUCCESS, s.c2)
FACTORS = [
    Factor("the constant of a success is rounded up", (s.c_hat / _SHARP) ** _POWER, PROOF),
    Factor("only that of a failure is needed", (_SHARP / s.c2) ** _POWER, PROOF),
    Factor("failures are paid for in volume", (s.gamma * s.c**2) ** s.q / s.c_tilde, PROOF),
    Factor("the volume to gain is not the box's", (s.Phi_0 + s.HI_bar) / box, PROOF),
    Factor("the cubes don't fill the box", box / (count * (s.gamma * s.largest_start**2) ** s.q), PROBLEM),
    Factor("the slope is small for the step", (s.c2 * s.theta * s.largest_start / s.eps) ** _POWER, PROBLEM),
    Factor("no step is as small as it may be", (s.c * s.theta) ** -_POWER, PARAMETERS),
]


def account(problem: wcc.Problem, **keywords: Any) -> list[float]:
    """The value of each factor for DFMOmin; then Proposition 13's bound over the count, and S3's."""

    def volume(run: Evidence) -> Fraction:
        return Fraction(math.prod(run.value_ranges()))

    whole, values = CLAIMS["prop-13"], {box: volume, count: lambda run: run.horizon}
    factors = [replace(whole, observed=1, bound=factor.formula, symbols=values) for factor in FACTORS]
    report = wcc.verify(problem, "min", claims=[*factors, whole, "sharp-iterations"], **keywords)
    return [float(outcome.bound / outcome.observed) for outcome in report.claims]


def _per_step() -> Table:
    long = {"theta": "0.99", "c": "0.99", "max_iter": 1}
    cases: list[tuple[str, int, wcc.Problem, str, Keywords]] = [
        ("a failure", 2, zigzag(2), "min", {"theta": 0.5}),
        *(("a success", 2, problem, "min", {}) for problem in (saddle(1), saddle(2), saddle(10), fan(10))),
        ("at the floor", 3, notches(0), "strong", {}),
        ("one expansion", 3, notches(1), "strong", {}),
        ("a long expansion", 4, notches(4), "strong", long),
        ("one expansion", 7, notches(1), "min", {}),
        ("a long expansion", 8, notches(4), "min", long),
        ("a long expansion", 12, notches(4), "min", long),
        ("at the floor", 15, notches(0), "max", {"max_iter": 1}),
        ("a failure", 15, notches(0), "max", {"c": "0.99", "step": 100, "max_iter": 1}),
    ]
    rows = []
    for case, number, problem, method, keywords in cases:
        ids = ["prop-2-repaired" if number == 2 else f"prop-{number}", f"prop-{number}-sharp"]
        paper, ours = (o.ratio for o in wcc.verify(problem, method, claims=ids, exact=True, **keywords).claims)
        rows.append([f"Proposition {number}", case, problem.name, f"{paper:.4f}", f"{ours:.4f}"])
    notes = [
        "The ratio of the two sides at the tightest step of an exact run: 1 means that the inequality is attained.",
        "Each decrease of Φ has its own best η. A long expansion is run with θ = c = 0.99. In the last row c = 0.99: "
        "both are attained, but the sharp constant is about twice the paper's, as its η is larger.",
    ]
    header = ["inequality", "case", "problem", "the paper's constant", "the sharp one"]
    return Table("How near a run comes to each per-step inequality", header, rows, "lllrr", notes)


def _end_to_end() -> Table:
    cases: list[tuple[str, int, Keywords, str, str]] = [
        ("min", 128, {}, "prop-13", "sharp-iterations"),
        ("min", 48, HIGH_FLOOR, "prop-13", "sharp-iterations"),
        ("min", 48, HALVES, "prop-13", "sharp-iterations"),
        ("light", 48, HIGH_FLOOR | {"selection": "newest"}, "prop-9-repaired", "sharp-iterations"),
        ("max", 48, {"theta": 0.75, "delta": 0.5}, "prop-17-repaired", "t2-max-iterations"),
        ("strong", 24, HIGH_FLOOR, "prop-5-repaired", "sharp-centres"),
        ("strong", 24, HIGH_FLOOR | {"skip_dominated": True}, "prop-5-skipping", "sharp-lists"),
    ]
    rows = []
    for method, size, keywords, *ids in cases:
        report = wcc.verify(zigzag(size), method, claims=ids, **keywords)
        parameters = report.trace.parameters
        ratios = [cell for o in report.claims for cell in (o.id, show(o.bound / o.observed, 3))]
        values = [show(value, 5) for value in (parameters.theta, parameters.delta, parameters.c)]
        rows.append([parameters.design.title, str(size), *values, show(report.counts[0].j_eps), *ratios])
    notes = [
        "Each bound is divided by the count that it is about, on the same run. Where the paper's statement needs a "
        "repair, the repaired one is used. DFMOlight explores its newest point, "
        "and the last run skips dominated centres.",
        "In the first row the ratio is about 1 + 4/N, and so below 1.01 at N = 512.",
    ]
    header = ["method", "N", "θ", "δ", "c", "j_ε", "the paper's bound", "over the count", "ours", "over the count"]
    return Table("Bounds on the iterations against the zigzag, at q = 2", header, rows, "lrrrrrlrlr", notes)


def _account_table(columns: dict[str, list[float]]) -> Table:
    labels = [[factor.cause, factor.removed_by] for factor in FACTORS]
    labels += [["their product: Proposition 13 over the count", ""], ["S3 over the count", ""]]
    rows = [[*label, *(show(column[i], 3) for column in columns.values())] for i, label in enumerate(labels)]
    notes = [
        "DFMOmin at q = 2 and N = 16. theory/sharp.md gives the formula of each factor. S3 keeps the last three.",
        "The zigzag's defaults, with θ, δ and c near 1, suit S3 and not Proposition 13.",
    ]
    header = ["cause", "removed by", *columns]
    return Table("Where the bound on DFMOmin's iterations exceeds the count", header, rows, "llrrr", notes)


def _draw_account(ax: Axes, values: list[float]) -> None:
    *factors, whole, _ = values
    left = list(accumulate(factors, truediv, initial=whole))
    for remedy, colour in ((PROOF, BLUE), (PROBLEM, ORANGE), (PARAMETERS, GREEN)):
        rows = [i for i, factor in enumerate(FACTORS) if factor.removed_by == remedy]
        ends = np.array([(left[i + 1], left[i]) for i in rows])
        bars = ax.barh(rows, ends[:, 1] - ends[:, 0], left=ends[:, 0], color=colour, label=remedy)
        ax.bar_label(bars, [f"× {factors[i]:,.{2 * (factors[i] < 0.995)}f}" for i in rows], padding=3, fontsize=7.5)
    ax.set_yticks(range(len(FACTORS)), [factor.cause for factor in FACTORS])
    ax.set(xscale="log", xlim=(1, whole * 3e3), ylim=(len(FACTORS) - 0.4, -0.6), xlabel="bound / count")
    ax.set_title("Proposition 13 on the staircase, factor by factor")
    ax.legend(loc="upper left", title="removed by", handlelength=1, alignment="left")
    label_log_axes(ax)


def _draw_ratios(ax: Axes) -> None:
    sizes = [4, 8, 16, 32, 64]
    for label, family, keywords, id, colour, marker in (
        ("Proposition 13, staircase", staircase, {}, "prop-13", GREY, "o"),
        ("Proposition 13, zigzag", zigzag, HALVES, "prop-13", ORANGE, "v"),
        ("S3, zigzag", zigzag, HALVES, "sharp-iterations", BLUE, "s"),
        (r"S3, zigzag, $\theta, \delta, c$ near 1", zigzag, {}, "sharp-iterations", GREEN, "D"),
    ):
        outcomes = [wcc.verify(family(size), "min", claims=[id], **keywords).claims[0] for size in sizes]
        ratios = [float(outcome.bound / outcome.observed) for outcome in outcomes]
        ax.loglog(sizes, ratios, color=colour, marker=marker, label=label)
        ax.annotate(label, (sizes[-1], ratios[-1]), (0, 5), textcoords="offset points", ha="right", color=colour)
    ax.set(xlabel="size $N$", ylabel="bound / count", ylim=(0.3, 3e16), title="What is left")
    label_log_axes(ax)


def _counts(problem: wcc.Problem, **keywords: Any) -> list[tuple[float, int | None]]:
    return [(float(one.eps), one.j_eps) for one in wcc.verify(problem, "min", claims=[], **keywords).counts]


def _draw_dimension(ax: Axes) -> None:
    sizes = np.array([3, 5, 9, 17])
    for label, colour, marker, power, problems in (
        (
            r"staircase: $\mathcal{C} + 1 = \sqrt{n - 1}$",
            BLUE,
            "o",
            2,
            [staircase(2 * (n - 1), 2, n) for n in sizes.tolist()],
        ),
        (r"relay: $\mathcal{C} = 0$", ORANGE, "s", 1, [relay(2, 2, n) for n in sizes.tolist()]),
    ):
        counts = np.array([_counts(problem)[0][1] for problem in problems])
        ax.loglog(sizes - 1, counts, color=colour, marker=marker, linestyle="", label=label)
        proved = 4.0 * (sizes - 1) ** power
        ax.loglog(sizes - 1, proved, color=colour, linewidth=0.7, label=f"$4(n - 1){'^2' * (power == 2)}$")
    ax.set(xlabel="$n - 1$", ylabel=r"iterations $j_\epsilon$", title=r"The order is $n^q$ only if $\mathcal{C}$ grows")
    ax.legend(loc="upper left")
    label_log_axes(ax)


def _draw_one_function(ax: Axes) -> None:
    eps, counts = np.array(_counts(endless(2, 5), eps=[0.99 / 2**flight for flight in range(1, 6)], max_iter=48000)).T
    ax.loglog(1 / eps, counts, color=BLUE, marker="o", label="the endless staircase")
    ax.loglog(1 / eps, eps**-4.0, color=GREY, linewidth=0.7, label=r"$\epsilon^{-4}$")
    ax.loglog(1 / eps, eps**-4.0 / np.log2(eps) ** 2, "--", color=GREY, label=r"$\epsilon^{-4}/\log_2^2(1/\epsilon)$")
    ax.set(xlabel=r"$1/\epsilon$", title="One function attains the rate, but for two logarithms")
    ax.legend(loc="upper left")
    label_log_axes(ax)


def add(gallery: Gallery) -> None:
    columns = {
        "staircase": account(staircase()),
        "zigzag, θ = δ = c = 1/2": account(zigzag(), **HALVES),
        "zigzag": account(zigzag()),
    }
    gallery.table("sharp-steps", _per_step())
    gallery.table("sharp-counts", _end_to_end())
    gallery.table("sharp-account", _account_table(columns))
    caption = (
        "The bound on DFMOmin's iterations over their count, at q = 2. Left: the factors of Proposition 13's ratio on "
        "the staircase with N = 16. Right: that bound and S3, with θ = δ = c = 1/2 on the zigzag unless stated "
        "(theory/sharp.md)."
    )
    data: Rows = [
        {"panel": 1, "series": factor.cause, "x": value, "y": row}
        for row, (factor, value) in enumerate(zip(FACTORS, columns["staircase"], strict=False))
    ]
    with gallery.figure("sharp-gap", caption, data, (1, 2), height=2.9) as (left, right):
        left.get_gridspec().set_width_ratios([1.25, 1])
        _draw_account(left, columns["staircase"])
        _draw_ratios(right)
        data += drawn_lines(right.figure)
    caption = (
        "DFMOmin at q = 2. Left: iterations against the number of variables, at a fixed ε for each family; the lines "
        "are the proved lower bounds. Right: iterations on one fixed function, at each ε just below a power of 1/2 "
        "(theory/lower-bounds.md)."
    )
    with gallery.figure("sharp-orders", caption, None, (1, 2)) as (left, right):
        _draw_dimension(left)
        _draw_one_function(right)
