"""From problems, methods and tables of settings to jobs, each checked before any is run."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from pathlib import Path

from wcc.base.errors import InputError, brief
from wcc.claims import Claim, Theory
from wcc.claims.agenda import read_agenda
from wcc.claims.analysis import COMMON_OPTIONS, read_analysis
from wcc.claims.library import analysis_options, read_theory
from wcc.loading.naming import read_source
from wcc.measures.fits import read_quantity
from wcc.solver import Algorithm, Method
from wcc.solver.method import KEYWORDS
from wcc.studies.counting import task_of
from wcc.studies.job import FROM_LOG, Job, Part
from wcc.studies.solvers import OtherSolver, Solver, keywords_for, read_solvers
from wcc.studies.worker import load

MAX_RUNS = 100_000
RUN_KEYS = tuple(key for key in KEYWORDS if key not in ("method", "rng", "checkpoint", "callback"))
_ARRAY_DEPTHS = {"directions": (2,), "bounds": (1, 2), "reference_point": (1,), "maximize": (1,), "log_scale": (1,)}
Table = Mapping[str, object]


def axis(key: str, value: object) -> list[object]:
    """A list is an axis of the grid, unless it is one value of a key that takes an array."""
    depth, inner = 0, value
    while isinstance(inner, list) and inner:
        depth, inner = depth + 1, inner[0]
    if isinstance(value, list) and not value:
        raise InputError(f"{key} is an empty list")
    return value if isinstance(value, list) and depth not in _ARRAY_DEPTHS.get(key, ()) else [value]


def _combinations(table: Table) -> Iterator[dict[str, object]]:
    for values in itertools.product(*(axis(key, value) for key, value in table.items())):
        yield dict(zip(table, values, strict=True))


def problem_part(text: object, folder: Path) -> Part:
    if not isinstance(text, str):
        raise InputError(f"problems must be names or paths in quotes, not {brief(text)}")
    if (source := read_source(text, folder)).file is None:
        return Part(text, text)
    return Part.in_file(text, source.file, str(source).removeprefix(str(source.file)))


def parameter_names(problem: Part) -> tuple[str, ...]:
    """Those that a study may set. The seed of a built-in problem is the run's."""
    if not isinstance(problem.source, str):
        return ()
    names = read_source(problem.source).parameter_names()
    return tuple(name for name in names if name != "seed" or problem.file is not None)


@dataclass(frozen=True)
class Subject:
    """What is studied: the solvers, and the theory and claims that their runs are held to."""

    solvers: list[tuple[Part, Solver]]
    theory: Theory | None
    theory_part: Part | None
    claims: tuple[Part, ...]

    @classmethod
    def read(
        cls, methods: list[object] | None, theory: object, claims: tuple[Part, ...], folder: Path, usual: slice
    ) -> "Subject":
        """Without ``methods``, the ``usual`` ones of the theory's."""
        part = None if theory is None else Part.of(theory, folder)
        named = None if part is None else read_theory(part.source)
        default: list[object] = [
            m.name for m in (named.methods if named and named.methods else read_theory(None).methods)
        ]
        if named is None and methods is None:  # claims about algorithms of one's own name what is to be run
            asked = read_agenda([claim.source for claim in claims]).asked or ()
            default = (
                list(dict.fromkeys(m for item in asked for m in item.methods if isinstance(m, Algorithm))) or default
            )
        return cls(read_solvers([*default[usual]] if methods is None else methods, folder, named), named, part, claims)

    @property
    def own_parameters(self) -> set[str]:
        return {name for _, solver in self.solvers for name in solver.parameters} - {*KEYWORDS, "eps"}

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(key for key in (*COMMON_OPTIONS, *analysis_options(self.theory)) if key != "eps")

    @property
    def has_other_solvers(self) -> bool:
        return any(isinstance(solver, OtherSolver) for _, solver in self.solvers)


def require_judged(subjects: Sequence[Subject]) -> None:
    """A claim about none of the methods would pass without a check."""
    names = {name for one in subjects for _, m in one.solvers if isinstance(m, Method) for name in m.design.lineage}
    for claim in read_agenda([part.source for part in subjects[0].claims], subjects[0].theory).asked or ():
        about = {str(method) for method in claim.methods}
        if isinstance(claim, Claim) and not (about & names if about else names):
            needs = " or ".join(sorted(about)) or "a wcc.Method"
            raise InputError(f"in claims, {claim.id} is about {needs}, which is not among the methods")


def read_count_name(given: object, subjects: Sequence[Subject], usual: str) -> str:
    """Which count is followed. Another solver has no iterations, so beside one it is of evaluations."""
    others = any(subject.has_other_solvers for subject in subjects)
    count = read_quantity(given or (FROM_LOG[0] if others else usual), "count")
    if others and count not in FROM_LOG:
        raise InputError(f"count = {count!r} needs a wcc.Method; other solvers have only {' and '.join(FROM_LOG)}")
    return count


def require_runnable(job: Job, solver: Solver, theory: Theory | None) -> None:
    """Report a mistake now. A Python file is first run where it may fail alone."""
    read_analysis(
        {key: v for key, v in job.analysis.items() if key != "eps" or not job.chooses_eps}, analysis_options(theory)
    )
    if str(job.problem.file).lower().endswith(".py"):
        return
    problem = load(job)
    if isinstance(solver, Method):
        task_of(job, problem, solver)


@dataclass(frozen=True)
class Grid:
    problems: list[Part]
    subject: Subject
    seeds: Sequence[int]
    tolerances: Table
    problem: Table
    algorithm: Table
    analysis: Table

    def jobs(self, check: bool, count: str) -> Iterator[Job]:
        subject, tables = self.subject, (self.problem, self.algorithm, self.analysis)
        axes: list[Sized] = [
            self.problems,
            subject.solvers,
            self.seeds,
            *(axis(k, v) for table in tables for k, v in table.items()),
        ]
        if math.prod(map(len, axes)) > MAX_RUNS:
            raise InputError(f"the grid is past the limit of {MAX_RUNS} runs")
        names = [parameter_names(problem) if self.problem else () for problem in self.problems]
        for key in self.problem.keys() - {name for own in names for name in own}:
            raise InputError(f"none of the problems has the parameter {key}")
        for (problem, own), (method, solver) in itertools.product(
            zip(self.problems, names, strict=True), subject.solvers
        ):
            varied = {key: value for key, value in self.problem.items() if key in own}
            usable = keywords_for(solver, self.algorithm, subject.own_parameters)
            for parameters, algorithm, options in itertools.product(
                *map(_combinations, (varied, usable, self.analysis))
            ):
                analysis = {**options, **self.tolerances}
                job = Job(
                    problem,
                    parameters,
                    method,
                    algorithm,
                    analysis,
                    0,
                    check,
                    count,
                    subject.claims,
                    subject.theory_part,
                )
                require_runnable(job, solver, subject.theory)
                yield from (replace(job, seed=seed) for seed in self.seeds)
