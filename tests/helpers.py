"""Objectives and slow, plain references that several tests share."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

import numpy as np

from wcc.trace.schema import COLUMNS

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
REMARK = 'variables = ["x"]\nobjectives = ["x**2", "(x - 4)**2 / 18"]\nx0 = [9]\n'


def wells(x):
    return np.array([(x[0] - 1) ** 2 + 2 * (x[1] - x[0]) ** 2, (x[0] + 1) ** 2 + (x[1] - 2) ** 2])


class Logged:
    """An objective that keeps the points that it was asked for."""

    def __init__(self, fun=wells):
        self.fun, self.points = fun, []

    def __call__(self, x):
        self.points.append(x.copy())
        return self.fun(x)


def same_run(first, second):
    columns = all(np.array_equal(getattr(first, name), getattr(second, name)) for name in COLUMNS)
    return columns and all(getattr(first, name) == getattr(second, name) for name in ("nfev", "status", "parameters"))


def is_nondominated(values):
    weakly = (values[:, None] <= values[None]).all(axis=2)
    return weakly.sum() == len(values)


def grid_hypervolume(values, reference):
    """The exact volume, cell by cell of the grid that the coordinates make."""
    values = [tuple(map(Fraction, value)) for value in values]
    axes = [sorted({v[i] for v in values if v[i] < top} | {Fraction(top)}) for i, top in enumerate(reference)]
    return sum(
        math.prod(high - low for low, high in cell)
        for cell in itertools.product(*map(itertools.pairwise, axes))
        if any(all(v <= low for v, (low, _) in zip(value, cell, strict=True)) for value in values)
    )


def example(name):
    """A name of tests/examples.py, as a command takes it."""
    return f"{ROOT / 'tests' / 'examples.py'}:{name}"
