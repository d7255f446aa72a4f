"""What an audit has found. Its text, its figures and its JSON are views of this."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wcc.auditing.conformity import Conformity
from wcc.auditing.progress import Progress
from wcc.base.numbers import Array
from wcc.logs import Log
from wcc.measures.fits import SHORTEST_SPAN, Fit, Series
from wcc.measures.logged import LoggedCriticality
from wcc.measures.tolerances import tolerances_between
from wcc.problem import Problem
from wcc.replay.rounding import Precision
from wcc.replay.specification import Departure
from wcc.report import Report
from wcc.trace import Trace


class Counts(NamedTuple):
    """The fewest evaluations whose non-dominated points include one, or are only ones, with μ ≤ ε."""

    eps: Fraction
    first_any: int | None
    first_all: int | None


class _OneRun(Series):
    """Over a short range of ε, the slope of one run's count tells of its start, and is no law."""

    def fit(self) -> Fit:
        fit = super().fit()
        if fit.law is None or not fit.x_from or not fit.x_to or fit.x_to >= SHORTEST_SPAN * fit.x_from * (1 - 1e-9):
            return fit
        return Fit(None, None, fit.points, fit.x_from, fit.x_to, f"ε spans less than a factor of {SHORTEST_SPAN}")


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """`wcc.auditing.Audit` describes the attributes."""

    log: Log
    signs: Array
    precision: Precision
    progress: Progress
    problem: Problem | None
    eps: tuple[Fraction, ...]
    mu: LoggedCriticality | None
    conformity: Conformity | None
    verification: Report | None

    @property
    def nfev(self) -> int:
        return self.log.nfev

    @property
    def x(self) -> Array:
        return self.log.x[self.progress.archive.front]

    @property
    def fun(self) -> Array:
        return self.log.fun[self.progress.archive.front]

    @property
    def counts(self) -> list[Counts]:
        mu = self.mu if self.log.in_time_order else None
        return [Counts(eps, mu.first_any(eps), mu.first_all(eps)) for eps in self.eps if mu]

    @property
    def conforms(self) -> bool | None:
        return self.conformity.found.conforms if self.conformity else None

    @property
    def departure(self) -> Departure | None:
        return self.conformity.found.departure if self.conformity else None

    @property
    def fits(self) -> tuple[str, ...]:
        return self.conformity.fits if self.conformity else ()

    @property
    def trace(self) -> Trace | None:
        return self.conformity.trace if self.conformity else None

    @property
    def ok(self) -> bool:
        return self.departure is None and (self.verification is None or self.verification.ok)

    @cached_property
    def scaling(self) -> dict[str, Series]:
        """``first_any`` and ``first_all`` at tolerances that span what the log reached."""
        if (mu := self.mu) is None or not self.log.in_time_order:
            return {}
        start = next(iter(mu.at_points[np.isfinite(mu.at_points)]), 0)
        series: dict[str, Series] = {}
        for name, quantity, measure, count in (
            ("first_any", "nf_any", mu.best, mu.first_any),
            ("first_all", "nf_all", mu.worst, mu.first_all),
        ):
            eps = tolerances_between(start, min(measure.min(), start))
            series[name] = _OneRun.of_run(quantity, eps, list(map(count, eps)), self.nfev)
        return series

    @property
    def notes(self) -> list[str]:
        """What was left out, assumed or estimated."""
        notes = [*self.log.notes, *(self.conformity.notes if self.conformity else ())]
        if not self.log.in_time_order:
            notes.append("The rows are not in the order of time, so no evaluations are counted up to any goal.")
        elif missing := self.nfev - len(self.log.x):
            notes.append(
                f"Rows are missing: the log has {len(self.log.x):,} of its {self.nfev:,} evaluations. The front and "
                f"the counts are those of these rows, and the other {missing:,} may have reached a goal sooner."
            )
        if self.log.may_be_torn:
            notes.append("The last line has no ending; if it was cut short, its last number is wrong.")
        is_optunas = any(
            name.startswith(("values_", "params_")) for name in (*self.log.objectives, *self.log.variables)
        )
        if is_optunas and self.log.maximize is None and (self.signs > 0).all():
            notes.append("Optuna's export has no directions, so all objectives are minimized; --maximize changes that.")
        if self.log.objectives == ("raw_y",) and self.log.maximize is None and (self.signs > 0).all():
            notes.append("IOH's summary is not beside this file, so raw_y is minimized; --maximize changes that.")
        if self.progress.hypervolume is None:
            notes.append(f"The hypervolume in {len(self.signs)} objectives is past its limit of work, and is left out.")
        if self.problem and not self.problem.has_gradients:
            notes.append("The problem has no gradients, so μ is an estimate from differences.")
        if self.problem and self.problem.bounds is not None:
            notes.append("μ takes no account of the bounds, so it need not fall to 0 at a solution on one.")
        if self.problem and self.log.infeasible is not None and self.log.infeasible.any():
            notes.append("μ takes no account of constraints, so it need not fall to 0 where one is active.")
        return notes
