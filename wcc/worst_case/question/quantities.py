"""A number on a run whose values are unknown, such as μ_D or a least value so far, and what it takes to bound it."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from wcc.base.numbers import Array, Number
from wcc.measures.criticality import mu
from wcc.replay.facts import Fact, Linear, Values, Variable, all_of, at_least, is_true_at, negated, some_of
from wcc.replay.unknowns import BeyondReach
from wcc.worst_case.question.sphere import Steep, gradients_at, slope_along


def helpers(prefix: str) -> Iterator[Variable]:
    return (Variable("s", f"{prefix}{number}") for number in itertools.count())


class Quantity(ABC):
    @abstractmethod
    def reaches(self, level: Linear, sign: int, strict: bool, fresh: Iterator[Variable]) -> Fact:
        """That it is at least the level, or at most if ``sign`` is −1, for some values of ``fresh`` helpers."""

    @abstractmethod
    def at(self, values: Values) -> Number: ...


@dataclass(frozen=True)
class Combination(Quantity):
    """``linear`` + Σ coefficient·part."""

    linear: Linear
    parts: tuple[tuple[Fraction, Quantity], ...] = ()

    @classmethod
    def of(cls, value: Quantity | Linear | Variable | Number) -> "Combination":
        if isinstance(value, Quantity):
            return value if isinstance(value, Combination) else cls(Linear({}), ((Fraction(1), value),))
        return cls(Linear.of(value))

    @property
    def known(self) -> Fraction | None:
        """Its value, if that is the same for all functions."""
        return None if self.parts or self.linear.terms else self.linear.constant

    def plus(self, other: "Combination", factor: Number = 1) -> "Combination":
        added = tuple((factor * coefficient, part) for coefficient, part in other.parts if factor)
        return Combination(self.linear.plus(other.linear, factor), self.parts + added)

    def times(self, factor: Number) -> "Combination":
        return Combination.of(0).plus(self, factor)

    def reaches(self, level: Linear, sign: int, strict: bool, fresh: Iterator[Variable]) -> Fact:
        rest, facts = level.plus(self.linear, -1), []
        if not self.parts:
            return at_least(0, rest, strict) if sign > 0 else at_least(rest, 0, strict)
        *others, (last_coefficient, last) = self.parts
        for coefficient, part in others:
            share = Linear.of(next(fresh))
            facts.append(part.reaches(share, sign if coefficient > 0 else -sign, False, fresh))
            rest = rest.plus(share, -coefficient)
        sign = sign if last_coefficient > 0 else -sign
        return all_of([*facts, last.reaches(rest.times(1 / last_coefficient), sign, strict, fresh)])

    def at(self, values: Values) -> Number:
        return self.linear.at(values) + sum(coefficient * part.at(values) for coefficient, part in self.parts)


@dataclass(frozen=True)
class Extremum(Quantity):
    """The greatest, or with ``sign`` −1 the least, of those members whose condition holds."""

    sign: int
    members: tuple[tuple[Fact, Quantity], ...]

    def reaches(self, level: Linear, sign: int, strict: bool, fresh: Iterator[Variable]) -> Fact:
        each = [(counts, member.reaches(level, sign, strict, fresh)) for counts, member in self.members]
        if sign == self.sign:
            return some_of(map(all_of, each))
        return all_of(some_of([negated(counts), reached]) for counts, reached in each)

    def at(self, values: Values) -> Number:
        present = [member.at(values) for counts, member in self.members if is_true_at(counts, values)]
        return (max if self.sign > 0 else min)(present, default=0)


def extremum(sign: int, members: Iterable[Quantity | Linear | Number]) -> Combination:
    combinations = list(map(Combination.of, members))
    if len(known := [one.known for one in combinations if one.known is not None]) == len(combinations):
        return Combination.of((max if sign > 0 else min)(known))
    return Combination.of(Extremum(sign, tuple((True, one) for one in combinations)))


def directional_slope(place: str, q: int, directions: Array) -> Combination:
    """μ_D."""
    return extremum(1, (extremum(-1, (slope_along(tuple(d), place, i) for i in range(q))) for d in directions))


@dataclass(frozen=True)
class Criticality(Quantity):
    """μ, in two variables or more."""

    place: str
    q: int
    n: int

    def reaches(self, level: Linear, sign: int, strict: bool, fresh: Iterator[Variable]) -> Fact:
        if sign < 0:
            raise BeyondReach("it needs μ to be small for the claim to fail, which is in reach for n = 1 only")
        return Steep(level, strict, self.place, self.q, self.n)

    def at(self, values: Values) -> Number:
        return mu(gradients_at(self.place, self.q, self.n, values)[None])[0]


def criticality(place: str, q: int, n: int) -> Combination:
    """μ. On a line there are only two directions."""
    if n > 1:
        return Combination.of(Criticality(place, q, n))
    both_ways = (extremum(-1, (slope_along((Fraction(d),), place, i) for i in range(q))) for d in (1, -1))
    return extremum(1, [*both_ways, *[0] * (q > 1)])
