"""Overhead, growth, memory and start-up time. Each large run has a process of its own."""

import multiprocessing
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import wcc
from experiments.benchmarks.machine import write_results
from experiments.benchmarks.problems import Task
from experiments.benchmarks.solvers import SOLVERS, spend
from wcc.report.table import Table

METHODS = ("strong", "max")
REPEATS = 7
Row = list[str]


def _distances(n: int, q: int, seed: int = 0) -> Task:
    """The squared distances to q random points."""
    rng = np.random.default_rng(seed)
    centres, high = rng.standard_normal((q, n)), np.full(n, 5.0)
    return Task(lambda x: ((x - centres) ** 2).sum(axis=1), -high, high, rng.uniform(-high, high), np.zeros(q))


def _row(name: str, measured: str, target: str, met: bool) -> Row:
    return [name, measured, target, "met" if met else "MISSED"]


def _overheads(q: int) -> dict[str, float]:
    """Medians over several problems, with the solvers taking turns so that they share the machine's moods."""

    def unbounded(method: str) -> Callable[[Task, int, int], Any]:
        return lambda task, budget, seed: wcc.minimize(task.fun, task.x0, method, max_evals=budget)

    solvers = {f"DFMO{method}": unbounded(method) for method in METHODS}
    solvers |= {name: SOLVERS[name] for name in ("DFMOmax in a box", "pygmo NSGA-II", "pymoo NSGA-II")}
    runs = [
        [spend(solve, _distances(10, q, seed), 20_000, seed).overhead for solve in solvers.values()]
        for seed in range(REPEATS)
    ]
    return dict(zip(solvers, 1e6 * np.median(runs, axis=0), strict=True))


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _long_run(n: int, q: int, method: str, budget: int) -> tuple[float, float, float, int]:
    """Seconds, the peak of memory and its growth in MB, and the list's size."""
    task = _distances(n, q)
    wcc.minimize(task.fun, task.x0, method, max_evals=10)
    before, started = _peak_megabytes(), time.perf_counter()
    result = wcc.minimize(task.fun, task.x0, method, max_evals=budget)
    if result.nfev != budget:
        raise RuntimeError(f"the run ended early: {result.message}")
    return time.perf_counter() - started, _peak_megabytes(), _peak_megabytes() - before, len(result.x)


def _checking(n: int, q: int, method: str) -> tuple[float, float]:
    problem = wcc.load_problem("quadratic", n=n, q=q)
    started = time.perf_counter()
    trace = wcc.minimize(problem, method=method, max_evals=10**6).trace
    between = time.perf_counter()
    wcc.verify(problem, trace=trace).to_dict()
    return between - started, time.perf_counter() - between


def _alone(function: Callable[..., Any], *arguments: Any) -> Any:
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(function, arguments)


def _start_up(*arguments: str) -> float:
    def once() -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return time.perf_counter() - started

    return median(once() for _ in range(REPEATS))


def _targets(overheads: dict[int, dict[str, float]]) -> list[Row]:
    rows = []
    for q, overhead, growth, checking in ((2, 1, 13, 3), (3, 2, 20, 10)):
        for method in METHODS:
            case = f"q = {q}, {method}"
            ratio = overheads[q][f"DFMO{method}"] / overheads[q]["pygmo NSGA-II"]
            rows.append(_row(f"overhead against pygmo's, {case}", f"{ratio:.2f}", f"≤ {overhead}", ratio <= overhead))
            small = np.median([_alone(_long_run, 10, q, method, 10**5) for _ in range(3)], axis=0)
            large = _alone(_long_run, 10, q, method, 10**6)
            ratio = large[0] / small[0]
            rows.append(
                _row(f"time of 10⁶ evaluations against 10⁵, {case}", f"{ratio:.1f}", f"≤ {growth}", ratio <= growth)
            )
            memory = f"{large[2] / small[2]:.1f} ({large[2]:.0f} MB)"
            rows.append(_row(f"memory of the same, {case}", memory, "≤ 10", large[2] <= 10 * small[2]))
            for n in (2, 10) if method == "max" else (10,):  # at n = 2 the list is longest
                running, judging = _alone(_checking, n, q, method)
                measured = f"{judging / running:.2f} ({judging:.1f} s)"
                rows.append(
                    _row(
                        f"checking against running, n = {n}, {case}",
                        measured,
                        f"≤ {checking}",
                        judging <= checking * running,
                    )
                )
    for method in METHODS:
        seconds, peak, _, size = _alone(_long_run, 2, 2, method, 10**7)
        measured = f"{peak:.0f} MB ({seconds:.0f} s, {size:,} points)"
        rows.append(_row(f"10⁷ evaluations, q = 2, n = 2, {method}", measured, "< 1500 MB", peak < 1500))
    numpy, helping = _start_up("-c", "import numpy"), _start_up("-m", "wcc", "--help")
    for statement in ("import wcc", "from wcc import minimize"):
        ratio = _start_up("-c", statement) / numpy
        rows.append(_row(f"{statement}, against import numpy", f"{ratio:.2f}", "≤ 2", ratio <= 2))
    return [*rows, _row("wcc --help", f"{helping:.2f} s", "< 0.5 s", helping < 0.5)]


def run(folder: Path) -> None:
    overheads = {q: _overheads(q) for q in (2, 3)}
    rows = [[name, *(f"{overheads[q][name]:.1f}" for q in overheads)] for name in overheads[2]]
    tables = [
        Table("Overhead in µs an evaluation, n = 10", ["solver", "q = 2", "q = 3"], rows, "lrr"),
        Table("Targets", ["measure", "measured", "target", ""], _targets(overheads), "lrrl"),
    ]
    write_results(folder / "speed.md", "Speed and memory", tables, ["pygmo", "pymoo"])
