"""The tables and counterexamples of a theory of one's own."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import wcc
from wcc.authoring import Counterexample, Math, Table, Trial, evaluate
from wcc.counterexamples import demonstrate
from wcc.report.theory_tables import tables_of
from wcc.verification import verify_each_method

FAR = wcc.Problem(lambda x: [x[0] ** 2], [8], algorithm={"exact": True, "max_iter": 5})
GROWS = wcc.Claim("grows", lambda run: run.measures.delta_out, lambda run: run.measures.delta_in, rows="iterations")
TRUE = wcc.Claim("true", lambda run: run.trace.nit, 100)
THEORY = wcc.Theory("mine", [GROWS, TRUE], methods="min")
PAPER = """
import sympy, wcc
from wcc.authoring import *

claim = wcc.Claim("few", lambda run: run.trace.nit, 2 * sympy.Symbol("n"), statement="50% & <b>")
case = Counterexample("a", "it", "why", Trial("", "three.toml", "few"))
theory = wcc.Theory("mine", [claim], methods=["min", "max"], counterexamples=case)
broken = wcc.Theory("broken", [claim], tables=lambda reports: 1 / 0)
wrong = wcc.Theory("wrong", [claim], tables=lambda reports: ["text"])
"""


@pytest.fixture
def command(wcc_command):
    Path("paper.py").write_text(PAPER, encoding="utf-8")
    return lambda *arguments, theory="theory": wcc_command(*arguments, "--theory", f"paper.py:{theory}")


@pytest.mark.parametrize(("iterations", "status"), [(3, 0), (2, 1)])
def test_the_command_runs_them_and_can_fail(command, iterations, status):
    text = f'variables = ["x"]\nobjectives = ["x^2"]\nx0 = [8]\n[algorithm]\nmax_iter = {iterations}\n'
    Path("three.toml").write_text(text, encoding="utf-8")
    code, out, _ = command("counterexamples", "A")
    assert code == status and out.startswith("a. Against it: " + ("NOT SHOWN" if status else "refuted by a run"))


@pytest.mark.parametrize(
    ("printed", "repaired", "ok"), [(GROWS, TRUE, True), ("grows", (), True), (TRUE, (), False), (GROWS, GROWS, False)]
)
def test_the_printed_claim_must_fail_and_the_repair_must_not(printed, repaired, ok):
    assert demonstrate(Counterexample("A", "", "", [Trial("", FAR, printed, repaired)]), THEORY).ok is ok


@pytest.mark.parametrize(("lengths", "ok"), [((2, 4, 8), True), ((2, 4, 7), False)])
def test_an_argument_needs_growth(lengths, ok):
    trials = [Trial("", wcc.Problem(FAR.fun, [8], algorithm={"max_iter": k, "method": "min"}), TRUE) for k in lengths]
    assert demonstrate(Counterexample("A", "", "", trials, "refuted by argument"), THEORY).ok is ok


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([],), "needs a trial"),
        (([Trial("", FAR, [], TRUE)],), "needs a trial"),
        (([Trial("", FAR, TRUE)], "refuted by argument"), "needs two trials"),
        (([FAR],), "not a Trial"),
        (([Trial("", FAR, TRUE)], "proved"), "must have the standing"),
    ],
)
def test_one_that_could_show_nothing_is_refused(arguments, cause):
    with pytest.raises(wcc.InputError, match=cause):
        demonstrate(Counterexample("A", "", "", *arguments), THEORY)


def test_the_claims_give_tables(command):
    (bounds,) = command("tables", "--json")[1]["tables"]
    assert bounds["rows"] == [["few", "50% & <b>", "2·n"]] and r"50\% \&" in bounds["latex"]
    assert command("tables", "--status", "--json")[1]["tables"][0]["rows"] == [["few", "open", "few", "–", "50% & <b>"]]
    by_method = command("tables", "quadratic", "--max-iter", 3, "--json")[1]["tables"]
    assert [(table["title"][:7], *table["rows"][0][:4]) for table in by_method] == [
        (title, "few", "holds", "3", "4") for title in ("DFMOmin", "DFMOmax")
    ]


@pytest.mark.parametrize(
    ("name", "theory", "cause"),
    [
        ("tables", "broken", "tables failed: ZeroDivisionError"),
        ("tables", "wrong", "not a list of Tables"),
        ("counterexamples", "wrong", "has no counterexamples"),
    ],
)
def test_a_mistake_is_named(command, name, theory, cause):
    status, _, errors = command(name, theory=theory)
    assert status == 2 and cause in errors


def test_a_cell_is_text_a_number_or_a_formula():
    table = Table("", ["a", "b", "c", "d"], [["x_1", Fraction(1, 3), sympy.Symbol("x") ** 2, None]], notes="one")
    assert r"x\_1 & 0.3333 & $\displaystyle x^{2}$ & --" in table.latex() and table.notes == ("one",)
    with pytest.raises(wcc.InputError, match="row 2 of the table has 2 cells"):
        Table("", ["a"], [[1], [1, 2]])
    with pytest.raises(wcc.InputError, match="align"):
        Table("", ["a"], [], "c")


def test_a_formula_without_a_run():
    a, b = sympy.symbols("a b")
    assert evaluate(a / b, {a: 0.1}, defaults={b: 3 * a}) == Fraction(1, 3)
    with pytest.raises(wcc.InputError, match=r"a = 2 must lie in \(0, b\)"):
        evaluate(a / b, {"a": 2, "b": 1}, options={"a": b})
    with pytest.raises(wcc.InputError, match="unknown symbol 'B'"):
        evaluate(a / b, {"a": 2, "B": 1})


def test_symbols_are_defined_beside_the_bounds_that_use_them(wcc_command):
    rows = wcc_command("tables", "--theory", "direct-search", "--json")[1]["tables"][0]["rows"]
    defined = [row[0] or row[2].partition(" = ")[0] for row in rows]
    assert defined == [
        "Lemma 2",
        "not succeeded[k]",
        "Theorem 3",
        "p > 1",
        "Δ_min",
        "K",
        "m",
        "Corollary 4",
        "p > 1",
        "Δ_min",
    ]
    assert "√n" in rows[-1][2]
    assert "where m = min(1, p - 1)" in wcc_command("explain", "ds-evaluations")[1]


def test_an_argument_is_not_shown_by_a_bound_that_grows_faster():
    claim = wcc.Claim("cube", lambda run: run.trace.nit, lambda run: run.trace.nit**3)
    trials = [Trial("", FAR, claim, settings={"max_iter": k}) for k in (2, 4)]
    assert not demonstrate(Counterexample("A", "", "", trials, "refuted by argument"), THEORY).ok


@pytest.mark.parametrize("claim", [GROWS, "grows"])
@pytest.mark.parametrize("method", ["max", wcc.Method("bold", "min", grow=lambda beta, p: 4 * beta)], ids=str)
def test_a_run_of_another_method_refutes_nothing(claim, method):
    with pytest.raises(wcc.InputError, match=f"in the counterexample A: .*grows.*{method}"):
        demonstrate(Counterexample("A", "", "", [Trial("", FAR, claim, settings={"method": method})]), THEORY)


def test_a_trial_sets_the_methods_own_parameters():
    power, method = sympy.Symbol("power"), wcc.Method("own", "min", parameters={"power": 3})
    theory = wcc.Theory("mine", [wcc.Claim("large", 3, power)], methods=["max", method])
    for value, ok in [(2, True), (3, False)]:
        trial = Trial("", FAR, "large", settings={"method": method, "power": value})
        shown = demonstrate(Counterexample("A", "", "", trial), theory)
        assert shown.ok is ok and "The runs are of own." in str(shown)


def test_the_definitions_are_those_that_a_run_uses():
    c, K = sympy.symbols("c K")
    claims = [wcc.Claim("a", 0, c * K, methods="min"), wcc.Claim("b", 0, 100, methods="max")]
    theory = wcc.Theory("mine", claims, symbols={c: sympy.Rational(9, 10), K: 0.25})
    assert [row[2] for row in tables_of(theory)[0].to_dict()["rows"]] == ["K·c", "K = 0.25", "100"]
    first, second = verify_each_method("quadratic", theory, max_iter=2)
    assert (first["a"].bound, second["b"].bound) == (0.125, 100)


def test_cells_keep_their_meaning_and_a_long_table_its_rows():
    cells = [1.00004, 0.99996, np.float32(0.5), sympy.Le(sympy.Symbol("x"), 2), "Łojasiewicz, Erdős"]
    latex = Table("T", list("abcde"), [cells] * 100).latex()
    assert latex.count(r"1.00004 & 0.99996 & 0.5 & $\displaystyle x \leq 2$ & \L{}ojasiewicz, Erd\H{o}s") == 100
    assert (latex.count(r"\begin{table}"), latex.count("T (continued)}")) == (3, 2)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: Table(None, ["a"], []), "title and notes must be text"),
        (lambda: Table("", ["a"], [], notes=[Math.of(3)]), "title and notes must be text"),
        (lambda: Table("", ["a"], [{"a": 1}]), "must be a list of cells"),
        (lambda: Math.of("x + 1"), "takes a SymPy formula"),
        (lambda: Counterexample(1, "", "", []), "name must be text"),
        (lambda: Counterexample("A", "", "", lambda: 1 / 0).built(), "A, trials failed: ZeroDivisionError"),
        (
            lambda: replace(THEORY, exponent=sympy.Symbol("e")).exponent_of(wcc.minimize(FAR, method="min").trace),
            "the exponent may use only",
        ),
    ],
)
def test_bad_input_is_named(mistake, cause):
    with pytest.raises(wcc.InputError, match=cause):
        mistake()
