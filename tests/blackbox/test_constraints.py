import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import wcc
from tests.helpers import Logged, same_run, wells
from wcc.blackbox.methods import METHODS


def above_the_diagonal(x):
    return x[0] - x[1] + 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("exact", [False, True])
def test_only_feasible_points_are_evaluated_and_each_trial_counts(method, exact):
    objective, constraint = Logged(), Logged(above_the_diagonal)
    result = wcc.minimize(objective, [3, -2], method, constraints=constraint, max_evals=40, exact=exact)
    assert len(result.x) and all(above_the_diagonal(x) <= 0 for x in [*objective.points, *result.x])
    assert len(objective.points) < len(constraint.points) == result.nfev == 40
    assert "No start point was feasible" in result.message


@pytest.mark.parametrize(
    "form",
    [
        LinearConstraint([1, -1], ub=-1),
        LinearConstraint([[-1, 1], [1, 0]], [1, -np.inf], np.inf),
        NonlinearConstraint(lambda x: x[1] - x[0], 1, np.inf),
        {"type": "ineq", "fun": lambda x, gap: x[1] - x[0] - gap, "args": [1]},
        [above_the_diagonal, Bounds(-99, 99)],
    ],
)
def test_scipys_forms_mean_the_same(form):
    runs = [wcc.minimize(wells, [0, 4], "max", constraints=given, max_evals=80) for given in (form, above_the_diagonal)]
    assert same_run(runs[0].trace, runs[1].trace) and "infeasible" in runs[0].message


def test_a_problems_own_constraints_apply_with_those_given_and_both_get_args():
    problem = wcc.Problem(lambda x, a: wells(x), [0, 4], constraints=lambda x, a: x[0] - x[1] + a)
    result = wcc.minimize(problem, args=2, constraints=lambda x, a: -a - 4 * x[0], max_evals=80)
    assert (result.x[:, 1] - result.x[:, 0] >= 2).all() and (result.x[:, 0] >= -0.5).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("n", "constraints", "bounds", "most"),
    [
        (5, LinearConstraint(np.arange(1, 6), 7, 7.0001), (-5, 5), 10),  # a thin slab
        (2, lambda x: [1e9 * (5 - x[0]), 1e-9 * (x[0] + 3 - x[1])], None, 10),
        (10, lambda x: ((x - 30) ** 2).sum() - 0.01, None, 150),  # a small, distant ball
        (2, NonlinearConstraint(lambda x: x @ x, 4, 4.1), None, 60),  # no slope at the start
        (2, lambda x: -1 if x[0] > 30 else 1, None, 300),  # no slope anywhere
        (2, lambda x: np.nan if x[0] < 2 else 3 - x[1], (-5, 5), 60),
        (2, lambda x: [np.inf if x[0] < 2 else -1, -np.inf, 3 - x[1]], (-5, 5), 60),
        (2, lambda x: 3 - x[1], [(0, 0), (-5, 5)], 5),
    ],
)
def test_a_feasible_point_is_found(n, constraints, bounds, most):
    result = wcc.minimize(wells, np.zeros(n), "max", constraints=constraints, bounds=bounds, max_iter=0)
    assert len(result.x) == 1 and result.nfev <= most


@pytest.mark.parametrize("method", ["spread", "strong"])
@pytest.mark.parametrize(("limit", "nfev"), [({"max_evals": 30}, 30), ({"max_iter": 1}, 1001)])
def test_with_no_feasible_point_the_result_is_empty_and_says_so(method, limit, nfev, tmp_path):
    result = wcc.minimize(Logged(), [4], method, constraints=lambda x: [-1, (x[0] - 2) ** 2 + 1], **limit)
    assert (result.status, result.x.shape, result.nfev) == ("infeasible", (0, 1), nfev)
    assert "No feasible point" in result.message and "constraint 2 is 1" in result.message
    result.trace.save(tmp_path / "run.wcc")
    assert wcc.load_trace(tmp_path / "run.wcc").status == "infeasible"


def test_a_search_step_sees_the_constraints_in_its_own_units():
    seen, constraint = [], Logged(above_the_diagonal)
    peeking = wcc.Method("peeking", scaled=True, search=lambda here: seen.append(here.constraints.since(0)))
    trace = wcc.minimize(wells, [3, -2], peeking, bounds=(-8, 8), constraints=constraint, max_evals=40).trace
    points, values = seen[-1]
    assert np.array_equal(points * trace.x_scale, constraint.points[: len(points)]) and trace.x_scale[0] == 16
    assert values.ravel().tolist() == list(map(above_the_diagonal, points * 16)) and values.max() > 0 > values.min()


@pytest.mark.parametrize("failure", [lambda: 1 / 0, lambda: None])
def test_a_constraint_that_fails_is_an_error_or_a_rejection(failure):
    def solve(on_error):
        return wcc.minimize(
            wells, [3, -2], "max", constraints=lambda x: -1 if x[0] > 1 else failure(), on_error=on_error
        )

    with pytest.raises(wcc.ObjectiveError, match="the constraint") as caught:
        solve("raise")
    assert len(caught.value.result.x) and (solve("reject").x[:, 0] > 1).all()


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (lambda x: x[0] > 1, "true or false"),
        (lambda x: [x[0] > 1, -1], "true or false"),
        (lambda x: "yes", "real numbers"),
        (lambda x: [-1] * (1 + (x[0] != 3)), "number of constraints changed from 1 to 2"),
        (NonlinearConstraint(lambda x: x, [0, 0, 0], 9), "2 values, but it has 3 limits"),
        (NonlinearConstraint(sum, 1, 1), "allow a tolerance"),
        ({"type": "eq", "fun": sum}, "allow a tolerance"),
        (NonlinearConstraint(sum, 2, 1), "hold no number"),
        (LinearConstraint([1, 2, 3], 0), "3 columns"),
        ("x1 < 2", "must be a function"),
    ],
)
def test_a_constraint_that_cannot_be_meant_is_refused_even_when_rejecting(constraints, message):
    with pytest.raises(wcc.InputError, match=message):
        wcc.minimize(wells, [3, -2], "max", constraints=constraints, on_error="reject")


def test_a_pymoo_problem_is_evaluated_once_a_point(monkeypatch):
    problem, calls = pytest.importorskip("pymoo.problems").get_problem("tnk"), []
    evaluate = problem.evaluate
    monkeypatch.setattr(problem, "evaluate", lambda x, **keywords: calls.append(x) or evaluate(x, **keywords))
    result = wcc.minimize(problem, max_evals=60)
    assert len(calls) == 60 and len(result.x) and (evaluate(result.x, return_values_of=["G"]) <= 0).all()
