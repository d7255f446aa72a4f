"""Worst cases over all smooth functions, from `wcc.prove`, beside the paper's constants and ours."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from sympy import Eq, Expr, Max, sqrt

import wcc
from experiments.paper.gallery import Gallery
from wcc.bounds import BEST_ETA, c2, c_hat, c_tilde, evaluate
from wcc.claims.library import read_theory
from wcc.claims.symbols import k, least, mu, mu_D, step_out, succeeded
from wcc.report.plots.style import BLUE, GREEN, GREY, VERMILION
from wcc.report.table import Table
from wcc.search import Search
from wcc.theories.dfmo.claims.sharp import BASIS_SUCCESS, CONVEX_SUCCESS, NEW_STEP_DECREASE
from wcc.theories.dfmo.formulas import PRINTED_SUCCESS
from wcc.theories.dfmo.symbols import eta

HALVES = dict.fromkeys(("theta", "delta", "gamma", "c"), Fraction(1, 2))
SIZES = [(1, 1, 1), (1, 2, 1), (2, 1, 1), (2, 2, 1), (2, 1, 10), (3, 1, 1)]  # n, q and L
# For each outcome: where the lemma speaks, and its constant in the paper, in S1 and in S5.
LEMMAS = {
    "success": (succeeded[k], PRINTED_SUCCESS, BASIS_SUCCESS, CONVEX_SUCCESS),
    "failure": (~succeeded[k], c2, c2, c2),
}
GAP = 10
LONGEST = {1: 7, 2: 4}  # by q: the most iterations whose proof takes about a minute on one core


def worst(claim: wcc.Claim, **scope: Any) -> float:
    """The largest ratio, from a bracket whose ends agree to the digits that are shown."""
    low, high = wcc.prove(claim, "min", seconds=1800, jobs=1, **scope).ratio
    if not math.isclose(low, high, rel_tol=1e-5):
        raise RuntimeError(f"the worst case of {claim.id} for {scope} lies anywhere in [{low}, {high}]")
    return high


def _value(formula: Expr, **sizes: int) -> float:
    return float(evaluate(formula, **HALVES, **sizes))


def _constants() -> Table:
    rows = []
    for outcome, (where, printed, smooth, convex) in LEMMAS.items():
        claim = wcc.Claim(outcome, mu_D[k] <= step_out[k], where=where)
        for n, objectives, lipschitz in SIZES if outcome == "success" else SIZES[2:5]:
            scope, sizes = {"n": n, "q": objectives, "lipschitz": lipschitz}, {"n": n, "q": objectives, "L": lipschitz}
            numbers = [
                _value(printed, **sizes),
                _value(smooth, **sizes),
                worst(claim, **scope),
                _value(convex, **sizes),
                worst(claim, functions="convex", **scope),
                worst(claim, convexity=Fraction(lipschitz, 2), **scope),
            ]
            rows.append([outcome, str(n), str(objectives), str(lipschitz), *(f"{number:.3f}" for number in numbers)])
    header = ["After a", "n", "q", "L", "Paper", "Ours", "True", "Ours, convex", "True, convex", "True, σ = L/2"]
    notes = [
        "Each number is a constant C in μ_D(x_k) ≤ CΔ_{k+1}, which is Proposition 2. The true one is the largest "
        "μ_D/Δ_{k+1} over every function of the class, in the first iteration of DFMOmin with coordinate directions, "
        "first steps 1, θ = δ = γ = c = ½ and at most 4n + 1 evaluations. Ours are S1 and S5. The last class is the "
        "strongly convex one, with the modulus σ.",
        "The other lemmas about one step speak of the hypervolume, or of directions that are computed from values. "
        "They are beyond the reach of wcc prove.",
    ]
    return Table("The true constants of Proposition 2", header, rows, "l" + "r" * 9, notes)


def _bound_on_least_mu(slope: Expr, decrease: Expr, iterations: int) -> float:
    """The proof of Proposition 13 at q = 1: μ ≤ slope·Δ, and Φ falls by decrease·Δ² but by gap + η in all."""
    bound = (slope * sqrt((GAP + eta) / (decrease * iterations))).xreplace({eta: BEST_ETA[c_tilde]})
    return _value(bound, n=1, q=1, L=1)


def _add_least_mu(gallery: Gallery) -> None:
    def exact(objectives: int, iterations: int) -> float:
        claim = wcc.Claim("least", least(mu[k]) <= 1, where=Eq(k, iterations - 1))
        return worst(claim, n=1, q=objectives, gap=GAP, iterations=iterations)

    lengths = range(1, max(LONGEST.values()) + 1)
    columns = {f"True, q = {size}": [exact(size, K) for K in lengths[:most]] for size, most in LONGEST.items()}
    columns["Our bound, q = 1"] = [_bound_on_least_mu(Max(BASIS_SUCCESS, c2), NEW_STEP_DECREASE, K) for K in lengths]
    columns["The paper's, q = 1"] = [_bound_on_least_mu(c_hat, c_tilde, K) for K in lengths]
    rows = [[str(K), *(f"{one[K - 1]:.3f}" if len(one) >= K else "–" for one in columns.values())] for K in lengths]
    note = (
        f"The least μ at the first K centres of DFMOmin, at its worst over every function of one variable with L = 1 "
        f"that falls by at most {GAP} from the start, among the runs with at most 4K + 1 evaluations. The first steps "
        "are 1, and θ = δ = γ = c = ½. The bounds follow from the proof of Proposition 13, with the constants of S1 "
        "and S2 or with the paper's. For q = 2 they need the range of the values too, so the gap alone gives none. "
        f"Smoothness alone gives √(2L·gap) = {math.sqrt(2 * GAP):.3f}."
    )
    title = "The least μ after K iterations, at its worst"
    gallery.table("least-mu", Table(title, ["K", *columns], rows, "r" * (len(columns) + 1), [note]))
    with gallery.figure("least-mu", note) as ax:
        styles = ((BLUE, "o-"), (VERMILION, "x"), (GREEN, "--"), (GREY, ":"))
        for (label, values), (colour, style) in zip(columns.items(), styles, strict=True):
            ax.semilogy(lengths[: len(values)], np.round(values, 3), style, color=colour, label=label)
        ax.set(xlabel="iterations $K$", ylabel=r"least $\mu$, at its worst", title=title, ylim=(1, 2000))
        ax.legend(ncols=2, loc="upper right")


def _add_counterexample(gallery: Gallery) -> None:
    found = Search("prop-2").run(runs=2000)
    if not (found.confirmed and found.exact):
        raise RuntimeError("the search did not break Proposition 2")
    path = gallery.file("found-prop-2.toml", found.problem_file)
    known = next(case for case in read_theory(None).counterexamples if case.name == "A")
    reports = {f"A, {trial.label}": wcc.verify(trial.problem, claims="prop-2") for trial in known.built()}
    reports[f"Found after {found.runs} runs"] = wcc.verify(path, claims="prop-2")
    if any(not report.violations or report.measures.centre_undominated.all() for report in reports.values()):
        raise RuntimeError("a run doesn't break Proposition 2 at a dominated centre")
    rows = [
        [name, str(report.trace.starts), str(report.trace.nit), str(report.trace.nfev), f"{report['prop-2'].ratio:.2f}"]
        for name, report in reports.items()
    ]
    note = (
        "Counterexample A of the errata, and what wcc search prop-2 finds with no hint: found-prop-2.toml. Each has "
        "n = q = 2, and is run in exact arithmetic. In each, DFMOstrong explores a centre that is already dominated."
    )
    header = ["Problem", "Starts", "Iterations", "Evaluations", "Observed over bound"]
    gallery.table("found-prop-2", Table("Proposition 2 is broken again", header, rows, "lrrrr", [note]))


def add(gallery: Gallery) -> None:
    _add_counterexample(gallery)
    gallery.table("true-constants", _constants())
    _add_least_mu(gallery)
