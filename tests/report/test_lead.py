"""A report says what it found before anything else, and a statement can be explained."""

import re
from html.parser import HTMLParser

import pytest
import sympy

import wcc
from wcc.claims import CLAIMS
from wcc.problem.expressions import from_expressions
from wcc.report.explanation import Explanation
from wcc.report.typeset import formula
from wcc.theories.dfmo import checked, observed, tables
from wcc.verification import verify_each_method


def lead(report):
    return " ".join(str(report).split("\n\n")[1].split())


def quartic(x):
    return [x[0] ** 4 + x[0] ** 2, (x[0] - 1) ** 2]


def test_a_known_erratum_is_named_with_its_repair():
    wells = from_expressions(["x", "y"], ["(x+1)^2 + y^2", "(x-1)^2 + y^2"], [[-1, 0], [1, 0], [0, 1]])
    report = wcc.verify(wells, c=0.9, directions=[[0, 1], [0, -1], [-1, 0], [1, 0]], max_iter=1)
    assert lead(report).startswith("prop-2 (Proposition 2) is violated at iteration 0, where 2 > 1.5. That is a known")
    assert "its repair holds here" in lead(report) and "Nothing" not in lead(report)


def test_a_departure_from_the_pseudocode_comes_first_with_its_line(monkeypatch):
    monkeypatch.setattr("wcc.solver.explorer.Explorer.shrunk", lambda self, alphas: alphas)
    assert re.match(r"pseudocode .* departs from Algorithm 1, line 8", lead(wcc.verify("quadratic", max_iter=9)))


def test_variants_are_folded_unless_all_are_asked_for():
    report = wcc.verify("quadratic", "max", max_iter=20)
    rows = [{line.split()[0] for line in text.splitlines() if line} for text in (str(report), report.text(all=True))]
    assert "prop-9" in rows[0] and "prop-9-repaired-muD" not in rows[0] and set(report.by_id) <= rows[1]
    closest = max((main for main, _ in report.families if main.verdict == "holds"), key=lambda o: o.ratio or 0)
    assert f"closest to failing is {closest.id} " in lead(report)


def test_a_variant_that_comes_closer_is_named_too():
    report = wcc.verify("saddle:n=3")
    assert report["prop-2"].ratio < 0.3 < 0.999 < report["prop-2-sharp"].ratio
    assert "closest to failing is prop-2 " in lead(report)
    assert "variant prop-2-sharp is short of its bound by a share of only" in lead(report)
    assert "The variant" not in lead(wcc.verify("saddle:n=3", claims=["prop-2", "prop-2-repaired"]))


def test_a_bare_function_is_told_what_to_give_and_that_suffices():
    assert "give wcc.Problem their gradient" in lead(wcc.verify(quartic, x0=[2], max_iter=12))
    problem = wcc.Problem(quartic, [2], gradient=lambda x: [4 * x**3 + 2 * x, 2 * (x - 1)])
    report = wcc.verify(problem, max_iter=12)
    assert report.assumptions["lipschitz"].source == "estimated"
    assert not [outcome.id for outcome in report.claims if outcome.verdict == "undecided"]
    mine = wcc.Claim("mine", 0, sympy.Symbol("L"))
    assert wcc.verify(problem, claims=mine, max_iter=12)["mine"].verdict == "undecided"


def test_our_bound_stands_beside_the_papers():
    text = " ".join(wcc.verify("staircase:N=4,q=2", "min").text(all=True).split())
    assert re.search(r"Bounds on j_ε .*: \S+ by prop-13, \S+ by sharp-iterations\.", text)


def test_explain_gives_hypotheses_standing_and_repair(wcc_command):
    status, text, _ = wcc_command("explain", "PROP-9")
    assert status == 0 and all(part in text for part in ("Assumption 3", "refuted by a run", "Repair: prop-9-repaired"))
    assert "Assumption 3" not in wcc_command("explain", "prop-9-muD")[1].partition("Standing")[0]
    assert [claim["id"] for claim in wcc_command("explain", "--json")[1]["claims"]] == list(CLAIMS)


def test_machine_checked_is_said_only_of_what_a_theorem_covers():
    assert {id for id, c in CLAIMS.items() if c.checked_by and c.standing == "proved"} == set(checked.THEOREMS)
    assert Explanation(CLAIMS["prop-4"]).standing == "proved; machine-checked as prop_4"
    methods = ("max", "dms", wcc.Method("thirds", "max", shrink=lambda alpha, p: alpha / 3))
    marks = [wcc.verify("quadratic", method, max_iter=2)["prop-1"].claim.checked_by for method in methods]
    assert marks == ["prop_1", "", ""]


def test_every_formula_is_set_in_mathml_that_browsers_know():
    tags = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    for bound in {claim.bound for claim in CLAIMS.values() if isinstance(claim.bound, sympy.Expr)}:
        parser.feed(formula(bound + sympy.Symbol("<script>") + sympy.Function("<b>")(1)))
    assert (
        {"mfrac", "msup"}
        < tags
        <= {*["math", "mrow", "mi", "mo", "mn", "mfrac", "msup", "msub", "msqrt", "mroot", "mover"]}
    )


def test_reports_and_tables_show_in_a_notebook_and_go_into_pandas():
    pytest.importorskip("pandas")
    report, table = wcc.verify("quadratic", max_iter=3), tables.bounds_table()
    assert report.to_pandas()["id"].tolist() == [outcome.id for outcome in report.claims]
    assert table.to_pandas().shape == (4, 4) and "<math" in table._repr_html_()
    assert "could be checked on this run hold" in report._repr_html_() and "<details" in report._repr_html_()


def test_table_1_keeps_the_papers_three_counts_of_sequences_apart():
    _, light, _, largest = tables.bounds_table().to_dict()["rows"]
    assert light[2].startswith("|𝕃₀^(j_ε−1)|·") and largest[2].startswith("|𝕃₀^(j_ε)|·")
    assert "|ℒ(ε)|" in light[3] and "|ℒ(ε)|" in largest[3]


@pytest.mark.parametrize("which", [0, 1])
def test_each_difference_from_a_printed_table_is_marked(which):
    printed, corrected = (table.to_dict()["rows"] for table in tables.symbolic_tables()[which::2])
    changed = [row for old, row in zip(printed, corrected, strict=False) if old != row]
    assert len(changed) == 4 and all(any(cell.endswith("]") for cell in row) for row in changed)


def test_a_count_in_mu_d_has_its_own_row():
    table = observed.observed_bounds_table(verify_each_method("two-spheres", eps=0.5, max_evals=500)).to_dict()
    true, directional = table["rows"][0], table["rows"][4]
    assert (true[3], true[4], true[7]) == ("6", "–", "none") and directional[0:4:3] == ["DFMOstrong, in μ_D †", "0"]
    assert "not Pareto criticality" in table["notes"][-1]
