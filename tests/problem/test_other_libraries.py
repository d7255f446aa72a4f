import cocoex
import numpy as np
import pytest
from pymoo.problems import get_problem

import wcc


@pytest.mark.parametrize("method", ["spread", "max"])
def test_a_pymoo_problem_brings_its_bounds(method):
    problem = get_problem("zdt1", n_var=4)
    result = wcc.minimize(problem, np.full(4, 0.6), method, max_evals=200)
    assert result.trace.x.min() >= 0 and result.trace.x.max() <= 1
    assert np.allclose(result.fun, problem.evaluate(result.x))
    assert wcc.minimize(get_problem("dtlz2"), max_evals=30).fun.shape[1] == 3


def test_a_coco_problem_is_counted_as_coco_counts_it():
    suite = cocoex.Suite("bbob-biobj", "instances: 1", "dimensions: 2 function_indices: 1")
    problem = suite[0]
    result = wcc.minimize(problem, max_evals=200)
    assert problem.evaluations == result.nfev == 200
    assert (result.fun < problem.largest_fvalues_of_interest).all(axis=1).any()


def test_general_constraints_and_whole_variables_are_refused():
    with pytest.raises(wcc.InputError, match="2 general constraints; wcc handles box bounds only"):
        wcc.minimize(get_problem("bnh"))
    for name, message in (("bbob-constrained", "general constraints"), ("bbob-mixint", "discrete")):
        suite = cocoex.Suite(name, "instances: 1", "dimensions: 5 function_indices: 1")
        with pytest.raises(wcc.InputError, match=message):
            wcc.minimize(suite[0])
