"""The point of least norm in a convex hull, for many hulls at once, on floats or Fractions.

Wolfe's active-set method (Mathematical Programming 11, 1976). It projects with Gram–Schmidt and never forms
a Gram matrix, so a norm near zero is found to the rounding of the vertices and not to its square root.
"""

from typing import cast

import numpy as np

from wcc.base.numbers import EPSILON, Array


def least_norm_points(vertices: Array) -> Array:
    """For hulls given as (m, q, n) vertices, their (m, n) points nearest to the origin.

    >>> least_norm_points(np.array([[[1.0, 1.0], [1.0, -3.0]]])).tolist()
    [[1.0, 0.0]]
    """
    exact = vertices.dtype == object
    if not exact:  # a power of two keeps the squares in range and loses nothing
        scale = np.ldexp(1.0, np.frexp(np.abs(vertices).max(axis=(1, 2), initial=0.0))[1] - 1)
        vertices = vertices / scale[:, None, None]
    rows = np.arange(len(vertices))
    order = np.argsort(_dot(vertices, vertices), axis=1, kind="stable")
    vertices = vertices[rows[:, None], order]  # short vertices first: they make the most accurate anchors
    weights = np.zeros(vertices.shape[:2], dtype=vertices.dtype)
    weights[:, 0] = 1
    points = vertices[:, 0].copy()
    while len(rows):
        hulls, support = vertices[rows], weights[rows] > 0
        slopes = np.where(support, 0, _dot(_edges(hulls, support)[1], points[rows, None]))
        improvable = slopes.min(axis=1) < 0
        support[np.arange(len(rows)), slopes.argmin(axis=1)] = True
        rows, hulls, support = rows[improvable], hulls[improvable], support[improvable]
        if not len(rows):
            break
        new_weights, new_points = _descend(hulls, support, weights[rows])
        closer = _dot(new_points, new_points) < _dot(points[rows], points[rows])
        rows = rows[closer]
        weights[rows], points[rows] = new_weights[closer], new_points[closer]
    return points if exact else points * scale[:, None]


def _dot(left: Array, right: Array) -> Array:
    return cast(Array, (left * right).sum(axis=-1))


def _edges(hulls: Array, support: Array) -> tuple[Array, Array]:
    """The first vertex of each support, and the vectors from it to every vertex."""
    anchors = hulls[np.arange(len(hulls)), support.argmax(axis=1)]
    return anchors, hulls - anchors[:, None]


def _descend(hulls: Array, support: Array, weights: Array) -> tuple[Array, Array]:
    """Wolfe's minor cycle: head for the support's affine minimiser, dropping vertices whose weight runs out."""
    while True:
        target, points = _affine_minimisers(hulls, support)
        blocked = support & (target < 0)
        if not blocked.any():
            return target, points
        shares = np.where(blocked, weights / np.where(blocked, weights - target, 1), 2)
        outside = blocked.any(axis=1)
        weights = weights + np.where(outside, shares.min(axis=1), 1)[:, None] * (target - weights)
        support[outside, shares.argmin(axis=1)[outside]] = False
        weights = np.where(support & (weights > 0), weights, 0)


def _affine_minimisers(hulls: Array, support: Array) -> tuple[Array, Array]:
    """The weights and the point of least norm in the affine hull of each support."""
    exact = hulls.dtype == object
    q, n = hulls.shape[1:]
    anchors, edges = _edges(hulls, support)
    identity = np.eye(q, dtype=int).astype(hulls.dtype)
    anchor_weights = identity[support.argmax(axis=1)]
    # Each vector carries, after its n coordinates, its weights on the vertices.
    vectors = np.concatenate([edges, identity - anchor_weights[:, None]], axis=2) * support[:, :, None]
    basis: list[tuple[Array, Array]] = []

    def orthogonalised(vector: Array) -> Array:
        for other, square in basis * (1 if exact else 2):  # a second pass removes the first one's rounding
            vector = vector - other * (_dot(vector[:, :n], other[:, :n]) / square)[:, None]
        return vector

    for j in np.flatnonzero(support[:, 1:].any(axis=0)) + 1:
        vector = orthogonalised(vectors[:, j])
        square = _dot(vector[:, :n], vector[:, :n])
        independent = square > (0 if exact else (8 * EPSILON) ** 2 * _dot(edges[:, j], edges[:, j]))
        basis.append((vector * independent[:, None], np.where(independent, square, square + 1)))
    result = orthogonalised(np.concatenate([anchors, anchor_weights], axis=1))
    return result[:, n:], result[:, :n]
