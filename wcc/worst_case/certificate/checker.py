"""The checker. It replays the method along every branch itself, and uses Fractions and no solver."""

import math
from collections.abc import Iterable
from fractions import Fraction

from wcc.base.numbers import Number
from wcc.replay.facts import Alternatives, Inequality, Statement, conjuncts, point_at
from wcc.solver import Status
from wcc.worst_case.certificate.file import Certificate, Entry
from wcc.worst_case.certificate.lemma import FLOOR, Invalid, Lemma, conclusion
from wcc.worst_case.question.goals import Goal, Goals
from wcc.worst_case.question.scope import Scope
from wcc.worst_case.question.tree import Branch, Fork


class Checker:
    """After `check`, ``ratio`` bounds observed/bound over the scope. It is None if the claim speaks of no run."""

    def __init__(self, scope: Scope, certificate: Certificate) -> None:
        self._scope, self._certificate = scope, certificate
        self._conclusions: dict[int, Fraction | None] = {}
        self.ratio: Number = None
        self.runs, self.is_cut_short = 0, False

    def check(self) -> None:
        """Raises `Invalid` at the first branch that the certificate doesn't cover, or argues wrongly."""
        waiting, goals = [Fork()], Goals(self._scope)
        while waiting:
            status = (branch := Branch(self._scope, goals, waiting.pop(), self)).follow()
            waiting += branch.forks
            self.runs += status is not None
            self.is_cut_short |= status is Status.MAX_EVALS

    def is_empty(self, branch: Branch) -> bool:
        if branch.path in self._certificate.branches and self._level(branch.path, branch.facts) is not None:
            raise Invalid(f"the argument for the branch {branch.path} doesn't show that it is empty")
        return branch.path in self._certificate.branches

    def meet(self, branch: Branch, goal: Goal) -> None:
        if (name := branch.name_of(goal)) not in self._certificate.branches:
            raise Invalid(f"the branch {name} is missing, so the branches don't cover the method's runs")
        if (level := self._level(name, [*branch.facts, *conjuncts(goal.fact)])) is not None or goal.asks_for_zero:
            ratio = -math.inf if level is None else goal.ratio(level)
            self.ratio = ratio if self.ratio is None else max(self.ratio, ratio)

    def _level(self, name: str, facts: Iterable[Statement]) -> Fraction | None:
        try:
            return self._follow(self._certificate.branches[name], {fact.key: fact for fact in facts})
        except Invalid as cause:
            raise Invalid(f"the argument for the branch {name} is wrong: {cause}") from None

    def _follow(self, entry: Entry, known: dict[str, Statement]) -> Fraction | None:
        """The bound on the level that follows from what is ``known``, or None for a contradiction."""
        if isinstance(entry, int):
            return self._lemma(entry, known)
        statement = known.get(self._certificate.statements[entry[0]])
        if not isinstance(statement, Alternatives) or len(cases := statement.cases()) != len(entry[1]):
            raise Invalid("it leaves out a case, or splits a statement that the branch doesn't assume")
        levels = (
            self._follow(inner, known | {part.key: part for part in conjuncts(case)})
            for case, inner in zip(cases, entry[1], strict=True)
        )
        return max((level for level in levels if level is not None), default=None)

    def _lemma(self, number: int, known: dict[str, Statement]) -> Fraction | None:
        (weights, pairs), functions, assumed = self._certificate.lemmas[number], self._scope.functions, {}
        for index, weight in weights.items():
            if not isinstance(inequality := known.get(self._certificate.statements[index]), Inequality):
                raise Invalid(f"its lemma {number} uses statement {index}, which the branch doesn't assume")
            assumed[inequality] = weight
        if number not in self._conclusions:
            places = {place for pair in pairs for place in pair[1:]} - {FLOOR}
            if any(len(point_at(place)) != functions.n for place in places):
                raise Invalid(f"its lemma {number} has a point with other than {functions.n} coordinates")
            self._conclusions[number] = conclusion(Lemma(assumed, pairs), functions)
        return self._conclusions[number]
