"""The checker believes neither the solver nor the file."""

import json
import subprocess
import sys
from fractions import Fraction

import pytest

from tests.helpers import DATA, example

SAMPLE = DATA / "certificate-v1.json"
SCOPE = ("prove", example("loose"), "--n", 2)


def test_the_sample_is_accepted_with_no_solver():
    code = "import sys; sys.modules['clarabel'] = None; from wcc.cli import run; sys.exit(run(sys.argv[1:]))"
    done = subprocess.run([sys.executable, "-c", code, *map(str, SCOPE), "--check", SAMPLE], capture_output=True)
    assert done.returncode == 0 and b"True for every function with L = 1" in done.stdout, done.stderr


def change_a_multiplier(stored):
    pair = next(lemma for lemma in stored["lemmas"] if lemma["pairs"])["pairs"][0]
    pair[-1] = str(Fraction(pair[-1]) * Fraction(1001, 1000))


def negate_the_multipliers(stored):
    for row in (row for lemma in stored["lemmas"] for rows in lemma.values() for row in rows):
        row[-1] = str(-Fraction(row[-1]))


def drop_a_branch(stored):
    stored["branches"].remove(next(branch for branch in stored["branches"] if ":" in branch[0]))


def drop_a_case(stored):
    next(entry for _, entry in stored["branches"] if isinstance(entry, list))[1].pop()


def call_the_first_branches_empty(stored):
    stored["branches"] += [["0", 0], ["1", 0]]


@pytest.mark.parametrize(
    ("forge", "message"),
    [
        (change_a_multiplier, "is wrong"),
        (negate_the_multipliers, "is wrong"),
        (drop_a_branch, "is missing"),
        (drop_a_case, "leaves out a case"),
        (call_the_first_branches_empty, "branch 0"),
    ],
)
def test_a_forged_certificate_is_rejected(forge, message, wcc_command, tmp_path):
    stored = json.loads(SAMPLE.read_text(encoding="utf-8"))
    forge(stored)
    (tmp_path / "forged.json").write_text(json.dumps(stored))
    status, text, _ = wcc_command(*SCOPE, "--check", "forged.json")
    assert status == 1 and "rejected" in text and message in " ".join(text.split())


@pytest.mark.parametrize("other", [("--iterations", 2), ("--gamma", 0.75)])
def test_it_proves_nothing_of_another_scope(other, wcc_command):
    status, text, _ = wcc_command(*SCOPE, *other, "--check", SAMPLE)
    assert status == 1 and "rejected" in text
