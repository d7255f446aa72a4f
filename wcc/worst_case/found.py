"""A function that a proof or a search has found, as a problem file, and the exact run that confirms it."""

import numbers
import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from wcc.claims import Claim, Theory
from wcc.claims.analysis import COMMON_OPTIONS
from wcc.claims.library import analysis_options
from wcc.loading.interpolation import file_of
from wcc.loading.problem_file import ALGORITHM_KEYS
from wcc.problem.interpolated import InterpolatedProblem, interpolated
from wcc.report import Report
from wcc.solver import Algorithm, Method
from wcc.solver.method import BUILT_IN
from wcc.verification import verify
from wcc.worst_case.cones.witness import Witness
from wcc.worst_case.question.scope import Scope


def _can_be_written(value: object) -> bool:
    if isinstance(value, list | tuple | np.ndarray):
        return all(map(_can_be_written, value))
    return isinstance(value, str | numbers.Real)


class Setup:
    """The keywords of a verification, sorted into a problem file's two tables and those that must stay ``outside``."""

    def __init__(self, method: Method, theory: Theory | None, keywords: Mapping[str, object]) -> None:
        self.method, self.theory = method, theory
        self.algorithm: dict[str, object] = {"method": method.name} if method.name in BUILT_IN else {}
        self.analysis: dict[str, object] = {}
        self.outside: dict[str, object] = {}
        own: dict[str, object] = {}
        for name, value in keywords.items():
            is_own = name in method.parameters and name != "eps"
            if is_own and (isinstance(method, Algorithm) or name not in ALGORITHM_KEYS):
                table = own
            elif name in ALGORITHM_KEYS:
                table = self.algorithm
            else:
                table = self.analysis if name in (*COMMON_OPTIONS, *analysis_options()) else self.outside
            (table if _can_be_written(value) else self.outside)[name] = value
        self.algorithm |= {"parameters": own} if own else {}

    def verify(self, problem: object, claim: Claim) -> Report:
        return verify(problem, self.method, claims=[claim], theory=self.theory, **self.outside)  # type: ignore[arg-type]

    def verify_file(self, text: str, claim: Claim) -> Report:
        """Judge the file itself, so that what is written is what was confirmed."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "found.toml"
            path.write_text(text, encoding="utf-8")
            return self.verify(path, claim)


def witness_problem(scope: Scope, witness: Witness) -> tuple[InterpolatedProblem, Setup]:
    """The function, with the keywords of the run that ends just after its worst iteration."""
    functions, starts = scope.functions, scope.task.starts
    keywords = {name: value for name, value in scope.keywords.items() if name != "max_evals"}
    keywords |= {"max_iter": max(witness.iterations, 1)} | ({"eps": scope.eps} if scope.uses_eps else {})
    setup = Setup(scope.task.settings.method, scope.planned.agenda.theory, keywords)
    problem = interpolated(
        witness.samples,
        functions.curvature,
        starts if len(starts) > 1 else starts[0],
        f_min=None if functions.gap is None else witness.samples.values[0] - functions.gap,
        algorithm=setup.algorithm,
        analysis=setup.analysis,
    )
    return problem, setup


def witness_file(scope: Scope, witness: Witness, heading: str) -> tuple[str, Setup]:
    problem, setup = witness_problem(scope, witness)
    return file_of(problem, heading), setup
