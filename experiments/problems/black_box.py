"""A Python objective: `wcc solve experiments/problems/black_box.py:beam`."""

from collections.abc import Sequence

x0 = [0.05, 0.1]
bounds = [(0.01, 0.2), (0.02, 0.4)]


def beam(x: Sequence[float]) -> tuple[float, float]:
    """The mass in kg and the tip's deflection in m of a steel cantilever 2 m long under 5 kN."""
    width, height = x
    return 7850 * 2 * width * height, 4 * 5000 * 2**3 / (210e9 * width * height**3)
