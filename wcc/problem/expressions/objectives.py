"""Parsed objectives as functions: their values, their gradients, and bounds on them over a box."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

import numpy as np
import sympy
from mpmath import iv

from wcc.base.numbers import Array
from wcc.problem.algebra import Algebra, Compiled, compile_expression
from wcc.problem.expressions.functions import FLOATS, FRACTIONS, INTERVALS
from wcc.problem.expressions.intervals import Corners, hessian_norm, supremum
from wcc.problem.expressions.jets import Calculus
from wcc.problem.expressions.trees import Parsed

INTERVAL_WORK = 4000  # about how many nodes of a tree the refinement of one bound may visit
HESSIAN_WORK = 4000  # the most of nodes × variables², over the terms, at which a Hessian is written out
_ARITHMETICS = {False: FLOATS, True: FRACTIONS}
_CALCULI = {exact: Calculus(algebra) for exact, algebra in _ARITHMETICS.items()}
_CURVATURE = Calculus(INTERVALS, curvature=True)


@contextmanager
def deep_recursion() -> Iterator[None]:
    """SymPy takes dozens of frames for each level of nesting."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 20_000))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class Objectives:
    """A function of floats or Fractions. ``reduced`` gives the call that makes it again in another process."""

    def __init__(
        self, symbols: Sequence[sympy.Symbol], parsed: Sequence[Parsed], reduced: Callable[[], tuple[Any, ...]]
    ) -> None:
        self.parsed, self._reduced = parsed, reduced
        self._positions = {symbol: index for index, symbol in enumerate(symbols)}
        self._values = cache(lambda exact: [self._compiled(p.tree, _ARITHMETICS[exact]) for p in parsed])
        self._jets = cache(lambda exact: [self._compiled(p.tree, _CALCULI[exact].algebra) for p in parsed])

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduced()

    def _compiled(self, tree: sympy.Expr, algebra: Algebra) -> Compiled:
        with deep_recursion():
            return compile_expression(tree, self._positions, algebra)

    def __call__(self, x: Array) -> list[Any]:
        """Outside an expression's domain its value is NaN or ±inf, which the solvers reject."""
        if x.dtype == object:
            return [_or_nan(function, x) for function in self._values(True)]
        with np.errstate(all="ignore"):
            return [function(x.astype(float, copy=False)) for function in self._values(False)]  # type: ignore[arg-type]

    def gradients(self, points: Array) -> Array:
        """Floats are taken all at once, and Fractions a point at a time."""
        exact = points.dtype == object
        gradients = np.zeros((len(points), len(self.parsed), points.shape[1]), dtype=object if exact else float)
        batches: Iterable[tuple[Any, Any]] = enumerate(points) if exact else [(slice(None), points.T.astype(float))]
        for rows, values in batches:
            variables = _CALCULI[exact].variables(values)
            for i, function in enumerate(self._jets(exact)):
                try:
                    with np.errstate(all="ignore"):
                        for j, slope in function(variables).slopes.items():
                            gradients[rows, i, j] = slope
                except ZeroDivisionError:
                    gradients[rows, i] = math.nan
        return gradients + Fraction(0) if exact else gradients

    def largest(self, sign: int, corners: Corners) -> Array:
        """For each objective, a bound on ``sign`` times it over a box; inf where none is found."""

        def bound(tree: sympy.Expr) -> float:
            function = self._compiled(tree, INTERVALS)
            return supremum(lambda box: sign * function(box), corners, _splits([tree]))

        with deep_recursion():
            return np.array([bound(parsed.tree) for parsed in self.parsed])

    def curvature(self, corners: Corners) -> float:
        """A bound on the norms of the Hessians over a box; inf if none is found."""
        with deep_recursion():
            return max(supremum(norm, corners, splits) for norm, splits in self._hessian_norms)

    @cached_property
    def _hessian_norms(self) -> list[tuple[Callable[[Sequence[Any]], Any], int]]:
        return [self._hessian_norm(parsed.tree) for parsed in self.parsed]

    def _hessian_norm(self, tree: sympy.Expr) -> tuple[Callable[[Sequence[Any]], Any], int]:
        """A Hessian that is written out gives the tighter bound, since its terms can cancel."""
        if sum(_nodes(term) * len(term.free_symbols) ** 2 for term in sympy.Add.make_args(tree)) > HESSIAN_WORK:
            jet = self._compiled(tree, _CURVATURE.algebra)

            def gershgorin(box: Sequence[object]) -> Any:
                return max((row.b for row in jet(_CURVATURE.variables(box)).rows.values()), default=iv.mpf(0))

            return gershgorin, _splits([tree]) // 8
        slopes = self._derivatives(tree).items()
        hessian = {(i, j): entry for i, slope in slopes for j, entry in self._derivatives(slope).items() if j >= i}
        entries = {place: self._compiled(entry, INTERVALS) for place, entry in hessian.items()}
        return hessian_norm(entries), _splits(hessian.values())

    def _derivatives(self, tree: sympy.Expr) -> dict[int, sympy.Expr]:
        """The partial derivatives, by position, for the variables that occur."""
        terms: dict[int, list[sympy.Expr]] = {}
        for term in sympy.Add.make_args(tree):  # term by term, a long sparse sum stays cheap
            for symbol in sorted(term.free_symbols, key=self._positions.__getitem__):
                terms.setdefault(self._positions[symbol], []).append(term.diff(symbol))
        return {position: sympy.Add(*parts) for position, parts in terms.items()}


def _or_nan(function: Any, x: Array) -> Any:
    try:
        return function(x)
    except ZeroDivisionError:
        return math.nan


def _nodes(tree: sympy.Expr) -> int:
    return sum(1 for _ in sympy.preorder_traversal(tree))


def _splits(trees: Iterable[sympy.Expr]) -> int:
    return min(64, INTERVAL_WORK // (sum(map(_nodes, trees)) + 1))
