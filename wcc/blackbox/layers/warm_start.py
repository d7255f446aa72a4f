"""The keyword ``warm_start``: evaluations that were paid for elsewhere."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from wcc.base.checkpoints import Evaluation, is_checkpoint, read_checkpoint
from wcc.base.errors import InputError, unknown
from wcc.base.numbers import Array, Number, to_float
from wcc.blackbox.layers.constraints import is_feasible
from wcc.blackbox.layers.terms import LogScale, Signs
from wcc.problem import Problem
from wcc.problem.box import Box
from wcc.solver.objective import Objective
from wcc.solver.result import Result

KEYS = ("log", "variables", "objectives", "constraints", "run")


def _converted(numbers: Iterable[Number] | None, exact: bool) -> list[Number]:
    return [Fraction(item) if exact and item - item == 0 else to_float(item) for item in numbers or ()]


def _from_log(
    source: object, hints: Mapping[str, object], problem: Problem, n: int | None, signs: Signs
) -> list[Evaluation]:
    """An infeasible row has no values, so it is never evaluated again and never joins the front."""
    from wcc.logs import Columns, names, read_log
    from wcc.logs.columns import as_the_problem_names
    from wcc.logs.log import Role

    asked = Columns(n=n or len(problem.variables) or None, q=len(problem.objectives) or None, names=problem.variables)
    asked = replace(asked, variables=hints.get("variables"), objectives=hints.get("objectives"), is_warm_start=True)
    asked = replace(asked, constraints=hints.get("constraints"), run=hints.get("run"))
    log = read_log((source.x, source.fun) if isinstance(source, Result) else source, asked)
    if not log.x.size or log.categories:
        lack = f"words in {', '.join(log.categories)}" if log.categories else "no points"
        raise InputError(f"{log.source} has {lack}, and a warm start needs points of real numbers")
    doubts = []
    if unused := [name for name in log.named(Role.LEFT_OUT) if not names.is_named(name, names.BOOKKEEPING)]:
        doubts.append(f"leaves out {', '.join(unused)}; {asked.flags('objectives', 'constraints')} take a column in")
    if asked.constraints is None and log.infeasible_count and log.named(Role.CONSTRAINT):
        found = ", ".join(log.named(Role.CONSTRAINT))
        doubts.append(f"takes {log.infeasible_count} of its rows to be infeasible, since {found} must be at most 0")
    is_told = asked.variables is not None or as_the_problem_names(log.variables, asked.names)
    if (
        log.variables[:1]
        and log.variables[0].startswith("params_")
        and not (is_told or names.is_numbered(log.variables))
    ):
        doubts.append(f"takes x to be {', '.join(log.variables)}, in that order; {asked.flags('variables')} changes it")
    if log.maximize is not None and log.maximize != tuple(map(signs.has, range(len(log.maximize)))):
        doubts.append("maximizes other objectives than this run does; its values are taken as they stand")
    for doubt in doubts:
        warnings.warn(f"the warm start from {log.source} {doubt}", stacklevel=5)
    return list(map(Evaluation, log.x.tolist(), log.fun.tolist()))


def read_warm_start(source: object, problem: Problem, n: int | None, exact: bool, maximize: object) -> list[Evaluation]:
    """The evaluations of a checkpoint, a log or a result, in the run's arithmetic, and each point once.

    A mapping has the source under "log", and beside it the hints that `wcc.audit` takes.
    """
    if source is None:
        return []
    hints = dict(source) if isinstance(source, dict) else {"log": source}
    for key in hints.keys() - set(KEYS):
        raise InputError(unknown("key of warm_start", key, KEYS))
    if (source := hints.pop("log", None)) is None:
        raise InputError('warm_start has hints but no log; give it as {"log": path, …}')
    if is_checkpoint(source) and not hints:
        evaluations = read_checkpoint(source).evaluations  # type: ignore[arg-type]
    else:
        evaluations = _from_log(source, hints, problem, n, Signs(maximize))
    distinct: dict[tuple[Number, ...], Evaluation] = {}
    for x, values, constraints in evaluations:
        if any(item - item for item in x):  # not finite
            continue
        point = _converted(x, exact)
        if tuple(point) not in distinct or not distinct[tuple(point)].is_usable:
            parts = (None if part is None else _converted(part, exact) for part in (values, constraints))
            distinct[tuple(point)] = Evaluation(point, *parts)
    if evaluations and not distinct:
        raise InputError("warm_start has no point whose variables are all finite numbers")
    return list(distinct.values())


def first_start(evaluations: Sequence[Evaluation], box: Box | None) -> list[Number]:
    """The x0 of a run that has none: the first point inside the bounds, by preference one with values."""
    for x, *_ in sorted(evaluations, key=lambda item: not item.is_usable):
        if box is None or box.holds(np.array(x)):
            return x
    raise InputError("x0 is missing, and warm_start has no point inside the bounds")


def usable_here(evaluations: Sequence[Evaluation], starts: Array, box: Box | None, scale: LogScale) -> list[Evaluation]:
    """Those at points that the run could have asked for."""
    if evaluations and len(evaluations[0].x) != starts.shape[1]:
        raise InputError(f"warm_start has points of {len(evaluations[0].x)} variables, but x0 has {starts.shape[1]}")
    points = (np.array(item.x, dtype=starts.dtype) for item in evaluations)
    inside = (scale.covers(x) and (box is None or box.holds(x)) for x in points)
    kept = [item for item, keep in zip(evaluations, inside, strict=True) if keep]
    if evaluations and not kept:
        outside = "outside the bounds" + ", or are not positive where log_scale needs it" * bool(scale)
        warnings.warn(f"the warm start is not used: all its {len(evaluations)} points lie {outside}", stacklevel=5)
    return kept


def screened(evaluations: Sequence[Evaluation], constraints: Objective | None, trust: bool) -> list[Evaluation]:
    """With the values of this run's constraints, which may not be those that the evaluations were made under.

    With ``trust``, stored values serve. A point that has become feasible has no objective values, and is left out.
    """
    kept = []
    for x, values, stored in evaluations:
        excesses = stored if trust and constraints else None
        if constraints is not None and excesses is None:
            excesses = constraints.values(np.array(x))
            values = None if excesses is None else values
        if excesses is not None and not is_feasible(excesses):
            kept.append(Evaluation(x, [], excesses))
        elif values != []:
            kept.append(Evaluation(x, values, excesses))
    return kept
