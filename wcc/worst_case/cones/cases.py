"""How a solution stands to the statements that its program left out, and which case of each it comes nearest."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

import numpy as np

from wcc.base.hull import least_norm_points
from wcc.replay.facts import All, Fact, Inequality, Some, Values, at_least, conjuncts, point_at
from wcc.worst_case.question.goals import LEVEL
from wcc.worst_case.question.sphere import Steep, gradients_at, slope_along

BROKEN = 1e-7  # a statement counts as broken if a solution misses it by this share
INSIDE = 1 - Fraction(1, 2**36)  # so that a rounded unit vector is no longer than 1


def slack(fact: Fact, values: Values) -> float:
    """How far inside the fact the values lie, as a share of the size of its terms. It is negative outside."""
    if isinstance(fact, Inequality):
        terms = [float(c) * values[v] for v, c in fact.side.terms.items()]
        total, constant = sum(terms), float(fact.side.constant)
        return float((total + constant) / ((abs(total) + abs(constant) + 1e-3 * max(map(abs, terms))) or 1.0))
    if isinstance(fact, Steep):
        room = float(fact.slack_at(values))
        return room / ((abs(room) + abs(float(fact.level.at(values)))) or 1.0)
    assert isinstance(fact, All | Some)
    return (min if isinstance(fact, All) else max)((slack(part, values) for part in fact.parts), default=-1.0)


def nearest_case(fact: Fact, values: Values) -> Iterator[Inequality]:
    """Inequalities that imply the fact."""
    if isinstance(fact, Inequality):
        yield fact
    elif isinstance(fact, Some):
        yield from nearest_case(max(fact.parts, key=lambda part: slack(part, values)), values)
    elif isinstance(fact, Steep):
        nearest = least_norm_points(gradients_at(fact.place, fact.q, fact.n, values)[None])[0]
        unit = -nearest / (np.linalg.norm(nearest) or 1.0)
        direction = tuple(Fraction(round(x * 2**40), 2**40) * INSIDE for x in unit.tolist())
        for i in range(fact.q):
            yield from nearest_case(at_least(slope_along(direction, fact.place, i), fact.level, fact.strict), values)
    elif isinstance(fact, All):
        yield from (inequality for part in conjuncts(fact) for inequality in nearest_case(part, values))
    elif not fact:
        raise NoCase


@lru_cache(maxsize=65536)
def _heading(inequality: Inequality) -> tuple[float, ...]:
    """The direction in which it compares values or bounds a slope."""
    total: dict[int, float] = defaultdict(float)
    for (kind, place, _, axis), coefficient in inequality.side.terms.items():
        for along, x in enumerate(point_at(place)) if kind == "f" else [(axis, Fraction(kind == "g"))]:
            total[along] += float(coefficient * x)
    size = max(map(abs, total.values())) or 1.0
    return tuple(number for axis in sorted(total) if total[axis] for number in (axis, round(total[axis] / size, 9)))


def along_the_level(inequalities: list[Inequality]) -> list[Inequality]:
    """A slope is mostly bounded by the trials along its own direction. These are they, and the rows of the level."""
    of_level = [one for one in inequalities if LEVEL in one.side.terms]
    against = {tuple(x * (-1) ** at for at, x in enumerate(_heading(one))) for one in of_level} - {()}
    trials = [one for one in inequalities if LEVEL not in one.side.terms and _heading(one) in against]
    return trials + of_level if trials else []


class NoCase(Exception):
    """No case of a fact is near the values."""
