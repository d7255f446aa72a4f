"""Judging claims over many runs of one method on one problem, which differ in the method's seed."""

import pickle
import time
import warnings
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy

from wcc.base.errors import InputError, WccError, blaming
from wcc.base.parallel import in_processes, read_jobs
from wcc.blackbox.layers.draws import watching_draws
from wcc.claims import Claim, NotApplicable, Outcome, Undecided, Verdict
from wcc.claims.averages import Sample, counts_in, question_of, sample_of
from wcc.claims.constants import Constants
from wcc.claims.rowwise import Rowwise
from wcc.claims.statistics import judge_average
from wcc.claims.terms import Term
from wcc.claims.verdicts import Judge, require_hypotheses
from wcc.report import Report
from wcc.report.findings import most_concerning
from wcc.solver import Algorithm
from wcc.verification.planned import FIRST_BUDGET, Planned, reaches, run_until, with_seed

DEFAULT_SEEDS = 200
LEAST_BUDGET = 1000  # for each run, where claims read more than counts and no limit is given
PROBED_SEEDS = 8
WORTH_PROCESSES = 4  # seconds of runs
Key = tuple[int, Fraction | None]  # a claim's place, and its ε if it depends on one
Found = dict[Key, Sample | Outcome]
_ANY_CLAIM = Claim("any", 0, 0)  # stands in an outcome that goes between processes


def _needs_only_counts(claim: Claim) -> bool:
    """Whether a run may end once it has reached ε."""
    formula = claim.relation
    return (
        claim.is_statistical
        and formula is not None
        and not formula.has(Term)
        and "K_eps" not in map(str, counts_in(formula))
    )


def _sample(judge: Judge, claim: Claim, eps: Fraction) -> tuple[Fraction | None, Sample | Outcome]:
    run, found = judge.evidence(claim, eps), Outcome(_ANY_CLAIM, Verdict.UNDECIDED)
    try:
        with np.errstate(all="ignore"), blaming(f"in the claim {claim.id}", (NotApplicable, Undecided)):
            if not isinstance(claim.where, Rowwise | None):
                raise InputError("the where of a claim about an average must be a formula, such as k >= 1")
            require_hypotheses(run)
            sample = sample_of(run, question_of(claim.relation), claim.where.formula if claim.where else sympy.true)
        if not run.estimates:
            return eps if run.reads.eps else None, sample
        found = replace(found, reason=run.why_estimated())
    except NotApplicable as cause:  # to leave this run out would change the average
        found = replace(found, verdict=Verdict.NOT_APPLICABLE, reason=str(cause))
    except Undecided as cause:
        found = replace(found, reason=str(cause))
    return eps if run.reads.eps else None, found


def _one_seed(planned: Planned, seed: int, first_budget: int) -> Found:
    task, tolerances = with_seed(planned.task, seed), planned.analysis.eps
    try:
        trace = run_until(task, reaches(task.problem, min(tolerances)), first_budget)
    except WccError as error:
        error.args = (f"with the seed {seed}, {error}",)
        raise
    judge = Judge(Constants(trace, task.problem, planned.analysis, task), planned.theory)
    found: Found = {}
    for place, claim in enumerate(planned.claims):
        if claim.is_statistical:
            found |= {(place, eps): one for eps, one in (_sample(judge, claim, eps) for eps in tolerances)}
        else:
            found |= {(place, one.eps): replace(one, claim=_ANY_CLAIM, seed=seed) for one in judge.outcomes(claim)}
    return found


def _some_seeds(planned: Planned, seeds: Sequence[int], first_budget: int) -> dict[int, Found]:
    return {seed: _one_seed(planned, seed, first_budget) for seed in seeds}


def _all_seeds(planned: Planned, seeds: Sequence[int], first_budget: int, jobs: object) -> list[Found]:
    """Processes take a second to start, so unless they are asked for, a few runs show whether they would pay."""
    found = _some_seeds(planned, seeds[:1], first_budget)
    started = time.perf_counter()
    found |= _some_seeds(planned, seeds[1:3], first_budget)
    rest = seeds[3:]
    workers = (
        1 if jobs is None and (time.perf_counter() - started) / 2 * len(rest) < WORTH_PROCESSES else read_jobs(jobs)
    )
    if workers == 1:
        found |= _some_seeds(planned, rest, first_budget)
    else:
        light = replace(planned, task=with_seed(planned.task, 0))  # without the callback, which stays in this process
        for part in in_processes(
            _some_seeds, [(light, rest[i :: 4 * workers], first_budget) for i in range(4 * workers)], workers
        ):
            found |= part
    return [found[seed] for seed in seeds]


def _warn_of_dependence(planned: Planned, seeds: Sequence[int]) -> None:
    """An interval needs independent runs. A generator of the method's own may be copied to each process, or fixed."""
    method = planned.task.settings.method
    if not isinstance(method, Algorithm) or not any(claim.is_statistical for claim in planned.claims):
        return
    has_drawn, budget = watching_draws(method), int(min(FIRST_BUDGET, planned.task.settings.budget))
    short = replace(planned.task, settings=replace(planned.task.settings, max_evals=budget))
    traces = [run_until(with_seed(short, seed), bool) for seed in seeds[:PROBED_SEEDS]]
    if has_drawn():
        warnings.warn(
            f"the runs of {method.name} draw from a shared generator, such as np.random, so they may not be "
            "independent, as the interval assumes. Draw every random choice from the argument rng",
            stacklevel=1,
        )
    stored = [pickle.dumps(trace.stored()[1]) for trace in traces]
    if len(stored) == PROBED_SEEDS and len(set(stored)) == 1:
        warnings.warn(
            f"{method.name} begins in the same way with each of {PROBED_SEEDS} seeds, so its average may be that of "
            "one run. If it is random, draw every choice from its argument rng",
            stacklevel=1,
        )


def _over_runs(outcomes: list[Outcome]) -> Outcome:
    """A claim about every run fails if one run violates it. Runs that say nothing of it are left out."""
    decided = [outcome for outcome in outcomes if outcome.verdict in (Verdict.HOLDS, Verdict.VIOLATED)]
    worst = most_concerning(decided or outcomes)
    if worst.verdict is Verdict.HOLDS and len(decided) < len(outcomes):
        other = next(outcome for outcome in outcomes if outcome not in decided)
        worst = replace(worst, reason=f"It was decided on {len(decided)} of the {len(outcomes)} runs. {other.reason}")
    return replace(worst, instances=sum(outcome.instances for outcome in decided))


def over_seeds(planned: Planned, seeds: Sequence[int], jobs: object, has_limits: bool, shares: int) -> Report:
    """The report holds the first seed's run. ``shares`` such reports have one risk of a false refutation together."""
    claims = planned.claims
    first_budget = FIRST_BUDGET if all(map(_needs_only_counts, claims)) else 10**18 if has_limits else LEAST_BUDGET
    _warn_of_dependence(planned, seeds)
    runs = _all_seeds(planned, seeds, first_budget, jobs)
    keys = sorted({key for run in runs for key in run}, key=lambda key: (key[0], -(key[1] or 0)))
    keys = [key for key in keys if key[1] is not None or not any(o[0] == key[0] and o[1] for o in keys)]
    averages = shares * sum(claims[place].is_statistical for place, _ in keys)
    outcomes = []
    for place, eps in keys:
        claim, found = claims[place], [run.get((place, eps)) or run[place, None] for run in runs]
        verdicts = [one for one in found if isinstance(one, Outcome)]
        samples = [one for one in found if isinstance(one, Sample)]
        outcome = (
            _over_runs(verdicts) if verdicts else judge_average(claim, question_of(claim.relation), samples, averages)
        )
        outcomes.append(replace(outcome, claim=claim, eps=eps))
    task = with_seed(planned.task, seeds[0])
    trace = run_until(task, reaches(task.problem, min(planned.analysis.eps)), first_budget)
    constants = Constants(trace, task.problem, planned.analysis, task)
    return Report(task.problem, constants.trace, constants, planned.theory, outcomes, seeds=len(seeds))
