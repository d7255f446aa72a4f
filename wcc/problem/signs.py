"""A problem whose objectives are to be maximized, as one to minimize."""

from wcc.base.numbers import Array
from wcc.problem.model import Problem


def with_signs(problem: Problem, signs: Array) -> Problem:
    """The problem whose objectives are these, each times its sign. It asks for no further change of sign."""

    def gradient(x: Array) -> Array:
        gradients: Array = problem.gradients(x[None], len(signs))[0] * signs[:, None]
        return gradients

    return Problem(
        lambda x: problem.value(x) * signs,
        problem.x0,
        gradient=gradient if problem.has_gradients else None,
        lipschitz=problem.lipschitz,
        bounds=problem.bounds,
        constraints=problem.constraints,
        name=problem.name,
        variables=problem.variables,
        algorithm={name: value for name, value in problem.algorithm.items() if name != "maximize"},
    )
