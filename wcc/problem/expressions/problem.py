"""A problem whose objectives are expressions."""

import math
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array, to_floats, to_fractions
from wcc.base.reading import read_count
from wcc.problem.expressions.objectives import Objectives, deep_recursion
from wcc.problem.expressions.parser import DefinitionError, parse, parse_definition
from wcc.problem.expressions.points import written_bounds, written_start
from wcc.problem.expressions.scope import MAX_LENGTH, Scope
from wcc.problem.expressions.tokens import canonical, tokenize
from wcc.problem.expressions.trees import Parsed
from wcc.problem.model import ON_REGION, Known, Problem, Region, digest_of

MAX_VARIABLES = 1000
MAX_OBJECTIVES = 100
MAX_EXACT_QUADRATIC = 40  # variables; exact elimination is slow beyond, and intervals take over


@dataclass(frozen=True, eq=False)
class ExpressionProblem(Problem):
    """Quadratics know their constants everywhere, and other expressions over the region that a run visited."""

    fun: Objectives = field(repr=False)
    differentiates_itself = True
    takes_grids = True

    @property
    def digest(self) -> str:
        words: list[object] = [self.variables, *([token.text for token in tokenize(text)] for text in self.objectives)]
        if self.parameters or self.definitions:
            words.append(sorted((name, str(value)) for name, value in self.parameters.items()))
            words.append(sorted((name, "".join(text.split())) for name, text in self.definitions.items()))
        return digest_of(words)

    def require_runnable(self, n: int, exact: bool) -> None:
        super().require_runnable(n, exact)
        for text, parsed in zip(self.objectives, self.fun.parsed, strict=True):
            if exact and not parsed.rational:
                raise InputError(f"exact arithmetic needs rational objectives, and {brief(text)} is not")

    def gradients(self, points: Array, q: int) -> Array:
        return self.fun.gradients(points)

    def certify(self, region: Region) -> dict[str, Known]:
        known = self._certify_quadratics(region.start)
        for name, sign in (("f_min", -1), ("f_max", 1)):
            if name not in known:
                extremes = sign * self.fun.largest(sign, region.accepted)
                if np.isfinite(extremes).all():
                    known[name] = Known(to_fractions(extremes), ON_REGION)
        if "lipschitz" not in known:
            lipschitz = self.fun.curvature(region.visited)
            if math.isfinite(lipschitz):
                known["lipschitz"] = Known(Fraction(lipschitz), ON_REGION)
        return known

    def _certify_quadratics(self, start: Array) -> dict[str, Known]:
        from wcc.problem.quadratic import certify_quadratics  # SciPy is slow to import

        n = len(self.variables)
        if n > MAX_EXACT_QUADRATIC or any(parsed.degree > 2 for parsed in self.fun.parsed):
            return {}
        points = to_fractions(np.eye(n + 1, n))  # the unit vectors, then the origin
        gradients, constants = self.fun.gradients(points), self.fun(points[-1])
        forms = [
            np.block([[g[:-1] - g[-1], g[-1:].T], [g[-1:], np.array([[2 * constant]])]])
            for g, constant in zip(gradients.transpose(1, 0, 2), constants, strict=True)
        ]
        return certify_quadratics(forms, start) if np.abs(to_floats(forms)).max() < 1e100 else {}


def _texts(values: object, key: str, most: int) -> tuple[str, ...]:
    values = values.tolist() if isinstance(values, np.ndarray) else values
    if not isinstance(values, list | tuple) or not values or not all(isinstance(v, str) for v in values):
        raise InputError(f'{key} = {brief(values)} must be a list of quoted texts, such as ["x"]')
    if len(values) > most or sum(map(len, values)) > MAX_LENGTH:
        raise InputError(f"{key} is past the limit of {most} entries and {MAX_LENGTH} characters in all")
    return tuple(canonical(value).strip() for value in values)


def _parsed(texts: Sequence[str], scope: Scope) -> list[Parsed]:
    scope.room -= sum(map(len, texts))
    parsed = []
    for number, text in enumerate(texts, start=1):
        try:
            parsed.append(parse(text, scope))
        except DefinitionError:
            raise
        except InputError as error:
            raise InputError(f"objective {number}, {brief(text, 40)}: {error}") from None
    for definition in scope.definitions.values():
        if definition.key not in scope.used:  # its mistakes are told all the same
            scope.room -= len(definition.text)
            parse_definition(definition, scope)
    return parsed


def from_expressions(
    variables: Sequence[str] | int,
    objectives: Sequence[str],
    x0: Any = None,
    *,
    parameters: Mapping[str, object] | None = None,
    define: Mapping[str, object] | None = None,
    bounds: Any = None,
    **details: Any,
) -> ExpressionProblem:
    """A problem from text, as in a problem file. ``details`` are keywords of `wcc.Problem`.

    ``variables`` lists their names, or is the number n of x[1] … x[n].

    >>> from_expressions(["x"], ["x^2", "(x − 4)**2 / 18"], [1])([1.0])
    [np.float64(1.0), np.float64(0.5)]
    >>> from_expressions(3, ["a*g"], parameters={"a": 2}, define={"g": "sum(i*x[i], i, 1, n)"})([1.0, 1.0, 1.0])
    [np.float64(12.0)]
    """
    parameters, define = _table(parameters, "parameters"), _table(define, "define")
    if isinstance(variables, int | np.integer):
        n = read_count(variables, "n", 1, MAX_VARIABLES)
        if read_count(parameters.setdefault("n", n), "n", 1) != n:
            raise InputError(f"the parameter n = {parameters['n']} is not the number of variables, {n}")
        variables = [f"x{i + 1}" for i in range(n)]
    names, texts = _texts(variables, "variables", MAX_VARIABLES), _texts(objectives, "objectives", MAX_OBJECTIVES)
    scope = Scope(names, parameters, define)
    with deep_recursion():
        fun = Objectives(
            list(scope.variables.values()),
            _parsed(texts, scope),
            lambda: (_parsed_again, (pickle.dumps((names, texts, parameters, define)),)),
        )
        x0, bounds = written_start(x0, scope), written_bounds(bounds, scope)
    shown = {key: f"[{', '.join(map(str, v))}]" if isinstance(v, list | tuple) else str(v) for key, v in define.items()}
    details |= {"variables": names, "objectives": texts, "definitions": shown, "parameters": scope.parameters}
    return ExpressionProblem(fun, x0, bounds=bounds, **details)


@lru_cache(maxsize=4)
def _parsed_again(written: bytes) -> Objectives:
    """Workers get the text, and parse it once. SymPy would simplify a pickled tree, and so change its values."""
    names, texts, parameters, define = pickle.loads(written)
    return from_expressions(names, texts, parameters=parameters, define=define).fun


def _table(given: object, key: str) -> dict[str, object]:
    if given is not None and not (isinstance(given, Mapping) and all(isinstance(name, str) for name in given)):
        raise InputError(f"{key} = {brief(given)} must be a table of names and values")
    return dict(given or {})
