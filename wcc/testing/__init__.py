"""Hypothesis strategies and an assertion, for checking your own rules and conjectures. See docs/testing.md."""

from wcc.testing.assertions import assert_claims
from wcc.testing.strategies import cases, direction_sets, parameters, problems, rational_problems

__all__ = ["assert_claims", "cases", "direction_sets", "parameters", "problems", "rational_problems"]
