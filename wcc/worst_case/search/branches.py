"""For a claim in the reach of `wcc.prove`: a few random branches of its tree of runs, and their worst function."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from wcc.base.errors import InputError
from wcc.claims import Claim
from wcc.replay.unknowns import BeyondReach
from wcc.worst_case.cones.diver import Diver
from wcc.worst_case.cones.witness import Witness
from wcc.worst_case.found import Setup, witness_file, witness_problem
from wcc.worst_case.proving import read_scope
from wcc.worst_case.question.goals import Goals
from wcc.worst_case.question.scope import Scope
from wcc.worst_case.question.tree import Branch, Fork
from wcc.worst_case.search.cases import Case, Glance, glance_at
from wcc.worst_case.search.genes import ladder
from wcc.worst_case.search.space import Space

CONES, BRANCHES = 1200, 12  # for one scope
MOST_GRADIENT_ENTRIES = 12  # n times q: a larger program takes longer than it is worth


@dataclass(frozen=True, eq=False)
class Solved(Case):
    scope: Scope
    witness: Witness
    kind = "the worst function for one branch of the method's runs"

    def glance(self, claim: Claim) -> Glance:
        """In exact arithmetic, since it lies just inside its branch."""
        planned, problem = self.scope.planned, witness_problem(self.scope, self.witness)[0]
        settings = replace(planned.task.settings, max_iter=max(self.witness.iterations, 1))
        trace = replace(planned.task, problem=problem, settings=settings).solve().trace
        return glance_at(claim, planned, trace, problem)

    def file(self, heading: str, exact: bool) -> tuple[str, Setup]:
        return witness_file(self.scope, self.witness, heading)


def _draw_scope(space: Space, rng: np.random.Generator) -> Scope:
    setting = (space if rng.random() < 0.25 else replace(space, most_starts=1)).draw(rng)
    keywords = {name: value for name, value in setting.keywords.items() if name not in ("max_iter", "max_evals")}
    keywords = {"max_iter": int(rng.choice([1, 1, 1, 2]) if space.is_about_steps else rng.integers(2, 6))} | keywords
    starts = setting.starts - setting.starts[0]
    assert space.claim.relation is not None
    has_gap = any(str(symbol).endswith("gap") for symbol in space.claim.relation.free_symbols)
    gap, sizes = ladder(rng.integers(-4, 5)) if has_gap else None, (setting.n, setting.q)
    given = keywords | {"x0": starts, **space.given}
    return read_scope(space.claim, space.method, space.agenda.theory, sizes, space.draw_curvature(rng), gap, given)


def _worst_of_some(scope: Scope, rng: np.random.Generator) -> Witness | None:
    diver, goals = Diver(scope.functions, rng), Goals(scope)
    for _ in range(BRANCHES):
        Branch(scope, goals, Fork(), diver, lambda: rng.random() < 0.5).follow()
        if diver.cones > CONES:
            break
    return diver.witness()


def branches(space: Space, rng: np.random.Generator, look: Callable[[Case], Glance]) -> Iterator[None]:
    """It tries one scope for each yield. It ends if the claim or the method turns out to be beyond reach."""
    small = [n for n in space.ns if n * max(space.qs) <= MOST_GRADIENT_ENTRIES]
    while small and space.claim.relation is not None:
        try:
            scope = _draw_scope(replace(space, ns=small, qs=[min(space.qs)] * 4 + [*space.qs]), rng)
            witness = _worst_of_some(scope, rng)
        except BeyondReach:
            return
        except InputError:  # the scope doesn't meet a hypothesis; any other cause shows on the quadratics too
            witness = None
        if witness is not None and witness.ratio > -math.inf:
            look(Solved(scope, witness))
        yield
