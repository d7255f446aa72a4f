"""A formula at one row of a replay."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

import sympy
from sympy.logic.boolalg import BooleanAtom

from wcc.base.errors import InputError, unknown
from wcc.base.numbers import Array
from wcc.claims.printing import text
from wcc.claims.rowwise import is_constant
from wcc.claims.sequences import NEEDS_DIRECTIONS, OF_LISTS, require_kind
from wcc.claims.terms import Extreme, Least, Term, Yielded
from wcc.replay.facts import Fact, Linear, Variable, all_of, negated, some_of
from wcc.replay.replaying import Centre, History
from wcc.replay.unknowns import BeyondReach
from wcc.worst_case.question.quantities import Combination, Extremum, criticality, directional_slope, extremum
from wcc.worst_case.question.scope import Scope

Indices: TypeAlias = Mapping[sympy.Symbol, int]
_SIGNS = {"<": -1, "<=": -1, ">": 1, ">=": 1}


class Missing(Exception):
    """A term doesn't exist at this row, or not yet."""


class Reading:
    def __init__(self, scope: Scope, history: History, fresh: Iterator[Variable]) -> None:
        self._scope, self._history, self.fresh = scope, history, fresh
        self._q, self._n = scope.functions.q, scope.functions.n

    def quantity(self, node: sympy.Basic, at: Indices) -> Combination:
        if node in at:
            return Combination.of(at[node])
        if is_constant(node) and at.keys().isdisjoint(node.free_symbols):
            return Combination.of(self._scope.constant(node))
        if isinstance(node, Term):
            return self._term(node, self._whole(node.index, at))
        if isinstance(node, sympy.Sum | Extreme):
            return self._ranging(node, at)
        if isinstance(node, sympy.Piecewise):
            return self._piecewise(node, at)
        parts = [self.quantity(argument, at) for argument in node.args]
        open_parts = [part for part in parts if part.known is None]
        if node.is_Add:
            return reduce(Combination.plus, parts)
        if node.is_Mul and len(open_parts) < 2:
            factors = (part.known for part in parts if part.known is not None)
            return reduce(Combination.times, factors, open_parts[0] if open_parts else Combination.of(1))
        if isinstance(node, sympy.Min | sympy.Max):
            return extremum(1 if isinstance(node, sympy.Max) else -1, parts)
        if isinstance(node, sympy.Abs):
            return extremum(1, [parts[0], parts[0].times(-1)])
        if open_parts:
            raise BeyondReach(f"{text(node)} is not linear in the values and the slopes")
        known = [sympy.Rational(part.known) for part in parts]
        if node.is_Pow and known[0] == 0 and known[1] < 0:
            raise Missing
        return Combination.of(self._scope.constant(node.func(*known)))

    def fact(self, node: sympy.Basic, at: Indices, truth: bool = True) -> Fact:
        """That a condition has this ``truth`` value."""
        if isinstance(node, BooleanAtom):
            return bool(node) == truth
        if isinstance(node, sympy.Not):
            return self.fact(node.args[0], at, not truth)
        if isinstance(node, sympy.And | sympy.Or):
            parts = [self.fact(part, at, truth) for part in node.args]
            return all_of(parts) if isinstance(node, sympy.And) == truth else some_of(parts)
        if not node.is_Relational:
            raise BeyondReach(f"{text(node)} is no comparison")
        relation = node if truth else node.negated
        if isinstance(node.lhs, Term) and node.lhs.name == "undominated" and node.rhs == 0 and node.rel_op in "==!=":
            undominated = self._centre(node.lhs, self._whole(node.lhs.index, at)).undominated
            return undominated if relation.rel_op == "!=" else negated(undominated)
        excess, strict = self.quantity(node.lhs, at).plus(self.quantity(node.rhs, at), -1), "=" not in relation.rel_op
        if relation.rel_op in _SIGNS:
            return excess.reaches(Linear({}), _SIGNS[relation.rel_op], strict, self.fresh)
        differs = relation.rel_op == "!="
        return (some_of if differs else all_of)(excess.reaches(Linear({}), s, differs, self.fresh) for s in (1, -1))

    def over_the_list(self, index: int, sign: int) -> Combination:
        """The greatest μ on a list, or the least."""
        if not 0 <= index < len(self._history.lists):
            raise Missing
        members = self._history.lists[index].members()
        slopes = tuple(
            (listed, criticality(place, self._q, self._n)) for place, listed in members if listed is not False
        )
        return Combination.of(Extremum(sign, slopes))

    def _whole(self, formula: sympy.Expr, at: Indices) -> int:
        if (index := self.quantity(formula, at).known) is None or index.denominator != 1:
            raise InputError(f"the index {text(formula)} is not a whole number")
        return int(index)

    def _centre(self, term: Term, index: int) -> Centre:
        parameters = self._scope.task.settings.parameters
        require_kind(term, parameters.method, parameters.design.is_written_out)
        if not 0 <= index < len(self._history.centres):
            raise Missing
        return self._history.centres[index]

    def _term(self, term: Term, index: int) -> Combination:
        if not isinstance(term, Yielded) and term.name in OF_LISTS:
            return self.over_the_list(index, 1 if term.name == "mu_worst" else -1)
        centre, method = self._centre(term, index), self._scope.task.settings.method.name
        if isinstance(term, Yielded) or term.name in ("step_in", "step_out", "succeeded"):
            if term.name in centre.numbers:
                return Combination.of(centre.numbers[term.name])
            names = {name: None for other in self._history.centres for name in other.numbers}
            if term.name not in names and len(self._history.centres) > 2:
                raise InputError(f"{method} never yields {term.name}: {unknown('name', term.name, names)}")
            raise Missing
        if centre.place is None:
            raise InputError(f"{method} yields lists, so {text(term)} names no one point; use mu_best or mu_worst")
        if term.name == "f" and self._q > 1:
            raise InputError(f"the claim speaks of one objective f, and this scope has q = {self._q}")
        if term.name == "f":
            return Combination.of(Variable("f", centre.place))
        if term.name == "mu":
            return criticality(centre.place, self._q, self._n)
        if term.name == "mu_D":
            return directional_slope(centre.place, self._q, self._directions(centre))
        if isinstance(centre.undominated, bool):
            return Combination.of(int(centre.undominated))
        raise BeyondReach(f"{text(term)} is used as a number, and not as a condition")

    def _directions(self, centre: Centre) -> Array:
        settings, centres = self._scope.task.settings, self._history.centres
        if settings.parameters.design.is_written_out:
            if centre is centres[-1]:  # as in a trace, they belong to an iteration that has ended
                raise Missing
            if all(other.directions is None for other in centres):
                raise InputError(NEEDS_DIRECTIONS.format(settings.method.name))
        if centre.directions is None:
            raise Missing
        return centre.directions

    def _piecewise(self, node: sympy.Piecewise, at: Indices) -> Combination:
        for formula, when in node.args:
            if not isinstance(chosen := self.fact(when, at), bool):
                raise BeyondReach(f"the case {text(when)} depends on the values; make it the `where` of a claim")
            if chosen:
                return self.quantity(formula, at)
        raise Missing

    def _ranging(self, node: sympy.Sum | Extreme, at: Indices) -> Combination:
        *inner, (index, low, high) = node.limits
        function = sympy.Sum(node.function, *inner) if inner else node.function
        span = range(self._whole(low, at), self._whole(high, at) + 1)
        terms = [self.quantity(function, {**at, index: value}) for value in span]
        if isinstance(node, sympy.Sum):
            return reduce(Combination.plus, terms, Combination.of(Fraction(0)))
        if not terms:
            raise Missing
        return extremum(-1 if isinstance(node, Least) else 1, terms)
