"""The methods. They see function values only, and share one gateway, one list and one line search."""

from wcc.solver.api import minimize
from wcc.solver.result import Progress, Result, Status
from wcc.solver.selection import ListView

__all__ = ["ListView", "Progress", "Result", "Status", "minimize"]
