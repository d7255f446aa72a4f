"""A `wcc.algorithm` goes wherever a method goes."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import wcc
from tests.examples import coin, compass, count, differences, failure, guess
from tests.helpers import DATA, Logged, example
from wcc.claims.symbols import Nf, eps
from wcc.testing import assert_claims, cases
from wcc.theories.dfmo.algorithms import algorithm_1, algorithm_3


def bowl(x):
    return (x[0] - 3) ** 2 + 2 * (x[1] + 1) ** 2


def test_every_call_counts_and_the_budget_ends_it():
    objective = Logged(bowl)
    result = wcc.minimize(objective, [0, 0], compass, max_evals=23)
    assert (result.nfev, len(objective.points), result.status) == (23, 23, "max_evals")
    assert result.x.tolist() == [[3, -1]] and result.fun.tolist() == [[0]]


def test_an_exact_run_has_fractions():
    trace = wcc.minimize(bowl, [0, 0], differences, exact=True, max_iter=1).trace
    assert trace.yielded["first"].tolist() == [Fraction(-23, 4), Fraction(-69, 16)]


def test_a_point_outside_the_bounds_is_not_evaluated():
    objective = Logged(bowl)
    result = wcc.minimize(objective, [0, 0], compass, bounds=[(0, 2), (0, 2)], max_evals=60)
    assert result.x.tolist() == [[2, 0]] and all((x >= 0).all() and (x <= 2).all() for x in objective.points)


def test_the_seed_decides_a_random_run():
    first, again, other = (wcc.minimize(bowl, [0, 0], coin, rng=seed, max_iter=30).trace for seed in (1, 1, 2))
    assert first.yielded["heads"].tolist() == again.yielded["heads"].tolist() != other.yielded["heads"].tolist()


def raises(f, x, p, rng):
    yield {"x": x}
    yield {"x": x, "ratio": f(x) and 1 / 0}


def yields_nonsense(f, x, p, rng):
    f(x)
    yield "done"


def never_yields(f, x, p, rng):
    return f(x)


def never_evaluates(f, x, p, rng):
    while True:
        yield {"x": x}


def evaluates_without_end(f, x, p, rng):
    while f(x) < np.inf:
        x = x + 1
    yield {"x": x}


def asks_for_a_matrix(f, x, p, rng):
    yield {"x": x}
    f(np.eye(2))


@pytest.mark.parametrize(
    ("pseudocode", "line", "cause"),
    [
        (raises, 2, "ZeroDivisionError"),
        (yields_nonsense, 2, "it yielded 'done'"),
        (never_yields, 0, "never yields"),
        (never_evaluates, 2, "never called f"),
        (evaluates_without_end, 1, "never yielded"),
        (asks_for_a_matrix, 2, "shape"),
    ],
)
def test_a_mistake_is_named_by_its_file_and_line(pseudocode, line, cause):
    with pytest.raises(wcc.ObjectiveError, match=cause) as caught:
        wcc.minimize(bowl, [0, 0], wcc.algorithm(pseudocode), max_evals=50)
    assert f"test_running.py, line {pseudocode.__code__.co_firstlineno + line}:" in str(caught.value)


def test_an_error_keeps_the_run_so_far():
    with pytest.raises(wcc.ObjectiveError) as caught:
        wcc.minimize(bowl, [0, 0], wcc.algorithm(raises))
    assert (caught.value.result.nfev, caught.value.result.fun.tolist()) == (1, [[11]])


def test_a_tolerance_that_is_an_input_gets_its_own_run():
    @wcc.algorithm(parameters={"eps": 1}, q=1)
    def strides(f, x, p, rng):
        while f(x) > 0:
            yield {"x": x}
            x = x - p.eps / 2

    problem = wcc.Problem(lambda x: x[0] ** 2 / 2, [1], gradient=lambda x: x, lipschitz=1)
    claim = wcc.Claim("count", Nf <= 2 / eps, methods=[strides])
    report = wcc.verify(problem, claims=[claim], eps=[0.5, 0.125], max_evals=99)
    assert [(outcome.eps, outcome.observed) for outcome in report.claims] == [(0.5, 3), (0.125, 15)]
    growth = wcc.scaling(problem, claims=[claim], count="nf", eps=2.0 ** -np.arange(3, 9))
    series = growth.series("nf")[0][1]
    assert series.theory == 1 and series.fit().exponent == pytest.approx(1, abs=0.05)


def test_a_report_on_one_objective_speaks_of_f():
    report = wcc.verify("ripple:q=1", claims=[failure, count], eps=0.01)
    assert [outcome.verdict for outcome in report.claims] == ["holds", "holds"]
    assert "‖∇f" in str(report) and not any(word in str(report) for word in ("HI", "hypervolume", "list", "μ"))


@pytest.mark.parametrize("exact", [False, True])
def test_a_saved_trace_gives_the_same_verdicts(exact, tmp_path):
    report = wcc.verify("quadratic:q=1", claims=[failure, guess], exact=exact, max_iter=25)
    report.trace.save(tmp_path / "run.wcc")
    again = wcc.verify("quadratic:q=1", trace=tmp_path / "run.wcc", claims=[failure, guess])
    assert [one.to_dict() for one in again.claims] == [one.to_dict() for one in report.claims]


def test_the_sample_of_version_3_opens_whole():
    stored, fresh = wcc.load_trace(DATA / "trace-v3.wcc"), wcc.minimize(bowl, [0, 0], compass, max_iter=9).trace
    assert stored.yielded["alpha"].tolist() == fresh.yielded["alpha"].tolist()
    assert np.array_equal(stored.trials.x, fresh.trials.x) and stored.parameters == fresh.parameters


def test_an_audit_names_the_line_that_a_log_departs_from():
    trials = wcc.minimize(bowl, [0, 0], compass, max_iter=9).trace.trials
    assert wcc.audit((trials.x, trials.fun), method=compass).ok
    moved = trials.x.copy()
    moved[7, 0] += 0.25
    audit = wcc.audit((moved, trials.fun), method=compass)
    assert not audit.ok and "examples.py, line 17" in str(audit)


def test_a_study_runs_it_in_other_processes(wcc_command, tmp_path):
    study = f"problems = 'quadratic:q=1'\nmethods = '{example('compass')}'\nclaims = '{example('failure')}'\n"
    (tmp_path / "study.toml").write_text(study + "eps = 0.01\n[algorithm]\ntheta = [0.5, 0.25]\nmax_evals = 400\n")
    status, text, errors = wcc_command("study", "study.toml", "--jobs", 2)
    assert status == 0 and "failure: 2 holds" in text, text + errors


@settings(max_examples=15)
@given(cases(compass, max_evals=150))
def test_a_property_test_takes_it(problem):
    assert_claims(problem, claims=[failure])


@pytest.mark.parametrize("problem", ["quadratic:starts=3", "ripple:n=3,q=3,seed=2", "huber:n=1"])
@pytest.mark.parametrize(
    ("plain", "keywords", "fast"),
    [
        (algorithm_1, {}, "strong"),
        (algorithm_3, {}, "light"),
        (algorithm_3, {"selection": "smallest-step"}, "min"),
        (algorithm_3, {"selection": "largest-step"}, "max"),
    ],
)
def test_the_papers_algorithms_ask_for_the_solvers_points(problem, plain, keywords, fast):
    shared = {"claims": [], "theta": 0.6, "delta": 0.4, "gamma": 0.1, "c": 0.7, "max_evals": 250}
    asked, expected = wcc.verify(problem, plain, **shared, **keywords), wcc.verify(problem, fast, **shared)
    assert len(asked.trace.trials.x) == 250 and np.array_equal(asked.trace.trials.x, expected.trace.trials.x)
