"""What a run returns, and why it stopped."""

import html
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np

from wcc.base.frames import to_frame
from wcc.base.numbers import Array
from wcc.base.printing import show
from wcc.trace import Trace


class Status(StrEnum):
    """Why a run stopped. Each member equals its lower-case name."""

    MAX_ITER = "max_iter"
    MAX_EVALS = "max_evals"
    STEP_TOL = "step_tol"
    PRECISION = "precision"
    UNBOUNDED = "unbounded"
    FIXED = "fixed"
    INFEASIBLE = "infeasible"
    FINISHED = "finished"
    CALLBACK = "callback"
    INTERRUPTED = "interrupted"
    ERROR = "error"


SHOWN_ROWS = 10  # in a notebook
FRUITLESS_ITERATIONS = 20  # a few failures only mean that the first step was too large
MESSAGES = {
    Status.MAX_ITER: "The iteration limit was reached; raise max_iter to go on.",
    Status.MAX_EVALS: "The evaluation budget is spent; raise max_evals to go on.",
    Status.STEP_TOL: "The steps fell to step_tol.",
    Status.PRECISION: "Floating-point precision is exhausted: the step is too small to move the point or to "
    "give a margin. The objectives may be flat here, or the first step too small.",
    Status.UNBOUNDED: "An objective appears to be unbounded below: it passed -1e150, or the points ran away.",
    Status.FIXED: "The bounds fix every variable, so the start is the only point.",
    Status.INFEASIBLE: "No feasible point was found; give one as x0, or raise max_evals.",
    Status.FINISHED: "The method's own loop ended.",
    Status.CALLBACK: "The callback stopped the run.",
    Status.INTERRUPTED: "The run was interrupted; this is the result so far.",
    Status.ERROR: "The objective or a hook failed; this is the result so far.",
}


class Stop(BaseException):
    """Ends the run from any depth, keeping what was accepted. A hook that catches `Exception` lets it pass."""

    def __init__(self, status: Status) -> None:
        self.status = status


@dataclass(frozen=True, eq=False)
class Result:
    """The non-dominated list at the end of a run, oldest point first.

    Attributes
    ----------
    x, fun : arrays of shape (m, n) and (m, q)
    nit : the number of whole iterations
    nfev : the number of evaluations, those of the start points included
    status, message : why the run stopped, as a word and as a sentence
    trace : the record of the run, in the method's terms: what is maximized is negated, and a log scale is log₁₀
    """

    x: Array
    fun: Array
    nit: int
    nfev: int
    status: Status
    message: str
    trace: Trace = field(repr=False)

    @classmethod
    def of(cls, trace: Trace) -> "Result":
        status = Status(trace.status)
        message = MESSAGES[status]
        if trace.nit > FRUITLESS_ITERATIONS and len(trace.x) == trace.starts:
            message += " No trial was ever accepted: the objectives are flat here, or the start is critical."
        if trace.nonfinite:
            message += f" {trace.nonfinite} evaluations were not finite, and were rejected."
        if trace.errors:
            message += f" {trace.errors} evaluations raised an exception, and were rejected."
        return cls(*trace.final(), trace.nit, trace.nfev, status, message, trace)

    def _columns(self) -> list[str]:
        return [f"{letter}{i + 1}" for letter, rows in (("x", self.x), ("f", self.fun)) for i in range(rows.shape[1])]

    def to_pandas(self) -> Any:
        """The front as a DataFrame, with the columns x1 … xn and f1 … fq."""
        return to_frame(np.hstack([self.x, self.fun]), self._columns())

    def _repr_html_(self) -> str:
        summary = f"{len(self.x)} points after {self.nit} iterations and {self.nfev} evaluations. {self.message}"
        head = "".join(f"<th>{name}</th>" for name in self._columns())
        rows = np.hstack([self.x[:SHOWN_ROWS], self.fun[:SHOWN_ROWS]])
        body = "".join("<tr>" + "".join(f"<td>{show(cell, 6)}</td>" for cell in row) + "</tr>" for row in rows)
        rest = f"<p>and {len(self.x) - len(rows)} more</p>" if len(self.x) > len(rows) else ""
        return f"<p>{html.escape(summary)}</p><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{rest}"


class Progress:
    """What a callback receives: ``nit``, ``nfev``, and the list as ``x`` and ``fun``, built only if read."""

    def __init__(self, nit: int, nfev: int, listed: Callable[[], tuple[Array, Array]]) -> None:
        self.nit, self.nfev, self._listed = nit, nfev, listed

    @property
    def x(self) -> Array:
        return self._listed()[0]

    @property
    def fun(self) -> Array:
        return self._listed()[1]
