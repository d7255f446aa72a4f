"""The sharp constants, derived from their proof steps, are those of the claims."""

import pytest
import sympy
from sympy import Rational, simplify

from theory import counting, sharp, staircase
from theory.decrease import before, gain_at, step
from wcc.bounds import DEFINITIONS, formulas
from wcc.bounds import symbols as s
from wcc.theories.dfmo.claims import sharp as claims
from wcc.theories.dfmo.claims import sharp_counts as counts
from wcc.theories.dfmo.problems import endless_stairs, relay_stairs, zigzag_stairs

OBJECTIVES = pytest.mark.parametrize("q", [1, 2, 3])


def same(left, right, q=2):
    difference = sympy.expand_log((left - right).subs(s.q, q), force=True)
    return simplify(sympy.powdenest(difference, force=True)) == 0


def test_the_lemma():
    length, middle = sharp.z - sharp.w, (sharp.z + sharp.w) / 2
    assert same(sharp.lemma_bound(), length**2 / (4 * sharp.weight) + sharp.weight * middle**2)
    curvature = sharp.lemma_curvature()
    assert sympy.factor(curvature[0, 0]).is_negative and sympy.factor(curvature.det()).is_positive


def test_the_constants_of_a_success():
    assert same(sharp.success_constant(basis=True), claims.BASIS_SUCCESS)
    assert same(sharp.success_constant(basis=False), claims.GENERAL_SUCCESS)
    defaults = {s.L: 1, s.gamma: Rational(1, 2), s.delta: Rational(1, 2), s.n: 1}
    assert claims.BASIS_SUCCESS.subs(defaults) == Rational(7, 2)
    assert formulas.PRINTED_SUCCESS.subs(DEFINITIONS).subs(defaults) == 13


@OBJECTIVES
def test_the_slope_that_a_gain_allows_has_the_order_n_to_the_q_minus_1(q):
    assert same(sharp.slope_per_gain(basis=True), counts.BASIS_KAPPA, q)
    assert same(sharp.slope_per_gain(basis=False), counts.GENERAL_KAPPA, q)
    assert same(sharp.drift_per_gain(True, s.n), counts.BASIS_RADIUS, q)
    assert same(sharp.drift_per_gain(False, s.r), counts.GENERAL_RADIUS, q)
    numbers = {s.q: q, s.L: 1, s.gamma: Rational(1, 2), s.delta: Rational(1, 2), s.c: Rational(1, 2)}
    assert counting.order((counts.BASIS_KAPPA ** (2 * s.q)).subs(numbers), s.n) == q - 1


def test_an_expansion_gains_a_geometric_series():
    assert same(sharp.expansion_gain().subs(sharp.expansions, 1), claims.GROWN_CUBES * gain_at(step))
    growth = step ** (2 * s.q) - before ** (2 * s.q)
    assert same(sharp.fall_after_expansion(), (claims.LARGEST_ETA - s.eta) * growth + gain_at(before))


@pytest.mark.parametrize(
    ("in_old_step", "constant", "best"),
    [(False, claims.NEW_STEP_DECREASE, claims.NEW_STEP_ETA), (True, claims.OLD_STEP_DECREASE, claims.OLD_STEP_ETA)],
)
def test_the_best_decrease(in_old_step, constant, best):
    _, balanced = sharp.balanced_decrease(in_old_step, claims.LARGEST_ETA)
    for theta, delta, c in [(5, 5, 5), (9, 5, 9), (5, 9, 9), (9, 1, 1)]:
        tenths = {s.theta: theta, s.delta: delta, s.c: c, s.gamma: 3}
        at = {name: Rational(value, 10) for name, value in tenths.items()} | {s.q: 2}
        attained = constant.subs(s.eta, best).subs(at)
        assert attained == claims.BEST_DECREASE.subs(at) == min(balanced.subs(at), gain_at(s.c).subs(at))
        assert best.subs(at) <= claims.LARGEST_ETA.subs(at)


def test_the_count_is_largest_with_all_successes_or_none():
    accepted, smallest = counts.cells - 1, counts.SMALLEST_STEP
    ends = [sharp.cell_iterations(successes, accepted, s.largest_start, smallest) for successes in (accepted, 0)]
    for delta in (Rational(1, 8), Rational(3, 4)):
        at = {s.delta: delta, s.theta: Rational(1, 2), counts.cells: 50, s.largest_start: 4, smallest: Rational(1, 9)}
        assert float(counts.CELL_ITERATIONS.subs(at)) == pytest.approx(max(float(end.subs(at)) for end in ends))


def test_the_calculus_of_the_zigzag_and_the_relay():
    _, curvature = staircase.ramp_bounds()
    assert curvature / 2 == zigzag_stairs.LIPSCHITZ
    width = Rational(zigzag_stairs.SLOPE) / 2
    assert staircase.trough_clearance(Rational(zigzag_stairs.NEARLY_ONE), width) > 0
    assert staircase.trough_clearance(1 - Rational(1, 2**15), width) == 0
    assert staircase.relay_curvature() == 6 + 4 * sympy.sqrt(2) < relay_stairs.LIPSCHITZ


def test_the_calculus_of_the_endless_staircase():
    assert staircase.endless_curvature() == endless_stairs.LIPSCHITZ
    assert min(staircase.endless_clearances()) > 0
    slopes = [staircase.endless_profile(1, Rational(1, 2)).diff(staircase.t).subs(staircase.t, end) for end in (0, 1)]
    assert slopes == [-1, Rational(-1, 2)]
