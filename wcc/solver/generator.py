"""Stepping through a user's generator, so that each mistake in it is named by its file and line."""

import itertools
import math
import numbers
import traceback
from collections.abc import Callable, Generator, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from types import FrameType, GeneratorType, SimpleNamespace
from typing import NamedTuple, TypeGuard

import numpy as np

from wcc.base.errors import HookError, InputError, ObjectiveError, brief, describe
from wcc.base.numbers import Array, Number
from wcc.solver.algorithm import Algorithm

_FLOAT = np.dtype(float)
_OF_NUMPY, _MAPPINGS = (np.ndarray, np.generic), (dict, Mapping)  # made once, and with the quick test first
_HINTS = {
    "truth value of an array": "f returns an array for several objectives; if it is written for one, give it q=1",
    "no callable sqrt": "an exact run has Fractions, so give NumPy floats: np.linalg.norm(g.astype(float))",
    "from dtype('O')": "an exact run has Fractions, so give NumPy's linear algebra floats, as in A.astype(float)",
    "scalar variable": "f returns a plain number for one objective; np.atleast_1d makes an array of it",
}


class ReadOnly(SimpleNamespace):
    """The parameters as a method sees them. A change would make the trace describe another run."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"the parameter {name} is fixed for the run")

    def __getattr__(self, name: str) -> object:
        raise AttributeError(f"there is no parameter {name}; the parameters are: {', '.join(vars(self)) or 'none'}")


class PartlyKnown:
    """A value in a replay. It may be yielded, but no point can be made of it."""

    __slots__ = ()
    as_coordinate: Callable[[], Number]


class State(NamedTuple):
    """One yield: an (m, n) array of points, the algorithm's own numbers, and the directions of μ_D if it has any."""

    points: Array
    numbers: dict[str, Number]
    directions: Array | None = None


class Stepper:
    """One run of an algorithm. ``value`` answers each call of f, and is given a new array of n finite numbers."""

    def __init__(self, algorithm: Algorithm, starts: Array, values: Mapping[str, object], rng: object) -> None:
        self.algorithm, self.rounded = algorithm, False
        self._starts, self._p, self._rng = starts, ReadOnly(**values), rng
        self._exact, self._shape = starts.dtype == object, starts.shape[1:]
        self._code = algorithm.pseudocode.__code__
        self._generator: Generator[object, None, object] | None = None

    def states(self, value: Callable[[Array], object]) -> Iterator[State]:
        """What it yields; and what it returns, if that is one more state."""

        def f(x: object) -> object:
            return value(self._point(x))

        start = self._starts[0] if len(self._starts) == 1 else self._starts
        try:
            generator = self.algorithm.pseudocode(f, start.copy(), self._p, self._rng)
            if not isinstance(generator, GeneratorType):
                raise InputError("it never yields; begin each iteration with `yield dict(x=x)`")
            self._generator, last = generator, None
            while True:
                try:
                    yielded = next(generator)
                except StopIteration as end:
                    returned = end.value
                    break
                yield (last := self._state(yielded))
            if returned is not None:
                state = self._state(returned if isinstance(returned, Mapping) else {"x": returned})
                if last is None or state.numbers or not np.array_equal(state.points, last.points):
                    yield state
        except ObjectiveError:
            raise
        except Exception as error:
            raise self.failure(self._cause(error), error) from error

    def _cause(self, error: Exception) -> str:
        cause = str(error) if isinstance(error, InputError) else describe(error)
        hints = [hint for sign, hint in _HINTS.items() if sign in cause]
        if len(self._starts) > 1:
            hints.append(
                f"the problem has {len(self._starts)} start points, so x begins as an array with a row for each"
            )
        return cause + (f" ({'; '.join(hints)})" if hints else "")

    def place(self, error: BaseException | None = None) -> str:
        """The file and the line at which the algorithm raised ``error``, or else stands now."""
        frames = traceback.walk_tb(error.__traceback__) if error else traceback.walk_stack(None)
        lines = self._own_lines(list(frames)[:: 1 if error else -1]) or self._paused_at()
        return f"{Path(self._code.co_filename).name}, line {[self._code.co_firstlineno, *lines][-1]}"

    def _own_lines(self, frames: list[tuple[FrameType, int]]) -> list[int]:
        """Of frames from the outermost in: the lines of the algorithm, and of what it calls in its own file."""
        inside = itertools.dropwhile(lambda item: item[0].f_code is not self._code, frames)
        return [line for frame, line in inside if frame.f_code.co_filename == self._code.co_filename]

    def _paused_at(self) -> list[int]:
        lines, generator = [], self._generator
        while isinstance(generator, GeneratorType) and generator.gi_frame is not None:
            lines += [generator.gi_frame.f_lineno] * (generator.gi_code.co_filename == self._code.co_filename)
            generator = generator.gi_yieldfrom  # type: ignore[assignment]
        return lines

    def failure(self, cause: str, error: BaseException | None = None) -> HookError:
        name = self.algorithm.name
        return HookError(f"the algorithm {name} failed at {self.place(error)}: {cause}", name)

    def _is_usual(self, x: object) -> TypeGuard[Array]:
        """Whether it is n finite floats in a run on floats, by the quickest test."""
        return (
            type(x) is np.ndarray
            and x.dtype is _FLOAT
            and x.shape == self._shape
            and not self._exact
            and math.isfinite(sum(x.tolist()))
        )

    def _point(self, x: object) -> Array:
        if self._is_usual(x):
            return x.copy()
        point = np.atleast_1d(self._array(x, "the argument of f"))
        if point.shape != self._shape:
            raise InputError(f"f takes one point of shape {self._shape}, and was given the shape {point.shape}")
        return point

    def _array(self, values: object, what: str) -> Array:
        if type(values) is np.ndarray and values.dtype is _FLOAT and not self._exact and np.isfinite(values).all():
            return values.copy()
        try:
            items = np.array(values, dtype=object)
        except ValueError:
            raise InputError(f"{what} has rows of different lengths") from None
        read = [self._number(item, what) for item in items.flat]
        return np.array([Fraction(v) for v in read] if self._exact else read, self._starts.dtype).reshape(items.shape)

    def _number(self, value: object, what: str) -> Number:
        if type(value) is int:
            return value
        if not isinstance(value, float) and isinstance(value, _OF_NUMPY) and value.size == 1:
            value = value.item()
        if isinstance(value, float) and math.isfinite(value):
            self.rounded |= self._exact and not value.is_integer()
            return float(value)
        if isinstance(value, numbers.Rational):
            return int(value) if isinstance(value, int) else Fraction(value) if self._exact else float(value)
        if isinstance(value, PartlyKnown):
            return value.as_coordinate()
        advice = "; yield one number, such as its max() or its norm" if isinstance(value, np.ndarray | list) else ""
        raise InputError(f"{what} has {brief(value)}, which is not a finite real number{advice}")

    def _points(self, x: object, name: str = "x") -> Array:
        given = self._array(x, f"the yielded {name}")
        points, n = np.atleast_2d(given), self._shape[0]
        if points.shape[1:] != self._shape or not len(points):
            raise InputError(
                f"the yielded {name} has shape {given.shape}; it must be a point ({n},), or a list of them (m, {n})"
            )
        return points

    def _state(self, yielded: object) -> State:
        if not isinstance(yielded, _MAPPINGS) or yielded.get("x") is None:
            raise InputError(
                f"it yielded {brief(yielded)}; yield a dict with the iterate, as in dict(x=x, alpha=alpha)"
            )
        points = x.copy()[None] if self._is_usual(x := yielded["x"]) else self._points(x)
        own = {}
        for name, value in yielded.items():
            if name not in ("x", "directions") and value is not None:
                if not isinstance(name, str) or not name.isidentifier():
                    raise InputError(f"it yielded the key {brief(name)}, which is not a name such as alpha")
                own[name] = value if isinstance(value, PartlyKnown) else self._number(value, f"the yielded {name}")
        directions = yielded.get("directions")
        return State(points, own, None if directions is None else self._points(directions, "directions"))
