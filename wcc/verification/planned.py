"""A run that is planned but not yet made, with what is to be judged on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from wcc.base.reading import read_fraction
from wcc.blackbox.task import Task
from wcc.claims import Claim, Theory
from wcc.claims.agenda import Agenda
from wcc.claims.analysis import Analysis, require_within
from wcc.claims.constants import Constants
from wcc.claims.verdicts import Judge
from wcc.measures import Measures
from wcc.problem import Problem
from wcc.report import Report
from wcc.solver import Algorithm, Status
from wcc.trace import Trace

DEFAULT_EVALUATIONS = 20_000
DEFAULT_EXACT_EVALUATIONS = 2_000
DEFAULT_STEP_RANGE = 10**6  # below the first step over this, rounding would leave the claims on slopes undecided
FIRST_BUDGET, GROWTH = 250, 4
_LIMITS = ("max_iter", "max_evals", "step_tol")


def limited(task: Task, keywords: Mapping[str, object]) -> Task:
    """The run as a verification makes it: with its trials kept, and with limits where ``keywords`` set none."""
    settings = replace(task.settings, keep_trials=True)
    if not keywords.keys() & set(_LIMITS):
        smallest = read_fraction(settings.step.min(), "step") / DEFAULT_STEP_RANGE
        if isinstance(settings.method, Algorithm):
            settings = replace(settings, step_range=DEFAULT_STEP_RANGE)
        else:
            settings = replace(settings, step_tol=smallest if settings.exact else float(smallest))
    if not keywords.keys() & {"max_iter", "max_evals"}:
        settings = replace(settings, max_evals=DEFAULT_EXACT_EVALUATIONS if settings.exact else DEFAULT_EVALUATIONS)
    return replace(task, settings=settings)


def with_seed(task: Task, seed: int) -> Task:
    parameters = replace(task.settings.parameters, seed=seed)
    return replace(task, settings=replace(task.settings, parameters=parameters, callback=None))


def run_until(task: Task, is_enough: Callable[[Trace], bool], first: int = FIRST_BUDGET) -> Trace:
    """The run, or a beginning of it that is long enough. With one seed, a larger budget only makes it longer."""
    budget = first
    while True:
        is_last = budget * 2 >= task.settings.budget
        trace = (task if is_last else replace(task, settings=replace(task.settings, max_evals=budget))).solve().trace
        if trace.status == Status.INTERRUPTED:
            raise KeyboardInterrupt
        if is_last or trace.status != Status.MAX_EVALS or is_enough(trace):
            return trace
        budget *= GROWTH


def reaches(problem: Problem, eps: Fraction) -> Callable[[Trace], bool]:
    """Whether a run has its counts up to ε. One that has no μ never will."""

    def is_enough(trace: Trace) -> bool:
        measures = Measures(trace, problem)
        return not measures.differentiable or measures.counts(eps).j_eps is not None

    return is_enough


def check(
    problem: Problem, trace: Trace, analysis: Analysis, agenda: Agenda, theory: Theory, task: Task | None = None
) -> Report:
    """Judge claims on a finished run. The ``task`` that made it lets its settings and hooks be checked too."""
    require_within(analysis.options, theory.options, {**trace.parameters.values, "q": trace.q})
    constants = Constants(trace, problem, analysis, task)
    judge, claims = Judge(constants, theory), agenda.claims(theory, trace.parameters)
    outcomes = [outcome for claim in claims for outcome in judge.outcomes(claim)]
    return Report(problem, constants.trace, constants, theory, outcomes)


@dataclass(frozen=True)
class Planned:
    task: Task
    analysis: Analysis
    agenda: Agenda
    theory: Theory

    @property
    def claims(self) -> list[Claim]:
        return self.agenda.claims(self.theory, self.task.settings.parameters)

    def for_each_eps(self) -> list["Planned"]:
        """One for all tolerances; or one for each, if the method takes the tolerance as its input."""
        if not self.task.settings.method.takes_eps:
            return [self]
        return [
            replace(self, task=self.task.having("eps", eps), analysis=replace(self.analysis, eps=(eps,)))
            for eps in self.analysis.eps
        ]

    def checked(self, trace: Trace) -> Report:
        return check(self.task.problem, trace, self.analysis, self.agenda, self.theory, self.task)

    def run(self) -> Report:
        trace = self.task.solve().trace
        if trace.status == Status.INTERRUPTED and not trace.starts:
            raise KeyboardInterrupt
        return self.checked(trace)
