"""The search for counterexamples."""

from wcc.worst_case.search.finding import Finding
from wcc.worst_case.search.search import Search

__all__ = ["Finding", "Search"]
