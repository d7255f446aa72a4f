"""The value that each of the paper's symbols takes on a run."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from sympy import Expr, Symbol

from wcc.authoring import show
from wcc.claims import Evidence
from wcc.theories.dfmo import formulas as f
from wcc.theories.dfmo import symbols as s

OPTIONS = {"eta": s.gamma**s.q, "C": None}
ROUNDING = 1e-9  # by which a float run may need more than the supplied 𝒞


def eta(run: Evidence, constant: Symbol = s.c_tilde) -> Fraction:
    """The supplied η, or the best one for this constant."""
    return run.option("eta") or run.value(f.best_eta(constant))


def assumption_3(run: Evidence, above: Fraction, until: int | None = None) -> Fraction:
    """𝒞 for the centres with μ > ``above``: the supplied one, or the smallest. The other forms need none."""
    if run.form != "mu":
        return Fraction(0)
    smallest, supplied = run.measures.smallest_c(above, run.horizon if until is None else until), run.option("C")
    fails = "Assumption 3 fails: {}."
    if smallest is None:
        run.refuse(
            fails.format(
                "at some point none of the method's directions lowers all objectives, though another direction does. "
                "--directions descent adds such a direction"
            )
        )
    if supplied is not None and smallest > supplied + (0 if run.trace.exact else ROUNDING):
        run.refuse(fails.format(f"the supplied C = {show(supplied)} is below the {show(smallest)} that the run needs"))
    return Fraction(smallest) if supplied is None else supplied


@dataclass(frozen=True)
class _Depending:
    """A formula that depends on the run. `wcc explain` prints the one that it ``usually`` is."""

    usually: Expr
    choose: Callable[[Evidence], Expr]
    descent: Expr  # what is printed for a claim of that form

    def __call__(self, run: Evidence) -> Expr:
        return self.choose(run)


def _initial_potential(run: Evidence) -> Expr:
    follows_xi = run.trace.parameters.design.parts["selection"] == "smallest-step"
    return f.initial_potential(s.smallest_start if follows_xi else s.largest_start)


def _distance_in_steps(run: Evidence, in_general: Expr) -> Expr:
    """How far from its centre an exploration can get, over its step."""
    if run.trace.parameters.directions == "descent":
        return f.DESCENT_REACH
    return f.PRINTED_REACH if run.measures.orthonormal else in_general


def _defined(constant: Symbol) -> _Depending:
    def choose(run: Evidence) -> Expr:
        return (f.DESCENT_DEFINITIONS if run.form == "descent" else f.DEFINITIONS)[constant]

    return _Depending(f.DEFINITIONS[constant], choose, f.DESCENT_DEFINITIONS[constant])


SYMBOLS = {constant: _defined(constant) for constant in f.DEFINITIONS} | {
    s.C: lambda run: assumption_3(run, run.eps),
    s.reach: lambda run: _distance_in_steps(run, f.GENERAL_REACH),
    s.extent: lambda run: _distance_in_steps(run, s.r),
    s.eta: lambda run: run.option("eta") or f.best_eta(run.formula),
    s.eta_check: lambda run: eta(run, s.c_check),
    s.Phi_0: _initial_potential,
    s.Phi_bar_0: f.initial_potential(s.largest_start),
}
