"""`wcc prove`: its answers, their scope, and what it refuses."""

import math
from pathlib import Path

import numpy as np
import pytest

import wcc
from tests.examples import alpha, compass, convex, count, differences, failure, guess, loose, on_failure, per_step
from tests.helpers import DATA, example
from wcc.claims.symbols import K_eps, f, gamma, j_eps, k, mu, yielded
from wcc.search import Search


def best_constant(n, lipschitz, functions):
    """The closed forms of theory/, at γ = δ = 1/2."""
    root = math.sqrt(n - 1 + 1.5**2)
    return lipschitz * (root if functions == "smooth" else (1.5 + root) / 2) + 2


@pytest.mark.parametrize(
    ("n", "q", "lipschitz", "functions"),
    [
        (1, 1, 1, "smooth"),
        (1, 3, 1, "smooth"),
        (2, 1, 1, "convex"),
        (2, 1, 10, "smooth"),
        (2, 2, 1, "smooth"),
        pytest.param(3, 1, 1, "smooth", marks=pytest.mark.deep),
        pytest.param(3, 1, 1, "convex", marks=pytest.mark.deep),
    ],
)
def test_the_best_constant_of_a_successful_exploration(n, q, lipschitz, functions):
    low, high = wcc.prove(per_step, n=n, q=q, lipschitz=lipschitz, functions=functions, jobs=1).ratio
    assert low <= best_constant(n, lipschitz, functions) <= high < low * (1 + 1e-5)


def test_a_false_lemma_comes_with_a_function_that_every_command_takes(wcc_command):
    status, found, _ = wcc_command("prove", example("convex"), "--n", 2, "--out", "found", "--json")
    assert (status, found["verdict"], found["scope"]["n"]) == (1, "refuted", 2)
    assert found["ratio"] == pytest.approx([1.04146] * 2, abs=2e-6) and Path("found/witness.png").exists()
    assert wcc_command("verify", found["witness"], "--claim", example("convex"), "--exact")[0] == 1
    assert wcc_command("verify", found["witness"], "--method", "strong", "--max-iter", 3)[0] == 0
    assert wcc_command("solve", found["witness"], "--max-evals", 30)[0] == 0


def test_the_same_lemma_is_tight_for_convex_functions():
    proof = wcc.prove(convex, n=2, functions="convex")
    assert proof.verdict == "tight" and "every convex function with L = 1, for n = 2, q = 1" in " ".join(
        str(proof).split()
    )


@pytest.mark.parametrize(("claim", "ratio"), [(failure, 1), (loose, 2 / 3)])
def test_a_true_lemma_about_a_users_algorithm(claim, ratio):
    proof = wcc.prove(claim, n=1)
    assert proof.verdict in ("proved", "tight") and proof.ratio == pytest.approx((ratio, ratio), abs=1e-5)


def test_a_guessed_constant_is_corrected():
    proof = wcc.prove(guess, n=2)
    assert proof.verdict == "refuted" and proof.constant == pytest.approx((2**0.5,) * 2, rel=1e-4)


@pytest.mark.parametrize("method", ["strong", "light", "max", wcc.Method("bold", "min", grow=lambda step, p: 3 * step)])
def test_other_methods(method):
    claim = wcc.Claim("mine", per_step.relation, where=per_step.where.formula)
    low, high = wcc.prove(claim, method, n=1).ratio
    assert high - low < 1e-4 and (low > 3.6 if isinstance(method, wcc.Method) else low == pytest.approx(3.5))


def test_claims_in_values_and_counts():
    alpha = yielded("alpha")
    gains = wcc.Claim("gains", f[k] - f[k + 1] >= 2 * gamma * alpha[k] ** 2, where=alpha[k + 1] >= alpha[k])
    assert wcc.prove(gains, compass, n=1).verdict == "refuted"
    steps = wcc.Claim("steps", j_eps <= 1)
    scope = {"n": 1, "gap": 1, "eps": 1, "iterations": 5}
    assert wcc.prove(steps, compass, **scope).ratio == (1, 1)
    assert wcc.prove(steps, compass, **scope | {"eps": 0.6}).verdict == "refuted"


def test_work_that_is_stopped_is_undecided_and_keeps_its_bracket():
    lines = []
    proof = wcc.prove(convex, n=3, functions="convex", seconds=1, jobs=1, progress=lines.append)
    assert proof.verdict == "undecided" and proof.ratio[1] == math.inf and "of the tree" in lines[0]


@pytest.mark.parametrize(
    ("claim", "scope", "message"),
    [
        (
            wcc.Claim("mine", mu[k] <= 1, methods=[differences]),
            {},
            r"computes with.*line 27 of examples.py.*wcc search",
        ),
        (wcc.Claim("mine", K_eps <= 1), {}, "K_eps depends on the function.*wcc search"),
        (wcc.Claim("mine", lambda run: 0, 1), {}, "function of the run.*wcc search"),
        (count, {}, "needs it too, as in --gap"),
        (per_step, {"n": 12}, "too large to prove"),
        (per_step, {"functions": "strongly-convex"}, "needs its modulus"),
    ],
)
def test_what_is_beyond_reach_is_named(claim, scope, message):
    with pytest.raises(wcc.InputError, match=message):
        wcc.prove(claim, **{"n": 1} | scope)


def test_the_sample_of_a_witness_still_refutes():
    assert wcc.verify(DATA / "witness-v1.toml", claims=[convex], exact=True).claims[0].verdict == "violated"


def test_data_that_no_smooth_function_has_are_refused(tmp_path):
    text = (DATA / "witness-v1.toml").read_text(encoding="utf-8")
    (tmp_path / "steep.toml").write_text(text.replace("lipschitz = 1", "lipschitz = 0.9"), encoding="utf-8")
    with pytest.raises(wcc.InputError, match=r"those of no function with lipschitz = 0\.9"):
        wcc.load_problem(tmp_path / "steep.toml")


def test_the_default_budget_lets_every_start_be_explored():
    scope = wcc.prove("prop-2", "strong", q=2, x0=[[0], [1]], jobs=1).to_dict()["scope"]
    assert scope["max_evals"] == 2 + 2 * 4


@pytest.mark.parametrize(
    ("formula", "where", "verdict"),
    [
        (f[k + 1] < f[k], None, "refuted"),
        (f[k] > f[k + 1], None, "refuted"),
        (f[k + 1] <= f[k], None, "proved"),
        (f[k + 1] < f[k], alpha[k + 1] >= alpha[k], "proved"),
        (mu[k] > 0, None, "refuted"),
        (alpha[k + 1] - alpha[k] < 0, None, "refuted"),
    ],
)
def test_a_strict_inequality_fails_where_both_sides_are_equal(formula, where, verdict):
    claim = wcc.Claim("strict", formula, where=where, methods=[compass])
    assert wcc.prove(claim, n=1, jobs=1).verdict == verdict


def test_a_strict_inequality_may_come_as_near_to_a_tie_as_it_likes():
    claim = wcc.Claim("strict", f[k + 1] < f[k], where=alpha[k + 1] >= alpha[k], methods=[compass])
    assert wcc.prove(claim, n=1, gamma=0, jobs=1).verdict == "proved"


def test_the_search_breaks_a_strict_inequality_with_a_tie():
    assert Search(wcc.Claim("strict", f[k + 1] < f[k], methods=[compass])).run(runs=50).confirmed


@pytest.mark.parametrize("draw", [lambda: np.random.rand() > 1e-9, lambda: np.random.default_rng().random()])
def test_random_choices_that_are_not_from_rng_are_refused(draw):
    @wcc.algorithm(q=1)
    def walk(f, x, p, rng):
        while True:
            yield {"x": x}
            x = min(x, x + draw(), key=f)

    with pytest.raises(wcc.InputError, match="it makes random choices"):
        wcc.prove(wcc.Claim("falls", f[k + 1] <= f[k]), walk, n=1, jobs=1)


def test_a_witness_is_called_exact_only_if_its_run_is():
    assert "an exact run on it" in " ".join(str(wcc.prove(guess, n=2, jobs=1)).split())

    @wcc.algorithm(q=1)
    def halves(f, x, p, rng):
        while True:
            yield {"x": x}
            x = min(x, x + 0.5, key=f)

    claim = wcc.Claim("small", f[k] - f[k + 1] <= 1, methods=[halves])
    assert "judged in floats" in " ".join(str(wcc.prove(claim, n=1, gap=2, jobs=1)).split())
    assert not Search(claim).run(runs=50).exact


def test_a_strict_inequality_is_never_called_tight():
    claim = wcc.Claim("strict", failure.relation.lts < failure.relation.gts, **on_failure)
    proof = wcc.prove(claim, n=1, jobs=1)
    assert proof.verdict == "undecided" and "two sides equal" in " ".join(str(proof).split())
