"""The problems that have a name, such as ``remarkA.1`` or ``quadratic:n=5,q=3,seed=1``."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from wcc.problem.families import random_problem
from wcc.problem.model import Problem, require_parameters

LITERATURE = {path.stem: path for path in sorted((Path(__file__).parent / "literature").glob("*.toml"))}


class Named(NamedTuple):
    build: Callable[..., Problem]
    summary: str


def _written(name: str, variables: list[str], objectives: list[str], x0: list[object]) -> Callable[[], Problem]:
    def build() -> Problem:
        from wcc.problem.expressions import from_expressions  # SymPy is slow to import

        return from_expressions(variables, objectives, x0, name=name)

    return build


_OWN = {
    "remarkA.1": Named(_written("remarkA.1", ["x"], ["x**2", "(x - 4)**2 / 18"], [1]), "the example of Remark A.1"),
    # At this start μ = √2, yet μ_D = −1 for the coordinate directions.
    "two-spheres": Named(
        _written("two-spheres", ["x", "y"], ["(x - 1)**2 + (y - 1)**2", "(x + 1)**2 + (y + 1)**2"], ["1/2", "-1/2"]),
        "‖x ∓ (1, 1)‖² from (½, −½), where no coordinate direction lowers both",
    ),
    "quadratic": Named(partial(random_problem, "quadratic"), "rotated convex quadratics"),
    "huber": Named(partial(random_problem, "huber"), "those plus ridges of √(1 + t²) − 1; convex"),
    "ripple": Named(partial(random_problem, "ripple"), "those plus ridges of 1 − cos t; not convex"),
}


def _of_theories() -> Iterator[tuple[str, Named]]:
    """A built-in theory lists its problems as ``PROBLEMS`` in its module ``problems``."""
    from wcc.claims.library import theory_packages  # SymPy is slow to import

    for module in (f"{package}.problems" for package in theory_packages()):
        listed = import_module(module).PROBLEMS if find_spec(module) else {}
        yield from ((name, Named(*entry)) for name, entry in listed.items())


def names() -> Iterator[str]:
    """The theories are loaded only if their turn comes."""
    yield from (*_OWN, *LITERATURE)
    yield from (name for name, _ in _of_theories())


def spelled(text: str) -> str | None:
    """The built-in problem's name that is ``text`` but for its case."""
    return next((name for name in names() if name.lower() == text.strip().lower()), None)


def named(name: str) -> Named:
    return _OWN.get(name) or dict(_of_theories())[name]


def parameters_of(name: str) -> tuple[str, ...]:
    return tuple(inspect.signature(named(name).build).parameters)


def build(name: str, given: Mapping[str, object]) -> Problem:
    require_parameters(given, parameters_of(name), name)
    return named(name).build(**given)
