"""Cone programs over the values and gradients that a class of functions can have at fixed points."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_matrix

from wcc.base.numbers import Array, Number
from wcc.replay.facts import Inequality, Variable, point_at
from wcc.worst_case.certificate.lemma import FLOOR, Pair
from wcc.worst_case.question.goals import LEVEL
from wcc.worst_case.question.scope import Functions

_SLACK = Variable("s", "slack")


class _Cones(NamedTuple):
    """The conditions on one objective, in units in which the curvature's range and the typical ``length`` are 1.

    Each is a ≥ ‖v‖²/2, which is the cone ‖(a − ½, v)‖ ≤ a + ½. Its rows are ``offsets`` + ``entries``·variables.
    """

    length: float
    rows: Array
    columns: Array
    entries: Array
    offsets: Array
    pairs: list[tuple[str, str]]
    squares: Array  # of the distances, by which each a was divided


@lru_cache(maxsize=4096)
def _cones(functions: Functions, places: tuple[str, ...]) -> _Cones:
    n, curvature, x = functions.n, functions.curvature, np.array([point_at(place) for place in places], dtype=float)
    a, b = np.nonzero(~np.eye(len(places), dtype=bool))
    distances = np.linalg.norm(x[a] - x[b], axis=1)
    alone = 1.0 if functions.gap is None else math.sqrt(functions.gap / curvature.width)
    length = math.sqrt(distances.min() * distances.max()) if len(a) else alone
    move, size, least = (x[a] - x[b]) / length, distances[:, None] / length, float(curvature.least / curvature.width)
    axes, top = np.arange(n), (n + 2) * np.arange(len(a))[:, None]
    f_a, f_b = (n + 1) * a[:, None], (n + 1) * b[:, None]
    linear = [(f_a, 1 / size**2), (f_b, -1 / size**2), (f_b + 1 + axes, -move / size**2)]
    blocks: list[tuple[Number, ...]] = [(top + row, *part) for row in (0, 1) for part in linear]
    blocks += [(top + 2 + axes, f_a + 1 + axes, 1 / size), (top + 2 + axes, f_b + 1 + axes, -1 / size)]
    offsets = np.hstack([np.tile([0.5 - least / 2, -0.5 - least / 2], (len(a), 1)), -least * move / size])
    pairs, squares = [(places[i], places[j]) for i, j in zip(a, b, strict=True)], size[:, 0] ** 2
    if functions.gap is not None:
        own, room = np.arange(len(places))[:, None], float(functions.gap / curvature.width) / length**2
        top, f_a, f_0 = (n + 2) * (len(a) + own), (n + 1) * own, (n + 1) * places.index(functions.start)
        blocks += [(top + row, *part) for row in (0, 1) for part in ((f_a, 1 / room), (f_0, -1 / room))]
        blocks += [(top + 2 + axes, f_a + 1 + axes, math.sqrt(curvature.width / curvature.most / room))]
        offsets = np.vstack([offsets, np.tile([1.5, 0.5, *[0.0] * n], (len(places), 1))])
        pairs, squares = pairs + [(place, FLOOR) for place in places], np.append(squares, [room] * len(places))
    spread = [np.broadcast_arrays(*block) for block in blocks]
    rows, columns, entries = (np.concatenate([block[part].ravel() for block in spread]) for part in range(3))
    return _Cones(length, rows, columns, entries, offsets.ravel(), pairs, squares)


class Multiplier(NamedTuple):
    value: float
    share: float  # of the largest, in the program's own units


class Program:
    """The variables are those of the ``inequalities``, and each objective's value and gradient at the ``places``."""

    def __init__(self, functions: Functions, inequalities: Sequence[Inequality], places: Iterable[str] = ()) -> None:
        self.functions, self.inequalities = functions, inequalities
        shared = list(places)
        of_objective: dict[int, set[str]] = defaultdict(set, {i: set(shared) for i in range(functions.q) if shared})
        for variable in (variable for one in inequalities for variable in one.side.terms if variable.kind != "s"):
            of_objective[variable.objective].add(variable.place)
        self.scales: dict[Variable, float] = {}
        self.cones: list[tuple[int, int, _Cones]] = []  # each with its objective and its first column
        for i, own in of_objective.items():
            ordered = tuple(sorted(own if functions.gap is None else own | {functions.start}))
            self.cones.append((i, len(self.scales), cones := _cones(functions, ordered)))
            slope = float(functions.curvature.width) * cones.length
            for place in ordered:
                self.scales[Variable("f", place, i)] = slope * cones.length
                self.scales |= {Variable("g", place, i, axis): slope for axis in range(functions.n)}
        self.rows = [self._row(inequality) for inequality in inequalities]
        self.scales.setdefault(LEVEL, 1.0)

    def _row(self, inequality: Inequality) -> tuple[dict[Variable, float], float, float]:
        """Its coefficients and its constant in the program's units, and what they were divided by."""
        terms = {variable: float(coefficient) for variable, coefficient in inequality.side.terms.items()}
        constant, scales = float(inequality.side.constant), self.scales
        size = max((abs(c) * scales[v] for v, c in terms.items() if v in scales), default=abs(constant) or 1.0)
        row = {v: c * scales.setdefault(v, size / abs(c)) / size for v, c in terms.items()}
        return row, constant / size, size

    def highest(self, cap: float) -> "Solution":
        """The largest level, up to ``cap``."""
        return self._solve(LEVEL, [({LEVEL: -1.0}, cap / self.scales[LEVEL])], (), False)

    def most_inside(self, roomy: Collection[Inequality], in_cones: bool, level: float | None = None) -> "Solution":
        """The point with the most room, up to 1, in these inequalities and perhaps in the cones.

        With a ``level``, it reaches that level, and keeps its gradients as small as it then can."""
        extra = [({_SLACK: -1.0}, 1.0), ({_SLACK: 1.0}, 1.0)]
        extra += [] if level is None else [({LEVEL: 1.0}, -level / self.scales[LEVEL])]
        return self._solve(_SLACK, extra, roomy, in_cones, tidiness=0.0 if level is None else 1e-6)

    def _solve(
        self,
        aim: Variable,
        extra: list[tuple[dict[Variable, float], float]],
        roomy: Collection[Inequality],
        in_cones: bool,
        tidiness: float = 0.0,
    ) -> "Solution":
        column = {variable: index for index, variable in enumerate([*self.scales, *[_SLACK] * (aim == _SLACK)])}
        linear = [
            (row | {_SLACK: -1.0} if inequality in roomy else row, constant)
            for inequality, (row, constant, _) in zip(self.inequalities, self.rows, strict=True)
        ] + extra
        listed = np.array([(at, column[v], c) for at, (row, _) in enumerate(linear) for v, c in row.items()]).T
        blocks, offsets = [(listed[0], listed[1], listed[2])], [np.array([constant for _, constant in linear])]
        height, size = len(linear), self.functions.n + 2
        for _, first, cones in self.cones:
            blocks.append((cones.rows + height, cones.columns + first, cones.entries))
            if in_cones:
                tops = (height + size * np.arange(len(cones.pairs))[:, None] + [0, 1]).ravel()
                blocks.append((tops, np.full(len(tops), column[_SLACK]), np.full(len(tops), -0.25)))
            offsets.append(cones.offsets)
            height += len(cones.offsets)
        rows, columns, entries = (np.concatenate(part) for part in zip(*blocks, strict=True))
        matrix = csc_matrix((-entries, (rows.astype(np.int32), columns.astype(np.int32))), (height, len(column)))
        cost = np.zeros(len(column))
        cost[column[aim]] = -1
        found = _minimize(_diagonal(len(column), tidiness), cost, matrix, np.concatenate(offsets), len(linear), size)
        return Solution(self, *found, len(linear))


def _minimize(
    quadratic: csc_matrix, cost: Array, matrix: csc_matrix, offsets: Array, linear: int, size: int
) -> tuple[bool, Array, Array]:
    """Whether it is infeasible, its solution and its multipliers. Cones of one ``size`` follow the ``linear`` rows."""
    import clarabel  # here, so that checking a certificate needs no solver

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.presolve_enable, settings.max_threads = False, False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-9
    kinds = [clarabel.NonnegativeConeT(linear), *[clarabel.SecondOrderConeT(size)] * ((len(offsets) - linear) // size)]
    found = clarabel.DefaultSolver(quadratic, cost, matrix, offsets, kinds, settings).solve()
    return "PrimalInfeasible" in str(found.status), np.array(found.x), np.array(found.z)


@lru_cache(maxsize=512)
def _diagonal(size: int, entry: float) -> csc_matrix:
    return csc_matrix(entry * np.eye(size))


@dataclass(eq=False)
class Solution:
    program: Program
    is_infeasible: bool
    _primal: Array
    _dual: Array
    _linear_rows: int

    @cached_property
    def values(self) -> dict[Variable, float]:
        """A variable that the program doesn't have is 0."""
        scales = self.program.scales
        return defaultdict(
            float, zip(scales, (self._primal[: len(scales)] * list(scales.values())).tolist(), strict=True)
        )

    @property
    def room(self) -> float:
        return -1.0 if self.is_infeasible else float(self._primal[-1])

    @cached_property
    def multipliers(self) -> tuple[dict[Inequality, Multiplier], dict[Pair, Multiplier]]:
        program = self.program
        of_rows = self._dual[: len(program.rows)]
        of_cones = self._dual[self._linear_rows :].reshape(-1, program.functions.n + 2)[:, :2].sum(axis=1)
        largest, width = max(of_rows.max(initial=0), of_cones.max(initial=0)) or 1.0, program.functions.curvature.width
        assumed = {
            inequality: Multiplier(share / size, share)
            for inequality, (_, _, size), share in zip(
                program.inequalities, program.rows, (of_rows / largest).tolist(), strict=True
            )
        }
        pairs: dict[Pair, Multiplier] = {}
        shares = iter((of_cones / largest).tolist())
        for i, _, cones in program.cones:
            sizes = (float(width) * cones.length**2 * cones.squares).tolist()
            pairs |= {
                Pair(i, *ends): Multiplier(share / size, share)
                for ends, size, share in zip(cones.pairs, sizes, shares, strict=False)
            }
        return assumed, pairs
