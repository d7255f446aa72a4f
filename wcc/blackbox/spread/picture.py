"""The list as `spread` sees it: in floats, with each objective running from 0 to 1 over it."""

from typing import cast

import moocore
import numpy as np

from wcc.base.numbers import Array
from wcc.blackbox.spread.outliers import usual_range

REFERENCE = 1.3  # well beyond the nadir, so that the ends of the front keep moving
NEIGHBOURS = 24
FARTHEST = 1e9  # a penalty such as 1e300 would swamp a model
RAYS, WIDE_RAYS = 8, 96
DOUBT = 0.75  # the share of pictures that leave far points out of the ranges; they may be true ends after all
TRADE_OFF, SUSPECTS = 0.02, 16


def _rays(rng: np.random.Generator, q: int, count: int) -> Array:
    """(q, count) positive unit vectors."""
    rays = np.abs(rng.standard_normal((q, count))) + 0.05
    return cast(Array, rays / np.sqrt((rays * rays).sum(axis=0)))


class FrontPicture:
    """``x`` is in the run's units. Volumes are estimated along random rays."""

    def __init__(self, x: Array, values: Array, rng: np.random.Generator) -> None:
        self.x, self._rng, self._rays = x, rng, _rays(rng, values.shape[1], RAYS)
        ordered = np.sort(values, axis=0)
        self._span(ordered[0], ordered[-1])
        if rng.random() < DOUBT:
            self._span(*np.array([usual_range(column) for column in ordered.T]).T)
            self._span_without_stragglers(values)
        self.values = self.scaled(values)

    def _span(self, ideal: Array, nadir: Array) -> None:
        ranges = nadir - ideal
        self._ideal, self._ranges = ideal, np.where(ranges > 0, ranges, ranges.max() or 1.0)

    def _span_without_stragglers(self, values: Array) -> None:
        """A straggler stays listed by a hair's lead in one objective, however bad it is in the others."""
        m, q = values.shape
        if m <= 2 * q:
            return
        scaled = np.ascontiguousarray(self.scaled(values).T)
        tilted, count = scaled + TRADE_OFF * scaled.sum(axis=0), min(SUSPECTS, m)
        suspects = np.argpartition(-scaled, count - 1, axis=1)[:, :count]  # the worst in each objective
        beaten = np.ones((q * count, m), bool)
        for row in tilted:
            beaten &= row < row[suspects.ravel(), None]
        worst = np.take_along_axis(scaled, suspects, axis=1)
        nadir = np.where(beaten.any(axis=1).reshape(q, count), worst.min(axis=1, keepdims=True), worst).max(axis=1)
        self._ranges = self._ranges * nadir.clip(0.1, 1)

    def scaled(self, values: Array) -> Array:
        return cast(Array, np.fmax(np.fmin((values - self._ideal) / self._ranges, FARTHEST), -FARTHEST))

    def nearest(self, value: Array) -> Array:
        """The rows that come nearest to dominating a scaled value, the nearest first."""
        offsets = self.values - value
        distances = np.maximum(offsets, -0.2 * offsets) @ np.ones(len(value))
        rows = np.argpartition(distances, min(NEIGHBOURS, len(distances) - 1))[:NEIGHBOURS]
        return rows[np.argsort(distances[rows], kind="stable")]

    def gains(self, values: Array, rows: Array) -> Array:
        """The side of a cube with about the hypervolume that each scaled value would add; negative if none.

        It measures how far each ray from the value runs before a point in ``rows`` dominates it, so its cost is
        linear in q.
        """
        ahead = (self.values[rows].T[:, None, :] - values.T[:, :, None])[:, None] / self._rays[:, :, None, None]
        to_reference = ((REFERENCE - values.T)[:, None] / self._rays[:, :, None]).min(axis=0)
        lengths, q = np.minimum(ahead.max(axis=0).min(axis=2), to_reference), values.shape[1]
        sides = ((np.abs(lengths) ** q).sum(axis=0) / len(lengths)) ** (1 / q)
        return cast(Array, np.where(lengths.min(axis=0) > 0, sides, lengths.max(axis=0)))

    def room(self) -> Array:
        """The side of a cube with each point's own hypervolume. Beyond q = 3, by rays from the reference."""
        m, q = self.values.shape
        if m == 1:
            return np.ones(1)
        if q <= 3:
            return cast(Array, np.abs(moocore.hv_contributions(self.values, ref=np.full(q, REFERENCE))) ** (1 / q))
        depths, rays = np.ascontiguousarray((REFERENCE - self.values).T), _rays(self._rng, q, WIDE_RAYS)
        lengths = depths[0] / rays[0, :, None]
        for depth, ray in zip(depths[1:], rays[1:], strict=True):
            np.minimum(lengths, depth / ray[:, None], out=lengths)
        owners, longest = lengths.argmax(axis=1), lengths.max(axis=1).clip(0)
        lengths[np.arange(WIDE_RAYS), owners] = 0
        return cast(Array, np.bincount(owners, longest**q - lengths.max(axis=1) ** q, m) ** (1 / q))
