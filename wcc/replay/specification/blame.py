"""Which line is at fault when a run evaluates another point than the algorithms do.

The point found is held against what each likely slip would have given. If none fits, the blame falls on the line
that makes the point expected.
"""

from wcc.base.numbers import Number
from wcc.replay.findings import DIRECTION, EXPAND, FIRST_STEP, MOVE, TEST, Departed
from wcc.replay.specification.pairs import Pair
from wcc.replay.specification.rules import Point, moved
from wcc.replay.specification.witness import Trial, Witness

Blame = tuple[str, str, dict[str, Number]]  # the line, the reason, and parameters that would explain it


def wrong_point(run: Witness, trial: Trial, found: Point, opening: bool) -> Departed:
    """``opening`` is whether this is the first evaluation of its exploration."""
    expanding = not opening and run.last is not None and run.last[4] and run.last[2] == trial.i
    line, reason, hints = _expansion(run, trial, found) if expanding else _first_trial(run, trial, found, opening)
    return run.departure(line, trial.point, found, reason, 1, **hints)


def _step_to(run: Witness, origin: Point, direction: Point, found: Point) -> Number | None:
    """The step at which the ray from ``origin`` meets the point, if it does."""
    step = sum((f - a) * d for f, a, d in zip(found, origin, direction, strict=True))
    return step if step > 0 and run.same(moved(origin, step, direction), found) else None


def _expansion(run: Witness, trial: Trial, found: Point) -> Blame:
    assert run.last is not None
    alpha, direction = run.last[1], run.directions[trial.i]
    step = _step_to(run, trial.origin, direction, found)
    if step is None or step <= alpha:
        return TEST, "the last trial passed the test, so the expansion should go on", {}
    hints = {"delta": alpha / step}
    if run.same(moved(trial.origin, alpha + trial.beta, direction), found):
        return TEST, "the trial is taken from the last accepted point, and not from yⁱ where the expansion began", hints
    return EXPAND, f"the step grew by the factor {float(step / alpha):.6g}, not {float(trial.beta / alpha):.6g}", hints


def _first_trial(run: Witness, trial: Trial, found: Point, opening: bool) -> Blame:
    direction, grow = run.directions[trial.i], run.rules.grow
    if run.last is not None and run.rules.expands and grow is not None:
        origin, beta, i, directions, passed = run.last
        if not passed and run.same(moved(origin, grow(beta), directions[i]), found):
            return TEST, "the last trial failed the test, but the expansion goes on", {}
    if not opening and run.last is not None:
        for earlier in (run.last[0], run.centre.x):
            if earlier != trial.origin and run.same(moved(earlier, trial.beta, direction), found):
                return MOVE, "the exploration has not moved on to the accepted point", {}
        origin, beta, i, directions, _ = run.last
        if run.same(moved(moved(origin, beta, directions[i]), trial.beta, direction), found):
            return MOVE, "the exploration has moved on to a point that failed the test", {}
    step = _step_to(run, trial.origin, direction, found)
    if opening and (blame := _other_centre(run, trial, found)):
        return blame[0], blame[1], {} if step is None else _wrong_step(run, trial, found, step)[2]
    if step is not None:
        return _wrong_step(run, trial, found, step)
    for j, other in enumerate(run.directions):
        if step := _step_to(run, trial.origin, other, found):
            hints: dict[str, Number] = {"swap": (trial.i, j)} | ({} if run.centre.steps_from else {"step": step})
            return DIRECTION, f"the trial is along direction {j + 1}, and not {trial.i + 1}", hints
    if not opening:
        return DIRECTION, f"the trial is not along direction {trial.i + 1} from yⁱ", {}
    return run.rules.lines.select, "the trial is not from the pair that is next to be explored", {}


def _other_centre(run: Witness, trial: Trial, found: Point) -> Blame | None:
    rules = run.rules
    for pair in sorted((pair for pair in run.pairs.all if pair.steps), key=lambda pair: pair.dominated):
        floor = run.floor if rules.every_centre else rules.c * max(pair.steps)
        opens_with = moved(pair.x, max(pair.steps[trial.i], floor), run.directions[trial.i])
        if pair is not run.centre and run.same(opens_with, found):
            return *wrong_centre(run, pair), {}
    return None


def wrong_centre(run: Witness, found: Pair) -> tuple[str, str]:
    if found.dominated and found.dominated_by < run.known:
        return run.rules.lines.prune, "a dominated point is explored, which should have left the list"
    return run.rules.lines.select, "another pair is explored than the one that is next"


def _wrong_step(run: Witness, trial: Trial, found: Point, step: Number) -> Blame:
    """The trial is on the right ray. Blame the line that set its step."""
    lines, own, source = run.rules.lines, run.centre.steps[trial.i], run.centre.steps_from
    said = f"the step is {float(step):.6g}, not {float(trial.beta):.6g}"

    def is_at(other: Number) -> bool:
        return run.same(moved(trial.origin, other, run.directions[trial.i]), found)

    hints: dict[str, Number] = {"c": run.rules.c * step / run.floor}
    if source is None:
        hints["step"] = step
    elif not source.succeeded:
        hints["theta"] = step / source.alphas[trial.i]
    if source and not run.sees_steps and source.succeeded and source.began_with != source.alphas:
        forgotten = max(source.began_with)
        floors = [run.floor, run.rules.c * forgotten]
        if any(is_at(max(source.began_with[trial.i], floor)) for floor in floors):
            other = ", or else line 5 has no floor ν̄" if is_at(own) else ""
            return MOVE, f"{said}: the step that an expansion reached was not kept{other}", hints
    if is_at(own) or is_at(run.floor):
        return FIRST_STEP, f"{said}, the larger of the pair's own step and the floor ν̄", hints
    if own < run.floor or run.sees_steps:
        return lines.floor, f"{said}, with a floor ν̄ of c times the largest step", hints
    if source is None:
        return lines.data, f"{said}, the first step", hints
    if source.succeeded:
        return lines.hand_on, f"{said}, with which the exploration that found this point ended", hints
    return lines.shrink, f"{said}, to which the last failure at this point shrinks it", hints
