"""T6 and T7 (theory/front.md), on problems whose front is known; and each claim failing when it says too much."""

from dataclasses import replace

import numpy as np
import pytest

import wcc
from experiments.paper.front import errors_and_bounds, known_front, spheres
from wcc.base.hull import least_norm_points
from wcc.claims import CLAIMS
from wcc.theories.dfmo.claims import front
from wcc.theories.dfmo.subsets import subset_directions, subsets

DESCENT = {"method": "max", "directions": "descent"}


def times(id, factor):
    return replace(CLAIMS[id], id="stronger", bound=lambda run: factor * CLAIMS[id].bound(run))


def verdicts(report):
    return [outcome.verdict for outcome in report.claims]


@pytest.mark.parametrize(("q", "keywords"), [(2, DESCENT), (2, {"method": subsets}), (3, {"method": subsets})])
def test_the_list_approaches_a_known_front_within_the_bound(q, keywords):
    _, errors, bounds = errors_and_bounds(q, max_evals=2500, **keywords)
    assert (errors <= bounds).all() and errors[-1] < errors[0] / 4 and bounds[-1] <= bounds[0] / 2


def test_the_claim_finds_the_known_front_by_itself():
    seen = []
    spy = wcc.Claim("spy", lambda run: seen.append(front.pareto_points(run)) or 0, 1)
    wcc.verify(spheres(3), subsets, max_iter=1, claims=[spy])
    assert np.allclose(seen[0].sum(axis=1), 1) and np.allclose(seen[0].max(axis=0), 1) and seen[0].min() > -1e-12


def test_the_error_is_what_a_missing_end_of_the_front_costs():
    ends = np.array([[0.0, 2.0], [2.0, 0.0]])
    assert front.front_errors(ends, known_front(2)[1]).tolist() == pytest.approx([2, 1.5], abs=0.06)


@pytest.mark.parametrize(("q", "keywords"), [(2, DESCENT), (3, {"method": subsets})])
def test_t6_holds_and_a_fiftieth_of_its_bound_does_not(q, keywords):
    report = wcc.verify(spheres(q), claims=["t6-front", times("t6-front", 1 / 50)], max_evals=600, **keywords)
    assert verdicts(report) == ["holds", "violated"]


def test_t6_is_false_of_a_method_that_only_seeks_a_critical_point():
    def common_descent_only(here):
        step, ahead = max(here.steps), here.directions[0]
        if (np.array(here.evaluate(here.x + step * ahead)) < here.value).all():
            here.accept(here.x + step * ahead, step)
        return step

    greedy = wcc.Method("greedy", base="max", explore=common_descent_only, directions="descent")
    assert verdicts(wcc.verify(spheres(2), greedy, claims=["t6-front"], max_iter=40)) == ["violated"]


@pytest.mark.parametrize(
    ("problem", "keywords", "reason"),
    [
        (spheres(3), DESCENT, "subset directions"),
        (spheres(2), {"method": "max"}, "subset directions"),
        ("ripple", DESCENT, "convex"),
    ],
)
def test_t6_is_not_applicable_without_its_hypotheses(problem, keywords, reason):
    outcome = wcc.verify(problem, claims=["t6-front"], max_iter=30, **keywords)["t6-front"]
    assert outcome.verdict == "not-applicable" and reason in outcome.reason


def test_the_subset_directions_hold_the_steepest_of_each_subset():
    slopes = np.random.default_rng(0).normal(size=(4, 5))
    directions = np.array(list(subset_directions(slopes)))
    for subset in range(1, 16):
        rows = slopes[[bool(subset >> i & 1) for i in range(4)]]
        assert (-directions @ rows.T).min(axis=1).max() == pytest.approx(np.linalg.norm(least_norm_points(rows[None])))


def test_t7_holds_and_a_twentieth_of_its_bound_does_not():
    report = wcc.verify("quadratic:n=3", claims=["t7-descent", times("t7-descent", 1 / 20)], max_evals=2000, **DESCENT)
    assert verdicts(report) == ["holds", "violated"]


def test_t7_is_false_before_the_first_steps_have_shrunk():
    early = replace(CLAIMS["t7-descent"], id="early", where=None)
    report = wcc.verify(spheres(2), claims=["t7-descent", early], step=1e-3, max_evals=300, **DESCENT)
    assert verdicts(report)[1] == "violated" != verdicts(report)[0]
