"""Problems of other libraries, recognised by their attributes so that none of them is imported."""

import numbers
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.problem.joint import Joint
from wcc.problem.model import Problem

PYMOO_EQUALITY = 1e-4  # the tolerance within which pymoo's own algorithms count an equality as met


@dataclass(frozen=True, eq=False, kw_only=True)
class AdaptedProblem(Problem):
    """``negated`` are the objectives that its library maximizes. ``equality`` says how to relax one that it has."""

    negated: tuple[int, ...] = ()
    equality: str = ""

    def require_solvable(self, maximizes: Callable[[int], bool]) -> None:
        if self.equality:
            raise InputError(f"{self.name} has an equality, which a search by values can't hit; {self.equality}")
        for i in filter(maximizes, self.negated):
            raise InputError(f"{self.name} maximizes f{i + 1} already, and maximize would undo that; leave it out")


def as_problem(source: object) -> Problem:
    """A `Problem` from itself, a problem of pymoo, COCO, pygmo or Platypus, or a callable."""
    if isinstance(source, Problem):
        return source
    if isinstance(source, type):
        raise InputError(f"the objective {source.__name__} is a class; pass an instance of it")
    if adapter := _adapter(source):
        return adapter(source)
    if not callable(source):
        libraries = "wcc, pymoo, COCO, pygmo or Platypus"
        raise InputError(f"the objective {brief(source)} is not callable, nor a problem of {libraries}")
    return Problem(source, name=getattr(source, "__name__", "objective"))


def is_problem(source: object) -> bool:
    """Whether this is a whole problem, rather than a function or a class."""
    return isinstance(source, Problem) or (not isinstance(source, type) and _adapter(source) is not None)


def _adapter(source: object) -> Callable[[Any], Problem] | None:
    def has(*names: str) -> bool:  # the class is asked first: to read some attributes of a freed COCO problem crashes
        return all(hasattr(type(source), name) or hasattr(source, name) for name in names)

    if has("n_var", "n_obj", "evaluate"):
        return _from_pymoo
    if has("number_of_objectives", "lower_bounds", "initial_solution"):
        return _from_coco
    if has("fitness", "get_bounds") or type(source).__module__.partition(".")[0] == "pygmo":
        return _from_pygmo
    return _from_platypus if has("nvars", "nobjs", "types", "directions") else None


def _require_real(name: str, real: bool) -> None:
    if not real:
        raise InputError(f"{name} has discrete or mixed variables; wcc handles real ones only")


def _is_a(value: object, kind: str) -> bool:
    return any(parent.__name__ == kind for parent in type(value).__mro__)


def _boxed(
    name: str, fun: Callable[[Array], Any], constraints: object, sides: Sequence[object], x0: object = None
) -> AdaptedProblem:
    low, high = (np.array(side, dtype=float) for side in sides)
    if x0 is None:
        x0 = (low + high) / 2 if np.isfinite([low, high]).all() else np.clip(0.0, low, high)
    return AdaptedProblem(fun, x0, bounds=np.stack([low, high], axis=1), constraints=constraints, name=name)


def _joint(
    name: str, evaluate: Callable[[Array], tuple[Any, Any]], constrained: bool, sides: Sequence[object]
) -> AdaptedProblem:
    joint = Joint(evaluate, constrained)
    return _boxed(name, joint.objectives, joint.constraints if constrained else None, sides)


def _from_pymoo(source: Any) -> Problem:
    name, named = f"pymoo's {type(source).__name__}", getattr(source, "vars", None)
    if named is not None:
        _require_real(name, all(_is_a(variable, "Real") for variable in named.values()))
    elif (vtype := getattr(source, "vtype", None)) is not None:
        _require_real(name, _is_float_type(vtype))
    if not isinstance(source.n_var, numbers.Integral) or source.n_var < 1:
        raise InputError(f"{name} has n_var = {brief(source.n_var)}; give its constructor the number of variables")

    def side(values: Any, absent: float) -> Array:
        values = [values[key] for key in named or values] if isinstance(values, dict) else values
        try:
            listed = np.broadcast_to(np.array(values, dtype=object), source.n_var)
            return np.array([absent if value is None else value for value in listed], dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"{name} has the bounds {brief(values)}, for n_var = {source.n_var}") from None

    sides = side(source.xl, -np.inf), side(source.xu, np.inf)
    return _joint(name, partial(_evaluate_pymoo, source), source.n_ieq_constr + source.n_eq_constr > 0, sides)


def _is_float_type(vtype: Any) -> bool:
    try:
        return np.issubdtype(vtype, np.floating) or any(parent.__name__ == "Real" for parent in vtype.__mro__)
    except (TypeError, AttributeError):
        return False


def _evaluate_pymoo(source: Any, x: Array) -> tuple[Any, Any]:
    named = getattr(source, "vars", None)
    point = x if named is None else np.array([dict(zip(named, x.tolist(), strict=True))])
    if not source.n_ieq_constr + source.n_eq_constr:
        return source.evaluate(point, return_values_of=["F"]), ()
    values, below, equal = source.evaluate(point, return_values_of=["F", "G", "H"])
    return values, np.append(below, np.abs(equal) - PYMOO_EQUALITY)


def _from_coco(source: Any) -> Problem:
    name = f"COCO's {_alive(source).id}"
    _require_real(name, source.number_of_integer_variables == 0)
    fun, sides = partial(_call_coco, source, "__call__"), (source.lower_bounds, source.upper_bounds)
    if not source.number_of_constraints:
        return _boxed(name, fun, None, sides)
    # COCO counts the two kinds of evaluation apart, and its own start is feasible.
    return _boxed(name, fun, partial(_call_coco, source, "constraint"), sides, np.array(source.initial_solution))


def _alive(source: Any) -> Any:
    if source.id is None:
        raise InputError(
            "this COCO problem has been freed, as each is when a loop over its suite moves on; "
            "use it inside the loop, or take it as suite[i]"
        )
    return source


def _call_coco(source: object, method: str, x: Array) -> Any:
    return getattr(_alive(source), method)(np.asarray(x, dtype=float))


def _from_pygmo(source: Any) -> Problem:
    if not hasattr(source, "fitness"):  # pygmo's own problems show their methods only once they are wrapped
        try:
            source = sys.modules["pygmo"].problem(source)
        except (TypeError, NotImplementedError):
            raise InputError(f"pygmo's {type(source).__name__} is not a problem") from None

    def asked(method: str, default: object) -> Any:  # a user-defined problem may leave these out
        return getattr(source, method)() if hasattr(source, method) else default

    title = asked("get_name", "")
    name = f"pygmo's {title if title and not title.startswith('<') else type(source).__name__}"
    _require_real(name, asked("get_nix", 0) == 0)
    q, equalities = asked("get_nobj", 1), asked("get_nec", 0)
    evaluate = partial(_evaluate_pygmo, source, q, equalities)
    problem = _joint(name, evaluate, equalities + asked("get_nic", 0) > 0, source.get_bounds())
    tolerances = np.atleast_1d(getattr(source, "c_tol", 0))[:equalities]
    return problem if (tolerances > 0).all() else replace(problem, equality="allow a tolerance with c_tol")


def _evaluate_pygmo(source: Any, q: int, equalities: int, x: Array) -> tuple[Any, Any]:
    values, equal, below = np.split(np.asarray(source.fitness(x), dtype=float), [q, q + equalities])
    return values, np.append(np.abs(equal), below) - getattr(source, "c_tol", 0)


def _from_platypus(source: Any) -> Problem:
    name, types = f"Platypus's {type(source).__name__}", list(source.types)
    if None in types:
        raise InputError(f"{name} has no type for a variable; set problem.types[:] = Real(low, high)")
    _require_real(name, all(_is_a(kind, "Real") for kind in types))
    signs = np.array([-getattr(direction, "value", direction) for direction in source.directions])  # MINIMIZE is −1
    if negated := ", ".join(f"f{i + 1}" for i in np.flatnonzero(signs < 0)):
        warnings.warn(f"{name} maximizes {negated}; wcc minimizes, and reports, the negative", stacklevel=4)
    sides = [kind.min_value for kind in types], [kind.max_value for kind in types]
    problem = _joint(name, partial(_evaluate_platypus, source, signs), source.nconstrs > 0, sides)
    has_equality = any(str(getattr(rule, "op", rule)).lstrip().startswith("==") for rule in source.constraints)
    advice = 'allow a tolerance on both sides, or write "<=0" if the value is never negative' * has_equality
    return replace(problem, negated=tuple(np.flatnonzero(signs < 0).tolist()), equality=advice)


def _evaluate_platypus(source: Any, signs: Array, x: Array) -> tuple[Any, Any]:
    from platypus import Solution  # the user has imported it, or this process has unpickled its problem

    solution = Solution(source)
    solution.variables[:] = x.tolist()
    solution.evaluate()
    violations = [abs(rule(value)) for rule, value in zip(source.constraints, solution.constraints, strict=True)]
    return signs * np.array(list(solution.objectives), dtype=float), np.array(violations, dtype=float)
