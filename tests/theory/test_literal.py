"""The printed pseudocode against the amended one: theory/literal.md."""

from dataclasses import replace

import numpy as np
import pytest

import wcc
from experiments.paper.literal import iterations_to_one_critical_point
from wcc.theories.dfmo.algorithms import Pair, algorithm_1, algorithm_3, listed_again, literal_1, literal_3
from wcc.theories.dfmo.counterexamples import CASES


@pytest.mark.parametrize("size", [4, 8])
def test_the_printed_algorithm_3_takes_a_higher_power_of_n_on_the_staircase(size):
    amended, literal = (iterations_to_one_critical_point(method, size) for method in (algorithm_3, literal_3))
    assert size**2 <= amended < 3 * size**2 and (size - 1) * (size**2 - size) <= literal < size**3
    assert literal > size / 3 * amended


def test_with_ties_to_the_newest_point_the_two_climb_the_staircase_alike():
    traces = [
        wcc.verify("staircase:N=4", method, selection="largest-step", max_iter=15, claims=[]).trace
        for method in (algorithm_3, literal_3)
    ]
    assert traces[0].x.tolist() == traces[1].x.tolist() and len(traces[0].x) == 16


def test_the_printed_algorithm_1_explores_the_copies_too():
    amended, literal = (
        wcc.verify("staircase:N=4", method, max_iter=15, claims=[]).trace for method in (algorithm_1, literal_1)
    )
    assert literal.x.tolist() == amended.x.tolist() and literal.nf[-1] > amended.nf[-1]


def test_a_point_is_listed_again_only_with_steps_that_it_lacks():
    first, second = np.zeros(1), np.ones(1)
    listed = [Pair(first, first, [1]), Pair(second, second, [2]), Pair(second, second, [3])]
    again = [(pair.x[0], pair.steps) for pair in listed_again(listed, [2], 0)]
    assert again == [(0, [1]), (0, [2]), (1, [2]), (1, [3])]


@pytest.mark.deep
def test_the_chain_of_counterexample_c_appears_in_the_printed_algorithm_1():
    ridge = CASES["C"].trials()[0].problem  # a = 3; in the variables (y, −x) its directions are the default ones
    turned = replace(
        ridge,
        fun=lambda z: ridge.fun([-z[1], z[0]]),
        gradient=lambda z: [[dy, -dx] for dx, dy in ridge.gradient([-z[1], z[0]])],
        x0=[[y, -x] for x, y in ridge.x0],
        algorithm={name: value for name, value in ridge.algorithm.items() if name not in ("method", "directions")},
    )
    report = wcc.verify(turned, literal_1, claims=[])
    assert report.trace.exact and report.counts[0].above_eps == 4 * 3
