"""Claims about an expectation or a probability."""

import numpy as np
import pytest
from sympy import Eq

import wcc
from tests.examples import coin, compass
from wcc.claims.averages import Sample, question_of
from wcc.claims.statistics import CONFIDENCE, judge_average
from wcc.claims.symbols import Nf, expected, j_eps, k, probability, yielded

heads = yielded("heads")


def outcome_of(relation, method=coin, **keywords):
    claim = wcc.Claim("mine", relation, methods=[method])
    return wcc.verify("quadratic:q=1", claims=[claim], **{"seeds": 120, "max_iter": 1, "jobs": 1} | keywords).claims[0]


@pytest.mark.parametrize(
    ("relation", "verdict"),
    [
        (probability(Eq(heads[k], 1)) >= 0.2, "holds"),
        (probability(Eq(heads[k], 1)) >= 0.5, "undecided"),
        (probability(Eq(heads[k], 1)) >= 0.8, "violated"),
        (expected(heads[k]) <= 0.8, "holds"),
        (expected(heads[k]) <= 0.5, "undecided"),
        (expected(heads[k]) <= 0.2, "violated"),
    ],
)
def test_a_fair_coin(relation, verdict):
    outcome = outcome_of(relation)
    low, high = outcome.estimate.interval
    assert outcome.verdict == verdict and low < 0.5 < high
    assert outcome.estimate.confidence == 0.999 and outcome.estimate.seeds == 120 and outcome.estimate.method


def test_processes_change_nothing():
    alone, shared = (outcome_of(expected(heads[k]) <= 0.8, seeds=24, jobs=jobs) for jobs in (1, 2))
    assert alone.to_dict() == shared.to_dict()


@pytest.mark.filterwarnings("ignore:compass begins in the same way")
def test_a_run_that_the_budget_cut_short_counts_as_it_may_turn_out():
    cut = {"method": compass, "seeds": 30, "eps": 1e-6, "max_iter": 3}
    generous = outcome_of(expected(Nf) <= 10**6, **cut)
    assert generous.verdict == "undecided" and generous.estimate.cut_short == 30
    assert outcome_of(probability(j_eps <= 10**6) >= 0.9, **cut).verdict == "undecided"
    assert outcome_of(probability(j_eps <= 2) >= 0.9, **cut).verdict == "violated"


def test_an_average_that_is_not_linear_is_refused():
    with pytest.raises(wcc.InputError, match="not linear"):
        outcome_of(expected(heads[k]) ** 2 <= 1)


def share_refuted(relation, limit, draw, claims=1, *, simulations):
    """Each simulation draws the numbers of 200 runs, and has them judged."""
    claim, rng = wcc.Claim("mine", relation), np.random.default_rng(0)
    question, one, yes = question_of(claim.relation), np.ones(1), np.ones(1, dtype=bool)
    refuted = 0
    for _ in range(simulations):
        samples = [Sample(x, x, limit * one, 0 * one, yes, yes) for x in draw(rng).astype(float)[:, None]]
        refuted += judge_average(claim, question, samples, claims).verdict == "violated"
    return refuted / simulations


AT_THE_LIMIT = {
    "an event": (probability(j_eps <= 9) >= 0.9, 0.9, lambda rng: rng.random(200) < 0.9),
    "an exponential count": (expected(Nf) <= 1, 1, lambda rng: rng.exponential(size=200)),
    "a heavy tail": (expected(Nf) <= 1, 1, lambda rng: rng.pareto(2, 200)),
    "rare zeros": (expected(Nf) <= 0.99, 0.99, lambda rng: rng.random(200) < 0.99),  # Student's t refutes 13% of these
}


@pytest.mark.parametrize("simulations", [300, pytest.param(20_000, marks=pytest.mark.deep)])
@pytest.mark.parametrize("case", AT_THE_LIMIT)
def test_a_true_claim_at_its_limit_is_refuted_no_more_often_than_the_risk(case, simulations):
    assert share_refuted(*AT_THE_LIMIT[case], simulations=simulations) <= 1 - CONFIDENCE


def test_the_simulation_can_refute_and_more_claims_make_that_harder():
    false = (probability(j_eps <= 9) >= 0.9, 0.9, lambda rng: rng.random(200) < 0.8)
    alone, among_many = (share_refuted(*false, claims, simulations=100) for claims in (1, 1000))
    assert alone > 0.6 > among_many
