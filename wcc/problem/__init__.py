"""Problems: callables, expressions, external programs, built-in families and those of other libraries."""

from wcc.problem.model import Problem

__all__ = ["Problem"]
