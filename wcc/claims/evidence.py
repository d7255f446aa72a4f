"""What a claim may read of a run. Reading a constant or a measure checks the hypothesis that it rests on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, Literal, NoReturn, Protocol, TypeAlias, cast

import numpy as np

from wcc.base.errors import InputError, unknown
from wcc.base.numbers import Array, Number, Written, as_written, to_float, to_fractions
from wcc.base.printing import show
from wcc.claims.constants import Constants
from wcc.claims.formulas import Formula, evaluate
from wcc.claims.lipschitz import slope_noise
from wcc.claims.views import view
from wcc.measures import Counts, Criticality, Measures
from wcc.problem.model import ESTIMATED, ON_REGION, AbsentProblem
from wcc.replay.specification import Conformance

# In `Evidence.estimates`.
GRADIENTS, LIPSCHITZ, HI_BAR, F_MIN = "the gradients", "the Lipschitz constant", "HI̅", "the least value"
_SUPPLIED_AS = {LIPSCHITZ: "lipschitz", HI_BAR: "f_min and f_max", F_MIN: "f_min"}
_OF_THE_PROBLEM = ("n", "q", "L", "convexity", "gap", "f_min")
_OF_GRADIENTS = ("gradients", "mu", "mu_d", "problem")
_OF_VOLUMES = ("replay", "point_gains", "gains", "total_gains", "hi_0", "hi")


class NotApplicable(Exception):
    """A hypothesis of the claim fails on this run. The message names it."""


class Undecided(Exception):
    """The run can't decide the claim. The message says why."""


class Unreached(Undecided):
    """A formula needs a count that the run didn't reach."""


Form: TypeAlias = Literal["mu", "muD", "descent"]


class Vocabulary(Protocol):
    """What a claim's theory gives the run."""

    @property
    def symbols(self) -> Mapping[str, object]: ...
    @property
    def shorthands(self) -> Mapping[str, Callable[..., Any]]: ...


class Asking(Protocol):
    """What the run needs to know of the `wcc.Claim` that reads it."""

    @property
    def id(self) -> str: ...
    @property
    def form(self) -> Form: ...
    @property
    def rows(self) -> str: ...
    @property
    def monotone(self) -> bool: ...
    @property
    def methods(self) -> Sequence[object]: ...
    @property
    def symbols(self) -> Mapping[str, object]: ...
    @property
    def theory(self) -> Vocabulary | None: ...
    @property
    def until(self) -> Callable[["Evidence"], Any] | None: ...
    def means_parameter(self, name: str) -> bool: ...


@dataclass
class Reads:
    """What a claim has read so far, which decides how its verdict is qualified."""

    eps: bool = False
    gradients: bool = False
    roots: bool = False  # a formula, whose roots and logarithms are rounded even in an exact run
    unreached: bool = False  # a count that the run didn't reach
    length: bool = False  # anything that a longer run could change


class Evidence:
    """One run, as one claim sees it at one ε.

    ``trace`` and ``measures`` hold the run. `value` and `number` evaluate a SymPy formula, and raise `NotApplicable`
    if the run contradicts a constant that it uses.
    """

    def __init__(
        self, constants: Constants, eps: Fraction, claim: Asking, theory: Vocabulary, measures: Measures | None = None
    ) -> None:
        self.unwatched = measures or constants.measures
        self.trace, self.measures = self.unwatched.trace, view(self._watch)
        self.claim, self.form, self._theory = claim, claim.form, claim.theory or theory
        self._constants, self._eps = constants, eps
        self.reads = Reads()
        self.estimates: set[str] = set()  # what was read that is only estimated
        self.unfinished = False
        self.formula: Formula = None  # the one being evaluated
        self.stand_in: int | None = None  # times the count so far, for a count that was not reached
        self.columns: dict[object, tuple[Array, Array]] = {}  # of the formulas evaluated so far
        self._until: int | None = None
        for name, shorthand in self._theory.shorthands.items():
            if not hasattr(Evidence, name):
                vars(self).setdefault(name, partial(shorthand, self))

    @property
    def used(self) -> set[str]:
        """The names of the `reads` so far."""
        return {name for name, is_read in vars(self.reads).items() if is_read}

    def seen_through(self, measures: Measures) -> "Evidence":
        return Evidence(self._constants, self._eps, self.claim, self._theory, measures)

    def _watch(self, name: str) -> object:
        if name in _OF_GRADIENTS:
            self.require_gradients()
        elif name in _OF_VOLUMES:
            self.require_reference_point()
        value = getattr(self.unwatched, name)
        return _Counting.of(value, self) if isinstance(value, Criticality) else value

    @property
    def eps(self) -> Fraction:
        self.reads.eps = True
        return Written(self._eps)

    @property
    def criticality(self) -> Criticality:
        """μ_D in the form "muD", and otherwise μ."""
        return self.measures.mu_d if self.form == "muD" else self.measures.mu

    @property
    def counts(self) -> Counts:
        return self.criticality.counts(self.eps)

    @cached_property
    def _own_horizon(self) -> int:
        return self.unwatched.trace.nit if self.claim.until is None else self.reached(self.claim.until(self))

    @property
    def horizon(self) -> int:
        """The iteration that the claim counts up to; by default, the last."""
        self.reads.length = True
        return self._own_horizon if self._until is None else self._until

    def reached(self, k: int | None) -> int:
        """``k``, or the last iteration if the run ended first. The claim then can't be found to hold."""
        self.unfinished |= k is None
        return self.trace.nit if k is None else k

    def option(self, name: str) -> Fraction | None:
        """What the user gave for one of the theory's options."""
        return self._constants.analysis.options.get(name)

    @property
    def holds_despite_estimates(self) -> bool:
        """Whether a claim that holds on the estimates, which are from below, holds on the true constants too.

        Formulas whose L can't be certified may have a kink, and so have none.
        """
        may_have_no_l = LIPSCHITZ in self.estimates and self._constants.measures.problem.differentiates_itself
        return self.claim.monotone and GRADIENTS not in self.estimates and not may_have_no_l

    def why_estimated(self) -> str:
        if GRADIENTS in self.estimates:
            return (
                f"It rests on what is only estimated: {GRADIENTS}. Write the objectives as formulas in a problem "
                "file, or give wcc.Problem their gradient."
            )
        names = sorted(self.estimates)
        wanted = " and ".join(_SUPPLIED_AS[name] for name in names)
        return f"It rests on what is only estimated: {', '.join(names)}. Supply {wanted}."

    def refuse(self, cause: str, on_constants: bool = False) -> NoReturn:
        """A hypothesis on the gradients, or ``on_constants`` too, fails. With estimates that is only undecided."""
        if GRADIENTS in self.estimates or (on_constants and self.estimates):
            raise Undecided(self.why_estimated())
        raise NotApplicable(cause)

    @property
    def conformance(self) -> Conformance:
        """Whether the run follows the pseudocode."""
        return self._constants.conformance

    def require_gradients(self) -> None:
        self.reads.gradients = True
        if isinstance(self._constants.measures.problem, AbsentProblem):
            raise Undecided("It needs the gradients, which a trace doesn't hold; give the problem too.")
        if not self._constants.measures.differentiable:
            raise NotApplicable(self._constants.against_lipschitz)
        if not self._constants.measures.problem.has_gradients:
            self.estimates.add(GRADIENTS)

    def require_reference_point(self) -> None:
        if self._constants.against_reference_point:
            raise NotApplicable(self._constants.against_reference_point)

    def require_global_constants(self) -> None:
        """L and HI̅ hold everywhere, and not only over the region visited."""
        if ON_REGION in (self._constants.lipschitz.source, self._constants.hi_bar.source):
            raise NotApplicable("Its proof looks beyond the region visited, where the constants are not certified.")

    def slope_noise(self, suspects: Array | None = None) -> Array:
        """How much of a slope the objectives' rounding could hide from each exploration.

        That is modelled. For the explorations in ``suspects`` it is also measured, by evaluating again.
        """
        return slope_noise(self._constants.measures, to_float(self._constants.scaled_lipschitz), suspects)

    def value(self, formula: Formula, until: int | None = None, **overrides: Formula) -> Number:
        """A formula's exact value. Its hypotheses are checked on the iterations before ``until``, or the horizon."""
        self.reads.roots = True
        outer = self.formula, self._until
        self.formula, self._until = formula, self._until if until is None else until
        try:
            return evaluate(formula, lambda name: overrides[name] if name in overrides else self._symbol(name))
        finally:
            self.formula, self._until = outer

    def number(self, formula: Formula) -> Number:
        """`value` in the arithmetic of the run, for use with its arrays."""
        return self.trace.number(self.value(formula))

    def _symbol(self, name: str) -> Formula:
        values = self.trace.parameters.values
        is_the_tolerance = name == "eps" and self.trace.parameters.design.is_written_out
        is_mine = name in values and self.claim.means_parameter(name) and not is_the_tolerance
        mine = {name: values[name]} if is_mine else {}
        if mine and name in _OF_THE_PROBLEM and self.trace.parameters.design.is_written_out:
            self._require_one_meaning(name, self._constants.trace.parameters.values[name])
        for scope in (scopes := (self.claim.symbols, mine, self._theory.symbols, _MEANINGS, values)):
            if name in scope:
                meaning = scope[name]
                value = meaning(self) if callable(meaning) and not hasattr(meaning, "free_symbols") else meaning
                if isinstance(value, float) and (scope is mine or scope is values):
                    return self._eps if value == to_float(self._eps) else as_written(value)
                return int(value) if isinstance(value, bool | np.bool_) else value
        if name in ("k", "j"):
            raise InputError(f"the index {name} must be imported from wcc.claims.symbols")
        known = (name for scope in scopes for name in scope)
        raise InputError(unknown("symbol", name, known) + ", or give it a value with symbols={…}")

    def _require_one_meaning(self, name: str, value: Number) -> None:
        if name not in self.claim.symbols and Written(meant := _MEANINGS[name](self)) != value:
            raise InputError(
                f"{name} could mean the algorithm's parameter, {show(value)}, or the problem's {name}, {show(meant)}. "
                f"Rename the parameter, and state what you assume of it, as in hypotheses=[{name}_used >= {name}]"
                + (". Or give it the default None, and it receives the problem's constant" if name == "L" else "")
            )

    def _gaps(self) -> Array:
        """f_i(x₀) − f_i^min for each objective, in the method's units."""
        f_min, trace = self._constants.f_min, self.unwatched.trace
        lowest = f_min.value / to_fractions(trace.f_scale)
        if (to_fractions(trace.fun.min(axis=0)) < lowest).any():
            raise NotApplicable("The given f_min is no bound: the run went below it.")
        self._note(f_min.source, F_MIN)
        return cast(Array, to_fractions(trace.fun[0]) - lowest)

    def _gap(self) -> Fraction:
        if (q := self.trace.q) > 1:
            raise NotApplicable(f"The statement speaks of one objective f, and this problem has {q}.")
        return Fraction(self._gaps()[0])

    def _count(self, name: str) -> int:
        if (count := getattr(self.counts, name)) is None:
            raise Unreached(self.why_unfinished())
        return int(count)

    def why_unfinished(self) -> str:
        if self.unwatched.trace.status == "finished":
            return "The method ended by itself before it reached ε, so there is no count."
        return "The run stopped before it reached ε, so there is no count yet; raise max_evals, max_iter or eps."

    def _lipschitz(self) -> Fraction:
        constants = self._constants
        self.require_gradients()
        trace, until = self.unwatched.trace, self._own_horizon if self._until is None else self._until
        if trace.clipped[trace.iteration < until].any():
            raise NotApplicable("The theory is unconstrained, and an active bound moved a trial of this run.")
        if constants.against_lipschitz:
            raise NotApplicable(constants.against_lipschitz)
        self._note(constants.lipschitz.source, LIPSCHITZ)
        return constants.scaled_lipschitz

    def _convexity(self) -> Fraction:
        self.require_gradients()
        if self._constants.scaled_convexity is None:
            raise NotApplicable("The statement is for convex objectives, and these are not known to be.")
        return self._constants.scaled_convexity

    def value_box(self) -> tuple[Array, Array]:
        """f_min and ρ as Fractions, in the method's units: the corners of a box that holds every accepted value."""
        self._hi_bar()
        constants, scale = self._constants, to_fractions(self.trace.f_scale)
        self._note(constants.f_min.source, HI_BAR)
        return constants.f_min.value / scale, constants.reference_point.value / scale

    def value_ranges(self) -> Array:
        """f_max − f_min as Fractions, in the method's units."""
        constants = self._constants
        if constants.against_extremes:
            raise NotApplicable(constants.against_extremes)
        for known in (constants.f_min, constants.f_max):
            self._note(known.source, HI_BAR)
        return cast(Array, (constants.f_max.value - constants.f_min.value) / to_fractions(self.trace.f_scale))

    def _hi_bar(self) -> Fraction:
        constants = self._constants
        self.require_reference_point()
        if constants.against_hi_bar:
            raise NotApplicable(constants.against_hi_bar)
        self._note(constants.hi_bar.source, HI_BAR)
        return constants.scaled_hi_bar

    def _note(self, source: str, name: str) -> None:
        self.estimates |= {name} if source == ESTIMATED else set()
        self.reads.length |= source == ON_REGION

    def iterations_of(self, rows: str) -> Array | None:
        """The iteration that each row belongs to. That of a sequence is its last."""
        trace = self.trace
        if rows == "sequences":
            return cast("Array | None", self.unwatched.linked.born[self.unwatched.linked.ends] - 1)
        by_rows = {
            "centres": np.arange(trace.nit + 1) if trace.parameters.design.is_written_out else trace.iteration,
            "lists": np.arange(trace.nit + 1),
            "iterations": np.arange(trace.nit),
            "explorations": trace.iteration,
        }
        return np.maximum(trace.born - 1, 0) if rows == "points" else by_rows.get(rows)


class _Counting(Criticality):
    """Notes a count that was not reached, and can put the count so far in its place."""

    run: Evidence
    plain: Criticality

    @classmethod
    def of(cls, plain: Criticality, run: Evidence) -> "_Counting":
        made = cls(plain.trace, plain.at_centres, plain.at_points)
        made.__dict__.update(run=run, plain=plain)
        return made

    def counts(self, eps: Number) -> Counts:
        counts, run = self.plain.counts(eps), self.run
        if None in counts:
            run.reads.unreached = True
        if run.stand_in is None or None not in counts:
            return counts
        run.unfinished = True
        so_far = self.plain.counts_so_far(eps)._asdict()
        return counts._replace(
            **{k: run.stand_in * (so_far[k] + 1) - 1 for k, v in counts._asdict().items() if v is None}
        )


def _rejections(run: Evidence) -> int:
    trace, parameters = run.unwatched.explored, run.trace.parameters
    return trace.r + parameters.search_trials + (trace.n if parameters.directions == "descent" else 0)


_MEANINGS: dict[str, Callable[[Evidence], Number]] = {
    "n": lambda run: run.trace.n,
    "q": lambda run: run.trace.q,
    "r": lambda run: run.unwatched.explored.r,
    "R": _rejections,
    "gap": Evidence._gap,
    "least_gap": lambda run: run._gaps().min(),
    "f_min": lambda run: Fraction(run.unwatched.trace.fun[0, 0]) - run._gap(),
    "j_eps": lambda run: run._count("j_eps"),
    "Nf": lambda run: run._count("nf"),
    "K_eps": lambda run: run._count("above_eps"),
    "eps": lambda run: run.eps,
    "L": Evidence._lipschitz,
    "convexity": Evidence._convexity,
    "HI_bar": Evidence._hi_bar,
    "HI_0": lambda run: run.measures.hi_0,
    "starts": lambda run: run.trace.starts,
    "largest_start": lambda run: run.trace.start_steps.max(),
    "smallest_start": lambda run: run.trace.start_steps.max(axis=1).min(),
    "longest_list": lambda run: run.trace.list_sizes[: run.horizon + 1].max(),
    "sequences": lambda run: run.measures.linked.alive[run.horizon] + run.measures.linked.dead[run.horizon],
}
