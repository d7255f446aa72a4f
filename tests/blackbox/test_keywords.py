"""args, maximize, log_scale and warm_start."""

import numpy as np
import pytest

import wcc
from tests.helpers import DATA, Logged, is_nondominated, same_run, wells
from wcc.base.checkpoints import read_checkpoint

methods = pytest.mark.parametrize("method", ["spread", "strong"])


def shifted(x, shift, scale=1):
    return scale * wells(x - shift)


@pytest.mark.parametrize(("args", "bound"), [((1, 3), (1, 3)), (2, (2,)), ([1, 2], ([1, 2],))])
def test_args_are_passed_on_as_in_scipy(args, bound):
    given = wcc.minimize(shifted, [3, -2], "max", args=args, max_evals=40).trace
    assert same_run(given, wcc.minimize(lambda x: shifted(x, *bound), [3, -2], "max", max_evals=40).trace)


@methods
@pytest.mark.parametrize("maximize", [True, [False, True]])
@pytest.mark.parametrize("exact", [False, True])
def test_maximized_objectives_keep_their_signs(method, maximize, exact, tmp_path):
    signs, seen, keywords = np.where(maximize, -1, 1), [], {"max_evals": 30, "exact": exact}
    plain = wcc.minimize(wells, [3, -2], method, **keywords)
    keywords |= {"maximize": maximize, "callback": seen.append, "checkpoint": tmp_path / "log"}
    result = wcc.minimize(lambda x: wells(x) * signs.astype(x.dtype), [3, -2], method, **keywords)
    assert np.array_equal(result.x, plain.x) and np.array_equal(result.fun, plain.fun * signs)
    assert np.array_equal(seen[-1].fun, [wells(x) * signs for x in seen[-1].x])
    assert read_checkpoint(tmp_path / "log").evaluations[0].values == (signs * [54, 32]).tolist()


@methods
def test_a_log_scale_crosses_decades_and_returns_the_points_that_were_evaluated(method):
    objective = Logged(lambda x: [(np.log10(x[0]) + 7) ** 2 + x[1] ** 2, (np.log10(x[0]) + 20) ** 2 + x[1] ** 2])
    keywords = {"bounds": [(3e-9, 7e3), (-1, 1)], "log_scale": [True, False], "max_evals": 150}
    result = wcc.minimize(objective, [0.3, -0.5], method, **keywords)
    assert objective.points[0].tolist() == [0.3, -0.5] and all(3e-9 <= x[0] <= 7e3 for x in objective.points)
    assert {tuple(x) for x in result.x} <= {tuple(x) for x in objective.points}
    assert result.x[:, 0].min() == 3e-9 and result.fun[:, 0].min() < 0.3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("bounds", [None, (0, None)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_log_scale_never_leaves_the_positive_floats(bounds, sign):
    objective = Logged(lambda x: sign * np.log(x))
    wcc.minimize(objective, [1], "max", log_scale=True, bounds=bounds, max_evals=60)
    assert all(0 < x[0] < np.inf for x in objective.points)


@methods
@pytest.mark.parametrize("form", ["checkpoint", "pair", "csv"])
def test_a_warm_start_is_used_whole_and_not_paid_for(method, form, tmp_path):
    first = wcc.minimize(wells, [3, -2], "max", max_evals=40, checkpoint=(source := tmp_path / "log"))
    points, values = read_checkpoint(source).arrays()
    if form == "csv":
        np.savetxt(source, np.hstack([points, values]), delimiter=",", header="x1,x2,f1,f2", comments="")
    objective, source = Logged(), (points, values) if form == "pair" else source
    result = wcc.minimize(objective, method=method, warm_start=source, max_evals=25)
    assert result.nfev == len(objective.points) == 25 and is_nondominated(result.fun)
    assert not {tuple(x) for x in points} & {tuple(x) for x in objective.points}
    assert all((result.fun <= value).all(axis=1).any() for value in [*values, *first.fun])


def test_a_result_is_a_warm_start():
    first = wcc.minimize(wells, [3, -2], "max", max_evals=40)
    again = wcc.minimize(wells, method="max", warm_start=first, max_iter=0)
    assert again.nfev == 0 and np.array_equal(again.x, first.x)


def test_a_warm_start_obeys_this_runs_bounds_constraints_and_signs():
    points = np.array([[0, 0], [1, 1], [9, 0], [2, 2], [3, 3], [np.nan, 0]])
    values = np.array([[1, -5], [5, -1], [-9, 9], [-9, 9], [np.nan, 0], [-9, 9]])
    keywords = {"bounds": (-5, 5), "constraints": lambda x: 0.5 - abs(x[0] - 2), "maximize": [False, True]}
    result = wcc.minimize(Logged(), [0, 0], "max", warm_start=(points, values), max_iter=0, **keywords)
    assert (result.x.tolist(), result.fun.tolist(), result.nfev) == ([[0, 0], [1, 1]], [[1, -5], [5, -1]], 0)


def test_a_run_with_every_keyword_resumes(tmp_path):
    def solve(objective, budget, path):
        keywords = {"args": (1,), "maximize": [True, False], "log_scale": [True, False], "batch_size": 3}
        keywords |= {"constraints": lambda x, a: x[0] + x[1] - a, "warm_start": DATA / "checkpoint-v1.log"}
        return wcc.minimize(lambda x, a: objective(x) * [-a, a], [3, 2], max_evals=budget, checkpoint=path, **keywords)

    pieces, whole = Logged(), Logged()
    resumed = [solve(pieces, budget, tmp_path / "log") for budget in (2, 19, 50)][-1]
    assert same_run(resumed.trace, solve(whole, 50, None).trace) and np.array_equal(pieces.points, whole.points)


@pytest.mark.parametrize(
    "change",
    [
        {"args": (np.append(np.zeros(5000), 1e-9)[::-1],)},
        {"args": (np.zeros(5001), 2)},
        {"maximize": True},
        {"log_scale": True},
        {"constraints": lambda x, *args: -1},
        {"warm_start": ([[1, 1]], [[0, 5]])},
    ],
)
def test_a_checkpoint_notices_each_keyword(change, tmp_path):
    def solve(path, **keywords):
        keywords = {"args": (np.zeros(5001),), "checkpoint": tmp_path / path} | keywords
        wcc.minimize(lambda x, *args: wells(x), [3, 2], "max", max_evals=3, **keywords)

    for path, first, second in (("added", {}, change), ("dropped", change, {})):
        solve(path, **first)
        with pytest.raises(wcc.InputError, match="other settings"):
            solve(path, **second)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"maximize": [0, 1]}, "must be true or false"),
        ({"maximize": [True]}, "for 1 objectives, but there are 2"),
        ({"log_scale": [True]}, "for 1 variables, but there are 2"),
        ({"log_scale": True}, r"x\[1\] to be positive"),
        ({"log_scale": [True, False], "bounds": (-9, 9)}, r"x\[0\] to be positive"),
        ({"log_scale": [True, False], "exact": True}, "exact arithmetic"),
        ({"warm_start": DATA / "no such file"}, "can't read"),
        ({"warm_start": ([[1, 2, 3]], [[1, 2]])}, "3"),
        ({"warm_start": ([[1, 2]], [[1, 2, 3]])}, "number of objectives changed"),
        ({"workers": 0}, "workers = 0"),
        ({"batch_size": 1.5}, "whole number"),
    ],
)
def test_bad_keywords_name_the_cause(keywords, message):
    with pytest.raises(wcc.InputError, match=message):
        wcc.minimize(wells, [3, -2], "max", **keywords)


@pytest.mark.parametrize(
    "keywords",
    [
        {"args": (1,)},
        {"maximize": [True, False]},
        {"log_scale": True},
        {"constraints": lambda x: x[0] - 3},
        {"batch_size": 2},
        {"warm_start": ([[1, 1]], [[0, 5]])},
    ],
    ids=lambda keywords: next(iter(keywords)),
)
def test_no_claim_is_decided_on_a_run_with_a_layer(keywords, tmp_path):
    problem = wcc.Problem(lambda x, *args: wells(x), [3, 2])
    with pytest.raises(wcc.InputError, match="not verified"):
        wcc.verify(problem, "max", max_evals=30, **keywords)
    wcc.minimize(problem, method="max", max_evals=30, **keywords).trace.save(tmp_path / "run.wcc")
    assert {outcome.verdict for outcome in wcc.verify(problem, trace=tmp_path / "run.wcc").claims} == {"not-applicable"}


def test_a_result_shows_itself_in_a_notebook():
    result = wcc.minimize(wells, [3, -2], max_evals=50)
    page = result._repr_html_()
    assert page.count("<tr>") == 11 and f"and {len(result.x) - 10} more" in page and "<th>f2</th>" in page
    pytest.importorskip("pandas")
    assert np.array_equal(result.to_pandas()[["f1", "f2"]], result.fun)
