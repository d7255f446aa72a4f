"""The functions of theory/lower-bounds.md that attain S1 at n = 2 and S5."""

import math
from dataclasses import replace

import numpy as np
import pytest

import wcc
from wcc.claims import CLAIMS

GAMMA, SLACK = 0.5, 1e-4


def middles_and_margin(n, delta):
    """Row i is the middle of the expansion along e_i; and g, less a little."""
    return np.tri(n, k=-1) + (1 + delta) / (2 * delta) * np.eye(n), GAMMA / (delta * (1 - delta)) - SLACK


def convex_trough(n, lipschitz, delta):
    middles, margin = middles_and_margin(n, delta)
    bisector = middles[-1] / np.linalg.norm(middles[-1]) + np.eye(n)[-1]
    hessian = lipschitz * np.outer(bisector, bisector) / (bisector @ bisector)
    descent = (hessian * middles).sum(axis=1) + margin
    return wcc.Problem(
        lambda x: [x @ hessian @ x / 2 - descent @ x],
        [0] * n,
        gradient=lambda x: [hessian @ x - descent],
        lipschitz=lipschitz,
        convexity=0,
    )


def bent_saddle(lipschitz, delta):
    middles, margin = middles_and_margin(2, delta)
    angle = math.atan2(1, middles[1, 1]) / 2
    u = np.array([math.cos(angle), -math.sin(angle)])

    def curved(x):
        return lipschitz * (x @ x / 2 - (u @ x) ** 2 + max(u @ x - u.sum(), 0) ** 2)

    descent = np.array([curved(np.eye(2)[0]) + GAMMA + SLACK, lipschitz * np.linalg.norm(middles[1]) + margin])
    return wcc.Problem(
        lambda x: [curved(x) - descent @ x],
        [0, 0],
        gradient=lambda x: [lipschitz * (x - 2 * min(u @ x, u.sum()) * u) - descent],
        lipschitz=lipschitz,
    )


def one_exploration(problem, claim, delta):
    return wcc.verify(problem, "min", claims=[claim], gamma=GAMMA, delta=delta, step=1, max_iter=1).claims[0]


@pytest.mark.parametrize("delta", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(("n", "lipschitz"), [(1, 1), (2, 1), (2, 100), (5, 10)])
def test_the_convex_constant_is_attained(n, lipschitz, delta):
    outcome = one_exploration(convex_trough(n, lipschitz, delta), "prop-2-convex", delta)
    assert outcome.verdict == "holds" and outcome.ratio > 0.9999


@pytest.mark.parametrize("delta", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("lipschitz", [1, 10, 1000])
def test_s1_is_attained_in_two_variables_for_any_curvature(lipschitz, delta):
    outcome = one_exploration(bent_saddle(lipschitz, delta), "prop-2-sharp", delta)
    assert outcome.verdict == "holds" and outcome.ratio > 0.9999


def test_the_convex_constant_is_false_of_a_saddle():
    claim = CLAIMS["prop-2-convex"]
    assert one_exploration(bent_saddle(1, 0.5), claim, 0.5).verdict == "not-applicable"
    assert one_exploration(bent_saddle(1, 0.5), replace(claim, hypotheses=()), 0.5).verdict == "violated"
