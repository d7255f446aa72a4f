"""Strategies for smooth problems with certified constants, and for every setting across its range."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.reading import read_array, read_choice
from wcc.claims.analysis import ceilings
from wcc.claims.claim import several
from wcc.claims.library import analysis_options, find_method, read_theory
from wcc.measures.criticality import mu
from wcc.problem import Problem
from wcc.problem.expressions import from_expressions
from wcc.problem.families import RIDGES, random_problem
from wcc.solver import Algorithm
from wcc.solver.method import BUILT_IN, Method

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError('wcc.testing needs Hypothesis: pip install hypothesis, or the extra "testing"') from error

Methods = str | Method | Sequence[str | Method] | None  # by default, those of the default theory
_SEEDS = st.integers(0, 2**32 - 1)
_RATIOS = st.one_of(st.just(0.5), st.integers(1, 99).map(lambda k: k / 100), st.sampled_from([1e-3, 0.999]))


def _one_or_powers_of_ten(least: int, most: int) -> st.SearchStrategy[float]:
    """1 in half of the cases, so that ordinary scales are not rare."""
    return st.one_of(st.just(1.0), st.integers(least, most).map(lambda exponent: float(f"1e{exponent}")))


def problems(
    max_n: int = 10, max_q: int = 4, families: str | Sequence[str] = tuple(RIDGES)
) -> st.SearchStrategy[Problem]:
    """Built-in random problems: convex or not, with one start or several, well or badly scaled.

    A problem's name is enough to build it again.
    """
    return _random_problems(max_n, st.integers(1, max_q), families, most_starts=6)


def _random_problems(
    max_n: int, q: st.SearchStrategy[int], families: str | Sequence[str], most_starts: int
) -> st.SearchStrategy[Problem]:
    return st.builds(
        random_problem,
        st.sampled_from([read_choice(name, "family", tuple(RIDGES)) for name in several(families)]),
        n=st.one_of(st.integers(1, min(2, max_n)), st.integers(1, max_n)),
        q=q,
        condition=_one_or_powers_of_ten(0, 6),
        seed=_SEEDS,
        starts=st.one_of(st.just(1), st.integers(1, most_starts)),
        size=_one_or_powers_of_ten(-4, 6),
        imbalance=_one_or_powers_of_ten(-6, 6),
        offset=st.sampled_from([0, 0, 0, -10, 1e6]),
    )


@st.composite
def rational_problems(draw: st.DrawFn, max_n: int = 2, max_q: int = 3) -> Problem:
    """Convex quadratics with small rational coefficients, for exact runs. Ties are common on them."""
    names = [f"x{i + 1}" for i in range(draw(st.integers(1, max_n)))]
    small = st.integers(-6, 6).map(lambda k: Fraction(k, 2))

    def objective() -> str:
        squares = [f"{draw(st.integers(1, 4))}*({name} - ({draw(small)}))**2" for name in names]
        return " + ".join([*squares, f"({names[0]} + ({draw(small)})*{names[-1]})**2"])

    objectives = [objective() for _ in range(draw(st.integers(1, max_q)))]
    starts = draw(st.lists(st.lists(small, min_size=len(names), max_size=len(names)), min_size=1, max_size=3))
    return from_expressions(names, objectives, starts, name=", ".join(objectives), algorithm={"exact": True})


def direction_sets(n: int) -> st.SearchStrategy[Any]:
    """Values for ``directions``: each named rule, and arrays that may repeat a direction or fail to span."""
    direction = st.lists(st.integers(-3, 3), min_size=n, max_size=n).filter(any)
    arrays = st.lists(direction, min_size=1, max_size=2 * n + 2)
    return st.one_of(st.just("coordinate"), st.just("descent"), st.just("rotation"), arrays)


def _methods(methods: Methods) -> st.SearchStrategy[Method]:
    return st.sampled_from([find_method(name) for name in several(methods or read_theory(None).methods)])


@st.composite
def parameters(draw: st.DrawFn, methods: Methods = None) -> dict[str, Any]:
    """Keywords of `wcc.minimize`, with first steps from 1e-9 to 1e6. What a method sets for itself is not drawn."""
    method = draw(_methods(methods))
    keywords = {name: draw(_RATIOS) for name in ("theta", "delta", "gamma", "c")}
    own: dict[str, Any] = {
        "method": method.name if method.name in BUILT_IN else method,
        "step": draw(_one_or_powers_of_ten(-9, 6)),
        "rng": draw(_SEEDS),
    }
    if method.takes("skip_dominated"):
        own["skip_dominated"] = draw(st.booleans())
    if method.takes("selection"):
        own["selection"] = draw(st.just("one-sequence") | st.sampled_from(["round-robin", "random", "newest"]))
    return {name: value for name, value in (own | keywords).items() if not method.fixes(name)}


def _problems_for(method: Method, given: st.SearchStrategy[Problem] | None) -> st.SearchStrategy[Problem]:
    """An algorithm gets one start point, and the numbers of objectives that it is written for."""
    if not isinstance(method, Algorithm):
        return problems() if given is None else given
    if given is None:
        return _random_problems(10, st.sampled_from(method.objective_counts(4)), tuple(RIDGES), most_starts=1)
    fitting = given.filter(lambda problem: method.q in (None, len(problem.objectives)))
    return fitting.map(lambda problem: replace(problem, x0=np.atleast_2d(problem.x0)[0]))


@st.composite
def cases(
    draw: st.DrawFn,
    methods: Methods = None,
    problems: st.SearchStrategy[Problem] | None = None,
    max_evals: int = 600,
) -> Problem:
    """Problems that carry their own parameters, directions, options and tolerances: all that `assert_claims` needs.

    The tolerances are shares of μ at the start, so that runs of this length reach some of them.
    """
    method = draw(_methods(methods))
    problem, algorithm = draw(_problems_for(method, problems)), draw(parameters(method))
    starts, q = np.atleast_2d(read_array(problem.x0, "x0", exact=False)), len(problem.objectives)
    algorithm["max_evals"] = max_evals
    if not method.fixes("directions"):
        algorithm["directions"] = draw(direction_sets(starts.shape[1]))
    if "step" in algorithm and draw(st.booleans()):  # each start gets its own step
        algorithm["step"] = [[algorithm["step"] * draw(st.sampled_from([1, 0.3, 7]))] for _ in starts]
    criticality = max(float(mu(problem.gradients(starts, q)).min()), 1e-6)
    analysis: dict[str, Any] = {"eps": [float(f"{criticality * share:.3g}") for share in (0.8, 0.05)]}
    if not isinstance(method, Algorithm) and draw(st.booleans()):
        limited = ceilings(analysis_options(), {**method.parameters, **algorithm, "q": q})
        analysis |= {name: ceiling * Fraction(repr(draw(_RATIOS))) for name, ceiling in limited.items()}
    return replace(problem, algorithm={**algorithm, **problem.algorithm}, analysis=analysis)
