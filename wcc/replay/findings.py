"""What a check finds, and the names of the lines that it can blame."""

from dataclasses import dataclass, field
from typing import NamedTuple, cast

import numpy as np

from wcc.base.numbers import Number
from wcc.base.printing import show
from wcc.base.serial import to_json


class OuterLines(NamedTuple):
    """The lines of an outer loop, as the paper numbers them."""

    data: str
    iterate: str
    select: str
    floor: str
    shrink: str
    hand_on: str
    prune: str


ALGORITHM_1 = OuterLines(*(f"Algorithm 1, line {line}" for line in (1, 2, 4, 6, 8, 11, 18)))
ALGORITHM_3 = OuterLines(*(f"Algorithm 3, line {line}" for line in (1, 2, 3, 6, 8, 11, 16)))
EACH_DIRECTION, DIRECTION, FIRST_STEP, TEST, EXPAND, MOVE = (f"Algorithm 2, line {line}" for line in range(3, 9))
# What the pseudocode leaves to a program.
COUNTS, STOPPING, SEARCH, BOUNDS = "the counts", "the stopping rule", "the search step", "the bounds"


def _shown(value: object, digits: int) -> str:
    if isinstance(value, list | tuple):
        return "(" + ", ".join(_shown(item, digits) for item in value) + ")"
    return "nothing" if value is None else str(value) if isinstance(value, str | bool) else show(value, digits)


@dataclass(frozen=True)
class Departure:
    """The first place at which a run leaves the pseudocode. Evaluations count from 1, and iterations from 0.

    ``expected`` and ``found`` are points, unless ``reason`` speaks of steps, counts or a list.
    ``hints`` are values of parameters that would have given what was found.
    """

    evaluation: int
    iteration: int
    line: str
    expected: object
    found: object
    reason: str
    hints: dict[str, Number] = field(default_factory=dict, compare=False, repr=False)

    def __str__(self) -> str:
        digits = next((d for d in (6, 10) if _shown(self.expected, d) != _shown(self.found, d)), 17)
        return (
            f"Evaluation {self.evaluation}, in iteration {self.iteration}, departs from {self.line}: {self.reason}. "
            f"Expected {_shown(self.expected, digits)}, found {_shown(self.found, digits)}."
        )

    def to_dict(self) -> dict[str, object]:
        return cast(
            "dict[str, object]", to_json({name: value for name, value in vars(self).items() if name != "hints"})
        )


@dataclass(frozen=True)
class Conformance:
    """The result of a check: a ``departure``, or why it is ``undecided``, or neither if the run conforms.

    ``evaluations`` were followed, and ``trusted`` names what could not be checked in them.
    """

    evaluations: int
    departure: Departure | None = None
    undecided: str = ""
    trusted: tuple[str, ...] = ()

    @property
    def conforms(self) -> bool | None:
        return None if self.undecided else self.departure is None

    def __str__(self) -> str:
        if self.departure or self.undecided:
            return str(self.departure or self.undecided)
        trust = f" Taken on trust: {'; '.join(self.trusted)}." if self.trusted else ""
        return f"{self.evaluations:,} evaluations follow the pseudocode.{trust}"


class Departed(Exception):
    """Ends a replay at a departure."""

    def __init__(self, departure: Departure) -> None:
        self.departure = departure


class Ended(Exception):
    """Ends a replay where the record of the run does."""


def plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
