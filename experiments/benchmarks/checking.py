"""How long a user waits for a check, a search, an audit and a proof, beside the last release in the same run."""

import compileall
import json
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path
from statistics import median

from experiments.benchmarks.machine import child_seconds, write_results
from wcc.report.table import Table

RELEASE = "d1a2c5a"
ROOT = Path(__file__).parents[2]
PROBES = Path(__file__).with_name("probes.py")
REPEATS = 5
SMALL_CHECK = ("-m", "wcc", "verify", "quadratic", "--max-iter", "5")
# (n, q, iterations). Each may make twice the trials that it needs if all of them fail.
SCOPES = [(1, 1, 1), (1, 1, 2), (1, 1, 3), (2, 1, 1), (2, 2, 1), (3, 1, 1)]


def _probe(tree: Path, *arguments: object) -> list[float]:
    """What a function of probes.py measures, in a process that imports the wcc of this tree."""
    code = f"import runpy; runpy.run_path({str(PROBES)!r}, run_name='__main__')"
    done = subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], cwd=tree, check=True, stdout=subprocess.PIPE
    )
    return list(json.loads(done.stdout.splitlines()[-1]))


def _start_up(tree: Path) -> float:
    return child_seconds(*SMALL_CHECK, folder=tree) / child_seconds("-c", "import numpy, sympy")


def _beside_the_release(release: Path) -> Table:
    """The two versions take turns, so that they share the machine's moods."""
    trees = (release, ROOT)

    def row(title: str, digits: int, repeats: int, *probe: object) -> list[str]:
        turns = [[_probe(tree, *probe)[0] if probe else _start_up(tree) for tree in trees] for _ in range(repeats)]
        before, now = map(median, zip(*turns, strict=True))
        return [title, f"{before:.{digits}f}", f"{now:.{digits}f}", f"{now / before:.2f}"]

    rows = [
        row("A small wcc verify, over the time to import NumPy and SymPy", 2, REPEATS),
        row("Runs that wcc search judges in a second", 0, 3, "search"),
        row("µs an evaluation in wcc.minimize, with the objective", 1, REPEATS, "solver"),
        row("Seconds to audit a million rows against the pseudocode", 1, 1, "audit"),
    ]
    return Table("Beside the last release", ["measure", RELEASE, "this version", "ratio"], rows, "lrrr")


def _recording() -> Table:
    rows = [[str(n), *(f"{time:.1f}" for time in _probe(ROOT, "recording", n))] for n in (2, 10, 50)]
    return Table("µs an evaluation in compass search", ["n", "without wcc", "added by wcc.algorithm"], rows, "rrr")


def _proofs() -> Table:
    rows = []
    for scope in SCOPES:
        seconds, evaluations, runs, low, high = _probe(ROOT, "proof", *scope)
        rows.append(
            [*map(str, scope), f"{evaluations:.0f}", f"{runs:,.0f}", f"{low:.6f} to {high:.6f}", f"{seconds:.1f}"]
        )
    header = ["n", "q", "iterations", "evaluations", "runs", "largest μ_D/Δ", "seconds"]
    return Table("wcc prove on one core, with the check of its certificate", header, rows, "rrrrrrr")


def run(folder: Path) -> None:
    archive = subprocess.run(["git", "archive", RELEASE, "wcc"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as release, tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(release, filter="data")
        for tree in (Path(release), ROOT):  # as pip does, and whatever PYTHONDONTWRITEBYTECODE says
            compileall.compile_dir(tree / "wcc", quiet=1)
        tables = [_beside_the_release(Path(release)), _recording(), _proofs()]
    write_results(
        folder / "checking.md", "The time of a check", tables, ["sympy", "clarabel"], "All times are CPU time."
    )
