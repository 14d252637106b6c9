"""A cubic spline through a small table, and smoothing of the table's scatter."""

import numpy as np

from thermophy._constants import Floats


class Spline:
    """The not-a-knot cubic spline. Two points give a line, and three a parabola."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self._x, self._y = x, y
        self._curvature = _second_derivatives(x, y)

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        """The value and the slope."""
        k = np.clip(np.searchsorted(self._x, x) - 1, 0, len(self._x) - 2)
        h, t = self._x[k + 1] - self._x[k], x - self._x[k]
        left, right = self._curvature[k], self._curvature[k + 1]
        linear = (self._y[k + 1] - self._y[k]) / h - h * (2 * left + right) / 6
        square, cube = left / 2, (right - left) / (6 * h)
        value = self._y[k] + t * (linear + t * (square + t * cube))
        return value, linear + t * (2 * square + 3 * t * cube)

    def overshoot(self) -> Floats:
        """About how far the curve passes the values at both ends of each interval."""
        values = self(np.linspace(self._x[:-1], self._x[1:], 9, dtype=np.float64))[0]
        first, last = self._y[:-1], self._y[1:]
        return np.max(np.abs(values - (first + last) / 2), axis=0) - np.abs(last - first) / 2


def _second_derivatives(x: Floats, y: Floats) -> Floats:
    count, h = len(x), np.diff(x)
    if count == 2:
        return np.zeros(2)
    matrix, right = np.zeros((count, count)), np.zeros(count)
    for k in range(1, count - 1):  # the slope is continuous at each inner point
        matrix[k, k - 1 : k + 2] = h[k - 1], 2 * (h[k - 1] + h[k]), h[k]
    right[1:-1] = 6 * np.diff(np.diff(y) / h)
    if count == 3:
        matrix[0, :2] = matrix[-1, -2:] = 1, -1
    else:  # and so is the third derivative next to either end
        matrix[0, :3] = h[1], -(h[0] + h[1]), h[0]
        matrix[-1, -3:] = h[-1], -(h[-2] + h[-1]), h[-2]
    return np.linalg.solve(matrix, right).astype(np.float64)


def smoothed(x: Floats, y: Floats, scatter: float) -> Floats:
    """The values z with the least ∫ (z‴)² dx that lie within `scatter` of y, as a root mean square.

    They minimise |z − y|² + λ |D z|², where D takes third divided differences. In the basis of
    D's singular vectors that removes the part λ s²/(1 + λ s²) of each component of y, so the
    misfit rises with λ, and bisection finds the λ at which it equals the scatter.
    """
    if scatter == 0 or len(x) < 4:
        return y
    differences = np.eye(len(x))
    for order in (1, 2, 3):
        differences = np.diff(differences, axis=0) / (x[order:] - x[:-order])[:, None]
    differences *= np.sqrt(x[3:] - x[:-3])[:, None]
    _, singular, basis = np.linalg.svd(differences, full_matrices=False)
    components, roughness = basis @ y, (singular / singular[0]) ** 2
    low, high = -40.0, 100.0  # ln λ
    for _ in range(50):
        middle = (low + high) / 2
        removed = components * roughness / (roughness + np.exp(-middle))
        low, high = (middle, high) if np.sum(removed**2) < len(x) * scatter**2 else (low, middle)
    return y - removed @ basis
