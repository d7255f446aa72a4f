"""A case of a search as small whole numbers, which can be mutated and shrunk. All zeros is the plainest case."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cache
from typing import TypeAlias, cast

import numpy as np

from wcc.base.numbers import Array

Genes: TypeAlias = Mapping[str, Array]
GRID = 4  # coordinates are multiples of 1/GRID
FINE = 1024  # a share from −1 to 1 is a multiple of 1/FINE


@cache
def ladder(gene: int) -> Fraction:
    """…, 1/2, 3/4, 1, 3/2, 2, 3, …"""
    return Fraction(2) ** (int(gene) // 2) * Fraction(2 + int(gene) % 2, 2)


@cache
def ratio(gene: int) -> Fraction:
    """A number between 0 and 1."""
    return ladder(gene) / (1 + ladder(gene))


def on_grid(genes: Array) -> Array:
    return cast(Array, genes.astype(object) * Fraction(1, GRID))


def nudged(genes: Array, limit: int, rng: np.random.Generator) -> Array:
    """One gene moved a little, or a fine one by any order of size."""
    changed, index = genes.copy(), rng.integers(genes.size)
    distance = int(2 ** rng.uniform(2, 11.5)) if limit == FINE else rng.geometric(0.4)
    changed.flat[index] = min(max(changed.flat[index] + (distance if rng.random() < 0.5 else -distance), -limit), limit)
    return changed


def nearer_to_zero(genes: Array) -> Iterator[Array]:
    for index in np.flatnonzero(genes):
        gene = int(genes.flat[index])
        for nearer in dict.fromkeys((0, GRID * int(gene / GRID), int(gene / 2), gene - int(np.sign(gene)))):
            if nearer != gene:
                changed = genes.copy()
                changed.flat[index] = nearer
                yield changed
