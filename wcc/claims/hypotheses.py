"""Hypotheses that claims share. Each raises `NotApplicable`, with its name, on a run that breaks it."""

from collections.abc import Callable
from typing import Any

from sympy import Expr

from wcc.bounds import symbols
from wcc.claims.evidence import Evidence, NotApplicable, Undecided


def reference_point_fits(run: Evidence) -> None:
    """Every accepted value, with its margin, lies below ρ."""
    run.require_reference_point()


def smooth_and_unconstrained(run: Evidence) -> None:
    """Assumption 1 holds, and no bound was active."""
    run.value(symbols.L)


def no_start_is_critical(run: Evidence) -> None:
    """μ > ε on all of X_0, as Propositions 13 and 14 ask."""
    if run.counts.first_any == 0 and run.criticality.at_points is not None:
        raise NotApplicable("The statement assumes that no start point is ε-critical, and one is.")


def no_dominated_centre(run: Evidence) -> None:
    """The hypothesis of repair R2."""
    if not run.measures.centre_undominated.all():
        raise NotApplicable("Repair R2 assumes that no dominated centre is explored; skip_dominated ensures it.")


def measure_belongs_to_points(run: Evidence) -> None:
    """A statement about unexplored points needs a μ_D that doesn't change with k."""
    if run.criticality.at_points is None:
        if not len(run.trace.direction_sets):
            raise Undecided("The run ended before its first poll, so it has no directions for μ_D.")
        raise NotApplicable("This form in μ_D assumes the same directions in every iteration.")


def first_steps(which: Expr, least: Expr, words: str, strictly: bool = True) -> Callable[..., None]:
    """The hypothesis that the first step ``which`` is above ``least``, with 𝒞 taken up to an iteration."""

    def hypothesis(run: Evidence, until: int | None = None, **overrides: Any) -> None:
        step, limit = run.value(which), run.value(least, until, **overrides)
        if step < limit or (strictly and step == limit):
            raise NotApplicable(f"The statement assumes {words}, and this run starts with a smaller step.")

    return hypothesis
