"""A rational quadratic problem and its settings, coded in small whole numbers that can be mutated and shrunk."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.numbers import Array, to_floats
from wcc.blackbox.api import require_keywords
from wcc.blackbox.settings import usable_by
from wcc.claims import Claim, Theory
from wcc.claims.analysis import Limits, ceilings
from wcc.claims.library import analysis_options
from wcc.problem import Problem
from wcc.problem.families import Bowls, bowl_problem
from wcc.solver.method import BUILT_IN, KEYWORDS, Method

GRID = 4  # coordinates are multiples of 1/GRID
MAX_STARTS = 4
SCALARS = ("step", "eps", "theta", "delta", "gamma", "c", "options", "iterations")
_WRITABLE = (str, bool, int, float, Fraction)
_LIMITS = {"scalars": 20, "order": 8, "diagonals": 12, "shears": 32, "centres": 400, "starts": 400}


def _ladder(k: int) -> Fraction:
    """…, 1/2, 3/4, 1, 3/2, 2, 3, …"""
    return Fraction(2) ** (int(k) // 2) * Fraction(2 + int(k) % 2, 2)


def _ratio(k: int) -> Fraction:
    return _ladder(k) / (1 + _ladder(k))


def _on_grid(genes: Array) -> Array:
    return genes.astype(object) * Fraction(1, GRID)


def _sum(terms: list[tuple[Fraction, str]]) -> str:
    """Σ coefficient·name as a person would write it; an empty name is a constant."""
    parts = [
        ("- " if value < 0 else "+ ") + (name if name and abs(value) == 1 else f"{abs(value)}*{name}".rstrip("*"))
        for value, name in terms
        if value
    ]
    return " ".join(parts).removeprefix("+ ")


def _toml(value: Any) -> str:
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, Fraction):
        return str(value) if value.denominator == 1 else f'"{value}"'
    return json.dumps(value)


@dataclass(frozen=True)
class Plan:
    """What a search leaves alone. ``fixed`` goes into the problem's file, and ``outside`` can't."""

    fixed: dict[str, Any]
    outside: dict[str, Any]
    own_directions: bool
    limits: Limits

    @classmethod
    def of(cls, method: Method, theory: Theory, claim: Claim, parameters: Mapping[str, object]) -> "Plan":
        require_keywords(parameters, also=method.parameters)
        named = {"method": method.name} if method.name in BUILT_IN else {}
        needed = {"directions": "descent"} if claim.form == "descent" else {}
        settings = named | usable_by(method, {**needed, **claim.settings}) | dict(parameters)
        fixed = {name: v for name, v in settings.items() if name in KEYWORDS and isinstance(v, _WRITABLE)}
        outside = {name: value for name, value in settings.items() if name not in fixed}
        return cls(fixed, outside, not named and method.directions is not BUILT_IN["light"].directions, theory.options)


@dataclass(frozen=True)
class Candidate:
    """Objective i is ½‖B_i(x − a_i)‖², with B_i upper triangular. All genes at 0 is the plainest problem."""

    genes: dict[str, Array]
    plan: Plan

    @classmethod
    def random(cls, rng: np.random.Generator, plan: Plan, most_starts: int) -> "Candidate":
        n, q, m = rng.choice([1, 2, 2, 2, 3]), rng.choice([1, 2, 2, 2, 3]), rng.integers(1, most_starts + 1)
        shapes = {"scalars": len(SCALARS), "order": 2 * n, "diagonals": (q, n), "shears": (q, n, n)}
        genes = {name: rng.integers(-3, 4, shape) for name, shape in shapes.items()}
        genes["scalars"] *= rng.integers(1, 4)
        genes["shears"] = np.triu(genes["shears"], 1)
        return cls(genes | {"centres": rng.integers(-8, 9, (q, n)), "starts": rng.integers(-16, 17, (m, n))}, plan)

    def _with(self, name: str, genes: Array) -> "Candidate":
        genes = np.clip(np.triu(genes, 1) if name == "shears" else genes, -_LIMITS[name], _LIMITS[name])
        return replace(self, genes=self.genes | {name: genes})

    def mutated(self, rng: np.random.Generator) -> "Candidate":
        child = self
        for name in rng.choice([*self.genes, "scalars", "scalars", "starts"], rng.integers(1, 4)):
            genes = child.genes[name].copy()
            genes.flat[rng.integers(genes.size)] += rng.choice([-1, 1]) * rng.geometric(0.4)
            child = child._with(name, genes)
        return child

    def simpler(self) -> Iterator["Candidate"]:
        """Neighbours with a start, an objective or an iteration fewer, or with one gene nearer to 0."""
        for names in (("starts",), ("centres", "diagonals", "shears")):
            rows = len(self.genes[names[0]])
            for row in range(rows if rows > 1 else 0):
                yield replace(self, genes=self.genes | {name: np.delete(self.genes[name], row, 0) for name in names})
        for name, genes in self.genes.items():
            for index in np.flatnonzero(genes):
                gene = int(genes.flat[index])
                for nearer in dict.fromkeys((0, GRID * int(gene / GRID), int(gene / 2), gene - int(np.sign(gene)))):
                    if nearer != gene:
                        changed = genes.copy()
                        changed.flat[index] = nearer
                        yield self._with(name, changed)

    def _factors(self) -> Array:
        factors = _on_grid(self.genes["shears"])
        for (i, j), gene in np.ndenumerate(self.genes["diagonals"]):
            factors[i, j, j] = _ladder(gene)
        return factors

    def _settings(self) -> tuple[dict[str, Any], dict[str, Any]]:
        scalars, (q, n) = dict(zip(SCALARS, self.genes["scalars"], strict=True)), self.genes["centres"].shape
        algorithm: dict[str, Any] = {name: _ratio(scalars[name]) for name in ("theta", "delta", "gamma", "c")}
        axes = [[sign * int(i == j) for j in range(n)] for i in range(n) for sign in (1, -1)]
        if not self.plan.own_directions:
            algorithm["directions"] = [axes[i] for i in np.argsort(self.genes["order"], kind="stable")]
        algorithm |= {
            "step": _ladder(scalars["step"]),
            "max_iter": 1 + abs(int(scalars["iterations"])),
            "max_evals": 500,
        }
        algorithm |= self.plan.fixed
        shared = {name: limit for name, limit in self.plan.limits.items() if name in analysis_options()}
        options = {
            name: top * _ratio(scalars["options"]) for name, top in ceilings(shared, algorithm | {"q": q}).items()
        }
        return algorithm, {"eps": _ladder(scalars["eps"]), **options}

    def in_floats(self) -> Problem:
        centres = to_floats(_on_grid(self.genes["centres"]))
        bowls = Bowls(centres, to_floats(self._factors()), np.zeros(len(centres)))
        algorithm, analysis = self._settings()
        return replace(
            bowl_problem(bowls, self.genes["starts"] / GRID, "candidate"), algorithm=algorithm, analysis=analysis
        )

    def problem_file(self, heading: str) -> str:
        """The same problem as a TOML file that runs in exact arithmetic."""
        names = ["x", "y", "z"][: self.genes["centres"].shape[1]]
        objectives = [
            " + ".join(f"({_sum([*zip(row, names, strict=True), (-(row @ centre), '')])})**2 / 2" for row in factor)
            for factor, centre in zip(self._factors(), _on_grid(self.genes["centres"]), strict=True)
        ]
        algorithm, analysis = self._settings()
        top = {"variables": names, "objectives": objectives, "x0": _on_grid(self.genes["starts"]).tolist()}
        tables = {f"# {heading}": top, "\n[algorithm]": algorithm | {"exact": True}, "\n[analysis]": analysis}
        return "".join(
            f"{head}\n" + "".join(f"{key} = {_toml(value)}\n" for key, value in table.items())
            for head, table in tables.items()
        )
