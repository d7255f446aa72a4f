"""The check of a trace against the pseudocode: true runs conform, and each slip is blamed on its line."""

import ast
import itertools
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import wcc
from tests.helpers import DATA, ROOT, Logged, wells
from tests.specification.runs import FAULTS, every_centre, faulty, line_search, three, traced
from wcc.replay.specification import check_trace, values
from wcc.trace.schema import COLUMNS, REAL_COLUMNS

START = [9, -7]


def failing(x):
    return [math.nan, 0] if x[0] < 0.5 else [1 // int(x[1] < 2.5) * wells(x)[0], wells(x)[1]]


def assert_conforms(trace, task):
    """With everything at hand, as a stored trace, and as one without trials."""
    for found in (check_trace(trace, task=task), check_trace(trace), check_trace(replace(trace, trials=None))):
        assert found.conforms, str(found)
        assert found.evaluations == trace.nfev


SETTINGS = {
    "plain": {},
    "uneven": {"theta": 0.3, "delta": 0.7, "gamma": 0.01, "c": 0.9, "step": 0.37},
    "bounds": {"bounds": [(0.25, 9), (-8, 1.3)]},
    "cache": {"cache": True, "x0": [START, [1, 1], [1, 1], [0, 3], [1, 1]]},
    "cache and bounds": {"cache": True, "bounds": [(0.25, 9), (-8, 1.3)]},
    "failures": {"fun": failing, "on_error": "reject", "x0": [[0, 0], START]},
    "exact": {"exact": True, "theta": "1/3", "max_evals": 80},
    "three objectives": {"fun": three, "x0": [START, [0, 0]]},
    "one objective": {"fun": lambda x: wells(x)[:1], "step_tol": 1e-2},
    "rotation": {"directions": "rotation", "max_iter": 4},
    "descent": {"directions": "descent"},
    "descent in bounds": {"directions": "descent", "bounds": [(0.25, 9), (-8, 1.3)]},
    "descent to the last digit": {"fun": lambda x: [abs(x[0] - 9), 0], "directions": "descent", "theta": 0.01},
    "given directions": {"directions": [[1, 1], [-2, 0], [0, -1]], "step": [1, 2, 0.5]},
    "precision": {"fun": lambda x: [0, 0], "theta": 0.01},
    "unbounded": {"fun": lambda x: [-(x[0] ** 4), x[1]], "delta": 1e-3},
    "fixed": {"bounds": [(9, 9), (-7, -7)]},
    "no budget": {"max_evals": 1, "x0": [START, [0, 0]]},
}


@pytest.mark.parametrize("method", ["strong", "light", "min", "max", "dms", "spread"])
@pytest.mark.parametrize("name", SETTINGS)
def test_true_runs_conform(method, name):
    keywords = {"fun": wells, "x0": START, "max_evals": 60 if method == "spread" else 200} | SETTINGS[name]
    assert_conforms(*traced(method=method, **keywords))


@pytest.mark.parametrize("selection", ["random", "newest", "smallest-step", "largest-step", lambda view: 0])
def test_each_selection_rule_conforms(selection):
    assert_conforms(*traced(wells, START, "light", selection=selection, max_evals=200))


def test_skipping_dominated_centres_conforms():
    assert_conforms(*traced(wells, START, "strong", skip_dominated=True, max_evals=300))


VARIANTS = {
    "margin": {"margin": lambda beta, p: p.gamma * beta**3},
    "shrink": {"shrink": lambda alpha, p: alpha / (2 + alpha)},
    "grow": {"grow": lambda beta, p: beta + 1},
    "search": {"search": lambda here: [here.x / 2, here.x + 1]},
    "explore": {"explore": line_search("does not move")},
    "loop": {"loop": every_centre("high floor")},
    "loop and shrink": {"loop": every_centre("high floor"), "shrink": lambda alpha, p: alpha / 3},
    "random shrink": {"shrink": lambda alpha, p, rng=np.random.default_rng(0): alpha * rng.uniform(0.3, 0.7)},  # noqa: B008
}


@pytest.mark.parametrize("more", [{}, {"bounds": [(0.25, 9), (-8, 1.3)], "theta": 0.3}, {"exact": True}])
@pytest.mark.parametrize("name", VARIANTS)
def test_variants_conform_in_the_lines_that_they_keep(name, more):
    assert_conforms(*traced(wells, START, wcc.Method("mine", "light", **VARIANTS[name]), max_evals=90, **more))


def test_a_variant_is_held_to_its_own_hook_if_that_is_at_hand():
    trace, _ = traced(wells, START, wcc.Method("mine", "max", **VARIANTS["shrink"]), max_evals=100)
    assert "the method's own shrink" in check_trace(trace).trusted
    other = wcc.Method("mine", "max", shrink=lambda alpha, p: alpha / 3)
    assert check_trace(trace, other).departure.line == "Algorithm 3, line 8"


def test_a_variant_is_held_to_the_lines_that_it_keeps():
    honest = wcc.Method("mine", "max", **VARIANTS["margin"])
    trace, _ = traced(wells, START, wcc.Method("mine", honest, explore=line_search("does not move")), max_evals=100)
    claimed = traced(wells, START, honest, max_iter=0)[0].parameters
    assert check_trace(replace(trace, parameters=claimed)).departure.line == "Algorithm 2, line 8"


@pytest.mark.parametrize("name", FAULTS)
def test_a_seeded_fault_is_blamed_on_its_line(name):
    method, claimed, line = faulty(name)
    honest, task = traced(wells, START, claimed, max_evals=300)
    trace = replace(traced(wells, START, method, max_evals=300)[0], parameters=honest.parameters)
    departure = check_trace(trace, task=task).departure
    assert departure.line == line, str(departure)
    assert (trace.trials.x[: departure.evaluation - 1] == honest.trials.x[: departure.evaluation - 1]).all()
    assert check_trace(replace(trace, trials=None)).conforms is False


def test_a_departure_gives_both_points():
    honest, _ = traced(wells, START, "max", max_iter=1)
    trace, _ = traced(wells, START, faulty("grows too fast")[0], max_iter=1)
    assert str(check_trace(replace(trace, parameters=honest.parameters))) == (
        "Evaluation 4, in iteration 0, departs from Algorithm 2, line 7: the step grew by the factor 4, not 2. "
        "Expected (7, -7), found (5, -7)."
    )


@pytest.mark.parametrize("column", [name for name in COLUMNS if not name.endswith("_scale")])
def test_every_entry_of_the_record_is_checked(column):
    trace, task = traced(wells, START, "strong", max_iter=3, bounds=[(0.25, 9), (-8, 1.3)])
    original = getattr(trace, column)
    for place in {0, original.size // 2, original.size - 1}:
        changed = original.copy()
        changed.flat[place] += -1 if column in ("direction_set", "explorations_after") else 1
        assert check_trace(replace(trace, **{column: changed}), task=task).conforms is False, place


@pytest.mark.parametrize(
    ("made", "asked"),
    [
        ({"max_iter": 3}, {"max_iter": 4}),
        ({"max_evals": 41}, {"max_evals": 40}),
        ({"step_tol": 0.5}, {"step_tol": 0.1}),
        ({"step_tol": 0.1}, {"step_tol": 0.5}),
    ],
)
def test_a_run_must_stop_where_it_was_asked_to(made, asked):
    trace, task = traced(wells, START, "min", **made)[0], traced(wells, START, "min", **asked)[1]
    assert check_trace(trace, task=task).departure.line == "the stopping rule"


@pytest.mark.parametrize("status", ["precision", "unbounded", "fixed", "finished"])
def test_a_false_reason_for_stopping_is_found(status):
    trace, _ = traced(wells, START, "max", max_iter=5)
    assert check_trace(replace(trace, status=status)).departure.line == "the stopping rule"


def test_the_direction_of_descent_is_that_of_the_differences():
    trace, task = traced(wells, START, "max", directions="descent", max_iter=3)
    sets = trace.direction_sets.copy()
    sets[1, 0] = [0.6, 0.8]
    assert "steepest" in check_trace(replace(trace, direction_sets=sets), task=task).departure.reason


def test_a_run_must_not_go_on_past_precision_or_an_unbounded_value(monkeypatch):
    monkeypatch.setattr("wcc.solver.exploration.UNBOUNDED_BELOW", -math.inf)
    assert "unbounded" in str(check_trace(traced(lambda x: [-(x[0] ** 4), 0], [9], "max", delta=1e-6, max_evals=10)[0]))
    exact, _ = traced(lambda x: [0, 0], [1], "max", theta="1/1024", exact=True, max_iter=9)
    floats = {name: getattr(exact, name).astype(float) for name in REAL_COLUMNS}
    assert "precision" in str(
        check_trace(replace(exact, parameters=exact.parameters.mapped(float), trials=None, **floats))
    )


def test_an_interrupted_run_conforms_as_far_as_it_went():
    calls = itertools.count()

    def interrupted(x):
        if next(calls) == 50:
            raise KeyboardInterrupt
        return wells(x)

    trace, task = traced(interrupted, START, "strong")
    assert trace.status == "interrupted" and check_trace(trace, task=task).conforms


@pytest.mark.parametrize("path", sorted(DATA.glob("trace-v[12]*.wcc")), ids=lambda path: path.name)
def test_stored_traces_conform(path):
    assert check_trace(wcc.load_trace(path)).conforms


def test_the_objective_is_not_called():
    fun = Logged()
    trace, task = traced(fun, START, "strong", max_evals=50)
    assert check_trace(trace, task=task).conforms and len(fun.points) == 50


def test_nothing_of_the_solver_is_imported():
    for path in (ROOT / "wcc" / "specification").glob("*.py"):
        imports = [
            node for node in ast.parse(path.read_text(encoding="utf-8")).body if isinstance(node, ast.ImportFrom)
        ]
        assert not [node.module for node in imports if node.module.startswith(("wcc.solver", "wcc.measures"))]


@pytest.mark.parametrize("kind", [float, Fraction])
@pytest.mark.parametrize("q", [1, 2, 3, 4])
def test_the_values_answer_as_a_scan_does(q, kind, monkeypatch):
    monkeypatch.setattr(values, "BLOCK", 8)
    kept, scanned, margin = values.TwoValues() if q == 2 else values.ManyValues(q), {}, kind(1) / 3
    for number, row in enumerate(np.random.default_rng(q).multinomial(30, [1 / (q + 0.2)] * q + [0], 150).tolist()):
        value = [kind(item) / 3 for item in row[:q]]
        within = any(all(a - b < margin for a, b in zip(v, value, strict=True)) for v in scanned.values())
        assert kept.any_within(value, [margin] * q) == within
        if not within:
            dominated = [key for key, v in scanned.items() if all(a >= b for a, b in zip(v, value, strict=True))]
            assert sorted(kept.add(value, number)) == dominated
            scanned = {key: v for key, v in scanned.items() if key not in dominated} | {number: value}


@pytest.mark.parametrize("max_evals", [14, 20])
def test_a_repeated_last_start_is_not_taken_for_the_first_trial(max_evals):
    problem, keywords = "quadratic:n=1,q=1,condition=1,seed=0,starts=4", {"step": 1.0, "theta": 0.999, "gamma": 0.5}
    report = wcc.verify(problem, "spread", max_evals=max_evals, claims=["pseudocode"], **keywords)
    assert report["pseudocode"].verdict == "holds" and check_trace(report.trace).conforms
