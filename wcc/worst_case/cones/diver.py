"""A quick way to a bad function on one branch: guess a case of each statement, and never come back for the others."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from wcc.base.numbers import Array, to_float
from wcc.replay.facts import Alternatives, Inequality, Statement, Values, Variable, conjuncts
from wcc.worst_case.cones.cases import BROKEN, NoCase, nearest_case, slack
from wcc.worst_case.cones.programs import Program
from wcc.worst_case.cones.witness import Witness, cap_of, witness_of
from wcc.worst_case.question.goals import LEVEL, UNFINISHED, Goal
from wcc.worst_case.question.scope import Functions
from wcc.worst_case.question.tree import Branch

MOST_PROGRAMS = 6  # for one goal
MOST_PLACES = 12  # a program has a cone for each pair of them


class _Dive(NamedTuple):
    ratio: float
    inequalities: list[Inequality]
    places: list[str]
    goal: Goal


class _Guess(dict[Variable, float]):
    """One gradient for all objectives and places, which settles the direction of a slope. All else is 0."""

    def __init__(self, gradient: Array) -> None:
        self._gradient = gradient

    def __missing__(self, variable: Variable) -> float:
        return float(self._gradient[variable.axis]) if variable.kind == "g" else 0.0


def _cases(facts: Iterable[Statement], values: Values) -> list[Inequality]:
    return [one for fact in facts for one in nearest_case(fact, values)]


class Diver:
    """Visits branches as the `Prover` does, but in floats, and it proves nothing."""

    def __init__(self, functions: Functions, rng: np.random.Generator) -> None:
        self._functions, self._rng = functions, rng
        self._best: _Dive | None = None
        self.cones = 0  # in all its programs, which is what they cost

    def is_empty(self, branch: Branch) -> bool:
        return len(branch.places) > MOST_PLACES

    def meet(self, branch: Branch, goal: Goal) -> None:
        try:
            dive = None if goal.row == UNFINISHED else self._dive(branch, goal)
        except NoCase:
            return
        if dive is not None and (self._best is None or dive.ratio > self._best.ratio):
            self._best = dive

    def _dive(self, branch: Branch, goal: Goal) -> _Dive | None:
        facts, places = [*branch.facts, *conjuncts(goal.fact)], [*branch.places]
        fixed = [fact for fact in facts if isinstance(fact, Inequality)]
        open_ = [fact for fact in facts if isinstance(fact, Alternatives)]
        of_level = [fact for fact in open_ if str(LEVEL) in fact.key]
        others = [fact for fact in open_ if fact not in of_level]
        aimed = _cases(of_level, _Guess(self._rng.standard_normal(self._functions.n)))
        cap, found = cap_of(self._functions, places, goal), None
        for _ in range(MOST_PROGRAMS):
            self.cones += self._functions.q * len(places) ** 2
            solution = Program(self._functions, [*dict.fromkeys(fixed + aimed)], places).highest(cap)
            if solution.is_infeasible or not math.isfinite((values := solution.values)[LEVEL]):
                break
            if broken := [fact for fact in others if slack(fact, values) < -BROKEN]:
                fixed += _cases(broken, values)
                continue
            ratio = to_float(goal.ratio(Fraction(values[LEVEL])))
            found = _Dive(ratio, [*dict.fromkeys(fixed + aimed + _cases(others, values))], places, goal)
            if goal.quantity.at(values) <= values[LEVEL] + 1e-3 * abs(values[LEVEL]):
                break
            aimed = _cases(of_level, values)  # another case has become the higher one
        return found

    def witness(self) -> Witness | None:
        if (best := self._best) is None or best.ratio == -math.inf:
            return None
        cap = cap_of(self._functions, best.places, best.goal)
        return witness_of(self._functions, best.inequalities, best.places, best.goal, cap)
