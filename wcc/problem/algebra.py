"""SymPy expressions as plain functions, in any arithmetic. The tree is walked; no text is ever run."""

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import sympy

# An arithmetic: its functions by SymPy's names, "power", and "constant", which takes in a Fraction.
Algebra: TypeAlias = Mapping[str, Callable[..., Any]]
Compiled: TypeAlias = Callable[[Sequence[Any]], Any]


def compile_expression(expression: sympy.Expr, positions: Mapping[sympy.Symbol, int], algebra: Algebra) -> Compiled:
    """A function of a sequence that holds each symbol's value at its position."""

    def part(node: sympy.Expr) -> Compiled:
        return compile_expression(node, positions, algebra)

    if expression.is_Symbol:
        return operator.itemgetter(positions[expression])
    if expression.is_Rational:
        constant = algebra["constant"](Fraction(expression.p, expression.q))
        return lambda values: constant
    if expression.is_Add:
        terms = [part(term) for term in expression.args]
        return lambda values: reduce(operator.add, [term(values) for term in terms])
    if expression.is_Mul:
        return _product(expression.args, part)
    if expression.is_Pow and expression.exp.is_Integer:
        base, exponent = part(expression.base), int(expression.exp)
        return lambda values: base(values) ** exponent
    function = algebra["power" if expression.is_Pow else type(expression).__name__]
    arguments = [part(argument) for argument in expression.args]
    return lambda values: function(*[argument(values) for argument in arguments])


def _product(factors: Sequence[sympy.Expr], part: Callable[[sympy.Expr], Compiled]) -> Compiled:
    """Left to right, and a quotient by one division, so that floats round as in the text."""
    first = part(factors[0])
    rest = [
        (operator.truediv, part(factor.base)) if factor.is_Pow and factor.exp == -1 else (operator.mul, part(factor))
        for factor in factors[1:]
    ]

    def product(values: Sequence[object]) -> Any:
        result = first(values)
        for apply, factor in rest:
            result = apply(result, factor(values))
        return result

    return product
