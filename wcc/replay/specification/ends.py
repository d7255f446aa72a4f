"""The two ends of a trace: its first list, and its reason for stopping."""

import sys
from typing import TYPE_CHECKING

import numpy as np

from wcc.base.numbers import Number
from wcc.replay.findings import COUNTS, STOPPING
from wcc.replay.specification.pairs import Pair, non_dominated

if TYPE_CHECKING:
    from wcc.replay.specification.recorded import Recorded

CUT_SHORT = ("interrupted", "error")  # these stop a run anywhere, even between two entries of its record
UNBOUNDED_BELOW, RUNAWAY = -1e150, 1e12


def check_starts(run: "Recorded") -> None:
    """Reading 4: L_0 is the non-dominated start points, each with its first steps."""
    trace, asked, trials, line = run.trace, run.asked, run.trials, run.rules.lines.data
    run.nfev, listed = trace.start_nfev, slice(trace.starts)
    found = [trace.x[listed].tolist(), trace.fun[listed].tolist()]
    kept = non_dominated(found[1] if trials is None else trials.values(0, trials.starts))
    points, values = (trace.x, trace.fun) if trace.trials is None else trace.trials
    if asked is not None and trials is not None:
        count = min(len(asked.starts), len(points)) if trace.nfev == trace.start_nfev else len(asked.starts)
        evaluated = points[: count if trace.parameters.design.scaled else trials.starts]
        if evaluated.tolist() != asked.starts[:count].tolist():
            raise run.departure(line, asked.starts, evaluated, "the start points are not those given")
    if found != [points[kept].tolist(), values[kept].tolist()]:
        raise run.departure(line, points[kept], found[0], "the first list is not the non-dominated start points")
    if trials is not None and (trace.accepted_at[listed] != trials.nfev[kept]).any():
        raise run.departure(COUNTS, trials.nfev[kept], trace.accepted_at[listed], "a start has another number")
    if (
        (trace.accepted_along[listed] != -1).any()
        or trace.accepted_step[listed].any()
        or trace.accepted_margin[listed].any()
    ):
        raise run.departure(line, None, trace.accepted_step[listed], "a start point is recorded as found by a step")
    if asked is not None and (trials is not None or asked.step.ndim < 2):
        steps = np.broadcast_to(asked.step, (len(asked.starts), trace.r))
        steps = steps[[row if row < len(steps) else 0 for row in kept]]  # a sampled start has the first one's
        if steps.tolist() != trace.start_steps.tolist():
            raise run.departure(line, steps, trace.start_steps, "the first steps are not those given")


def check_stop(run: "Recorded") -> None:
    """The run stopped where its status says, and its totals are those of its trials."""
    trace, asked = run.trace, run.asked
    if asked is not None:
        for name, limit, made in (("max_iter", asked.max_iter, trace.nit), ("max_evals", asked.max_evals, trace.nfev)):
            if (limit is not None and made > limit) or (trace.status == name and made != limit):
                raise run.departure(STOPPING, limit, made, f"the run does not stop at {name}")
    if trace.status in CUT_SHORT:
        return
    if trace.nit != run.k:
        raise run.departure(run.rules.lines.iterate, run.k, trace.nit, "the count of iterations is wrong")
    if run.trials is not None:
        failures = int((run.trials.paid & ~run.trials.usable).sum())
        if trace.nfev != run.trials.nfev[-1]:
            raise run.departure(COUNTS, run.trials.nfev[-1], trace.nfev, "nfev is not the number of evaluations")
        if trace.nonfinite + trace.errors != failures and not trace.parameters.design.scaled:
            raise run.departure(COUNTS, failures, trace.nonfinite + trace.errors, "the failures are miscounted")
    for point in np.flatnonzero((trace.fun[trace.starts :] < UNBOUNDED_BELOW).any(axis=1))[:1] + trace.starts:
        if not trace.parameters.design.scaled and (point + 1 < len(trace.x) or trace.status != "unbounded"):
            reason = "the run goes on past a value that shows an objective to be unbounded"
            raise run.departure(
                STOPPING, UNBOUNDED_BELOW, trace.fun[point], reason, trace.accepted_at[point] - run.nfev
            )
    if not _has_cause(run):
        raise run.departure(STOPPING, None, trace.status, "the run stops, but the cause that it gives does not hold")


def _has_cause(run: "Recorded") -> bool:
    trace, asked, status = run.trace, run.asked, run.trace.status
    if trace.parameters.design.has_own("loop"):
        return True
    explored = int(trace.nfev_after[-1]) if len(trace.centre) else trace.start_nfev
    between_iterations = trace.nfev == explored and len(trace.centre) == (trace.iteration < trace.nit).sum()
    if status in ("max_iter", "callback"):
        return between_iterations
    if status == "fixed":
        return trace.nfev == trace.start_nfev and (asked is None or (run.box is not None and run.box[0] == run.box[1]))
    if status == "unbounded" and min(run.pairs.all[-1].value) < UNBOUNDED_BELOW:
        return True
    if status == "step_tol":
        return between_iterations and (asked is None or any(step <= asked.step_tol for _, step in run.next_up()))
    if status in ("precision", "unbounded"):
        reach = RUNAWAY * (max(map(abs, run.pairs.all[0].x)) + trace.start_steps.max())
        stuck = [pair for pair, step in run.next_up() if _is_stuck(run, pair, run.rules.c * step)]
        if status == "precision" and trace.parameters.design.has_own("margin"):
            return True  # it may underflow at any trial
        return any((max(map(abs, pair.x)) > reach) == (status == "unbounded") for pair in stuck)
    return status != "finished"


def require_not_stuck(run: "Recorded", centre: Pair, floor: Number) -> None:
    first = centre.x[0]
    if (first + floor == first or floor < 1e-100) and _is_stuck(run, centre, floor):
        raise run.departure(STOPPING, None, centre.x, "the run goes on at a point where precision is exhausted", 1)


def _is_stuck(run: "Recorded", pair: Pair, floor: Number) -> bool:
    """Whether floats can't tell a trial from the centre, or the margin from zero."""
    step, margin = max(*pair.steps, floor), run.rules.margin
    no_margin = margin is None or margin(floor) < sys.float_info.min
    return not run.trace.exact and (no_margin or all(a + step == a == a - step for a in pair.x))
