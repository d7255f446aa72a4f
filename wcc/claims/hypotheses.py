"""Hypotheses that claims share. Each raises `NotApplicable`, with its name, on a run that breaks it."""

from collections.abc import Callable

from sympy import Expr

from wcc.claims import symbols
from wcc.claims.evidence import Evidence, NotApplicable, Undecided
from wcc.claims.formulas import Formula
from wcc.claims.library import find_method
from wcc.claims.theory import theory_of

__all__ = [
    "first_steps",
    "measure_belongs_to_points",
    "no_dominated_centre",
    "no_start_is_critical",
    "reference_point_fits",
    "same_goal",
    "smooth_and_unconstrained",
]


def reference_point_fits(run: Evidence) -> None:
    """Every accepted value, with its margin, lies below the reference point ρ."""
    run.require_reference_point()


def smooth_and_unconstrained(run: Evidence) -> None:
    """The gradients are Lipschitz continuous, and no bound is active."""
    run.value(symbols.L)


def no_start_is_critical(run: Evidence) -> None:
    """No start point is ε-critical."""
    if run.counts.first_any == 0 and run.criticality.at_points is not None:
        along = " along the method's directions" * (run.form == "muD")
        run.refuse(f"The statement assumes that no start point meets the tolerance, and one does{along}.")


def no_dominated_centre(run: Evidence) -> None:
    """No centre is dominated when its turn comes."""
    if not run.measures.centre_undominated.all():
        raise NotApplicable("The run explored a point that was already dominated; --skip-dominated prevents that.")


def measure_belongs_to_points(run: Evidence) -> None:
    """In μ_D, the directions are the same in every iteration."""
    if run.criticality.at_points is None:
        if not len(run.trace.direction_sets):
            raise Undecided("The run ended before its first poll, so it has no directions for μ_D.")
        raise NotApplicable("This form in μ_D assumes the same directions in every iteration.")


def same_goal(run: Evidence) -> None:
    """The run's j_ε waits for the same thing as that of a method which the claim is about."""
    goals = [find_method(method, theory_of(run.claim)).goal for method in run.claim.methods]
    if goals and run.trace.parameters.design.goal not in goals:
        raise NotApplicable("The method has its own goal, and so another j_ε than the statement's.")


def first_steps(which: Expr, least: Expr, words: str, strictly: bool = True) -> Callable[..., None]:
    """The hypothesis that the first step ``which`` is above ``least``."""

    def hypothesis(run: Evidence, until: int | None = None, **overrides: Formula) -> None:
        step, limit = run.value(which), run.value(least, until, **overrides)
        if step < limit or (strictly and step == limit):
            run.refuse(f"The statement assumes {words}, and this run starts with a smaller step.", on_constants=True)

    hypothesis.__doc__ = f"It assumes {words}."
    return hypothesis
