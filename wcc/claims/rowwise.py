"""A formula on a run: its value for each k, in the run's arithmetic, and whether it exists there."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
import sympy
from sympy.logic.boolalg import BooleanAtom

from wcc.base.errors import InputError
from wcc.base.numbers import Array, to_floats
from wcc.claims.evidence import Evidence, Undecided
from wcc.claims.formulas import evaluate
from wcc.claims.printing import text
from wcc.claims.sequences import OF_LISTS, sequence_of
from wcc.claims.terms import Average, Extreme, Least, Measured, Term, k

Indices = Mapping[sympy.Symbol, Array]
RELATIONS: dict[str, Callable[..., Array]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_FOLDED: dict[type, Callable[[Array, Array], Array]] = {
    sympy.Add: np.add,
    sympy.Mul: np.multiply,
    sympy.Min: np.minimum,
    sympy.Max: np.maximum,
    sympy.And: np.logical_and,
    sympy.Or: np.logical_or,
}
NEEDS_SEEDS = "It is about an average over many runs, which `wcc verify --seeds 200` makes."


class Column(NamedTuple):
    """Both have a row for each k, or one row for all. A value that doesn't exist is 1."""

    values: Array
    exists: Array


def rows_of(*formulas: sympy.Basic) -> str:
    """What k counts in these formulas."""
    if not any(k in formula.free_symbols for formula in formulas):
        return "run"
    names = {term.name for formula in formulas for term in formula.atoms(Measured)}
    return "centres" if names.difference(OF_LISTS) else "lists"


@lru_cache(maxsize=4096)
def is_constant(formula: sympy.Basic) -> bool:
    return isinstance(formula, sympy.Expr) and not formula.has(Term, Extreme, Average, sympy.Sum, sympy.Piecewise)


@lru_cache(maxsize=256)
def _general(node: sympy.Basic) -> tuple[sympy.Expr, list[sympy.Symbol], Callable[..., Array]]:
    """The node's function of symbols, and of float arrays."""
    symbols = list(sympy.symbols(f"argument:{len(node.args)}", real=True))
    formula = node.func(*symbols)
    return formula, symbols, sympy.lambdify(symbols, formula, ["scipy", "numpy"])


class _Evaluator:
    def __init__(self, run: Evidence) -> None:
        self._run, self._exact = run, run.trace.exact

    def column(self, node: sympy.Basic, at: Indices) -> Column:
        if is_constant(node) and at.keys().isdisjoint(node.free_symbols):
            return _everywhere(np.array([self._run.number(node)]))
        if isinstance(node, BooleanAtom):
            return _everywhere(np.array([bool(node)]))
        if node in at:
            return _everywhere(self._in_kind(at[node]))
        if isinstance(node, Term):
            return self._term(node, at)
        if isinstance(node, sympy.Sum | Extreme):
            return self._ranging(node, at)
        if isinstance(node, sympy.Piecewise):
            return self._piecewise(node, at)
        if isinstance(node, Average):
            raise Undecided(NEEDS_SEEDS)
        parts = [self.column(argument, at) for argument in node.args]
        values, exists = [part.values for part in parts], reduce(np.logical_and, [part.exists for part in parts])
        if node.is_Pow:  # a quotient by 0 doesn't exist, such as 1/√k at k = 0
            exists = exists & ((values[0] != 0) | (values[1] >= 0))
            values[0] = np.where(exists, values[0], self._in_kind(np.ones(1, dtype=int)))
        return Column(self._applied(node, values), exists)

    def _in_kind(self, values: Array) -> Array:
        """Whole numbers as the run's reals: NumPy's would overflow, and Python's divide into floats."""
        if values.dtype.kind not in "iu":
            return values
        return values.astype(object) * Fraction(1) if self._exact else values.astype(float)

    def _applied(self, node: sympy.Basic, values: list[Array]) -> Array:
        if node.func in _FOLDED:
            return reduce(_FOLDED[node.func], values)
        if node.is_Relational:
            return RELATIONS[node.rel_op](*values)
        if isinstance(node, sympy.Not):
            return ~values[0]
        if node.is_Pow and (not self._exact or node.exp.is_Integer):
            return np.asarray(values[0] ** values[1])
        formula, symbols, in_floats = _general(node)
        if not self._exact:
            return to_floats(in_floats(*values))
        names = [symbol.name for symbol in symbols]
        rows = (dict(zip(names, row, strict=True)) for row in zip(*np.broadcast_arrays(*values), strict=True))
        return np.array([Fraction(evaluate(formula, row.__getitem__)) for row in rows], dtype=object)

    def _index(self, formula: sympy.Expr, at: Indices) -> Column:
        if formula in at:
            return _everywhere(at[formula])
        if formula.has(sympy.oo):
            raise InputError("no run is endless, so sum up to k: the claim is then checked for every k")
        values, exists = self.column(formula, at)
        if (values % 1 != 0).any():
            raise InputError(f"the index {text(formula)} is not a whole number")
        return Column(np.clip(values, -(2**60), 2**60).astype(int), exists)

    def _term(self, term: Term, at: Indices) -> Column:
        sequence, (index, exists) = self._in_kind(sequence_of(self._run, term)), self._index(term.index, at)
        one = self._in_kind(np.ones(1, dtype=int))
        exists = exists & (index >= 0) & (index < len(sequence))
        values = np.append(sequence, one)[np.where(exists, index, -1)]
        return Column(np.where(values == values, values, one), exists & (values == values))

    def _piecewise(self, node: sympy.Piecewise, at: Indices) -> Column:
        values, exists = self._in_kind(np.ones(1, dtype=int)), np.zeros(1, dtype=bool)
        for formula, when in reversed(node.args):
            case, chosen = self.column(formula, at), self.column(when, at)
            values = np.where(chosen.values, case.values, values)
            exists = chosen.exists & np.where(chosen.values, case.exists, exists)
        return Column(values, exists)

    def _ranging(self, node: sympy.Sum | Extreme, at: Indices) -> Column:
        """A sum over no index is 0, and an extreme over none doesn't exist."""
        *inner, (index, *ends) = node.limits
        function = sympy.Sum(node.function, *inner) if inner else node.function
        fold = np.add if isinstance(node, sympy.Sum) else np.minimum if isinstance(node, Least) else np.maximum
        first, last = (self._index(end, at) for end in ends)
        low, high, exists = np.broadcast_arrays(first.values, last.values, first.exists & last.exists)
        if function.has(Term):  # no sequence is longer, so a term past this doesn't exist
            high = np.minimum(high, low + len(self._run.trace.centre) + 2)
        outer = {symbol: at[symbol] for symbol in function.free_symbols - {index} if symbol in at}
        rows = max([len(low), *map(len, outer.values())])
        low, high, exists = (np.broadcast_to(column, rows) for column in (low, high, exists))
        shared = not outer and (low == low[:1]).all()  # one running total then serves every row
        values, found = np.repeat(self._in_kind(np.zeros(1, dtype=int)), rows), exists & (fold is np.add)
        for group in [np.arange(rows)] if shared else np.arange(rows)[:, None]:
            if len(group := group[exists[group] & (high[group] >= low[group])]):
                span = np.arange(low[group[0]], high[group].max() + 1)
                here = {symbol: np.broadcast_to(column, rows)[group] for symbol, column in outer.items()}
                terms, known = (np.broadcast_to(c, len(span)) for c in self.column(function, here | {index: span}))
                values[group] = fold.accumulate(terms)[high[group] - span[0]]
                found[group] = np.logical_and.accumulate(known)[high[group] - span[0]]
        return Column(np.where(found, values, self._in_kind(np.ones(1, dtype=int))), found)


def _everywhere(values: Array) -> Column:
    return Column(values, np.ones(1, dtype=bool))


def column_of(run: Evidence, formula: sympy.Basic, rows: str = "") -> Column:
    """The formula at each of these rows; by default, at those of the run's claim."""
    if (key := (formula, rows := rows or run.claim.rows, run.stand_in)) not in run.columns:
        iterations = run.iterations_of(rows)
        if iterations is None and k in formula.free_symbols:
            raise InputError(f"{text(formula)} depends on k, and the claim has no row for each k")
        names = {term.name in OF_LISTS for term in formula.atoms(Measured)} | {rows == "lists"}
        if iterations is not None and len(names) > 1 and not run.trace.parameters.design.one_centre:
            raise InputError(
                f"k would count both the lists and the explorations, of which {run.trace.parameters.method} makes "
                "several in an iteration; speak of one or the other"
            )
        with np.errstate(all="ignore"):
            run.columns[key] = _Evaluator(run).column(
                formula, {} if iterations is None else {k: np.arange(len(iterations))}
            )
    return Column(*run.columns[key])


@dataclass(frozen=True)
class Rowwise:
    """A formula as a function of the run."""

    formula: sympy.Basic

    def __call__(self, run: Evidence) -> Array:
        if is_constant(self.formula) and k not in self.formula.free_symbols and run.claim.rows == "run":
            return np.array([run.value(self.formula)], dtype=object)  # exactly, since a count may meet its bound
        return column_of(run, self.formula).values

    def exists(self, run: Evidence) -> Array:
        if is_constant(self.formula) and k not in self.formula.free_symbols:
            return np.ones(1, dtype=bool)
        return column_of(run, self.formula).exists

    @property
    def compares_constants(self) -> bool:
        return self.formula.is_Relational and all(is_constant(side) and not side.has(k) for side in self.formula.args)

    def holds_throughout(self, run: Evidence) -> bool:
        """Whether a relation holds at every k for which it exists. One between constants is decided exactly."""
        if self.compares_constants:
            return bool(RELATIONS[self.formula.rel_op](*map(run.value, self.formula.args)))
        values, exists = column_of(run, self.formula, rows_of(self.formula))
        return bool((values | ~exists).all())
