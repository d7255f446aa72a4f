"""The keyword ``workers``: a batch of points, evaluated at once."""

import os
import re
import textwrap
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from wcc.base.checkpoints import Evaluation
from wcc.base.errors import InputError, ObjectiveError, brief, describe
from wcc.base.numbers import Array
from wcc.base.reading import read_count
from wcc.blackbox.layers.draws import Draws, generators_in, state_of
from wcc.blackbox.layers.simulation import Simulation

MAP_BATCH = 8  # a map doesn't say how many workers it has
MOST_WORKERS = 10_000

Map = Callable[..., Iterable[Any]]
EvaluateAll = Callable[[Sequence[Array]], Iterable[Evaluation]]


class Reply(NamedTuple):
    place: int
    outcome: Evaluation | ObjectiveError
    failure: str
    drawn_from: frozenset[bytes] = frozenset()  # the states of the copied generators that it moved


def _attempt(simulation: Simulation, original: tuple[int, int], job: tuple[int, Array]) -> Reply:
    """An error comes back as a value, so that the rest of its batch is not lost.

    ``original`` is the process and the identity of the simulation that was sent.
    """
    generators = [] if original == (os.getpid(), id(simulation)) else generators_in(simulation)
    before = list(map(state_of, generators))
    own = Simulation(copy(simulation.objective), copy(simulation.constraints))  # threads share nothing
    try:
        evaluation = own(job[1])
        moved = frozenset(state for state, one in zip(before, generators, strict=True) if state != state_of(one))
        return Reply(job[0], evaluation, own.objective.last_failure, moved)
    except ObjectiveError as error:
        if error.__cause__ is not None:  # it doesn't survive pickling
            error.add_note("".join(traceback.format_exception(error.__cause__)).rstrip())
        return Reply(job[0], error, "")


def _replies(map_like: Map, simulation: Simulation, points: Sequence[Array]) -> Iterator[Reply]:
    count = 0
    try:
        for item in map_like(partial(_attempt, simulation, (os.getpid(), id(simulation))), list(enumerate(points))):
            reply = item.result() if hasattr(item, "result") else item  # Dask's map gives futures
            if not isinstance(reply, Reply):
                raise TypeError(f"the map gave {brief(reply)}, not what the function returned")
            count += 1
            yield reply
        if count != len(points):
            raise ValueError(f"the map gave {count} results for {len(points)} points")
    except Exception as error:
        raise ObjectiveError(
            f"the workers failed ({textwrap.shorten(describe(error), 300)}){_advice(error)}"
        ) from error


def _advice(error: Exception) -> str:
    if "pickl" not in describe(error).lower():
        return ""
    cause = str(error.__cause__ or "").strip('"\n').rpartition("\n")[2]
    return f" {cause}; what can't be sent to a process must be made inside the objective, or the workers be threads"


def _evaluate_all(map_like: Map, simulation: Simulation, draws: Draws, points: Sequence[Array]) -> Iterator[Evaluation]:
    """In the order in which they end. Of several errors, the first in the batch is raised, once all have ended."""
    errors = {}
    for place, outcome, failure, drawn_from in _replies(map_like, simulation, points):
        draws.add(drawn_from)
        simulation.objective.last_failure = failure or simulation.objective.last_failure
        if isinstance(outcome, ObjectiveError):
            errors[place] = outcome
        else:
            yield outcome
    if errors:
        raise errors[min(errors)]


@contextmanager
def _joblib_map(count: int, threads: bool) -> Iterator[Map]:
    from joblib import Parallel, delayed

    from wcc.base.scripts import prepare_workers

    prepare_workers()
    options = {"batch_size": 1, "pre_dispatch": "all", "max_nbytes": None, "prefer": "threads" if threads else None}
    try:
        parallel = Parallel(count, return_as="generator_unordered", **options)
    except ValueError:  # a backend that gives its results only all together
        parallel = Parallel(count, **options)
    with parallel:
        yield lambda function, jobs: parallel(map(delayed(function), jobs))


@dataclass(frozen=True)
class Workers:
    """``pool`` is a number of processes or a map. Only ``batch_size`` bears on which points are evaluated."""

    pool: int | Map
    batch_size: int

    def start(self, simulation: Simulation, stack: ExitStack, threads: bool) -> EvaluateAll:
        """They last as long as ``stack``. Threads serve where the objective only waits for a program."""
        if self.pool == 1:
            return partial(map, simulation)
        map_like = self.pool if callable(self.pool) else stack.enter_context(_joblib_map(self.pool, threads))
        return partial(_evaluate_all, map_like, simulation, Draws())


def read_workers(workers: object, batch_size: object) -> Workers:
    pool: int | Map
    if callable(workers):
        pool = workers
    elif hasattr(workers, "map"):
        raise InputError(f"workers = {brief(workers)} must be a number or a function; pass its .map")
    elif re.fullmatch(r"-[1-9]\d{0,3}", str(workers)):  # as in joblib, -1 is all the cores and -2 all but one
        from joblib import cpu_count

        pool = max(cpu_count() + 1 + int(str(workers)), 1)
    else:
        pool = read_count(1 if workers is None else workers, "workers", 1, MOST_WORKERS)
    usual = MAP_BATCH if callable(pool) else pool
    return Workers(pool, usual if batch_size is None else read_count(batch_size, "batch_size", 1, MOST_WORKERS))
