"""`run_study`: doing what a study still lacks."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike, fixed, require_writable
from wcc.base.parallel import read_jobs
from wcc.base.reading import read_positive
from wcc.studies import pools
from wcc.studies.plan import read_plan
from wcc.studies.results import StudyResults
from wcc.studies.store import Store


def _path(given: object) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"a study is the path of a TOML file, not {brief(given)}")
    return Path(given)


def run_study(
    path: PathLike,
    out: PathLike | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    plots: bool = True,
    claims: Iterable[str] | str = (),
    fresh: bool = False,
    wait: float = 30,
) -> StudyResults:
    """Do the runs of a study file that ``out`` doesn't hold yet, and write its CSV files and plots there.

    Parameters
    ----------
    out : path
        By default FILE-results, beside the file.
    jobs : int
        The number of processes; by default one a core.
    scheduler, wait
        The address of a Dask cluster, and how many seconds it may be without workers.
    progress : callable
        Is told how many runs of all are done.
    claims : ids and ``file.py:name``
        To judge on each run, besides those that the file names.
    fresh : bool
        Reuse no stored run.
    """
    plan = read_plan(_path(path), [claims] if isinstance(claims, str) else list(claims))
    workers = read_jobs(jobs)
    patience = float(read_positive(wait, "wait", exact=False))
    folder = Path(path).with_name(f"{Path(path).stem}-results") if out is None else Path(out)
    home = fixed(folder)  # an objective may change the working folder
    store, by_key = Store(home), {job.key: job for job in plan.jobs}
    require_writable(store.path(plan.jobs[0]))
    records, notes = store.reusable([] if fresh else plan.jobs)
    missing, reused = [job for key, job in by_key.items() if key not in records], len(records)
    failures: dict[str, str] = {}
    tell = progress or (lambda done, total: None)
    tell(reused, len(by_key))
    finished = (
        pools.on_cluster(missing, scheduler, patience) if scheduler and missing else pools.locally(missing, workers)
    )
    for key, outcome in finished:
        if isinstance(outcome, str):
            failures[key] = outcome
        else:
            records[key] = store.put(by_key[key], outcome)
        tell(len(records) + len(failures), len(by_key))
    results = StudyResults(
        plan.name,
        plan.against,
        folder if folder.absolute() == home else home,
        records=[records[key] for key in by_key if key in records],
        failures=[f"{job}: {failures[key]}" for key, job in by_key.items() if key in failures],
        reused=reused,
        count=plan.jobs[0].count,
        notes=notes,
    )
    results.write(plots, workers)
    return results
