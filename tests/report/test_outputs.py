import shutil
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
from matplotlib.figure import Figure

import wcc
from wcc import plots
from wcc.base.escape import _LATEX, csv_text, for_latex, for_markdown
from wcc.claims import symbols
from wcc.page import write_page
from wcc.problem.expressions import from_expressions
from wcc.report.table import Table, latex_document
from wcc.report.theory_tables import standings_table, tables_of
from wcc.theories import direct_search
from wcc.theories.dfmo import observed, theory
from wcc.theories.dfmo import tables as paper_tables
from wcc.verification import verify_each_method

NAME = r"=<script>alert(1)</script> & $\bad{ 100%_^~ [bold] |é中" + "\x1b[2J"
PROBLEM = from_expressions(["x"], ["x**2", "(x - 4)**2 / 18"], [9], name=NAME, algorithm={"max_iter": 8})


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(("method", "iterations", "pictures"), [("strong", 8, 6), ("max", 8, 7), ("min", 0, 1)])
def test_the_page_stands_alone_and_keeps_names_as_text(method, iterations, pictures, tmp_path):
    report = wcc.verify(PROBLEM, method, max_iter=iterations)
    write_page(report, tmp_path / "page.html")
    page = Page((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert not {"script", "link", "a"} & {tag for tag, _ in page.tags}
    assert [attributes["src"][:14] for tag, attributes in page.tags if tag == "img"] == ["data:image/png"] * pictures
    assert NAME[:30] in page.text and "(x - 4)**2 / 18" in page.text and "certified" in page.text
    assert all(outcome.id in page.text for outcome in report.claims)


def test_names_stay_text_in_the_terminal_csv_markdown_and_plots(tmp_path):
    text = str(wcc.verify(PROBLEM))
    assert "[bold]" in text and "\x1b" not in text
    assert csv_text(["name", "value"], [["=1+1", -1.5], ['a,"b"', None]]) == 'name,value\n\'=1+1,-1.5\n"a,""b""",\n'
    assert for_markdown("<b>|$x$ *a* j_ε _b_") == r"\<b\>\|\$x\$ \*a\* j_ε \_b\_"
    plots.save(plots.front([[0, 1]], title=r"$\bad{$"), tmp_path / "front.png")
    assert (tmp_path / "front.png").stat().st_size > 0


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_table_compiles(tmp_path):
    reports = verify_each_method(PROBLEM)
    tables = [*paper_tables.symbolic_tables(), standings_table(theory)]
    tables += [*tables_of(direct_search.theory), standings_table(direct_search.theory)]
    tables.append(Table("Users' mathematics", ["text"], [[text] for text in _LATEX]))
    assert all("U+" not in table.latex() for table in tables)
    tables += [observed.observed_bounds_table(reports), observed.observed_constants_table(reports)]
    (tmp_path / "tables.tex").write_text(latex_document(tables), encoding="utf-8")
    compiled = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "tables.tex"], cwd=tmp_path, capture_output=True
    )
    assert compiled.returncode == 0, (tmp_path / "tables.log").read_text(errors="replace")[-1500:]


def test_mathematics_in_text_is_typeset():
    assert for_latex("‖∇f‖ ≤ αβ⁻², ℝⁿ") == (r"$\Vert$$\nabla$f$\Vert$ $\le$ $\alpha$$\beta$$^-$$^2$, $\mathbb R$$^n$")


def test_a_symbol_made_again_keeps_its_print():
    assert symbols.latex(symbols.symbol("L")) == r"L^{\max}"


def test_plots_draw_the_measures_on_the_axes_they_are_given():
    report = wcc.verify("quadratic", "min", max_iter=30)
    axes = Figure().subplots(1, 5)
    drawers = (plots.potential, plots.potential_decrease, plots.linked_sequences, plots.criticality, plots.ratios)
    assert [draw(report, ax) for draw, ax in zip(drawers, axes, strict=True)] == list(axes)
    ceiling, phi = (line.get_ydata() for line in axes[0].lines)
    assert np.array_equal(phi, report.measures.phi(report.constants["eta"], "min")) and (phi <= ceiling).all()
    observed, guaranteed = (line.get_ydata() for line in axes[1].lines)
    assert (observed >= guaranteed).all()
    assert axes[2].lines[1].get_label() == f"alive ({report.measures.linked.alive[-1]})"


@pytest.mark.parametrize("q", [1, 2, 3, 5])
def test_a_front_of_any_size_is_drawn_the_same_each_time(q, tmp_path):
    for name in ("one.pdf", "two.pdf"):
        plots.save(plots.front(np.random.default_rng(0).random((1 if q == 1 else 9, q))), tmp_path / name)
    assert (tmp_path / "one.pdf").read_bytes() == (tmp_path / "two.pdf").read_bytes()
