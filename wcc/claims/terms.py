"""What a formula says of a run: terms of sequences such as μ[k], extremes over k, and averages over the seeds."""

from dataclasses import dataclass

import sympy
from sympy.core.symbol import Str
from sympy.logic.boolalg import Boolean

from wcc.base.errors import InputError, brief

k = sympy.Symbol("k", integer=True, nonnegative=True)
j = sympy.Symbol("j", integer=True, nonnegative=True)


class Term(sympy.Expr):  # type: ignore[misc]
    """One term of a sequence. As a condition, as in ``~succeeded[k]``, it means that the term is not 0."""

    is_real = is_commutative = True

    def __new__(cls, name: Str, index: sympy.Expr) -> "Term":
        made: Term = super().__new__(cls, name, index)
        return made

    @property
    def name(self) -> str:
        return str(self.args[0].name)

    @property
    def index(self) -> sympy.Expr:
        return self.args[1]

    def __invert__(self) -> Boolean:
        return ~condition(self)

    def __and__(self, other: object) -> Boolean:
        return condition(self) & condition(other)

    def __or__(self, other: object) -> Boolean:
        return condition(self) | condition(other)

    __rand__, __ror__ = __and__, __or__


class Measured(Term):
    """A term that wcc measures on the run."""


class Yielded(Term):
    """A term that the algorithm yielded."""


@dataclass(frozen=True)
class Sequence:
    """``sequence[k + 1]`` is a `Term`."""

    name: str
    kind: type[Term]

    def __getitem__(self, index: object) -> Term:
        if isinstance(index, bool) or not isinstance(index, int | sympy.Expr) or sympy.sympify(index).is_negative:
            raise InputError(f"{self.name}[{brief(index)}] needs an index such as k, k + 1 or 0")
        return self.kind(Str(self.name), sympy.sympify(index))

    def _sympy_(self) -> sympy.Expr:
        raise InputError(f"{self.name} is a sequence; write one of its terms, as in {self.name}[k]")

    def __iter__(self) -> None:
        raise InputError(f"{self.name} is a sequence; sum it with sympy.Sum({self.name}[j], (j, 0, k))")


def yielded(name: str) -> Sequence:
    """The numbers that a `wcc.algorithm` yields under this name: ``yielded("alpha")[k]`` is that of iteration k."""
    if not isinstance(name, str) or not name.isidentifier() or name == "x":
        raise InputError(f"yielded takes the name of a number that the algorithm yields, and {brief(name)} is none")
    return Sequence(name, Yielded)


def condition(value: object) -> Boolean:
    """A relation, or a term as a flag."""
    if isinstance(value, Term):
        return sympy.Ne(value, 0, evaluate=False)
    if isinstance(value, Boolean) and not isinstance(value, sympy.Symbol):
        return value
    advice = "; for a == b write sympy.Eq(a, b), and for a != b sympy.Ne(a, b)" if isinstance(value, bool) else ""
    raise InputError(f"{brief(value)} is not a condition such as alpha[k + 1] < alpha[k]{advice}")


class Extreme(sympy.Expr):  # type: ignore[misc]
    """The least or the greatest value of a formula while an index runs from one end to the other, both included."""

    is_real = is_commutative = True

    @property
    def function(self) -> sympy.Expr:
        return self.args[0]

    @property
    def limits(self) -> tuple[sympy.Tuple]:
        """As for `sympy.Sum`."""
        return (self.args[1],)

    @property
    def free_symbols(self) -> set[sympy.Symbol]:
        index, low, high = self.args[1]
        return set((self.function.free_symbols - {index}) | low.free_symbols | high.free_symbols)


class Least(Extreme):
    pass


class Greatest(Extreme):
    pass


def _over(given: object, limits: object) -> tuple[sympy.Expr, sympy.Tuple]:
    formula = _real(given, "least and greatest take")
    if limits is None:
        if k not in formula.free_symbols or formula.has(j):
            raise InputError("write a value so far as least(mu[k]), or give its range: least(mu[j], (j, 0, k))")
        return formula.xreplace({k: j}), sympy.Tuple(j, 0, k)
    if not isinstance(limits, tuple) or len(limits) != 3 or not isinstance(limits[0], sympy.Symbol):
        raise InputError(f"the range {brief(limits)} must be an index and its two ends, as in (j, 0, k)")
    return formula, sympy.Tuple(*limits)


def least(formula: object, limits: object = None) -> sympy.Expr:
    """``least(mu[k])`` is the least of μ[0] … μ[k], and ``least(mu[j], (j, 1, k - 1))`` gives the range."""
    return Least(*_over(formula, limits))


def greatest(formula: object, limits: object = None) -> sympy.Expr:
    """The same as `least`, for the greatest value."""
    return Greatest(*_over(formula, limits))


class Average(sympy.Expr):  # type: ignore[misc]
    """An average over the method's random choices, on one problem."""

    is_real = is_commutative = True


class Expected(Average):
    pass


class Probability(Average):
    pass


def _real(formula: object, takes: str) -> sympy.Expr:
    if isinstance(formula, Sequence):
        formula._sympy_()
    if not isinstance(formula, sympy.Expr):
        raise InputError(f"{takes} a formula such as mu[k], and {brief(formula)} is none")
    return formula


def _of_one_run(formula: sympy.Basic) -> sympy.Basic:
    if formula.has(Average):
        raise InputError("expected and probability can't stand inside each other")
    return formula


def expected(formula: object) -> sympy.Expr:
    """The mean of a formula over the method's random choices, as in ``expected(Nf) <= 40 * n / eps**2``."""
    return Expected(_of_one_run(_real(formula, "expected takes")))


def probability(relation: object) -> sympy.Expr:
    """The probability of a relation, as in ``probability(j_eps <= 100) >= 0.9``."""
    return Probability(_of_one_run(condition(relation)))
