"""Calls of one function in several processes."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar, cast

from wcc.base.reading import read_count
from wcc.base.scripts import prepare_workers

T = TypeVar("T")


def read_jobs(jobs: object) -> int:
    """How many processes a user asks for. None is one for each core."""
    import joblib  # it is slow to import

    return int(joblib.cpu_count()) if jobs is None else read_count(jobs, "jobs", 1)


def in_processes(function: Callable[..., T], calls: Iterable[tuple[object, ...]], workers: int) -> Iterator[T]:
    """What the function returns for each tuple of arguments, as the calls end."""
    import joblib

    if workers > 1:
        prepare_workers()
    # A backend that hands back results only at the end, as "multiprocessing" does, would lose them on Ctrl-C.
    streams = getattr(joblib.parallel.get_active_backend()[0], "supports_return_generator", False)
    backend = None if streams else "loky"
    pool = joblib.Parallel(workers, backend, return_as="generator_unordered", batch_size=1, pre_dispatch="n_jobs")
    return cast("Iterator[T]", iter(pool(joblib.delayed(function)(*arguments) for arguments in calls)))
