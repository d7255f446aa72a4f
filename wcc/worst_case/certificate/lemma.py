"""A lemma: a weighted sum of inequalities, which bounds the level or shows that they can't all hold."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from wcc.base.errors import WccError
from wcc.replay.facts import Inequality, Statement, Variable, point_at
from wcc.worst_case.question.goals import LEVEL
from wcc.worst_case.question.scope import Functions

FLOOR = "floor"
Node: TypeAlias = tuple[int, str]  # an objective at a place


class Invalid(WccError):
    """A certificate doesn't prove what it says."""


class Pair(NamedTuple):
    """`Curvature.slack` ≥ 0 for one objective, from ``origin`` to ``place``.

    If the origin is `FLOOR`, it is f − ‖∇f‖²/(2L) ≥ f(x₀) − gap at the place: a step of 1/L would fall that far.
    """

    objective: int
    place: str
    origin: str


@dataclass(frozen=True, eq=False)
class Lemma:
    """The multipliers of inequalities that a branch assumes, and of conditions that every function meets."""

    assumed: dict[Inequality, Fraction]
    pairs: dict[Pair, Fraction]


class Split(NamedTuple):
    """An argument for each case of a statement."""

    statement: Statement
    cases: tuple["Argument", ...]


Argument: TypeAlias = Lemma | Split


def lemmas_in(argument: Argument) -> Iterator[Lemma]:
    if isinstance(argument, Lemma):
        yield argument
    else:
        yield from (lemma for case in argument.cases for lemma in lemmas_in(case))


class _Sum:
    """constant + Σ linear·variable − ½ Σ edge·‖∇f(a) − ∇f(b)‖² − ½ Σ ground·‖∇f(a)‖²."""

    def __init__(self, functions: Functions) -> None:
        self._functions, self.constant = functions, Fraction(0)
        self.linear: dict[Variable, Fraction] = defaultdict(Fraction)
        self._edges: dict[Node, dict[Node, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        self._ground: dict[Node, Fraction] = defaultdict(Fraction)

    def add_inequality(self, inequality: Inequality, weight: Fraction) -> None:
        self.constant += weight * inequality.side.constant
        for variable, coefficient in inequality.side.terms.items():
            self.linear[variable] += weight * coefficient

    def add_pair(self, pair: Pair, weight: Fraction) -> None:
        (i, a, b), functions = pair, self._functions
        self.linear[Variable("f", a, i)] += weight
        self.linear[Variable("f", functions.start if b == FLOOR else b, i)] -= weight
        if b == FLOOR:
            if functions.gap is None:
                raise Invalid("it rests on a gap, and the scope has none")
            self.constant += weight * functions.gap
            self._ground[i, a] += weight / functions.curvature.most
            return
        if a == b:
            raise Invalid("it pairs a point with itself")
        least, edge = functions.curvature.least, weight / functions.curvature.width
        self._edges[i, a][i, b] += edge
        self._edges[i, b][i, a] += edge
        pull, squared = edge * least, Fraction(0)
        for axis, (end, origin) in enumerate(zip(point_at(a), point_at(b), strict=True)):
            if move := end - origin:
                self.linear[Variable("g", a, i, axis)] += pull * move
                self.linear[Variable("g", b, i, axis)] -= (pull + weight) * move
                squared += move * move
        self.constant -= (pull + weight) * least * squared / 2

    def greatest(self) -> Fraction:
        """Its maximum over all values and gradients. The gradients are maximized over one at a time."""
        total, edges, ground, axes = self.constant, self._edges, self._ground, range(self._functions.n)
        waiting = {*edges, *ground}
        while waiting:
            waiting.remove(node := min(waiting, key=lambda node: len(edges[node])))
            neighbours = edges.pop(node)
            if not (stiffness := sum(neighbours.values(), ground[node])):
                continue
            pulls = [self.linear.pop(Variable("g", node[1], node[0], axis), Fraction(0)) for axis in axes]
            total += sum(pull * pull for pull in pulls) / (2 * stiffness)
            for other, edge in neighbours.items():
                share = edge / stiffness
                del edges[other][node]
                ground[other] += share * ground[node]
                for axis, pull in enumerate(pulls):
                    self.linear[Variable("g", other[1], other[0], axis)] += share * pull
                for third in neighbours.keys() - {other}:
                    edges[other][third] += share * neighbours[third]
        if any(self.linear.values()):
            raise Invalid("its multipliers don't cancel the values and the gradients")
        return total


def conclusion(lemma: Lemma, functions: Functions) -> Fraction | None:
    """The lemma's bound on the level, or None if it shows that no function meets what it assumes.

    Each inequality says that something is at least 0, so their weighted sum is too. If the sum is at most b − u
    whatever the values and gradients are, then u ≤ b. If it is negative without any u, they can't all hold.
    """
    if any(weight <= 0 for weight in (*lemma.assumed.values(), *lemma.pairs.values())):
        raise Invalid("one of its multipliers is not positive")
    total = _Sum(functions)
    for inequality, weight in lemma.assumed.items():
        total.add_inequality(inequality, weight)
    for pair, weight in lemma.pairs.items():
        total.add_pair(pair, weight)
    of_level = total.linear.pop(LEVEL, Fraction(0))
    greatest = total.greatest()
    if of_level < 0:
        return greatest / -of_level
    if of_level or greatest > 0 or (greatest == 0 and not any(inequality.strict for inequality in lemma.assumed)):
        raise Invalid("it neither bounds the level nor reaches a contradiction")
    return None
