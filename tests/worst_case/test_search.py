import numpy as np
import pytest
from sympy import Eq

import wcc
from tests.examples import coin, compass, convex, differences, failure, guess
from tests.helpers import example
from wcc.claims.symbols import L, expected, k, mu, mu_D, n, q, step_in, succeeded, symbol, yielded
from wcc.search import Search
from wcc.testing import assert_unrefuted


@pytest.mark.parametrize("single_start", [False, True])
def test_a_violation_of_proposition_2_is_found_shrunk_and_confirmed(single_start, tmp_path):
    finding = Search("prop-2", single_start=single_start).run(runs=2000)
    (tmp_path / "found.toml").write_text(finding.problem_file)
    report = wcc.verify(tmp_path / "found.toml")
    assert finding.confirmed and report.trace.exact and report.trace.nit <= 3
    assert (report["prop-2"].verdict, report["prop-2-repaired"].verdict) == ("violated", "holds")
    assert report.trace.starts == 1 or not single_start


def test_a_true_claim_is_pressed_and_stands():
    first, longer = (Search("prop-2-repaired", method="DFMOmin", rng=3).run(runs=runs) for runs in (3, 200))
    assert not longer.confirmed and "proves nothing" in str(longer)
    assert first.outcome.ratio < longer.outcome.ratio <= 1


def test_a_users_conjecture_can_be_searched():
    short = wcc.Claim("short lists", lambda run: run.trace.list_sizes.max(), lambda run: 6, methods=["max"])
    assert Search(short).run(runs=500).confirmed


def test_a_lemma_that_holds_on_every_convex_function_is_refuted(tmp_path):
    finding = Search(convex).run(runs=3000)
    (tmp_path / "found.toml").write_text(finding.problem_file)
    assert finding.confirmed and finding.exact and wcc.verify(tmp_path / "found.toml", claims=[convex]).violations
    assert not Search(convex, functions="convex").run(runs=450).confirmed


def test_a_method_that_computes_with_values_meets_functions_that_are_not_convex():
    """A forward difference is below the slope only where f bends down."""
    first, h = yielded("first"), symbol("h")
    about = {"where": first[k] > L * h / 2, "methods": [differences]}
    too_strong = wcc.Claim("mine", mu[k] <= first[k] + L * h / 4, **about)
    finding = Search(wcc.Claim("mine", mu[k] <= first[k] + L * h / 2, **about), n=1).run(runs=440)
    assert not finding.confirmed and finding.outcome.ratio > 0.99
    finding = Search(too_strong, n=1).run(runs=1000)
    assert finding.confirmed and "[interpolate]" in finding.problem_file


def test_the_order_of_a_methods_own_directions_is_left_alone():
    def first_axis_only(here):
        here.accept(here.x + here.steps[0] * here.directions[0], here.steps[0])
        return here.steps

    method = wcc.Method("ordered", directions="coordinate", explore=first_axis_only)
    stays = wcc.Claim("stays", lambda run: np.ptp(run.trace.x[:, 1]), 0, methods=[method])
    assert not Search(stays, single_start=True, n=2).run(runs=100).confirmed


def test_a_claim_that_never_applies_is_an_error():
    large = wcc.Claim("large", mu_D[k] <= 99 * L * step_in[k], where=~Eq(succeeded[k], 1), hypotheses=[n >= 5, q <= 1])
    with pytest.raises(wcc.InputError, match=r"nothing was judged.* none of 30 runs.*n ≥ 5"):
        Search(large, "min").run(runs=30)
    assert 0 < Search(large, "min", n=5, q=1).run(runs=30).judged <= 30


def test_the_seed_of_a_random_method_is_searched_and_recorded(tmp_path):
    heads = yielded("heads")
    finding = Search(wcc.Claim("luck", sum(heads[k + i] for i in range(6)) <= 5, methods=[coin])).run(runs=400)
    (tmp_path / "found.toml").write_text(finding.problem_file)
    assert "rng = " in finding.problem_file
    assert wcc.verify(tmp_path / "found.toml", claims=[finding.outcome.claim]).violations


def test_a_method_that_needs_floats_is_confirmed_in_floats():
    @wcc.algorithm(q=1)
    def normalized(f, x, p, rng):
        while True:
            yield {"x": x}
            g = np.array([f(x + axis) - f(x) for axis in np.eye(len(x), dtype=int)])
            x = x - np.linalg.solve(np.eye(len(x)), g) / np.linalg.norm(g)

    finding = Search(wcc.Claim("falls", mu[k + 1] <= mu[k], methods=[normalized])).run(runs=200)
    assert finding.confirmed and not finding.exact and "in floats" in " ".join(str(finding).split())


def test_an_average_is_refused():
    with pytest.raises(wcc.InputError, match="about an average"):
        Search(wcc.Claim("mean", expected(mu[k]) <= 1, methods=[compass]))


def test_several_processes_share_the_runs(wcc_command):
    status, found, _ = wcc_command("search", example("failure"), "--runs", 121, "--jobs", 2, "--json")
    assert (status, found["runs"], found["confirmed"]) == (0, 121, False) and found["judged"] > 0


def test_the_assertion_for_ones_own_tests():
    assert assert_unrefuted(failure, runs=60).outcome.verdict == "holds"
    with pytest.raises(AssertionError, match="objectives = "):
        assert_unrefuted(guess, runs=500)
