"""The solver's list, for values that aren't known. The test of a trial is one comparison, however long the list."""

from collections.abc import Sequence
from functools import lru_cache

from wcc.base.numbers import Number
from wcc.replay.facts import Fact, Linear, Variable, all_of, at_least, some_of
from wcc.replay.unknowns import World
from wcc.solver.exploration import Exploration
from wcc.solver.pairs import PairList
from wcc.solver.result import Status, Stop
from wcc.trace import Recorder


def _beats_somewhere(value: Sequence[Number], other: Sequence[Number], by: Number = 0, strict: bool = True) -> Fact:
    return _beats(_variables(value), _variables(other), by, strict)


def _variables(value: Sequence[Linear]) -> tuple[Variable, ...]:
    return tuple(variable for item in value for variable in item.terms)


@lru_cache(maxsize=65536)
def _beats(value: tuple[Variable, ...], other: tuple[Variable, ...], by: Number, strict: bool) -> Fact:
    """Many branches make the same comparison."""
    pairs = zip(value, other, strict=True)
    return some_of(at_least(Linear.of(theirs).plus(Linear.of(mine), -1), by, strict) for mine, theirs in pairs)


class _Sieve:
    """It keeps the dominated values too. They reject no trial that the others accept, so it needn't know them."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.values: list[Sequence[Number]] = []

    def rejects(self, value: Sequence[Number], margin: Number) -> bool:
        rivals = self.values[-1:] if len(value) == 1 else self.values  # with one objective, the newest is the least
        return not self._world.decide(all_of(_beats_somewhere(value, v, margin, strict=False) for v in rivals))

    def insert(self, value: Sequence[Number], key: int) -> list[int]:
        self.values.append(value)
        return []


class UnknownList(PairList):
    """Whether a point is dominated is decided only when the method asks."""

    def __init__(self, record: Recorder, world: World) -> None:
        super().__init__(record)
        self.front = self._sieve = _Sieve(world)
        self._world = world
        self._undominated_by: dict[int, int | None] = {}  # so many of the first points; None once it is dominated

    def _kept_starts(self, values: Sequence[list[Number] | None]) -> set[int]:
        def stays(index: int, value: Sequence[Number]) -> Fact:
            for_each = (
                some_of([_beats_somewhere(value, other), row > index and all_of(map(at_least, other, value))])
                for row, other in enumerate(values)
                if other is not None and row != index
            )
            return all_of(for_each)

        kept = {row for row, value in enumerate(values) if value is not None and self._world.decide(stays(row, value))}
        if not kept:  # no values order themselves so
            raise Stop(Status.INFEASIBLE)
        return kept

    def undominated(self, point: int, by: int) -> Fact:
        """That none of the first ``by`` points dominates it. Only a later point can."""
        later = self._sieve.values[max(point + 1, len(self.record.start_steps) // self.record.r) : by]
        if self.record.q == 1:
            return not later
        return all_of(_beats_somewhere(self._sieve.values[point], other) for other in later)

    def is_listed(self, point: int) -> bool:
        if (checked := self._undominated_by.get(point, 0)) is not None and checked < len(self):
            self._undominated_by[point] = len(self) if self._world.decide(self.undominated(point, len(self))) else None
        return self._undominated_by[point] is not None


class UnknownExploration(Exploration):
    def stop_if_unbounded(self, value: Sequence[Number]) -> None:
        """A value that isn't known is taken to be of ordinary size."""
