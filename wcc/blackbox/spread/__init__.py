"""`spread`: DFMOlight with a selection rule and a search step that aim at a good front from few evaluations.

Both only propose. The ordinary test accepts or rejects each point, so theory/spread.md holds whatever they do.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from wcc.base.numbers import Array, to_floats
from wcc.blackbox.batches import Proposals
from wcc.blackbox.iterations import BlackBoxIterations
from wcc.blackbox.spread.boundary import Boundary
from wcc.blackbox.spread.gauge import Gauge
from wcc.blackbox.spread.search import SearchStep
from wcc.blackbox.spread.selection import ByContribution
from wcc.blackbox.spread.space import Space
from wcc.problem.box import Box
from wcc.solver.exploration import Exploration
from wcc.solver.loops import one_centre

MOST_STARTS = 30  # in many variables, a larger sample would eat a small budget


def extra_starts(starts: Array, box: Box | None, rng: np.random.Generator) -> Array:
    """A Latin hypercube that brings the start points up to 2n + 2, to show the objectives' scales."""
    space, count = Space(starts[0], box), max(min(2 * starts.shape[1] + 2, MOST_STARTS) - len(starts), 0)
    strata = rng.permuted(np.tile(np.arange(count), (starts.shape[1], 1)), axis=1).T
    return space.to_run(space.at((strata + rng.random(strata.shape)) / count, to_floats(starts[0])))


def loop(run: BlackBoxIterations) -> Iterator[None]:
    pairs, units = run.pairs, run.units
    run.selection = selection = ByContribution(pairs, run.rng)
    space = Space(pairs.x(0), units.box)
    gauge = Gauge(space, to_floats(pairs.x(0)), to_floats(pairs.value(0)), to_floats(units.x_scale))
    boundary = Boundary(run.constraints, space, run.rng)
    search = SearchStep(pairs, selection, space, gauge, boundary, units.history, run.rng)
    proposals, most = Proposals(search, selection.take, run.batches), run.explorer.search_trials

    def trials(here: Exploration) -> Iterator[Array]:
        """A lone point has no other centre to turn to, and only polls can tell that it has converged."""
        return islice(proposals(here), most if len(selection.picture.x) > 1 else most - 2 * (space.n + 8))

    run.explorer.search = trials
    return one_centre(run)
