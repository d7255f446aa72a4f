"""Counterexamples to statements of the paper, run through the ordinary solver and claims."""

from wcc.counterexamples.cases import CASES, Case, find_case
from wcc.counterexamples.demonstration import Demonstration, demonstrate

__all__ = ["CASES", "Case", "Demonstration", "demonstrate", "find_case"]
