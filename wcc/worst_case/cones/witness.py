"""From a worst case in floats, which is often a limit, to rational values and gradients just inside it."""

import math
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from wcc.base.numbers import Number, to_float
from wcc.problem.interpolated import Interpolation, Samples
from wcc.replay.facts import Inequality, Values, Variable, point_at
from wcc.worst_case.cones.programs import Program, Solution
from wcc.worst_case.question.goals import LEVEL, Goal
from wcc.worst_case.question.scope import Functions
from wcc.worst_case.question.sphere import gradients_at

CAP = 1000  # times the natural size of the level: a function that gets so far shows that nothing bounds it
GIVEN_UP = 0.02  # of the level, for a point well inside
LOST = 2e-7  # of the level, in the witness
LEAST_ROOM = 1e-9


class Witness(NamedTuple):
    """A function of the class through these ``samples`` has this ``ratio`` at a ``row`` of its first ``iterations``."""

    samples: Samples
    ratio: Number
    iterations: int
    row: int


def cap_of(functions: Functions, places: Collection[str], goal: Goal) -> float:
    start = [*map(float, point_at(functions.start))]
    reach = max(math.dist(start, point_at(place)) for place in places) or 1.0
    natural = max(goal.size, float(functions.curvature.most) * reach * max(reach, 1))
    return max(CAP * natural, 2 * to_float(goal.quantity.known or 0))


def _samples(functions: Functions, places: Collection[str], values: Values) -> Samples:
    return Samples(
        np.array([point_at(place) for place in places], dtype=object),
        np.array([[values[Variable("f", place, i)] for i in range(functions.q)] for place in places], dtype=object),
        np.array([gradients_at(place, functions.q, functions.n, values) for place in places], dtype=object),
    )


def _is_of_the_class(samples: Samples, functions: Functions) -> bool:
    points, values, gradients = samples
    if any(functions.curvature.first_misfit(points, values[:, i], gradients[:, i]) for i in range(functions.q)):
        return False
    if functions.gap is None:
        return True
    minima = [one.minimum() for one in Interpolation(samples, functions.curvature).in_fractions]
    return bool((values[0] - minima <= functions.gap).all())


def _mixtures(best: Solution, inside: Solution) -> Iterator[Values]:
    """Points between the two, ever further inside, each rounded to the digits that its room allows."""
    program, level = best.program, best.values[LEVEL]
    nearest = min((float(cones.squares.min(initial=1.0)) for _, _, cones in program.cones), default=1.0)
    share = min(1.0, LOST * abs(level) / max(level - inside.values[LEVEL], 1e-300)) or 1e-7
    while share < 10:
        weight, mixed = min(share, 1.0), {}
        room = weight * inside.room * nearest / (50 * (program.functions.n + 1))
        for variable, scale in program.scales.items():
            unit = Fraction(10) ** math.floor(math.log10(room * scale))
            value = (1 - weight) * best.values[variable] + weight * inside.values[variable]
            mixed[variable] = round(Fraction(value) / unit) * unit
        yield mixed
        share *= 4


def witness_of(
    functions: Functions, inequalities: list[Inequality], places: Collection[str], goal: Goal, cap: float
) -> Witness | None:
    """The best function that meets the inequalities, strictly where they say so. The start is the first place."""
    program = Program(functions, inequalities, places)
    if (best := program.highest(cap)).is_infeasible:
        return None
    level = best.values[LEVEL]
    on_values = [one for one in inequalities if LEVEL not in one.side.terms]
    for roomy in (on_values, [one for one in on_values if one.strict]):  # a tie of two values leaves no room
        lower = level - GIVEN_UP * (abs(level) or program.scales[LEVEL]) * (goal.quantity.known is None)
        inside = program.most_inside(set(roomy), True, lower)
        for values in _mixtures(best, inside) if inside.room > LEAST_ROOM else ():
            if all(one.holds_at(values) for one in on_values):
                samples = _samples(functions, places, values)
                if _is_of_the_class(samples, functions):
                    return Witness(samples, goal.ratio(goal.quantity.at(values)), goal.iterations, goal.row)
    return None
