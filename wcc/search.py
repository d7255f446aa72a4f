"""The search for counterexamples."""

from wcc.worst_case.search import Finding, Search

__all__ = ["Finding", "Search"]
