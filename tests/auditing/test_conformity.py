"""Whether a log follows a method: rounding is never a departure, and a slip is named with what would explain it."""

import numpy as np
import pytest

import wcc
from tests.helpers import Logged, wells
from tests.specification.runs import FAULTS, faulty, three
from wcc import Recorder, audit
from wcc.replay.rounding import precision_of
from wcc.replay.specification import check_trace

START = [9, -7]
BOX = [(0.25, 9), (-8, 1.3)]


def log_of(method, fun=wells, x0=START, form=None, **keywords):
    recorded = Recorder(fun)
    wcc.minimize(recorded, x0, method, **({"max_evals": 250} | keywords))
    printed = np.vectorize(lambda value: float(form % value)) if form else np.asarray
    return printed(recorded.X), printed(recorded.F)


def high(x):
    """So far above zero that six digits leave many decisions open."""
    return wells(x) + 1000 / 3


SETTINGS = {
    "plain": {},
    "uneven": {"theta": 0.3, "delta": 0.7, "gamma": 0.01, "c": 0.9, "step": 0.37, "x0": [np.pi, -np.e]},
    "bounds": {"bounds": BOX},
    "cache": {"cache": True, "x0": [START, [1, 1], [0, 3], [1, 1]]},
    "three objectives": {"fun": three, "directions": [[1, 1], [-2, 0], [0, -1]]},
    "failures": {"fun": lambda x: wells(x) * (1 if x[0] > 0.4 else np.nan)},
    "close decisions": {"fun": high, "step": 0.05, "x0": [1.1, 1.3], "gamma": 0.9},
}


@pytest.mark.parametrize("form", ["%.6g", pytest.param(None, marks=pytest.mark.deep)])
@pytest.mark.parametrize("method", ["strong", "light", "min", "max", "dms"])
@pytest.mark.parametrize("name", SETTINGS)
def test_a_true_log_conforms(name, method, form):
    keywords = {key: value for key, value in SETTINGS[name].items() if key != "fun"}
    report = audit(log_of(method, form=form, **SETTINGS[name]), method=method, claims=["pseudocode"], **keywords)
    assert report.conforms and report.ok, str(report)
    assert method == "min" or report.to_dict()["followed"] == 250


@pytest.mark.deep
@pytest.mark.parametrize("seed", range(100))
def test_rounding_is_never_a_departure(seed, monkeypatch):
    monkeypatch.setattr("wcc.auditing.conformity.EFFORT", 20_000)
    rng = np.random.default_rng(seed)
    n, q = rng.integers(1, 5), rng.integers(1, 4)
    centres, offset = rng.normal(size=(q, n)), rng.choice([0, 10, 1e3])
    method = ["strong", "light", "min", "max", "dms"][seed % 5]
    keywords = {"theta": rng.choice([0.5, 0.3]), "gamma": rng.choice([0.5, 1e-3]), "step": rng.choice([1, 0.03])}
    keywords |= {"cache": bool(rng.random() < 0.2), "bounds": (-1 / 3, 5) if rng.random() < 0.3 else None}
    keywords |= {"skip_dominated": method == "strong" and bool(rng.random() < 0.3)}
    form = rng.choice(["%.6g", "%.8g", "%.6f", "%.5e", "%.4f"])
    log = log_of(
        method,
        lambda x: ((x - centres) ** 2).sum(axis=1) + offset,
        rng.uniform(0, 4, n),
        form,
        max_evals=500,
        **keywords,
    )
    report = audit(log, method=method, claims=["pseudocode"], **keywords)
    assert report.conforms is not False, str(report)


@pytest.mark.parametrize("form", ["%.6g", pytest.param(None, marks=pytest.mark.deep)])
@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_found_at_the_first_row_that_it_changes(name, form):
    method, claimed, line = faulty(name)
    (x, fun), (right, _) = log_of(method, form=form, max_evals=120), log_of(claimed, form=form, max_evals=120)
    departure, row = (
        audit((x, fun), method=claimed, selection="round-robin" if claimed == "light" else None).departure,
        (x != right).any(axis=1).argmax(),
    )
    if name == "no floor":  # a log doesn't show the steps, and one that was forgotten gives the same row
        assert "line 5" in departure.reason
        line = "Algorithm 2, line 8"
    assert (departure.evaluation, departure.line, departure.found) == (row + 1, line, x[row].tolist()), str(departure)
    assert np.allclose(departure.expected, right[row])


@pytest.mark.parametrize(
    ("made", "claimed", "fits"),
    [
        ({"method": "max", "theta": "1/3", "step": 0.7}, "max", {"theta = 1/3", "step = 0.7"}),
        ({"method": "strong", "c": 0.9}, "strong", {"c = 0.9"}),
        ({"method": "max", "gamma": 0.01}, "max", {"gamma = 0.01"}),
        ({"method": "min"}, "max", {"the method min"}),
        ({"method": faulty("ties to the oldest")[0]}, "max", {"ties broken by the oldest point"}),
        ({"method": faulty("newest first")[0]}, "strong", {"the list explored newest first"}),
        ({"method": "strong", "skip_dominated": True}, "strong", {"dominated centres skipped (skip_dominated)"}),
        ({"method": "max", "cache": True}, "max", {"repeated points left out of the log (cache)"}),
        ({"method": "max", "x0": [START, [0, 0], [1, 3]]}, "max", {"the first 3 rows as start points"}),
        (
            {"method": "max", "directions": [[1, 0], [0, 1], [-1, 0], [0, -1]]},
            "max",
            {"the directions in the order e1, e2, −e1, −e2"},
        ),
        (
            {"method": "min", "directions": [[0, -1], [1, 0], [-1, 0], [0, 1]]},
            "min",
            {"the directions in the order −e2, e1, −e1, e2"},
        ),
    ],
)
def test_what_a_log_does_fit_is_named(made, claimed, fits):
    report = audit(log_of(form="%.8g", max_evals=200, **made), method=claimed)
    assert report.conforms is False and set(report.fits) == fits


def test_bounds_that_were_not_given_are_noticed():
    assert audit(log_of("max", bounds=BOX), method="max").fits[0].startswith("bounds")


@pytest.mark.parametrize(("selection", "note"), [("random", "no rule of ours"), ("largest-step", "largest-step")])
def test_light_may_select_by_any_criterion(selection, note):
    log = log_of("light", selection=selection)
    report = audit(log, method="light", claims=["pseudocode"])
    assert report.conforms and note in report.notes[0] and report.trace.nfev == 250
    assert audit(log, method="light", selection="round-robin").departure.line == "Algorithm 3, line 3"


def test_the_check_ends_where_the_digits_do():
    report = audit(log_of("min", lambda x: wells(x)[:1], [np.pi, 1], "%.6g", max_evals=600), method="min")
    assert (
        report.conforms
        and 50 < report.to_dict()["followed"] < report.nfev
        and "not checked" in " ".join(str(report).split())
    )


def test_the_objective_is_not_called_in_the_replay():
    fun = Logged()
    problem = wcc.Problem(fun, START, gradient=lambda x: np.ones((2, 2)))
    log = log_of("max", theta=0.25)
    audit(log, problem)
    calls = len(fun.points)
    assert audit(log, problem, method="max").departure and len(fun.points) == 2 * calls


OWN = {
    "margin": {"parameters": {"power": 3}, "margin": lambda beta, p: p.gamma * beta**p.power},
    "selection": {"selection": lambda view: int(view.fun[:, 0].argmin())},
    "search": {"search": lambda here: [here.x / 2]},
    "directions": {"directions": "rotation"},
}


@pytest.mark.parametrize("name", OWN)
def test_a_method_of_ones_own(name):
    mine = wcc.Method("mine", "light", **OWN[name])
    assert audit(log_of(mine, max_evals=80), method=mine).conforms
    assert audit(log_of(mine, max_evals=80, form="%.8g"), method=mine).conforms
    assert audit(log_of("light", max_evals=80), method=mine).conforms is False


def test_an_exact_checkpoint_brings_its_own_settings(tmp_path):
    keywords = {"exact": True, "theta": "1/3", "bounds": [(0, 9), (None, 2)], "step": [1, 2, 1, "1/2"], "max_evals": 40}
    wcc.minimize(wells, [START, [1, 1]], "strong", checkpoint=tmp_path / "run.log", **keywords)
    report = audit(tmp_path / "run.log", method="strong")
    assert report.conforms and report.trace.exact and report.trace.nfev == 40
    assert audit(tmp_path / "run.log", method="strong", theta="1/2").fits == ("theta = 1/3",)


@pytest.mark.parametrize(("form", "digits"), [("%.17g", None), ("%.8g", 8), ("%.6g", 6), ("%.3e", 4)])
def test_the_digits_are_read_from_the_numbers(form, digits):
    assert precision_of(*log_of("max", x0=[np.pi, 1], form=form)).digits == digits


def test_a_run_with_more_than_the_pseudocode_is_undecided(tmp_path):
    keywords = {"constraints": lambda x: [x[0] - 9], "checkpoint": tmp_path / "run.log", "max_evals": 30}
    assert check_trace(wcc.minimize(wells, START, "max", **keywords).trace).conforms is None
    report = audit(tmp_path / "run.log", method="max")
    assert report.conforms is None and report.ok and "undecided" in str(report)
