"""What a trace says of its method: enough to measure and judge the run without the method's code."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction
from typing import Any

from wcc.base.numbers import Number
from wcc.base.serial import from_text, to_text
from wcc.trace.schema import check_fields

OWN = "own"  # in `Design.parts`: a function of the user's
WRITTEN_OUT = "algorithm"  # as the loop: the whole method is one generator of the user's
RATIOS = ("theta", "delta", "gamma", "c")  # every method with hooks has these parameters, each in (0, 1)
# What j_ε waits for: some point of the list, the centre, the whole list, or the whole of the list before.
GOALS = ("any", "centre", "all", "all-before")


@dataclass(frozen=True)
class Design:
    """How a method is put together.

    ``parts`` gives each hook's built-in part by name, or `OWN`, or "" if there is none. ``lineage`` gives the method
    itself and each one that it is a variant of, with the hooks in which it differs from that one.
    """

    title: str
    goal: str
    one_centre: bool  # whether each iteration explores one point
    scaled: bool
    parts: Mapping[str, str] = field(hash=False)
    lineage: Mapping[str, tuple[str, ...]] = field(hash=False)

    def has_own(self, *hooks: str) -> bool:
        return any(self.parts.get(hook) == OWN for hook in hooks)

    @property
    def is_written_out(self) -> bool:
        return self.parts.get("loop") == WRITTEN_OUT

    @property
    def expands(self) -> bool:
        return self.parts.get("explore") == "line-search"

    @property
    def is_variant(self) -> bool:
        return len(self.lineage) > 1


@dataclass(frozen=True)
class Parameters:
    """The settings of a run that its theory depends on. Each of the method's ``values`` is an attribute too."""

    method: str
    design: Design
    values: Mapping[str, Number] = field(hash=False)
    directions: str = "coordinate"  # a rule's name, "array" or "callable"
    selection: str = ""  # a rule's name or "callable"; empty if the method has its own
    skip_dominated: bool = False
    search_trials: int = 0  # the most trials that one search step may make
    seed: int = 0
    others: Mapping[str, str] = field(default_factory=dict, hash=False)  # parameters that are no numbers, as text

    def __getattr__(self, name: str) -> Number:
        try:
            return self.__dict__["values"][name]
        except KeyError:
            raise AttributeError(f"the method has no parameter {name!r}") from None

    def mapped(self, convert: Callable[[Any], Any]) -> "Parameters":
        """With ``convert`` applied to each value that is not a whole number or a flag."""
        return replace(self, values={name: v if isinstance(v, int) else convert(v) for name, v in self.values.items()})

    def converted(self, convert: Callable[[Any], Any]) -> dict[str, Any]:
        """The method's name, its converted values and the other settings, in one flat table."""
        others = {name: value for name, value in vars(self).items() if name not in ("design", "values", "others")}
        settings = {"seed": self.seed} if self.design.is_written_out else others
        return {"method": self.method, **self.mapped(convert).values, **self.others, **settings}

    def to_stored(self) -> dict[str, Any]:
        return asdict(self.mapped(to_text))

    @classmethod
    def from_stored(cls, stored: dict[str, Any], exact: bool) -> "Parameters":
        """The inverse of `to_stored`. Raises ValueError or TypeError for anything else."""
        design = Design(**stored["design"])
        design = replace(design, lineage={name: tuple(map(str, hooks)) for name, hooks in design.lineage.items()})
        parameters = replace(cls(**stored), design=design).mapped(from_text)
        check_fields(parameters)
        check_fields(design)
        ratios = [parameters.values[name] for name in RATIOS if not design.is_written_out]
        in_range = all(0 < value < 1 and isinstance(value, Fraction) == exact for value in ratios)
        finite = all(value - value == 0 for value in parameters.values.values())
        named = parameters.method in design.lineage and all(type(part) is str for part in design.parts.values())
        if not (in_range and finite and named and design.goal in GOALS):
            raise ValueError("its parameters are out of range")
        return parameters
