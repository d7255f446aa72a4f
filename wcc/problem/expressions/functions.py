"""The functions that an expression may call, in each arithmetic.

SymPy gets them as opaque functions that it can differentiate but not rewrite. Its own would turn
exp(1e300*log(9)) into a power that never finishes, and exp(log(x)) into a function with another domain.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import sympy
from mpmath import iv

from wcc.base.numbers import to_float
from wcc.problem.algebra import Algebra

LARGEST_EXPONENT = 10**4  # mpmath would compute exp of anything, taking for ever


def _opaque(name: str, *derivatives: Callable[..., Any]) -> Any:
    def fdiff(self: sympy.Function, argindex: int = 1) -> Any:
        return sympy.S.One * derivatives[argindex - 1](*self.args)

    return type(name, (sympy.Function,), {"fdiff": fdiff, "nargs": len(derivatives)})


def _call(name: str, *arguments: object) -> Any:
    return SYMBOLIC[name](*arguments)


# Each function, with its partial derivatives.
_DERIVATIVES: list[tuple[Any, ...]] = [
    ("exp", lambda u: _call("exp", u)),
    ("log", lambda u: 1 / u),
    ("sqrt", lambda u: 1 / (2 * _call("sqrt", u))),
    ("sin", lambda u: _call("cos", u)),
    ("cos", lambda u: -_call("sin", u)),
    ("tan", lambda u: 1 + _call("tan", u) ** 2),
    ("asin", lambda u: 1 / _call("sqrt", 1 - u**2)),
    ("acos", lambda u: -1 / _call("sqrt", 1 - u**2)),
    ("atan", lambda u: 1 / (1 + u**2)),
    ("sinh", lambda u: _call("cosh", u)),
    ("cosh", lambda u: _call("sinh", u)),
    ("tanh", lambda u: 1 - _call("tanh", u) ** 2),
    ("abs", lambda u: _call("sign", u)),
    ("max", lambda u, v: (1 + _call("sign", u - v)) / 2, lambda u, v: (1 - _call("sign", u - v)) / 2),
    ("min", lambda u, v: (1 - _call("sign", u - v)) / 2, lambda u, v: (1 + _call("sign", u - v)) / 2),
    ("pow", lambda u, v: v * _call("pow", u, v - 1), lambda u, v: _call("pow", u, v) * _call("log", u)),
    # Only derivatives hold these two. A kink is zero, except that it has no bound where u is zero.
    ("sign", lambda u: _call("kink", u)),
    ("kink", lambda u: _call("kink", u)),
]
SYMBOLIC: dict[str, Any] = {name: _opaque(name, *derivatives) for name, *derivatives in _DERIVATIVES}
CALLABLE = tuple(name for name in SYMBOLIC if name not in ("sign", "kink"))
BINARY = ("max", "min", "pow")
ALIASES = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "product": "prod"}
ALIASES |= {"Σ": "sum", "∑": "sum", "Π": "prod", "∏": "prod", "ceiling": "ceil"}

# SymPy writes these two when a derivative divides by an exact zero.
_UNDEFINED = dict.fromkeys(("NaN", "ComplexInfinity"), lambda: math.nan)

FLOATS: Algebra = _UNDEFINED | {
    **{name: getattr(np, name) for name in SYMBOLIC if name not in ("kink", "max", "min")},
    "constant": lambda value: np.float64(to_float(value)),
    "Pi": lambda: np.float64(np.pi),
    "max": np.maximum,
    "min": np.minimum,
}

FRACTIONS: Algebra = _UNDEFINED | {
    "constant": Fraction,
    "abs": abs,
    "max": max,
    "min": min,
    "sign": lambda u: Fraction((u > 0) - (u < 0)),
}


def _tame(u: Any) -> Any:
    if abs(u).b > 1e300:
        raise OverflowError("no bound")
    return u


def _exp(u: Any) -> Any:
    if u.b > LARGEST_EXPONENT:
        raise OverflowError("no bound")
    return iv.exp(u) if u.a > -LARGEST_EXPONENT else iv.mpf([0, iv.exp(max(u.b, iv.mpf(-LARGEST_EXPONENT))).b])


def _kink(u: Any) -> Any:
    if 0 in u:
        raise OverflowError("not differentiable")
    return iv.mpf(0)


def _pow(u: Any, v: Any) -> Any:
    if u.a == 0 and v.a > 0:  # log(0) has no bound, though the power has
        return iv.mpf([0, _pow(u.b, v).b if u.b > 0 else 0])
    return _exp(v * iv.log(u))


def _asin(u: Any) -> Any:
    return iv.atan2(u, iv.sqrt(1 - u**2))


INTERVALS: Algebra = dict.fromkeys(_UNDEFINED, lambda: iv.mpf([-math.inf, math.inf])) | {
    "constant": lambda value: iv.mpf(value.numerator) / value.denominator,
    "Pi": lambda: +iv.pi,
    "exp": _exp,
    "log": iv.log,
    "sqrt": iv.sqrt,
    "sin": lambda u: iv.sin(_tame(u)),
    "cos": lambda u: iv.cos(_tame(u)),
    "tan": lambda u: iv.tan(_tame(u)),
    "asin": _asin,
    "acos": lambda u: iv.pi / 2 - _asin(u),
    "atan": lambda u: iv.atan2(u, iv.mpf(1)),
    "sinh": lambda u: (_exp(u) - _exp(-u)) / 2,
    "cosh": lambda u: (_exp(u) + _exp(-u)) / 2,
    "tanh": lambda u: 1 - 2 / (_exp(2 * u) + 1),
    "abs": abs,
    "max": lambda u, v: iv.mpf([max(u.a, v.a), max(u.b, v.b)]),
    "min": lambda u, v: iv.mpf([min(u.a, v.a), min(u.b, v.b)]),
    "pow": _pow,
    "sign": lambda u: iv.mpf([1 if u.a > 0 else -1, -1 if u.b < 0 else 1]),
    "kink": _kink,
}
