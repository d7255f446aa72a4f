"""Does this log follow that method?"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from wcc.auditing.fitting import Fitting
from wcc.auditing.requests import Request
from wcc.auditing.rerun import follow_own_code, rerun
from wcc.base.numbers import Array
from wcc.logs import Log
from wcc.problem import Problem
from wcc.replay.logs import follow
from wcc.replay.rounding import Precision
from wcc.replay.specification import Conformance
from wcc.replay.specification.logged import EFFORT, Claimed, check_log
from wcc.replay.specification.rules import ANY, SELECTIONS
from wcc.solver import Algorithm, ListView, Method
from wcc.trace import Trace


@dataclass(frozen=True, eq=False)
class Conformity:
    """``fits`` are the changes under which a log that departs would conform. One that conforms has a ``trace``.

    ``repeats`` names the harmless evaluations that were passed over, in a sentence.
    """

    method: Method
    found: Conformance
    fits: tuple[str, ...] = ()
    trace: Trace | None = None
    notes: tuple[str, ...] = ()
    repeats: str = ""


def conformity(log: Log, precision: Precision, request: Request, problem: Problem | None) -> Conformity:
    """``log`` is minimized. Only the trace of a rounded log calls the objective, for the digits that it lost."""
    if reason := _obstacle(log, request):
        return Conformity(request.method, Conformance(0, undecided=reason))
    kept, repeats = np.arange(len(log.x)), []
    again = _repeated_starts(log, len(request.task().starts))
    if len(again) and _replayed(log.taking(kept[: again[-1] + 1]), precision, request)[0].departure:
        kept = np.delete(kept, again)
        repeats.append(f"{_evaluations(log, again)} the start, which the pseudocode evaluates once.")
    found = _as_it_stands(log.taking(kept), precision, request, problem)
    if found.found.departure and found.found.evaluations == len(kept) - 1 and _ends_with_its_answer(log):
        kept = kept[:-1]
        repeats.append(f"{_evaluations(log, np.array([-1]))} a non-dominated point, once the run has ended.")
        found = _as_it_stands(log.taking(kept), precision, request, problem)
    if not repeats:
        return found
    # The findings count the rows that were kept, and the report counts as the log does.
    departure, followed = found.found.departure, int(np.append(kept, len(log.x))[found.found.evaluations])
    departure = departure and replace(departure, evaluation=int(kept[min(departure.evaluation, len(kept)) - 1]) + 1)
    words = " ".join([*repeats, "The replay passes over that, and the trace leaves it out."])
    notes = found.notes if found.found.conforms and followed == len(log.x) else (words, *found.notes)
    return replace(
        found, found=replace(found.found, evaluations=followed, departure=departure), notes=notes, repeats=words
    )


def _obstacle(log: Log, request: Request) -> str:
    """Why no replay can tell; empty if one can."""
    if request.layers:
        return f"The pseudocode has nothing for the run's settings {', '.join(request.layers)}."
    if not log.in_time_order:
        return "A replay needs the rows in the order of time."
    if log.nfev > len(log.x):
        return f"A replay needs every evaluation, and the log has {len(log.x):,} of {log.nfev:,}."
    return ""


def _evaluations(log: Log, rows: Array) -> str:
    first, last = log.numbers[rows[[0, -1]]]
    return f"Evaluation {first} repeats" if first == last else f"Evaluations {first} to {last} repeat"


def _repeated_starts(log: Log, starts: int) -> Array:
    """The rows straight after the start points that have the point and the values of one of them."""
    rows, end = np.hstack([log.x, log.fun]), starts
    while end < len(rows) and (rows[:starts] == rows[end]).all(axis=1).any():
        end += 1
    return np.arange(starts, end)


def _ends_with_its_answer(log: Log) -> bool:
    """Whether the last row evaluates again a point that nothing dominates, as a program does to print its result."""
    is_repeat = (log.x[:-1] == log.x[-1]).all(axis=1) & (log.fun[:-1] == log.fun[-1]).all(axis=1)
    dominates = (log.fun <= log.fun[-1]).all(axis=1) & (log.fun < log.fun[-1]).any(axis=1)
    return bool(is_repeat.any() and not dominates.any())


def _replayed(log: Log, precision: Precision, request: Request) -> tuple[Conformance, Request, list[str]]:
    """The finding, the request whose run the log is, and notes."""
    if isinstance(request.method, Algorithm):
        return follow(request.task(), log.x, log.fun, precision), request, []
    claimed = request.claimed()
    if claimed is None or (claimed.rules.selection == ANY and claimed.cache and not claimed.rules.every_centre):
        note = f"The specification can't foresee the points of {request.method.title}, so its own code was replayed."
        return follow_own_code(log, precision, request), request, [note]
    return _by_specification(log, precision, request, claimed)


def _as_it_stands(log: Log, precision: Precision, request: Request, problem: Problem | None) -> Conformity:
    method, claimed = request.method, request.claimed()
    found, request, notes = _replayed(log, precision, request)
    if found.conforms and claimed and found.evaluations <= len(claimed.starts) < len(log.x):
        found = replace(found, undecided="The first step is too small for the log's digits to show.")
    if not found.conforms:
        fitting = Fitting(log, precision, request, found.evaluations)
        return Conformity(method, found, fitting.fits() if found.departure and claimed else (), notes=tuple(notes))
    trace = rerun(log, precision, request, found.evaluations, problem if precision.digits else None).trace
    if trace.nfev < found.evaluations:
        notes.append(
            f"The trace holds the first {trace.nfev:,} evaluations. There the log went the other way from wcc's own "
            "run, in a choice that the pseudocode or the rounding leaves open."
        )
    return Conformity(method, found, (), trace if trace.starts else None, tuple(notes))


def _by_specification(
    log: Log, precision: Precision, request: Request, claimed: Claimed
) -> tuple[Conformance, Request, list[str]]:
    """The finding, the request whose run the log is, and notes."""
    rules, method = claimed.rules, request.method
    if method.takes("selection") and "selection" not in request.keywords:
        return _by_any_criterion(log, precision, request, claimed)
    found, centres = check_log(log.x, log.fun, precision, claimed, EFFORT)
    if rules.selection != ANY or rules.every_centre or not found.conforms:
        return found, request, []
    if method.design.has_own("selection") or callable(request.keywords.get("selection")):
        own = follow_own_code(log, precision, request, rules.lines.select)
        return found if own.conforms else own, request, []
    return found, _through(request, centres), []


def _by_any_criterion(
    log: Log, precision: Precision, request: Request, claimed: Claimed
) -> tuple[Conformance, Request, list[str]]:
    """Line 3 of Algorithm 3 allows any, so with none given our rules are only the first guesses."""
    findings: list[Conformance] = []
    for rule in (*SELECTIONS, *[ANY] * (not claimed.cache)):
        guess = replace(claimed, rules=replace(claimed.rules, selection=rule))
        found, centres = check_log(log.x, log.fun, precision, guess, EFFORT // 3)
        if found.conforms:
            how = "as line 3 allows, but by no rule of ours" if rule == ANY else f"by the rule {rule}"
            chosen = _through(request, centres) if rule == ANY else request.changed(selection=rule)
            return found, chosen, [f"Its centres are selected {how}."] if findings else []
        findings.append(found)
    return max(findings, key=lambda found: (found.conforms is None, found.evaluations)), request, []


def _through(request: Request, centres: list[int]) -> Request:
    """The request whose selection takes these centres in turn."""

    def selection(view: ListView) -> int:
        with suppress(LookupError, ValueError):
            return view.points.index(centres[view.k])
        return 0

    return request.changed(selection=selection)
