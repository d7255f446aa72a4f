import json
from fractions import Fraction

import pytest

import wcc
from tests.helpers import DATA
from wcc.problem.expressions import from_expressions

RUNS = json.loads((DATA / "exact-runs.json").read_text())


@pytest.mark.parametrize(
    "case", RUNS, ids=lambda case: f"{case['method']}-{len(case['variables'])}x{len(case['objectives'])}"
)
def test_the_reference_run_is_matched_exactly(case):
    keywords = {key: case[key] for key in ("method", "step", "theta", "delta", "gamma", "c", "max_iter")}
    seen = []
    problem = from_expressions(case["variables"], case["objectives"], case["x0"])
    result = wcc.minimize(problem, exact=True, callback=seen.append, **keywords)
    assert [progress.nfev for progress in seen] == case["nfev_after_iteration"]
    assert [len(progress.x) for progress in seen] == case["list_size_after_iteration"]
    assert result.trace.list_sizes[1:].tolist() == case["list_size_after_iteration"]
    assert sorted(map(tuple, result.x)) == sorted(tuple(map(Fraction, x)) for x in case["final_x"])
    assert {type(value) for value in (*result.x.flat, *result.fun.flat)} == {Fraction}


@pytest.mark.parametrize("method", ["strong", "light", "dms", "spread"])
@pytest.mark.parametrize("directions", ["rotation", "descent", [[1, 1], [-3, 4], [0, -2]]])
def test_exact_directions_have_length_one(method, directions):
    problem = from_expressions(["x", "y"], ["x**2 + y**2", "(x - 1)**2 + 2*y**2"], [2, 3])
    trace = wcc.minimize(problem, method=method, directions=directions, exact=True, max_evals=150).trace
    assert {direction @ direction for direction in trace.direction_sets.reshape(-1, 2)} <= {1}
    assert {type(value) for value in (*trace.x.flat, *trace.steps.flat)} == {Fraction}
