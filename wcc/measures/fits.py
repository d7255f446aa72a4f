"""How a count grows: like a power, like a logarithm or not at all. Where the data can't say, the fit is refused."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from wcc.base.errors import InputError, brief, unknown
from wcc.base.numbers import Array
from wcc.base.reading import read_ratio

FEWEST_POINTS = 4
SHORTEST_SPAN = 10  # of the variable, or of the count
NARROWEST_SPAN = 1.5  # of the variable alone: over less, any jump of the count looks like a high power
SPAN_FOR_A_LAW = 100  # over less, a logarithm looks like a small power
MOST_FOR_A_LOGARITHM = 4  # its growth over the last half of the range: 2, and more after a slow start
INDEPENDENT_POINTS = 8  # counts of one run at neighbouring tolerances are alike, so a finer grid tells no more
CONFIDENCE = 0.95
RESAMPLES = 400

# What is counted. The last two need no iterations, so they suit any solver.
QUANTITIES = {
    "j_eps": "iterations to the method's own goal",
    "first_any": "iterations to the first ε-critical point",
    "above_eps": "iterations whose list has a point above ε",
    "nf": "evaluations to the method's own goal",
    "nf_any": "evaluations to the first ε-critical point",
    "nf_all": "evaluations until every non-dominated point is ε-critical",
}


def read_quantity(given: object, what: str) -> str:
    if not isinstance(given, str) or (name := given.strip().lower().replace("-", "_")) not in QUANTITIES:
        raise InputError(unknown(what, given, QUANTITIES))
    return name


def read_statistic(given: object) -> str | float | None:
    word = given.strip().lower() if isinstance(given, str) else given
    if word in (None, "mean", "median"):
        return 0.5 if word == "median" else None if word is None else "mean"
    with suppress(InputError):
        return float(read_ratio(given, "statistic"))
    raise InputError(f"statistic = {brief(given)} must be mean, median, or the level of a quantile, such as 0.9")


class Fit(NamedTuple):
    """count ∝ x^exponent, within ± uncertainty at 95%. Both are None if there is a ``refusal``.

    ``last_exponent`` is the slope over the upper half of the range, where terms of lower order matter less.
    """

    exponent: float | None
    uncertainty: float | None
    points: int
    x_from: float | None
    x_to: float | None
    refusal: str = ""
    law: Literal["power", "logarithm", "constant"] | None = None
    last_exponent: float | None = None

    def brief(self) -> str:
        """For a legend or a table."""
        laws = {"logarithm": "like log(1/ε)", "constant": "levels off", None: "no fit"}
        return laws.get(self.law) or f"{self.exponent:z.2f} ± {self.uncertainty:.2f}"


def _line(across: Array, up: Array) -> tuple[Array, Array]:
    """The least-squares slope of each column, and what it leaves."""
    across, up = across - across.mean(), up - up.mean(axis=0)
    slopes = across @ up / (across @ across)
    return slopes, up - np.multiply.outer(across, slopes)


def _uncertainty(across: Array, up: Array) -> float:
    """Student's interval: over the seeds' slopes if there are three, and otherwise that of the line."""
    from scipy.special import stdtrit

    slopes, residuals = _line(across, up)
    if len(slopes) >= 3 and np.ptp(slopes) > 0:
        error, freedom = slopes.std(ddof=1) / np.sqrt(len(slopes)), len(slopes) - 1
    else:
        freedom = min(len(across), INDEPENDENT_POINTS) - 2
        error = np.sqrt(residuals.mean(axis=1).var() / across.var() / freedom)
    return float(error * stdtrit(freedom, (1 + CONFIDENCE) / 2))


def _is_logarithmic(across: Array, counts: Array) -> bool:
    """Whether a + b log x, with b > 0, misses the counts by smaller factors than the best power does.

    The first third of the range is left out: there a run is still on its way from the start.
    """
    across, counts = across[len(across) // 3 :], counts[len(across) // 3 :]
    slope, start = np.polyfit(across, counts, 1, w=1 / counts)
    fitted, missed_by_power = start + slope * across, _line(across, np.log(counts))[1]
    return bool(
        slope > 0 and fitted[0] > 0 and np.linalg.norm(np.log(fitted / counts)) < np.linalg.norm(missed_by_power)
    )


@dataclass(frozen=True, eq=False)
class Series:
    """One ``quantity`` against 1/ε or a parameter. The arrays have a row for each ``x`` and a column for each seed.

    Where a run has not ``reached`` ε, its count is how far it got. A missing bound is NaN. ``theory`` is the
    exponent of the worst case, if one is known. The seeds are summed up by their geometric mean, unless
    ``statistic`` is "mean" or the level of a quantile.
    """

    quantity: str
    against: str
    x: Array
    counts: Array
    reached: Array
    bounds: Array
    theory: float | None = None
    statistic: str | float | None = None

    @classmethod
    def of_run(
        cls, quantity: str, eps: Sequence[float], counts: Sequence[int | None], spent: int, theory: float | None = None
    ) -> Self:
        """The counts of one run, with None where it stopped, having counted to ``spent``, before ε.

        >>> Series.of_run("nf", [1, 0.1, 0.01, 1e-3, 1e-4], [2, 20, 200, 2000, None], 5000).growth()
        'grows like ε^(−1.00 ± 0.00)'
        """
        x = 1 / np.array(eps, dtype=float)
        column = np.array(counts, dtype=float)[np.argsort(x), None]
        return cls(
            quantity, "eps", np.sort(x), np.nan_to_num(column, nan=spent), ~np.isnan(column), np.nan * column, theory
        )

    def complete(self) -> Array:
        """Where every seed has a positive count. Using the seeds that finished elsewhere would favour the quick."""
        if self.statistic is not None:  # a quantile is known once enough runs have ended
            summary = self._summary(np.where(self.reached, self.counts, np.inf))
            return np.asarray((summary > 0) & (summary < np.inf))
        return np.asarray((self.reached & (self.counts > 0)).all(axis=1))

    def _summary(self, counts: Array) -> Array:
        if self.statistic is None:
            return np.asarray(np.exp(np.log(counts).mean(axis=1)))
        if isinstance(self.statistic, str):
            return np.asarray(counts.mean(axis=1))
        return np.asarray(np.quantile(counts, self.statistic, axis=1, method="inverted_cdf"))

    @property
    def statistic_in_words(self) -> str:
        """To stand before "count"; nothing for the usual geometric mean."""
        named: dict[object, str] = {None: "", "mean": "mean ", 0.5: "median "}
        return named.get(self.statistic, f"{self.statistic}-quantile of the ")

    def typical(self) -> tuple[Array, Array]:
        """The complete x, and the statistic of the seeds' counts at each."""
        whole = self.complete()
        return self.x[whole], self._summary(np.where(self.reached, self.counts, np.inf)[whole])

    def _resampled_uncertainty(self, across: Array) -> float:
        """The bootstrap's interval over the seeds, or that of the line if that is wider."""
        whole = self.complete()
        counts = np.where(self.reached, self.counts, self.counts.max())[whole]
        picks = np.random.default_rng(0).integers(counts.shape[1], size=(RESAMPLES, counts.shape[1]))
        slopes = _line(across, np.log([np.maximum(self._summary(counts[:, pick]), 1e-9) for pick in picks]).T)[0]
        spread = np.ptp(np.quantile(slopes, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])) / 2
        return max(float(spread), _uncertainty(across, np.log(self.typical()[1])[:, None]))

    def local_exponents(self) -> tuple[Array, Array]:
        """Slopes on log-log axes, and where each is centred. On a fine grid each spans a third of the range."""
        across, up = np.log(self.typical())
        is_fine = len(across) > INDEPENDENT_POINTS or (len(across) > 3 and np.diff(across).mean() < np.log(1.3))
        step = len(across) // 3 if is_fine else 1
        return np.exp((across[step:] + across[:-step]) / 2), (up[step:] - up[:-step]) / (across[step:] - across[:-step])

    @property
    def least_slack(self) -> float | None:
        """The smallest ratio of a bound to its count."""
        counted = self.reached & (self.counts > 0) & ~np.isnan(self.bounds)
        return float((self.bounds[counted] / self.counts[counted]).min()) if counted.any() else None

    def fit(self) -> Fit:
        """Least squares on logarithms, unless the count levels off or a logarithm fits it better."""
        return self._fit

    @cached_property
    def _fit(self) -> Fit:
        x, typical = self.typical()
        extent = len(x), min(x.tolist(), default=None), max(x.tolist(), default=None)
        if len(x) < FEWEST_POINTS:
            return Fit(None, None, *extent, f"fewer than {FEWEST_POINTS} points at which every run has a count")
        across, up = np.log(x), np.log(self.counts[self.complete()] if self.statistic is None else typical[:, None])
        if max(np.ptp(across), np.ptp(np.log(typical))) < np.log(SHORTEST_SPAN) - 1e-9:
            return Fit(None, None, *extent, f"neither the variable nor the count spans a factor of {SHORTEST_SPAN}")
        if np.ptp(across) < np.log(NARROWEST_SPAN) - 1e-9:
            return Fit(None, None, *extent, f"the variable spans less than a factor of {NARROWEST_SPAN}")
        if np.ptp(typical) == 0:
            return Fit(None, None, *extent, "the count is the same throughout", "constant")
        upper = slice((len(x) - 1) // 2, None)
        if self.against == "eps" and np.ptp(across) >= np.log(SPAN_FOR_A_LAW):
            if np.ptp(typical[upper]) == 0 and self.reached[-1].all():
                return Fit(None, None, *extent, "the count stops growing", "constant")
            if typical[-1] <= MOST_FOR_A_LOGARITHM * typical[upper][0] and _is_logarithmic(across, typical):
                return Fit(None, None, *extent, "the count grows like log(1/ε), which is no power", "logarithm")
        exponent, last = (float(_line(across[part], up[part])[0].mean()) for part in (slice(None), upper))
        doubt = _uncertainty(across, up) if self.statistic is None else self._resampled_uncertainty(across)
        return Fit(exponent, doubt, *extent, "", "power", last)

    def growth(self) -> str:
        """The fit in words, to follow "the count"."""
        fit = self.fit()
        if fit.exponent is None:
            counts = self.typical()[1]
            level = f"doesn't grow: it is {counts[0]:.0f} throughout" if len(set(counts)) == 1 else "stops growing"
            laws = {"logarithm": "grows like log(1/ε)", "constant": level}
            return laws.get(fit.law or "", f"has no fit: {fit.refusal}")
        base, power = ("ε", -fit.exponent) if self.against == "eps" else (self.against, fit.exponent)
        return f"grows like {base}^(" + f"{power:z.2f} ± {fit.uncertainty:.2f})".replace("-", "−")
