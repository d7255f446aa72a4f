"""A function that is made up as the method asks for it, and can turn out to be any function of the class.

Each new point gets a value and a gradient that some function of the class has together with all the earlier ones. So
the method may compute with its values as it likes.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self, cast

import numpy as np

from wcc.base.numbers import Array, as_written, point_key
from wcc.claims import Claim
from wcc.loading.interpolation import file_of
from wcc.problem import Problem
from wcc.problem.curvature import Curvature
from wcc.problem.interpolated import Interpolant, Interpolation, Samples, interpolated
from wcc.trace import Trace
from wcc.worst_case.found import Setup
from wcc.worst_case.search.cases import Glance, glance_at
from wcc.worst_case.search.climbing import Mutable
from wcc.worst_case.search.genes import FINE, ladder, nudged
from wcc.worst_case.search.space import Setting

MOST_ANSWERS = 40  # after these the function is fixed, since each answer costs more than the one before
ROOM = 1e-4  # of the range of curvatures, left unused so that the answers can be rounded
MOST_EVALUATIONS = 120


def _farthest(at_zero: Array, before: Array, after: Array) -> float:
    """How far t can grow from 0 while these concave quadratics stay nonnegative. They are given at t = 0, −1 and 1."""
    slope, bend = (after - before) / 2, np.maximum(at_zero - (after + before) / 2, 1e-300)
    with np.errstate(over="ignore"):
        return float(((slope + np.sqrt(slope**2 + 4 * bend * np.maximum(at_zero, 0))) / (2 * bend)).min())


class _Answers:
    """``choices`` (answers, q, 1 + n) are shares from −1 to 1. The first of each says where the value lies between the
    lowest and the highest that are possible. The others turn the gradient, as far as that value allows."""

    def __init__(self, choices: Array, slope: float, curvature: Curvature) -> None:
        most, q, n = choices.shape[0], choices.shape[1], choices.shape[2] - 1
        room = ROOM * float(curvature.width)
        self._class = Curvature(float(curvature.least) + room, float(curvature.most) - room)
        self._choices, self._slope, self._curvature = choices, slope, curvature
        self._all = Samples(np.zeros((most, n)), np.zeros((most, q)), np.zeros((most, q, n)))
        self._rows: dict[Hashable, int] = {}
        self._fixed: Interpolation | None = None

    @property
    def samples(self) -> Samples:
        return Samples(*(part[: len(self._rows)] for part in self._all))

    def __call__(self, x: Array) -> Array:
        if (key := point_key(x)) not in self._rows:
            if (row := len(self._rows)) == len(self._choices):
                self._fixed = self._fixed or Interpolation(self._all, self._curvature)
                return self._fixed(x)
            for i, choice in enumerate(self._choices[row]):
                answer = self._answer(x, i, choice) if row else (0.0, self._slope * choice[1:])
                self._all.values[row, i], self._all.gradients[row, i] = answer
            self._all.points[row], self._rows[key] = x, row
        return cast(Array, self._all.values[self._rows[key]].copy())

    def _answer(self, x: Array, objective: int, choice: Array) -> tuple[float, Array]:
        """The class is convex, so a mixture of its highest and its lowest function through the data is in it."""
        points, all_values, all_gradients = self.samples
        values, gradients, within = all_values[:, objective], all_gradients[:, objective], self._class
        highest = Interpolant(points, values, gradients, within.least, within.most).at(x)
        lowest = Interpolant(points, -values, -gradients, -within.most, -within.least).at(x)
        share = (1 + choice[0] * (1 - ROOM)) / 2
        value, gradient = (share * high - (1 - share) * low for high, low in zip(highest, lowest, strict=True))
        if not choice[1:].any():
            return value, gradient
        moves = x - points
        turn = choice[1:] * within.most * np.abs(moves).max(axis=1).min()
        tried = gradient + np.array([0, -1, 1])[:, None, None] * turn
        forth = within.slack(moves, value - values, gradients, tried - gradients)
        back = within.slack(-moves, values - value, tried, gradients - tried)
        return value, gradient + turn * _farthest(*np.hstack([forth, back])) * np.abs(choice[1:]).max() * (1 - ROOM)


def _rounded(samples: Samples, curvature: Curvature) -> Samples:
    """In Fractions. A row that no longer fits is left out, as happens where two points all but coincide."""
    decimal = np.frompyfunc(lambda value: Fraction(f"{value:.13g}"), 1, 1)
    points = np.frompyfunc(lambda value: Fraction(as_written(value)), 1, 1)(samples.points)
    values, gradients, kept = decimal(samples.values), decimal(samples.gradients), list[int]()
    for row in range(len(points)):
        pairs = [[other, row] for other in kept]
        objectives = range(values.shape[1])
        if not any(curvature.first_misfit(points[p], values[p, i], gradients[p, i]) for p in pairs for i in objectives):
            kept.append(row)
    return Samples(points[kept], values[kept], gradients[kept])


@dataclass(eq=False)
class Adversary(Mutable):
    """``slope`` is the gene of the first gradient's size. Only the first ``asked`` rows of ``choices`` were used."""

    setting: Setting
    curvature: Curvature
    slope: int
    choices: Array
    asked: int = MOST_ANSWERS
    kind = "a function that was made up as the method asked for it"

    @classmethod
    def draw(cls, setting: Setting, rng: np.random.Generator) -> Self:
        """Worst cases bend as far as they can, so the ends of each range are likely."""
        choices = np.clip(rng.integers(-2 * FINE, 2 * FINE + 1, (MOST_ANSWERS, setting.q, 1 + setting.n)), -FINE, FINE)
        choices[1:, :, 1:] *= rng.random() < 0.5
        if rng.random() < 0.5:
            choices[:, :, 0] = choices[1, :, 0]
        return cls(setting, setting.space.draw_curvature(rng), int(rng.integers(-4, 7)), choices)

    def mutated(self, rng: np.random.Generator) -> Self:
        part, change = rng.random(), int(rng.choice([-2, -1, 1, 2]))
        if part < 0.2:
            return replace(self, setting=self.setting.mutated(rng))
        if part < 0.25:
            return replace(self, slope=min(max(self.slope + change, -30), 30))
        if part < 0.3 and 1e-6 < (most := self.curvature.most * Fraction(2) ** change) < 1e6:
            return replace(self, curvature=Curvature(self.curvature.least * Fraction(2) ** change, most))
        choices = self.choices.copy()
        for _ in range(rng.integers(1, 3)):
            row = 0 if rng.random() < 0.3 else rng.integers(self.asked)
            choices[row] = nudged(choices[row], FINE, rng)
        return replace(self, choices=choices)

    def simpler(self) -> Iterator[Self]:
        return (replace(self, setting=other) for other in self.setting.simpler())

    def _run(self) -> tuple[Trace, Samples]:
        task, slope = self.setting.planned.task, float(ladder(self.slope) * self.curvature.most)
        answers = _Answers(self.choices / FINE, slope, self.curvature)
        settings = replace(task.settings, max_evals=int(min(task.settings.budget, MOST_EVALUATIONS)))
        problem = Problem(answers, task.starts, lipschitz=self.curvature.most)
        trace = replace(task, problem=problem, settings=settings).solve().trace
        self.asked = len(answers.samples.points)
        return trace, answers.samples

    def glance(self, claim: Claim) -> Glance:
        planned, (trace, samples) = self.setting.planned, self._run()
        return glance_at(claim, planned, trace, interpolated(samples, self.curvature, planned.task.starts))

    def file(self, heading: str, exact: bool) -> tuple[str, Setup]:
        (trace, samples), setup = self._run(), self.setting.setup(exact)
        algorithm = setup.algorithm | ({"max_evals": trace.nfev} if trace.status == "max_evals" else {})
        problem = interpolated(
            _rounded(samples, self.curvature),
            self.curvature,
            self.setting.starts,
            algorithm=algorithm,
            analysis=setup.analysis,
        )
        return file_of(problem, heading), setup
