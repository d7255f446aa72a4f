"""A run that is checked and ready: opens what it needs, and makes it."""

import warnings
from collections.abc import Collection
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from wcc.base.errors import InputError
from wcc.base.numbers import Array
from wcc.base.serial import to_text
from wcc.blackbox.algorithm_run import AlgorithmRun
from wcc.blackbox.checkpoint import Checkpoint
from wcc.blackbox.layers.access import Access
from wcc.blackbox.layers.arguments import with_args
from wcc.blackbox.layers.keywords import Layers
from wcc.blackbox.layers.ledger import Departure, Ledger
from wcc.blackbox.layers.simulation import Simulation
from wcc.blackbox.layers.warm_start import screened
from wcc.blackbox.programs.external import ProgramProblem
from wcc.blackbox.run import Run
from wcc.blackbox.settings import Settings
from wcc.problem import Problem
from wcc.problem.box import Box
from wcc.solver.algorithm import Algorithm
from wcc.solver.directions import read_directions
from wcc.solver.objective import Objective
from wcc.solver.result import Result

_INSTEAD = {
    "args": "bind them in the objective and its gradient, as functools.partial does",
    "maximize": "negate those objectives in the problem",
    "log_scale": "state the problem in the logarithms",
    "constraints": "the theory is of unconstrained problems",
    "workers": "the theory doesn't count evaluations that are made ahead",
    "template": "its formats round the points, so leave them out",
    "warm_start": "give the points as x0",
}


def _texts(values: Array) -> list[str]:
    return [to_text(value) for value in values.flat]


@dataclass(frozen=True, eq=False)
class Task:
    """``given`` names the keywords that the caller set."""

    problem: Problem
    starts: Array
    box: Box | None
    settings: Settings
    layers: Layers
    given: Collection[str]

    def require_plain(self) -> None:
        """Refuse a run that no claim is about."""
        for name in self.layers.names:
            raise InputError(f"a run with {name} can be solved, but not verified: {_INSTEAD[name]}")

    def having(self, name: str, value: Fraction) -> "Task":
        """The run of an algorithm whose parameter receives a value from wcc, such as the tolerance."""
        settings = self.settings
        given = {name: value if settings.exact else float(value)}
        others = {other: text for other, text in settings.parameters.others.items() if other != name}
        parameters = replace(settings.parameters, values={**settings.parameters.values, **given}, others=others)
        return replace(self, settings=replace(settings, parameters=parameters, values={**settings.values, **given}))

    @property
    def waits_for_lipschitz(self) -> bool:
        """Whether the algorithm has a parameter L that was left as None."""
        return isinstance(self.settings.method, Algorithm) and self.settings.values.get("L", 0) is None

    def knowing_lipschitz(self, supplied: Fraction | None = None) -> "Task":
        """With the problem's constant as that parameter, if there is one that holds everywhere."""
        if not self.waits_for_lipschitz:
            return self
        known = self.problem.lipschitz_everywhere(self.starts[0]) if supplied is None else supplied
        return self if known is None else self.having("L", known)

    def solve(self) -> Result:
        if (task := self.knowing_lipschitz()).waits_for_lipschitz:
            raise InputError(
                f"{self.settings.method.name} takes the Lipschitz constant L, and {self.problem.name} has none that is "
                "known to hold everywhere; give one, as in --set L=2"
            )
        return task._solve()

    def _solve(self) -> Result:
        settings, layers = self.settings, self.layers
        problem = self.problem if self.problem.constraints is None else replace(self.problem, constraints=None)
        problem.require_runnable(self.starts.shape[1], settings.exact)
        called = partial(Objective, exact=settings.exact, reject_errors=settings.reject_errors)
        objective = called(with_args(problem.fun, layers.args))
        if settings.checkpoint is None and set(layers.names) <= {"args"}:
            return self._run(objective, None)
        simulation = Simulation(
            objective, called(layers.constraints, role="constraint") if layers.constraints else None
        )
        with ExitStack() as stack:
            return self._solve_with_ledger(simulation, stack)

    def _solve_with_ledger(self, simulation: Simulation, stack: ExitStack) -> Result:
        path, layers = self.settings.checkpoint, self.layers
        log = None if path is None else stack.enter_context(closing(Checkpoint(path, *self._identity())))
        given = screened(layers.warm_start, simulation.constraints, trust=not layers.adds_constraints)
        program = self.problem.program if isinstance(self.problem, ProgramProblem) else None
        if program is not None:  # an interrupt doesn't reach the threads that wait for it
            stack.callback(program.stop)
        evaluate_all = layers.workers.start(simulation, stack, threads=program is not None)
        ledger = partial(Ledger, simulation, evaluate_all, self.settings.budget, log, given)
        try:
            return self._run(simulation.objective, ledger())
        except Departure as departure:
            assert log is not None
            log.restart()
            warnings.warn(
                f"after {departure.after} evaluations, this run asks for other points than the checkpoint {path} "
                f"holds: wcc, NumPy, the machine, the batch size or a callable has changed. It goes on from all "
                f"{len(log.to_start_from)} stored evaluations, and will differ from an unbroken run",
                stacklevel=5,
            )
        return self._run(simulation.objective, ledger())

    def _run(self, objective: Objective, ledger: Ledger | None) -> Result:
        access = Access(objective, ledger, self.layers, self.settings, self.starts)
        # A trace in other terms than the problem's must not pass for a run of it.
        digest, method = "" if access.names else self.problem.digest, self.settings.method
        if isinstance(method, Algorithm):
            return AlgorithmRun(method, self.settings, access, digest).solve()
        return Run(self.settings, access, digest).solve()

    def _identity(self) -> tuple[dict[str, object], set[str]]:
        """All that decides which points the run evaluates, and the part of it that a checkpoint may differ in."""
        settings, box, method = self.settings, self.box, self.settings.method
        identity = settings.parameters.converted(to_text) | {"exact": settings.exact, "cache": settings.cache}
        if settings.parameters.directions == "array":
            directions = method.directions if settings.directions is None else settings.directions
            identity["directions"] = _texts(read_directions(directions, self.starts.shape[1], settings.exact))
        identity |= {"x0": [_texts(start) for start in self.starts], "step": _texts(settings.step)}
        identity |= {"bounds": None if box is None else [_texts(box.low), _texts(box.high)]}
        # The defaults of "spread" are tuning, and another release may have other ones.
        tuning = {*method.parameters, "step", "directions", "cache"} if method.name == "spread" else set()
        may_differ = {"search_trials", "batch_size", *tuning.difference(self.given)}
        return identity | {"problem": self.problem.digest} | self.layers.identity(), may_differ
