"""The methods. They see function values only, and share one gateway, one list and one test of a trial."""

from wcc.solver.algorithm import Algorithm
from wcc.solver.api import minimize
from wcc.solver.method import Method
from wcc.solver.methods import METHODS
from wcc.solver.result import Progress, Result, Status
from wcc.solver.selection import ListView

__all__ = ["METHODS", "Algorithm", "ListView", "Method", "Progress", "Result", "Status", "minimize"]
