"""Runs with every trial kept, and methods with a fault seeded in them."""

from dataclasses import replace

import numpy as np

import wcc
from wcc.blackbox.api import read_task
from wcc.problem.adapters import as_problem


def traced(fun, x0, method, **keywords):
    """The trace of a run, and its task."""
    task = read_task(as_problem(fun), x0, {"method": method, **keywords})
    task = replace(task, settings=replace(task.settings, keep_trials=True))
    return task.solve().trace, task


def three(x):
    return np.array([((x - corner) ** 2).sum() for corner in np.array([[0, 0], [2, 1], [-1, 3]])])


def line_search(fault):
    """Algorithm 2 as a hook, with one slip."""

    def explore(here):
        y, p, alphas = here.x, here.p, []
        for i, d in enumerate(here.directions):
            origin = y
            alpha = beta = here.steps[i] if fault == "no floor" else max(here.steps[i], here.floor)
            while (z := here.accept((y if fault == "from the last point" else origin) + beta * d, beta, i)) is not None:
                y = y if fault == "does not move" else z
                alpha = alpha if fault == "forgets the step" else beta
                beta /= p.delta**2 if fault == "grows too fast" else p.delta
                if fault == "does not expand":
                    break
            alphas.append(alpha)
        return alphas

    return explore


def every_centre(fault):
    """Algorithm 1 as a hook, with one slip."""

    def loop(run):
        listed = run.list.points
        largest = max(map(run.delta, listed))
        while True:
            extended = set(listed)
            for centre in reversed(listed) if fault == "newest first" else listed:
                if fault != "skips the dominated" or run.is_listed(centre):
                    extended.update(run.explore(centre, run.p.c * largest * (2 if fault == "high floor" else 1)))
            listed = sorted(extended) if fault == "keeps the dominated" else run.list.points
            largest = max(map(run.delta, extended))
            yield

    return loop


# Each is a method that it claims to be, the hooks that it has in truth, and the line that they break.
FAULTS = {
    "from the last point": ("max", {"explore": line_search("from the last point")}, "Algorithm 2, line 6"),
    "forgets the step": ("max", {"explore": line_search("forgets the step")}, "Algorithm 2, line 8"),
    "does not move": ("max", {"explore": line_search("does not move")}, "Algorithm 2, line 8"),
    "grows too fast": ("max", {"explore": line_search("grows too fast")}, "Algorithm 2, line 7"),
    "does not expand": ("light", {"explore": line_search("does not expand")}, "Algorithm 2, line 6"),
    "no floor": ("strong", {"explore": line_search("no floor")}, "Algorithm 2, line 5"),
    "linear margin": ("min", {"margin": lambda beta, p: p.gamma * beta}, "Algorithm 2, line 6"),
    "shrinks too fast": ("max", {"shrink": lambda alpha, p: p.theta**2 * alpha}, "Algorithm 3, line 8"),
    "shrinks too slowly": ("strong", {"shrink": lambda alpha, p: 0.75 * alpha}, "Algorithm 1, line 8"),
    "ties to the oldest": ("max", {"selection": lambda view: int(view.delta.argmax())}, "Algorithm 3, line 3"),
    "newest first": ("strong", {"loop": every_centre("newest first")}, "Algorithm 1, line 4"),
    "skips the dominated": ("strong", {"loop": every_centre("skips the dominated")}, "Algorithm 1, line 4"),
    "keeps the dominated": ("strong", {"loop": every_centre("keeps the dominated")}, "Algorithm 1, line 18"),
    "high floor": ("strong", {"loop": every_centre("high floor")}, "Algorithm 1, line 6"),
}


def faulty(name):
    claimed, hooks, line = FAULTS[name]
    return wcc.Method("faulty", claimed, **hooks), claimed, line
