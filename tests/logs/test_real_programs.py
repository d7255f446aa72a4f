"""Files that the real programs write, compared with what each says of its own run."""

import json
import subprocess
import sys

import numpy as np
import pytest

import wcc
from wcc.logs import Columns, read_log

NOMAD = """
import PyNomad

def evaluate(point):
    x, y = point.get_coord(0), point.get_coord(1)
    point.setBBO(f"{x * x + y * y} {(x - 2) ** 2 + y * y} {0.9 - x}".encode())
    return 1

options = ["BB_OUTPUT_TYPE OBJ OBJ PB", "DMULTIMADS_OPTIMIZATION yes", "DIRECTION_TYPE ORTHO N+1 NEG"]
options += ["MAX_BB_EVAL 30", "HISTORY_FILE history.txt", "CACHE_FILE cache.txt", "SOLUTION_FILE solution.txt"]
options += ["STATS_FILE stats.txt BBE SOL BBO", "DISPLAY_DEGREE 0"]
PyNomad.optimize(evaluate, [1.5, 1], [-5, -5], [5, 5], options)
"""
POINTS = np.random.default_rng(0).uniform(-5, 5, (2, 30, 2))


def two(x):
    return x[0] ** 2 + x[1] ** 2, (x[0] - 2) ** 2 + x[1] ** 2


TWO = wcc.Problem(two, [1.5, 1], variables=("width", "depth"), objectives=("f1", "f2"))


def in_order(values):
    return np.array(sorted(np.asarray(values).tolist()))


def test_nomads_files_give_its_own_solutions(tmp_path):
    pytest.importorskip("PyNomad")
    subprocess.run([sys.executable, "-c", NOMAD], cwd=tmp_path, check=True)
    history, cache, stats, solution = (next(tmp_path.glob(f"{n}*")) for n in ("history", "cache", "stats", "solution"))
    whole, cached = wcc.audit(history, TWO, objectives="3-4"), wcc.audit(cache, TWO)
    for report in (whole, cached):
        assert in_order(report.fun) == pytest.approx(in_order(np.loadtxt(solution)[:, 2:4]))
    assert whole.nfev == 30 and whole.log.infeasible_count == cached.log.infeasible_count > 0
    assert (cached.counts, cached.to_dict()["curves"]["evaluations"]) == ([], None)
    sparse = wcc.audit(stats, TWO, constraints=6)
    assert sparse.nfev == np.loadtxt(stats)[-1, 0] > len(sparse.log.x)
    assert np.array_equal(whole.log.x[sparse.log.numbers - 1], sparse.log.x)


def studied(optuna, way, storage=None, name=None):
    def objective(trial):
        x = trial.suggest_float("width", -1, 3), trial.suggest_float("depth", -1, 1)
        trial.set_user_attr("note", "two\n1,2,3 lines")
        if way == "set_constraint":
            trial.set_constraint("limit", x[0] - 1)
        if way == "categories":
            trial.suggest_categorical("kind", [None, 3, "auto"])
        return two(x)[0], -two(x)[1]

    limits = {"constraints_func": lambda trial: [trial.params["width"] - 1, -1]} if way == "constraints_func" else {}
    sampler = optuna.samplers.NSGAIISampler(seed=0, **limits)
    study = optuna.create_study(directions=["minimize", "maximize"], sampler=sampler, storage=storage, study_name=name)
    study.set_metric_names(["50", "accuracy"])
    study.optimize(objective, 20 if storage is None else 6)
    return study


def best(study):
    return [trial.number + 1 for trial in study.best_trials]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("way", ["constraints_func", "set_constraint", "categories"])
def test_optunas_best_trials_are_the_front(way, tmp_path):
    optuna = pytest.importorskip("optuna")
    if way == "set_constraint" and not hasattr(optuna.Trial, way):
        pytest.skip("this Optuna has no set_constraint")
    study = studied(optuna, way)
    (table := study.trials_dataframe()).to_csv(tmp_path / "trials.csv")
    for source in (study, table.sort_values("values_50"), tmp_path / "trials.csv"):
        found = wcc.audit(source, maximize=None if source is study else "accuracy").to_dict()
        assert (found["front"], found["nfev"], found["q"]) == (best(study), 20, 2)
        assert (found["infeasible"] > 0) == (way != "categories")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["journal", pytest.param("sqlite", marks=pytest.mark.deep)])
def test_optunas_own_files(kind, tmp_path):
    optuna, path = pytest.importorskip("optuna"), tmp_path / "storage"
    journal = optuna.storages.journal.JournalFileBackend
    storage = f"sqlite:///{path}" if kind == "sqlite" else optuna.storages.JournalStorage(journal(str(path)))
    first = studied(optuna, "constraints_func", storage, "first")
    assert wcc.audit(path).to_dict()["front"] == best(first)
    second = studied(optuna, "plain", storage, "second")
    with pytest.raises(wcc.InputError, match=r"first, second.*--run"):
        wcc.audit(path)
    assert wcc.audit(path, run=2).to_dict()["front"] == best(second)


@pytest.mark.filterwarnings("ignore")
def test_an_optuna_study_as_a_warm_start():
    study = studied(pytest.importorskip("optuna"), "plain")
    keywords = {"method": "max", "warm_start": study, "max_iter": 0, "maximize": [False, True]}
    result = wcc.minimize(wcc.Problem(two, variables=TWO.variables), **keywords)
    assert result.x.tolist() == [[trial.params["width"], trial.params["depth"]] for trial in study.best_trials]
    with pytest.raises(wcc.InputError, match="give the order of x"):
        wcc.minimize(two, **keywords)


def observed(cocoex, suite, folder):
    """COCO's folder for two instances, and the values that it returned for each."""
    observer, problems = (
        cocoex.Observer(suite, "result_folder: run"),
        cocoex.Suite(suite, "instances: 1-2", "dimensions: 2 function_indices: 1"),
    )
    values = []
    for problem, points in zip(problems, POINTS, strict=False):
        problem.observe_with(observer)
        values.append(np.array([problem(x) for x in points]))
        problem.free()
    return folder / observer.result_folder, values


def test_cocos_files(tmp_path, monkeypatch):
    cocoex = pytest.importorskip("cocoex")
    monkeypatch.chdir(tmp_path)
    folder, values = observed(cocoex, "bbob-biobj", tmp_path)
    report, whole = wcc.audit(next(folder.rglob("*i01*.adat"))), wcc.audit((POINTS[0], values[0]))
    assert report.nfev == 30 > len(report.log.x) and report.to_dict()["front"] == whole.to_dict()["front"]
    assert report.x == pytest.approx(whole.x) and report.fun == pytest.approx(whole.fun)
    with pytest.raises(wcc.InputError, match="indicator"):
        wcc.audit(next(folder.rglob("*hyp.dat")))
    folder, values = observed(cocoex, "bbob", tmp_path)
    with pytest.raises(wcc.InputError, match="--run"):
        wcc.audit(path := next(folder.rglob("*.dat")))
    for run, seen in enumerate(values, start=1):
        found = wcc.audit(path, run=run).to_dict()
        assert (found["nfev"], found["front"], found["repeats"], found["n"]) == (30, [seen.argmin() + 1], 0, 2)


@pytest.mark.parametrize("kind", ["BBOB", "PBO"])
def test_iohs_files(kind, tmp_path):
    ioh = pytest.importorskip("ioh")
    problem = ioh.get_problem(1, 1, 2, getattr(ioh.ProblemClass, kind))
    problem.attach_logger(logger := ioh.logger.Analyzer(root=str(tmp_path), store_positions=kind == "BBOB"))
    for points in POINTS if kind == "BBOB" else (POINTS > 2).astype(int):
        for x in points:
            problem(x)
        problem.reset()
    logger.close()
    with pytest.raises(wcc.InputError, match="--run"):
        read_log(path := next(tmp_path.rglob("*.dat")), Columns())
    for run, own in enumerate(json.loads(next(tmp_path.rglob("*.json")).read_text())["scenarios"][0]["runs"], start=1):
        report = wcc.audit(path, run=run)
        assert (report.nfev, report.to_dict()["front"]) == (own["evals"], [own["best"]["evals"]])
        assert report.fun.item() == pytest.approx(own["best"]["y"])


def test_pymoos_optimum_is_on_the_front():
    pytest.importorskip("pymoo")
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize
    from pymoo.problems import get_problem

    result = minimize(get_problem("tnk"), NSGA2(pop_size=30), ("n_gen", 3), seed=1, save_history=True)
    report = wcc.audit(result)
    assert np.array_equal(in_order(report.fun), in_order(result.F)) and report.nfev == result.algorithm.evaluator.n_eval
    assert report.to_dict()["infeasible"] > 0 == report.to_dict()["failures"]
