"""Tells outliers, such as a penalty, by the gap that parts them from the other values. They may be the majority."""

import numpy as np

from wcc.base.numbers import Array

JUMP = 10  # times all that lies below it
FRONT_JUMP = 100  # a front may really be in pieces
FEWEST = 3  # so few values say nothing of what is usual


def below_jump(sizes: Array, least: float) -> Array:
    """A mask of the sizes below the first jump. Those up to ``least`` are all usual."""
    if sizes.max() <= JUMP * least:
        return np.ones(len(sizes), bool)
    ordered = np.maximum(np.sort(sizes)[FEWEST - 1 :], least)
    jumps = np.flatnonzero((ordered[1:] > JUMP * ordered[:-1]) & (ordered[:-1] > 0))
    return sizes <= (ordered[jumps[0]] if len(jumps) else np.inf)


def usual_range(ordered: Array) -> tuple[float, float]:
    """The least and the greatest of sorted values, without those that a jump parts from the middle half."""
    first, last = (len(ordered) - 1) // 4, 3 * (len(ordered) - 1) // 4
    middle = ordered[last] - ordered[first]
    if not 0 < FRONT_JUMP * middle < ordered[-1] - ordered[0]:
        return ordered[0], ordered[-1]
    above, below = ordered[last:] - ordered[first], ordered[last] - ordered[first::-1]
    high, low = (np.append(side[1:] > FRONT_JUMP * side[:-1], True).argmax() for side in (above, below))
    return ordered[first - low], ordered[last + high]
