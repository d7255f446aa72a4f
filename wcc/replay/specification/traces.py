"""`check_trace`: does a recorded run follow the pseudocode?"""

import math
from contextlib import suppress

from wcc.base.numbers import Number
from wcc.blackbox.task import Task
from wcc.replay.findings import Conformance, Departed, Ended
from wcc.replay.specification.algorithms import explore, replay
from wcc.replay.specification.ends import CUT_SHORT, check_starts, check_stop
from wcc.replay.specification.following import Following
from wcc.replay.specification.record import Asked
from wcc.replay.specification.rules import ANY, read_rules
from wcc.solver import Method
from wcc.trace import NOT_POLLED, Trace


def check_trace(trace: Trace, method: Method | None = None, task: Task | None = None) -> Conformance:
    """Replay Algorithms 1 to 3 on a run's own values, and find the first line that it breaks.

    Parameters
    ----------
    trace : `wcc.Trace`
        If it holds no trials, as that of `wcc.minimize` doesn't, its rejections are taken on trust.
    method : `wcc.Method`
        For a variant, whose own ``margin``, ``shrink`` and ``grow`` are otherwise taken on trust.
    task : what the solver was asked
        It gives the method, and lets the start, the bounds and the limits be checked too.

    Examples
    --------
    >>> from wcc import minimize
    >>> check_trace(minimize(lambda x: [x[0] ** 2, (x[0] - 4) ** 2], [9], "max", max_iter=20).trace).conforms
    True
    """
    if trace.layers:
        return Conformance(0, undecided=f"The pseudocode has no {' and no '.join(trace.layers)}.")
    if trace.parameters.design.is_written_out:
        return Conformance(0, undecided="The run is of an algorithm that is written out, and is its own pseudocode.")
    if not trace.starts:
        return Conformance(0, undecided="The run ended before it had a start point.")
    rules = read_rules(trace.parameters, method or (task and task.settings.method))
    run = Following(trace, rules, asked := None if task is None else Asked.of(task))
    found = [_follow(run)]
    for reading in range(1, len(run.trials.readings) if run.trials else 1):  # of where the start points end
        if found[-1].departure is not None:
            found.append(_follow(Following(trace, rules, asked, reading)))
    return max(found, key=lambda one: math.inf if one.departure is None else one.departure.evaluation)


def _follow(run: Following) -> Conformance:
    trace = run.trace
    try:
        check_starts(run)
        for steps in trace.start_steps.tolist():
            run.add_point(steps)
        with suppress(Ended):
            (_own_loop if trace.parameters.design.has_own("loop") else replay)(run)
        check_stop(run)
    except Departed as departed:
        return Conformance(max(departed.departure.evaluation - 1, 0), departed.departure)
    return Conformance(run.nfev if trace.status in CUT_SHORT else trace.nfev, trusted=_trusted(run))


def _own_loop(run: Following) -> None:
    """A variant's loop chooses its centres and floors. Each exploration is still checked."""
    while run.now is not None:
        run.k = run.now.iteration
        explore(run, run.recorded_centre(), _floor_used(run))
    run.k = run.trace.nit
    raise run.rest_on_its_word()


def _floor_used(run: Following) -> Number | None:
    """A floor that gives the first steps of the next exploration; None if the record doesn't tell."""
    trace, now, first = run.trace, run.now, len(run.pairs.all)
    assert now is not None
    if now.direction_set == NOT_POLLED:
        return trace.accepted_step[first : first + 1].tolist()[0] if now.points_after > first else None
    design = trace.parameters.design
    if now.points_after == first:
        nus = [] if design.has_own("shrink") else [step / trace.parameters.theta for step in now.steps]
    else:
        nus, found = list(now.steps), slice(first, now.points_after)
        for i, step in reversed(
            list(zip(trace.accepted_along[found], trace.accepted_step[found].tolist(), strict=True))
        ):
            nus[i] = step
    return None if trace.parameters.search_trials or not nus else min(nus)


def _trusted(run: Following) -> tuple[str, ...]:
    parameters, rules = run.trace.parameters, run.rules
    design = parameters.design
    unknown = [hook for hook in ("margin", "shrink", "grow") if getattr(rules, hook) is None]
    gaps = {
        "the rejected trials": not run.follows_trials,
        f"the method's own {' and '.join(unknown)}": bool(unknown),
        "the method's own exploration": design.has_own("explore"),
        "the centres and floors of the method's own loop": design.has_own("loop"),
        "which listed pair is selected": rules.selection == ANY and design.one_centre,
        "the polls that meet a bound": run.lost_a_poll,
        "where the search step looks": parameters.search_trials > 0,
        "how the directions are chosen": parameters.directions in ("rotation", "callable")
        or (
            parameters.directions == "descent"
            and not (run.follows_trials and run.asked and not parameters.search_trials)
        ),
        "the start, bounds and limits that were asked for": run.asked is None,
    }
    return tuple(gap for gap, is_open in gaps.items() if is_open)
