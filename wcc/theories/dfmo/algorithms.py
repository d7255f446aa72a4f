"""Algorithms 1 to 3 of the paper, line by line. They ask for the points that `wcc.solver` asks for, but more slowly.

`algorithm_1` and `algorithm_3` amend one line: after a success only the new points join the list. `literal_1` and
`literal_3` keep that line as printed, and list every old point again with the new steps. See theory/literal.md.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

import wcc
from wcc.authoring import Array, Number

PARAMETERS = {"step": 1, "theta": 0.5, "delta": 0.5, "gamma": 0.5, "c": 0.5}
F = Callable[[Array], Array]


@dataclass(eq=False)
class Pair:
    """A point with its values and a step for each direction. ``since`` is the iteration from which it has waited."""

    x: Array
    value: Array
    steps: list[Number]
    since: float = 0


def non_dominated(pairs: list[Pair]) -> list[Pair]:
    """Of points with equal values, the first stays. A point may have several pairs, if their steps differ."""

    def displaces(one: Pair, other: Pair) -> bool:
        return one.steps == other.steps if one.x is other.x else all(one.value <= other.value)

    kept: list[Pair] = []
    for pair in pairs:
        if not any(displaces(other, pair) for other in kept):
            kept = [*(other for other in kept if not displaces(pair, other)), pair]
    return kept


def listed_again(listed: list[Pair], alphas: list[Number], k: int) -> list[Pair]:
    """The list with one more pair for each point that hasn't these steps yet. The oldest point still comes first."""
    again: list[Pair] = []
    for _, group in itertools.groupby(listed, key=lambda pair: id(pair.x)):
        again += (pairs := list(group))
        if all(pair.steps != alphas for pair in pairs):
            again.append(Pair(pairs[0].x, pairs[0].value, alphas, k))
    return again


def first_list(f: F, x: Array, p: SimpleNamespace) -> list[Pair]:
    starts = np.atleast_2d(x)
    return non_dominated([Pair(start, np.atleast_1d(f(start)), [p.step] * 2 * len(start)) for start in starts])


def approximate_optimization(
    f: F, centre: Pair, listed: list[Pair], floor: Number, p: SimpleNamespace
) -> tuple[list[Pair], list[Number]]:
    """Algorithm 2, along e₁, −e₁, e₂, −e₂, … It returns the new points, and the steps α."""
    y, new, alphas = centre.x, list[Pair](), []  # line 2
    directions = [sign * axis for axis in np.eye(len(y), dtype=int) for sign in (1, -1)]
    for d, step in zip(directions, centre.steps, strict=True):  # lines 3 and 4
        origin, alpha, beta = y, max(step, floor), max(step, floor)  # line 5
        while True:
            value = np.atleast_1d(f(origin + beta * d))
            if any(all(pair.value - value < p.gamma * beta * beta) for pair in listed + new):  # line 6
                break
            alpha, beta = beta, beta / p.delta  # line 7
            new.append(Pair(y := origin + alpha * d, value, []))  # lines 7 and 8
        alphas.append(alpha)
    return new, alphas  # line 11


def strong(f: F, x: Array, p: SimpleNamespace, literal: bool) -> Iterator[dict[str, object]]:
    """DFMOstrong: every pair of the list is a centre in every iteration."""
    listed, largest = first_list(f, x, p), p.step  # line 1
    while True:  # line 2
        yield {"x": [pair.x for pair in listed], "largest": largest}
        extended = list(listed)  # line 3
        for centre in listed:  # line 4
            new, alphas = approximate_optimization(f, centre, extended, p.c * largest, p)  # lines 5 and 6
            if not new:  # line 7
                centre.steps = [p.theta * alpha for alpha in alphas]  # lines 8 and 9
            elif literal:
                extended = listed_again(extended, alphas, 0)  # line 12 runs over all of Y, which holds the old points
            extended += [Pair(pair.x, pair.value, alphas) for pair in new]  # lines 11 to 13
        largest = max(max(pair.steps) for pair in extended)  # line 17
        listed = non_dominated(extended)  # line 18


# The first pair by each rule is the centre. The newest point is the last of the list.
RULES: dict[str, Callable[[list[Pair]], Pair]] = {
    "round-robin": lambda listed: min(listed, key=lambda pair: pair.since),
    "smallest-step": lambda listed: min(reversed(listed), key=lambda pair: max(pair.steps)),  # DFMOmin
    "largest-step": lambda listed: max(reversed(listed), key=lambda pair: max(pair.steps)),  # DFMOmax
    "largest-step-oldest": lambda listed: max(listed, key=lambda pair: max(pair.steps)),  # DFMOmax, with other ties
}


def light(f: F, x: Array, p: SimpleNamespace, literal: bool) -> Iterator[dict[str, object]]:
    """DFMOlight: one pair, chosen by the rule ``selection``, is the centre."""
    listed = first_list(f, x, p)  # line 1
    for k in itertools.count(1):  # line 2
        centre = RULES[p.selection](listed)  # line 3
        delta = max(centre.steps)  # line 5
        yield {"x": [pair.x for pair in listed], "step": delta}
        new, alphas = approximate_optimization(f, centre, listed, p.c * delta, p)  # line 6
        centre.since = k + 0.5  # behind the new points
        if not new:  # line 7
            centre.steps = [p.theta * alpha for alpha in alphas]  # lines 8 and 9
        elif literal:
            listed = listed_again(listed, alphas, k)  # line 13 runs over all of Y, which holds the old points
        if new or literal:
            listed = non_dominated(listed + [Pair(pair.x, pair.value, alphas, k) for pair in new])  # lines 11 to 16


ONE_CENTRE = PARAMETERS | {"selection": "round-robin"}


@wcc.algorithm(parameters=PARAMETERS, goal="all", title="Algorithm 1")
def algorithm_1(f: F, x: Array, p: SimpleNamespace, rng: object) -> Iterator[dict[str, object]]:
    """DFMOstrong, amended."""
    yield from strong(f, x, p, literal=False)


@wcc.algorithm(parameters=ONE_CENTRE, title="Algorithm 3")
def algorithm_3(f: F, x: Array, p: SimpleNamespace, rng: object) -> Iterator[dict[str, object]]:
    """DFMOlight, amended."""
    yield from light(f, x, p, literal=False)


@wcc.algorithm(parameters=PARAMETERS, goal="all", title="Algorithm 1, literal")
def literal_1(f: F, x: Array, p: SimpleNamespace, rng: object) -> Iterator[dict[str, object]]:
    """DFMOstrong as printed."""
    yield from strong(f, x, p, literal=True)


@wcc.algorithm(parameters=ONE_CENTRE, title="Algorithm 3, literal")
def literal_3(f: F, x: Array, p: SimpleNamespace, rng: object) -> Iterator[dict[str, object]]:
    """DFMOlight as printed."""
    yield from light(f, x, p, literal=True)
