"""The trace: every accepted point and every exploration of a run, once each."""

import os
import sys
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike
from wcc.base.numbers import Array, Number, to_float, to_fractions
from wcc.base.reading import read_count
from wcc.trace import storage
from wcc.trace.parameters import Parameters
from wcc.trace.schema import COLUMNS, REAL_COLUMNS, check_columns, check_fields
from wcc.trace.trials import MEMBERS, Trials

KEPT = -1  # in `removed_by`: nothing has dominated the point
NOT_POLLED = -1  # in `direction_set` and `accepted_along`: a start point or a search step, with no direction


class Pairs(NamedTuple):
    """A list L_k, oldest point first: its points' numbers in the trace, and their x, F(x) and steps."""

    points: Array
    x: Array
    fun: Array
    steps: Array


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """What happened in a run. docs/files.md describes each column.

    Points are numbered in order of acceptance, the start points first, and explorations in order of time.
    A run that stopped within an iteration has points and explorations after its last whole one.
    """

    parameters: Parameters
    status: str
    nfev: int
    start_nfev: int  # spent on L_0, and left out of Nf
    nonfinite: int
    errors: int
    problem: str  # a digest of the objectives' text, if they have one
    x_scale: Array
    f_scale: Array
    start_steps: Array
    # One row a point.
    x: Array
    fun: Array
    accepted_step: Array
    accepted_margin: Array
    accepted_along: Array
    accepted_at: Array
    removed_by: Array
    # One row an exploration.
    centre: Array
    steps: Array
    direction_set: Array
    clipped: Array
    points_after: Array
    nfev_after: Array
    trials_after: Array
    # One row an iteration.
    explorations_after: Array
    direction_sets: Array
    trials: Trials | None = None  # kept by `wcc.verify`, for the check against the pseudocode
    layers: tuple[str, ...] = ()  # the keywords that stood between the method and the problem, such as maximize
    _is_whole: bool = False

    def __repr__(self) -> str:
        return f"<Trace of {self.parameters.method}: {self.nit} iterations, {len(self.x)} points accepted>"

    @property
    def exact(self) -> bool:
        return self.x.dtype == object

    @property
    def n(self) -> int:
        return int(self.x.shape[1])

    @property
    def q(self) -> int:
        return int(self.fun.shape[1])

    @property
    def r(self) -> int:
        return int(self.steps.shape[1])

    @property
    def nit(self) -> int:
        return len(self.explorations_after)

    @property
    def starts(self) -> int:
        """|L_0|."""
        return len(self.start_steps)

    @cached_property
    def iteration(self) -> Array:
        """The iteration of each exploration."""
        return np.searchsorted(self.explorations_after, np.arange(len(self.centre)), side="right")

    @cached_property
    def points_before(self) -> Array:
        """How many points there were when each exploration began."""
        return np.concatenate([[self.starts], self.points_after])[:-1]

    @cached_property
    def succeeded(self) -> Array:
        """Whether each exploration accepted a point."""
        return self.points_after > self.points_before

    @cached_property
    def origin(self) -> Array:
        """The exploration that accepted each point; -1 for a start point."""
        counts = np.concatenate([[self.starts], self.points_after])
        return np.searchsorted(counts, np.arange(len(self.x)), side="right") - 1

    def running_total(self, after: Array, initial: int) -> Array:
        """A count kept for each exploration, as it stood at L_0, L_1, …, L_nit."""
        return np.concatenate([[initial], after[self.explorations_after - 1]])

    @cached_property
    def born(self) -> Array:
        """A point is in X_k for born ≤ k < died."""
        known = self.running_total(self.points_after, self.starts)
        return np.searchsorted(known, np.arange(len(self.x)), side="right")

    @cached_property
    def died(self) -> Array:
        """The first k at which each point is dominated; nit + 1 if there is none."""
        return np.where(self.removed_by < 0, self.nit + 1, self.born[self.removed_by])

    @cached_property
    def list_sizes(self) -> Array:
        """|L_k| for k = 0 … nit."""
        changes = np.bincount(self.born, minlength=self.nit + 2) - np.bincount(self.died, minlength=self.nit + 2)
        return np.cumsum(changes)[:-1]

    @cached_property
    def nf(self) -> Array:
        """Nf for k = 0 … nit: the evaluations made between L_0 and L_k."""
        return self.running_total(self.nfev_after, self.start_nfev) - self.start_nfev

    def final(self) -> tuple[Array, Array]:
        """The points that the run ended with, and their values."""
        return self.x[self.removed_by == KEPT], self.fun[self.removed_by == KEPT]

    def number(self, value: Number) -> Number:
        """A number in this run's arithmetic."""
        return Fraction(value) if self.exact else to_float(value)

    def list_at(self, k: int) -> Pairs:
        """The list L_k, for k from 0 to nit."""
        if not 0 <= (k := read_count(k, "k", -sys.maxsize)) <= self.nit:
            raise InputError(f"k = {k} must lie in [0, {self.nit}]")
        points = np.flatnonzero((self.born <= k) & (k < self.died))
        rows = np.where(self.origin < 0, np.arange(len(self.x)), self.starts + self.origin)
        failures = np.flatnonzero(~self.succeeded & (self.iteration < k))
        np.maximum.at(rows, self.centre[failures], self.starts + failures)
        steps = np.concatenate([self.start_steps, self.steps])[rows[points]]
        return Pairs(points, self.x[points], self.fun[points], steps)

    def whole_iterations(self) -> Self:
        """The whole iterations alone, in the units that the method worked in: what the measures read."""
        if self._is_whole:
            return self
        sizes = {"E": int(self.explorations_after[-1]) if self.nit else 0}
        sizes["P"] = int(self.points_after[sizes["E"] - 1]) if sizes["E"] else self.starts
        columns: dict[str, Any] = {
            name: getattr(self, name)[: sizes[shape[0]]] for name, shape in COLUMNS.items() if shape[0] in sizes
        }
        columns["removed_by"] = np.where(columns["removed_by"] < sizes["P"], columns["removed_by"], -1)
        columns["x"], columns["fun"] = columns["x"] / self.x_scale, columns["fun"] / self.f_scale
        return replace(self, _is_whole=True, **columns)

    def as_fractions(self) -> Self:
        """The same recorded numbers, for arithmetic without rounding."""
        columns: dict[str, Any] = {name: to_fractions(getattr(self, name)) for name in REAL_COLUMNS}
        return replace(self, parameters=self.parameters.mapped(Fraction), **columns)

    def stored(self) -> tuple[dict[str, Any], dict[str, Array]]:
        """The header and the columns of its file."""
        header = {field.name: getattr(self, field.name) for field in fields(self) if field.name not in COLUMNS}
        if header.pop("_is_whole"):
            raise InputError("this trace is cut and scaled for measuring; save the result's own trace")
        header["parameters"], trials = self.parameters.to_stored(), header.pop("trials")
        return header, {name: getattr(self, name) for name in COLUMNS} | ({} if trials is None else trials.to_columns())

    @classmethod
    def from_stored(cls, header: dict[str, Any], columns: dict[str, Any]) -> Self:
        """The inverse of `stored`. Raises ValueError, TypeError or LookupError for anything else."""
        trials = Trials.from_columns(*map(columns.pop, MEMBERS)) if MEMBERS[0] in columns else None
        parameters = Parameters.from_stored(header.pop("parameters"), exact=columns["x"].dtype == object)
        header["layers"] = tuple(map(str, header.get("layers", ())))
        trace = cls(parameters, **header, **columns, trials=trials, _is_whole=False)
        check_fields(trace)
        check_columns(columns, parameters.design.one_centre)
        if trials and (trials.x.shape[1:], trials.fun.shape[1], trials.x.dtype) != ((trace.n,), trace.q, trace.x.dtype):
            raise ValueError("its trials have the wrong shape")
        return trace

    def save(self, path: PathLike) -> None:
        """Write the trace to a versioned file that `wcc.load_trace` reads."""
        storage.write(read_path(path), *self.stored())


def read_path(path: object) -> PathLike:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{brief(path)} is not a path")
    return path
