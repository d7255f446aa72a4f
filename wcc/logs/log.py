"""The one model of a log, which every reader returns, and what a user or a problem can say of its columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, Self

import numpy as np

from wcc.base.numbers import Array

MOST_NUMBERS = 100_000_000  # 800 MB as floats


@dataclass(frozen=True)
class Columns:
    """What is known of a log before it is read.

    ``variables``, ``objectives`` and ``constraints`` are names or positions from 1, as a list or as text such as
    "1-3,5". ``run`` is a number from 1, or "all". ``n``, ``q`` and ``names`` are the problem's, if there is one.
    """

    variables: object = None
    objectives: object = None
    n: int | None = None
    q: int | None = None
    names: tuple[str, ...] = ()  # of the problem's variables
    constraints: object = None
    run: object = None
    is_warm_start: bool = False

    def flags(self, *hints: str) -> str:
        """How the user gives these hints, for a message."""
        if self.is_warm_start:
            keys = "".join(f', "{hint}": …' for hint in hints)
            return (
                " and ".join(f"--warm-start-{hint}" for hint in hints) + f' (warm_start={{"log": …{keys}}} in Python)'
            )
        return " and ".join(f"--{hint}" for hint in hints) + f" ({' and '.join(f'{h}=' for h in hints)} in Python)"


class Role(StrEnum):
    VARIABLE = "variable"
    OBJECTIVE = "objective"
    CONSTRAINT = "constraint"
    COUNTER = "counter"
    RUN = "run"
    STATUS = "status"
    LEFT_OUT = "left out"


class Column(NamedTuple):
    name: str
    role: Role


@dataclass(frozen=True, eq=False)
class Log:
    """One run, with a row for each evaluation, in the user's signs.

    The values of a row that failed or is infeasible are not finite, so that no use of a log can put it on a front.
    ``x`` has no columns if the log holds values alone.
    """

    x: Array
    fun: Array
    source: str
    variables: tuple[str, ...] = ()  # the names of the columns of x
    objectives: tuple[str, ...] = ()
    maximize: tuple[bool, ...] | None = None  # None if the log doesn't say
    lines: Array | None = None  # of the file, for each row
    notes: tuple[str, ...] = ()  # what was left out or assumed
    may_be_torn: bool = False  # whether the file ends within the last row's last number, for all that is known
    is_printed: bool = True  # whether its numbers may have been rounded
    settings: Mapping[str, object] = field(default_factory=dict)  # a checkpoint's
    columns: tuple[Column, ...] = ()  # all those of the source, in its order
    infeasible: Array | None = None  # for each row; None if there are no constraints
    counter: Array | None = None  # the log's own number for each row, from 1
    total: int = 0  # how many evaluations the log says that the run made
    in_time_order: bool = True
    categories: tuple[str, ...] = ()  # the variables whose words were numbered

    @property
    def numbers(self) -> Array:
        """The number of each row's evaluation."""
        return np.arange(1, len(self.x) + 1) if self.counter is None else self.counter

    @property
    def nfev(self) -> int:
        """The evaluations of the run, with those that have no row."""
        return max(self.total, len(self.x) if self.counter is None else int(self.counter.max()))

    @property
    def has_values(self) -> Array:
        with np.errstate(invalid="ignore"):
            return np.asarray((abs(self.fun) < np.inf).all(axis=1))

    @property
    def infeasible_count(self) -> int:
        return 0 if self.infeasible is None else int(self.infeasible.sum())

    def named(self, role: Role) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.role is role)

    def place(self, row: int) -> str:
        """A row, as its user can find it."""
        return f"evaluation {self.numbers[row]}" + ("" if self.lines is None else f" (line {self.lines[row]})")

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def taking(self, rows: Array) -> Self:
        """The log of these rows alone."""

        def taken(values: Array | None) -> Array | None:
            return None if values is None else values[rows]

        return replace(
            self,
            x=self.x[rows],
            fun=self.fun[rows],
            lines=taken(self.lines),
            infeasible=taken(self.infeasible),
            counter=taken(self.counter),
            may_be_torn=self.may_be_torn and len(self.x) - 1 in rows[-1:],
        )

    def without_values(self, failed: Array) -> Self:
        """The log in which the rows that this mask marks have failed."""
        return replace(self, fun=np.where(failed[:, None], np.nan, self.fun)) if failed.any() else self

    def ruling_out(self, infeasible: Array) -> Self:
        """The log in which the rows that this mask marks are infeasible too."""
        marked = infeasible if self.infeasible is None else infeasible | self.infeasible
        return replace(self.without_values(infeasible), infeasible=marked)
