"""A claim is checked, explained and typeset from one expression."""

from fractions import Fraction

import pytest
from sympy import Sum, oo

import wcc
from tests.examples import compass, failure
from tests.helpers import example
from wcc.claims.symbols import L, f, gamma, gap, greatest, j, k, least, mu, yielded

alpha = yielded("alpha")
# From 3 the run moves to 2, 1 and 0 with the step 1, and then halves its step twice.
PARABOLA = wcc.Problem(lambda x: x[0] ** 2, [3], gradient=lambda x: 2 * x, lipschitz=2, f_min=0)


def judged(relation, exact=True, problem=PARABOLA, **details):
    claim = wcc.Claim("mine", relation, methods=[compass], **details)
    return wcc.verify(problem, claims=[claim], exact=exact, max_iter=5).claims[0]


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize(
    ("relation", "verdict", "observed", "bound", "at", "instances"),
    [
        (mu[k] <= 7 * alpha[k], "holds", 6, 7, 0, 6),
        (mu[k + 1] <= 3 * alpha[k], "violated", 4, 3, 0, 5),
        (f[k - 1] >= f[k] + 2, "violated", 2, 0, 4, 5),
        (Sum(alpha[j] ** 2, (j, 0, k)) <= gap / gamma, "holds", Fraction(69, 16), 18, 5, 6),
        (least(mu[k]) * k <= 5, "holds", 4, 5, 1, 6),
        (greatest(mu[k]) <= 5, "violated", 6, 5, 0, 6),
    ],
)
def test_the_verdict_and_its_tightest_k(relation, verdict, observed, bound, at, instances, exact):
    one = judged(relation, exact)
    assert (one.verdict, one.observed, one.bound, one.iteration, one.instances) == (
        *(verdict, observed, bound),
        *(at, instances),
    )


def test_where_chooses_the_iterations():
    assert judged(mu[k] <= alpha[k], where=alpha[k + 1] < alpha[k]).instances == 2
    assert judged(mu[k] <= alpha[k], where=alpha[k + 1] > alpha[k]).verdict == "undecided"


def test_a_tie_decides_between_strict_and_weak():
    assert [judged(one).verdict for one in (mu[k] <= 6 * alpha[k], mu[k] < 6 * alpha[k])] == ["holds", "violated"]


def test_a_violation_within_rounding_is_undecided_in_floats():
    barely = mu[k] <= (6 - Fraction(1, 10**15)) * alpha[k]
    assert [judged(barely, exact).verdict for exact in (True, False)] == ["violated", "undecided"]


def test_estimated_gradients_decide_nothing():
    outcome = judged(mu[k] <= L * alpha[k], False, wcc.Problem(lambda x: x[0] ** 2, [3]))
    assert outcome.verdict == "undecided" and "only estimated" in outcome.reason


def test_a_failed_hypothesis_is_printed_as_its_formula():
    outcome = judged(mu[k] <= 1, hypotheses=[gamma >= L])
    assert outcome.verdict == "not-applicable" and "“γ ≥ L”" in outcome.reason


@pytest.mark.parametrize(
    ("relation", "message"),
    [
        (yielded("alpah")[k] <= 1, "did you mean 'alpha'"),
        (Sum(alpha[j], (j, 0, oo)) <= 1, "no run is endless"),
        (alpha[k / 2] <= 1, "not a whole number"),
    ],
)
def test_a_formula_that_cannot_be_read_says_why(relation, message):
    with pytest.raises(wcc.InputError, match=message):
        judged(relation)


def test_what_is_printed_is_what_was_checked(wcc_command):
    plain = "‖∇f(x[k])‖ ≤ √n·(L/2 + γ)·α[k], where α[k + 1] < α[k]"
    assert plain in str(wcc.verify(PARABOLA, claims=[failure], max_iter=5))
    assert plain in wcc_command("explain", example("failure"))[1]
    typeset = wcc_command("explain", example("failure"), "--json")[1]["claims"][0]["formula"]
    assert r"\|\nabla f(x_{k})\| \leq \sqrt{n} \left(\frac{L}{2} + \gamma\right) \alpha_{k}" in typeset
