"""The search for counterexamples."""

from wcc.search.search import Finding, Search

__all__ = ["Finding", "Search"]
