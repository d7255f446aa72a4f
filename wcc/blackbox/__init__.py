"""Puts a run together around `wcc.solver`, with what a real black box needs. The solver knows nothing of this.

`api` is `wcc.minimize`, `task` a run that is checked and ready, and `run` or `algorithm_run` makes it. The rest wraps
the solver: `layers` (signs, scales, constraints, warm starts, workers), `checkpoint`, `batches`, `programs`, and the
method `spread`.
"""

from wcc.blackbox.api import minimize
from wcc.blackbox.methods import METHODS
from wcc.solver import Method  # `wcc.Method` is taken from here, so that "spread" can be its base

__all__ = ["METHODS", "Method", "minimize"]
