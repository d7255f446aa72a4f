"""A user's claims, symbols and theories get the same honesty as ours."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy

import wcc
from wcc.bounds import c_hat
from wcc.claims.symbols import L, eps, gamma, longest_list, n, q, theta
from wcc.problem.expressions import from_expressions

CUBIC = wcc.Method("cubic", "max", parameters={"power": 3}, margin=lambda beta, p: p.gamma * beta**p.power)
x = sympy.Symbol("x")


def judged(problem, observed, bound, method="max", run=None, **details):
    claim = wcc.Claim("mine", observed, bound, **details)
    return wcc.verify(problem, method, claims=[claim], **{"max_iter": 20} | (run or {}))["mine"]


def lifted(x):
    return [x[0] ** 2 + 1e12, (x[0] - 2) ** 2 + 1e12]


@pytest.mark.parametrize("bound", [16.1, 16.2])
@pytest.mark.parametrize(
    "observed",
    [
        lambda run: run.measures.mu.at_points.max(),
        lambda run: run.measures.mu_d.worst.max(),
        lambda run: abs(run.measures.gradients).min(axis=1).max(),
        lambda run: run.measures.smallest_c(0.1) or 0,
        lambda run: run.measures.counts(100).j_eps,
    ],
)
def test_estimated_gradients_decide_nothing_either_way(observed, bound):
    outcome = judged(wcc.Problem(lifted, [10.0]), observed, bound, run={"max_iter": 5})
    assert outcome.verdict == "undecided" and "gradient" in outcome.reason


def test_true_gradients_decide():
    problem = wcc.Problem(lifted, [10.0], gradient=lambda x: [2 * x, 2 * (x - 2)])
    verdicts = [judged(problem, lambda run: run.measures.mu.at_points.max(), bound).verdict for bound in (16.1, 12)]
    assert verdicts == ["holds", "violated"]


def test_cancellation_in_a_claim_decides_nothing_either_way():
    def lost(run):  # truly 0, but the totals are far larger than their differences
        return np.diff(run.measures.hi) - run.measures.gains

    settings = {"reference_point": [1e9, 1e9], "gamma": 0.1, "theta": 0.3, "max_iter": 60}
    worst = abs(lost(wcc.verify("quadratic", "max", claims=[], **settings))).max()
    assert worst > 1
    assert (
        judged("quadratic", lambda run: abs(lost(run)), worst / 2, run=settings, rows="iterations").verdict == "holds"
    )
    mixed = judged("quadratic", lambda run: abs(lost(run)) + 0 * run.measures.mu.worst[1:], worst / 2, run=settings)
    assert mixed.verdict == "undecided" and "rounding" in mixed.reason


@pytest.mark.parametrize("text", ["x**2 + 1e12", "1e6*(1 - cos(x/1000))"])
def test_the_objectives_own_rounding_refutes_no_true_lemma(text):
    def lemma(share):
        def bound(run):
            return share * run.number(L / 2 + gamma) * run.measures.delta_in

        details = {"rows": "iterations", "where": lambda run: ~run.measures.successful, "run": {"max_iter": 60}}
        return judged(
            from_expressions(["x"], [text], [30.3]), lambda run: run.measures.mu_d.at_centres, bound, **details
        )

    assert (lemma(1).verdict, lemma(0.1).verdict) == ("undecided", "violated")


def test_floats_in_an_exact_run_are_not_taken_for_exact():
    tie = judged("remarkA.1", lambda run: 0.1 + 0.2, Fraction(3, 10), run={"exact": True})
    root = judged("remarkA.1", 2, sympy.Mul(sympy.sqrt(n + 1), sympy.sqrt(2 * n), evaluate=False), run={"exact": True})
    assert tie.verdict == "undecided" and root.verdict != "violated"


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (100 * eps**-1.5, 100 * 0.1**-1.5),
        (2.5 / eps, 25),
        (sympy.ceiling(sympy.pi / eps), 32),
        (sympy.floor(sympy.log(4 * q) / sympy.log(q)), 3),
        (sympy.exp(-eps) + sympy.sin(n) * sympy.Abs(1 - q), math.exp(-0.1) + math.sin(1)),
        (sympy.factorial(q + 1) + sympy.binomial(2 * q, q) + sympy.Sum(x**2, (x, 1, q)), 17),
        (sympy.Piecewise((1, q < 2), (sympy.E**q, True)), math.e**2),
        (sympy.Symbol("L") * sympy.Symbol("theta"), 1),
        (7, 7),
    ],
    ids=str,
)
def test_any_ordinary_formula_has_its_value(formula, value):
    assert judged("remarkA.1", lambda run: run.number(formula), 10**9).observed == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("details", "message"),
    [
        ({"bound": sympy.Symbol("gama")}, "bound failed: unknown symbol 'gama'; did you mean 'gamma'"),
        ({"bound": sympy.sqrt(n - q)}, "no finite real value"),
        ({"bound": 1 / (q - 2)}, "no finite real value"),
        ({"bound": sympy.Function("f")(q)}, "no finite real value"),
        ({"bound": x, "symbols": {x: x + 1}}, "defined by itself"),
        ({"observed": lambda run: run.measures.gain}, "observed failed: AttributeError"),
        ({"observed": lambda run: "small"}, "neither a real number"),
        ({"observed": lambda run: None}, "neither a real number"),
        ({"observed": lambda run: run.measures.hi, "rows": "iterations"}, "needs 1 or 20 values"),
        ({"where": lambda run: [True] * 3, "rows": "lists"}, "where failed"),
        ({"rows": "steps"}, "unknown rows"),
    ],
)
def test_a_mistake_in_a_claim_is_named(details, message):
    with pytest.raises(wcc.InputError, match=message):
        judged("remarkA.1", **{"observed": 0, "bound": 1} | details)


@pytest.mark.parametrize(
    ("observed", "bound", "verdict"),
    [
        (lambda run: run.counts.j_eps, 19, "violated"),
        (lambda run: run.counts.j_eps, 20, "undecided"),
        (lambda run: 2 * run.measures.counts(run.eps).first_any + 1, 40, "violated"),
        (lambda run: run.counts.nf, 60, "violated"),
        (lambda run: -run.counts.j_eps, -100, "undecided"),  # a longer run would satisfy it
        (lambda run: run.counts.j_eps, longest_list / 100, "undecided"),  # and might raise this bound
        (5, lambda run: run.counts.j_eps, "undecided"),
    ],
)
def test_a_count_that_was_not_reached_is_a_lower_bound(observed, bound, verdict):
    assert judged("quadratic:q=1", observed, bound, run={"eps": 1e-12}).verdict == verdict


def test_symbols_of_ones_own():
    power, volume = sympy.symbols("power volume")
    symbols = {x: power * q, volume: lambda run: run.trace.nit}
    assert judged("remarkA.1", 0, x + volume, CUBIC, {"power": 2.5}, symbols=symbols).bound == 25


def test_claims_over_lists_and_sequences():
    sizes = judged("quadratic", lambda run: run.trace.list_sizes, 3, rows="lists")
    report = wcc.verify("quadratic", "max", claims=[], max_iter=20)
    assert (sizes.instances, sizes.iteration) == (21, report.trace.list_sizes.argmax())
    lengths = judged("quadratic", lambda run: run.measures.linked.sums(np.ones(20)), 99, rows="sequences")
    expected = [len(sequence.indices) for sequence in report.measures.linked]
    assert (lengths.instances, lengths.observed) == (len(expected), max(expected))


def test_a_hypothesis_may_answer_false_and_the_hypervolume_brings_its_own():
    def three_objectives(run):
        """q is 3."""
        return run.trace.q == 3

    assert judged("quadratic", 1, 0, hypotheses=three_objectives).reason.endswith(
        "doesn't meet the hypothesis “q is 3”."
    )
    small = judged("quadratic", lambda run: -run.measures.gains.sum(), -1e-9, run={"reference_point": [0, 0]})
    assert small.verdict == "not-applicable"


def test_the_papers_claims_cover_a_variant_only_where_it_keeps_their_hypotheses():
    def verdicts(method, **keywords):
        return {o.id: o.verdict for o in wcc.verify("remarkA.1", method, x0=[20], max_iter=60, **keywords).claims}

    oldest = verdicts(wcc.Method("oldest", "max", selection=lambda view: 0))
    assert (oldest["prop-8"], oldest["prop-15"], oldest["pseudocode"]) == ("holds", "not-applicable", "holds")
    halving = verdicts(wcc.Method("thirds", "max", shrink=lambda alpha, p: alpha / 3))
    assert (halving["prop-1"], halving["prop-2-repaired"]) == ("holds", "not-applicable")
    assert {verdict for id, verdict in verdicts(CUBIC).items() if id.startswith("prop")} == {"not-applicable"}


def test_asked_for_by_id_they_are_conjectures():
    report = wcc.verify("quadratic", CUBIC, claims=["prop-1", "prop-2-repaired"], max_iter=300)
    assert [(o.verdict, o.claim.standing) for o in report.claims] == [("violated", "open"), ("holds", "open")]
    assert report.ok and len(report.refutations) == 1


def test_a_theory_bundles_a_method_symbols_options_and_claims():
    slack = sympy.Symbol("slack")
    claim = wcc.Claim("few", lambda run: run.trace.nit, x * slack)
    symbols = {x: 10, slack: lambda run: run.option("slack") or 1}
    theory = wcc.Theory("mine", [claim], methods=CUBIC, symbols=symbols, constants=[x], options={"slack": None})
    report = wcc.verify("quadratic", theory=theory, max_iter=15)
    assert (report.trace.parameters.method, report["few"].verdict, report.constants) == ("cubic", "violated", {"x": 10})
    assert wcc.verify("quadratic", theory=theory, slack=2, max_iter=15)["few"].verdict == "holds"
    with pytest.raises(wcc.InputError, match="two claims"):
        wcc.Theory("twice", [claim, claim])


def test_an_array_is_no_trace():
    with pytest.raises(wcc.InputError, match=r"not a trace.*wcc\.audit"):
        wcc.verify("quadratic", trace=np.zeros((3, 2)))


def test_past_the_limit_of_work_the_hypervolume_decides_nothing(monkeypatch):
    monkeypatch.setattr("wcc.measures.measures.VOLUME_WORK_A_POINT", 0)
    monkeypatch.setattr("wcc.measures.measures.VOLUME_WORK", 2000)
    report = wcc.verify("quadratic:n=4,q=10", "max", max_evals=200)
    assert report["prop-8"].verdict == "undecided" and "limit of work" in report["prop-8"].reason
    assert report["prop-2"].verdict == report["invariant-list"].verdict == "holds"


def first_any(run):
    return run.counts.first_any


@pytest.mark.parametrize(
    "details",
    [
        {"observed": lambda run: run.criticality.best[run.horizon], "bound": eps, "until": first_any},
        {"observed": lambda run: -run.horizon, "bound": -30, "until": first_any},
        {"observed": lambda run: -run.counts.j_eps, "bound": -30, "standing": "proved"},
        {"observed": lambda run: run.counts.j_eps, "bound": lambda run: run.trace.list_sizes.max() / 100},
    ],
)
def test_a_run_that_is_cut_short_refutes_nothing_that_a_longer_one_could_satisfy(details):
    assert judged("quadratic:q=1", run={"eps": 1e-12}, **details).verdict == "undecided"


def test_a_bound_that_a_longer_run_would_leave_alone_is_passed_for_good():
    def bound(run):
        return run.trace.n * run.number(c_hat) / 100

    assert judged("quadratic:q=1", first_any, bound, run={"eps": 1e-12}).verdict == "violated"


@pytest.mark.parametrize("name", ["L", "R", "HI_bar", "sequences", "c2"])
def test_a_variants_parameter_is_not_the_papers_symbol_of_that_name(name):
    method = wcc.Method("mine", "min", parameters={name: 0.001})
    assert wcc.verify("remarkA.1", method, x0=[20], max_iter=40).ok
    assert judged("remarkA.1", 0, sympy.Symbol(name), method).bound == pytest.approx(0.001)


def test_rounding_in_a_mask_a_parameter_or_a_root_refutes_nothing():
    def overshoots(run):
        return run.measures.delta_out / run.number(theta) < run.measures.delta_in

    masked = judged("quadratic", 1, 0, "min", {"theta": 0.7, "max_iter": 90}, rows="iterations", where=overshoots)
    thrice = judged("quadratic", 3 * gamma, theta, run={"gamma": 0.1, "theta": 0.3})
    roots = judged("remarkA.1", sympy.sqrt(gamma) * sympy.sqrt(theta) - gamma, 0, run={"exact": True})
    assert (masked.verdict, thrice.verdict, roots.verdict) == ("undecided", "undecided", "holds")


def test_a_hypothesis_that_fails_on_an_estimate_decides_nothing():
    def small(run):
        return run.measures.mu.at_points.max() <= 16.1

    assert judged(wcc.Problem(lifted, [10.0]), 0, 1, hypotheses=small, run={"max_iter": 5}).verdict == "undecided"


def test_a_method_is_not_mistaken_for_another():
    with pytest.raises(wcc.InputError, match="give yours another name"):
        wcc.verify("quadratic", wcc.Method("direct-search", "dms", parameters={"p": 2}))
    with pytest.raises(wcc.InputError, match="is about direct-search, and this run of max is not"):
        wcc.verify("quadratic", "max", theory="direct-search", max_iter=1)
    with pytest.raises(wcc.HookError, match="gamma is fixed"):
        wcc.verify("quadratic", wcc.Method("sly", search=lambda here: setattr(here.p, "gamma", 0.1)))
    other_goal = wcc.verify("remarkA.1", wcc.Method("whole", "min", goal="all"), x0=[20], max_iter=20)
    assert (other_goal["prop-13"].verdict, other_goal["prop-12"].verdict) == ("not-applicable", "holds")
