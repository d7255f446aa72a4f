"""L, f_min, f_max, ρ and HI̅ for one run: where each comes from, and whether the run contradicts it."""

import math
from fractions import Fraction
from functools import cached_property
from typing import cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import EPSILON, Array, to_float, to_floats, to_fractions
from wcc.base.printing import show
from wcc.base.reading import read_array, read_nonnegative
from wcc.blackbox.task import Task
from wcc.claims.analysis import Analysis
from wcc.claims.lipschitz import allows_convexity, observed_lipschitz
from wcc.measures import Measures
from wcc.problem.box import read_box
from wcc.problem.model import CERTIFIED, ESTIMATED, EXACT, ON_REGION, SUPPLIED, UNKNOWN, Known, Problem, Region
from wcc.replay.specification import Conformance, check_trace
from wcc.trace import AlgorithmTrace, Trace

ROUNDING = 1e-9  # of a float objective, against the largest of its values in the run
_BY_TRUST = (EXACT, CERTIFIED, ON_REGION, SUPPLIED, ESTIMATED)


def _weakest(*sources: str) -> str:
    return max(sources, key=_BY_TRUST.index)


def _trials_lie_in(trace: Trace) -> tuple[Array, Array]:
    """With the built-in steps, each trial lies within one step, expanded once more, of an accepted point."""
    x, parameters = to_floats(trace.x), trace.parameters
    if parameters.design.has_own("shrink", "grow", "search", "explore"):
        tried = (
            np.array([[-np.inf], [np.inf]]) * np.ones(trace.n) if trace.trials is None else to_floats(trace.trials.x)
        )
        return np.minimum(tried.min(axis=0), x.min(axis=0)), np.maximum(tried.max(axis=0), x.max(axis=0))
    reach = to_floats(trace.steps.max(axis=1) / np.where(trace.succeeded, parameters.delta, parameters.theta))
    radii = np.zeros(len(x))
    np.maximum.at(radii, trace.centre, reach)
    radii[trace.starts :] = np.maximum(radii, np.append(reach, 0.0)[trace.origin])[trace.starts :]
    margins = radii[:, None] * to_floats(trace.x_scale) * (1 + ROUNDING)
    return (x - margins).min(axis=0), (x + margins).max(axis=0)


def _region(trace: Trace, problem: Problem) -> Region:
    x, (lowest, highest) = to_floats(trace.x), _trials_lie_in(trace)
    low, high = x.min(axis=0), x.max(axis=0)
    accepted = np.nextafter(low, -np.inf), np.nextafter(high, np.inf)
    visited = np.nextafter(lowest, -np.inf), np.nextafter(highest, np.inf)
    if (box := read_box(problem.bounds, trace.n, exact=False)) is not None:
        accepted = box.project(accepted[0]), box.project(accepted[1])
        visited = box.project(visited[0]), box.project(visited[1])
    return Region(to_fractions(trace.x[0]), accepted, visited)


def _per_objective(values: object, name: str, q: int) -> Array:
    vector = np.atleast_1d(read_array(values, name, exact=True))
    if vector.shape != (q,):
        raise InputError(f"{name} has shape {vector.shape}; it needs {q} entries, one for each objective")
    return vector


class Constants:
    """Each constant is a `Known` of Fractions in the user's units. A supplied value comes before all others."""

    def __init__(self, trace: Trace, problem: Problem, analysis: Analysis, task: Task | None = None) -> None:
        if isinstance(trace, AlgorithmTrace):
            trace = trace.with_values(problem.value)
        self.trace = trace  # as it was recorded
        trace = trace.whole_iterations() if isinstance(trace, AlgorithmTrace) else trace
        self.analysis, self._trace, self._problem, self._task = analysis, trace, problem, task
        with np.errstate(all="ignore"):  # an exact run may lie beyond the floats, and then has no region
            self._certified = problem.certify(_region(trace, problem))
        self._lowest, self._highest = to_fractions(trace.fun.min(axis=0)), to_fractions(trace.fun.max(axis=0))
        self._rounding = 0 if trace.exact else Fraction(ROUNDING) * np.maximum(abs(self._lowest), abs(self._highest))
        self.f_min, self.f_max = self._extreme("f_min", self._lowest, -1), self._extreme("f_max", self._highest, 1)
        self.reference_point = self._reference_point()
        self.hi_bar = self._hi_bar()
        self.measures = Measures(trace, problem, self.reference_point.value)

    @cached_property
    def conformance(self) -> Conformance:
        return check_trace(self._trace, task=self._task)

    def _extreme(self, name: str, seen: Array, sign: int) -> Known:
        supplied = getattr(self._problem, name)
        if supplied is None and name not in self._certified:
            return Known(seen, ESTIMATED)
        value, source = (
            self._certified[name] if supplied is None else (_per_objective(supplied, name, len(seen)), SUPPLIED)
        )
        beyond = sign * (seen - value)  # the bound is on real values, and the recorded ones are rounded
        return Known(np.where((beyond > 0) & (beyond <= self._rounding), seen, value), source)

    def _reference_point(self) -> Known:
        if self.analysis.reference_point is not None:
            point = _per_objective(self.analysis.reference_point, "reference_point", self._trace.q)
            return Known(point, SUPPLIED)
        # An accepted point beats the start by its margin in some objective, so no margin is above this s.
        scales = to_fractions(self._trace.f_scale)
        s = max((to_fractions(self._trace.fun[0]) - self.f_min.value) / scales)
        point = self.f_max.value + (s if s > 0 else 1) * scales
        if not self._trace.exact:
            nearest = np.clip(to_floats(point), -1.7e308, 1.7e308)
            point = to_fractions(np.where(to_fractions(nearest) < point, np.nextafter(nearest, np.inf), nearest))
        return Known(point, _weakest(CERTIFIED, self.f_min.source, self.f_max.source))

    def _hi_bar(self) -> Known:
        if self.analysis.hi_bar is not None:
            return Known(self.analysis.hi_bar, SUPPLIED)
        volume = math.prod(np.maximum(self.reference_point.value - self.f_min.value, 0))
        return Known(Fraction(volume), _weakest(self.f_min.source, self.reference_point.source))

    @cached_property
    def _lipschitz_scale(self) -> Fraction:
        """What scaling the variables and objectives can multiply L by."""
        return Fraction(self._trace.x_scale.max()) ** 2 / Fraction(self._trace.f_scale.min())

    @cached_property
    def lipschitz(self) -> Known:
        for supplied in (self.analysis.lipschitz, read_nonnegative(self._problem.lipschitz, "lipschitz")):
            if supplied is not None:
                return Known(supplied, SUPPLIED)
        if "lipschitz" in self._certified:
            return self._certified["lipschitz"]
        if not self.measures.differentiable:
            return Known(None, UNKNOWN)
        seen = observed_lipschitz(self.measures)
        return Known(Fraction(min(seen, 1e300)) / self._lipschitz_scale, ESTIMATED)

    @cached_property
    def _needed_lipschitz(self) -> Fraction:
        """The least L that the run, or an exact Hessian, allows. Only a supplied one is put to this test."""
        value, source = self.lipschitz
        if source != SUPPLIED or not self.measures.differentiable:
            return cast(Fraction, value)
        seen = observed_lipschitz(self.measures, to_float(value * self._lipschitz_scale))
        known = self._certified.get("lipschitz")
        exact = known.value if known and known.source == EXACT else value
        return max(value, exact, Fraction(min(seen, 1e300)) / self._lipschitz_scale)

    @property
    def scaled_lipschitz(self) -> Fraction:
        """A supplied L that is short by no more than rounding is raised, since a sharp bound leaves no slack."""
        return (self.lipschitz.value if self.against_lipschitz else self._needed_lipschitz) * self._lipschitz_scale

    @cached_property
    def scaled_convexity(self) -> Fraction | None:
        """The modulus of convexity if it is certified, or supplied and not contradicted by the run."""
        supplied, trace = read_nonnegative(self._problem.convexity, "convexity"), self._trace
        scale = Fraction(trace.x_scale.min()) ** 2 / Fraction(trace.f_scale.max())
        if supplied is None:
            return self._certified["convexity"].value * scale if "convexity" in self._certified else None
        allowed = allows_convexity(self.measures, supplied * scale, to_float(self.scaled_lipschitz))
        return supplied * scale if allowed else None

    @cached_property
    def _needed_hi_bar(self) -> Fraction:
        """HI̅, raised to the hypervolume that the run reached. The bounds rest on the small difference HI̅ − HI_0."""
        scale, value = math.prod(to_fractions(self._trace.f_scale)), self.hi_bar.value
        surely_enough = math.prod(self.reference_point.value - self._lowest) <= value
        gained = 0 if surely_enough or self.analysis.hi_bar is None else Fraction(self.measures.total_gains[-1])
        return max(value, (self.measures.hi_0 + gained) * scale)

    @property
    def scaled_hi_bar(self) -> Fraction:
        return self._needed_hi_bar / math.prod(to_fractions(self._trace.f_scale))

    @cached_property
    def against_lipschitz(self) -> str:
        """Why this L is no Lipschitz constant of the gradients, or nothing."""
        trace, value = self._trace, self.lipschitz.value
        if trace.nonfinite or trace.errors or not self.measures.differentiable:
            return "Smoothness fails: the objectives or their gradients are not finite everywhere the run went."
        if self._needed_lipschitz <= value * (1 + Fraction(ROUNDING)):
            return ""
        return (
            f"Smoothness fails with the supplied Lipschitz constant {show(value)}: the values and gradients, "
            f"as computed and rounded, need at least {show(self._needed_lipschitz)}."
        )

    @cached_property
    def against_reference_point(self) -> str:
        """Why ρ is too small for each point to gain the cube of its margin, or nothing."""
        trace = self.measures.trace
        margins = trace.accepted_margin
        with np.errstate(over="ignore"):
            room = (self.measures.reference_point - trace.fun).min(axis=1)
        if (room >= (margins if trace.exact else margins * (1 - 8 * EPSILON))).all():
            return ""
        point = show(self.reference_point.value)
        return f"The reference point ρ = {point} is too small: a point of the run, with its margin, lies beyond it."

    @property
    def against_extremes(self) -> str:
        """Why f_min and f_max don't bound the accepted values, or nothing."""
        inside = (self._lowest >= self.f_min.value).all() and (self._highest <= self.f_max.value).all()
        return "" if inside else "The given f_min or f_max is no bound: the run went beyond it."

    @cached_property
    def against_hi_bar(self) -> str:
        """Why HI̅ is no bound on the hypervolume, or nothing."""
        if self.analysis.hi_bar is None:
            if (self._lowest >= self.f_min.value).all():
                return ""
            return "The given f_min is no bound: the run went below it."
        value, reached = self.hi_bar.value, self._needed_hi_bar
        if reached <= value * (1 if self._trace.exact else 1 + Fraction(ROUNDING)):
            return ""
        return f"The supplied hi_bar = {show(value)} is no bound: the run reached HI = {show(reached)}."
