"""The trials that come before a poll: a search step's, and the differences that give "descent" its direction."""

import math

import numpy as np

from wcc.base.hull import least_norm_points
from wcc.base.numbers import to_floats
from wcc.replay.findings import DIRECTION, SEARCH
from wcc.replay.specification.recorded import Explored, Recorded
from wcc.replay.specification.rules import Point, coordinate_directions, moved, projected

CLOSE = 1e-6  # of the largest slope


def pass_extras(run: Recorded, now: Explored) -> bool:
    """Go on to the poll's first trial. False if that can't be found, since the bounds may have spared any of them."""
    parameters = run.trace.parameters
    probes = run.trace.n if parameters.directions == "descent" else 0
    if probes and not parameters.search_trials and run.follows_trials and (run.asked or not now.clipped):
        _follow_differences(run)
        return True
    if now.clipped:
        return False
    polled = run.trace.r + (now.points_after - len(run.pairs.all)) * run.rules.expands
    count = max(now.trials_after - run.made - polled, 0)
    if count > (most := probes + parameters.search_trials):
        raise run.departure(SEARCH, most, count, "there are too many trials before the poll", 1)
    pass_rejected(run, count - probes)
    run.pass_over(min(count, probes))
    return True


def pass_rejected(run: Recorded, count: int) -> None:
    """Trials of a search step, each of which must fail the test at the floor."""
    for x, value, usable, nfev in run.pass_over(max(count, 0)):
        assert run.rules.margin is not None
        if usable and not run.pairs.values.any_within(value, [run.rules.margin(run.floor)] * len(value)):
            raise run.departure(SEARCH, x, None, "this trial passes the test, but it is not accepted", nfev - run.nfev)


def _probe(run: Recorded, axis: Point) -> Point:
    """A step forward; or, if a bound stops that, the longer of what it leaves forward and backward."""
    x, step = run.centre.x, max(min(run.centre.steps), run.floor)
    probe = moved(x, step, axis)
    if run.asked is None or run.box is None or projected(probe, run.box) == probe:
        return probe
    run.clipped = True
    ends = (projected(moved(x, side * step, axis), run.box) for side in (1, -1))
    return max(ends, key=lambda end: sum(abs(a - b) for a, b in zip(end, x, strict=True)))


def _follow_differences(run: Recorded) -> None:
    """theory/descent.md: the first direction is the steepest that is common to the forward differences."""
    centre, slopes = run.centre, np.zeros((run.trace.q, run.trace.n))
    for j, axis in enumerate(coordinate_directions(run.trace.n, run.trace.number(1))[::2]):
        if (probe := _probe(run, axis)) == centre.x:
            continue
        row = next(iter(run.pass_over(1)), None)
        if row is None or not run.same(probe, row[0]):
            raise run.departure(DIRECTION, probe, row and row[0], f"this is not the difference in variable {j + 1}")
        if row[2]:
            rises = zip(row[1], centre.value, strict=True)
            slopes[:, j] = to_floats([(after - before) / (probe[j] - centre.x[j]) for after, before in rises])
    if 1e-290 < (size := abs(slopes).max()) < math.inf:
        nearest = least_norm_points(slopes[None] / size)[0]
        if (slopes / size @ to_floats(run.directions[0])).max() > CLOSE - (
            rate := math.hypot(*nearest)
        ) and rate > CLOSE:
            reason = "the first direction is not the steepest that the differences have in common"
            raise run.departure(DIRECTION, -nearest / rate, run.directions[0], reason, 1)
