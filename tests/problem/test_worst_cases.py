"""Each worst case has the constants that it certifies, and the runs that theory/staircase.md proves."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import wcc
from wcc.base.numbers import to_floats, to_fractions
from wcc.theories.dfmo.problems import endless, fan, notches, relay, saddle, zigzag
from wcc.theories.dfmo.problems.endless_stairs import flight
from wcc.theories.dfmo.problems.staircase import node, staircase
from wcc.theories.dfmo.problems.zigzag_stairs import cell


def run(problem, method, **keywords):
    return wcc.verify(problem, method, claims=[], **keywords)


@pytest.mark.parametrize(
    ("problem", "low", "high"),
    [
        (zigzag(3, 2), -1, [6, 1]),
        (zigzag(2, 3), -1.5, [6, 1]),
        (relay(2, 2, 3), -0.6, [4.5, 0.6, 4.5]),
        (relay(2, 3, 5), -0.5, [1, 1, 0.5, 1, 50]),
        (endless(1), -1, 8),
        (endless(2), -1, 12),
        (saddle(3), -2, 2),
        (fan(3), -2, 2),
        (notches(1), -13, 3),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_the_gradients_and_the_certified_constants_are_right(problem, low, high):
    rng, n, q = np.random.default_rng(0), len(problem.variables), len(problem.objectives)
    x = to_fractions(rng.uniform(low, high, (60, n)))
    moves = to_fractions(rng.normal(size=(60, n)) * 10.0 ** rng.uniform(-4, -0.5, (60, 1)))
    values, moved = (np.array([problem.value(point) for point in points]) for points in (x, x + moves))
    gradients, proved = problem.gradients(x, q), problem.proved
    remainders = moved - values - (gradients * moves[:, None]).sum(axis=2)
    assert (abs(remainders).max(axis=1) <= proved["lipschitz"] / 2 * (moves * moves).sum(axis=1)).all()
    assert (proved.get("f_min", -math.inf) <= values).all() and (values <= proved.get("f_max", math.inf)).all()
    assert np.allclose([problem.value(point) for point in to_floats(x)], to_floats(values))
    assert np.allclose(problem.gradients(to_floats(x), q), to_floats(gradients))


@pytest.mark.parametrize("size", [2, 5, 6])
def test_the_zigzag_visits_each_cell_by_a_king_s_moves_and_never_climbs(size):
    cells = np.array([cell(m, size) for m in range(size * size)])
    assert sorted(map(tuple, cells)) == list(itertools.product(range(size), repeat=2))
    assert abs(np.diff(cells, axis=0)).max() == 1 and np.diff(cells.sum(axis=1)).max() <= 0


@pytest.mark.parametrize("method", ["strong", "light", "min", "max"])
@pytest.mark.parametrize(("size", "q", "exact"), [(9, 1, True), (3, 2, True), (7, 2, False), (3, 3, False)])
def test_the_zigzag_takes_an_iteration_for_each_node(method, size, q, exact):
    newest = {"selection": "newest"} if method == "light" else {}
    report = run(zigzag(size, q), method, exact=exact, **newest)
    assert report.counts[0].first_any >= size**q and report.counts[0].j_eps is not None
    assert (report.trace.x[: size**q, 0] == np.arange(size**q) * report.trace.start_steps[0, 0]).all()


@pytest.mark.parametrize(("theta", "delta", "c"), [(0.5, 0.5, 0.5), (0.1, 0.3, 0.9), (0.9, 0.05, 0.1)])
def test_dfmomin_climbs_the_zigzag_with_any_parameters(theta, delta, c):
    counts = run(zigzag(5), "min", theta=theta, delta=delta, c=c, max_iter=24).counts[0]
    assert counts.first_any is None


@pytest.mark.parametrize(("laps", "q", "n"), [(4, 1, 3), (2, 2, 3), (3, 2, 5), (2, 2, 9), (2, 3, 3)])
@pytest.mark.parametrize("method", ["min", "max"])
def test_the_relay_takes_n_to_the_q_minus_1_times_as_long_with_c_zero(method, laps, q, n):
    problem, least = relay(laps, q, n), (n - 1) ** (q - 1) * laps**q
    report = run(problem, method, max_iter=least)
    eps, nodes = report.counts[0].eps, [node(m, laps * (n - 1), q) for m in range(least * (n - 1))]
    assert report.counts[0].j_eps is None and report.measures.smallest_c(eps) == 0
    assert (report.measures.mu.at_centres == 2 * eps).all() and eps == pytest.approx((2 * laps) ** -0.5, rel=1e-5)
    assert np.allclose(report.trace.fun[: len(nodes)], np.array(nodes) * float(problem.fun.h**2 / 2))
    assert report.trace.nf[least - 1] == (3 * n - 1) * (least - 1)


def test_the_relay_needs_an_odd_number_of_variables():
    with pytest.raises(wcc.InputError, match="n = 4 must be odd"):
        relay(n=4)


@pytest.mark.parametrize("method", ["strong", "min", "max"])
def test_more_variables_lengthen_the_staircase_through_c(method):
    report = run(staircase(4, 2, 10), method, exact=True, max_iter=15)
    eps = report.counts[0].eps
    assert report.counts[0].first_any is None and float(9 / (9 * eps**2)) ** 2 == pytest.approx(16, rel=1e-4)
    assert float(report.measures.smallest_c(eps)) == pytest.approx(3 - 1)


@pytest.mark.parametrize(("method", "q", "flights"), [("strong", 1, 5), ("min", 2, 3), ("max", 2, 2), ("strong", 2, 2)])
def test_one_function_attains_the_rate_up_to_a_squared_logarithm(method, q, flights):
    tolerances = [Fraction(share, 100 * 2**s) for s in range(1, flights + 1) for share in (50, 99)]
    stairs = [flight(s, q) for s in range(1, flights + 2)]
    report = run(
        endless(q, flights), method, eps=tolerances, max_iter=int(1.3 * sum(f.stairs for f in stairs[:-1])) + 9
    )
    for counts in report.counts:
        assert counts.first_any >= (2 * counts.eps) ** (-2 * q) / math.log2(1 / counts.eps) ** 2
    nodes = [float(one.start + m * one.h) for one in stairs for m in range(one.stairs)]
    assert report.trace.x[:, 0].tolist() == nodes[: len(report.trace.x)]
