"""`wcc.scaling`: how the work grows as ε falls, on one problem or one family, with no study file."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from wcc.base.errors import InputError
from wcc.base.reading import read_array, read_count, read_seeds
from wcc.blackbox.api import require_keywords
from wcc.claims.claim import several
from wcc.loading import load_problem, merged
from wcc.loading.naming import read_source
from wcc.measures.fits import read_statistic
from wcc.solver import Method
from wcc.studies import family, pools
from wcc.studies.counting import analysis_of, task_of
from wcc.studies.grid import (
    Subject,
    parameter_names,
    problem_part,
    read_count_name,
    require_judged,
    require_runnable,
)
from wcc.studies.job import AUTO, OWN_GOAL, Job, Part, Row, is_auto
from wcc.studies.scaling_result import Scaling
from wcc.studies.solvers import Solver, keywords_for
from wcc.studies.worker import load, record_of

EVALUATIONS = 200_000  # for all runs on an ordinary problem
FAMILY_EVALUATIONS = 7_000_000  # for the largest members of all methods
MOST_EVALUATIONS = 50_000  # for one run on an ordinary problem
FAMILY_COUNT = "first_any"  # what a hard family delays
FAMILY_SELECTION = "newest"  # a rule that returns to old points can leave the hard path


def scaling(
    problem: object,
    methods: object = None,
    *,
    eps: object = None,
    count: str | None = None,
    seeds: int | Sequence[int] = 1,
    statistic: str | float | None = None,
    problem_seed: int | None = None,
    members: Sequence[int] | None = None,
    max_evals: int | None = None,
    theory: object = None,
    claims: object = (),
    jobs: int = 1,
    progress: Callable[[str], None] | None = None,
    **keywords: object,
) -> Scaling:
    """Run methods on a problem, and fit how their counts grow as ε falls. docs/scaling.md has the details.

    Parameters
    ----------
    problem : anything that `wcc.load_problem` takes
        A family, such as "staircase:q=2", is run on several of its members.
    methods : one or several of: a name, a `wcc.Method`, or another solver as ``solve(problem, budget, seed)``
        By default the theory's. ``method=`` is taken too.
    eps : numbers
        By default each run gives its own: those that it reached.
    count : {"j_eps", "first_any", "above_eps", "nf", "nf_any", "nf_all"}
        By default "j_eps"; on a family "first_any"; beside another solver "nf_any".
    seeds : how many, or which
    statistic : "mean", "median", or the level of a quantile
        What is plotted and fitted of the seeds' counts; by default their geometric mean.
    problem_seed : int
        The seed of a built-in random problem. By default each seed draws its own problem; with ``statistic``, all
        share that of the seed 0, so that only the method's choices differ.
    members : the sizes N of a family's members
        By default the largest that ``max_evals`` allows, over a factor of 10 in ε.
    max_evals : int
        For each run. Unless the problem sets it, the runs share 200,000, and the largest members of a family 7 million.
    theory, claims : as for `wcc.verify`
    jobs : the number of processes
    progress : callable
        Is told in words what is under way.
    **keywords
        ``x0``, the keywords of `wcc.minimize` and the options of `wcc.verify`. Each goes to the methods that have it.

    Examples
    --------
    >>> found = scaling("staircase:q=1", "min", members=[10, 100, 300, 1000])
    >>> round(found.series(found.count)[0][1].fit().exponent)
    2
    """
    eps = None if is_auto(eps) else eps
    tell, here = progress or (lambda words: None), Path()
    if (named := keywords.pop("method", None)) is not None and methods is not None:
        raise InputError("give methods or method, not both")
    listed = None if (chosen := named if methods is None else methods) is None else list(several(chosen))
    if listed == []:
        raise InputError("methods is an empty list")
    subject = Subject.read(listed, theory, tuple(Part.of(claim, here) for claim in several(claims)), here, slice(None))
    require_judged([subject])
    require_keywords(keywords, also=("x0", *subject.own_parameters, *subject.options))
    for key in keywords.keys() & {"rng", "checkpoint"}:
        raise InputError(f"{key} is for one run, and scaling makes several" + "; give seeds" * (key == "rng"))
    options = {
        key: keywords.pop(key) for key in subject.options if key in keywords and key not in subject.own_parameters
    }
    part = problem_part(os.fspath(problem), here) if isinstance(problem, str | os.PathLike) else _loaded(problem)
    whole_theory = theory is not None and not subject.claims
    summary = read_statistic(statistic)
    job = Job(
        part,
        _seed_of(part, problem_seed, summary is not None),
        part,
        {},
        options,
        0,
        whole_theory,
        claims=subject.claims,
        theory=subject.theory_part,
    )
    is_family, seed_list = _is_family(job, eps, members), read_seeds(seeds)
    job = replace(job, count=read_count_name(count, [subject], FAMILY_COUNT if is_family else OWN_GOAL))
    runs = len(subject.solvers) * len(seed_list)
    usual = FAMILY_EVALUATIONS // runs if is_family else min(max(EVALUATIONS // runs, 1000), MOST_EVALUATIONS)
    max_evals = merged(load(job).algorithm, {"max_evals": max_evals}).get("max_evals")
    budget = usual if max_evals is None else read_count(max_evals, "max_evals", 1)
    keywords, planned = merged(keywords), list[Job]()
    used = {key for _, solver in subject.solvers for key in keywords_for(solver, keywords, subject.own_parameters)}
    for key in keywords.keys() - used:
        raise InputError(f"{key} is for none of these methods")
    for method, solver in subject.solvers:
        algorithm = keywords_for(solver, keywords, subject.own_parameters)
        if max_evals is not None or isinstance(solver, Method):
            algorithm["max_evals"] = budget
        one = replace(job, method=method, algorithm=algorithm)
        if is_family:
            found = list(_members(one, solver, members, budget, tell))
        else:
            found = [replace(one, analysis={**options, "eps": AUTO if eps is None else eps})]
        if summary is not None and found[0].chooses_eps:
            found = [_with_shared_tolerances(replace(found[0], seed=seed_list[0]))]
        require_runnable(found[0], solver, subject.theory)
        planned += [replace(member, seed=seed) for member in found for seed in seed_list]
    return Scaling(part.name, job.count, *_run(planned, read_count(jobs, "jobs", 1), tell), statistic=summary)


def _seed_of(problem: Part, given: object, is_fixed: bool) -> dict[str, object]:
    """The parameter that keeps a built-in random problem the same for all the method's seeds."""
    named = read_source(problem.source) if isinstance(problem.source, str) and problem.file is None else None
    is_open = named is not None and "seed" in named.parameter_names() and "seed" not in named.given
    if given is not None and not is_open:
        raise InputError(f"problem_seed is for a built-in random problem whose name gives no seed, not {problem.name}")
    return {"seed": read_count(given or 0, "problem_seed", 0)} if is_open and (is_fixed or given is not None) else {}


def _with_shared_tolerances(job: Job) -> Job:
    """A statistic needs every run counted at the same tolerances: those that the first run reaches."""
    reached = [row["eps"] for row in record_of(job)["counts"] if row.get(job.count) is not None]
    return replace(job, analysis={**job.analysis, "eps": reached}) if reached else job


def _loaded(problem: object) -> Part:
    return Part((loaded := load_problem(problem)).name, loaded)


def _member(job: Job, size: int) -> Job:
    return replace(job, parameters={**job.parameters, family.SIZE: size})


def _eps_of(job: Job, size: int) -> float:
    return float(analysis_of(job, load(_member(job, size)), None).eps[0])


def _is_family(job: Job, eps: object, members: object) -> bool:
    """Whether the problem has a size, left open, that sets its ε."""
    sized = (
        family.SIZE in parameter_names(job.problem) and family.SIZE not in read_source(str(job.problem.source)).given
    )
    found = sized and eps is None and _eps_of(job, family.SMALLEST) > _eps_of(job, 2 * family.SMALLEST)
    if members is not None and not found:
        raise InputError(f"members is for a family: a problem whose parameter {family.SIZE}, left open, sets its eps")
    return found


def _members(job: Job, solver: Solver, given: object, budget: int, tell: Callable[[str], None]) -> Iterator[Job]:
    if not isinstance(solver, Method) and given is None:
        raise InputError(f"{solver.name} spends its whole budget on any member of a family, so give the members")
    if isinstance(solver, Method) and solver.takes("selection"):
        job = replace(job, algorithm={"selection": FAMILY_SELECTION, **job.algorithm})

    def cost(size: int) -> int:
        assert isinstance(solver, Method)
        tell(f"choosing the members for {solver.title}")
        result = task_of(job, load(_member(job, size)), solver).solve()
        if result.status == "interrupted":
            raise KeyboardInterrupt
        return result.nfev

    if given is None:
        sizes = family.choose_members(lambda size: _eps_of(job, size), cost, budget)
    else:
        sizes = sorted({read_count(size, "members", 1) for size in read_array(given, "members", exact=True).flat})
    if not sizes:
        raise InputError("members is an empty list")
    return (_member(job, size) for size in sizes)


def _run(jobs: list[Job], workers: int, tell: Callable[[str], None]) -> tuple[list[Row], list[str]]:
    """The records, in order, and a line for each run that failed. If all fail, that is an error."""
    tell(f"0 of {len(jobs)} runs done")
    outcomes: dict[str, Row | str] = {}
    for key, outcome in pools.locally(jobs, workers):
        outcomes[key] = outcome
        tell(f"{len(outcomes)} of {len(jobs)} runs done")
    failures = [f"{job}: {reason}" for job in jobs if isinstance(reason := outcomes[job.key], str)]
    if len(failures) == len(jobs):
        raise InputError(str(outcomes[jobs[0].key]))
    return [record for job in jobs if isinstance(record := outcomes[job.key], dict)], failures
