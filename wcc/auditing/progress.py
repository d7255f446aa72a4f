"""What a log's values show by themselves: the front, the hypervolume against evaluations, and the waste."""

from dataclasses import dataclass

import numpy as np

from wcc.base.arrays import require_finite
from wcc.base.errors import InputError
from wcc.base.numbers import Array, to_floats
from wcc.base.reading import read_array
from wcc.logs import Log
from wcc.measures.hypervolume import TooCostly, replay
from wcc.measures.logged import Archive

MARGIN = 0.1  # of the front's range, out to the reference point
MOST_WORK = 30_000_000  # in the hypervolume, as `replay` counts it: about 15 seconds


@dataclass(frozen=True, eq=False)
class Progress:
    """``hypervolume`` is that after each of the archive's rows; None if it is past the limit of work."""

    archive: Archive
    reference: Array
    hypervolume: Array | None
    repeats: int
    failures: int

    def evaluations_to(self, share: float) -> int | None:
        """The fewest that gave this share of the last hypervolume."""
        if self.hypervolume is None or not self.hypervolume[-1] > 0:
            return None
        return int(self.archive.evaluations[np.searchsorted(self.hypervolume, share * self.hypervolume[-1])])


def progress_of(log: Log, reference_point: object, signs: Array) -> Progress:
    """``log`` is minimized, and ``reference_point`` in the user's signs."""
    archive = Archive.of(log.fun, log.counter)
    values = to_floats(log.fun[archive.rows])
    if reference_point is None:
        reference = _beyond(to_floats(log.fun[archive.front]), values)
    else:
        reference = np.atleast_1d(read_array(reference_point, "reference_point", exact=False))
        if reference.shape != signs.shape:
            raise InputError(f"reference_point has {reference.size} entries, but the log has {len(signs)} objectives")
        reference = reference * signs
        require_finite(reference, "reference_point")
    try:
        with np.errstate(over="ignore"):
            hypervolume = np.cumsum(replay(values, reference, MOST_WORK).gains)
    except TooCostly:
        hypervolume = None
    failures = int((~log.has_values).sum()) - log.infeasible_count
    return Progress(archive, reference, hypervolume, _repeats(log.x) if log.x.size else 0, failures)


def _beyond(front: Array, earlier: Array) -> Array:
    """A front of one point has no range, so that of the points that led to it serves."""
    spans = [np.ptp(front, axis=0), np.ptp(earlier, axis=0), abs(front).max(axis=0)]
    return np.asarray(front.max(axis=0) + MARGIN * np.select([span > 0 for span in spans], spans, 1.0))


def _repeats(x: Array) -> int:
    """How many rows have the point of an earlier one. Groups of equal rows are split by one variable at a time."""
    rows = np.flatnonzero((x == x).all(axis=1))
    groups = np.zeros(len(rows), dtype=np.int64)
    for column in x.T:
        ranks = np.unique(column[rows], return_inverse=True)[1]
        _, groups, sizes = np.unique(groups * len(x) + ranks, return_inverse=True, return_counts=True)
        rows, groups = rows[sizes[groups] > 1], groups[sizes[groups] > 1]
    return len(rows) - len(np.unique(groups))
