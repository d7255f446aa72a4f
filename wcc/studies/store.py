"""The stored runs of a study: one JSON file for each, named by a key of its settings."""

import json
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from wcc.base.errors import InputError
from wcc.base.files import PathLike, require_version, write_text
from wcc.studies.job import Job, Row, digest
from wcc.version import __version__

FORMAT = "wcc-study-run"
VERSION = 2
_PARTS = {"settings": dict, "versions": dict, "run": dict, "counts": list, "claims": list, "about": dict}


class DamagedRecordError(InputError):
    """A stored run can't be read. A study does that run again."""


def load_record(path: PathLike) -> Row:
    """One stored run, as docs/files.md describes it."""
    try:
        record = json.loads(Path(path).read_bytes())
    except (OSError, RecursionError, TypeError, ValueError) as error:
        raise DamagedRecordError(f"can't read the stored run {path}") from error
    if isinstance(record, dict) and record.get("format") == FORMAT:
        require_version(record.get("version"), VERSION, f"the stored run {path}")
        if record["version"] == 1:
            record["about"] = {}
        if all(isinstance(record.get(name), kind) for name, kind in _PARTS.items()):
            return record
    raise DamagedRecordError(f"{path} is not a stored run of a wcc study, or is damaged")


def _content(path: Path) -> str | None:
    try:
        return digest(path.read_bytes())
    except OSError:
        return None


def _changed_imports(job: Job, record: Row) -> list[str]:
    imports = record["about"].get("imports", {})
    return [
        name
        for role, part in job.parts.items()
        for name, then in imports.get(role, {}).items()
        if part.file is not None and _content(part.file.resolve().parent / name) != then
    ]


def _runs(count: int) -> str:
    return "1 stored run" if count == 1 else f"{count} stored runs"


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def path(self, job: Job) -> Path:
        return self._folder / "runs" / f"{job.key}.json"

    def _get(self, job: Job) -> Row | None:
        try:
            record = load_record(self.path(job))
        except DamagedRecordError:
            return None
        return record if record["settings"] == job.settings else None

    def reusable(self, jobs: Iterable[Job]) -> tuple[dict[str, Row], list[str]]:
        """The stored runs by key, less those known to be stale, and notes on these and on any that may be."""
        records: dict[str, Row] = {}
        stale, doubts = Counter[str](), Counter[str]()
        for job in jobs:
            if (record := self._get(job)) is None:
                continue
            if changed := _changed_imports(job, record):
                stale[", ".join(dict.fromkeys(changed))] += 1
                continue
            records[job.key] = record
            if (made_by := record["versions"].get("wcc")) != __version__:
                doubts[f"made by wcc {made_by}, and this is {__version__}"] += 1
            elif "imports" not in record["about"] and str(job.problem.file).lower().endswith(".py"):
                doubts[f"with no record of the modules that {job.problem.name} imported"] += 1
        notes = [f"{_runs(count)} had to be done again, since {names} changed." for names, count in stale.items()]
        notes += [f"Reused {_runs(count)} {doubt}. If that may matter, use --fresh." for doubt, count in doubts.items()]
        return records, notes

    def put(self, job: Job, record: Row) -> Row:
        """Store a record, and return it as it will be read."""
        write_text(self.path(job), json.dumps({"format": FORMAT, "version": VERSION} | record, allow_nan=False))
        return load_record(self.path(job))
