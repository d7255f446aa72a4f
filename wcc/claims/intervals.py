"""Confidence bounds on a mean. Samples have a row for each run; each bound errs with probability at most ``risk``."""

import numpy as np

from wcc.base.numbers import Array

STAKES = np.array([0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1.0])
BISECTIONS = 24


def frequency_at_least(events: Array, risk: Array) -> Array:
    """Clopper and Pearson's exact lower bound on a probability."""
    from scipy.special import betaincinv

    hits = events.sum(axis=0)
    return np.where(hits > 0, betaincinv(np.maximum(hits, 1), len(events) - hits + 1, risk), 0.0)


def mean_at_least(samples: Array, risk: Array) -> Array:
    """A lower bound on the mean of a number that is never negative, whatever its distribution.

    If the mean is at most m, the product of 1 + s(X/m − 1) over the runs has a mean of at most 1, for each stake s
    in [0, 1]. So has the average of such products, which by Markov's inequality reaches 1/risk with a probability of
    at most risk. The bound is the largest m that this rules out.

    >>> round(float(mean_at_least(np.ones((200, 1)), np.array([0.001]))[0]), 2)
    0.96
    """
    low, high = np.zeros(samples.shape[1]), samples.mean(axis=0)
    with np.errstate(all="ignore"):
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            gains = samples / middle - 1
            logarithms = np.array([np.log1p(stake * gains).sum(axis=0) for stake in STAKES])
            ruled_out = np.logaddexp.reduce(logarithms) >= np.log(len(STAKES) / risk)
            low, high = np.where(ruled_out, middle, low), np.where(ruled_out, high, middle)
    return low


def student_at_least(samples: Array, risk: Array) -> Array:
    """Student's lower bound. It is approximate: it can't know of rare runs far below those that were seen."""
    from scipy.special import stdtrit

    if len(samples) < 2:
        return np.full(samples.shape[1], -np.inf)
    with np.errstate(invalid="ignore"):
        error = samples.std(axis=0, ddof=1) / np.sqrt(len(samples))
        bound = samples.mean(axis=0) + stdtrit(len(samples) - 1, risk) * error
    return np.where(np.isnan(bound), -np.inf, bound)
