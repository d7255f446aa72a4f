"""What the end-to-end bounds count, up to which iteration, and in which forms."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, cast

import numpy as np

from wcc import Claim
from wcc.authoring import UNDERFLOW, Array, Form, first, to_floats
from wcc.claims import Evidence, Standing
from wcc.claims.hypotheses import same_goal
from wcc.theories.dfmo import meanings, symbols

EVERY_FORM: tuple[Form, ...] = ("mu", "muD", "descent")
_SUFFIXES = {"mu": "", "muD": "-muD", "descent": "-descent"}
_WORDING = {"mu": "", "muD": ", in μ_D with 𝒞 = 0", "descent": ", in μ with the constants of T1"}


def _lost_in_rounding(run: Evidence) -> float:
    """Any excess is excused once floats no longer resolve the decreases that the count rests on."""
    counted = run.trace.iteration <= run.horizon
    smallest = (run.trace.parameters.c * run.measures.delta_in[counted]).min(initial=1.0)
    if (run.trace.parameters.gamma * smallest**2) ** run.trace.q < UNDERFLOW:
        return np.inf
    return np.inf if "gradients" in run.used and (run.slope_noise()[counted] > to_floats(run.eps) / 100).any() else 0.0


def count(id: str, forms: Sequence[Form] = ("mu", "muD"), **details: Any) -> list[Claim]:
    """The claim that a count is at most a formula, in each of its forms. ``details`` are those of a `Claim`."""
    details.setdefault("monotone", True)
    claim = Claim(id, rounding=lambda run: 0.0, noise=_lost_in_rounding, **details)
    return [
        replace(
            claim,
            id=(own_id := id + (_SUFFIXES[form] if len(forms) > 1 else "")),
            form=form,
            anytime=claim.standing is Standing.PROVED,
            statement=claim.statement + _WORDING[form],
            variant_of=claim.variant_of or (id if own_id != id else ""),
        )
        for form in forms
    ]


# For `until`: the iteration that a statement counts up to, or None if the run ended before it.


def own_index(run: Evidence) -> int | None:
    same_goal(run)
    return run.counts.j_eps


def any_critical(run: Evidence) -> int | None:
    return run.counts.first_any


def all_critical(run: Evidence) -> int | None:
    return run.counts.first_all


def centre_critical(run: Evidence) -> int | None:
    """For a method with one centre an iteration."""
    return first(~_centres_above_eps(run))


def any_critical_or_end(run: Evidence) -> int:
    return run.trace.nit if (k := run.counts.first_any) is None else k


def steps_within_eps(run: Evidence) -> int | None:
    return first(run.measures.delta_bar <= run.trace.number(run.eps))


def end_if_critical(run: Evidence) -> int | None:
    """The whole run, unless K_ε is still growing at its end."""
    return None if run.counts.above_eps is None else run.trace.nit


def end_once_any_critical(run: Evidence) -> int | None:
    return None if run.counts.first_any is None else run.trace.nit


# For `observed`.


def iterations(run: Evidence) -> int:
    return run.horizon


def evaluations(run: Evidence) -> int:
    return int(run.trace.nf[run.horizon])


def lists_above_eps(run: Evidence) -> int:
    """|K_ε|."""
    return int(run.criticality.above(run.eps).sum())


def steps_above_eps(run: Evidence) -> int:
    return int((run.measures.delta_bar[: run.horizon] > run.trace.number(run.eps)).sum())


def _centres_above_eps(run: Evidence) -> Array:
    return run.criticality.exceeds(run.criticality.at_centres, run.eps)


def centres_above_eps(run: Evidence) -> int:
    return int(_centres_above_eps(run).sum())


def survivors_above_eps(run: Evidence) -> int:
    """How many iterations have Γ(X_k ∩ X_{k+1}) > ε."""
    trace = run.trace
    survives = trace.died[trace.centre] > trace.iteration + 1
    return len(np.unique(trace.iteration[survives & _centres_above_eps(run)]))


def _most_on_a_sequence(run: Evidence, counted: Array) -> int:
    linked = run.measures.linked
    return int(linked.along((counted & linked.generated).astype(int)).max())


def parents_above_eps(run: Evidence) -> int:
    """The most k in one 𝒦_i whose centre was polled with a measure above ε."""
    counted = np.append(False, _centres_above_eps(run) & run.measures.polled)
    return _most_on_a_sequence(run, counted[run.measures.linked.born])


def pairs_above_eps(run: Evidence) -> int:
    """The largest |K_ε^i|. If μ_D changes with k, a pair is measured when it is explored."""
    if (at_points := run.criticality.at_points) is None:
        return parents_above_eps(run)
    return _most_on_a_sequence(run, run.criticality.exceeds(at_points, run.eps)[run.measures.linked.point])


# For `symbols`: values that take the place of the usual ones.


def alive_sequences(earlier: int) -> Callable[[Evidence], int]:
    """|𝕃| as Definition 6 has it, ``earlier`` iterations before the horizon."""
    return lambda run: int(run.measures.linked.alive[max(run.horizon - earlier, 0)])


def final_potential(steps: str | None) -> Callable[[Evidence], Fraction]:
    """For HI̅: −Φ at the horizon, with the named measure as its step; without one, HI there."""

    def value(run: Evidence) -> Fraction:
        step = Fraction(getattr(run.measures, steps)[run.horizon]) if steps else 0
        gain = Fraction(run.measures.total_gains[run.horizon])
        return cast(Fraction, run.value(symbols.HI_0) + gain - meanings.eta(run) * step ** (2 * run.trace.q))

    return value
