import pytest

import wcc
from wcc.search import Search


@pytest.mark.parametrize("single_start", [False, True])
def test_a_violation_of_proposition_2_is_found_shrunk_and_confirmed(single_start, tmp_path):
    finding = Search("prop-2", single_start=single_start).run(runs=2000)
    (tmp_path / "found.toml").write_text(finding.problem_file)
    report = wcc.verify(tmp_path / "found.toml")
    assert finding.confirmed and report.trace.exact and report.trace.nit <= 3
    assert (report["prop-2"].verdict, report["prop-2-repaired"].verdict) == ("violated", "holds")
    assert report.trace.starts == 1 or not single_start


def test_a_true_claim_is_pressed_and_stands():
    first, longer = (Search("prop-2-repaired", method="DFMOmin", rng=3).run(runs=runs) for runs in (3, 200))
    assert not longer.confirmed and "proves nothing" in str(longer)
    assert first.outcome.ratio < longer.outcome.ratio <= 1


def test_a_users_conjecture_can_be_searched():
    short = wcc.Claim("short lists", lambda run: run.trace.list_sizes.max(), lambda run: 6, methods=["max"])
    assert Search(short).run(runs=500).confirmed
