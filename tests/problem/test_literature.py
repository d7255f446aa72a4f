import numpy as np
import pytest
from pymoo.problems import get_problem

import wcc
from experiments.paper import literature
from tests.helpers import ROOT
from wcc.cli.problems import problems
from wcc.loading.builtin import LITERATURE
from wcc.loading.catalogue import describe

POINT = [0.3, -0.7, 1.1, 0.2, -1.3, 0.9, 1.7]
# What the library that each file names under `checked` returns at the first n entries of POINT.
ELSEWHERE = {
    "AP4": [16.180511111111112, 3.052802343293802, 0.9396732285851083],
    "FDS": [354.24637999999993, 4.4431163463866366, 1.5902093959725065],
    "FDS:n=7": [376.2983020408162, 8.589280903779047, 1.940010516762172],
    "JOS1": [0.7040000000000001, 5.023999999999999],
    "Toi4": [1.58, 1.9050000000000002],
    "Toi8": [0.16000000000000003, 3.379999999999999, 18.75],
    "MOP2": [0.8621666073911565, 0.972629524330883],
    "MOP3": [44.92710474203172, 10.979999999999999],
    "SLCDT1": [2.058320786895724, 1.0583207868957238],
    "SLCDT1:lambda=0.3": [1.8559870942514305, 0.8559870942514306],
    "MOP7": [4.451923076923077, -16.55388888888889, -12.8048],
}


@pytest.mark.parametrize("name", ELSEWHERE)
def test_values_are_those_of_another_implementation(name):
    problem = wcc.load_problem(name)
    assert problem(POINT[: len(problem.variables)]) == pytest.approx(ELSEWHERE[name], rel=1e-14)


@pytest.mark.parametrize("name", LITERATURE)
def test_each_has_a_source_a_true_mark_and_gradients(name):
    entry, problem = describe(name), wcc.load_problem(name.lower())
    assert entry.source and entry.checked.startswith("values") == (name in ELSEWHERE)
    x = np.array([problem.x0], dtype=float)
    assert problem.gradients(x, entry.q) == pytest.approx(wcc.Problem(problem.fun).gradients(x, entry.q), abs=1e-6)


@pytest.mark.parametrize(
    ("file", "name", "keywords"), [("kursawe.toml", "kursawe", {}), ("zdt1.toml:n=7", "zdt1", {"n_var": 7})]
)
def test_kursawe_and_zdt1_as_printed_agree_with_pymoo(file, name, keywords):
    ours, theirs = wcc.load_problem(f"{ROOT}/experiments/problems/{file}"), get_problem(name, **keywords)
    points = np.random.default_rng(0).uniform(theirs.xl, theirs.xu, (20, theirs.n_var))
    assert np.array([ours(x) for x in points]) == pytest.approx(theirs.evaluate(points), rel=1e-12)


def test_a_wide_problem_is_still_certified():
    report = wcc.verify("JOS1:n=200", max_evals=5, claims=[])
    assert report.assumptions["lipschitz"] == (pytest.approx(0.01), "certified over the region visited")


def test_the_list_and_a_printed_file(capsys, tmp_path):
    problems()
    listed = capsys.readouterr().out
    assert all(f"\n{name} " in listed for name in (*LITERATURE, "remarkA.1", "ripple")) and "newtonMOP" in listed
    problems("mop3")
    (tmp_path / "mine.toml").write_text(capsys.readouterr().out, encoding="utf-8")
    assert wcc.load_problem(tmp_path / "mine.toml").digest == wcc.load_problem("MOP3").digest
    with pytest.raises(wcc.InputError, match="did you mean 'JOS1'"):
        problems("JOS")


def test_the_table_has_the_counts_of_verify(monkeypatch):
    monkeypatch.setattr(literature, "BUDGETS", (20, 150))
    toi4, bk1, totals = literature.table(["Toi4", "BK1"]).rows
    counts = wcc.verify("Toi4", eps=literature.EPS, max_evals=150, claims=[]).counts[0]
    assert toi4[3] == f"{counts.j_eps} / {counts.nf + 1}" and float(toi4[4]) > 0
    assert (bk1[3:5], totals[3:5]) == (["–", "fails"], ["1", "1"])
