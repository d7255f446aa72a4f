"""The runs and the functions that a proof covers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np
import sympy

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number
from wcc.base.printing import plural, show
from wcc.blackbox.task import Task
from wcc.claims import Claim, Evidence, NotApplicable, Undecided
from wcc.claims.constants import Constants
from wcc.claims.printing import text
from wcc.claims.rowwise import Rowwise
from wcc.claims.sides import watching_for_length
from wcc.claims.verdicts import Judge
from wcc.claims.wording import in_words
from wcc.problem import Problem
from wcc.problem.curvature import Curvature
from wcc.replay.facts import place_of
from wcc.replay.unknowns import BeyondReach
from wcc.verification.planned import Planned

_OF_THE_VALUES = ("HI_bar", "HI_0", "f_min", "K_eps", "j_eps", "Nf")
_OF_THE_KEPT_STARTS = ("starts", "largest_start", "smallest_start")


@dataclass(frozen=True)
class Functions:
    """A class of functions. With a ``gap``, no objective falls further than that below its value at ``start``."""

    n: int
    q: int
    curvature: Curvature
    gap: Fraction | None
    start: str

    @property
    def name(self) -> str:
        least = self.curvature.least
        return "smooth" if least < 0 else "strongly-convex" if least else "convex"

    def __str__(self) -> str:
        least, most = self.curvature.least, self.curvature.most
        kind = "" if least < 0 else self.name.replace("-", " ") + " "
        given = [f"L = {show(most)}", *[f"σ = {show(least)}"] * (least > 0)]
        return f"{kind}function with {' and '.join(given + [f'a gap of {show(self.gap)}'] * (self.gap is not None))}"


@dataclass(frozen=True)
class _Bowl:
    """The flattest function of a class, with its minimum at the start."""

    centre: Array
    q: int
    curvature: Fraction

    def __call__(self, x: Array) -> list[Number]:
        return [self.curvature * ((x - self.centre) @ (x - self.centre)) / 2] * self.q

    def gradient(self, x: Array) -> Array:
        return np.array([self.curvature * (x - self.centre)] * self.q)


def flattest(starts: Array, q: int, curvature: Curvature, gap: Fraction | None) -> Problem:
    """One problem of the class. A run on it gives the symbols their values, as a verification would."""
    bowl = _Bowl(starts[0], q, max(curvature.least, Fraction(0)))
    return Problem(
        bowl,
        starts,
        gradient=bowl.gradient,
        lipschitz=curvature.most,
        convexity=curvature.least if curvature.least >= 0 else None,
        f_min=None if gap is None else [-gap] * q,
        name="this scope",
        objectives=("f",) * q,
    )


@dataclass(frozen=True, eq=False)
class Scope:
    """``keywords`` are those of the run and of the analysis, as they were given."""

    claim: Claim
    planned: Planned
    functions: Functions
    keywords: Mapping[str, object]

    @classmethod
    def of(
        cls, planned: Planned, q: int, curvature: Curvature, gap: Fraction | None, keywords: Mapping[str, object]
    ) -> "Scope":
        starts = planned.task.starts
        functions = Functions(starts.shape[1], q, curvature, gap, place_of(starts[0]))
        return cls(planned.claims[0], planned, functions, keywords)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    @property
    def task(self) -> Task:
        return self.planned.task

    @property
    def eps(self) -> Fraction:
        return self.planned.analysis.eps[0]

    @cached_property
    def _evidence(self) -> Evidence:
        task, functions = self.task, self.functions
        task = replace(task, settings=replace(task.settings, max_iter=1, max_evals=100_000))
        reasons = dict.fromkeys(_OF_THE_VALUES + _OF_THE_KEPT_STARTS * (len(task.starts) > 1), "")
        if functions.gap is None:
            reasons |= dict.fromkeys(("gap", "least_gap"), "gap")
        refusals = {name: _Refusal(name, flag) for name, flag in reasons.items()}
        judge = Judge(Constants(task.solve().trace, task.problem, self.planned.analysis), self.planned.theory)
        return judge.evidence(replace(self.claim, symbols=refusals | dict(self.claim.symbols)), self.eps)

    @cached_property
    def _constants(self) -> dict[sympy.Expr, Fraction]:
        return {}

    def constant(self, formula: sympy.Expr) -> Fraction:
        """The value of a formula that is the same on every run of the scope."""
        if formula not in self._constants:
            run = watching_for_length(self._evidence)
            try:
                value = Fraction(run.value(formula))
            except (NotApplicable, Undecided) as cause:
                if not run.reads.length:
                    raise InputError(f"{self.claim.id} doesn't apply to this scope. {cause}") from None
            if run.reads.length:
                raise BeyondReach(f"{text(formula)} depends on the run, and is no term of a sequence")
            self._constants[formula] = value
        return self._constants[formula]

    @property
    def uses_eps(self) -> bool:
        symbols = (
            {symbol.name for symbol in self.claim.relation.free_symbols} if self.claim.relation is not None else set()
        )
        return self.task.settings.method.takes_eps or bool(symbols & {"eps", "j_eps", "Nf"})

    def unmet(self, hypothesis: Rowwise) -> InputError:
        return InputError(f"this scope doesn't meet the hypothesis of {self.claim.id}: {in_words(hypothesis)}")

    def length_in_words(self, with_evaluations: bool = True) -> str:
        """Such as "one iteration of at most 9 evaluations"."""
        iterations, evaluations = self.task.settings.max_iter, self.task.settings.max_evals
        if iterations is None:
            return f"the iterations that end within {evaluations} evaluations"
        length = "one iteration" if iterations == 1 else f"the first {plural(iterations, 'iteration')}"
        within = f"{'of' if iterations == 1 else 'with'} at most {evaluations} evaluations"
        return f"{length} {within}" + " in all" * (iterations > 1) if with_evaluations else length

    def to_dict(self) -> dict[str, object]:
        functions, settings = self.functions, self.task.settings
        found: dict[str, object] = {"n": functions.n, "q": functions.q, "class": functions.name}
        found |= {"lipschitz": functions.curvature.most, "gap": functions.gap}
        found |= {"convexity": functions.curvature.least} if functions.curvature.least > 0 else {}
        found |= {"method": settings.method.name, "parameters": dict(settings.parameters.values)}
        found |= {"x0": self.task.starts, "iterations": settings.max_iter, "max_evals": settings.max_evals}
        found |= {} if settings.parameters.design.is_written_out else {"step": settings.step}
        return found | ({"eps": self.eps} if self.uses_eps else {})


@dataclass(frozen=True)
class _Refusal:
    """Stands for a symbol that has no one value over the scope."""

    name: str
    keyword: str

    def __call__(self, run: Evidence) -> Number:
        if self.keyword:
            raise InputError(f"the claim speaks of {self.name}, so the scope needs it too, as in --{self.keyword} 1")
        raise BeyondReach(f"{self.name} depends on the function, in a way that no cone program can hold")
