"""A problem: its objectives, and whatever is known about them."""

import hashlib
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from numbers import Rational
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from wcc.base.errors import InputError, ObjectiveError, brief, describe, unknown
from wcc.base.numbers import EPSILON, Array, Number, to_floats, to_fractions
from wcc.base.reading import read_fraction
from wcc.problem.box import read_box
from wcc.problem.values import read_values

# Where a constant came from. Only an estimate is not trusted.
EXACT = "exact"
CERTIFIED = "certified"
ON_REGION = "certified over the region visited"
SUPPLIED = "supplied"
ESTIMATED = "estimated"
UNKNOWN = "unknown"


class Known(NamedTuple):
    """A constant, and where it came from."""

    value: Any
    source: str


class Region(NamedTuple):
    """What a run covered, in the user's units."""

    start: Array  # the x_0 to which f_min and f_max refer
    accepted: tuple[Array, Array]  # the corners of a box around the accepted points
    visited: tuple[Array, Array]  # and of one around all trials


@dataclass(frozen=True, eq=False)
class Problem:
    """Objectives to minimize, with what `wcc.verify` needs. What is left out is estimated, and marked so.

    Parameters
    ----------
    fun : callable
        ``fun(x)`` returns the q values.
    x0 : array_like, shape (n,) or (m, n)
    gradient : callable
        ``gradient(x)`` returns the (q, n) gradients. The solvers never call it.
    lipschitz : number
        At least the largest Lipschitz constant of the gradients.
    convexity : number
        A σ ≥ 0 such that each f_i − σ‖x‖²/2 is convex everywhere.
    f_min, f_max : array_like, shape (q,)
        Bounds on the objectives over the points that x0 does not dominate.
    bounds : as for `wcc.minimize`
    constraints : callable, or SciPy's constraint objects
        ``constraints(x)`` returns values that must all be ≤ 0.
    algorithm, analysis : mappings
        Default keywords for `wcc.verify`, as in the tables of a problem file.
    """

    fun: Callable[[Array], Any] = field(repr=False)
    x0: Any = None
    _: KW_ONLY
    gradient: Callable[[Array], Any] | None = field(default=None, repr=False)
    lipschitz: Any = None
    convexity: Any = None
    f_min: Any = None
    f_max: Any = None
    bounds: Any = None
    constraints: Any = field(default=None, repr=False)
    name: str = "problem"
    variables: tuple[str, ...] = ()
    objectives: tuple[str, ...] = ()  # as text, for reports
    definitions: Mapping[str, str] = field(default_factory=dict)  # of the names in that text
    parameters: Mapping[str, object] = field(default_factory=dict)  # the values that it was loaded with
    algorithm: Mapping[str, Any] = field(default_factory=dict)
    analysis: Mapping[str, Any] = field(default_factory=dict)
    differentiates_itself: ClassVar[bool] = False  # true of a subclass with its own `gradients`
    takes_grids: ClassVar[bool] = False  # true if each variable may be an array, as from `numpy.meshgrid`

    def __post_init__(self) -> None:
        if not callable(self.fun) or not (self.gradient is None or callable(self.gradient)):
            raise InputError("a problem's fun and gradient must be callable")

    def __call__(self, x: object) -> Any:
        x, n = np.asarray(x), len(self.variables)
        if n and (x.shape[:1] != (n,) or (x.ndim > 1 and not self.takes_grids)):
            raise InputError(f"x has shape {x.shape}, but {self.name} takes one point of {n} variables")
        return self.fun(x.astype(float) if x.dtype.kind in "iub" else x)  # NumPy's integers overflow in silence

    @property
    def digest(self) -> str:
        """Identifies the objectives in traces and checkpoints. Of a Python callable, only parameters are known."""
        return (
            digest_of(sorted((key, _mark(value)) for key, value in self.parameters.items())) if self.parameters else ""
        )

    def with_parameters(self, given: Mapping[str, object]) -> Self:
        """The problem, with the values that a user gave recorded and shown in its name."""
        listed = ",".join(f"{key}={value if isinstance(value, str) else brief(value)}" for key, value in given.items())
        name = f"{self.name}:{listed}" if given and ":" not in self.name else self.name
        return replace(self, name=name, parameters={**given, **self.parameters})

    @property
    def has_gradients(self) -> bool:
        return self.differentiates_itself or self.gradient is not None

    def require_runnable(self, n: int, exact: bool) -> None:
        """Refuse a run in the wrong number of variables, or in arithmetic that the objectives don't allow."""
        if self.constraints is not None:
            raise InputError(f"{self.name} has general constraints, which wcc can solve with but not verify")
        if self.variables and n != len(self.variables):
            advice = "; in a file, one entry can stand for all, as in x0 = 1" if "n" in self.parameters else ""
            raise InputError(f"x0 has {n} entries, but {self.name} has {len(self.variables)} variables{advice}")

    def is_rational_at(self, x: Array) -> bool:
        """Whether the objectives take Fractions and give Fractions, as exact arithmetic needs."""
        try:
            self.require_runnable(len(x), exact=True)
            values = np.array(self.fun(to_fractions(x)), dtype=object)
        except Exception:  # a user's function may refuse Fractions in any way
            return False
        return all(isinstance(value, Rational) for value in values.flat)

    def certify(self, region: Region) -> dict[str, Known]:
        """Those of ``lipschitz``, ``convexity``, ``f_min`` and ``f_max`` that the problem can prove by itself."""
        return {}

    def lipschitz_everywhere(self, start: Array) -> Fraction | None:
        """The constant that was supplied, or one that is certified before any run."""
        if self.lipschitz is not None:
            return read_fraction(self.lipschitz, "lipschitz")
        box = to_floats(start), to_floats(start)
        value, source = self.certify(Region(to_fractions(start), box, box)).get("lipschitz", (None, UNKNOWN))
        return value if source in (EXACT, CERTIFIED) else None

    def value(self, x: Array) -> Array:
        """F(x) for the analysis, in the arithmetic of ``x``."""
        returned = _guarded(self.fun, x, "objective")
        return np.array(read_values(returned, x.dtype == object), dtype=x.dtype)

    def gradients(self, points: Array, q: int) -> Array:
        """The (m, q, n) gradients at (m, n) points; central differences if the problem has none."""
        gradients = np.empty((len(points), q, points.shape[1]), dtype=points.dtype)
        for row, x in enumerate(points):
            gradients[row] = self._supplied_gradient(x, q) if self.gradient else self._differences(x)
        return gradients

    def _supplied_gradient(self, x: Array, q: int) -> Array:
        returned = np.asarray(_guarded(self.gradient, x, "gradient"), dtype=object)
        if returned.shape != (q, len(x)) and not (returned.shape == (q * len(x),) and 1 in (q, len(x))):
            raise InputError(f"the gradient returned shape {returned.shape}; it must be (q, n) = {(q, len(x))}")
        return np.array(read_values(returned.reshape(-1), x.dtype == object), dtype=x.dtype).reshape(q, len(x))

    def _differences(self, x: Array) -> Array:
        box = read_box(self.bounds, len(x), exact=x.dtype == object)
        offsets = np.diag(EPSILON ** (1 / 3) * np.maximum(np.abs(to_floats(x)), 1.0))
        columns = []
        for offset in to_fractions(offsets) if x.dtype == object else offsets:
            ahead, behind = (x + offset, x - offset) if box is None else map(box.project, (x + offset, x - offset))
            span: Number = (ahead - behind).sum()
            columns.append((self.value(ahead) - self.value(behind)) / (span or 1))
        return np.array(columns).T


class AbsentProblem(Problem):
    """Stands for the objectives of a trace that is checked without them. It has no gradients to give."""

    def __init__(self) -> None:
        super().__init__(self._refuse, name="a stored run")

    @staticmethod
    def _refuse(x: Array) -> Any:
        raise InputError("the objectives of this trace were not given")

    def gradients(self, points: Array, q: int) -> Array:
        return np.full((len(points), q, points.shape[1]), np.nan)


def digest_of(words: object) -> str:
    return hashlib.sha256(repr(words).encode()).hexdigest()[:16]


def _mark(value: object) -> str:
    """A parameter's value as text that is whole, and the same in every process."""
    return re.sub(r" at 0x\w+", "", repr(value.tolist() if isinstance(value, np.ndarray | np.generic) else value))


def require_parameters(given: Iterable[str], known: Collection[str], problem: str) -> None:
    for key in given:
        if key not in known:
            raise InputError(unknown(f"{problem} parameter", key, known) if known else f"{problem} has no parameters")


def _guarded(function: Any, x: Array, role: str) -> Any:
    try:
        return function(x.copy())
    except Exception as error:
        raise ObjectiveError(f"the {role} failed at x = {brief(x)} ({describe(error)})", x.copy()) from error
