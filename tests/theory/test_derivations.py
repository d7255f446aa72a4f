import pytest
import sympy
from sympy import Rational, factor, simplify

from theory import counting, criticality, decrease, staircase
from wcc.bounds import BEST_ETA, DEFINITIONS, TABLE_1, expand
from wcc.bounds import formulas as f
from wcc.bounds import symbols as s
from wcc.theories.dfmo.problems.staircase import LIPSCHITZ


def equal(left, right):
    difference = sympy.powsimp(
        sympy.expand_power_base(sympy.expand_log(left - right, force=True), force=True), force=True
    )
    return simplify(difference) == 0


def positive_for_all_delta(expression):
    odds = sympy.Symbol("odds", positive=True)
    return factor(expression.subs(s.delta, odds / (1 + odds))).is_positive


def without_floors(bound):
    return bound.replace(sympy.floor, lambda inner: inner)


def test_the_comparisons_can_fail():
    assert not equal(criticality.failure_constant(), DEFINITIONS[s.c2] * s.theta)
    assert not positive_for_all_delta(DEFINITIONS[s.c1] / 4 - criticality.expanded_direction())


def test_the_remainders_give_c2_and_stay_below_c1():
    assert equal(criticality.failure_constant(), DEFINITIONS[s.c2])
    assert positive_for_all_delta(DEFINITIONS[s.c1] - criticality.expanded_direction())
    assert positive_for_all_delta(DEFINITIONS[s.c1] - criticality.rejected_direction())


def test_the_constants_of_t1_and_r2():
    skipping = criticality.skipping_constant().subs(s.r, s.extent)
    assert equal(s.c1 + criticality.descent_gap(), f.DESCENT_SUCCESS)
    assert equal(criticality.descent_failure_constant(), f.DESCENT_FAILURE)
    assert equal(skipping, DEFINITIONS[s.K])
    needed = s.eps * (1 - s.extent * s.L / skipping)
    assert factor(needed - f.SKIPPING_THRESHOLD).is_nonnegative


@pytest.mark.parametrize(("constant", "in_old_step"), [(s.c_tilde, False), (s.c_check, True)])
def test_the_three_cases_and_the_best_eta(constant, in_old_step):
    cases, printed = decrease.cases(in_old_step), DEFINITIONS[constant].args
    assert len(printed) == 3 and all(any(equal(case, term) for case in cases) for term in printed)
    assert equal(decrease.best_eta(in_old_step), BEST_ETA[constant])
    below_one = sympy.Symbol("odds", positive=True)
    slopes = [factor(case.diff(s.eta).subs(s.theta, (1 + below_one) ** (-1 / (2 * s.q))).doit()) for case in cases]
    assert [sympy.sign(simplify(sympy.powdenest(slope, force=True))) for slope in slopes] == [1, 0, -1]


ANY, FAILED = s.c_hat * (s.C + 1), s.c2 * (s.C + 1)


@pytest.mark.parametrize(
    ("iterations", "evaluations", "derived", "explorations", "sensitivity"),
    [
        (f.STRONG_ITERATIONS, f.STRONG_EVALUATIONS, counting.decreases(s.Phi_0, s.c_tilde, ANY), s.longest_list, ANY),
        (
            f.SKIPPING_ITERATIONS,
            f.SKIPPING_EVALUATIONS,
            1 + counting.decreases(s.Phi_0, s.c_tilde, s.K),
            s.longest_list,
            s.K,
        ),
        (
            f.LIGHT_ITERATIONS,
            f.LIGHT_EVALUATIONS,
            s.sequences * counting.decreases(s.Phi_bar_0, s.c_tilde, FAILED),
            1,
            FAILED,
        ),
        (f.MIN_ITERATIONS, f.MIN_EVALUATIONS, counting.decreases(s.Phi_0, s.c_tilde, ANY), 1, ANY),
        (f.MAX_ITERATIONS, f.MAX_EVALUATIONS, s.sequences * counting.decreases(s.Phi_bar_0, s.c_check, ANY), 1, ANY),
    ],
    ids=["strong", "skipping", "light", "min", "max"],
)
def test_the_bounds_follow_from_the_telescoped_sums(iterations, evaluations, derived, explorations, sensitivity):
    assert equal(without_floors(iterations), derived)
    assert equal(without_floors(evaluations), s.R * explorations * derived + counting.acceptances(s.eps / sensitivity))


def test_the_bounds_along_one_sequence():
    assert equal(without_floors(f.SEQUENCE_ITERATIONS), counting.decreases(s.Phi_bar_0, s.c_tilde, ANY))
    assert equal(without_floors(f.STEP_ITERATIONS), s.sequences * counting.decreases(s.Phi_bar_0, s.c_check, 1))


@pytest.mark.parametrize("q", [1, 2, 3])
@pytest.mark.parametrize("method", TABLE_1)
def test_the_orders_of_table_1(method, q):
    def in_one_variable(bound, variable):
        # For large n the first term of ĉ is the larger. The orders don't depend on the other values.
        bound = without_floors(bound).subs({s.q: q, s.c_hat: f.PRINTED_SUCCESS, s.R: 2 * s.n, s.HI_0: 0})
        bound = expand(bound)
        return (
            bound.subs(s.q, q)
            .subs({symbol: Rational(1, 3) for symbol in bound.free_symbols - {variable, s.q, s.eta}})
            .subs(s.eta, Rational(1, 99))
        )

    row = TABLE_1[method]
    assert counting.order(in_one_variable(row.iterations, s.n), s.n) == (0 if method == "light" else q)
    assert counting.order(in_one_variable(row.iterations, s.eps), s.eps, 0) == -2 * q
    for variable, towards in ((s.n, sympy.oo), (s.eps, 0)):
        orders = {
            counting.order(in_one_variable(e, variable), variable, towards)
            for e in (row.evaluations, row.evaluations_order)
        }
        assert len(orders) == 1


@pytest.mark.parametrize(
    ("way", "power"), [(f.PRINTED_REACH, 1), (1 + sympy.sqrt(s.n), 1), (2 * s.n, 2)], ids=["basis", "descent", "any"]
)
def test_the_order_in_n_of_the_repair_with_skipping(way, power):
    constant = DEFINITIONS[s.K].subs(s.c_hat, f.SUCCESS).subs({s.reach: way, s.extent: way})
    bound = without_floors(f.SKIPPING_ITERATIONS).subs({s.K: constant, s.q: 2})
    assert counting.order(bound.subs(dict.fromkeys(bound.free_symbols - {s.n}, 1)), s.n) == 2 * power


def test_differences_with_a_smaller_step_would_take_n_out_of_t1():
    assert criticality.descent_gap().has(s.n)
    assert equal(criticality.descent_gap() / sympy.sqrt(s.n), s.L)


def test_the_calculus_of_the_staircase():
    assert staircase.largest_curvature() == LIPSCHITZ
    assert staircase.slopes_at_nodes() == {0}
    assert min(staircase.clearances()) >= 0
