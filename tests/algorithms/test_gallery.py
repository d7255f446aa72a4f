"""Each example of the gallery checks its theorem, refutes what is too strong, and draws its plot."""

import runpy
from pathlib import Path

import pytest

import wcc
from tests.helpers import ROOT
from wcc.search import Search

GALLERY = sorted((ROOT / "docs" / "gallery").glob("*.py"))


@pytest.mark.parametrize("path", GALLERY, ids=lambda path: path.stem)
def test_the_example(path, tmp_path, monkeypatch):
    verdicts = {}

    def noting(function, outcomes_of):
        def noted(*arguments, **keywords):
            result = function(*arguments, **keywords)
            for outcome in outcomes_of(result):
                verdicts.setdefault(outcome.id, set()).add(outcome.verdict)
            return result

        return noted

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(wcc, "verify", noting(wcc.verify, lambda report: report.claims))
    monkeypatch.setattr(Search, "run", noting(Search.run, lambda finding: [finding.outcome]))
    runpy.run_path(str(path), run_name="__main__")
    assert "violated" in verdicts.pop("too-strong") and "theorem" in verdicts
    assert all(found == {"holds"} for found in verdicts.values())
    assert Path(path.stem, "scaling.png").exists()
