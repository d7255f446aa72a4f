"""The run that a log is said to be: a method, and the keywords of a run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import to_floats
from wcc.base.serial import from_text
from wcc.blackbox.api import read_task, require_keywords
from wcc.blackbox.settings import usable_by
from wcc.blackbox.task import Task
from wcc.claims.agenda import read_agenda
from wcc.claims.analysis import COMMON_OPTIONS
from wcc.claims.library import analysis_options, read_theory, theory_of_method
from wcc.loading import merged
from wcc.logs import Log
from wcc.problem import Problem
from wcc.problem.box import read_starts
from wcc.problem.model import AbsentProblem
from wcc.replay.specification.logged import Claimed
from wcc.replay.specification.record import Asked
from wcc.replay.specification.rules import coordinate_directions, read_rules
from wcc.solver import Algorithm, Method
from wcc.solver.directions import read_directions
from wcc.solver.method import KEYWORDS
from wcc.verification.verify import choose_method

# They decide when a run stops or what it stores, and not which points it evaluates.
_NO_MATTER = ("max_iter", "max_evals", "step_tol", "callback", "on_error", "checkpoint", "exact", "workers")
# Keywords, and a checkpoint's settings, that put something between the pseudocode and the log.
LAYERS = ("restarts", "batch_size", "warm_start", "log_scale", "constrained", "constraints")


@dataclass(frozen=True, eq=False)
class Request:
    """``keywords`` are those of `wcc.minimize`, with ``x0``. ``readings`` are fields of the specification's rules."""

    method: Method
    keywords: Mapping[str, Any]
    for_verify: Mapping[str, Any]
    readings: Mapping[str, Any]
    layers: tuple[str, ...] = ()

    def changed(
        self, method: Method | None = None, readings: Mapping[str, Any] | None = None, **new: object
    ) -> "Request":
        method = method or self.method
        keywords = {**usable_by(method, self.keywords), **new}
        return replace(self, method=method, keywords=keywords, readings={**self.readings, **(readings or {})})

    def task(self) -> Task:
        keywords = {**self.keywords, "method": self.method}
        return read_task(AbsentProblem(), keywords.pop("x0"), keywords)

    def claimed(self) -> Claimed | None:
        """For the specification; None if the method's points depend on more than its pseudocode says."""
        task = self.task()
        if isinstance(self.method, Algorithm):
            return None
        asked, parameters, n = Asked.of(task), task.settings.parameters, task.starts.shape[1]
        rules = replace(read_rules(parameters, self.method), **self.readings)
        is_own = parameters.design.has_own("explore", "loop") or parameters.design.scaled or parameters.search_trials
        if (
            is_own
            or parameters.directions not in ("coordinate", "array")
            or None in (rules.margin, rules.shrink, rules.grow)
        ):
            return None
        directions = coordinate_directions(n, type(rules.c)(1))
        if parameters.directions == "array":
            directions = read_directions(asked.directions, n, task.settings.exact).tolist()
        steps = task.settings.start_steps(len(task.starts), len(directions)).tolist()
        box = asked.box and (asked.box[0].tolist(), asked.box[1].tolist())
        return Claimed(rules, task.starts.tolist(), steps, directions, box, asked.cache)


def read_request(named: object, problem: Problem | None, log: Log, given: Mapping[str, object]) -> Request | None:
    """The keywords given, over a checkpoint's own settings, over the problem's."""
    given = merged(given)
    agenda = read_agenda(given.get("claims"), given.get("theory"))
    method = choose_method(agenda, named)
    options = analysis_options(agenda.theory or theory_of_method(method.name) or read_theory(None))
    require_keywords(given, also=(*method.parameters, *options, *COMMON_OPTIONS, "claims", "theory", "x0"))
    if named is None:
        for name in given:
            raise InputError(f"{name} is about a run of a method; name the method with --as (method= in Python)")
        return None
    of_run = {name: value for name, value in given.items() if name in (*KEYWORDS, "x0", *method.parameters)}
    defaults = merged({} if problem is None else {"bounds": problem.bounds, **problem.algorithm}, _stored(log, method))
    keywords = merged({"x0": _starts(log, problem)}, usable_by(method, defaults), of_run)
    layers = tuple(name for name in LAYERS if keywords.pop(name, None) is not None or log.settings.get(name))
    if not layers and (log.infeasible_count or (problem is not None and problem.constraints is not None)):
        layers = ("constraints",)
    keywords = {name: value for name, value in keywords.items() if name not in (*_NO_MATTER, "method", "maximize")}
    for_verify = {name: value for name, value in given.items() if name not in of_run}
    return Request(method, keywords | {"exact": log.x.dtype == object}, for_verify, {}, layers)


def _starts(log: Log, problem: Problem | None) -> np.ndarray:
    """The log's first row; or the problem's own start points, which have all their digits, if it begins with them."""
    if not log.x.size:
        raise InputError(f"{log.source} holds no points, and a replay needs them")
    if not (abs(log.x[0]) < np.inf).all():
        raise InputError(f"the first row of {log.source} is the start, but its point is not finite")
    if problem is not None and problem.x0 is not None:
        own = read_starts(problem.x0, log.x.dtype == object)
        first = to_floats(log.x[: len(own)])
        if own.shape == first.shape and np.allclose(to_floats(own), first, rtol=5e-6, atol=0):
            return own
    return log.x[:1]


def _stored(log: Log, method: Method) -> dict[str, Any]:
    """What a checkpoint says of its run."""
    settings: Mapping[str, Any] = log.settings
    if not settings:
        return {}
    numbers = np.vectorize(lambda item: from_text(item) if isinstance(item, str) else item, otypes=[object])
    stored = {name: numbers(settings[name]).tolist() for name in ("x0", *method.parameters) if name in settings}
    stored |= {name: settings.get(name) or None for name in ("cache", "skip_dominated")} | {"rng": settings.get("seed")}
    step, directions = numbers(settings["step"]), settings["directions"]
    if not isinstance(directions, str):
        stored["directions"] = numbers(directions).reshape(-1, log.x.shape[1])
    elif directions != "callable":
        stored["directions"] = directions
    r = len(stored["directions"]) if not isinstance(directions, str) else 2 * log.x.shape[1] + (directions == "descent")
    stored["step"] = step.reshape(-1, r) if step.size % r == 0 else step.reshape(-1, 1)
    if settings.get("selection") not in (None, "", "callable"):
        stored["selection"] = settings["selection"]
    return stored | {"bounds": settings.get("bounds") and numbers(settings["bounds"]).T}
