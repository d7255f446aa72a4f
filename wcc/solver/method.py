"""`wcc.Method`: a method as its parameters and its hooks."""

import keyword
import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any, TypeAlias

from wcc.base.errors import InputError, brief, unknown
from wcc.base.numbers import Number, WholeFraction
from wcc.base.reading import read_choice, read_flag, read_fraction, read_number, read_ratio
from wcc.base.scripts import resolved
from wcc.solver.exploration import Exploration
from wcc.solver.loops import Iterations
from wcc.solver.parts import name_of
from wcc.solver.selection import RULES, ListView
from wcc.trace.parameters import GOALS, OWN, RATIOS, Design

StepRule: TypeAlias = Callable[[Number, SimpleNamespace], Number]
HOOKS = ("margin", "shrink", "grow", "selection", "search", "explore", "loop")
BUILT_IN: dict[str, "Method"] = {}  # `wcc.solver.methods` fills it
KEYWORDS = (  # of `wcc.minimize`
    *("method", "step", "theta", "delta", "gamma", "c", "directions", "selection", "skip_dominated", "bounds"),
    *("max_iter", "max_evals", "step_tol", "rng", "callback", "on_error", "checkpoint", "cache", "exact", "args"),
    *("maximize", "log_scale", "constraints", "workers", "batch_size", "warm_start"),
)
_ONE_CENTRE = ("one-centre", "spread")
_TAKEN = ("fun", "x0", "design", "values", "search_trials", "seed", "mapped", "converted", "n", "q", "r")


class Method:
    """A method of one's own: its ``base``, with the parameters and hooks given here in place of the base's.

    It works wherever a method's name does. ``p`` below holds the run's parameters as attributes, in the run's
    arithmetic. docs/methods.md has examples.

    Parameters
    ----------
    name : str
    base : a built-in method's name, or a Method
    parameters : mapping
        Defaults, for new parameters (numbers or flags) and for theta, delta, gamma and c. Each is a keyword of
        `wcc.minimize`.
    margin, shrink, grow : ``hook(step, p)``
        What a trial at that step must gain; the step after a failure; the next step of an expansion.
    selection, directions, step, cache : as in `wcc.minimize`
    search : ``search(here)``
        Points to try before each exploration. At most n + 8 are, and the first to pass takes its place.
    explore : ``explore(here)``
        Tries points with ``here.accept``, and returns the steps to hand on.
    loop : ``loop(run)``
        A generator that calls ``run.explore``, and yields at the end of each iteration.
    goal : {"any", "centre", "all", "all-before"}
        Which points j_ε waits for: one of the list, the centre, the whole list, or the whole list before.
    scaled : bool
        Work in units in which the box, and each objective's range over a first sample, are about 1.
    title : str
        For reports and plots.

    Examples
    --------
    >>> from wcc import minimize
    >>> cubic = Method("cubic", "max", parameters={"power": 3}, margin=lambda beta, p: p.gamma * beta**p.power)
    >>> minimize(lambda x: [x[0] ** 2, (x[0] - 1) ** 2], [3], cubic, power=2.5, max_iter=9).trace.parameters.power
    2.5
    """

    margin: StepRule
    shrink: StepRule
    grow: StepRule
    selection: str | Callable[[ListView], int] | None
    search: Callable[[Exploration], Iterable[Any]] | None
    explore: Callable[[Exploration], Any]
    loop: Callable[[Iterations], Iterator[None]]
    directions: object
    step: object
    cache: bool
    goal: str
    scaled: bool
    q: int | None = None  # the number of objectives, if it takes only one number of them

    def __init__(
        self,
        name: str,
        base: "str | Method | None" = "light",
        *,
        parameters: Mapping[str, object] | None = None,
        margin: StepRule | None = None,
        shrink: StepRule | None = None,
        grow: StepRule | None = None,
        selection: str | Callable[[ListView], int] | None = None,
        directions: object = None,
        search: Callable[[Exploration], Iterable[Any]] | None = None,
        explore: Callable[[Exploration], Any] | None = None,
        loop: Callable[[Iterations], Iterator[None]] | None = None,
        step: object = None,
        cache: bool | None = None,
        goal: str | None = None,
        scaled: bool | None = None,
        title: str | None = None,
    ) -> None:
        given = {key: value for key, value in locals().items() if key in Method.__annotations__}
        if not isinstance(name, str) or not name.strip() or _built_in(name) or (BUILT_IN and base is None):
            raise InputError(f"a method needs a base, and a name that no built-in one has; {brief(name)} lacks one")
        self.name, self.title = name, str(title or name)
        self.base = None if base is None else read_method(base)
        if self.base and self.base.design.is_written_out:
            raise InputError(f"{self.base} is a @wcc.algorithm, which has no hooks to replace; edit a copy of it")
        self._set_here = {key for key, value in given.items() if value is not None}
        for key, value in given.items():
            setattr(self, key, getattr(self.base, key, None) if value is None else _checked(key, value))
        if not isinstance(parameters, Mapping | None):
            raise InputError(f"parameters = {brief(parameters)} must be a dict of names and default values")
        self.parameters: dict[str, object] = {**(self.base.parameters if self.base else {}), **(parameters or {})}
        self._set_here |= set(parameters or ())
        if BUILT_IN:
            require_free_names(self.parameters)
        self.read_values({}, exact=True)
        if selection is not None and name_of(self.loop) != "one-centre":
            raise InputError(f"{name} has a selection, but its loop chooses its own centres; build on 'light'")
        if search is not None and name_of(self.loop) == "spread":
            raise InputError(f"{name} has a search step, but 'spread' has its own; build on 'light'")

    def __repr__(self) -> str:
        return f"<Method {self.name}>"

    def __str__(self) -> str:
        return self.name

    def takes(self, keyword: str) -> bool:
        """Whether a keyword of `wcc.minimize` applies. Two are for some methods only."""
        if keyword == "selection":
            return self.selection is None and name_of(self.loop) == "one-centre"
        return keyword != "skip_dominated" or name_of(self.loop) == "every-centre"

    def objective_counts(self, most: int) -> list[int]:
        """The numbers of objectives to try it on."""
        return list(range(1, most + 1))

    @property
    def takes_eps(self) -> bool:
        """Whether the tolerance ε is an input, so that each tolerance needs its own run."""
        return "eps" in self.parameters and self.design.is_written_out

    def fixes(self, name: str) -> bool:
        """Whether the author of this method set this keyword or parameter. It is then part of the method.

        So are the directions of an exploration of one's own, which may rely on their order.
        """
        if name == "directions" and name_of(self.explore) == OWN:
            return True
        return self.name not in BUILT_IN and (name in self._set_here or bool(self.base and self.base.fixes(name)))

    def read_values(self, given: Mapping[str, object], exact: bool) -> dict[str, Number]:
        """The parameters of one run."""
        return {
            name: read_ratio(value, name, exact) if name in RATIOS else read_value(value, usual, name, exact)
            for name, usual in self.parameters.items()
            for value in [given.get(name, usual)]
        }

    def _changes_from(self, other: "Method") -> tuple[str, ...]:
        compared = (hook for hook in HOOKS if hook != "selection" or other.selection is not None)
        return tuple(hook for hook in compared if getattr(self, hook) != getattr(other, hook))

    @property
    def design(self) -> Design:
        lineage: dict[str, tuple[str, ...]] = {self.name: ()}
        child = self
        while self.name not in BUILT_IN and (parent := child.base):
            if child.name in BUILT_IN and child._changes_from(parent):  # such as "strong", which is no "light"
                break
            lineage.setdefault(parent.name, self._changes_from(parent))
            child = parent
        parts = {hook: name_of(getattr(self, hook)) for hook in HOOKS}
        return Design(self.title, self.goal, parts["loop"] in _ONE_CENTRE, bool(self.scaled), parts, lineage)


def _checked(key: str, value: object) -> object:
    if key == "goal" or (key == "selection" and isinstance(value, str)):
        return read_choice(value, key, GOALS if key == "goal" else tuple(RULES))
    if key in HOOKS and not callable(value):
        raise InputError(f"{key} = {brief(value)} must be a function")
    return read_flag(value, key) if key in ("cache", "scaled") else value


def require_free_names(names: Iterable[object], but: Iterable[str] = RATIOS) -> None:

    for name in names:
        if not isinstance(name, str) or not name.isidentifier() or keyword.iskeyword(name) or name[0] == "_":
            raise InputError(f"the parameter {brief(name)} needs a name that can follow 'p.', such as power")
        if name in (*KEYWORDS, *_TAKEN) and name not in but:
            raise InputError(f"the parameter's name {name!r} already has a meaning in wcc; choose another")


def read_value(value: object, usual: object, name: str, exact: bool) -> Number:
    """A parameter's value, of the kind that its ``usual`` one has: a flag, a whole number or any number."""
    if isinstance(usual, bool) or (usual is None and isinstance(value, bool)):
        return read_flag({"true": True, "false": False}.get(str(value).lower(), value), name)
    if isinstance(usual, numbers.Integral) and (whole := read_fraction(value, name)).denominator == 1:
        return WholeFraction(whole) if exact else int(whole)  # so that it can count
    return read_number(value, name, exact)


def _spellings() -> dict[str, Method]:
    return {text.lower(): method for method in BUILT_IN.values() for text in (method.name, method.title)}


def _built_in(name: str) -> Method | None:
    return _spellings().get(name.strip().lower().replace("-", "").replace("_", ""))


def read_method(value: object) -> Method:
    """A method from itself, ``file.py:name``, or a built-in one's name or title.

    >>> read_method("DFMOmax")
    <Method max>
    """
    found = resolved(value)
    if isinstance(found, Method):
        return found
    if found is not value:
        raise InputError(f"{value} is {brief(found)}, not a wcc.Method, nor a function under @wcc.algorithm")
    if isinstance(value, str) and (method := _built_in(value)):
        return method
    raise InputError(unknown("method", value, _spellings()))


def method_name(value: object) -> str:
    """The name under which a trace records this method. Any other text is taken as a name already."""
    return value.name if isinstance(value, Method) else str(_built_in(str(value)) or value)
