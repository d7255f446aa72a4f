"""The paper's methods beside other solvers, and the forcing functions of direct search beside each other."""

import numpy as np

from experiments.paper.gallery import Gallery
from experiments.paper.scaling import UNREACHED, chosen, legend
from wcc.measures.fits import Series
from wcc.report.plots.scaling import GUIDE, draw_series, legend_entries, looks
from wcc.report.plots.style import label_log_axes
from wcc.report.table import Table
from wcc.studies import StudyResults

PEERS = (
    "n = 5, q = 2 and three seeds, from one start in the box [−5, 5]ⁿ. The paper's methods use descent directions. "
    "NSGA-II has a population of 20. NOMAD has its default searches and 1,000 evaluations, since they take "
    "milliseconds each; the others have 10,000. NOMAD's points vary with the machine, so they come from "
    "recorded runs, in experiments/studies/nomad. Every solver is judged by the non-dominated points among all that it "
    "evaluated, not by the list or population that it keeps."
)
GOALS = {"nf_any": "some point", "nf_all": "every point"}


def _least_reached(one: Series) -> str:
    """The median over the seeds."""
    return f"{np.median(np.where(one.reached, 1 / one.x[:, None], np.inf).min(axis=0)):.2g}".replace("inf", "none")


def add_peers(gallery: Gallery, results: StudyResults) -> None:
    problems = list(dict.fromkeys(row["problem"] for row in results.rows))
    caption = (
        "Evaluations until some, and until every, non-dominated point first has μ ≤ ε. NOMAD is the quickest to one "
        "such point, until it stalls or its budget ends; DFMOmin goes furthest; NSGA-II is the slowest at coarse ε, "
        f"but doesn't stall. No solver brings every point far. Runs with {PEERS} {UNREACHED}"
    )
    with gallery.figure("peers", caption, results.rows, (3, len(problems)), height=5.6) as grid:
        grid[0, 0].get_gridspec().set_height_ratios([1, 1, 0.16])
        for (*axes, below), problem in zip(grid.T, problems, strict=True):
            for ax, (quantity, goal) in zip(axes, GOALS.items(), strict=True):
                draw_series(ax, chosen(results, quantity, problem=problem), guides=False, fits=False, bands=False)
                ax.set(title=f"{problem}: {goal} is ε-critical", ylabel="evaluations")
            below.set_axis_off()
        legend(grid[2, 0], legend_entries(grid[0, 0], {}), columns=4)
    rows = []
    for problem in problems:
        some, every = (chosen(results, quantity, problem=problem) for quantity in GOALS)
        for name, one in some.items():
            x, counts = one.typical()
            at = [
                f"{counts[np.isclose(x, 1 / eps)][0]:,.0f}" if np.isclose(x, 1 / eps).any() else "–"
                for eps in (0.1, 0.01)
            ]
            rows.append([problem, name, *at, one.fit().brief(), _least_reached(one), _least_reached(every[name])])
    header = ["problem", "solver", "ε = 0.1", "ε = 0.01", "exponent", "least ε, some point", "least ε, every point"]
    notes = [
        f"Runs with {PEERS}",
        "Counts are geometric means over the seeds, with a dash if one did not get there. The least ε is their median.",
    ]
    gallery.table(
        "peers", Table("Evaluations to the first ε-critical point, by solver", header, rows, "llrrrrr", notes)
    )


def add_forcing(gallery: Gallery, results: StudyResults) -> None:
    caption = (
        "Direct search with the forcing function γβ^p, on quadratics with n = 3 and q = 1: the bound on its "
        "evaluations until ‖∇f‖ ≤ ε, and those that it took. The bound's exponent, p/min(p − 1, 1), is least at p = 2. "
        "The runs themselves suffer from a p below 2, and not from one above it. Lines are geometric means over three "
        "seeds; a bound is drawn where every run reached ε. " + UNREACHED
    )
    series = {rf"ε = {key['eps']:g}": one for key, one in results.series("nf")}
    with gallery.figure("forcing", caption, results.rows, (1, 2)) as (bounds, counts):
        draw_series(counts, series, fits=False, bands=False)
        for (name, one), look in zip(series.items(), looks(list(series)), strict=True):
            bounds.plot(one.x, np.exp(np.log(one.bounds).mean(axis=1)), label=name, **look)
        bounds.set(yscale="log", title="The bound is least at $p = 2$", ylabel="bound on the evaluations")
        counts.set(title="The runs themselves are quicker at a larger $p$")
        for ax in (bounds, counts):
            ax.set(xscale="linear", xlabel="$p$", xlim=(1.1, 4.1))
            ax.axvline(2, **GUIDE)
            label_log_axes(ax)
        counts.legend(handles=legend_entries(counts, {}), loc="upper right", handlelength=2.8)
