"""Overhead, growth, memory, checking and start-up, in CPU time. Each large run has a process of its own."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import TypeVar

import numpy as np

import wcc
from experiments.benchmarks.machine import child_seconds, write_results
from experiments.benchmarks.problems import Task
from experiments.benchmarks.solvers import SOLVERS
from wcc.base.numbers import Array
from wcc.replay.specification import check_trace
from wcc.report.table import Table

METHODS = ("strong", "max")
OBJECTIVES = (2, 3, 5)
PEER = "pygmo NSGA-II"
REPEATS = 7
# (n, q, method, evaluations). At n = 2 the list is longest.
LONG_RUNS = [(10, q, method, 10**power) for q in (2, 3) for method in METHODS for power in (5, 6)]
LONG_RUNS += [(2, 3, "max", 10**6), (2, 2, "max", 10**7)]
CHECKED_RUNS = [(n, q, method) for q in (2, 3) for n, method in ((10, "strong"), (10, "max"), (2, "max"))]

T = TypeVar("T")
Solve = Callable[[Task, int, int], object]


def _distances(n: int, q: int, seed: int = 0) -> Task:
    """The squared distances to q random points."""
    rng = np.random.default_rng(seed)
    centres, high = rng.standard_normal((q, n)), np.full(n, 5.0)
    return Task(lambda x: ((x - centres) ** 2).sum(axis=1), -high, high, rng.uniform(-high, high), np.zeros(q))


def _timed(work: Callable[[], T]) -> tuple[float, T]:
    started = time.process_time()
    outcome = work()
    return time.process_time() - started, outcome


def _alone(work: Callable[[], T]) -> T:
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        return pool.apply(work)


def _unbounded(method: str, task: Task, budget: int, seed: int) -> None:
    wcc.minimize(task.fun, task.x0, method, max_evals=budget, rng=seed)


def _overhead(solve: Solve, task: Task, seed: int) -> float:
    """µs an evaluation. The objective is timed afterwards, since one reading of the CPU clock can cost a µs."""
    points: list[Array] = []

    def noted(x: Array) -> Array:
        points.append(x)
        return task.fun(x)

    def objective_alone() -> None:
        for x in points:
            task.fun(x)

    total, _ = _timed(lambda: solve(task._replace(fun=noted), 20_000, seed))
    return 1e6 * (total - _timed(objective_alone)[0]) / len(points)


def _overheads() -> Table:
    """Medians over several problems, with the solvers taking turns so that they share the machine's moods."""
    solvers: dict[str, Solve] = {f"DFMO{method}": partial(_unbounded, method) for method in METHODS}
    solvers |= {name: SOLVERS[name] for name in ("DFMOmax in a box", PEER, "pymoo NSGA-II")}
    columns = []
    for q in OBJECTIVES:
        runs = np.array(
            [[_overhead(solve, _distances(10, q, seed), seed) for solve in solvers.values()] for seed in range(REPEATS)]
        )
        ratios = runs / runs[:, [list(solvers).index(PEER)]]
        medians = zip(np.median(runs, axis=0), np.median(ratios, axis=0), strict=True)
        columns.append([f"{overhead:.1f} ({ratio:.2f})" for overhead, ratio in medians])
    return Table(
        "Overhead in µs an evaluation, and as a multiple of pygmo's, n = 10",
        ["solver", *(f"q = {q}" for q in OBJECTIVES)],
        [list(row) for row in zip(solvers, *columns, strict=True)],
        "l" + "r" * len(OBJECTIVES),
    )


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _long_run(n: int, q: int, method: str, budget: int) -> list[str]:
    task = _distances(n, q)
    wcc.minimize(task.fun, task.x0, method, max_evals=10)
    before = _peak_megabytes()
    seconds, result = _timed(lambda: wcc.minimize(task.fun, task.x0, method, max_evals=budget))
    if result.nfev != budget:
        raise RuntimeError(f"the run ended early: {result.message}")
    peak = _peak_megabytes()
    sizes = [f"{size:,.0f}" for size in (n, q, budget, len(result.x))]
    return [f"DFMO{method}", *sizes, f"{1e6 * seconds / budget:.1f}", f"{peak - before:.0f}", f"{peak:.0f}"]


def _long_runs() -> Table:
    header = ["method", "n", "q", "evaluations", "final list", "µs an evaluation", "memory added, MB", "peak, MB"]
    rows = [_alone(partial(_long_run, *case)) for case in LONG_RUNS]
    return Table("Long runs, with the objective's time", header, rows, "lrrrrrrr")


def _checked_run(n: int, q: int, method: str) -> list[str]:
    problem = wcc.load_problem("quadratic", n=n, q=q)
    wcc.verify(problem, method, max_evals=100)  # loads what it needs
    running, _ = _timed(lambda: wcc.minimize(problem, method=method, max_evals=10**5))
    verifying, report = _timed(lambda: wcc.verify(problem, method, max_evals=10**5))
    replaying, conformance = _timed(lambda: check_trace(report.trace))
    if not conformance.conforms:
        raise RuntimeError(f"the check ended early: {conformance}")
    seconds = [f"{spent:.1f}" for spent in (running, verifying, replaying)]
    return [f"DFMO{method}", str(n), str(q), *seconds, f"{replaying / verifying:.0%}"]


def _checked_runs() -> Table:
    header = ["method", "n", "q", "wcc.minimize", "wcc.verify", "of which the pseudocode", "its share"]
    rows = [_alone(partial(_checked_run, *case)) for case in CHECKED_RUNS]
    return Table("Seconds to run, and to run and check, 10⁵ evaluations", header, rows, "lrrrrrr")


def _start_ups() -> Table:
    commands = {code: ["-c", code] for code in ("import numpy", "import wcc", "from wcc import minimize")}
    commands["wcc --help"] = ["-m", "wcc", "--help"]
    rows = [
        [name, f"{1e3 * median(child_seconds(*arguments) for _ in range(REPEATS)):.0f}"]
        for name, arguments in commands.items()
    ]
    return Table("Start-up, with Python's own", ["command", "ms"], rows, "lr")


def run(folder: Path) -> None:
    tables = [_overheads(), _long_runs(), _checked_runs(), _start_ups()]
    write_results(folder / "speed.md", "Speed and memory", tables, ["pygmo", "pymoo"], "All times are CPU time.")
