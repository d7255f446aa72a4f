"""Hypothesis strategies and two assertions, for checking your own rules and conjectures. See docs/testing.md."""

from wcc.testing.assertions import assert_claims, assert_unrefuted
from wcc.testing.strategies import cases, direction_sets, parameters, problems, rational_problems

__all__ = [
    "assert_claims",
    "assert_unrefuted",
    "cases",
    "direction_sets",
    "parameters",
    "problems",
    "rational_problems",
]
