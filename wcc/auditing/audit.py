"""`wcc.audit`."""

from dataclasses import replace
from typing import Any

import numpy as np

from wcc.auditing.agreement import agreeing, has_values_of, within_limits, without_torn_row
from wcc.auditing.conformity import conformity
from wcc.auditing.progress import progress_of
from wcc.auditing.report import Audit
from wcc.auditing.requests import read_request
from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, to_floats
from wcc.base.reading import read_count, read_flag
from wcc.claims.analysis import read_analysis
from wcc.claims.library import analysis_options, read_theory
from wcc.loading import load_problem, merged
from wcc.logs import Columns, Log, read_log
from wcc.logs.log import Role
from wcc.measures.criticality import mu as least_norms
from wcc.measures.logged import LoggedCriticality
from wcc.problem import Problem
from wcc.problem.signs import with_signs
from wcc.replay.rounding import Precision, precision_of
from wcc.solver import Method
from wcc.verification import verify


def audit(
    log: object,
    problem: object = None,
    eps: object = None,
    method: str | Method | None = None,
    *,
    variables: object = None,
    objectives: object = None,
    constraints: object = None,
    run: object = None,
    maximize: object = None,
    digits: int | None = None,
    reference_point: object = None,
    **keywords: object,
) -> Audit:
    """Measure any solver's log of evaluations, and check whether it follows a method.

    Parameters
    ----------
    log : path, pair (X, F), `wcc.Recorder`, Optuna study, pandas table, or pymoo result with its history
        A row for each evaluation. A file may be a CSV, a checkpoint, or a log of NOMAD, COCO, IOH or Optuna.
    problem : anything that `wcc.load_problem` takes
        With it, the log's values are checked and μ is measured.
    eps : number or list
        The tolerances at which evaluations are counted; 0.1 by default.
    method : str or `wcc.Method`
        Replay its pseudocode on the log's own values. A log that conforms gets the whole of `wcc.verify`.
    variables, objectives : names, or positions from 1, as a list or as text such as "1-3"
        The columns of a table, where its header doesn't show them.
    constraints : as ``variables``, or "none"
        The columns that are at most 0 in a feasible row. No other row is on the front.
    run : int or "all"
        Which of a file's runs to read, from 1.
    maximize : True, or one boolean an objective
        An Optuna study, a checkpoint and a problem's ``[algorithm]`` table say so themselves.
    digits : int
        The significant digits to which the log is right. By default they are read from its numbers.
    reference_point : array_like, shape (q,)
        For the hypervolume. By default it lies a tenth of the front's range beyond the front.
    **keywords
        With ``method``: those of `wcc.verify`. The start is the log's first row, unless ``x0`` gives several.

    Examples
    --------
    >>> from wcc import Recorder, minimize
    >>> recorded = Recorder(load_problem("remarkA.1"))
    >>> _ = minimize(recorded, [9], "max", theta=0.25, max_evals=60)
    >>> report = audit(recorded, method="max")
    >>> report.conforms, report.departure.line, report.fits
    (False, 'Algorithm 3, line 8', ('theta = 0.25',))
    """
    loaded = None if problem is None else load_problem(problem)
    read = read_log(log, _columns(loaded, Columns(variables, objectives, constraints=constraints, run=run)))
    _require_values(read)
    signs = _signs(read, maximize)
    precision = precision_of(
        read.x, read.fun, read.is_printed, None if digits is None else read_count(digits, "digits", 1)
    )
    if loaded is not None:
        read = without_torn_row(read, loaded, signs, precision)
        if maximize is None and np.any(loaded.algorithm.get("maximize")):
            loaded, signs = _as_the_problem_maximizes(loaded, read, precision)
        else:
            loaded = agreeing(loaded, read, signs, precision)
    minimized = _minimized(read, signs)
    request = read_request(method, loaded, minimized, keywords)
    if request and request.method.takes_eps and eps is not None:
        request = request.changed(eps=eps)
    known = merged({} if loaded is None else loaded.analysis, {"eps": eps})
    tolerances = read_analysis({"eps": known["eps"]} if "eps" in known else {}, analysis_options(read_theory(None))).eps
    if loaded is not None:  # a replay still sees such points, since it must name the line that asked for them
        _require_values(read := within_limits(read, loaded, precision))
    progress = progress_of(_minimized(read, signs), reference_point, signs)
    mu = loaded and LoggedCriticality.of(read.x, progress.archive, lambda x: _mu(loaded, x, len(signs)))
    found = request and conformity(minimized, precision, request, loaded)
    verified = None
    if request and found and found.trace is not None:
        given: dict[str, Any] = {"eps": eps, "reference_point": None if reference_point is None else progress.reference}
        verified = verify(loaded, trace=found.trace, **given, **request.for_verify)
    return Audit(read, signs, precision, progress, loaded, tolerances, mu or None, found or None, verified)


def _require_values(log: Log) -> None:
    if log.infeasible_count and not log.has_values.any():
        names = ", ".join(log.named(Role.CONSTRAINT))
        advice = f"; if {names} need not be at most 0, choose others or none with --constraints" if names else ""
        raise InputError(f"no evaluation of {log.source} is feasible{advice}")
    if not log.has_values.any():
        raise InputError(f"no evaluation of {log.source} has finite values")


def _minimized(log: Log, signs: Array) -> Log:
    return log if (signs > 0).all() else replace(log, fun=log.fun * signs)


def _as_the_problem_maximizes(problem: Problem, log: Log, precision: Precision) -> tuple[Problem, Array]:
    """The problem to minimize, and the log's signs: a solver that only minimizes has logged the negatives."""
    own = _signs(log, problem.algorithm["maximize"])
    minimized = with_signs(problem, own)
    for signs in (own, abs(own)) if log.maximize is None else (_signs(log, None),):
        if has_values_of(minimized, log, signs, precision):
            return minimized, signs
    agreeing(problem, log, abs(own), precision)
    raise InputError(f"{log.source} and {problem.name} maximize different objectives; say which with --maximize")


def _mu(problem: Problem, points: Array, q: int) -> Array:
    """As `wcc.criticality`, without evaluating again what the log has."""
    with np.errstate(invalid="ignore"):
        gradients = to_floats(problem.gradients(points, q))
    is_finite = np.asarray(np.isfinite(gradients).all(axis=(1, 2)))
    return np.where(is_finite, least_norms(np.where(is_finite[:, None, None], gradients, 0)), np.nan)


def _columns(problem: Problem | None, hints: Columns) -> Columns:
    if problem is None:
        return hints
    n = len(problem.variables) or (None if problem.x0 is None else np.atleast_2d(problem.x0).shape[1])
    return replace(hints, n=n, q=len(problem.objectives) or None, names=problem.variables)


def _signs(log: Log, maximize: object) -> Array:
    """−1 for each objective that is maximized."""
    q, given = log.fun.shape[1], (log.maximize or False) if maximize is None else maximize
    if isinstance(given, str):
        chosen = {_objective(word.strip(), log) for word in given.split(",")} if given != "all" else range(q)
        given = [i in chosen for i in range(q)]
    flags = [read_flag(flag, "maximize") for flag in np.ravel(np.array(given, dtype=object))]
    if np.array(given, dtype=object).ndim and len(flags) != q:
        raise InputError(f"maximize has {len(flags)} entries, but the log has {q} objectives")
    return np.where(np.broadcast_to(flags, q), -1, 1)


def _objective(word: str, log: Log) -> int:
    """An objective by its number from 1, or by its column's name."""
    q = log.fun.shape[1]
    for names in ([str(i + 1) for i in range(q)], log.objectives, [f"f{i + 1}" for i in range(q)]):
        for name in (word, f"values_{word}"):
            if name in names:
                return names.index(name)
    raise InputError(f"maximize = {brief(word)} is no objective; give all, a column's name, or a number from 1 to {q}")
