"""A claim about an average, taken apart: the number that each run gives, and the limit on its mean."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import sympy
from sympy.core.relational import Relational

from wcc.base.errors import InputError
from wcc.base.numbers import Array, to_floats
from wcc.claims.evidence import Evidence, Unreached
from wcc.claims.printing import text
from wcc.claims.rowwise import column_of, rows_of
from wcc.claims.symbols import f_min
from wcc.claims.terms import Average, Expected, Extreme, Least, Measured, Probability, Term, Yielded, j, k
from wcc.measures.resolution import drowned
from wcc.trace import AlgorithmTrace

COUNTS = ("j_eps", "Nf", "K_eps")
ENDLESS = 10**30  # times the count so far


@dataclass(frozen=True)
class Question:
    """Whether the mean of ``sample`` is at most ``limit``, or ``at_least`` that.

    With ``least_so_far`` it is the least of the means up to k. ``floor`` is a formula that no sample is below, if
    the yielded numbers are never negative. ``rises`` is 1 if a sample rises with the counts, −1 if it falls, else 0.
    """

    sample: sympy.Expr
    limit: sympy.Expr
    at_least: bool
    is_event: bool
    least_so_far: bool
    floor: sympy.Expr | None
    rises: int


def counts_in(formula: sympy.Basic) -> list[sympy.Symbol]:
    return [symbol for symbol in formula.free_symbols if symbol.name in COUNTS]


def _is_random(formula: sympy.Basic) -> bool:
    return bool(formula.has(Term) or counts_in(formula))


def _of_one_run(formula: sympy.Expr) -> sympy.Expr:
    """The number whose mean this is. That exists if the formula is linear in its averages."""
    if isinstance(formula, Expected):
        return formula.args[0]
    if isinstance(formula, Probability):
        return sympy.Piecewise((1, formula.args[0]), (0, True), evaluate=False)
    if not formula.has(Average):
        if _is_random(formula):
            raise InputError(f"{text(formula)} differs from run to run, so it must stand inside expected(…)")
        return formula
    if isinstance(formula, sympy.Sum):
        return sympy.Sum(_of_one_run(formula.function), *formula.limits)
    if formula.is_Add or (formula.is_Mul and sum(factor.has(Average) for factor in formula.args) == 1):
        return formula.func(*map(_of_one_run, formula.args))
    raise InputError(f"{text(formula)} is not linear in its averages; solve the inequality for the average")


def _floor(sample: sympy.Expr) -> sympy.Expr | None:
    above: list[sympy.Symbol] = []

    def signed(node: sympy.Basic) -> sympy.Basic:
        if isinstance(node, sympy.Sum | Extreme):
            inner = _floor(node.function)
            known = (
                inner is not None
                and inner.free_symbols <= node.free_symbols
                and (inner == 0 or isinstance(node, Extreme))
            )
            return inner + unknown() if known else sympy.Dummy(real=True)
        if isinstance(node, sympy.Piecewise):
            return unknown() if all(signed(value).is_nonnegative for value, _ in node.args) else sympy.Dummy(real=True)
        if isinstance(node, Term) or node in counts_in(node):
            return unknown() + (f_min if isinstance(node, Measured) and node.name == "f" else 0)
        return node.func(*map(signed, node.args)) if node.args else node

    def unknown() -> sympy.Symbol:
        above.append(sympy.Dummy(nonnegative=True))
        return above[-1]

    formula = signed(sample)
    for floor in (formula.xreplace(dict.fromkeys(above, sympy.S.Zero)), sympy.S.Zero):
        if not floor.has(sympy.Dummy, sympy.zoo, sympy.nan) and sympy.expand(formula - floor).is_nonnegative:
            return floor
    return None


def _direction(formula: sympy.Basic) -> int:
    """1 if the formula can only rise with the counts, −1 if it can only fall, and otherwise 0."""
    if isinstance(formula, sympy.Piecewise):
        relation = formula.args[0].cond
        is_event = [value for value, _ in formula.args] == [1, 0] and getattr(relation, "rel_op", "") in (
            "<",
            "<=",
            ">",
            ">=",
        )
        return _direction(relation.gts - relation.lts) if is_event else 0
    if any(counts_in(part) for part in formula.atoms(Term, Extreme, sympy.Sum, sympy.Piecewise)):
        return 0
    positive = {count: sympy.Dummy(positive=True) for count in counts_in(formula)}
    slopes = [formula.xreplace(positive).diff(count) for count in positive.values()]
    return 1 if all(s.is_nonnegative for s in slopes) else -1 if all(s.is_nonpositive for s in slopes) else 0


@lru_cache(maxsize=256)
def question_of(relation: Relational) -> Question:
    lesser, greater = (
        [sympy.Add(*(term for term in sympy.Add.make_args(side) if term.has(Average) == has)) for has in (True, False)]
        for side in (relation.lts, relation.gts)
    )
    at_least = lesser[0] == 0
    average, limit = (
        (greater[0], lesser[1] - greater[1]) if at_least else (lesser[0] - greater[0], greater[1] - lesser[1])
    )
    so_far = isinstance(average, Least) and average.limits[0] == (j, 0, k) and not at_least
    if so_far:
        average = average.function.xreplace({j: k})
    sample = _of_one_run(average)
    is_event = isinstance(average, Probability)
    return Question(sample, _of_one_run(limit), at_least, is_event, so_far, _floor(sample), _direction(sample))


class Sample(NamedTuple):
    """What one run gives, for each k. Its number is from ``low`` to ``high``, which differ if it was cut short."""

    low: Array
    high: Array
    limit: Array
    floor: Array
    exists: Array
    spoken_of: Array


def sample_of(run: Evidence, question: Question, where: sympy.Basic) -> Sample:
    if _is_random(where):
        raise InputError(f"the condition {text(where)} differs from run to run, so it can't choose the k of an average")
    rows = run.claim.rows if run.claim.rows != "run" else rows_of(question.sample, question.limit, where)
    limit, mask = column_of(run, question.limit, rows), column_of(run, where, rows)
    try:
        values, exists = column_of(run, question.sample, rows)
        low = high = to_floats(values)
    except Unreached:
        low, high, exists = _cut_short(run, question, rows)
    floor = np.full(1, -np.inf)
    if question.floor is not None and not _has_negative_yields(run, question):
        floor = to_floats(column_of(run, question.floor, rows).values)
    if isinstance(trace := run.unwatched.trace, AlgorithmTrace) and rows != "run":
        exists = exists & ~np.logical_or.accumulate(drowned(trace))
    spoken_of = mask.values & mask.exists & limit.exists
    return Sample(*np.broadcast_arrays(low, high, to_floats(limit.values), floor, exists, spoken_of))


def _has_negative_yields(run: Evidence, question: Question) -> bool:
    trace = run.unwatched.trace
    columns = trace.yielded if isinstance(trace, AlgorithmTrace) else {}
    return any((columns[term.name] < 0).any() for term in question.sample.atoms(Yielded) if term.name in columns)


def _cut_short(run: Evidence, question: Question, rows: str) -> tuple[Array, Array, Array]:
    """A count that wasn't reached is anything from the count so far up."""
    unknown = (0.0, 1.0) if question.is_event else (-np.inf, np.inf)
    if not question.rises:
        return np.full(1, unknown[0]), np.full(1, unknown[1]), np.ones(1, dtype=bool)
    ends = []
    for run.stand_in in (1, ENDLESS):
        ends.append(column_of(run, question.sample, rows))
    run.stand_in = None
    so_far, at_last = (to_floats(end.values) for end in ends)
    if not question.is_event:
        at_last = np.where(at_last == so_far, so_far, question.rises * np.inf)
    return np.minimum(so_far, at_last), np.maximum(so_far, at_last), ends[0].exists
