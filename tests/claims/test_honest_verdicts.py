"""Verdicts and exit codes mean what they say."""

from pathlib import Path

import numpy as np
import pytest
import sympy

import wcc
from tests.helpers import REMARK, wells
from wcc.authoring import Counterexample, Trial
from wcc.counterexamples import demonstrate
from wcc.measures.fits import Series
from wcc.testing import assert_claims

tol = sympy.Symbol("tol")
NEVER = wcc.Claim("never", 0, 1, hypotheses=[lambda run: run.trace.n > 99])


@pytest.mark.parametrize("value", [0.001, "1/3", 1 / 3])
@pytest.mark.parametrize(
    "hypothesis",
    [
        lambda run: run.value(tol) == run.eps,
        lambda run: run.value(tol) == run.value(sympy.Symbol("eps")),
        lambda run: run.eps <= run.trace.parameters.tol <= run.eps,
    ],
)
def test_a_number_is_read_in_one_way(hypothesis, value):
    method, claim = wcc.Method("m", parameters={"tol": value}), wcc.Claim("c", 0, 1, hypotheses=[hypothesis])
    verdicts = [wcc.verify("quadratic", method, claims=claim, eps=eps, max_iter=2)["c"].verdict for eps in (value, 1)]
    assert verdicts == ["holds", "not-applicable"]


def test_a_case_that_refutes_a_proved_claim_fails():
    held = wcc.Claim("held", 2, 1, standing="proved")
    shown = demonstrate(Counterexample("X", "it", "none", [Trial("a", "remarkA.1", [held], settings={"max_iter": 1})]))
    assert not shown.ok and "held is marked as proved" in str(shown)


@pytest.mark.parametrize(("bound", "ok"), [(lambda run: run.counts.j_eps, False), (1, True)])
def test_a_case_whose_repair_is_undecided_fails(bound, ok):
    false, repair = wcc.Claim("false", 2, 1), wcc.Claim("repair", 0, bound)
    trial = Trial("a", "quadratic", [false], [repair], {"max_iter": 1, "eps": 1e-9})
    assert demonstrate(Counterexample("X", "it", "none", [trial])).ok == ok


def test_tables_with_numbers_do_not_hide_a_refutation(wcc_command):
    Path("t.py").write_text("import wcc\nt = wcc.Theory('t', [wcc.Claim('held', 2, 1, standing='proved')])")
    status, _, errors = wcc_command("tables", "remarkA.1", "--theory", "t.py:t", "--max-iter", 1)
    assert status == 1 and "refute held" in errors


def test_a_count_that_does_not_grow_has_no_exponent():
    series = Series.of_run("nf", [1, 0.5, 0.2, 0.1, 0.05], [6] * 5, 6)
    assert series.fit().exponent is None and series.growth() == "doesn't grow: it is 6 throughout"


def test_a_narrow_range_has_no_exponent():
    assert Series.of_run("nf", [1, 0.95, 0.9, 0.85, 0.8], [1, 5, 20, 60, 200], 200).fit().exponent is None


def test_random_quadratics_run_in_exact_arithmetic():
    exact, floats = (wcc.verify("quadratic:q=1,n=3", exact=exact, max_iter=6) for exact in (True, False))
    assert exact.trace.exact and exact.ok and np.allclose(exact.trace.fun.astype(float), floats.trace.fun)


@pytest.mark.parametrize(("problem", "advised"), [("quadratic", True), ("ripple", False)])
def test_exact_arithmetic_is_advised_only_where_it_runs(problem, advised):
    tie = wcc.Claim("tie", lambda run: run.measures.mu.at_centres[0], lambda run: run.measures.mu.at_points[0])
    outcome = wcc.verify(problem, claims=tie, max_iter=1)["tie"]
    assert outcome.verdict == "undecided" and ("--exact" in outcome.reason) == advised


def test_an_exploration_may_evaluate_and_try_nothing():
    def probe(here):
        here.evaluate(here.x + max(here.steps))
        return max(here.steps)

    assert wcc.minimize(wells, [0, 0], wcc.Method("probe", explore=probe), max_iter=5).nfev == 6


def test_claims_name_what_is_checked_in_every_command(wcc_command):
    source = "import wcc\nx = wcc.Claim('x', 0, 1)\nt = wcc.Theory('t', [wcc.Claim('y', 2, 1)], methods='max')"
    Path("t.py").write_text(source)
    Path("p.toml").write_text(REMARK)
    flags = ("p.toml", "--theory", "t.py:t", "--max-evals", 50)
    for command in ("verify", "scaling"):
        assert (wcc_command(command, *flags, "--claim", "t.py:x")[0], wcc_command(command, *flags)[0]) == (0, 1)


def test_a_scaling_that_judged_nothing_says_so_first():
    assert str(wcc.scaling("quadratic", "max", claims=[NEVER], max_evals=50)).startswith("Nothing was judged of never")


def test_outside_pytest_an_assertion_that_judged_nothing_warns(monkeypatch):
    monkeypatch.setattr("wcc.testing.assertions.OPEN", [])
    with pytest.warns(UserWarning, match="Nothing was judged: no run decided never"):
        assert_claims("quadratic", [NEVER], max_iter=1)


def test_a_test_that_judged_nothing_fails(pytester):
    pytester.makepyfile("""
        import wcc
        from wcc.testing import assert_claims

        wide = wcc.Claim("wide", 0, 1, hypotheses=[lambda run: run.trace.n > 2])

        def test_never():
            assert_claims("quadratic:n=2", [wide], max_iter=1)

        def test_sometimes():
            for n in (2, 3):
                assert_claims(f"quadratic:n={n}", [wide], max_iter=1)
    """)
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=1, failed=1)
    assert "Nothing was judged: no run decided wide" in result.stdout.str()
