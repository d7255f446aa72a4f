"""Single timings for checking.py. The first three use only what the last release has too."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

import wcc
from wcc.base.numbers import Array


def _seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _two_distances(x: Array) -> list[float]:
    return [float(x @ x), float((x - 1) @ (x - 1))]


def search() -> list[float]:
    from wcc.search import Search

    Search("prop-2-repaired").run(runs=20)  # loads what it needs
    return [1000 / _seconds(lambda: Search("prop-2-repaired").run(seconds=600, runs=1000))]


def solver() -> list[float]:
    wcc.minimize(_two_distances, np.arange(10.0), max_evals=10)
    return [10 * _seconds(lambda: wcc.minimize(_two_distances, np.arange(10.0), "max", max_evals=10**5))]


def audit() -> list[float]:
    rows = []

    def logged(x: Array) -> list[float]:
        rows.append([*x, *(values := _two_distances(x))])
        return values

    wcc.minimize(logged, np.arange(10.0), "max", max_evals=10**6)
    table, started = np.array(rows), time.process_time()
    found = wcc.audit((table[:, :10], table[:, 10:]), method="max")
    if not found.ok:
        raise RuntimeError(f"the audit ended early: {found}")
    return [time.process_time() - started]


def _compass(f: Callable[[Array], float], x: Array, p: Any, rng: object) -> Iterator[dict[str, object]]:
    """It begins again at each failure, so that its step never reaches the limit of floats."""
    directions, fx = [*np.eye(len(x)), *-np.eye(len(x))], f(x)
    while True:
        yield {"x": x, "alpha": p.alpha}
        for d in directions:
            if (fy := f(x + p.alpha * d)) < fx:
                x, fx = x + p.alpha * d, fy
                break
        else:
            fx = f(x := x + 10)


def recording(n: int) -> list[float]:
    """µs an evaluation alone, and what wcc adds to that. The two take short turns."""
    calls, budget = 0, 20_000

    def f(x: Array) -> float:
        nonlocal calls
        calls += 1
        return float(x @ x)

    def alone() -> None:
        nonlocal calls
        calls = 0
        for _ in _compass(f, np.ones(n), SimpleNamespace(alpha=1.0), None):
            if calls >= budget:
                return

    method = wcc.algorithm(parameters={"alpha": 1}, q=1)(_compass)
    recorded = partial(wcc.minimize, f, np.ones(n), method, max_evals=budget)
    bare, whole = 1e6 / budget * np.array([(_seconds(alone), _seconds(recorded)) for _ in range(15)]).T
    return [float(np.median(bare)), float(np.median(whole - bare))]


def proof(n: int, q: int, iterations: int) -> list[float]:
    from wcc.claims.symbols import k, mu_D, step_out, succeeded

    claim = wcc.Claim("per-step", mu_D[k] <= step_out[k], where=succeeded[k])
    wcc.prove(claim, "min", n=1, max_evals=3, jobs=1)
    started = time.process_time()
    found: dict[str, Any] = wcc.prove(claim, "min", n=n, q=q, lipschitz=10, iterations=iterations, jobs=1).to_dict()
    return [time.process_time() - started, found["scope"]["max_evals"], found["runs"], *found["ratio"]]


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*map(int, sys.argv[2:]))))
