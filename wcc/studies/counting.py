"""Making a job's run, and taking its counts, their bounds and its verdicts at each ε."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy

from wcc.base.numbers import Array, Number, to_floats
from wcc.base.reading import read_fraction
from wcc.blackbox.api import read_task
from wcc.blackbox.task import Task
from wcc.claims import Claim, Standing, Theory, Verdict
from wcc.claims.agenda import Agenda, read_agenda
from wcc.claims.analysis import Analysis, read_analysis
from wcc.claims.library import analysis_options
from wcc.claims.terms import Expected
from wcc.loading import merged
from wcc.loading.pointwise import criticality
from wcc.measures import Measures
from wcc.measures.criticality import mu
from wcc.measures.fits import QUANTITIES
from wcc.measures.logged import LoggedCriticality
from wcc.measures.tolerances import tolerances_reached
from wcc.problem import Problem
from wcc.problem.box import read_starts
from wcc.report import Report
from wcc.solver import Algorithm, Method, Status
from wcc.studies.job import FROM_LOG, Job, Row
from wcc.studies.solvers import OtherSolver, minimized
from wcc.trace import Trace
from wcc.trace.trials import Trials
from wcc.verification import for_method
from wcc.verification.planned import check, limited, reaches, run_until
from wcc.verification.verify import theory_for

_BOUNDED = [name for name in QUANTITIES if name not in FROM_LOG]
ROUNDING, DIFFERENCING = 1e-12, 1e-8  # errors of μ, against the gradients
ALGORITHM_STEP_RANGE = 10**9  # an algorithm stops below its first step over this, where only rounding is left
OWN_TOLERANCES = 13  # for an algorithm that takes ε, four to a decade
_COUNTED = {"j_eps": "j_eps", "Nf": "nf", "K_eps": "above_eps"}
CRITICAL_START = "A run starts at a Pareto-critical point, so it has nothing to count: give another x0."
NO_GRADIENTS = "The problem has no gradients, so μ is from central differences and no bound is decided."
AT_A_BOUND = "A bound stopped some trials. μ takes no account of bounds, so it needn't fall to 0 at one."
OUTSIDE = "{} evaluated points outside the bounds. They count as evaluations, but none counts as reaching ε."
SCALED = "{} works in scaled units, and its ε is in those; the counts nf_any and nf_all are in the problem's own."
NOT_SMOOTH = "A run has no counts: μ is not defined, since a gradient is not finite at one of its points."


def analysis_of(job: Job, problem: Problem, theory: Theory | None) -> Analysis:
    given = {key: value for key, value in job.analysis.items() if key != "eps" or not job.chooses_eps}
    return read_analysis(merged(problem.analysis, given), analysis_options(theory))


def task_of(job: Job, problem: Problem, method: Method) -> Task:
    keywords = merged(for_method(problem, method).algorithm, job.algorithm, {"method": method, "rng": job.seed})
    if keywords.get("bounds") is not None:
        problem = replace(problem, bounds=keywords["bounds"])
    task = limited(read_task(problem, keywords.pop("x0", None), keywords), keywords)
    task.require_plain()
    keep = job.check or bool(job.claims) or job.count in FROM_LOG
    reach = math.inf if "step_tol" in keywords else ALGORITHM_STEP_RANGE
    return replace(task, settings=replace(task.settings, keep_trials=keep, step_range=reach))


def _tolerances(problem: Problem, at_starts: Array, count: Callable[[float], object]) -> tuple[Fraction, ...]:
    """Those that a run reached, from the gradients at its start; none if μ there is 0 but for rounding."""
    gradients = to_floats(at_starts)
    start = float(mu(gradients).max())
    if start <= (ROUNDING if problem.has_gradients else DIFFERENCING) * abs(gradients).max(axis=2).min():
        return ()
    return tuple(read_fraction(eps, "eps") for eps in tolerances_reached(start, lambda eps: count(eps) is not None))


def _agenda(job: Job, trace: Trace, method: Method, named: Theory | None) -> tuple[Agenda, Theory, list[str]]:
    """What to judge on this run, and the ids that the study asked for. A claim on other methods is left out."""
    asked = read_agenda([part.source for part in job.claims], named).asked or ()
    theory = theory_for(Agenda(named, None), method.name, method.design)
    own = [item for item in asked if isinstance(item, Claim)]
    whole = [item for item in asked if isinstance(item, Theory) and item.name != theory.name]
    needed = [id for ids in theory.bounds_of(method).values() for id in ids]
    wanted = list(theory.by_id) if job.check or len(own) + len(whole) < len(asked) else needed
    ids = [claim.id for claim in own]
    items = [theory.only(id for id in wanted if id not in ids), *whole]
    conjectures = (
        c.id
        for one in (*whole, *([named] if named and job.check else []))
        for c in one.claims
        if c.standing is Standing.OPEN
    )
    about_it = [claim for claim in own if claim.changes_in(trace.parameters) is not None]
    return Agenda(theory, (*items, *about_it)), theory, [*ids, *conjectures]


def _bounds(report: Report, eps: Fraction, bounding: Mapping[str, Sequence[str]]) -> Row:
    decided = (Verdict.HOLDS, Verdict.VIOLATED)
    outcomes = {one.id: one for one in report.claims if one.eps in (None, eps) and one.verdict in decided}
    row: Row = {}
    for quantity in _BOUNDED:
        first = next((outcomes[id] for id in bounding.get(quantity, ()) if id in outcomes), None)
        row |= {f"{quantity}_bound": first and first.bound, f"{quantity}_claim": first and first.id}
    return row


def _logged(problem: Problem, trials: Trials, cached: bool = False) -> LoggedCriticality:
    """μ on the non-dominated evaluations. An answer from a cache is no evaluation."""
    x, fun = map(to_floats, trials)
    paid = np.sort(np.unique(x, axis=0, return_index=True)[1]) if cached else slice(None)
    return LoggedCriticality.of(x[paid], fun[paid], lambda points: criticality(problem, points))


def _from_log(log: LoggedCriticality | None, eps: Number) -> Row:
    return {} if log is None else dict(zip(FROM_LOG, (log.first_any(eps), log.first_all(eps)), strict=True))


def _without_mean(side: sympy.Expr) -> sympy.Expr:
    return side.args[0] if isinstance(side, Expected) else side


def _bounding(report: Report, method: Method) -> tuple[dict[str, list[str]], float | None]:
    """The claims that bound each count, and their power of 1/ε. A formula such as ``Nf <= …`` shows both by itself."""
    bounding = {count: list(ids) for count, ids in report.theory.bounds_of(method).items()}
    exponent = report.theory.exponent_of(report.trace)
    for claim in (outcome.claim for outcome in report.by_id.values()):
        if claim.relation is not None and (count := _COUNTED.get(str(claim.relation.lts))):
            bounding.setdefault(count, []).append(claim.id)
        if exponent is None and claim.relation is not None and str(_without_mean(claim.relation.lts)) in _COUNTED:
            exponent = report.power_in(claim, claim.relation.gts)
    return bounding, exponent


def count_method(job: Job, problem: Problem, method: Method, named: Theory | None) -> Row:
    analysis, task = analysis_of(job, problem, named), task_of(job, problem, method)
    if method.takes_eps:
        return _count_for_each_eps(job, task, analysis, named)
    if job.chooses_eps or not isinstance(method, Algorithm) or job.claims or job.check:
        trace = task.solve().trace
    else:
        trace = run_until(task, reaches(task.problem, min(analysis.eps)))
    if trace.status == Status.INTERRUPTED:
        raise KeyboardInterrupt
    return _count(job, task, trace, analysis, named)


def _count_for_each_eps(job: Job, task: Task, analysis: Analysis, named: Theory | None) -> Row:
    """Each tolerance is an input of its own run. Those that are left to us fall until one isn't reached."""
    tolerances = analysis.eps
    if job.chooses_eps:
        start = float(np.max(criticality(task.problem, to_floats(task.starts))))
        top = math.ceil(4 * math.log10(start)) - 2 if 0 < start < math.inf else 0
        tolerances = tuple(Fraction(f"{10 ** ((top - i) / 4):.3g}") for i in range(OWN_TOLERANCES))
    records = []
    for eps in tolerances:
        own, one = task.having("eps", eps), replace(job, analysis={**job.analysis, "eps": eps})
        trace = run_until(own, reaches(own.problem, eps))
        records.append(_count(one, own, trace, replace(analysis, eps=(eps,)), named))
        for row in (*records[-1]["counts"], *records[-1]["claims"]):
            row |= {"eps": eps, "nit": trace.nit, "nfev": trace.nfev, "status": trace.status}
        if job.chooses_eps and any(row.get(job.count) is None for row in records[-1]["counts"]):
            break
    return records[-1] | {part: [row for record in records for row in record[part]] for part in ("counts", "claims")}


def _count(job: Job, task: Task, trace: Trace, analysis: Analysis, named: Theory | None) -> Row:
    problem, method = task.problem, task.settings.method
    log = _logged(problem, trace.trials, task.settings.cache) if job.count in FROM_LOG and trace.trials else None
    measures, chosen = Measures(trace, problem), None
    if job.chooses_eps and measures.differentiable:
        count = log.first_any if log else lambda eps: getattr(measures.counts(eps), job.count)
        units = to_floats(trace.f_scale)[:, None] / to_floats(trace.x_scale) if log else 1  # a log is in the user's
        chosen = _tolerances(problem, to_floats(measures.gradients[: trace.starts]) * units, count)
        analysis = replace(analysis, eps=chosen or analysis.eps)
    agenda, theory, asked = _agenda(job, trace, method, named)
    report = check(problem, trace, analysis, agenda, theory, task)
    bounding, exponent = _bounding(report, method)
    rows = [
        counts._asdict()
        | report.per_eps(counts.eps)
        | _bounds(report, counts.eps, bounding)
        | _from_log(log, counts.eps)
        for counts in report.counts
    ]
    caveats = {NO_GRADIENTS: not problem.has_gradients, AT_A_BOUND: trace.clipped.any(), NOT_SMOOTH: not rows}
    caveats |= {CRITICAL_START: chosen == (), SCALED.format(method.title): method.scaled and log is None}
    return {
        "run": {"n": trace.n, "q": trace.q, "nit": trace.nit, "nfev": trace.nfev, "status": trace.status},
        "counts": rows,
        "claims": [outcome.to_dict() for outcome in report.claims],
        "about": {
            "exponents": dict.fromkeys([*_BOUNDED, "nf_any"], exponent),
            "asked": asked,
            "caveats": [words for words, applies in caveats.items() if applies],
        },
    }


def count_other(job: Job, problem: Problem, solver: OtherSolver) -> Row:
    analysis = analysis_of(job, problem, None)
    keywords = merged(problem.algorithm, job.algorithm)
    trials = solver.run(problem := minimized(problem, keywords), keywords, job.seed)
    log, (nfev, n), q = _logged(problem, Trials(trials.x, trials.fun)), trials.x.shape, trials.fun.shape[1]
    start = read_starts(job.algorithm.get("x0", problem.x0), exact=False)
    chosen = _tolerances(problem, problem.gradients(start, q), log.first_any) if job.chooses_eps else None
    caveats = {NO_GRADIENTS: not problem.has_gradients, CRITICAL_START: chosen == ()}
    caveats |= {OUTSIDE.format(solver.title): trials.infeasible_count > 0}
    return {
        "run": {"n": n, "q": q, "nit": None, "nfev": nfev, "status": None},
        "counts": [{"eps": eps} | _from_log(log, eps) for eps in chosen or analysis.eps],
        "claims": [],
        "about": {"caveats": [words for words, applies in caveats.items() if applies]},
    }
