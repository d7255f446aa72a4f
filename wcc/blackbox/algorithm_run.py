"""One run of a `wcc.algorithm`: answers its calls through the gateway, records its yields, and ends it."""

import math
from dataclasses import replace

import numpy as np

from wcc.base.errors import InputError
from wcc.base.numbers import Array, Number
from wcc.blackbox.layers.access import Access
from wcc.blackbox.run import losing_nothing
from wcc.blackbox.settings import Settings
from wcc.solver.algorithm import Algorithm
from wcc.solver.exploration import UNBOUNDED_BELOW
from wcc.solver.generator import State, Stepper
from wcc.solver.result import Progress, Result, Status, Stop
from wcc.trace.trials import TrialLog
from wcc.trace.yielded import YieldLog

MOST_IDLE_ITERATIONS = 10_000
MOST_EVALUATIONS_AN_ITERATION = 200_000  # where no budget would end it
MOST_BITS = 8_000  # of a Fraction. Their lengths double in each iteration of a method that computes with values
_UNEVALUATED = "What it yielded last was never evaluated, so the result is the best of the points that were."
_TOO_LONG = "The run was stopped since its Fractions had grown to thousands of digits; use floats to go further."


class AlgorithmRun:
    """A point with no usable value, or outside the bounds, counts as an evaluation and has the value +inf."""

    def __init__(self, algorithm: Algorithm, settings: Settings, access: Access, digest: str) -> None:
        for name in {"workers", "warm_start"}.intersection(access.names):
            raise InputError(f"{algorithm.name} asks for one point after another, so it can't use {name}")
        self._algorithm, self._settings, self._access, self._digest = algorithm, settings, access, digest
        self._gateway, self._box, n = access.gateway, access.box, access.starts.shape[1]
        evaluate = self._gateway.evaluate if self._box is None else self._evaluate_within_bounds
        self._trials, self._yields = TrialLog(evaluate, n, settings.exact), YieldLog(n, settings.exact)
        self._most_tried = max(MOST_EVALUATIONS_AN_ITERATION, settings.max_evals or 0)
        self._stepper = Stepper(
            algorithm, access.starts, settings.values, np.random.default_rng(settings.parameters.seed)
        )
        self._tried: list[Array] = []  # in this iteration
        self._around = access.starts[:0]  # its iterate, unless it has a list
        self._calls = self._idle = 0
        self._clipped, self._remark = False, ""
        self._first_step: Number = 0
        self._stop: Stop | None = None

    def solve(self) -> Result:
        return losing_nothing(self._until_stopped, self._result)

    def _until_stopped(self) -> Status:
        status, stopped_at = Status.FINISHED, None
        try:
            for state in self._stepper.states(self._answer):
                self._record(state)
        except Stop as stop:
            status, stopped_at = stop.status, stop
        if not self._yields:
            cause = (
                f"it made {self._calls:,} evaluations and never yielded; begin each iteration with `yield dict(x=x)`"
            )
            raise self._stepper.failure(cause + ", or raise max_evals" * bool(stopped_at), stopped_at)
        if not self._calls and self._settings.max_iter != 0:
            raise self._stepper.failure("it never called f")
        return status

    def _evaluate_within_bounds(self, x: Array) -> list[Number] | None:
        assert self._box is not None
        if self._box.holds(x):
            return self._gateway.evaluate(x)
        self._gateway.count_as_infeasible()
        self._clipped = True
        return None

    def _answer(self, x: Array) -> object:
        try:
            values = self._trials.evaluate(x)
            self._calls += 1
            self._tried.append(x)
            if values is not None and min(values) < UNBOUNDED_BELOW:
                raise Stop(Status.UNBOUNDED)
        except Stop as stop:
            self._stop = stop  # a bare `except:` may swallow it
            raise
        if len(self._tried) > self._most_tried:
            raise InputError(f"it made {MOST_EVALUATIONS_AN_ITERATION:,} evaluations and never yielded")
        if values is None:
            values = self._no_values()
        if (q := len(values)) != (self._algorithm.q or q):
            raise InputError(f"it is written for q = {self._algorithm.q}, and the problem has {q} objectives")
        if self._settings.exact:
            return values[0] if q == 1 else np.array(values, dtype=object)
        return np.float64(values[0]) if q == 1 else np.array(values)

    def _no_values(self) -> list[Number]:
        if not self._gateway.q:
            cause = self._gateway.objective.last_failure or "it is infeasible, or its value is NaN or ±inf"
            raise InputError(f"the first point that it evaluates has no finite value ({cause})")
        return [math.inf] * self._gateway.q

    def _record(self, state: State) -> None:
        if self._stop is not None:
            raise self._stop
        settings, tried, k = self._settings, self._tried, len(self._yields)
        if state.directions is not None:
            self._yields.add_directions(state.directions)
        self._yields.add(state.points, state.numbers, self._gateway.nfev, self._calls, self._clipped)
        self._idle, self._tried, self._clipped = 0 if tried else self._idle + 1, [], False
        if self._idle > MOST_IDLE_ITERATIONS:
            raise self._stepper.failure(f"it yielded {MOST_IDLE_ITERATIONS:,} times in a row and never called f")
        if k and settings.callback is not None:
            self._call_back(k)
        if k == settings.max_iter:
            raise Stop(Status.MAX_ITER)
        if k and tried and (settings.step_tol or settings.step_range < math.inf):
            self._check_step(np.array([*tried, *self._around]))
        if settings.exact and max(value.denominator.bit_length() for value in state.points.flat) > MOST_BITS:
            self._remark = _TOO_LONG
            raise Stop(Status.PRECISION)
        self._around = state.points if len(state.points) == 1 else state.points[:0]

    def _check_step(self, points: Array) -> None:
        """The step of an iteration is the width of what it evaluated, together with its iterate."""
        step = (points.max(axis=0) - points.min(axis=0)).max()
        self._first_step = self._first_step or step
        if self._first_step and (
            step <= self._settings.step_tol or step / self._first_step <= 1 / self._settings.step_range
        ):
            raise Stop(Status.STEP_TOL)

    def _call_back(self, k: int) -> None:
        def listed() -> tuple[Array, Array]:
            so_far = self._result(Status.CALLBACK)
            return so_far.x, so_far.fun

        assert self._settings.callback is not None
        try:
            self._settings.callback(Progress(k, self._access.paid, listed))
        except StopIteration:
            raise Stop(Status.CALLBACK) from None

    def _result(self, status: Status) -> Result:
        gateway = self._gateway
        trace = self._yields.freeze(
            self._trials.freeze(gateway.q or self._algorithm.q or 1),
            parameters=self._settings.parameters,
            status=status.value,
            nfev=gateway.nfev,
            nonfinite=gateway.nonfinite,
            errors=gateway.errors,
            problem=self._digest,
            layers=self._access.names,
            rounded=self._stepper.rounded,
        )
        result = Result.of(trace)
        result = replace(result, message=self._remark or result.message)
        return self._access.for_user(result, "" if trace.ends_on_known_values or not trace.starts else _UNEVALUATED)
