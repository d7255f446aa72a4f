"""A value that isn't known. It can be added, scaled and compared, and a comparison asks the replay which way to go."""

import math
import numbers
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NoReturn, cast

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number
from wcc.replay.facts import Fact, Linear, Variable, all_of, at_least
from wcc.solver.generator import PartlyKnown

_LIBRARIES = (str(Path(__file__).parent.parent), str(Path(np.__file__).parent), str(Path(numbers.__file__).parent))


class BeyondReach(InputError):
    """The method does more with values than compare them, or the claim has a term that no cone program can hold."""


class World(ABC):
    """What a replayed method sees: it gives each evaluation its values, and decides each comparison."""

    refusal: BeyondReach | None = None  # kept, since NumPy or the method may raise another error in its place

    @abstractmethod
    def values(self, x: Array) -> list[Number]: ...

    @abstractmethod
    def decide(self, fact: Fact) -> bool: ...

    def unknown(self, variable: Variable) -> "Unknown":
        return Unknown(Linear.of(variable), self)

    def refuse(self, what: str) -> NoReturn:
        own = [frame for frame in traceback.extract_stack() if not frame.filename.startswith(_LIBRARIES)]
        place = (
            f", in line {own[-1].lineno} of {Path(own[-1].filename).name}" if own and self._is_inside(own[-1]) else ""
        )
        self.refusal = BeyondReach(f"{what}{place}")
        raise self.refusal

    @staticmethod
    def _is_inside(frame: traceback.FrameSummary) -> bool:
        """Whether the replay called this code, and not the other way round."""
        stack = traceback.extract_stack()
        return any(Path(outer.filename).name == "replaying.py" for outer in stack[: stack.index(frame)])


def _refusing(what: str) -> Callable[..., NoReturn]:
    def refuse(self: "Unknown", *others: object) -> NoReturn:
        self.world.refuse(f"it computes with values: it {what}")

    return refuse


class Unknown(Linear, PartlyKnown):
    __slots__ = ("world",)

    def __init__(self, form: Linear, world: World) -> None:
        super().__init__(form.terms, form.constant)
        self.world = world

    def _as_number(self, form: Linear) -> Number:
        return Unknown(form, self.world) if form.terms else form.constant

    def _plus(self, other: object, own: int, theirs: int) -> Number:
        if (operand := _operand(other)) is None:
            return NotImplemented
        if isinstance(operand, float):
            return theirs * operand
        return self._as_number(self.times(Fraction(own)).plus(operand, theirs))

    def __add__(self, other: object) -> Number:
        return self._plus(other, 1, 1)

    def __sub__(self, other: object) -> Number:
        return self._plus(other, 1, -1)

    def __rsub__(self, other: object) -> Number:
        return self._plus(other, -1, 1)

    def __neg__(self) -> Number:
        return self * -1

    def __pos__(self) -> Number:
        return self

    def __abs__(self) -> Number:
        return self if self >= 0 else -self

    def __mul__(self, other: object) -> Number:
        if (operand := _operand(other)) is None:
            return NotImplemented
        if isinstance(operand, float) or operand.terms:
            self.world.refuse("it computes with values: it multiplies two of them")
        return self._as_number(self.times(operand.constant))

    def __truediv__(self, other: object) -> Number:
        if (operand := _operand(other)) is None:
            return NotImplemented
        if isinstance(operand, float) or operand.terms:
            self.world.refuse("it computes with values: it divides by one")
        return self * (1 / operand.constant)

    __radd__, __rmul__ = __add__, __mul__
    __rtruediv__ = _refusing("divides by one")
    __pow__ = __rpow__ = _refusing("takes a power of one")
    __float__ = __int__ = __round__ = __floor__ = __ceil__ = _refusing("makes a plain number of one")
    sqrt = exp = log = _refusing("takes a root or a logarithm of one")
    as_coordinate = _refusing("makes a point from them")

    def _compare(self, other: object, sign: int, strict: bool) -> bool:
        if (operand := _operand(other)) is None:
            return cast(bool, NotImplemented)
        if isinstance(operand, float):
            return sign * operand < 0
        return self.world.decide(at_least(self, operand, strict) if sign > 0 else at_least(operand, self, strict))

    def __ge__(self, other: object) -> bool:
        return self._compare(other, 1, False)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, 1, True)

    def __le__(self, other: object) -> bool:
        return self._compare(other, -1, False)

    def __lt__(self, other: object) -> bool:
        return self._compare(other, -1, True)

    def __eq__(self, other: object) -> bool:
        if (operand := _operand(other)) is None:
            return NotImplemented
        return not isinstance(operand, float) and self.world.decide(
            all_of([at_least(self, operand), at_least(operand, self)])
        )

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return hash((frozenset(self.terms.items()), self.constant))


def _operand(value: object) -> Linear | float | None:
    """A linear form; a float if it is not finite; None if it is no number."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return value
    return Linear.of(value) if isinstance(value, Linear | int | float | Fraction) else None


class NoRandomness:
    """Stands for the random generator where a replay must cover every run."""

    def __init__(self, world: World) -> None:
        self._world = world

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        self._world.refuse("it makes random choices")
