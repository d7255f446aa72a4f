"""A claim at one row of one run, as a quantity to make as large as a function of the class can."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import sympy

from wcc.base.errors import InputError
from wcc.base.numbers import Number, to_float
from wcc.claims import symbols
from wcc.claims.rowwise import Rowwise
from wcc.claims.sequences import OF_LISTS
from wcc.claims.terms import Extreme, Measured, k
from wcc.claims.verdicts import ratio_of
from wcc.replay.facts import Fact, Linear, Variable, all_of
from wcc.replay.replaying import History
from wcc.replay.unknowns import BeyondReach
from wcc.worst_case.question.quantities import Combination, helpers
from wcc.worst_case.question.reading import Missing, Reading
from wcc.worst_case.question.scope import Scope

LEVEL = Variable("s", "u")  # what every cone program maximizes
UNFINISHED = -1  # the row of a run that leaves the scope before it has its count
_COUNTS = ("j_eps", "Nf")


@dataclass(frozen=True)
class Goal:
    """The claim says that ``factor``·quantity^``power`` ≤ ``bound`` wherever the ``conditions`` hold."""

    row: int
    iterations: int  # that the run has made
    quantity: Combination
    bound: Fraction
    conditions: Fact
    factor: Fraction = Fraction(1)
    power: int = 1
    is_strict: bool = False

    def ratio(self, level: Number) -> Number:
        """Observed over bound, if the quantity is ``level``. It never falls as the level rises."""
        if self.row == UNFINISHED:
            return math.inf
        return ratio_of(
            self.factor * (level if self.power == 1 else max(level, 0) ** self.power), self.bound, self.is_strict
        )

    @property
    def size(self) -> float:
        """The level at which the ratio is 1, without its sign."""
        return float(abs(to_float(self.bound / self.factor)) ** (1 / self.power))

    @property
    def asks_for_zero(self) -> bool:
        """Whether it says that an unknown is below 0. The best bound may be 0, so it is asked whether 0 is reached."""
        return self.is_strict and self.bound == 0 and self.quantity.known is None

    @property
    def fact(self) -> Fact:
        """The conditions, and that `LEVEL` is at most the quantity."""
        tie = not self.asks_for_zero or self.quantity.reaches(Linear({}), 1, False, helpers("z"))
        return all_of([self.quantity.reaches(Linear.of(LEVEL), 1, False, helpers("u")), self.conditions, tie])


def _is_slope(formula: sympy.Basic) -> bool:
    """Whether it is μ, or an extreme of μ, and so never negative."""
    if isinstance(formula, Extreme):
        return _is_slope(formula.function)
    return isinstance(formula, Measured) and formula.name in ("mu", *OF_LISTS)


def _without_power(side: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr, int]:
    """A side such as α‖∇f‖² as its factor, its slope and the power."""

    def is_power(node: sympy.Basic) -> bool:
        return bool(node.is_Pow and node.exp.is_Integer and node.exp > 1 and _is_slope(node.base))

    side = side.replace(
        lambda node: isinstance(node, Extreme) and is_power(node.function),
        lambda node: node.func(node.function.base, node.args[1]) ** node.function.exp,
    )
    for part in filter(is_power, sympy.Mul.make_args(side)):
        return side / part, part.base, int(part.exp)
    return sympy.Integer(1), side, 1


class Goals:
    """The goals of one claim, read off a replay as it goes."""

    def __init__(self, scope: Scope) -> None:
        claim, self._scope = scope.claim, scope
        if claim.is_statistical:
            raise BeyondReach("it is about an average over random choices")
        if claim.relation is None or claim.until or not (claim.where is None or isinstance(claim.where, Rowwise)):
            raise BeyondReach("a part of it is a function of the run; only formulas such as mu[k] <= … can be proved")
        if claim.rows in ("points", "sequences"):
            raise BeyondReach(f"its rows are {claim.rows}")
        self._observed, self._bound = claim.relation.lts, claim.relation.gts
        self._factor, self._core, self._power = _without_power(self._observed)
        self._count = str(self._observed) if str(self._observed) in _COUNTS else ""
        self._hypotheses = [hypothesis for hypothesis in claim.hypotheses if isinstance(hypothesis, Rowwise)]
        names = {term.name in OF_LISTS for term in claim.relation.atoms(Measured)}
        if len(names) > 1 and not scope.task.settings.parameters.design.one_centre:
            raise InputError("k would count both the lists and the explorations; speak of one or the other")

    def _rows(self, history: History) -> range:
        lists = len(history.lists)
        return range(
            {"run": 1, "lists": lists, "iterations": lists - 1}.get(self._scope.claim.rows, len(history.centres))
        )

    def still_counting(self, history: History, ahead: int = 0) -> Fact:
        """For a claim about a count: that the iteration before this one, or ``ahead`` of that, was not ε-critical."""
        goal = self._scope.task.settings.parameters.design.goal
        if not self._count or (index := len(history.lists) + ahead - (3 if goal == "all-before" else 2)) < 0:
            return True
        reading = Reading(self._scope, history, helpers(f"count{index}."))
        try:
            if goal == "centre":
                slope = reading.quantity(symbols.mu[index], {})
            else:
                slope = reading.over_the_list(index, -1 if goal == "any" else 1)
        except Missing:
            return True
        return slope.reaches(Linear.of(self._scope.eps), 1, True, reading.fresh)

    def unfinished(self, history: History) -> Iterator[Goal]:
        """At the end of a replay, the chance that its count is yet to come."""
        if self._count:
            conditions = self.still_counting(history, ahead=1)
            yield Goal(UNFINISHED, len(history.lists) - 1, Combination.of(0), Fraction(0), conditions)

    def new(self, history: History, done: frozenset[int]) -> Iterator[Goal]:
        """The goals whose terms all exist by now, but for the rows that are ``done``."""
        iterations = len(history.lists) - 1
        for row in [iterations] if self._count else self._rows(history):
            try:
                if row not in done:
                    yield self._goal(history, row, iterations)
            except Missing:
                continue

    def _goal(self, history: History, row: int, iterations: int) -> Goal:
        reading, at, where = Reading(self._scope, history, helpers("w")), {k: row}, self._scope.claim.where
        if self._count:
            observed = Combination.of(iterations if self._count == "j_eps" else history.lists[-1].nf)
        else:
            observed = reading.quantity(self._core, at)
        bound, factor = reading.quantity(self._bound, at), reading.quantity(self._factor, at).known
        conditions = all_of([where is None or reading.fact(where.formula, at), *self._assumed(reading, history)])
        if self._power > 1 and (bound.known is None or factor is None or factor <= 0):
            raise BeyondReach("it compares a power of μ with values or slopes, which is not linear in them")
        if bound.known is None:  # as in f[k + 1] ≤ f[k] − γα²: all that is unknown goes to the left
            excess = observed.plus(bound, -1)
            bound = Combination.of(-excess.linear.constant)
            observed = excess.plus(bound)
        assert bound.known is not None and factor is not None
        is_strict = self._scope.claim.is_strict
        return Goal(row, iterations, observed, bound.known, conditions, factor, self._power, is_strict)

    def _assumed(self, reading: Reading, history: History) -> Iterator[Fact]:
        for hypothesis in self._hypotheses:
            for row in range(len(history.centres) + 1) if hypothesis.formula.has(k) else [0]:
                try:
                    met = reading.fact(hypothesis.formula, {k: row})
                except Missing:
                    continue
                if met is False and not hypothesis.formula.has(k, Measured):
                    raise self._scope.unmet(hypothesis)
                yield met
