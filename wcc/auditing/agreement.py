"""Whether a log's values are those of the problem, and which of its points the problem allows."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from wcc.base.errors import InputError, ObjectiveError
from wcc.base.numbers import Array, to_floats
from wcc.base.printing import show
from wcc.blackbox.layers.constraints import read_constraints
from wcc.logs import Log
from wcc.problem import Problem
from wcc.problem.box import read_box
from wcc.problem.signs import with_signs
from wcc.replay.rounding import Precision
from wcc.solver.objective import Objective

CLOSE = 1e-9  # two programs for one formula agree to this, against its usual size
CONDITION = 20  # a value that moves no more than this many times its point's relative rounding needs no closer look


def _value(problem: Problem, x: Array, q: int) -> Array:
    try:
        value = to_floats(problem.value(x))
    except ObjectiveError:
        return np.full(q, math.nan)
    if len(value) != q:
        raise InputError(f"the log has {q} objectives, but {problem.name} has {len(value)}; choose with --objectives")
    return value


def _values(problem: Problem, points: Array, q: int) -> Array:
    if problem.takes_grids and len(points) > 1:
        with suppress(ArithmeticError, TypeError, ValueError), np.errstate(all="ignore"):
            return np.stack([np.broadcast_to(value, len(points)) for value in problem(points.T)], axis=1)
    return np.array([_value(problem, x, q) for x in points]).reshape(-1, q)


def _moves_by(problem: Problem, x: Array, value: Array, precision: Precision) -> Array:
    """How far the values move as the point does within its rounding."""
    offsets = np.diag([precision.x.error(abs(item)) for item in x])
    ends = np.array([[_value(problem, x + side * offset, len(value)) for side in (1, -1)] for offset in offsets])
    return np.asarray(2 * np.fmax.reduce(abs(ends - value), axis=1, initial=0).sum(axis=0))


def _first_difference(problem: Problem, log: Log, signs: Array, precision: Precision, rows: Array) -> int | None:
    x, values = to_floats(log.x), to_floats(log.fun)
    usual = np.median(abs(values[np.isfinite(values).all(axis=1)]), axis=0)
    share = max(CLOSE, CONDITION * precision.x.relative, precision.fun.relative)
    for chunk in np.split(rows, [1, 32, *range(4096, len(rows), 4096)]):
        true = _values(problem, x[chunk], len(signs))
        allowed = share * np.maximum(abs(values[chunk]), usual) + precision.fun.absolute
        excess = abs(true - values[chunk] * signs) - allowed
        for i in np.flatnonzero(~(excess <= 0).all(axis=1)):
            if not (excess[i] <= _moves_by(problem, x[chunk[i]], true[i], precision)).all():
                return int(chunk[i])
    return None


def _usable_rows(log: Log, problem: Problem) -> Array:
    if not log.x.size:
        raise InputError(f"{log.source} holds values and no points, so it can't be compared with {problem.name}")
    n = len(problem.variables) or (log.x.shape[1] if problem.x0 is None else np.atleast_2d(problem.x0).shape[1])
    if n != log.x.shape[1]:
        raise InputError(f"the log has {log.x.shape[1]} variables, but {problem.name} has {n}; choose with --variables")
    rows = np.flatnonzero(log.has_values)
    for row in rows[~(abs(log.x[rows]) < np.inf).all(axis=1)]:
        raise InputError(f"{log.place(row)} of {log.source} has values, but its point is not finite")
    return rows


def without_torn_row(log: Log, problem: Problem, signs: Array, precision: Precision) -> Log:
    """A last line with no ending is torn if its values are not the problem's."""
    if not log.may_be_torn or log.lines is None or len(log.x) == 1:
        return log
    last = np.intersect1d(_usable_rows(log, problem), len(log.x) - 1)
    if any(_first_difference(problem, log, way, precision, last) is None for way in (signs, abs(signs))):
        return replace(log, may_be_torn=False)
    note = f"Line {log.lines[-1]}, the last, is cut short and is left out."
    return log.taking(np.arange(len(log.x) - 1)).noting(note)


def has_values_of(problem: Problem, log: Log, signs: Array, precision: Precision) -> bool:
    """Whether the log's values, each times its sign, are the problem's."""
    return _first_difference(problem, log, signs, precision, _usable_rows(log, problem)) is None


def agreeing(problem: Problem, log: Log, signs: Array, precision: Precision) -> Problem:
    """The problem whose minimization the log is. Raises `InputError`, with the row, if their values differ.

    An objective that the log maximizes may have either sign in the problem.
    """
    rows = _usable_rows(log, problem)
    row = _first_difference(problem, log, signs, precision, rows)
    if row is None:
        return problem
    if (signs < 0).any():
        other = _first_difference(problem, log, abs(signs), precision, rows)
        if other is None:
            return with_signs(problem, signs)
        row = max(row, other)
    x, logged = to_floats(log.x[row]), to_floats(log.fun[row])
    true, advice = _value(problem, x, len(signs)), ""
    if np.allclose(abs(true), abs(logged), rtol=1e-4, atol=0) and (true * logged < 0).any():
        advice = "; if the log maximizes, give --maximize " + ",".join(map(str, np.flatnonzero(true * logged < 0) + 1))
    elif np.allclose(sorted(true), sorted(logged), rtol=1e-4, atol=0) and not np.allclose(true, logged, 1e-4, 0):
        advice = "; give the columns in the problem's order with --objectives"
    elif np.allclose(true, logged, rtol=1e-2, atol=0):
        advice = "; if the log is right to fewer digits than it shows, give --digits"
    raise InputError(
        f"the values of {log.source} are not those of {problem.name}: row {row + 1}, which is {log.place(row)}, has "
        f"{show(logged, 9)} at x = {show(x, 9)}, where the problem gives {show(true, 9)}{advice}"
    )


def within_limits(log: Log, problem: Problem, precision: Precision) -> Log:
    """The log in which a point is infeasible if it breaks the problem's bounds or constraints by more than rounding."""
    x, n = to_floats(log.x), log.x.shape[1]
    box = read_box(problem.algorithm.get("bounds", problem.bounds), n, exact=False)
    constraints = read_constraints([problem.constraints, problem.algorithm.get("constraints")], (), n)
    if box is None and constraints is None:
        return log
    errors = np.maximum(precision.x.relative * abs(x), precision.x.absolute)
    infeasible = np.zeros(len(x), dtype=bool)
    if box is not None:
        infeasible |= ((x + errors < box.low) | (x - errors > box.high)).any(axis=1)
    if constraints is not None:
        called = Objective(constraints, exact=False, reject_errors=False, role="constraint")

        def excesses(point: Array) -> Array:
            return np.array(called.values(point))

        for row in np.flatnonzero(~infeasible & np.isfinite(x).all(axis=1)):
            if not ((values := excesses(x[row])) <= 0).all():
                offsets = np.diag(errors[row]) if precision.x.digits else ()
                slack = sum(abs(excesses(x[row] + offset) - values) for offset in offsets)
                infeasible[row] = not (values <= slack).all()
    note = f"The points that break the bounds or the constraints of {problem.name} count as infeasible."
    return log.ruling_out(infeasible).noting(note) if infeasible.any() else log
