"""Each column gets its role, is named as left out, or stops the reading with the flag that decides."""

import numpy as np
import pytest
from scipy.io import savemat
from scipy.optimize import differential_evolution

import wcc
from wcc.logs import Columns, Log, Recorder, read_log
from wcc.logs.log import Role

TWO = 'variables = ["x1", "x2"]\nobjectives = ["x1^2 + x2^2", "(x1-2)^2 + x2^2"]\nx0 = [1.5, 1]\n'
ROWS = "2,0,4,0,{} / 0.5,0,0.25,2.25,{} / 1,0,1,1,{}"
HISTORY = "2 0 4 0 -1 / 0.5 0 0.25 2.25 0.5 / 1 0 1 1 0"
SPARSE = "eval,x1,x2,f1,f2 / 1,1.5,1,3.25,1.25 / 40,1.5,0.5,2.5,0.5 / 700,1,0,1,1"


@pytest.fixture
def saved(tmp_path):
    def save(table, name="log.csv"):
        (tmp_path / name).write_text(table.replace(" / ", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def two(saved):
    return wcc.load_problem(saved(TWO, "two.toml"))


def front(*arguments, **keywords):
    return wcc.audit(*arguments, **keywords).to_dict()["front"]


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        *((name, (-1, 0.5, 0)) for name in ("g1", "Con", "nln_ineq_con_1", "CV", "constraint_2", "G[0]")),
        ("g1", (-1, "nan", 0)),
        ("feasible", (True, False, True)),
        ("feasible", (1, 0, 1)),
        ("infeasible", ("no", "yes", "no")),
        ("status", ("ok", "infeasible", "ok")),
        ("system_attrs_constraints", ('"[-1, 0]"', '"[-1, 0.5]"', "")),
    ],
)
@pytest.mark.parametrize("header", ["x1,x2,f1,f2", "width,depth,f1,f2"])
def test_an_infeasible_row_stays_off_the_front(header, name, cells, saved):
    found = wcc.audit(saved(f"{header},{name} / " + ROWS.format(*cells))).to_dict()
    assert (found["front"], found["n"], found["q"], found["infeasible"], found["failures"]) == ([1, 3], 2, 2, 1, 0)


@pytest.mark.parametrize("name", ["c1", "h1", "stress_constraint", "nln_eq_con_1"])
def test_what_may_be_a_constraint_is_asked_about(name, saved):
    path = saved(f"x1,x2,f1,f2,{name} / " + ROWS.format(-1, 0.5, 0))
    with pytest.raises(wcc.InputError, match=f"{name} may be a constraint.*--constraints"):
        wcc.audit(path)
    assert (front(path, constraints=name), front(path, constraints="none")) == ([1, 3], [1, 2, 3])


def test_constraints_in_a_history_without_a_header(saved, two, wcc_command):
    path = saved(HISTORY)
    assert front(path, two, constraints=5) == front(path, variables="1-2", constraints="5") == [1, 3]
    status, found, _ = wcc_command("audit", path, "--problem", "two.toml", "--objectives", "3-4", "--json")
    assert (status, found["front"]) == (0, [1, 3]) and "taken for constraints" in found["notes"][0]
    with pytest.raises(wcc.InputError, match="--constraints"):
        wcc.audit(path, two)


def test_the_problems_constraints_and_bounds_count(saved, two):
    path = saved("x1,x2,f1,f2,note / " + ROWS.format("a", "b", "c"))
    assert front(path, wcc.Problem(two.fun, [1, 1], constraints=lambda x: 1 - x[0])) == [1, 3]
    assert front(path, wcc.Problem(two.fun, [1, 1], bounds=(-1, 1))) == [2, 3]
    rounded = saved("x1,x2,f1,f2 / 0.333333,0,0.111111,2.777778")
    assert front(rounded, wcc.Problem(two.fun, [1, 1], constraints=lambda x: 1 / 3 - x[0])) == [1]


def test_counts_are_the_logs_own(saved, two):
    report = wcc.audit(saved(SPARSE), two, eps=[1.5, 0.1], method="max")
    assert (report.nfev, report.to_dict()["front"]) == (700, [40, 700])
    assert [counts.first_any for counts in report.counts] == [40, 700]
    assert "Rows are missing" in str(report) and report.conforms is None


@pytest.mark.parametrize("counter", ["eval", "", "id", "Evaluation No.", "total_evals", "n_fev"])
def test_a_sorted_table_is_put_in_its_counters_order(counter, saved, two):
    path = saved(f"{counter},x1,x2,f1,f2 / 3,1,0,1,1 / 2,1.5,0.5,2.5,0.5 / 1,1.5,1,3.25,1.25")
    assert read_log(path).fun[:, 0].tolist() == [3.25, 2.5, 1]
    assert wcc.audit(path, two).counts[0].first_any == 3


def test_a_counter_without_a_name_that_is_written_as_floats(saved):
    assert front(saved("1.0e0 1.5 3.25 / 4.0e1 0.5 2.5 / 7.0e2 1 1"), variables=2, objectives=3) == [700]


def test_a_second_header_with_other_columns_is_refused(saved):
    with pytest.raises(wcc.InputError, match="line 4 is a header with other columns"):
        wcc.audit(saved("x1,x2,f1 / 2,0,4 / 1,0,1 / x2,x1,f1 / 0,0.5,0.25"))


def test_the_index_of_a_pandas_table_counts():
    table = pytest.importorskip("pandas").DataFrame({"x1": [4, 3, 2, 1.5], "f1": [16, 9, 4, 2.25]})
    assert front(table.iloc[2:]) == front(table.sort_values("f1")) == [4]
    assert not read_log((table[["x1"]][::-1], table["f1"][::-1])).in_time_order
    with pytest.raises(wcc.InputError, match="different orders"):
        read_log((table[["x1"]], table["f1"].sort_values()))


def test_rows_that_no_counter_can_order_give_no_counts(saved, two):
    report = wcc.audit(saved("gen,x1,x2,f1,f2 / 3,1,0,1,1 / 1,1.5,0.5,2.5,0.5 / 1,1.5,1,3.25,1.25"), two)
    assert (report.counts, report.scaling, len(report.x)) == ([], {}, 2) and "not in the order of time" in str(report)


@pytest.mark.parametrize(
    "table",
    [
        "eval,x1,f1 / 1,1,9 / 2,2,8 / 1,3,7 / 2,4,6",
        "run,x1,f1 / a,1,9 / b,3,7 / a,2,8 / b,4,6",
        "seed,eval,x1,f1 / 0,1,1,9 / 0,2,2,8 / 7,1,3,7 / 7,2,4,6",
        "Run 1 / x1,f1 / 1,9 / 2,8 / Run 2 / 3,7 / 4,6",
        "problem,x1,f1 / a,1,9 / a,2,8 / b,3,7 / b,4,6",
        "x1,f1 / 1,9 / 2,8 / x1,f1 / 3,7 / 4,6",
        "# x1 f1 / 1 9 / 2 8 / # x1 f1 / 3 7 / 4 6",
    ],
)
def test_several_runs_are_never_merged_unasked(table, saved):
    path = saved(table)
    with pytest.raises(wcc.InputError, match=r"holds 2 runs.*--run"):
        wcc.audit(path)
    assert [read_log(path, Columns(run=run)).x.ravel().tolist() for run in (1, 2)] == [[1, 2], [3, 4]]
    assert wcc.audit(path, run="all").nfev == 4
    with pytest.raises(wcc.InputError, match="run = 3"):
        wcc.audit(path, run=3)


@pytest.mark.parametrize(
    ("header", "asked", "roles"),
    [
        ("x,y,theta,f1,f2", Columns(), "vvvoo"),
        ("k,c,m,f1,f2", Columns(), "vvvoo"),
        ("x1,x2,theta,f1,f2", Columns(), "vvloo"),
        ("x1,x2,theta,f1,f2", Columns(n=3), "vvvoo"),
        ("x,y,f1,f2,step", Columns(), "vvool"),
        ("w,t,X,mass,stress", Columns(n=3, q=2), "vvvoo"),
        ("w,t,X,mass,stress", Columns(objectives="mass,stress"), "vvvoo"),
        ("w,t,X,mass,stress", Columns(), "--variables"),
        ("width,depth,mass,runtime", Columns("width,depth"), "--objectives"),
        ("width,depth,mass,runtime", Columns("width,depth", q=2), "vvoo"),
        ("width,depth,time,f1,f2", Columns(), "--variables"),
        ("width,depth,f1,f2,step", Columns(), "--variables"),
        ("depth,w,f1,f2", Columns(n=2, names=("width", "depth")), "--variables"),
        ("Var1,Var2,Var3,Var4", Columns(n=2, q=2), "vvoo"),
        ("width,depth,c1,f1,f2", Columns(), "--constraints"),
        ("width,mass,stress_constraint", Columns("width"), "--constraints"),
        ("g1,g2,f1,f2", Columns(), "--variables"),
        ("f1,f2", Columns(), "oo"),
    ],
)
def test_every_column_is_used_named_or_asked_about(header, asked, roles, saved):
    width = header.count(",") + 1
    path = saved(" / ".join([header, *(",".join(str(row + i + 0.5) for i in range(width)) for row in range(4))]))
    if roles.startswith("--"):
        with pytest.raises(wcc.InputError, match=roles):
            read_log(path, asked)
    else:
        assert "".join(role[0] for _, role in read_log(path, asked).columns) == roles


def test_the_report_names_what_it_left_out(saved):
    report = wcc.audit(saved("x1,x2,theta,f1,f2,note / 1,2,3,4,5,fine"))
    assert "Left out: theta, note." in " ".join(str(report).split())
    assert {"name": "theta", "role": "left out"} in report.to_dict()["columns"]


def test_dakotas_table(saved, two):
    log = read_log(saved("%eval_id interface x1 x2 obj_fn_1 obj_fn_2 / 1 NO_ID 2 0 4 0 / 2 NO_ID 1 0 1 1"))
    assert (log.fun.tolist(), log.named(Role.COUNTER)) == ([[4, 0], [1, 1]], ("eval_id",))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_problem_says_what_is_maximized(sign, saved):
    problem = saved(
        TWO.replace('"(x1-2)^2 + x2^2"', '"-(x1-2)^2 - x2^2"') + "[algorithm]\nmaximize = [false, true]", "p.toml"
    )
    x = np.linspace([0, 0], [2, 0], 20)
    report = wcc.audit((x, np.c_[x[:, 0] ** 2, -sign * (x[:, 0] - 2) ** 2]), problem)
    assert len(report.x) == 20 and report.counts[0].first_all == 1


def test_optunas_table_without_its_numbers(saved):
    path = saved("params_a,values_50,values_10,state / 1,3,4,COMPLETE / 2,0,0,PRUNED")
    assert (wcc.audit(path).fun.tolist(), wcc.audit(path).to_dict()["failures"]) == ([[3, 4]], 1)


@pytest.mark.parametrize(
    "table",
    [
        "ans = /    1.0e+03 * /  0.0015 0.001 3.25 1.25 / 0.002 0 4 0",
        "  Columns 1 through 2 / 1.5 1 / 2 0 /   Columns 3 through 4 / 3.25 1.25 / 4 0",
        "x1 f1 / 1 2 / ... ... / 3 4",
        "[[1.5 2.5 ... 3.5 4.5] /  [1.5 2.5 ... 3.5 4.5]]",
        "Common scale factor is 1000 / 1 2 / 3 4",
    ],
)
def test_a_display_for_the_eye_is_refused(table, saved):
    with pytest.raises(wcc.InputError, match="print every number in full"):
        read_log(saved(table), Columns("1"))


def test_jmetals_files(saved, two):
    values = saved("4.0,0.0 / 1.0,1.0 / 2.0,2.0", "FUN.csv")
    assert wcc.audit(values).fun.tolist() == [[4, 0], [1, 1]]
    points = saved("2.0,0.0 / 1.0,0.0 / 1.0,1.0", "VAR.csv")
    for source in (values, points, (points, values)):
        report = wcc.audit(source, two)
        assert (report.x.tolist(), report.counts) == ([[2, 0], [1, 0]], [])
    saved("2.0 / 1.0 / 3.0", "VAR.csv")
    assert wcc.audit(values).x.tolist() == [[2], [1]]


def test_matlabs_and_numpys_files(tmp_path, two):
    table = np.loadtxt(HISTORY.split(" / "))
    arrays = {"X": table[:, :2], "F": table[:, 2:4], "G": table[:, 4], "time": np.ones(3)}
    savemat(tmp_path / "run.mat", arrays)
    np.savez(tmp_path / "run.npz", **arrays)
    savemat(tmp_path / "table.mat", {"history": table})
    for name in ("run.mat", "run.npz"):
        assert front(tmp_path / name) == [1, 3] and read_log(tmp_path / name).named(Role.LEFT_OUT) == ("time",)
    assert front(tmp_path / "table.mat", two, constraints=5) == [1, 3]


def test_a_recorder_under_scipys_vectorized_calls():
    recorded = Recorder(lambda x: (x**2).sum(axis=0))
    options = {"popsize": 2, "maxiter": 1, "polish": False, "vectorized": True, "updating": "deferred", "seed": 0}
    differential_evolution(recorded, [(-1, 1)] * 3, **options)
    assert recorded.X.shape == (12, 3) and np.array_equal(recorded.F[:, 0], (recorded.X**2).sum(axis=1))


def test_a_recorder_asks_where_both_layouts_fit():
    for x in (np.ones((2, 1)), np.ones((3, 3))):
        with pytest.raises(wcc.InputError, match="points="):
            Recorder(lambda x: x[:, 0])(x)
    told, plain = Recorder(lambda x: x, points="columns"), Recorder(lambda x: x.sum())
    told(np.ones((2, 1)))
    plain(np.ones((3, 1)))
    assert (told.F.shape, plain.X.shape, plain.F.tolist()) == ((1, 2), (1, 3), [[3]])


def started(problem, source, **keywords):
    result = wcc.minimize(problem, [9, 9], "max", warm_start=source, max_iter=0, **keywords)
    return result.x.tolist()


@pytest.mark.parametrize("header", ["depth,width", "Depth (m),Width (m)", "params_depth,params_width"])
def test_a_warm_start_goes_by_the_problems_names(header, saved, two):
    problem = wcc.Problem(two.fun, variables=("width", "depth"))
    assert started(problem, saved(f"{header},f1,f2 / 0,1,1,1")) == [[1, 0]]


def test_a_warm_start_takes_the_hints_of_an_audit(saved, two, wcc_command):
    path = saved(HISTORY)
    assert started(two, {"log": path, "constraints": 5}) == [[2, 0], [1, 0]]
    with pytest.raises(wcc.InputError, match=r'--warm-start-objectives \(warm_start=\{"log"'):
        started(two, path)
    with pytest.raises(wcc.InputError, match="did you mean 'constraints'"):
        started(two, {"log": path, "constraint": 5})
    flags = ["--warm-start", path, "--warm-start-constraints", 5, "--method", "max", "--max-iter", 0]
    assert wcc_command("solve", "two.toml", *flags, "--no-plot", "--json")[1]["x"] == [[2, 0], [1, 0]]


def test_a_warm_start_says_what_it_does_not_use(saved, two):
    with pytest.warns(UserWarning, match="all its 1 points lie outside the bounds"):
        assert started(two, ([[1, 0]], [[1, 1]]), bounds=(5, 10)) == [[9, 9]]
    with pytest.warns(UserWarning, match="maximizes other objectives"):
        started(two, Log(np.ones((1, 2)), np.ones((1, 2)), "a study", maximize=(True, False)))
    with pytest.warns(UserWarning, match="leaves out stress"):
        started(two, saved("x1,x2,f1,f2,stress / 1,0,1,1,7"))


def test_an_index_that_may_have_lost_its_first_row_is_noted():
    table = pytest.importorskip("pandas").DataFrame({"x1": [4, 3, 2], "f1": [16, 9, 4]})
    assert "one too low" in " ".join(wcc.audit(table[table.f1 < 10]).notes)
    assert "one too low" not in " ".join(wcc.audit(table).notes)
