"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
from pathlib import Path

import pytest

import wcc
from tests.helpers import ROOT

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = [*MANUAL, *ROOT.glob("docs/*/*.md"), *ROOT.glob("theory/*.md"), ROOT / "paper_figures" / "README.md"]


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(toml|python|sh|output)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def on_one_line(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", [page for page in MANUAL if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, wcc_command, monkeypatch, capsys):
    names, printed = {}, ""
    monkeypatch.syspath_prepend(Path.cwd())
    for language, text in blocks(page):
        if named := re.match(r"# (\S+\.(toml|py))\n", text):
            Path(named[1]).write_text(text, encoding="utf-8")
        if language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif language == "sh":
            for line in re.findall(r"^wcc (.*)", text, re.MULTILINE):
                status, printed, errors = wcc_command(*shlex.split(line, comments=True))
                assert status == ("# exits 1" in line), errors
        elif language == "output":
            for part in re.split(r"^…$", text, flags=re.MULTILINE):
                assert on_one_line(part) in on_one_line(printed)
    for name in [name for name in names if name.startswith("test_")]:
        names[name]()


def test_a_variant_and_its_lemma_take_under_forty_lines():
    source, commands, test = (text for _, text in blocks(ROOT / "docs" / "methods.md")[:3])
    assert len([line for line in (source + commands + test).splitlines() if line]) < 40


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_no_link_is_broken_by_wrapping(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)
    assert re.findall(r"\]\([^)\s]*\n[^)\s]*\)|\]\n\(", prose) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r'(?:\]\(|src=")(?!https?:)([\w./-]+)(?:#([\w-]+))?[)"]', page.read_text(encoding="utf-8")
    ):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("path", sorted(ROOT.glob("experiments/*/*.toml")), ids=lambda path: path.name)
def test_the_experiments_files_are_valid(path):
    from wcc.studies.plan import read_plan

    assert read_plan(path).jobs if path.parent.name == "studies" else wcc.verify(path, max_evals=200).ok
