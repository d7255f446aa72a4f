"""The one replay: a method's own code, run on the values that a `World` gives it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from wcc.base.numbers import Array, Number
from wcc.blackbox.algorithm_run import MOST_IDLE_ITERATIONS
from wcc.blackbox.task import Task
from wcc.replay.facts import Fact, place_of
from wcc.replay.unknown_list import UnknownExploration, UnknownList
from wcc.replay.unknowns import BeyondReach, NoRandomness, World
from wcc.solver import Algorithm, Status
from wcc.solver.directions import direction_rule
from wcc.solver.explorer import Explorer
from wcc.solver.gateway import Gateway
from wcc.solver.generator import ReadOnly, Stepper
from wcc.solver.guards import guarded
from wcc.solver.loops import Iterations
from wcc.solver.objective import Objective
from wcc.solver.result import Stop
from wcc.solver.selection import selection_by
from wcc.trace import Recorder


class Centre(NamedTuple):
    """An algorithm's iterate, or an exploration. ``numbers`` are what was yielded there, or its steps and outcome."""

    place: str | None  # None where an algorithm yields a list
    iteration: int
    numbers: dict[str, Number]
    directions: Array | None = None
    undominated: Fact = True


class Listed(NamedTuple):
    """The start of an iteration: the evaluations so far, and each point with the condition that it is in the list."""

    nf: int
    members: Callable[[], list[tuple[str, Fact]]]


@dataclass
class History:
    """A replay so far. ``line`` tells where an algorithm stands."""

    centres: list[Centre] = field(default_factory=list)
    lists: list[Listed] = field(default_factory=list)
    nfev: int = 0
    line: Callable[[], str] = str


Watch = Callable[[History], None]


def replay(task: Task, world: World, watch: Watch, history: History, is_random: bool = False) -> Status:
    """Run to the task's limits. ``watch`` is called whenever the ``history`` has gained a centre or a list.

    Unless the replay ``is_random``, with the task's seed, a method that makes a random choice is beyond its reach.
    """
    rng: Any = np.random.default_rng(task.settings.parameters.seed) if is_random else NoRandomness(world)
    try:
        if isinstance(method := task.settings.method, Algorithm):
            _algorithm(method, task, world, rng, watch, history)
        else:
            _method(task, world, rng, watch, history)
    except Stop as stop:
        return stop.status
    finally:
        if world.refusal is not None:
            raise world.refusal from None
    return Status.FINISHED


def _algorithm(algorithm: Algorithm, task: Task, world: World, rng: object, watch: Watch, history: History) -> None:
    def value(x: Array) -> object:
        if history.nfev >= task.settings.budget:
            raise Stop(Status.MAX_EVALS)
        values = world.values(x)
        history.nfev += 1
        return values[0] if len(values) == 1 else np.array(values)

    stepper = Stepper(algorithm, task.starts, task.settings.values, rng)
    history.line = stepper.place
    for k, state in enumerate(stepper.states(value)):
        members: list[tuple[str, Fact]] = [(place, True) for place in dict.fromkeys(map(place_of, state.points))]
        history.centres.append(Centre(members[0][0] if len(members) == 1 else None, k, state.numbers, state.directions))
        history.lists.append(Listed(history.nfev, members.copy))
        watch(history)
        if k == task.settings.max_iter:
            raise Stop(Status.MAX_ITER)
        if k > history.nfev + MOST_IDLE_ITERATIONS:
            raise stepper.failure(f"it yielded {MOST_IDLE_ITERATIONS:,} times and never called f")


def _method(task: Task, world: World, rng: np.random.Generator, watch: Watch, history: History) -> None:
    """The solver's own loops and line search, around a list of unknown values."""
    settings, starts = task.settings, task.starts
    if settings.method.scaled or settings.parameters.directions == "descent":
        raise BeyondReach("it computes with values: it chooses its trials from differences of them")
    method, p = guarded(settings.method, settings.exact), ReadOnly(**settings.values)
    gateway = Gateway(Objective(len, settings.exact, False), world.values, settings.budget, settings.cache)
    given = method.directions if settings.directions is None else settings.directions
    directions = direction_rule(settings.parameters.directions, given, starts[0], rng)
    values = [gateway.evaluate(x) for x in starts]
    record = Recorder(starts.shape[1], len(values[0] or ()), exact=True)
    record.r, spent = directions.r, gateway.nfev
    pairs = UnknownList(record, world)
    pairs.start(starts, values, settings.start_steps(len(starts), directions.r), [0] * len(starts))
    here = UnknownExploration(gateway.evaluate, gateway, pairs, None, method.margin, method.grow, p, rng)
    trials = settings.parameters.search_trials
    explorer = Explorer(here, gateway, pairs, directions, method.search, trials, method.explore, method.shrink, True)

    def explore(centre: int, floor: Number) -> range:
        known, step_in = len(pairs), pairs.delta(centre)
        renewed = explorer.explore(centre, floor)
        numbers = {"step_in": step_in, "step_out": pairs.delta(renewed[0]), "succeeded": int(len(pairs) > known)}
        polled = here.directions if record.direction_set[-1] >= 0 else None
        history.centres.append(Centre(place_of(here.x), pairs.k, numbers, polled, pairs.undominated(centre, known)))
        history.nfev = gateway.nfev
        watch(history)
        return renewed

    def note_list() -> None:
        size = len(pairs)
        history.lists.append(
            Listed(
                gateway.nfev - spent, lambda: [(place_of(pairs.x(i)), pairs.undominated(i, size)) for i in range(size)]
            )
        )
        watch(history)

    selection = selection_by(settings.selection_rule(method), pairs, rng, p)
    run = Iterations(explorer, selection, settings.step_tol, settings.parameters.skip_dominated)
    run.explore = explore
    iterations = method.loop(run)
    note_list()
    while pairs.k < (math.inf if settings.max_iter is None else settings.max_iter):
        if next(iterations, True):  # an iteration yields None
            return
        record.end_iteration()
        note_list()
    raise Stop(Status.MAX_ITER)
