"""The paper's four methods and Direct MultiSearch, made as a user makes their own."""

from types import SimpleNamespace

from wcc.base.numbers import Number
from wcc.solver.linesearch import approximate_optimization, complete_poll
from wcc.solver.loops import every_centre, one_centre
from wcc.solver.method import BUILT_IN, Method
from wcc.solver.parts import part


@part("quadratic")
def quadratic_margin(beta: Number, p: SimpleNamespace) -> Number:
    return p.gamma * beta * beta


@part("geometric")
def shrink_by_theta(alpha: Number, p: SimpleNamespace) -> Number:
    return p.theta * alpha


@part("geometric")
def grow_by_delta(beta: Number, p: SimpleNamespace) -> Number:
    return beta / p.delta


_LIGHT = Method(
    "light",
    None,
    title="DFMOlight",
    parameters={"theta": "1/2", "delta": "1/2", "gamma": "1/2", "c": "1/2"},
    margin=quadratic_margin,
    shrink=shrink_by_theta,
    grow=grow_by_delta,
    directions="coordinate",
    explore=approximate_optimization,
    loop=one_centre,
    step=1,
    goal="any",
)
_STRONG = Method("strong", _LIGHT, title="DFMOstrong", loop=every_centre, goal="all")
_MIN = Method("min", _LIGHT, title="DFMOmin", selection="smallest-step", goal="centre")
_MAX = Method("max", _LIGHT, title="DFMOmax", selection="largest-step", goal="all-before")
_DMS = Method("dms", _LIGHT, title="DMS", explore=complete_poll)
BUILT_IN.update({method.name: method for method in (_STRONG, _LIGHT, _MIN, _MAX, _DMS)})
PAPER_METHODS = ("strong", "light", "min", "max")
