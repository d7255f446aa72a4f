"""What comparisons say of values that aren't known: linear inequalities, joined by "and" and "or"."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Self, TypeAlias

from wcc.base.numbers import Number


class Variable(NamedTuple):
    """An objective's value ("f") or partial derivative ("g") at a ``place``; or a helper ("s") that ``place`` names."""

    kind: str
    place: str
    objective: int = 0
    axis: int = 0

    def __str__(self) -> str:
        if self.kind == "s":
            return f"<{self.place}>"
        return f"{self.kind}{self.objective}{f'.{self.axis}' * (self.kind == 'g')}({self.place})"


Values: TypeAlias = Mapping[Variable, Number]


def place_of(x: Iterable[Number]) -> str:
    """A point as text, which is quicker to compare than Fractions are."""
    return ",".join(str(value if type(value) is Fraction else Fraction(value)) for value in x)


@lru_cache(maxsize=65536)
def point_at(place: str) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, place.split(",")))


_ONE = Fraction(1)


class Linear:
    """Σ coefficient·variable + constant."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: Mapping[Variable, Fraction], constant: Fraction = Fraction(0)) -> None:
        self.terms, self.constant = terms, constant

    @classmethod
    def of(cls, value: "Linear | Variable | Number") -> "Linear":
        if isinstance(value, Linear):
            return value
        return Linear({value: _ONE}) if isinstance(value, Variable) else Linear({}, Fraction(value))

    def plus(self, other: "Linear", factor: Number = 1) -> "Linear":
        terms = dict(self.terms)
        for variable, coefficient in other.terms.items():
            added = coefficient if factor == 1 else factor * coefficient
            if total := (terms.pop(variable) + added if variable in terms else added):
                terms[variable] = total
        return Linear(terms, self.constant + factor * other.constant)

    def times(self, factor: Fraction) -> "Linear":
        return Linear({}).plus(self, factor)

    def __str__(self) -> str:
        terms = (f"{c} {v} + " for v, c in sorted(self.terms.items()))
        return f"{''.join(terms)}{self.constant}"

    def at(self, values: Values) -> Number:
        return sum((coefficient * values[variable] for variable, coefficient in self.terms.items()), self.constant)


class Statement:
    """Two statements are the same if their ``key`` is. It is the name of the statement in a certificate."""

    __slots__ = ("key",)
    key: str

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Statement) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return self.key


class Inequality(Statement):
    """``side`` ≥ 0, or > 0 if it is ``strict``."""

    __slots__ = ("side", "strict")

    def __init__(self, side: Linear, strict: bool = False) -> None:
        self.side, self.strict = Linear(side.terms, side.constant), strict
        self.key = f"{side} {'>' if strict else '>='} 0"

    def holds_at(self, values: Values) -> bool:
        return bool(self.side.at(values) > 0 if self.strict else self.side.at(values) >= 0)


class Alternatives(Statement):
    """At least one of its `cases` holds."""

    __slots__ = ()

    def cases(self) -> list["Fact"]:
        raise NotImplementedError


class _Joined(Statement):
    __slots__ = ("parts",)
    word = ""

    def __init__(self, parts: Iterable[Statement]) -> None:
        self.parts = tuple(parts)
        self.key = "[" + f" {self.word} ".join(part.key for part in self.parts) + "]"

    @classmethod
    def of(cls, parts: Iterable["Fact"], settling: bool) -> "Self | Fact":
        """``settling`` is the truth value of which one part is enough."""
        kept: dict[Statement, None] = {}
        for part in parts:
            if part is settling:
                return settling
            if not isinstance(part, bool):
                kept.update(dict.fromkeys(part.parts if isinstance(part, cls) else [part]))
        return (not settling) if not kept else next(iter(kept)) if len(kept) == 1 else cls(kept)


class All(_Joined):
    __slots__ = ()
    word = "and"


class Some(_Joined, Alternatives):
    __slots__ = ()
    word = "or"

    def cases(self) -> list["Fact"]:
        return list(self.parts)


Fact: TypeAlias = Statement | bool


def all_of(parts: Iterable[Fact]) -> Fact:
    return All.of(parts, False)


def some_of(parts: Iterable[Fact]) -> Fact:
    return Some.of(parts, True)


def at_least(greater: Linear | Variable | Number, lesser: Linear | Variable | Number, strict: bool = False) -> Fact:
    """greater ≥ lesser, or > if ``strict``."""
    side = Linear.of(greater).plus(Linear.of(lesser), -1)
    return Inequality(side, strict) if side.terms else side.constant > 0 if strict else side.constant >= 0


@lru_cache(maxsize=65536)
def negated(fact: Fact) -> Fact:
    if isinstance(fact, Inequality):
        return Inequality(fact.side.times(Fraction(-1)), not fact.strict)
    if isinstance(fact, _Joined):
        return (some_of if isinstance(fact, All) else all_of)(map(negated, fact.parts))
    assert isinstance(fact, bool)
    return not fact


def conjuncts(fact: Fact) -> Iterator[Statement]:
    """The statements that together make it up. One that is False has no case that could hold."""
    if isinstance(fact, bool):
        yield from () if fact else [Some(())]
    else:
        yield from fact.parts if isinstance(fact, All) else [fact]


def inequalities_in(fact: Fact) -> Iterator[Inequality]:
    if isinstance(fact, Inequality):
        yield fact
    elif isinstance(fact, _Joined):
        for part in fact.parts:
            yield from inequalities_in(part)


def is_true_at(fact: Fact, values: Values) -> bool:
    if isinstance(fact, _Joined):
        return (all if isinstance(fact, All) else any)(is_true_at(part, values) for part in fact.parts)
    return fact.holds_at(values) if isinstance(fact, Inequality) else bool(fact)
