"""Linked sequences, as paths in the tree of pairs."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from wcc.base.numbers import Array
from wcc.measures.spans import count_by_iteration
from wcc.trace import Trace


class LinkedSequence(NamedTuple):
    """One sequence, by the pairs at which it changes. The first is in L_0."""

    indices: Array  # 𝒦_i: the k at which each later pair entered L_k
    points: Array  # each pair's point in the trace
    deltas: Array  # each pair's Δ
    alive: bool


class LinkedSequences:
    """The tree in which a pair's parent is the centre that generated it.

    Pairs are numbered by their points, and then by the failures that shrank a step. A pair of L_k that is not
    in L_0 ends exactly one linked sequence between 0 and k, so sequences are counted without listing them.

    ``point``, ``delta``, ``parent`` (-1 in L_0), ``born`` and ``gone`` have a row a pair, and ``of_centre`` gives
    the pair that each exploration started from.
    """

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        points, failures = len(trace.x), np.flatnonzero(~trace.succeeded)
        self.of_centre = self._centre_pairs(points, failures)
        makers = np.concatenate([trace.origin, failures])
        self.point = np.concatenate([np.arange(points), trace.centre[failures]])
        self.parent = np.append(self.of_centre, -1)[makers]
        made = trace.steps.max(axis=1)[makers[trace.starts :]]
        self.delta = np.concatenate([trace.start_steps.max(axis=1), made])
        self.born = np.append(trace.iteration + 1, 0)[makers]
        self.gone = trace.died[self.point]
        self.replaced = self.of_centre[failures]
        self.gone[self.replaced] = np.minimum(self.gone[self.replaced], self.born[points:])

    def _centre_pairs(self, points: int, failures: Array) -> Array:
        """The pair left by the latest earlier failure at the same point, or else the point's first."""
        centres = self._trace.centre
        order = np.argsort(centres, kind="stable")
        failed_at = np.where(self._trace.succeeded[order], -1, np.arange(len(order)))
        latest = np.concatenate([[-1], np.maximum.accumulate(failed_at)])[:-1]
        same_point = (latest >= 0) & (centres[order[latest]] == centres[order])
        pairs = np.empty_like(centres)
        pairs[order] = np.where(same_point, points + np.searchsorted(failures, order[latest]), centres[order])
        return pairs

    @cached_property
    def generated(self) -> Array:
        """Whether each pair ends a linked sequence: it has a parent, and was in some list."""
        return cast(Array, (self.parent >= 0) & (self.born < self.gone))

    @cached_property
    def dead_end(self) -> Array:
        """Whether each pair's sequence ends with it: it left the list with no child in its place."""
        children = np.flatnonzero(self.generated)
        continued = np.zeros(len(self.point), dtype=bool)
        continued[self.parent[children[self.born[children] == self.gone[self.parent[children]]]]] = True
        return cast(Array, self.generated & ~continued & (self.gone <= self._trace.nit))

    @cached_property
    def alive(self) -> Array:
        """|𝕃_0^k| for k = 0 … nit. The size of 𝕃_0^0 is taken as |L_0|."""
        counts = count_by_iteration(self.born[self.generated], self.gone[self.generated], self._trace.nit + 1)
        counts[0] = self._trace.starts
        return counts

    @cached_property
    def dead(self) -> Array:
        """How many sequences had died by each k = 0 … nit."""
        return np.cumsum(np.bincount(self.gone[self.dead_end], minlength=self._trace.nit + 1))

    def along(self, weights: Array) -> Array:
        """For each pair, the sum of the pairs' ``weights`` from L_0 down to it."""
        totals, above = weights.copy(), self.parent.copy()
        while len(rows := np.flatnonzero(above >= 0)):  # each round doubles the stretch that is summed
            totals[rows], above[rows] = totals[rows] + totals[above[rows]], above[above[rows]]
        return totals

    def running_sums(self, terms: Array) -> Array:
        """For each pair, the sum of one term an iteration over the iterations that led to it."""
        return self.along(np.concatenate([np.zeros(1, terms.dtype), terms])[self.born])

    @cached_property
    def ends(self) -> Array:
        """The last pair of each sequence: of those that are alive at the end, and those that died."""
        return np.flatnonzero((self.generated & (self.gone > self._trace.nit)) | self.dead_end)

    def sums(self, terms: Array) -> Array:
        """For each sequence, the sum of one term an iteration over its own iterations 𝒦_i."""
        return self.running_sums(np.asarray(terms) * 1)[self.ends]

    def ending_at(self, pair: int) -> LinkedSequence:
        path = [pair]
        while self.parent[path[-1]] >= 0:
            path.append(self.parent[path[-1]])
        path.reverse()
        alive = bool(self.gone[pair] > self._trace.nit)
        return LinkedSequence(self.born[path[1:]], self.point[path], self.delta[path], alive)

    def __iter__(self) -> Iterator[LinkedSequence]:
        return map(self.ending_at, self.ends.tolist())
