"""What the algorithms ask of the record of a run."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from wcc.base.numbers import Number
from wcc.replay.findings import Departed, Departure, plain
from wcc.replay.specification.pairs import Outcome, Pair, Pairs, Queue
from wcc.replay.specification.rules import Point, Rules


class Trial(NamedTuple):
    """origin + β d^i, as the bounds leave it."""

    origin: Point
    beta: Number
    i: int
    point: Point


class Witness(ABC):
    """It answers from the record, and raises `Departed` where that differs from what the algorithms do.

    It keeps the exploration in hand (``centre``, ``floor``, ``directions``), and the last trial that was evaluated
    with whether it passed, so that a departure can be blamed on a line.
    """

    sees_steps = False  # whether the steps that each exploration hands on are recorded, and so checked at once
    centre: Pair
    floor: Number
    directions: list[Point]

    def __init__(self, rules: Rules, q: int) -> None:
        self.rules, self.pairs = rules, Pairs(q)
        self.k = self.nfev = 0
        self.known = 0  # how many points there were when this iteration began
        self.last: tuple[Point, Number, int, list[Point], bool] | None = None  # origin, β, i, directions, passed

    def departure(
        self, line: str, expected: object, found: object, reason: str, ahead: int = 0, **hints: Number
    ) -> Departed:
        """At the last evaluation, or at the one ``ahead`` of it."""
        return Departed(Departure(int(self.nfev + ahead), self.k, line, plain(expected), plain(found), reason, hints))

    @abstractmethod
    def same(self, expected: Point, found: Point) -> bool:
        """Whether two points agree, to the precision of the record."""

    @abstractmethod
    def select(self, queue: Queue, waiting: list[Pair]) -> Pair:
        """The centre of Algorithm 3. The pairs that are ``waiting`` are new, or were the last centre."""

    @abstractmethod
    def begin(self, centre: Pair, floor: Number) -> list[Point] | None:
        """Start an exploration, and give its directions."""

    @abstractmethod
    def accepts(self, origin: Point, beta: Number, i: int, y: Point) -> Point | None:
        """Line 6 of Algorithm 2 at origin + β d^i: if the point passes, add it to the list and return it.

        A trial that the bounds move back to ``y`` fails without an evaluation.
        """

    def is_listed(self, pair: Pair, floor: Number) -> bool:
        return not pair.dominated

    def may_go_on(self, step: Number) -> None:  # noqa: B027  (a log has no stopping rule)
        """An iteration begins, whose largest step is this."""

    def end(self, outcome: Outcome, steps: Point) -> Point:
        """The exploration hands on these steps."""
        return steps

    def steps_of_its_own(self) -> Point:
        raise NotImplementedError("only a trace records an exploration that is not the paper's")

    def shrunk(self, alphas: Point) -> Point:
        assert self.rules.shrink is not None
        return list(map(self.rules.shrink, alphas))

    def grown(self, alpha: Number, i: int) -> Number:
        assert self.rules.grow is not None
        return self.rules.grow(alpha)
