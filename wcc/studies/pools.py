"""Doing jobs, in this machine's processes or on a Dask cluster. Each yields a job's key and outcome as it ends."""

import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from typing import TYPE_CHECKING

from wcc.base.errors import InputError, describe
from wcc.base.parallel import in_processes
from wcc.studies.job import Job, Row
from wcc.studies.worker import perform

if TYPE_CHECKING:
    from dask.distributed import Client

CONNECT_SECONDS = 10
POLL_SECONDS = 0.05
Finished = Iterator[tuple[str, Row | str]]


def locally(jobs: list[Job], workers: int) -> Finished:
    """A crash takes the whole pool with it. The runs that were under way are then tried one by one."""
    waiting = {job.key: job for job in jobs}
    while waiting:
        try:
            for key, outcome in in_processes(perform, [(job,) for job in waiting.values()], workers):
                del waiting[key]
                yield key, outcome
        except BrokenExecutor:
            for key in list(waiting)[: 2 * workers]:
                try:
                    yield from in_processes(perform, [(waiting.pop(key),)], workers)
                except BrokenExecutor:
                    yield key, "its process crashed, or was killed"


def on_cluster(jobs: list[Job], address: str, wait: float) -> Finished:
    """The jobs are sent before any worker is there, since a cluster may start workers only on demand."""
    try:
        from dask.distributed import Client, as_completed
    except ImportError:
        raise InputError('--scheduler needs Dask: install wcc with the extra "cluster"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"can't reach a Dask scheduler at {address} ({describe(error)})") from error
    with client:
        futures = dict(zip(client.map(perform, jobs, pure=False), jobs, strict=True))
        ended, last_seen = as_completed(futures, loop=client.loop), time.monotonic()
        while not ended.is_empty():
            for future in ended.next_batch(block=False):
                try:
                    yield future.result()
                except Exception as error:  # the run killed its workers, or they lack wcc
                    yield futures[future].key, describe(error)
            if time.monotonic() - last_seen > min(wait, 1) and not ended.is_empty():
                if _has_workers(client, address):
                    last_seen = time.monotonic()
                elif time.monotonic() - last_seen > wait:
                    raise InputError(
                        f"the Dask scheduler at {address} has had no workers for {wait:g} s. Start some with "
                        f"`dask worker {address}`, or wait longer with --wait; finished runs are stored"
                    )
            time.sleep(POLL_SECONDS)


def _has_workers(client: "Client", address: str) -> bool:
    try:
        return bool(client.nthreads())
    except Exception as error:
        raise InputError(
            f"lost the Dask scheduler at {address} ({describe(error)}); finished runs are stored"
        ) from error
