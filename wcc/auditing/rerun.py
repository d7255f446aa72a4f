"""Running the method itself on a log's values: to make its trace, or where the specification can't follow it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wcc.auditing.requests import Request
from wcc.base.errors import HookError, ObjectiveError
from wcc.base.numbers import Array, Number, to_floats
from wcc.logs import Log
from wcc.problem import Problem
from wcc.replay.logs import point_errors
from wcc.replay.rounding import Precision
from wcc.replay.specification import Conformance, Departure
from wcc.solver import Method, Status
from wcc.trace import Trace

OWN_CODE = "the method's own code"


class Rerun(NamedTuple):
    """The trace of as many rows as the method asks for in order, and what it asks for next if that is another point."""

    trace: Trace
    asks_for: Array | None


class _Elsewhere(Exception):
    """The method asks for another point than the log's next."""


def rerun(log: Log, precision: Precision, request: Request, count: int, problem: Problem | None = None) -> Rerun:
    """The values are the log's; or, with ``problem``, its own, which have all their digits."""
    task, x = request.task(), to_floats(log.x[:count])
    errors = point_errors(x, precision)
    rows: Iterator[int] = iter(range(count))
    taken = 0

    def answer(point: Array) -> Array:
        nonlocal taken
        if not (abs(to_floats(point) - x[taken := next(rows)]) <= errors[taken]).all():
            raise _Elsewhere
        is_usable = (abs(log.fun[taken]) < math.inf).all()
        return problem.value(point) if problem is not None and is_usable else log.fun[taken]

    try:
        settings = replace(task.settings, max_evals=count, keep_trials=True)
        result = replace(task, problem=Problem(answer), settings=settings).solve()
    except ObjectiveError as error:
        if not isinstance(error.__cause__, _Elsewhere):
            raise
        return Rerun(rerun(log, precision, request, taken, problem).trace if taken else error.result.trace, error.x)
    if result.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    return Rerun(result.trace, None)


def follow_own_code(log: Log, precision: Precision, request: Request, line: str = OWN_CODE) -> Conformance:
    """Whether the method, given the log's values, asks for the log's points."""
    trace, asks_for = rerun(log, precision, request, len(log.x))
    if trace.nfev == len(log.x):
        return Conformance(trace.nfev)
    if precision.digits and not _is_clear_of_rounding(log, precision, request, trace):
        reason = "The next is not the point that the method asks for, but the log's rounding may be the cause"
        return Conformance(
            trace.nfev, undecided=f"The first {trace.nfev:,} evaluations follow it. {reason}; print more digits."
        )
    expected = None if asks_for is None else asks_for.tolist()
    reason = "it asks for another point" if expected else f"it stops here, with the status {trace.status}"
    return Conformance(
        trace.nfev, Departure(trace.nfev + 1, trace.nit, line, expected, log.x[trace.nfev].tolist(), reason)
    )


def _is_clear_of_rounding(log: Log, precision: Precision, request: Request, trace: Trace) -> bool:
    """Whether the run is the same with every margin moved by the rounding, and no tie decided a dominance."""
    if trace.nfev <= trace.start_nfev and not trace.parameters.design.scaled and not trace.parameters.search_trials:
        return True
    parameters = trace.parameters
    reads_values = parameters.design.has_own("selection", "explore", "loop") or parameters.selection == "callable"
    if reads_values or parameters.search_trials or parameters.directions == "descent":
        return False  # its points may be any function of the values
    removed = np.flatnonzero(trace.removed_by >= 0)
    if (trace.fun[removed] == trace.fun[trace.removed_by[removed]]).any():
        return False
    slack, method = 2 * precision.fun.error(np.nanmax(abs(trace.fun))), request.method

    def stops_at(shift: Number) -> int | None:
        shifted = Method("shifted", method, margin=lambda beta, p: method.margin(beta, p) + shift)
        try:
            return rerun(log, precision, request.changed(shifted), trace.nfev + 1).trace.nfev
        except HookError:  # a margin is below the rounding
            return None

    return stops_at(slack) == stops_at(-slack) == trace.nfev
