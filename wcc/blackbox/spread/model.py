"""Quadratic models of the objectives around a centre."""

from typing import cast

import numpy as np

from wcc.base.numbers import Array

CUBIC_WEIGHT = 0.03
DAMPINGS = np.array([1e-6, 1e-3, 0.01, 0.03, 0.1, 0.2, 0.4, 0.7, 1.0])
MODEL_POINTS = 80  # the fit is cubic in this


def model_size(n: int, per_coefficient: float) -> int:
    return min(int((n + 1) * (n + 2) / 2 * per_coefficient) + 2, max(MODEL_POINTS, min(2 * n, 150)))


class Model:
    """The quadratics of least Hessian norm that fit values at offsets from a centre.

    They are fitted in kernel form, whose cost depends on the number of points and hardly on n. ``smoothing`` lets
    the far points be missed. A ``rough`` model adds a cubic radial term for what no quadratic fits.
    """

    def __init__(self, offsets: Array, values: Array, rough: bool, smoothing: float) -> None:
        k, n = offsets.shape
        squares = np.einsum("ij,ij->i", offsets, offsets)
        self._unit = np.sqrt(squares.max()) or 1.0
        self._z, self._squares = offsets / self._unit, squares / self._unit**2
        self._cubic = CUBIC_WEIGHT if rough else 0.0
        system, sides = np.zeros((k + n + 1, k + n + 1)), np.zeros((k + n + 1, values.shape[1]))
        system[:k, :k], system[:k, k:-1], system[:k, -1], sides[:k] = self._kernel(self._z), self._z, 1.0, values
        system[k:, :k] = system[:k, k:].T
        diagonal = system.reshape(-1)[:: k + n + 2]
        diagonal[:k] += smoothing * (self._squares**2 + 1e-4)
        diagonal[k:] = -1e-9  # keeps it solvable when the points lie in a plane
        solution = np.linalg.solve(system, sides)
        self._weights, self._linear, self._constant = solution[:k], solution[k:-1], solution[-1]

    def _kernel(self, z: Array) -> Array:
        products = z @ self._z.T
        if not self._cubic:
            return products * products / 2
        squares = np.abs(np.einsum("ij,ij->i", z, z)[:, None] + self._squares - 2 * products)
        return cast(Array, products * products / 2 + self._cubic * squares * np.sqrt(squares))

    def __call__(self, offsets: Array) -> Array:
        z = offsets / self._unit
        return cast(Array, self._kernel(z) @ self._weights + z @ self._linear + self._constant)

    def slopes(self, offsets: Array) -> Array:
        """(points, values, n) gradients."""
        z = offsets / self._unit
        products = z @ self._z.T
        radial = 3 * self._cubic * np.sqrt(np.abs((z * z).sum(axis=1)[:, None] + self._squares - 2 * products))
        along_points = ((products - radial)[:, None] * self._weights.T) @ self._z
        return cast(
            Array, (along_points + (radial @ self._weights)[:, :, None] * z[:, None] + self._linear.T) / self._unit
        )

    def _derivatives(self, mixtures: Array) -> tuple[Array, Array]:
        """The gradient and the Hessian of each mixture at the centre."""
        z, lengths, weights = self._z, np.sqrt(self._squares), mixtures @ self._weights.T
        gradients = mixtures @ self._linear.T - 3 * self._cubic * (weights * lengths) @ z
        hessians = (z.T * (weights * (1 + 3 * self._cubic / np.maximum(lengths, 1e-9)))[:, None]) @ z
        return gradients, hessians + 3 * self._cubic * (weights @ lengths)[:, None, None] * np.eye(z.shape[1])

    def steps(self, mixtures: Array, radius: float) -> Array:
        """For each row of weights on the objectives, a step of at most ``radius`` that nearly minimises their sum."""
        gradients, hessians = self._derivatives(mixtures)
        curvatures, axes = np.linalg.eigh(hessians)
        slopes, limit = (gradients[:, None] @ axes)[:, 0], radius / self._unit
        # Damping by ‖g‖/limit keeps a step inside. Take the least share of that which still does.
        dampings = (np.linalg.norm(slopes, axis=1)[:, None] / limit + 1e-300) * DAMPINGS
        convex = curvatures - np.minimum(curvatures[:, :1], 0)
        tried = -slopes[:, None] / (convex[:, None] + dampings[:, :, None])
        inside = (tried * tried).sum(axis=2) <= 1.0001 * limit * limit
        chosen = tried[np.arange(len(tried)), inside.argmax(axis=1)]
        return cast(Array, (axes @ chosen[:, :, None])[:, :, 0] * self._unit)
