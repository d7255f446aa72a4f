"""The runs that attain the rates of T4 and T5: see theory/one-sequence.md and theory/lower-bounds.md."""

import math
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

import wcc
from wcc.base.numbers import Array
from wcc.theories.dfmo.problems.staircase import Stairs, node


@dataclass(frozen=True)
class WorstCase:
    """A problem with the keywords and the ε at which it is slow, and the iterations that it is proved to need."""

    problem: wcc.Problem
    keywords: dict[str, Any]
    eps: float
    iterations: int

    def verify(self, **keywords: Any) -> wcc.Report:
        return wcc.verify(self.problem, eps=self.eps, **self.keywords | keywords)


def ramp_then_staircase(size: int, q: int) -> WorstCase:
    """N − 1 stairs down in every objective, which no rule can skip, and then the staircase of N^q nodes."""
    ramp, stairs = Stairs(size, 1), Stairs(size, q)
    h = float(stairs.h)
    length, first_node = np.array([(size - 1) * h, 0]), h * h * np.array(node(0, size, q))

    def values(x: Array) -> Array:
        return stairs(x) if x[0] >= 0 else ramp(x + length) + first_node

    def gradients(x: Array) -> list[list[float]]:
        return stairs.gradient(x) if x[0] >= 0 else ramp.gradient(x + length) * q

    problem = wcc.Problem(values, -length, gradient=gradients, lipschitz=22, f_min=[1 - q] * q, f_max=[2 * q + 2] * q)
    return WorstCase(problem, {"step": h, "delta": "2/3"}, h / 3, size - 1)


def trades_that_expand(h: float) -> WorstCase:
    """A slope of h/2 in x. Each move along it also expands a trade, whose step must then shrink again."""
    pair = {"step": 2 * h}

    def values(x: Array) -> Array:
        return cast(Array, np.array([x[1], -x[1]]) + x[1] ** 2 - h * x[0] / 2 + (x[0] - x[0].clip(0, 1 / h)) ** 2 / 2)

    def gradients(x: Array) -> list[list[float]]:
        return [[x[0] - x[0].clip(0, 1 / h) - h / 2, sign + 2 * x[1], 0] for sign in (1, -1)]

    def note_the_step(here: Any) -> list[Array]:
        pair["step"] = max(here.steps)
        return []

    def directions(k: int, x: Array, rng: object) -> list[list[float]]:
        share = (3 + round(x[0] / h) * (5**0.5 - 1) / 2 % 1) / 4 if pair["step"] <= 2 * h else 0
        return [[1, 0, 0], [0, share, math.sqrt(1 - share**2)]]

    method = wcc.Method("light, told its step", "light", search=note_the_step)
    keywords = {"method": method, "selection": "one-sequence", "step": [h, 2 * h], "directions": directions}
    return WorstCase(wcc.Problem(values, [0, 0, 0], gradient=gradients, lipschitz=2), keywords, h / 3, round(h**-2))


def convex_zigzag(h: float, q: int, strongly: bool) -> WorstCase:
    """A walk of steps about h over values about h² apart: once, or about 1/h times down a gentle slope in w."""
    p, tau = q - 1, 2 * h * h
    size, step = 1 + math.floor((2 * p * h) ** -2), math.hypot(h, tau)
    slopes, rounds = np.vstack([np.eye(p), -np.ones(p)]), 1 if strongly else 1 + math.floor(1 / step)
    grid = [(*node(m, size, p)[:-1], m // size ** (p - 1)) for m in range(size**p)]
    nodes = np.column_stack([tau * np.array(grid), h / 2 * (-1) ** np.arange(len(grid))])
    path = np.vstack([np.insert(nodes[:: (-1) ** i], q, i * step, axis=1) for i in range(rounds)])
    path = path[:, :q] if strongly else path
    moves, across = np.diff(path, axis=0), np.eye(path.shape[1])[p]

    def values(x: Array) -> Array:
        beyond = x[q:] - x[q:].clip(0, 1)
        return cast(Array, slopes @ x[:p] + (x[:q] @ x[:q] + beyond @ beyond) / 2 - h * x[q:].sum())

    def gradients(x: Array) -> Array:
        shared = np.append(x[:q], x[q:] - x[q:].clip(0, 1) - h)
        return cast(Array, np.pad(slopes, ((0, 0), (0, len(x) - p))) + shared)

    def directions(k: int, x: Array, rng: object) -> list[Array]:
        return [moves[k] if k < len(moves) else np.eye(len(x))[-1], across, -across]

    known: dict[str, Any] = {"lipschitz": 1, "f_min": [-q] * q, "f_max": [4 * q] * q, "convexity": int(strongly)}
    problem = wcc.Problem(values, path[0], gradient=gradients, **known)
    return WorstCase(problem, {"step": step, "directions": directions, "max_iter": len(moves)}, h / 3, len(path))
