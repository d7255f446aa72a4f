"""Exact values of SymPy formulas, however large."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, TypeAlias, cast

import mpmath
import sympy

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Number, sqrt_above
from wcc.base.reading import read_fraction
from wcc.problem.algebra import Algebra, Compiled, compile_expression

GUARD_BITS = 256
_CANCELLED = Fraction(1, 2 ** (GUARD_BITS // 2))
Formula: TypeAlias = sympy.Expr | Number
_PLAIN = (sympy.Symbol, sympy.Rational, sympy.Add, sympy.Mul, sympy.Pow, sympy.Min, sympy.Max, sympy.floor, sympy.log)


def _to_fraction(mpf: tuple[Any, ...]) -> Fraction:
    return Fraction(*map(int, mpmath.libmp.to_rational(mpf)))


@cache
def _algebra(bits: int) -> Algebra:
    """Rational operations are exact; roots and logarithms are right to ``bits`` bits."""
    context = mpmath.mp.clone()  # its own, so that threads don't share a precision
    context.prec = bits

    def approximately(function: Callable[..., Any], *arguments: Fraction) -> Fraction:
        result = function(*(context.mpf(value.numerator) / value.denominator for value in arguments))
        if not isinstance(result, context.mpf) or not context.isfinite(result):
            raise ValueError("no real value")
        return _to_fraction(result._mpf_)

    def power(base: Fraction, exponent: Fraction) -> Fraction:
        if exponent.denominator <= 2:
            return (base if exponent.denominator == 1 else sqrt_above(base, bits)) ** exponent.numerator
        return approximately(context.power, base, exponent)

    return {
        "constant": Fraction,
        "power": power,
        "log": lambda value: approximately(context.log, value),
        "floor": lambda value: Fraction(math.floor(value)),
        "Min": min,
        "Max": max,
    }


def _by_sympy(formula: sympy.Expr, symbols: list[sympy.Symbol], bits: int) -> Compiled:
    """Slower, but it knows every function, and that log 8 / log 2 is whole."""

    def function(values: Any) -> Fraction:
        value = formula.subs(dict(zip(symbols, map(sympy.Rational, values), strict=True))).doit()
        if not value.is_Rational:
            value = value.evalf(bits // 3)
        if not (value.is_Rational or value.is_Float):
            raise ValueError("no real value")
        return Fraction(value.p, value.q) if value.is_Rational else _to_fraction(value._mpf_)

    return function


@lru_cache(maxsize=2048)
def _compiled(formula: sympy.Expr, bits: int) -> tuple[list[sympy.Symbol], Compiled]:
    if decimals := formula.atoms(sympy.Float):  # as they were written: 0.1 is one tenth
        formula = formula.xreplace({value: sympy.Rational(read_fraction(float(value), "")) for value in decimals})
    used = sorted(formula.free_symbols, key=str)
    nodes = list(sympy.preorder_traversal(formula))
    floors_a_logarithm = any(isinstance(node, sympy.floor) and node.has(sympy.log) for node in nodes)
    if floors_a_logarithm or not all(isinstance(node, _PLAIN) for node in nodes):
        return used, _by_sympy(formula, used, bits)
    return used, compile_expression(formula, {symbol: index for index, symbol in enumerate(used)}, _algebra(bits))


def evaluate(formula: Formula, value_of: Callable[[str], Formula]) -> Number:
    """A Fraction, or an int for a whole floor. ``value_of`` is asked only for the names that occur.

    It may answer with a formula.

    >>> x = sympy.Symbol("x")
    >>> evaluate(2.5 / x + sympy.ceiling(sympy.pi * x), {"x": 2}.__getitem__)
    Fraction(33, 4)
    """
    known: dict[tuple[str, int], Fraction] = {}

    def at_precision(part: Formula, bits: int, within: tuple[str, ...]) -> Fraction:
        if not isinstance(part, sympy.Expr):
            exact = isinstance(part, float) and math.isfinite(part)
            return Fraction(part) if exact else read_fraction(part, within[-1] if within else "the formula")
        symbols, function = _compiled(part, bits)
        for name in (symbol.name for symbol in symbols):
            if name in within:
                raise InputError(f"the symbol {name} is defined by itself")
            if (name, bits) not in known:
                known[name, bits] = at_precision(value_of(name), bits, (*within, name))
        try:
            return cast(Fraction, function([known[symbol.name, bits] for symbol in symbols]))
        except (ArithmeticError, TypeError, ValueError):
            raise InputError(f"the formula {brief(part)} has no finite real value on this run") from None

    value = at_precision(formula, GUARD_BITS, ())
    if 0 < abs(value) < _CANCELLED and abs(at_precision(formula, 2 * GUARD_BITS, ())) < abs(value) * _CANCELLED:
        value = Fraction(0)  # all that was left was the error of its roots
    if not isinstance(formula, sympy.Expr) or not formula.has(sympy.floor):
        return value
    size = int(value).bit_length()
    if size > GUARD_BITS // 2:  # a floor needs every digit of the roots below it
        value = at_precision(formula, GUARD_BITS * (2 + size // GUARD_BITS), ())
    return int(value) if value.denominator == 1 else value
