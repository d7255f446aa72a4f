"""`wcc.algorithm`: a method written as a paper prints it."""

import numbers
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import overload

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Number
from wcc.base.reading import read_choice, read_count
from wcc.solver.method import BUILT_IN, HOOKS, Method, read_value, require_free_names
from wcc.trace.parameters import OWN, WRITTEN_OUT, Design

# An algorithm has no use for these keywords of a run, so its parameters may have their names.
OF_LINE_SEARCHES = ("step", "theta", "delta", "gamma", "c", "directions", "selection", "skip_dominated")


class Algorithm(Method):
    """What `wcc.algorithm` returns: a method whose ``pseudocode`` is one generator, and which has no hooks."""

    def __init__(
        self,
        pseudocode: Callable[..., object],
        parameters: Mapping[str, object] | None,
        q: int | None,
        goal: str,
        title: str | None,
    ) -> None:
        if not hasattr(pseudocode, "__code__"):
            raise InputError(f"@wcc.algorithm goes above a function of (f, x, p, rng), and {brief(pseudocode)} is none")
        if not isinstance(parameters, Mapping | None):
            raise InputError(f"parameters = {brief(parameters)} must be a dict of names and default values")
        self.pseudocode, self.__doc__ = pseudocode, pseudocode.__doc__
        self.name, self.title = pseudocode.__name__, str(title or pseudocode.__name__)
        if self.name in BUILT_IN:
            raise InputError(f"a built-in method is named {self.name!r}; give your function another name")
        self.base, self.parameters = None, dict(parameters or {})
        require_free_names(self.parameters, but=(*OF_LINE_SEARCHES, "n", "q", "r"))
        self.q = None if q is None else read_count(q, "q", 1)
        self.goal = read_choice(goal, "goal", ("any", "all"))
        self.directions, self.step, self.cache, self.scaled = None, 1, False, False

    def __repr__(self) -> str:
        return f"<Algorithm {self.name}>"

    def takes(self, keyword: str) -> bool:
        return keyword in self.parameters or keyword not in OF_LINE_SEARCHES

    def fixes(self, name: str) -> bool:
        return name in OF_LINE_SEARCHES or name in self.parameters

    def objective_counts(self, most: int) -> list[int]:
        """One that names no q is written for arrays of values, and with one objective f gives a number."""
        return list(range(2, most + 1)) if self.q is None else [self.q]

    def read_values(self, given: Mapping[str, object], exact: bool) -> dict[str, Number]:
        """Numbers are put in the run's arithmetic, and any other value is passed on as it is."""
        values = {}
        for name, usual in self.parameters.items():
            value = given.get(name, usual)
            is_text_for_a_number = isinstance(value, str) and not isinstance(usual, str) and _is_number(value, usual)
            is_number = isinstance(value, numbers.Real) and abs(value) != float("inf")
            values[name] = read_value(value, usual, name, exact) if is_number or is_text_for_a_number else value
        return values

    @property
    def design(self) -> Design:
        parts = dict.fromkeys(HOOKS, OWN) | {"loop": WRITTEN_OUT}
        return Design(self.title, self.goal, True, False, parts, {self.name: ()})


def _is_number(text: str, usual: object) -> bool:
    """Text must be a number where the default is one. With no default, it is one if it reads as one."""
    try:
        return isinstance(usual, numbers.Real) or Fraction(text) is not None
    except (ValueError, ZeroDivisionError):
        return False


@overload
def algorithm(pseudocode: Callable[..., object], /) -> Algorithm: ...
@overload
def algorithm(
    *, parameters: Mapping[str, object] | None = None, q: int | None = None, goal: str = "any", title: str | None = None
) -> Callable[[Callable[..., object]], Algorithm]: ...
def algorithm(
    pseudocode: Callable[..., object] | None = None,
    /,
    *,
    parameters: Mapping[str, object] | None = None,
    q: int | None = None,
    goal: str = "any",
    title: str | None = None,
) -> Algorithm | Callable[[Callable[..., object]], Algorithm]:
    """Make a method of a generator ``pseudocode(f, x, p, rng)``. The result goes wherever a `wcc.Method` goes.

    The generator calls ``f(x)`` for values: a number for one objective, and an array for several. ``x`` is the start
    point, ``p`` holds the parameters as attributes, and ``rng`` is a NumPy generator. At the start of each iteration
    it yields a dict with the iterate ``x``, or an (m, n) array for a list of points, and with any numbers that a
    claim needs. For a claim about ``mu_D``, it also yields the ``directions`` that it tries, as rows. wcc counts the
    calls, and ends the run at its budget.

    Parameters
    ----------
    parameters : mapping
        Names and default values. Each is a keyword of `wcc.minimize` and `wcc.verify`. One named ``eps`` receives
        the tolerance ε, and the algorithm is then run anew for each tolerance. One named ``L``, with the default
        None, receives the problem's Lipschitz constant.
    q : int
        The number of objectives, if it takes only one number of them.
    goal : {"any", "all"}
        For a list: whether the counts wait for one of its points to be ε-critical, or for all of them.
    title : str
        Its name in reports and plots.

    Examples
    --------
    >>> import wcc
    >>> @wcc.algorithm(parameters={"theta": 0.5}, q=1)
    ... def left_or_right(f, x, p, rng):
    ...     alpha, fx = 1, f(x)
    ...     while True:
    ...         yield dict(x=x, alpha=alpha)
    ...         for y in (x + alpha, x - alpha):
    ...             if (fy := f(y)) < fx:
    ...                 x, fx = y, fy
    ...                 break
    ...         else:
    ...             alpha = p.theta * alpha
    >>> wcc.minimize(lambda x: (x[0] - 2.5) ** 2, [0], left_or_right, max_iter=5).x.tolist()
    [[2.5]]
    """

    def decorate(function: Callable[..., object]) -> Algorithm:
        return Algorithm(function, parameters, q, goal, title)

    return decorate if pseudocode is None else decorate(pseudocode)
