"""Convex quadratics with rational coefficients. They are the quickest to try, and the easiest to read."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from wcc.base.numbers import Array, to_floats
from wcc.base.toml import toml_text
from wcc.claims import Claim
from wcc.problem.families import Bowls, bowl_problem
from wcc.worst_case.found import Setup
from wcc.worst_case.search.cases import Glance, glance_at
from wcc.worst_case.search.climbing import Mutable
from wcc.worst_case.search.genes import GRID, Genes, ladder, nearer_to_zero, nudged, on_grid
from wcc.worst_case.search.space import Setting

_LIMITS = {"diagonals": 12, "shears": 32, "centres": 400}


def _sum(terms: list[tuple[Fraction, str]]) -> str:
    """Σ coefficient·name as a person would write it; an empty name is a constant."""
    parts = [
        ("- " if value < 0 else "+ ") + (name if name and abs(value) == 1 else f"{abs(value)}*{name}".rstrip("*"))
        for value, name in terms
        if value
    ]
    return " ".join(parts).removeprefix("+ ")


@dataclass(frozen=True, eq=False)
class Quadratics(Mutable):
    """Objective i is ½‖B_i(x − a_i)‖². B_i is upper triangular: its ``diagonals``, and its ``shears`` row by row."""

    setting: Setting
    genes: Genes
    kind = "a quadratic"

    @classmethod
    def draw(cls, setting: Setting, rng: np.random.Generator) -> Self:
        q, n = setting.q, setting.n
        genes = {"diagonals": rng.integers(-3, 4, (q, n)), "centres": rng.integers(-8, 9, (q, n))}
        return cls(setting, genes | ({"shears": rng.integers(-3, 4, (q, n * (n - 1) // 2))} if n > 1 else {}))

    def mutated(self, rng: np.random.Generator) -> Self:
        setting, genes, names = self.setting, dict(self.genes), [*self.genes]
        is_of_setting = rng.random() < 0.5
        for _ in range(rng.integers(1, 4)):
            if is_of_setting:
                setting = setting.mutated(rng)
            else:
                name = names[rng.integers(len(names))]
                genes[name] = nudged(genes[name], _LIMITS[name], rng)
        return replace(self, setting=setting, genes=genes)

    def simpler(self) -> Iterator[Self]:
        setting = self.setting
        for row in range(setting.q if setting.q - 1 in setting.space.qs else 0):
            fewer = {name: np.delete(genes, row, 0) for name, genes in self.genes.items()}
            yield replace(self, setting=replace(setting, q=setting.q - 1), genes=fewer)
        yield from (replace(self, setting=other) for other in setting.simpler())
        for name, genes in self.genes.items():
            yield from (replace(self, genes={**self.genes, name: changed}) for changed in nearer_to_zero(genes))

    def _factors(self, exact: bool) -> Array:
        q, n = self.genes["centres"].shape
        factors = np.zeros((q, n, n), dtype=object if exact else float)
        factors[:, range(n), range(n)] = [[ladder(gene) for gene in row] for row in self.genes["diagonals"].tolist()]
        if n > 1:
            factors[:, ~np.tri(n, dtype=bool)] = on_grid(self.genes["shears"]) if exact else self.genes["shears"] / GRID
        return factors

    def glance(self, claim: Claim) -> Glance:
        planned = self.setting.planned
        bowls = Bowls(self.genes["centres"] / GRID, self._factors(exact=False), np.zeros(self.setting.q))
        problem = bowl_problem(bowls, to_floats(planned.task.starts), "a quadratic")
        return glance_at(claim, planned, replace(planned.task, problem=problem).solve().trace, problem)

    def file(self, heading: str, exact: bool) -> tuple[str, Setup]:
        n, setup = self.setting.n, self.setting.setup(exact)
        names = ["x", "y", "z"][:n] if n <= 3 else [f"x{i + 1}" for i in range(n)]
        objectives = [
            " + ".join(f"({_sum([*zip(row, names, strict=True), (-(row @ centre), '')])})**2 / 2" for row in factor)
            for factor, centre in zip(self._factors(exact=True), on_grid(self.genes["centres"]), strict=True)
        ]
        top = {"variables": names, "objectives": objectives, "x0": self.setting.starts}
        return toml_text(heading, top, {"algorithm": setup.algorithm, "analysis": setup.analysis}), setup
