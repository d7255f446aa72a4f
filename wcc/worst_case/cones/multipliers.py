"""From a solver's multipliers to rational ones that cancel exactly."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import TypeVar

from wcc.replay.facts import Inequality, point_at
from wcc.worst_case.certificate.lemma import FLOOR, Invalid, Lemma, Pair, conclusion
from wcc.worst_case.cones.programs import Multiplier, Solution
from wcc.worst_case.question.goals import LEVEL
from wcc.worst_case.question.scope import Functions

T = TypeVar("T")
BITS = 32
NOISE_LEVELS = (1e-5, 1e-7, 1e-9, 1e-13)  # multipliers below this share are dropped; the first that works is taken
TIE = Fraction(1, 2**27)  # of the largest multiplier: a bond that holds loose points together


def _short(value: float) -> Fraction:
    mantissa, exponent = math.frexp(value)
    return Fraction(math.ldexp(round(mantissa * 2**BITS), exponent - BITS))


def _equations(
    assumed: dict[Inequality, Fraction], pairs: dict[Pair, Fraction], keeps_level: bool
) -> list[dict[Inequality, Fraction]]:
    """What the assumed inequalities must cancel among themselves.

    Pairs can move weight from one point to another, but they can't see a constant or a linear function.
    """
    paired = {pair.objective for pair in pairs}
    floored = {pair.objective for pair in pairs if pair.origin == FLOOR}
    rows: dict[Hashable, dict[Inequality, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for inequality in assumed:
        for variable, coefficient in inequality.side.terms.items():
            kind, place, i, axis = variable
            if kind == "s" or i not in paired:
                rows[variable][inequality] += coefficient
                continue
            if kind == "f":
                rows[i][inequality] += coefficient
            if i not in floored:
                for along, x in enumerate(point_at(place)) if kind == "f" else [(axis, Fraction(1))]:
                    rows[i, along][inequality] += coefficient * x
    return [{one: c for one, c in row.items() if c} for name, row in rows.items() if name != LEVEL or not keeps_level]


def _balanced(
    weights: dict[Inequality, Fraction], equations: list[dict[Inequality, Fraction]]
) -> dict[Inequality, Fraction]:
    """Nearly the same weights, which meet the equations exactly. The heaviest terms take up the difference."""
    solved: list[tuple[Inequality, dict[Inequality, Fraction]]] = []
    for equation in equations:
        row = {one: c for one, c in equation.items() if one in weights}
        for pivot, others in solved:
            if factor := row.pop(pivot, 0):
                row |= {one: row.get(one, 0) + factor * c for one, c in others.items()}
        if row := {one: c for one, c in row.items() if c}:
            pivot = max(row, key=lambda one: abs(float(row[one]) * float(weights[one])))
            solved.append((pivot, {one: -c / row[pivot] for one, c in row.items() if one != pivot}))
    changed = dict(weights)
    for pivot, others in reversed(solved):
        changed[pivot] = sum((c * changed[one] for one, c in others.items()), Fraction(0))
    if any(weight < 0 for weight in changed.values()):
        return _balanced({one: weights[one] for one in weights if changed[one] >= 0}, equations)
    return {one: weight for one, weight in changed.items() if weight}


def _joined_to(root: str, pairs: list[Pair]) -> set[str]:
    joined = {root}
    while more := {end for pair in pairs if joined.intersection(pair[1:]) for end in pair[1:]} - joined - {FLOOR}:
        joined |= more
    return joined


def _with_flows(assumed: dict[Inequality, Fraction], pairs: dict[Pair, Fraction], start: str) -> dict[Pair, Fraction]:
    """More weight on the pairs with one point, so that every value cancels."""
    flows: dict[Pair, Fraction] = defaultdict(Fraction, pairs)
    for i in {pair.objective for pair in pairs}:
        own, left = [pair for pair in pairs if pair.objective == i], defaultdict[str, Fraction](Fraction)
        for pair in own:
            left[pair.place] += pairs[pair]
            left[start if pair.origin == FLOOR else pair.origin] -= pairs[pair]
        for inequality, weight in assumed.items():
            for (kind, place, objective, _), coefficient in inequality.side.terms.items():
                if kind != "s" and objective == i:
                    left[place] += weight * coefficient * (kind == "f")
        heaviest = max(own, key=pairs.__getitem__)
        root, joined = heaviest.place, _joined_to(heaviest.place, own)
        for place in left.keys() - {root}:
            tie = Fraction(0) if place in joined else TIE * pairs[heaviest]
            flows[Pair(i, root, place)] += tie + max(left[place], Fraction(0))
            flows[Pair(i, place, root)] += tie + max(-left[place], Fraction(0))
    return {pair: weight for pair, weight in flows.items() if weight}


def _roundings(
    solution: Solution, is_for_a_tie: bool
) -> Iterator[tuple[dict[Inequality, Fraction], dict[Pair, Fraction]]]:
    of_assumed, of_pairs = solution.multipliers
    sizes = set()
    for noise in NOISE_LEVELS:
        assumed = {one: _short(value) for one, (value, share) in of_assumed.items() if share > noise}
        pairs = {pair: _short(value) for pair, (value, share) in of_pairs.items() if share > noise}
        if len(assumed) + len(pairs) not in sizes:
            sizes.add(len(assumed) + len(pairs))
            yield assumed, pairs
    # Two sides that are exactly equal have no room for error, so only a lucky guess of simple fractions proves that.
    unit = max((multiplier.value for multiplier in of_assumed.values()), default=0)
    for most in (12, 200) if is_for_a_tie and unit > 0 else ():
        simple = partial(_simple, unit, most)
        yield simple(of_assumed), simple(of_pairs)


def _simple(unit: float, most: int, multipliers: Mapping[T, Multiplier]) -> dict[T, Fraction]:
    rounded = {key: Fraction(value / unit).limit_denominator(most) for key, (value, _) in multipliers.items()}
    return {key: weight for key, weight in rounded.items() if weight > 0}


def exact_lemmas(
    solution: Solution, functions: Functions, bounds_level: bool
) -> Iterator[tuple[Lemma, Fraction | None]]:
    """Valid lemmas, each with its `conclusion`: from the fewest multipliers to the most faithful."""
    for rounded, pairs in _roundings(solution, not solution.is_infeasible):
        assumed = _balanced(rounded, _equations(rounded, pairs, bounds_level))
        lemma = Lemma(assumed, _with_flows(assumed, pairs, functions.start))
        with suppress(Invalid):
            yield lemma, conclusion(lemma, functions)
