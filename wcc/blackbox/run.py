"""One run: puts a method together from its parts, and drives it until it stops."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from wcc.base.errors import ObjectiveError
from wcc.base.numbers import Array
from wcc.blackbox.batches import Batches, ProbingAhead
from wcc.blackbox.foresight import PollingAhead
from wcc.blackbox.iterations import BlackBoxIterations
from wcc.blackbox.layers.access import Access
from wcc.blackbox.settings import Settings
from wcc.blackbox.start import Start
from wcc.blackbox.units import Units
from wcc.solver.directions import DescentDirections, FixedDirections, direction_rule
from wcc.solver.exploration import Exploration
from wcc.solver.explorer import Explorer
from wcc.solver.generator import ReadOnly
from wcc.solver.guards import guarded
from wcc.solver.loops import Iterations
from wcc.solver.parts import name_of
from wcc.solver.result import Progress, Result, Status, Stop
from wcc.solver.selection import selection_by
from wcc.trace import KEPT, Recorder
from wcc.trace.parameters import OWN
from wcc.trace.trials import TrialLog


def losing_nothing(run: Callable[[], Status], result: Callable[[Status], Result]) -> Result:
    """After Ctrl-C the run so far is the result, and after a failure it comes with the error."""
    try:
        status = run()
    except KeyboardInterrupt:
        return result(Status.INTERRUPTED)
    except ObjectiveError as error:
        error.result = result(Status.ERROR)
        raise
    return result(status)


class Run:
    """Checks what it can before the first evaluation; `solve` then runs to the end."""

    def __init__(self, settings: Settings, access: Access, digest: str) -> None:
        starts, box, gateway = access.starts, access.box, access.gateway
        self._settings, self._access, self._gateway, self._digest = settings, access, gateway, digest
        self._method = method = guarded(settings.method, settings.exact)
        self._rng = np.random.default_rng(settings.parameters.seed)
        self._trials = TrialLog(gateway.evaluate, starts.shape[1], settings.exact) if settings.keep_trials else None
        if self._trials:
            gateway.evaluate = self._trials.evaluate
        self._units = Units(gateway, starts, box, rescale=bool(method.scaled))
        directions = method.directions if settings.directions is None else settings.directions
        self._directions = direction_rule(settings.parameters.directions, directions, starts[0], self._rng)
        self._batches = Batches(access, self._units)
        steps = settings.start_steps(len(starts), self._directions.r)
        self._start = Start(access, self._units, self._batches, steps, self._rng)
        self._record = Recorder(starts.shape[1], 0, settings.exact)
        self._record.r = self._directions.r

    def solve(self) -> Result:
        return losing_nothing(self._until_stopped, self._result)

    def _until_stopped(self) -> Status:
        status = Status.MAX_ITER
        try:
            self._iterate(self._method.loop(self._begin()))
        except Stop as stop:
            status = stop.status
        self._access.raise_if_broken()
        return status

    def _iterate(self, iterations: Iterator[None]) -> None:
        record, box, callback = self._record, self._units.box, self._settings.callback
        if box is not None and (box.low == box.high).all():
            raise Stop(Status.FIXED)
        while len(record.explorations_after) != self._settings.max_iter:
            if next(iterations, True):  # an iteration yields None
                raise Stop(Status.FINISHED)
            record.end_iteration()
            if callback is not None:
                try:
                    listed = partial(self._listed, len(record.removed_by))
                    callback(Progress(len(record.explorations_after), self._access.paid, listed))
                except StopIteration:
                    raise Stop(Status.CALLBACK) from None

    def _listed(self, points: int) -> tuple[Array, Array]:
        """The list as it was when so many points had been accepted, in the user's terms."""
        record, units, access = self._record, self._units, self._access
        removed_by = record.rows("removed_by", points)
        kept = (removed_by == KEPT) | (removed_by >= points)
        x, fun = record.rows("x", points, record.n)[kept], record.rows("fun", points, record.q)[kept]
        return access.points_for_user(x * units.x_scale), access.values_for_user(fun * units.f_scale)

    def _begin(self) -> Iterations:
        settings, method, units, gateway = self._settings, self._method, self._units, self._gateway
        pairs = self._start.first_list(self._record, bool(method.scaled), settings.max_evals)
        p = ReadOnly(**settings.parameters.values)
        here = Exploration(units.evaluate, gateway, pairs, units.box, method.margin, method.grow, p, self._rng)
        here.constraints = self._access.constraints
        directions, poll, batches = self._directions, method.explore, self._batches
        if batches.size > 1:  # a user's hook can't be rehearsed: it may have effects
            steady = type(directions) is FixedDirections and method.search is None
            directions = ProbingAhead(directions, batches) if isinstance(directions, DescentDirections) else directions
            poll = poll if name_of(poll) == OWN else PollingAhead(poll, batches, pairs, steady)
        trials = settings.parameters.search_trials
        explorer = Explorer(
            here, gateway, pairs, directions, method.search, trials, poll, method.shrink, settings.exact
        )
        selection = selection_by(settings.selection_rule(method), pairs, self._rng, p)
        run = BlackBoxIterations(explorer, selection, settings.step_tol, settings.parameters.skip_dominated)
        run.units, run.batches, run.constraints = units, batches, self._access.constraints
        return run

    def _result(self, status: Status) -> Result:
        gateway = self._gateway
        trace = self._record.freeze(
            self._units.x_scale,
            self._units.f_scale,
            parameters=self._settings.parameters,
            status=status.value,
            nfev=self._access.nfev,
            start_nfev=self._start.nfev,
            nonfinite=gateway.nonfinite,
            errors=gateway.errors,
            trials=self._trials and self._trials.freeze(gateway.q),
            problem=self._digest,
            layers=self._access.names,
        )
        return self._access.for_user(Result.of(trace), self._start.remark)
