"""The keywords of `wcc.minimize` that put layers around the gateway, checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from wcc.base.checkpoints import Evaluation
from wcc.base.numbers import Array
from wcc.blackbox.layers.arguments import fingerprint, read_args
from wcc.blackbox.layers.constraints import Constraints, Linear, read_constraints
from wcc.blackbox.layers.terms import LogScale, Signs
from wcc.blackbox.layers.warm_start import usable_here
from wcc.blackbox.layers.workers import Workers, read_workers
from wcc.blackbox.programs.external import ProgramProblem
from wcc.blackbox.programs.template import Template
from wcc.problem import Problem
from wcc.problem.adapters import AdaptedProblem
from wcc.problem.box import Box


@dataclass(frozen=True, eq=False)
class Layers:
    args: tuple[object, ...]
    signs: Signs
    log_scale: LogScale
    constraints: Constraints | None
    adds_constraints: bool  # to the problem's own
    workers: Workers
    warm_start: Sequence[Evaluation]
    template: Template | None  # a program's, if its formats round the point

    @property
    def names(self) -> tuple[str, ...]:
        """The keywords that have an effect."""
        layers = {"args": self.args, "maximize": self.signs, "log_scale": self.log_scale}
        layers |= {"constraints": self.constraints, "workers": self.workers != Workers(1, 1), "template": self.template}
        return tuple(name for name, layer in {**layers, "warm_start": self.warm_start}.items() if layer)

    def identity(self) -> dict[str, object]:
        """What a checkpoint records of them. None stands for a keyword that is not used."""
        parts = self.constraints.parts if self.constraints else ()
        limits = [(part.low, part.high, isinstance(part.fun, Linear) and part.fun.matrix) for part in parts]
        return {
            "args": fingerprint(self.args) if self.args else None,
            "maximize": self.signs.given if self.signs else None,
            "log_scale": self.log_scale.variables or None,
            "constrained": fingerprint(limits) if limits else None,
            "batch_size": self.workers.batch_size if self.workers.batch_size > 1 else None,
            "warm_start": fingerprint([item[:2] for item in self.warm_start]) if self.warm_start else None,
        }


def read_layers(
    problem: Problem, starts: Array, box: Box | None, warm_start: Sequence[Evaluation], keywords: Mapping[str, object]
) -> Layers:
    args, added = read_args(keywords.get("args")), keywords.get("constraints")
    signs, log_scale = (
        Signs(keywords.get("maximize")),
        LogScale(keywords.get("log_scale"), starts, box and box.opened()),
    )
    if problem.objectives:
        signs.listed(len(problem.objectives))
    if isinstance(problem, AdaptedProblem):
        problem.require_solvable(signs.has)
    template = problem.template if isinstance(problem, ProgramProblem) else None
    if template is not None and box is not None:
        template.require_inside(box)
    return Layers(
        args,
        signs,
        log_scale,
        read_constraints([problem.constraints, added], args, starts.shape[1]),
        added is not None,
        read_workers(keywords.get("workers"), keywords.get("batch_size")),
        usable_here(warm_start, starts, box, log_scale),
        template if template and template.roundings else None,
    )
