"""What a newcomer writes first, and what they are told."""

from functools import partial

import numpy as np
import pytest
import sympy

import wcc
from tests.examples import alpha, coin, compass
from wcc.claims.symbols import L, eps, expected, f, gamma, gap, j_eps, k, mu, mu_D, symbol, yielded
from wcc.search import Search

PROBLEM = "quadratic:n=2,q=1"


@wcc.algorithm(parameters={"L": None}, q=1)
def timid(f, x, p, rng):
    """A step of 1/L along the first axis, if that is better."""
    axis = np.eye(len(x), dtype=int)[0]
    while True:
        yield {"x": x, "alpha": 1 / p.L}
        x = min(x, x + axis / p.L, x - axis / p.L, key=f)


def test_a_parameter_named_l_receives_the_lipschitz_constant():
    stuck = wcc.Claim("stuck", mu[k] <= L * alpha[k] / 2, where=f[k + 1] >= f[k], methods=[timid])
    report = wcc.verify("quadratic:n=1,q=1,size=3", claims=stuck, max_iter=40)
    assert report.trace.parameters.values["L"] == float(report.assumptions["lipschitz"].value)
    assert report["stuck"].verdict == "holds"
    assert wcc.verify(PROBLEM, timid, lipschitz=4, max_iter=2).trace.parameters.values["L"] == 4
    assert wcc.prove(stuck, n=1, lipschitz=3, jobs=1).verdict == "tight"
    found = Search(stuck, n=1).run(runs=440)
    assert not found.confirmed and not found.failures and Search(stuck, n=2).run(runs=50).confirmed


def test_an_unknown_lipschitz_constant_is_asked_for():
    with pytest.raises(wcc.InputError, match="takes the Lipschitz constant L"):
        wcc.minimize(lambda x: x[0] ** 2, [1], timid)
    assert wcc.minimize(lambda x: x[0] ** 2, [1], timid, L=1, max_iter=2).x.tolist() == [[0]]


def test_an_unmet_hypothesis_shows_its_sides():
    claim = wcc.Claim("c", f[k + 1] <= f[k], hypotheses=[symbol("alpha0") >= L], methods=[compass])
    assert "its sides are 1 and 1.0000000" in wcc.verify(PROBLEM, claims=claim, max_iter=2)["c"].reason


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda: np.random.rand(), "shared generator"),
        (lambda: np.random.default_rng(0).random(), "same way"),
    ],
)
def test_runs_that_may_not_be_independent_are_noticed(draw, words):
    @wcc.algorithm(q=1)
    def walk(f, x, p, rng):
        while True:
            f(x := x + draw())
            yield {"x": x}

    with pytest.warns(UserWarning, match=words):
        wcc.verify(PROBLEM, walk, claims=wcc.Claim("c", expected(mu[k]) <= 100), seeds=8, max_iter=2)


def test_a_report_says_which_mean_it_took():
    claim = wcc.Claim("c", expected(yielded("heads")[k]) <= expected(mu[k]), methods=[coin])
    said = " ".join(str(wcc.verify(PROBLEM, claims=claim, seeds=8, max_iter=2)).split())
    assert "the mean of -‖∇f(x[k])‖ + heads[k] over 8 runs" in said


def test_scaling_takes_the_slope_of_a_bound_in_expectation_and_says_why_it_is_not_judged():
    claim = wcc.Claim("c", expected(j_eps) <= 100 * (gap + 1) / eps**2, methods=[compass])
    found = wcc.scaling(PROBLEM, claims=claim, max_evals=200)
    assert found.series("j_eps")[0][1].theory == 2 and "wcc verify --seeds" in " ".join(str(found).split())


@pytest.mark.parametrize(
    ("formula", "advice"),
    [("np.sqrt(n)", "functions of sympy"), ("max(mu[k], 1)", "sympy.Max"), ("not mu[k] < 1", "&, | and ~")],
)
def test_python_in_a_formula_gets_its_line_and_advice(formula, advice, tmp_path):
    (path := tmp_path / "mine.py").write_text(
        f"import numpy as np\nfrom wcc.claims.symbols import k, mu, n\nc = {formula}\n"
    )
    with pytest.raises(wcc.InputError) as raised:
        wcc.verify(PROBLEM, claims=f"{path}:c")
    assert "at line 3" in str(raised.value) and advice in str(raised.value)


def test_an_index_of_ones_own_and_a_missing_method_are_named():
    with pytest.raises(wcc.InputError, match="index k must be imported"):
        wcc.verify(PROBLEM, compass, claims=wcc.Claim("c", mu[sympy.Symbol("k")] <= 1), max_iter=2)
    with pytest.raises(wcc.InputError, match=r"give it methods="):
        wcc.verify(PROBLEM, claims=wcc.Claim("c", alpha[k] <= 1), max_iter=2)


@wcc.algorithm(parameters={"alpha0": 1, "gamma": 0.5}, q=2)
def both(f, x, p, rng):
    basis, step, fx = np.eye(len(x), dtype=int), p.alpha0, f(x)
    while True:
        yield {"x": x, "alpha": step, "directions": (directions := [*basis, *-basis])}
        for d in directions:
            if all((fy := f(x + step * d)) < fx - p.gamma * step**2):
                x, fx = x + step * d, fy
                break
        else:
            step = step / 2


def test_an_algorithm_that_yields_its_directions_has_a_slope_along_them(tmp_path):
    true, false = (
        wcc.Claim("c", mu_D[k] <= share * (L / 2 + gamma) * alpha[k], where=alpha[k + 1] < alpha[k], methods=[both])
        for share in (1, 0.9)
    )
    assert [wcc.prove(claim, n=2, jobs=1).verdict for claim in (true, false)] == ["tight", "refuted"]
    assert Search(false).run(runs=500).confirmed
    report = wcc.verify("quadratic", claims=true, max_iter=12)
    report.trace.save(tmp_path / "run.wcc")
    again = wcc.verify("quadratic", claims=true, trace=tmp_path / "run.wcc")
    assert report["c"].verdict == "holds" and again["c"].ratio == report["c"].ratio


def test_directions_may_change_and_are_asked_for_if_missing():
    @wcc.algorithm(q=1)
    def fewer(f, x, p, rng):
        for directions in ([[1], [-1]], None, [[1]], [[-2]], [[1]]):
            f(x)
            yield {"x": x, "directions": directions}

    claim = wcc.Claim("c", mu_D[k] <= 1)
    problem = wcc.Problem(lambda x: 3 * x[0], [0], gradient=lambda x: [[3]], lipschitz=1)
    report = wcc.verify(problem, fewer, claims=claim, exact=True)
    assert report.measures.mu_d.at_centres.tolist() == [3, np.inf, -3, 6] and report["c"].instances == 3
    for judge in (partial(wcc.verify, PROBLEM, compass, claims=claim), partial(wcc.prove, claim, compass, n=1)):
        with pytest.raises(wcc.InputError, match="directions=D"):
            judge()


def test_the_rounding_of_a_finite_difference_refutes_nothing():
    @wcc.algorithm(parameters={"L": None, "h": 1 / 768}, q=1)
    def descent(f, x, p, rng):
        g, h = 0, float(p.h)
        while True:
            yield {"x": x, "g": g}
            g = (f(x + h) - f(x)) / h
            x = x - g / p.L

    g, h = yielded("g")[k + 1], symbol("h")
    attained, false = (
        wcc.Claim("c", f[k + 1] <= f[k] - g**2 / (2 * L) + share * abs(g) * h / 2, methods=[descent])
        for share in (1, 0.999)
    )
    for start in np.linspace(1, 3, 9):
        problem = wcc.Problem(lambda x: 18 * (x[0] + 1) ** 2, [start], gradient=lambda x: [36 * (x + 1)], lipschitz=36)
        for exact in (False, True):
            assert not wcc.verify(problem, claims=attained, max_iter=2, exact=exact).violations
            assert wcc.verify(problem, claims=false, max_iter=2, exact=exact).violations
