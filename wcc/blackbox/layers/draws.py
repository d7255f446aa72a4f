"""Notices an objective whose random generator gives the same draws in several evaluations.

Another process works on a copy of the objective, so the generator here never moves, and each copy starts alike.
"""

import gc
import hashlib
import pickle
import random
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType

import numpy as np

MOST_OBJECTS = 3000  # of those nearest to the objective; a generator is seldom deep inside its data
MOST_ITEMS = 200  # of one container

Generator = np.random.Generator | np.random.BitGenerator | np.random.RandomState | random.Random


def _names_in(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names_in(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _used_by(function: FunctionType) -> Iterator[object]:
    """What a function can reach by name, through any modules that it names."""
    yield from (function.__closure__, function.__defaults__, function.__kwdefaults__, function.__dict__)
    if (function.__module__ or "").partition(".")[0] in ("wcc", "numpy", "scipy"):
        return
    names, scopes = sorted(_names_in(function.__code__)), [function.__globals__]
    for scope in scopes:
        for value in (scope[name] for name in names if name in scope):
            if not isinstance(value, ModuleType):
                yield value
            elif not any(vars(value) is known for known in scopes):
                scopes.append(vars(value))


def generators_in(root: object) -> list[Generator]:
    found: list[Generator] = []
    waiting, seen = deque([root]), {id(root): root}
    while waiting:
        item, parts = waiting.popleft(), list[object]()
        if isinstance(item, Generator):
            found += [] if isinstance(item, random.SystemRandom) else [item]
        elif isinstance(item, FunctionType):
            parts = list(_used_by(item))
        elif isinstance(item, type):
            is_known = (item.__module__ or "").partition(".")[0] in ("builtins", "wcc", "numpy", "functools", "abc")
            parts = [] if is_known else list(vars(item).values())
        elif not isinstance(item, ModuleType):
            parts = gc.get_referents(item)[:MOST_ITEMS]
        for part in parts:
            if id(part) not in seen and len(seen) < MOST_OBJECTS and not isinstance(part, str | int | float):
                seen[id(part)] = part
                waiting.append(part)
    return found


def state_of(generator: Generator) -> bytes:
    """A digest that is the same for two generators that will give the same draws."""
    if isinstance(generator, random.Random):
        state: object = generator.getstate()
    elif isinstance(generator, np.random.RandomState):
        state = generator.get_state(legacy=False)
    else:
        state = (generator.bit_generator if isinstance(generator, np.random.Generator) else generator).state
    return hashlib.blake2b(pickle.dumps(state), digest_size=12).digest()


def watching_draws(root: object) -> Callable[[], bool]:
    """A function that tells whether any generator that ``root`` can reach has been drawn from since now."""
    before = [(generator, state_of(generator)) for generator in generators_in(root)]
    return lambda: any(state_of(generator) != state for generator, state in before)


class Draws:
    """The states from which the evaluations of a run have drawn."""

    def __init__(self) -> None:
        self._states: set[bytes] = set()
        self._has_warned = False

    def add(self, states: frozenset[bytes]) -> None:
        if states & self._states and not self._has_warned:
            self._has_warned = True
            warnings.warn(
                "the objective got the same random numbers in several evaluations, since each worker process has its "
                "own copy of its generator. For independent draws, call numpy.random.default_rng() inside the "
                "objective, or let the workers be threads",
                stacklevel=1,
            )
        self._states |= states
