"""Each sharp claim holds on its worst case, and fails there once its constant is a little too strong."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import sympy

import wcc
from experiments.paper.sharp import account
from wcc.claims import CLAIMS
from wcc.theories.dfmo.problems import fan, notches, saddle, zigzag
from wcc.theories.dfmo.problems.staircase import staircase

LONG_EXPANSION = {"theta": "0.99", "delta": "1/2", "c": "0.99"}  # so that the best η balances it against a failure


def stronger(claim, share):
    """The claim with its bound tightened by ``share``."""
    if isinstance(claim.bound, sympy.Expr):
        return replace(claim, bound=claim.bound * (1 - sympy.nsimplify(share)))

    def bound(run):
        values = claim.bound(run)
        return values - abs(values) * run.trace.number(Fraction(share))

    return replace(claim, bound=bound)


def only(claim, succeeded):
    """The claim on DFMOlight's successes, or on its failures."""
    return replace(claim, where=lambda run: run.trace.succeeded == succeeded)


def verdicts(claim, problem, method, share="0.01", **keywords):
    report = wcc.verify(problem, method, claims=[claim, stronger(claim, share)], **keywords)
    return [outcome.verdict for outcome in report.claims]


@pytest.mark.parametrize(
    "problem", [saddle(1), saddle(2), saddle(3, 1), saddle(8), fan(2), fan(9)], ids=lambda problem: problem.name
)
@pytest.mark.parametrize("exact", [False, True])
def test_the_constant_of_a_success_is_attained(problem, exact):
    assert verdicts(only(CLAIMS["prop-2-sharp"], True), problem, "min", "0.001", exact=exact) == ["holds", "violated"]


def test_the_constant_of_a_failure_is_attained():
    claim = only(CLAIMS["prop-2-sharp"], False)
    assert verdicts(claim, zigzag(2), "min", "0.001", theta=0.5, max_iter=4) == ["holds", "violated"]


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.parametrize("expansions", [0, 1])
@pytest.mark.parametrize(("id", "method"), [("prop-1", "min"), ("prop-3-sharp", "strong"), ("prop-7-sharp", "light")])
def test_the_gains_are_attained(id, method, expansions, q):
    assert verdicts(CLAIMS[id], notches(expansions, q), method, "0.001", exact=True) == ["holds", "violated"]


DECREASES = [("prop-4-sharp", "strong"), ("prop-8-sharp", "max"), ("prop-12-sharp", "min"), ("prop-15-sharp", "max")]


@pytest.mark.parametrize(("id", "method"), DECREASES)
def test_the_decrease_is_attained_at_the_floor_and_by_a_failure(id, method):
    assert verdicts(CLAIMS[id], notches(0), method, "0.001", exact=True, max_iter=1) == ["holds", "violated"]
    assert verdicts(CLAIMS[id], notches(0), method, "0.001", exact=True, step=100, max_iter=1) == ["holds", "violated"]


@pytest.mark.parametrize(("id", "method"), DECREASES[:3])
def test_the_decrease_is_attained_by_a_long_expansion(id, method):
    assert verdicts(CLAIMS[id], notches(4), method, exact=True, max_iter=1, **LONG_EXPANSION) == ["holds", "violated"]


def test_a_larger_eta_lets_the_potential_rise():
    measures = wcc.verify(notches(4), "max", claims=[], exact=True, max_iter=1).measures
    largest = Fraction(1, 4) / (1 - Fraction(1, 16))
    changes = [measures.phi_changes(largest * k / 100, measures.delta_in, measures.delta_out) for k in (100, 101)]
    assert np.sign(changes).tolist() == [[-1], [1]]


CELLS = [CLAIMS[f"sharp-{count}{form}"] for count in ("iterations", "evaluations") for form in ("", "-muD")]


def test_the_count_of_cells_fails_when_a_fifth_lower():
    report = wcc.verify(zigzag(24), "min", claims=[*CELLS, *(stronger(claim, "0.2") for claim in CELLS)])
    assert [outcome.verdict for outcome in report.claims] == ["holds"] * 4 + ["violated"] * 4


@pytest.mark.deep
def test_the_count_of_cells_is_attained_within_one_percent():
    report = wcc.verify(zigzag(512), "min", claims=CELLS)
    assert [(outcome.verdict, outcome.ratio > 0.99) for outcome in report.claims] == [("holds", True)] * 4


@pytest.mark.parametrize("problem", [staircase(4), zigzag(4)], ids=lambda problem: problem.name)
def test_the_factors_of_the_account_multiply_to_the_ratio(problem):
    *factors, whole, _ = account(problem)
    assert math.prod(factors) == pytest.approx(whole)


def test_the_count_of_cells_needs_a_rule_that_never_jumps_to_a_larger_step():
    def verdict(selection):
        keywords = {"claims": ["sharp-iterations"], "selection": selection, "theta": 0.5, "c": 0.5}
        return wcc.verify(zigzag(4), "light", **keywords).claims[0].verdict

    assert verdict("newest") == "holds" and verdict("round-robin") == "not-applicable"


@pytest.mark.parametrize("method", ["strong", "min"])
def test_the_bound_on_centres_is_within_a_thousand(method):
    keywords = {"theta": 0.5, "delta": 0.5, "max_iter": 255}
    assert verdicts(CLAIMS["sharp-centres"], zigzag(16), method, "0.999", **keywords) == ["holds", "violated"]


def test_the_bound_on_lists_is_within_five_thousand():
    keywords = {"theta": 0.5, "delta": 0.5, "skip_dominated": True}
    assert verdicts(CLAIMS["sharp-lists"], zigzag(16), "strong", "0.9998", **keywords) == ["holds", "violated"]
