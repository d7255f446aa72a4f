"""`wcc.verify`: run a method, measure the run, and judge each claim about it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from wcc.base.errors import InputError
from wcc.base.files import PathLike
from wcc.base.numbers import Number, Written
from wcc.base.printing import show
from wcc.base.reading import read_array, read_seeds
from wcc.blackbox.api import read_task, require_keywords
from wcc.blackbox.settings import usable_by
from wcc.claims import Claim, Theory
from wcc.claims.agenda import Agenda, read_agenda
from wcc.claims.analysis import COMMON_OPTIONS, Analysis, read_analysis, require_within
from wcc.claims.library import analysis_options, find_method, read_theory, theory_of_method
from wcc.claims.theory import NO_THEORY
from wcc.loading import load_problem, merged
from wcc.problem import Problem
from wcc.problem.model import AbsentProblem
from wcc.report import Report
from wcc.solver import Algorithm, Method, Status
from wcc.trace import Trace, is_trace
from wcc.trace.parameters import Design
from wcc.verification.planned import Planned, check, limited
from wcc.verification.seeds import DEFAULT_SEEDS, over_seeds
from wcc.verification.stored import read_stored


def verify(
    problem: object = None,
    method: str | Method | None = None,
    *,
    eps: object = None,
    lipschitz: object = None,
    reference_point: object = None,
    hi_bar: object = None,
    x0: object = None,
    claims: object = None,
    theory: Theory | str | None = None,
    trace: Trace | PathLike | None = None,
    seeds: int | Sequence[int] | None = None,
    jobs: int | None = None,
    **keywords: object,
) -> Report:
    """Run a method on a problem and check a theory's statements against the run.

    Each argument overrides the problem's own ``algorithm`` and ``analysis`` tables.

    Parameters
    ----------
    problem : anything that `wcc.load_problem` takes
    method : str or `wcc.Method`
        As for `wcc.minimize`, but the default is the theory's first: "strong".
    eps : number or list
        The tolerances; 0.1 by default.
    lipschitz, reference_point, hi_bar : optional
        L, ρ and HI̅. A claim that rests on one which the run contradicts is "not-applicable".
    claims : ids, `wcc.Claim` objects and ``file.py:name``
        What to check; by default all of the theory's claims about the method.
    theory : `wcc.Theory`, a built-in one's name, or ``file.py:name``
        By default that of the claims or of the method, and otherwise "dfmo".
    trace : `wcc.Trace` or path
        A stored run of this problem, to check in place of a new one. Without the problem, the claims
        about values alone are decided, and nothing is evaluated.
    seeds : how many, or which
        Repeat the run with these seeds for the method's random choices. A claim about `expected` or `probability`
        is judged over all the runs, and has 200 by default. Any other claim must hold on each.
    jobs : int
        The number of processes for those runs; by default one a core, if the runs take long enough.
    x0, **keywords
        The theory's options, and the keywords of `wcc.minimize`. With no limit among them, the run stops after
        20,000 evaluations (2,000 if exact) or at a millionth of its first step.

    Examples
    --------
    >>> report = verify("remarkA.1", method="strong", eps=0.1, max_iter=10)
    >>> report.claims[0].verdict == "holds", report.ok
    (True, True)
    """
    options = {name: value for name, value in locals().items() if name in COMMON_OPTIONS}
    if trace is None and is_trace(problem):
        problem, trace = None, problem
    if problem is None and trace is None:
        raise InputError("give a problem, a stored trace, or both")
    loaded, agenda = AbsentProblem() if problem is None else load_problem(problem), read_agenda(claims, theory)
    if trace is None:
        has_limits = bool(merged(loaded.algorithm, keywords).keys() & {"max_iter", "max_evals"})
        return _carry_out(plan(loaded, x0, method, agenda, options, keywords), seeds, jobs, has_limits)
    stored = read_stored(trace, loaded)
    chosen, parameters = theory_for(agenda, stored.parameters.method, stored.parameters.design), stored.parameters
    if parameters.design.is_written_out and "eps" in parameters.values:
        options["eps"] = _own_tolerance(options["eps"], parameters.values["eps"])
    analysis, rest = _split(loaded, chosen, options, keywords, parameters.values)
    if ignored := merged(rest, {"method": method, "x0": x0, "seeds": seeds}):
        raise InputError(f"{next(iter(ignored))} can't be set for a stored trace, which has its own")
    return check(loaded, stored, analysis, agenda, chosen)


def _own_tolerance(given: object, of_the_run: Number) -> object:
    if given is not None and any(Written(eps) != of_the_run for eps in read_array(given, "eps", exact=True).flat):
        raise InputError(f"this trace is of a run for eps = {show(of_the_run)}, and says nothing of another tolerance")
    return of_the_run if given is None else given


def _carry_out(planned: Planned, seeds: object, jobs: object, has_limits: bool) -> Report:
    each = planned.for_each_eps()
    if seeds is None and not any(claim.is_statistical for claim in planned.claims):
        reports = [one.run() for one in each]
    else:
        listed = read_seeds(DEFAULT_SEEDS if seeds is None else seeds, planned.task.settings.parameters.seed)
        reports = [over_seeds(one, listed, jobs, has_limits, len(each)) for one in each]
    return Report.of_tolerances(reports) if planned.task.settings.method.takes_eps else reports[0]


def theory_for(agenda: Agenda, method: str, design: Design) -> Theory:
    """The theory that was named, or that of the method. An algorithm of one's own has none."""
    return agenda.theory or (NO_THEORY if design.is_written_out else theory_of_method(method) or read_theory(None))


def _split(
    problem: Problem, theory: Theory, common: dict[str, object], keywords: dict[str, Any], own: Mapping[str, object]
) -> tuple[Analysis, dict[str, Any]]:
    """The analysis, and the keywords that are left for the run. The method's ``own`` parameters come first."""
    limits = analysis_options(theory)
    require_keywords(
        keywords, also=(*own, *limits, *COMMON_OPTIONS, "x0", "claims", "theory", "trace", "seeds", "jobs")
    )
    options = {name: value for name, value in keywords.items() if name in limits and name not in own}
    rest = {name: value for name, value in keywords.items() if name not in options}
    return read_analysis(merged(problem.analysis, common, options), limits), rest


def plan(
    problem: Problem, x0: object, named: object, agenda: Agenda, common: dict[str, object], given: dict[str, Any]
) -> Planned:
    """Check all that can be checked before the run."""
    method = choose_method(agenda, named, problem.algorithm.get("method"))
    theory, own = theory_for(agenda, method.name, method.design), dict(method.parameters)
    if method.takes_eps:
        common = merged({"eps": own.pop("eps")}, {"eps": problem.analysis.get("eps")}, common)
    for name in own.keys() & {*COMMON_OPTIONS, "claims", "theory", "trace", "problem"}:
        raise InputError(f"the method's parameter {name!r} has the name of an option of verify; choose another")
    analysis, given = _split(problem, theory, common, given, own)
    in_the_file = (
        problem.algorithm
        if named is None and not isinstance(method, Algorithm)
        else usable_by(method, problem.algorithm)
    )
    keywords = merged(in_the_file, given)
    if keywords.get("bounds") is not None:
        problem = replace(problem, bounds=keywords["bounds"])
    task = limited(read_task(problem, x0, keywords | {"method": method}), keywords).knowing_lipschitz(
        analysis.lipschitz
    )
    task.require_plain()
    if problem.objectives:  # q is known, so a bad option needn't wait for the run
        values = {**task.settings.parameters.values, "q": len(problem.objectives)}
        require_within(analysis.options, theory.options, values)
    return Planned(task, analysis, agenda, theory)


def choose_method(agenda: Agenda, *named: object) -> Method:
    """The first that is named; else a method of one's own that a claim is about; else the theory's first."""
    about = (m for item in agenda.asked or () if isinstance(item, Claim) for m in item.methods if isinstance(m, Method))
    usual = (*(agenda.theory.methods if agenda.theory else ()), *read_theory(None).methods)
    method = find_method(next(method for method in (*named, *about, *usual) if method is not None), agenda.theory)
    owner = None if isinstance(method, Algorithm) else theory_of_method(method.name)
    if owner and method not in owner.methods and method not in usual:  # it would be held to that theory's claims
        raise InputError(f"the theory {owner.name} has a method named {method.name!r}; give yours another name")
    return method


def for_method(problem: Problem, method: str | Method) -> Problem:
    """The problem for one of several methods: without its checkpoint, or settings that only others have."""
    return replace(problem, algorithm=usable_by(find_method(method), {**problem.algorithm, "checkpoint": None}))


def verify_each_method(source: object, theory: Theory | None = None, **keywords: Any) -> list[Report]:
    """One report for each of a theory's methods; if it names none, for each that its claims name."""
    problem, theory, reports = load_problem(source), read_theory(theory), []
    about = dict.fromkeys(method for claim in theory.own_claims for method in claim.methods)
    for method in theory.methods or about or read_theory(None).methods[:1]:
        reports.append(verify(for_method(problem, method), method, theory=theory, **keywords))
        if reports[-1].trace.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
    return reports
