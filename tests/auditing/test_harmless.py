"""Differences from the pseudocode that change nothing are named, and the audit goes on."""

import numpy as np
import pytest

import wcc
from tests.helpers import wells


def logged(method, **keywords):
    recorded = wcc.Recorder(wells)
    wcc.minimize(recorded, [3, -2], method, max_evals=40, **keywords)
    return recorded.X, recorded.F


@pytest.mark.parametrize("method", ["strong", "max"])
@pytest.mark.parametrize(("copies", "words"), [(1, "Evaluation 2 repeats"), (2, "Evaluations 2 to 3 repeat")])
def test_a_start_that_is_evaluated_again(method, copies, words):
    x, fun = (part[[0] * copies + list(range(40))] for part in logged(method))
    report = wcc.audit((x, fun), method=method)
    assert report.conforms and (report.nfev, report.trace.nfev) == (40 + copies, 40)
    assert f"{words} the start" in " ".join(str(report).split())


def test_a_later_departure_keeps_the_logs_number():
    x, fun = logged("strong", delta=0.25)
    plain, rows = wcc.audit((x, fun), method="strong"), [0, *range(40)]
    report = wcc.audit((x[rows], fun[rows]), wcc.Problem(wells, [3, -2]), method="strong")
    assert (report.departure.evaluation, report.fits) == (plain.departure.evaluation + 1, ("delta = 0.25",))
    assert "repeats the start" in report.notes[0] and report.counts and np.array_equal(report.fun, plain.fun)


def test_a_last_call_for_the_answer():
    x, fun = logged("max")
    best, worst = fun[:, 0].argmin(), fun.sum(axis=1).argmax()
    assert wcc.audit((x[[*range(40), best]], fun[[*range(40), best]]), method="max").conforms
    assert not wcc.audit((x[[*range(40), worst]], fun[[*range(40), worst]]), method="max").conforms


def test_no_exponent_from_a_short_range_of_eps():
    x = np.linspace(100, 70, 300)[:, None]
    report = wcc.audit((x, np.hstack([x**2, (x - 4) ** 2 / 18])), "remarkA.1")
    assert "ε^" not in str(report) and report.to_dict()["scaling"]["first_any"]["exponent"] is None
