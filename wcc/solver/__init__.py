"""The paper's methods. They see function values only.

`gateway` counts the evaluations, `pairs` is the list, and `exploration` accepts or rejects a trial. `linesearch` is
Algorithm 2, and `loops` has Algorithms 1 and 3. `method` and `algorithm` are the two ways to write one's own.
"""

from importlib import import_module

from wcc.solver.algorithm import Algorithm
from wcc.solver.method import Method
from wcc.solver.methods import PAPER_METHODS
from wcc.solver.result import Progress, Result, Status
from wcc.solver.selection import ListView

__all__ = ["PAPER_METHODS", "Algorithm", "ListView", "Method", "Progress", "Result", "Status"]


def __getattr__(name: str) -> object:
    """`wcc.solver.minimize` is a released name for `wcc.minimize`."""
    if name != "minimize":
        raise AttributeError(f"module 'wcc.solver' has no attribute {name!r}")
    return import_module("wcc").minimize
