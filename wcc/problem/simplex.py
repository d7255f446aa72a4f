"""The least value of a convex quadratic over the simplex, on floats or Fractions."""

import numpy as np

from wcc.base.numbers import Array, Number

DEPENDENT = 1e-13  # of a squared length: in floats, an edge with less outside the others' span lies in it


def _solved(matrix: Array, vector: Array) -> Array:
    """For a positive definite matrix, which needs no pivoting."""
    if matrix.dtype != object:
        return np.asarray(np.linalg.solve(matrix, vector))
    rows = np.column_stack([matrix, vector])
    for i in range(len(rows)):
        rows[i] = rows[i] / rows[i, i]
        others = np.arange(len(rows)) != i
        rows[others] -= np.outer(rows[others, i], rows[i])
    return rows[:, -1]


def _way_down(edges: Array, slopes: Array) -> tuple[Array, bool]:
    """The change of weights along the edges to the least point of their span, and True; or, if the last edge lies in
    the span of the others, a change that keeps the point and lowers the value without end, and False."""
    gram = edges @ edges.T
    shadow = _solved(gram[:-1, :-1], gram[:-1, -1]) if len(edges) > 1 else gram[0, :0]
    outside = edges[-1] - shadow @ edges[:-1]
    if outside @ outside > (0 if edges.dtype == object else DEPENDENT * gram[-1, -1]):
        return _solved(gram, -slopes), True
    change = np.append(-shadow, 1)
    return (change if change @ slopes < 0 else -change), False


def least_over_simplex(vertices: Array, heights: Array) -> tuple[Number, Array]:
    """The least ½‖Σλᵢvᵢ‖² + Σλᵢhᵢ over weights λ ≥ 0 that sum to 1, and the point Σλᵢvᵢ there.

    It is Wolfe's method for the point of least norm, with a linear term.

    >>> least_over_simplex(np.array([[-1.0], [1.0]]), np.array([0.0, 1.0]))
    (np.float64(0.375), array([-0.5]))
    """
    support = [int(((vertices * vertices).sum(axis=1) / 2 + heights).argmin())]
    weights, best = heights[:1] * 0 + 1, None
    while True:
        point = weights @ vertices[support]
        value = point @ point / 2 + weights @ heights[support]
        if best is not None and value >= best[0]:  # only rounding was left
            return best
        best, slopes = (value, point), vertices @ point + heights
        if (entering := int(slopes.argmin())) in support or slopes[entering] >= slopes[support].min():
            return best
        support, weights, is_least = [*support, entering], np.append(weights, weights[0] * 0), False
        while len(support) > 1 and not is_least:
            slopes = vertices[support] @ (weights @ vertices[support]) + heights[support]
            along, is_least = _way_down(vertices[support[1:]] - vertices[support[0]], slopes[1:] - slopes[0])
            change = np.append(-along.sum(), along)
            shares = {int(i): weights[i] / -change[i] for i in np.flatnonzero(change < 0)}
            if is_least and min(shares.values(), default=1) >= 1:
                weights = weights + change
            else:
                leaving, is_least = min(shares, key=shares.__getitem__), False
                weights = np.delete(weights + shares[leaving] * change, leaving)
                del support[leaving]
