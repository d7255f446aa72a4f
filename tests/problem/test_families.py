from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import wcc
from wcc.problem.families import RIDGES
from wcc.testing import problems
from wcc.theories.dfmo.problems.staircase import node


def check_constants(problem, points, start):
    known = wcc.verify(problem, x0=start, max_iter=0).assumptions
    values, q = np.array([problem(x) for x in points]), len(problem.objectives)
    gradients = problem.gradients(points, q)
    quotients = (
        np.linalg.norm(np.diff(gradients, axis=0), axis=2) / np.linalg.norm(np.diff(points, axis=0), axis=1)[:, None]
    )
    assert quotients.max() <= known["lipschitz"].value * (1 + 1e-9)
    looked_at = values[(values < problem(start)).any(axis=1)]
    assert (known["f_min"].value <= values).all() and (looked_at <= known["f_max"].value).all()
    return quotients.max() / known["lipschitz"].value


@settings(max_examples=40)
@given(problems())
def test_certified_constants_hold_at_random_points(problem):
    rng, start = np.random.default_rng(0), problem.x0[0]
    points = np.repeat(rng.standard_normal((150, len(start))) * 10.0 ** rng.uniform(-1, 2, (150, 1)), 2, axis=0)
    assert check_constants(problem, points + 1e-2 * rng.standard_normal(points.shape), start) > 0.01


@pytest.mark.parametrize("name", [*RIDGES, "staircase:N=5,q=3"])
def test_gradients_match_differences(name):
    problem = wcc.load_problem(name)
    points, q = (np.random.default_rng(0).uniform(-2, 60 if "stair" in name else 2, (60, 2)), len(problem.objectives))
    assert problem.gradients(points, q) == pytest.approx(wcc.Problem(problem.fun).gradients(points, q), abs=1e-4)


def test_the_families_are_what_they_say():
    def curvatures(name, x):
        problem = wcc.load_problem(name, n=3, q=1, condition=100)
        return np.linalg.eigvalsh(wcc.Problem(lambda p: problem.gradients(p[None], 1)[0, 0]).gradients(x[None], 3)[0])

    points = np.random.default_rng(0).standard_normal((20, 3))
    assert curvatures("quadratic", points[0]) == pytest.approx([0.01, 0.1, 1])
    assert min(curvatures("huber", x)[0] for x in points) > 0 > min(curvatures("ripple", x)[0] for x in points)
    assert np.array_equal(wcc.load_problem("huber:seed=4").x0, wcc.load_problem("HUBER", seed=4).x0)


@pytest.mark.parametrize(("size", "q"), [(9, 1), (5, 2), (4, 3), (3, 4)])
def test_the_staircase_has_its_properties(size, q):
    nodes = np.array([node(m, size, q) for m in range(size**q)])
    assert np.abs(np.diff(nodes, axis=0)).max() == 1
    assert all((nodes[m] < nodes[:m]).any(axis=1).all() for m in range(len(nodes)))
    x = np.linspace(-3, size ** (q - 0.5) + 3, 20_000)
    points = np.stack([x, np.cos(x / 50)], axis=1)
    assert check_constants(wcc.load_problem("staircase", N=size, q=q), points, [0.0, 0.0]) > 0.9


@pytest.mark.parametrize(("method", "nfev"), [("strong", 15_676), ("min", 1276), ("max", 1276)])
def test_the_staircase_is_walked_one_node_an_iteration(method, nfev):
    report = wcc.verify("staircase:N=16,q=2", method, exact=True, max_iter=255, claims=[])
    assert (report.trace.nfev, len(report.result.x)) == (nfev, 16)
    assert report.trace.x.tolist() == [[Fraction(m, 4), 0] for m in range(256)]
    assert set(report.measures.mu.at_points) == {Fraction(1, 8)}


@pytest.mark.parametrize("method", ["strong", "min", "max"])
@pytest.mark.parametrize(("size", "q"), [(30, 1), (7, 2), (5, 3), (3, 4)])
def test_the_staircase_takes_its_worst_case_count_with_every_bound_applying(method, size, q):
    report = wcc.verify(f"staircase:N={size},q={q}", method)
    assert size**q <= report.counts[0].first_any <= report.counts[0].j_eps
    unmet = {outcome.claim.source for outcome in report.claims if outcome.verdict == "not-applicable"}
    assert report.ok and unmet <= {"S5", "T5", "T6"}  # which are for convex objectives


def test_calling_a_problem_checks_the_shape_and_takes_integers():
    for x in ([1], [1, 2, 3], [[1, 2], [3, 4]], 1):
        with pytest.raises(wcc.InputError, match="takes one point of 2 variables"):
            wcc.load_problem("quadratic")(x)
    assert wcc.Problem(lambda x: [x[0] ** 40, x[0] ** -1])([10]) == pytest.approx([1e40, 0.1])
    assert wcc.load_problem("two-spheres")(np.meshgrid([0, 1, 2], [1]))[0].tolist() == [[1, 0, 1]]
