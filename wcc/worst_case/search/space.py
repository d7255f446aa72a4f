"""What a search may vary besides the function: the sizes, the start points, and the settings of the method."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from wcc.base.numbers import Array
from wcc.claims import Claim
from wcc.claims.agenda import Agenda
from wcc.claims.analysis import ceilings
from wcc.claims.library import analysis_options
from wcc.problem import Problem
from wcc.problem.curvature import Curvature
from wcc.solver import Algorithm, Method
from wcc.trace.parameters import RATIOS
from wcc.verification.planned import Planned
from wcc.verification.verify import plan, theory_for
from wcc.worst_case.found import Setup
from wcc.worst_case.search.genes import GRID, Genes, ladder, nearer_to_zero, nudged, on_grid, ratio

MAX_STARTS = 4
MAX_EVALUATIONS = 500
SCALARS = ("step", "eps", "theta", "delta", "gamma", "c", "options", "iterations", "rng")
_LIMITS = {"scalars": 20, "order": 8, "starts": 400}
_LEAST_CURVATURES = {"smooth": (-1, -1, -1, 0), "convex": (0, 0, Fraction(1, 8)), "strongly-convex": (Fraction(1, 8),)}


@dataclass(frozen=True, eq=False)
class Space:
    """``given`` are the keywords that stay as they are. A size is drawn evenly from its list."""

    claim: Claim
    method: Method
    agenda: Agenda
    given: Mapping[str, object]
    ns: Sequence[int]
    qs: Sequence[int]
    most_starts: int
    functions: str

    def draw(self, rng: np.random.Generator) -> "Setting":
        n, starts = rng.choice(self.ns), rng.integers(1, self.most_starts + 1)
        scalars = rng.integers(-3, 4, len(SCALARS)) * rng.integers(1, 4)
        if self.is_about_steps and rng.random() < 0.8:  # the starts and the first step can set up most situations
            scalars[SCALARS.index("iterations")] = rng.integers(2)
        genes = {"scalars": scalars, "order": rng.integers(-3, 4, 2 * n), "starts": rng.integers(-16, 17, (starts, n))}
        return Setting(self, genes, int(rng.choice(self.qs)), int(rng.integers(2**31)))

    def draw_curvature(self, rng: np.random.Generator) -> Curvature:
        """A part of the class may be drawn too, since a claim can assume convexity."""
        most, shares = ladder(rng.integers(-6, 9)), _LEAST_CURVATURES[self.functions]
        return Curvature(most * shares[rng.integers(len(shares))], most)

    @cached_property
    def is_about_steps(self) -> bool:
        """Whether a few iterations can break it. A count needs a run that reaches ε."""
        return self.claim.rows != "run"


@dataclass(frozen=True, eq=False)
class Setting:
    """All of one run but its function."""

    space: Space
    genes: Genes
    q: int
    seed: int

    @property
    def n(self) -> int:
        return int(self.genes["starts"].shape[1])

    @cached_property
    def starts(self) -> Array:
        return on_grid(self.genes["starts"])

    @cached_property
    def keywords(self) -> dict[str, object]:
        space, scalars = self.space, dict(zip(SCALARS, self.genes["scalars"].tolist(), strict=True))
        method, axes = space.method, np.kron(np.eye(self.n, dtype=int), [[1], [-1]])
        drawn: dict[str, object] = {name: ratio(scalars[name]) for name in RATIOS}
        drawn |= {"directions": axes[np.argsort(self.genes["order"], kind="stable")], "step": ladder(scalars["step"])}
        keywords = {name: value for name, value in drawn.items() if not method.fixes(name)}
        if space.is_about_steps or not isinstance(method, Algorithm):
            keywords["max_iter"] = 1 + abs(scalars["iterations"])
        keywords |= {"max_evals": MAX_EVALUATIONS, "rng": self.seed + abs(scalars["rng"])}
        keywords |= {"eps": ladder(scalars["eps"]), **space.given}
        own = theory_for(space.agenda, method.name, method.design).options
        shared = {name: limit for name, limit in own.items() if name in analysis_options()}
        tops = ceilings(shared, {**method.parameters, **keywords, "q": self.q})
        return {name: top * ratio(scalars["options"]) for name, top in tops.items()} | keywords

    def setup(self, exact: bool) -> Setup:
        return Setup(self.space.method, self.space.agenda.theory, self.keywords | ({"exact": True} if exact else {}))

    @cached_property
    def planned(self) -> Planned:
        """The run in floats, of a problem that each case replaces by its own."""
        setup, space = self.setup(exact=False), self.space
        problem = Problem(
            np.zeros_like, self.genes["starts"] / GRID, algorithm=setup.algorithm, analysis=setup.analysis
        )
        return plan(problem, None, space.method, space.agenda, {}, setup.outside).for_each_eps()[0]

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "planned"}

    def _with(self, name: str, genes: Array) -> "Setting":
        return replace(self, genes={**self.genes, name: genes})

    def mutated(self, rng: np.random.Generator) -> "Setting":
        name = ("scalars", "scalars", "scalars", "starts", "starts", "order")[rng.integers(6)]
        return self._with(name, nudged(self.genes[name], _LIMITS[name], rng))

    def simpler(self) -> Iterator["Setting"]:
        """Neighbours with a start fewer, the seed 0, or one gene nearer to 0."""
        starts = self.genes["starts"]
        for row in range(len(starts) if len(starts) > 1 else 0):
            yield self._with("starts", np.delete(starts, row, 0))
        if self.seed:
            yield replace(self, seed=0)
        for name, genes in self.genes.items():
            yield from (self._with(name, changed) for changed in nearer_to_zero(genes))
