"""The tree of a method's runs: replay it, and go both ways at each comparison that the facts so far leave open."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from wcc.base.numbers import Array, Number
from wcc.replay.facts import Fact, Statement, Variable, conjuncts, negated, place_of
from wcc.replay.replaying import History, replay
from wcc.replay.unknowns import World
from wcc.solver import Status
from wcc.worst_case.question.goals import Goal, Goals
from wcc.worst_case.question.scope import Scope


class Fork(NamedTuple):
    """A branch that waits. Its ``path`` has a 1 or a 0 for each comparison. The rows ``done`` lie before its end."""

    path: str = ""
    done: frozenset[int] = frozenset()


class Visitor(Protocol):
    def is_empty(self, branch: "Branch") -> bool:
        """Whether no function of the class leads here, so that the branch ends."""

    def meet(self, branch: "Branch", goal: Goal) -> None: ...


class _Ended(BaseException):
    """It passes through a method that catches every `Exception`, with the visitor's error as its cause, if any."""


class Branch(World):
    """One replay: along a fork's path, and from there on by ``choose``. It leaves ``forks`` for the other ways."""

    def __init__(
        self, scope: Scope, goals: Goals, fork: Fork, visitor: Visitor, choose: Callable[[], bool] = bool
    ) -> None:
        self._scope, self._goals, self._visitor, self._choose = scope, goals, visitor, choose
        self._script, self._done, self._lists = fork.path, fork.done, 0
        self.path, self.history = "", History()
        self.facts: dict[Statement, None] = {}
        self.places = {scope.functions.start: None}
        self.forks: list[Fork] = []

    def follow(self) -> Status | None:
        """Why the run ended, or None if the branch did first."""
        try:
            status = replay(self._scope.task, self, self._watch, self.history)
        except _Ended as ended:
            if ended.__cause__ is not None:
                raise ended.__cause__ from None
            return None
        for goal in self._goals.unfinished(self.history):
            self._meet(goal)
        return status

    def values(self, x: Array) -> list[Number]:
        self.places[place := place_of(x)] = None
        return [self.unknown(Variable("f", place, i)) for i in range(self._scope.functions.q)]

    def decide(self, fact: Fact) -> bool:
        if isinstance(fact, bool):
            return fact
        ways = {True: fact, False: negated(fact)}
        for way, needed in ways.items():
            if all(part in self.facts for part in conjuncts(needed)):
                return way
        if len(self.path) < len(self._script):
            way = self._script[len(self.path)] == "1"
        else:
            way = self._choose()
            self.forks.append(Fork(self.path + "10"[way], self._done))
        self.path += "01"[way]
        self.facts.update(dict.fromkeys(conjuncts(ways[way])))
        try:
            is_empty = len(self.path) >= len(self._script) and self._visitor.is_empty(self)
        except Exception as error:  # it would be blamed on the method, which is making the comparison
            raise _Ended from error
        if is_empty:
            raise _Ended from None
        return way

    def _watch(self, history: History) -> None:
        """A verification judges whole iterations, and so does this."""
        if len(history.lists) == self._lists:
            return
        self._lists = len(history.lists)
        if self._scope.task.settings.parameters.design.is_written_out:  # it may yield a point that it never evaluates
            self.places.update(dict.fromkeys(place for place, _ in history.lists[-1].members()))
        self.facts.update(dict.fromkeys(conjuncts(self._goals.still_counting(history))))
        if len(self.path) >= len(self._script):
            for goal in self._goals.new(history, self._done):
                self._done |= {goal.row}
                self._meet(goal)

    def _meet(self, goal: Goal) -> None:
        if goal.conditions is not False:
            self._visitor.meet(self, goal)

    def name_of(self, goal: Goal) -> str:
        return f"{self.path}:{goal.row}"
