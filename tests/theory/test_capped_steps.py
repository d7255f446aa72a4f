"""Theorem 6.3 of theory/one-sequence.md. The solver has no capped steps, so this file runs them as the page says."""

import math
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import pytest

import wcc
from experiments.paper.rate_families import trades_that_expand
from wcc.base.numbers import Array

HALF = 0.5  # θ, δ, γ and c
Directions = Callable[[Array, float], Array]  # of a centre and its size


class Centre(NamedTuple):
    x: Array
    size: float
    total: float


def centres(problem: wcc.Problem, steps: Array, directions: Directions, capped: bool) -> Iterator[Centre]:
    x = np.ravel(np.array(problem.x0, dtype=float))
    known = np.array([problem(x)])
    while True:
        size, total = steps.max(), sum(problem(x))
        yield Centre(x, size, total)
        y, steps_out = x, np.maximum(steps, HALF * size)
        accepted: list[tuple[Array, Array, float]] = []
        for j, d in enumerate(directions(x, size)):
            foot, beta = y, steps_out[j]
            while (known - (value := problem(foot + beta * d)) >= HALF * beta**2).any(axis=1).all():
                y, known, steps_out[j] = foot + beta * d, np.vstack([known, value]), beta
                accepted.append((y, value, beta))
                beta /= HALF
        candidates = [
            (z, value, beta)
            for z, value, beta in accepted
            if sum(value) <= total - HALF * beta**2 and (known <= value).all(axis=1).sum() == 1
        ]
        if candidates:
            x, _, beta = min(reversed(candidates), key=lambda candidate: sum(candidate[1]))
            steps = np.minimum(steps_out, max(size, beta)) if capped else steps_out
        elif not accepted:
            steps = HALF * steps_out


def failures(run: list[Centre]) -> int:
    return int((np.diff([centre.size for centre in run]) < 0).sum())


def bound_on_failures(run: list[Centre]) -> float:
    """The last two terms of (6.5), with the run's own smallest size and fall of the sum."""
    least = min(centre.size for centre in run)
    growth = (run[0].total - run[-1].total) / (2 * math.e * HALF * least**2)
    return (math.log(run[0].size / least) + growth) / math.log(1 / HALF)


@pytest.mark.parametrize("name", ["ripple:n=3,q=3", "quadratic:n=2,q=2,seed=2", "huber:n=4,q=4"])
def test_the_failures_telescope_and_without_the_cap_the_run_is_the_solvers(name: str) -> None:
    problem = wcc.load_problem(name)
    axes = np.kron(np.eye(np.size(problem.x0)), [[1], [-1]])
    plain, capped = (
        list(islice(centres(problem, np.full(len(axes), 1 / 64), lambda x, size: axes, cap), 40))
        for cap in (False, True)
    )
    trace = wcc.minimize(problem, method="light", selection="one-sequence", step=1 / 64, max_iter=40).trace
    assert np.allclose([centre.x for centre in plain], trace.x[trace.centre])
    assert failures(capped) > 0
    assert all(failures(capped[:k]) <= bound_on_failures(capped[:k]) + 1e-9 for k in range(2, len(capped)))


def test_the_cap_removes_the_logarithm_of_theorem_16_8() -> None:
    h = 2.0**-18

    def directions(x: Array, size: float) -> Array:
        share = (3 + (round(x[0] / h) + 1) * (5**0.5 - 1) / 2 % 1) / 4 if size <= 2 * h else 0
        return np.array([[1, 0, 0], [0, share, math.sqrt(1 - share**2)]])

    problem = trades_that_expand(h).problem
    plain, capped = (
        list(islice(centres(problem, np.array([h, 2 * h]), directions, cap), 200)) for cap in (False, True)
    )
    assert failures(capped) == 0 and capped[-1].x[0] == 199 * h
    assert failures(plain) > bound_on_failures(plain) and plain[-1].x[0] < 100 * h
