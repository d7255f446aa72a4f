import shutil
import signal
import subprocess
import sys
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wcc
from tests.helpers import DATA, ROOT, Logged, is_nondominated, same_run, wells
from wcc.base.checkpoints import read_checkpoint
from wcc.blackbox.checkpoint import Checkpoint
from wcc.blackbox.methods import METHODS
from wcc.solver.method import BUILT_IN


def rough(x):
    if x[0] > 3.5:
        raise OverflowError
    return [np.nan, 0] if x[1] > 2.5 else wells(x)


def run(objective, path, **keywords):
    settings = {"method": "light", "directions": "rotation", "on_error": "reject", "max_evals": 40} | keywords
    return wcc.minimize(objective, settings.pop("x0", [3, -2]), checkpoint=path, **settings).trace


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("exact", [False, True])
def test_a_larger_budget_continues_without_repeating(method, exact, tmp_path):
    objective, whole = Logged(rough), Logged(rough)
    for budget in (3, 25, 25, 10, 70):
        resumed = run(objective, tmp_path / "log", method=method, exact=exact, max_evals=budget)
        assert resumed.nfev == budget
    assert same_run(resumed, run(whole, None, method=method, exact=exact, max_evals=70))
    assert np.array_equal(objective.points, whole.points)


def test_a_file_cut_at_any_byte_resumes(tmp_path):
    path = tmp_path / "log"
    expected = run(rough, path, max_evals=6)
    content = path.read_bytes()
    for cut in range(len(content) + 1):
        path.write_bytes(content[:cut])
        objective = Logged(rough)
        assert same_run(run(objective, path, max_evals=6), expected)
        assert len(objective.points) == 6 - max(content[: cut + 1].count(b"\n") - 1, 0)
        assert path.read_bytes().rstrip() == content.rstrip()


def test_a_run_resumes_after_an_exception(tmp_path):
    objective = Logged(lambda x: wells(x) if len(objective.points) != 17 else 1 / 0)
    with pytest.raises(wcc.ObjectiveError):
        run(objective, tmp_path / "log", on_error="raise")
    assert same_run(run(objective, tmp_path / "log", on_error="raise"), run(wells, None))
    assert len(objective.points) == 41


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_run_resumes_after_a_kill(tmp_path):
    script = (
        "import os, sys, wcc; from tests.helpers import Logged, wells\n"
        "f = Logged(lambda x: wells(x) if len(f.points) < 31 else os.kill(os.getpid(), 9))\n"
        "wcc.minimize(f, [3, -2], checkpoint=sys.argv[1], max_evals=80)"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "log"], cwd=ROOT).returncode == -signal.SIGKILL
    objective = Logged()
    resumed = wcc.minimize(objective, [3, -2], checkpoint=tmp_path / "log", max_evals=80)
    assert same_run(resumed.trace, wcc.minimize(wells, [3, -2], max_evals=80).trace)
    assert len(objective.points) == 50


@pytest.mark.parametrize(
    "change", [{"theta": 0.4}, {"x0": [3, 1]}, {"rng": 1}, {"method": "max"}, {"bounds": (-9, 9)}, {"step": 2}]
)
def test_other_settings_are_refused_and_the_file_is_kept(change, tmp_path):
    run(rough, path := tmp_path / "log")
    path.write_bytes(content := path.read_bytes() + b'[["torn')
    with pytest.raises(wcc.InputError, match="other settings"):
        run(rough, path, **change)
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda content: content.replace(b'"version":2', b'"version":3'), "newer format version 3"),
        (lambda content: content.replace(b'\n[["3.0"', b'\n[["3.1"'), "damaged at line 2"),
        (lambda content: b"my notes", "not a wcc checkpoint"),
    ],
)
def test_a_file_that_cannot_be_continued_is_kept(edit, message, tmp_path):
    run(rough, path := tmp_path / "log")
    path.write_bytes(content := edit(path.read_bytes()))
    with pytest.raises(wcc.InputError, match=message):
        run(rough, path)
    assert path.read_bytes() == content


def test_other_expressions_are_noticed(tmp_path):
    run(wcc.load_problem("two-spheres"), tmp_path / "text")
    with pytest.raises(wcc.InputError, match=r"other settings \(problem\)"):
        run(wells, tmp_path / "text")


@pytest.mark.skipif(sys.platform == "win32", reason="needs flock")
def test_two_runs_cannot_share_a_checkpoint(tmp_path):
    held = Checkpoint(tmp_path / "log", {})
    with pytest.raises(wcc.InputError, match="in use"):
        run(rough, tmp_path / "log")
    held.close()


def test_the_stored_sample_of_version_1_resumes(tmp_path):
    path, objective = shutil.copy(DATA / "checkpoint-v1.log", tmp_path), Logged(rough)
    resumed = run(objective, path, directions="coordinate", max_evals=50)
    assert len(objective.points) == 10
    assert same_run(resumed, run(rough, None, directions="coordinate", max_evals=50))


def run_of_the_second_sample(objective, path, budget, sign=-1):
    """The sample had 30 evaluations with the sign 1, and then went on to 50 with the other, after a restart."""

    def directions(k, x, rng):
        return np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]) * (sign if k > 1 else 1)

    keywords = {"directions": directions, "on_error": "reject", "constraints": lambda x: 0.5 - x[0]}
    return wcc.minimize(objective, [3, -2], "light", checkpoint=path, max_evals=budget, **keywords)


@pytest.mark.filterwarnings("error")
def test_the_stored_sample_of_version_2_opens_whole_and_resumes(tmp_path):
    path, objective = shutil.copy(DATA / "checkpoint-v2.log", tmp_path), Logged(rough)
    stored = read_checkpoint(path)
    assert (stored.version, len(stored.evaluations), stored.restarts) == (2, 50, [30])
    assert {None, (), (54.0, 32.0)} <= {e.values if e.values is None else tuple(e.values) for e in stored.evaluations}
    for x, values, constraints in filter(lambda evaluation: evaluation.is_usable, stored.evaluations):
        assert values == list(wells(x)) and constraints == [0.5 - x[0]]
    result = run_of_the_second_sample(objective, path, 60)
    assert result.nfev == 60 and 0 < len(objective.points) <= 10
    assert not {tuple(e.x) for e in stored.evaluations} & {tuple(x) for x in objective.points}


def assert_nothing_lost_or_repeated(result, stored, objective):
    points, values = stored.arrays()
    assert not {tuple(x) for x in points} & {tuple(x) for x in objective.points}
    assert result.nfev == len(points) + len(objective.points) and is_nondominated(result.fun)
    return values[~np.isnan(values.astype(float)).any(axis=1)]


@pytest.mark.parametrize("exact", [False, True])
def test_where_the_replay_departs_the_run_goes_on_from_all_that_is_stored(exact, tmp_path):
    def solve(objective, path, budget, sign):
        def directions(k, x, rng):
            return np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]) * (sign if k > 2 else 1)

        keywords = {"directions": directions, "on_error": "reject", "exact": exact}
        return wcc.minimize(objective, [3, -2], "light", checkpoint=path, max_evals=budget, **keywords)

    solve(rough, path := tmp_path / "log", 60, 1)
    content, stored, objective = path.read_bytes(), read_checkpoint(path), Logged(rough)
    with pytest.warns(UserWarning, match="goes on from all 60 stored"):
        result = solve(objective, path, 60, -1)
    assert path.read_bytes() == content and not objective.points and "differs" in result.message
    values = assert_nothing_lost_or_repeated(result, stored, objective)
    assert all((result.fun <= value).all(axis=1).any() for value in values)

    with pytest.warns(UserWarning, match="will differ"):
        unbroken = solve(rough, shutil.copy(path, tmp_path / "copy"), 110, -1)
        solve(objective, path, 80, -1)
    with warnings.catch_warnings(action="error"):  # the restart is part of the log now
        result = solve(objective, path, 110, -1)
    assert_nothing_lost_or_repeated(result, stored, objective)
    assert same_run(result.trace, unbroken.trace) and result.trace.layers == ("warm_start",)
    assert (result.nfev, read_checkpoint(path).restarts) == (110, [60])


@pytest.mark.filterwarnings("ignore:after .* evaluations")
@pytest.mark.parametrize("retuned", [False, True])
def test_a_released_checkpoint_of_spread_opens_whole(retuned, tmp_path, monkeypatch):
    if retuned:
        monkeypatch.setitem(BUILT_IN["spread"].parameters, "gamma", "1/3")
        monkeypatch.setattr(BUILT_IN["spread"], "step", "1/5")
    path, objective = shutil.copy(DATA / "checkpoint-v1-spread.log", tmp_path), Logged(rough)
    stored = read_checkpoint(path)
    result = wcc.minimize(objective, [3, -2], bounds=(-5, 5), on_error="reject", max_evals=90, checkpoint=path)
    assert_nothing_lost_or_repeated(result, stored, objective)
    assert (len(stored.evaluations), len(objective.points)) == (60, 30) and ("differs" in result.message or not retuned)
    later = read_checkpoint(path)
    assert (later.version, later.settings) == (2, stored.settings)
    assert np.array_equal(later.arrays()[1][:60], stored.arrays()[1], equal_nan=True)


@given(st.integers(0, 3000), st.integers(0, 30), st.binary(max_size=12))
def test_a_mangled_checkpoint_gives_the_right_run_or_our_error(tmp_path, place, length, junk):
    content = (DATA / "checkpoint-v1.log").read_bytes()
    place %= len(content)
    (path := tmp_path / "log").write_bytes(mangled := content[:place] + junk + content[place + length :])
    try:
        resumed = run(rough, path, directions="coordinate")
    except wcc.InputError:
        assert path.read_bytes() == mangled
    else:
        assert same_run(resumed, run(rough, None, directions="coordinate"))
