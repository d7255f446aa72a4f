"""Problems written as text: parsed by hand, differentiated by SymPy and bounded by interval arithmetic."""

from wcc.problem.expressions.problem import ExpressionProblem, from_expressions

__all__ = ["ExpressionProblem", "from_expressions"]
