"""The data of the algorithms, and our readings of what the pseudocode leaves open (docs/notation.md)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import TypeAlias

from wcc.base.numbers import Number, to_float
from wcc.replay.findings import ALGORITHM_1, ALGORITHM_3, OuterLines
from wcc.trace import Parameters

Point: TypeAlias = list[Number]
StepRule: TypeAlias = Callable[[Number], Number]
ANY = "any"
SELECTIONS = ("round-robin", "smallest-step", "largest-step", "newest")


@dataclass(frozen=True)
class Rules:
    """``margin``, ``shrink`` and ``grow`` are None where a variant has its own, and its code is not at hand."""

    every_centre: bool  # Algorithm 1, and not Algorithm 3
    expands: bool  # Algorithm 2, and not a poll
    c: Number
    margin: StepRule | None
    shrink: StepRule | None
    grow: StepRule | None
    selection: str
    skip_dominated: bool
    centre_keeps_steps: bool = True  # reading 1
    oldest_first: bool = True  # reading 5
    largest_before_pruning: bool = True  # reading 5
    ties: str = "newest"  # reading 6; or "oldest", or ANY

    @property
    def lines(self) -> OuterLines:
        return ALGORITHM_1 if self.every_centre else ALGORITHM_3


def read_rules(parameters: Parameters, method: object = None) -> Rules:
    """The rules of a run. ``method`` is its `wcc.Method`, of which only a variant's own hooks are used."""
    design, theta, delta, gamma = parameters.design, parameters.theta, parameters.delta, parameters.gamma
    printed: dict[str, StepRule] = {
        "margin": lambda beta: gamma * beta * beta,
        "shrink": lambda alpha: theta * alpha,
        "grow": lambda alpha: alpha / delta,
    }
    margin, shrink, grow = (
        _own(getattr(method, hook, None), parameters.values) if design.has_own(hook) else rule
        for hook, rule in printed.items()
    )
    selection = design.parts["selection"] or parameters.selection
    return Rules(
        every_centre=design.parts["loop"] == "every-centre",
        expands=design.parts["explore"] != "poll",
        c=parameters.c,
        margin=margin,
        shrink=shrink,
        grow=grow,
        selection=selection if selection in SELECTIONS and design.parts["loop"] == "one-centre" else ANY,
        skip_dominated=parameters.skip_dominated,
    )


def _own(hook: Callable[..., Number] | None, values: Mapping[str, Number]) -> StepRule | None:
    """A variant's hook in the run's arithmetic. One that answers the same question in two ways can't be replayed."""
    if hook is None:
        return None
    p, kind = SimpleNamespace(**values), type(values["c"])

    def rule(step: Number) -> Number:
        value = hook(step, p)
        value = value.item() if hasattr(value, "item") else value
        return to_float(value) if kind is float else kind(value)

    try:
        return rule if len({rule(values["c"]) for _ in range(8)}) == 1 else None
    except Exception:  # it need not be defined at a step that the run never took
        return None


def coordinate_directions(n: int, one: Number) -> list[Point]:
    """Reading 2: e₁, −e₁, e₂, −e₂, …"""
    return [[one * (sign if j == i else 0) for j in range(n)] for i in range(n) for sign in (1, -1)]


def moved(origin: Point, step: Number, direction: Point) -> Point:
    return [a + step * d if d else a for a, d in zip(origin, direction, strict=False)]


def projected(point: Point, box: tuple[Point, Point]) -> Point:
    return [low if a < low else high if a > high else a for a, low, high in zip(point, *box, strict=False)]
