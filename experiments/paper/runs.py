"""The figures of single runs, and of the claims' tightness."""

from dataclasses import replace

import numpy as np

import wcc
from experiments.paper.gallery import Gallery
from wcc import plots
from wcc.claims import CLAIMS, Outcome, Verdict
from wcc.report.plots.runs import last_at_each_step
from wcc.report.plots.style import BLUE, GREY, VERMILION
from wcc.studies import StudyResults


def _statement_of(claim: wcc.Claim) -> wcc.Claim:
    return _statement_of(CLAIMS[claim.variant_of]) if claim.variant_of else claim


def add_tightness(gallery: Gallery, results: StudyResults) -> None:
    tightest: dict[str, Outcome] = {}
    for row in sorted((row for row in results.claims if row["ratio"]), key=lambda row: row["ratio"]):
        if row["verdict"] in (Verdict.HOLDS, Verdict.VIOLATED):
            tightest[row["id"]] = Outcome(CLAIMS[row["id"]], Verdict(row["verdict"]), ratio=row["ratio"])
    outcomes = [tightest[id] for id in CLAIMS if id in tightest]
    caption = (
        f"How near each statement came to failing, over {len(results.records)} ordinary runs. Left: the inequalities "
        "about one step, of which several are attained. Right: the bounds on counts, which come nearest at q = 1 and a "
        "large ε. Each is shown in the variant that came closest, and the data have every variant."
    )
    data = [{"claim": o.id, "standing": o.claim.standing, "verdict": o.verdict, "ratio": o.ratio} for o in outcomes]
    by_statement = [replace(outcome, claim=_statement_of(outcome.claim)) for outcome in outcomes]
    with gallery.figure("tightness", caption, data, (1, 2), height=5.6) as axes:
        for ax, is_count, title in zip(axes, (False, True), ("Lemmas about one step", "Bounds on counts"), strict=True):
            plots.ratios([one for one in by_statement if (one.claim.rows == "run") == is_count], ax)
            ax.set_title(title, pad=20)


def _add_assumption_3(gallery: Gallery) -> None:
    problem = "quadratic:n=2,q=2,condition=10,seed=1"
    caption = (
        f"DFMOstrong with skipping on `{problem}`, for 120,000 evaluations. Left: Γ against Δ̄, with the slope 1 that "
        "the theory gives in grey. Right: the share of an iteration's centres at which Assumption 3 breaks, with "
        "μ_D ≤ 0 < μ. With descent directions Γ follows Δ̄ by T1, whatever that share."
    )
    with gallery.figure("assumption-3", caption, grid=(1, 2)) as (left, right):
        for directions, colour, marker in (("coordinate", VERMILION, "s"), ("descent", BLUE, "o")):
            report = wcc.verify(problem, directions=directions, skip_dominated=True, max_evals=120_000, claims=[])
            measures, trace = report.measures, report.measures.trace
            plots.criticality(report, left, f"{directions} directions", color=colour, marker=marker)
            broken = (measures.mu_d.at_centres <= 0) & (measures.mu.at_centres > 0)
            shares = np.bincount(trace.iteration, broken) / np.bincount(trace.iteration)
            steps = measures.delta_bar[:-1]
            last = last_at_each_step(steps)
            right.plot(steps[last], 100 * shares[last], color=colour, marker=marker, label=f"{directions} directions")
        ends = np.array(left.get_xlim())
        left.plot(ends, ends, color=GREY, linewidth=0.7, scalex=False, label=r"$\Gamma = \bar\Delta$")
        left.legend()
        right.set(
            xscale="log", xlabel=r"$\bar\Delta_k$", ylabel=r"centres with $\mu_D \leq 0 < \mu$ (%)", ylim=(-3, 103)
        )
        right.legend()


def add(gallery: Gallery) -> None:
    problem = "quadratic:n=2,q=2,condition=10,seed=0"
    caption = (
        f"Φ on `{problem}`: with Δ̄_k for DFMOstrong, along a linked sequence for DFMOmax, and with ξ_k "
        "for DFMOmin. Above: Φ under its guaranteed line. Below: each iteration's decrease, over the guaranteed one."
    )
    with gallery.figure("potential", caption, grid=(2, 3), height=4.6) as grid:
        for (upper, lower), method, iterations in zip(grid.T, ("strong", "max", "min"), (25, 120, 40), strict=True):
            report = wcc.verify(problem, method, max_iter=iterations, claims=[])
            plots.potential(report, upper).set_title(f"DFMO{method}")
            plots.potential_decrease(report, lower)

    caption = (
        "The linked sequences of DFMOlight with round-robin selection, on `ripple:n=2,seed=1`. Definition 6 counts the "
        "sequences that are alive; the repaired bounds count the dead ones too."
    )
    with gallery.figure("linked-sequences", caption) as ax:
        plots.linked_sequences(wcc.verify("ripple:n=2,seed=1", "light", step=0.25, max_iter=45, claims=[]), ax)

    _add_assumption_3(gallery)

    results = [
        wcc.minimize(wcc.load_problem("quadratic", n=3, q=q), method="max", max_evals=budget)
        for q, budget in ((2, 3000), (3, 12000))
    ]
    data = [
        {"q": len(value)} | {f"f{i + 1}": f for i, f in enumerate(value)}
        for result in results
        for value in result.fun.tolist()
    ]
    caption = "DFMOmax's list on rotated quadratics with n = 3, after 3,000 evaluations (q = 2) and 12,000 (q = 3)."
    with gallery.figure("fronts", caption, data, (1, 2)) as axes:
        for ax, result in zip(axes, results, strict=True):
            plots.front(result.fun, ax)
