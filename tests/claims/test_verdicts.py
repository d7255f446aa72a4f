from fractions import Fraction

import numpy as np
import pytest

import wcc
from wcc import bounds
from wcc.claims import CLAIMS
from wcc.problem.expressions import from_expressions
from wcc.solver.methods import PAPER_METHODS
from wcc.theories.dfmo.statements import STATEMENTS

every_method = pytest.mark.parametrize("method", PAPER_METHODS)


def quartic(x):
    return [x[0] ** 4 + x[0] ** 2, (x[0] - 1) ** 2]


def quartic_gradient(x):
    return [[4 * x[0] ** 3 + 2 * x[0]], [2 * (x[0] - 1)]]


def verdicts(report):
    return {outcome.id: str(outcome.verdict) for outcome in report.claims}


def test_every_proposition_has_a_claim_and_each_false_one_a_repair():
    assert all(f"prop-{number}" in CLAIMS for number in range(1, 19))
    false = [s.claim for s in STATEMENTS if s.claim and s.standing != "proved"]
    repairs = ["prop-13" if id == "prop-13-table" else f"{id}-repaired" for id in false]
    assert len(false) == 12 and all(CLAIMS[id].standing == "proved" for id in repairs)


@every_method
def test_everything_holds_where_every_hypothesis_does(method):
    report = wcc.verify(
        "remarkA.1", method, x0=[20], step=2, skip_dominated=method == "strong", max_evals=2000, step_tol=1e-3
    )
    outcomes = [outcome for outcome in report.claims if not {"selection", "directions"} & {*outcome.claim.settings}]
    assert {outcome.verdict for outcome in outcomes} == {"holds"}
    assert all(outcome.observed <= outcome.bound and not outcome.reason for outcome in outcomes)


@every_method
def test_descent_directions_apply_where_coordinates_do_not(method):
    own = {"strong": "remark-2-repaired", "light": "prop-9-repaired", "min": "prop-13", "max": "prop-17-repaired"}[
        method
    ]
    settings = {"skip_dominated": method == "strong", "max_evals": 6000, "step_tol": 2e-3}
    unmet = 0
    for name, eps in [("two-spheres", 0.3), ("quadratic:n=2,seed=2", 0.05), ("quadratic:n=3,seed=4", 0.05)]:
        coordinate = wcc.verify(name, method, eps=eps, **settings)
        unmet += coordinate[own].verdict == "not-applicable" and "Assumption 3" in coordinate[own].reason
        descent = wcc.verify(name, method, eps=eps, directions="descent", **settings)[f"{own}-descent"]
        assert descent.verdict == "holds" and descent.observed > 0
    assert unmet >= 1


def test_a_run_that_stops_early_gives_no_count():
    report = wcc.verify("quadratic:q=1", eps=[1e-9, 100], max_iter=3)
    assert report.counts[0][1:] == (None,) * 6 and report.counts[1].j_eps == 0
    early = report["prop-5", 1e-9]
    assert (early.verdict, early.observed) == ("undecided", None) and "before it reached" in early.reason
    assert report["prop-5", 100].verdict == report["prop-5-finite", 1e-9].verdict == "holds"
    assert report["prop-5"] is early and "not reached" in report.text(all=True)


@every_method
@pytest.mark.parametrize(
    ("supplied", "named", "untouched"),
    [
        ({"lipschitz": 0.01}, "Lipschitz constant 0.01", "prop-1"),
        ({"reference_point": [400, 14.3]}, "reference point", "prop-2-repaired"),
        ({"hi_bar": 1e-9}, "hi_bar", "prop-1"),
    ],
)
def test_a_contradicted_constant_is_never_a_refutation(method, supplied, named, untouched):
    report = wcc.verify("remarkA.1", method, x0=[20], max_iter=12, **supplied)
    assert not report.violations and report[untouched].verdict == "holds"
    assert any(outcome.verdict == "not-applicable" and named in outcome.reason for outcome in report.claims)


def test_a_lipschitz_constant_that_only_rejected_trials_contradict():
    problem = wcc.Problem(lambda x: [50 * x[0] ** 2], [0.4], gradient=lambda x: [100 * x[0]], lipschitz=1)
    report = wcc.verify(problem, max_iter=1)
    assert len(report.trace.x) == 1
    assert report["prop-2"].verdict == "not-applicable" and "at least 100" in report["prop-2"].reason


def test_a_wrong_gradient_a_wrong_minimum_and_a_small_c_are_named():
    wrong = wcc.Problem(quartic, [2], gradient=lambda x: np.add(quartic_gradient(x), 30), lipschitz=200)
    assert wcc.verify(wrong, "min", max_iter=15)["prop-2-repaired"].verdict == "not-applicable"
    high = wcc.Problem(quartic, [2], gradient=quartic_gradient, lipschitz=200, f_min=[5, 0], f_max=[30, 30])
    assert "f_min" in wcc.verify(high, max_iter=6)["prop-5-muD"].reason
    assert "supplied C = 0.01" in wcc.verify("quadratic:q=1", C=0.01, max_iter=30)["prop-5"].reason


def test_a_callable_gets_estimates_that_decide_nothing():
    bare = wcc.verify(quartic, x0=[2], max_iter=8)
    assert {known.source for known in bare.assumptions.values()} == {"estimated"}
    assert (bare["prop-4"].verdict, bare["prop-2"].verdict) == ("holds", "undecided")
    assert "estimated" in bare["prop-5"].reason
    known = wcc.Problem(quartic, [2], gradient=quartic_gradient, lipschitz=200, f_min=[0, 0], f_max=[30, 30])
    others = {id: verdict for id, verdict in verdicts(wcc.verify(known, max_iter=8)).items() if verdict != "holds"}
    assert others == {"prop-2-convex": "not-applicable"}


def test_a_tight_inequality_is_settled_exactly_or_left_undecided():
    def outcome(theta, **keywords):
        return wcc.verify("remarkA.1", "max", theta=theta, c=0.99, eta=0.01, max_iter=40, **keywords)["prop-15"]

    assert (outcome(0.5).verdict, outcome(0.5).ratio) == ("holds", 1)
    assert outcome(0.7).verdict == "undecided" and "rounding" in outcome(0.7).reason
    assert (outcome(0.7, exact=True).verdict, outcome(0.7, exact=True).ratio) == ("holds", 1)


@every_method
@pytest.mark.parametrize("name", ["quadratic:q=1", "quadratic:offset=1e12", "ripple:size=1e200", "huber:size=1e-200"])
def test_rounding_never_looks_like_a_violation(method, name):
    report = wcc.verify(name, method, eps=[0.1, 1e-12], max_evals=1500)
    assert report.ok and str(report) and report.to_dict()["ok"]


def test_values_that_are_not_finite_fail_assumption_1():
    problem = wcc.Problem(
        lambda x: quartic(x) if x[0] > 1.2 else [np.nan] * 2, [2], gradient=quartic_gradient, lipschitz=200
    )
    report = wcc.verify(problem, max_iter=10)
    assert "not finite" in report["prop-2"].reason and report["prop-4"].verdict == "holds"


def test_a_users_claims_are_judged_like_the_rest():
    def half(run):
        return run.number(bounds.c2) / 2 * run.measures.delta_out

    guess = wcc.Claim(
        "half",
        lambda run: run.measures.mu_d.at_centres,
        half,
        rows="explorations",
        where=lambda run: ~run.trace.succeeded,
    )
    formula = wcc.Claim("few", lambda run: run.trace.nit, bounds.c_hat / bounds.symbols.eps)
    report = wcc.verify("quadratic:q=1", "min", claims=[guess, formula, "prop-8"], eps=[1, 0.1], max_iter=20)
    assert [(o.id, o.verdict, o.eps) for o in report.claims] == [
        ("half", "violated", None),
        ("few", "violated", 1),
        ("few", "holds", Fraction(1, 10)),
        ("prop-8", "holds", None),
    ]
    assert report.ok and report["half"].ratio > 1 and not report.trace.succeeded[report["half"].iteration]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"eta": 0.25}, r"eta = 0.25 must lie in \(0, gamma\^q\) = \(0, 0.25\)"),
        ({"gamma": 0.1, "eta": 0.01}, "eta = 0.01 must lie"),
        ({"eps": 0}, "eps = 0 must be positive"),
        ({"epsilon": 1}, "did you mean 'eps'"),
        ({"lipschitz": -1}, "lipschitz = -1"),
        ({"reference_point": [1]}, "needs 2 entries"),
        ({"claims": ["prop-44"]}, "did you mean 'prop-4'"),
        ({"claims": ["prop-12"]}, "is about min"),
    ],
)
def test_a_bad_option_is_named(keywords, message):
    with pytest.raises(wcc.InputError, match=message):
        wcc.verify("remarkA.1", max_iter=1, **keywords)


@pytest.mark.parametrize("text", ["log(1 + x**2)", "sqrt(1 + x**2) - 1", "1e6*(1 - cos(x/1000))"])
@pytest.mark.parametrize("directions", ["coordinate", "descent"])
def test_cancellation_in_the_objective_is_measured_and_excused(text, directions):
    report = wcc.verify(from_expressions(["x"], [text], [0.3]), directions=directions, max_iter=60)
    assert report["prop-2-repaired"].verdict == "undecided" and not report.violations


def test_a_constant_that_is_wrong_by_less_than_rounding_refutes_nothing():
    square = from_expressions(["x"], ["x**2"], [100])
    assert wcc.verify(square, "light", reference_point=[10**14], hi_bar=10**14 - 10**4, max_iter=100).ok
    assert wcc.verify(square, "light", x0=["0.749999999999"], lipschitz="1.9999999999", exact=True, max_iter=1).ok


def test_an_exact_descent_direction_fits_a_very_thin_cone():
    problem = from_expressions(["x", "y"], ["(x - 1)**2 + (y - 2)**2", "(x + 1)**2 + (y + 2)**2"], ["2e-19", "-1e-19"])
    measures = wcc.verify(problem, "min", directions="descent", step="1e-24", exact=True, max_iter=1).measures
    assert measures.mu_d.at_centres[0] > measures.mu.at_centres[0] * 0.99


def test_a_count_that_is_still_growing_is_not_decided():
    problem = from_expressions(["x", "y"], ["(x + 1)**2 + y**2", "(x - 1)**2 + y**2"], [0, 0])
    report = wcc.verify(problem, directions=[[0.8, 0.6], [-0.8, -0.6]], step=0.25, max_iter=1)
    assert (report.counts[0].j_eps, report.counts[0].above_eps) == (0, None)
    assert report["prop-5-finite"].verdict == "holds" and report["prop-5"].verdict == "undecided"


def test_printed_bounds_on_lists_have_no_form_in_a_changing_mu_d():
    assert "same directions" in wcc.verify("quadratic", directions="rotation", max_iter=3)["prop-5-muD"].reason


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["x**2", "x**4"])
def test_an_exact_run_beyond_the_range_of_floats_is_reported(text):
    report = wcc.verify(from_expressions(["x"], [text, "(x - 1)**2"], ["1e400"]), exact=True, step="1e399", max_iter=3)
    assert report.ok and report["prop-4"].verdict == "holds"
    assert "e+" in report.to_dict()["assumptions"]["hi_bar"]["value"] and str(report)


def test_repeated_start_points_are_not_counted_as_trials_when_cached():
    report = wcc.verify("remarkA.1", "max", x0=[[2], [2], [2]], step=99, cache=True, max_iter=1)
    assert report.measures.rejected.tolist() == [2] and report["invariant-rejections"].verdict == "holds"
