"""The values that each sequence of a formula takes on a run."""

from collections.abc import Callable

import numpy as np

from wcc.base.errors import InputError, unknown
from wcc.base.numbers import Array
from wcc.claims.evidence import Evidence, NotApplicable
from wcc.claims.terms import Term, Yielded
from wcc.trace import AlgorithmTrace

OF_LISTS = ("mu_best", "mu_worst")
NEEDS_DIRECTIONS = "for mu_D[k], {} must yield one point and its directions as rows, as in dict(x=x, directions=D)"


def _at_iterates(run: Evidence, at_centres: Array, at_points: Array | None) -> Array:
    """An algorithm has one more iterate than iterations."""
    if not isinstance(trace := run.unwatched.trace, AlgorithmTrace):
        return at_centres
    if trace.has_lists:
        raise InputError(
            f"{trace.parameters.method} yields lists, so f[k] and mu[k] name no one point; mu_best[k] and mu_worst[k] "
            "are the least and the greatest μ on the list"
        )
    assert at_points is not None
    return np.append(at_centres, at_points[-1])


def _values(run: Evidence) -> Array:
    trace = run.trace
    if trace.q > 1:
        advice = " Yield the value that you mean, such as f1=fx[0]." * trace.parameters.design.is_written_out
        raise NotApplicable(f"The statement speaks of one objective f, and this problem has {trace.q}.{advice}")
    return _at_iterates(run, trace.fun[trace.centre, 0], trace.fun[:, 0])


def _directional(run: Evidence) -> Array:
    """A search step takes the place of a poll, and has no directions."""
    if isinstance(trace := run.unwatched.trace, AlgorithmTrace) and (trace.has_lists or not trace.r):
        raise InputError(NEEDS_DIRECTIONS.format(trace.parameters.method))
    return np.where(run.measures.polled, run.measures.mu_d.at_centres, np.nan)


_OF_ANY_RUN: dict[str, Callable[[Evidence], Array]] = {
    "f": _values,
    "mu": lambda run: _at_iterates(run, run.measures.mu.at_centres, run.measures.mu.at_points),
    "mu_D": _directional,
    "mu_best": lambda run: run.measures.mu.best,
    "mu_worst": lambda run: run.measures.mu.worst,
}
_OF_EXPLORATIONS: dict[str, Callable[[Evidence], Array]] = {
    "step_in": lambda run: run.measures.delta_in,
    "step_out": lambda run: run.measures.delta_out,
    "succeeded": lambda run: run.trace.succeeded.astype(int),
    "undominated": lambda run: run.measures.centre_undominated.astype(int),
}


def require_kind(term: Term, method: str, is_written_out: bool) -> None:
    """Only an algorithm yields, and only a method with hooks explores."""
    if isinstance(term, Yielded) and not is_written_out:
        raise InputError(
            f"the method {method} is no @wcc.algorithm, so it yields no {term.name}; its step is step_in[k]. If the "
            "claim is about your algorithm, give it methods=[…]"
        )
    if not isinstance(term, Yielded) and term.name in _OF_EXPLORATIONS and is_written_out:
        raise InputError(
            f"{term.name}[k] is about the explorations of a wcc.Method. Let {method} yield the number that you mean, "
            'and read it with yielded("name")[k]'
        )


def sequence_of(run: Evidence, term: Term) -> Array:
    """A value for each k; NaN where there is none."""
    trace = run.trace
    require_kind(term, trace.parameters.method, trace.parameters.design.is_written_out)
    if not isinstance(term, Yielded):
        return (_OF_ANY_RUN | _OF_EXPLORATIONS)[term.name](run)
    columns: dict[str, Array] = trace.yielded  # type: ignore[attr-defined]
    if term.name not in columns and trace.nit:
        found = unknown("name", term.name, columns) if columns else "it yields nothing but x"
        raise InputError(f"{trace.parameters.method} never yields {term.name}: {found}")
    return columns.get(term.name, np.full(1, np.nan))
