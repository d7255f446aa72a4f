"""A log of evaluations that survives a kill.

A run is a function of its settings and of the values that it has seen. So to resume is to run again from the
start, answering from the log for as long as it lasts. If the run asks for other points, as it may on another
machine, it restarts with all that is stored as its start points, and the log marks the place.
"""

import os
import shutil
import sys
import time
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from wcc.base.checkpoints import RESTART_LINE, VERSION, Evaluation, evaluation_line, header_line, parse_checkpoint
from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike, fixed, replacing

SYNC_SECONDS = 1.0  # a write survives a kill at once; only a power cut needs the slow fsync


def _open_locked(path: Path, name: PathLike) -> BinaryIO:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+b")
    except OSError as error:
        raise InputError(f"can't open the checkpoint {name}: {error.strerror}") from error
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.close()
            raise InputError(f"the checkpoint {name} is in use by another run") from None
        except OSError:  # some network file systems have no locks
            pass
    return file


class Checkpoint:
    """An open log. The file is not changed until there is a new evaluation to add.

    ``settings`` say which run it is, and a file of another is refused. A setting that is None is not written, and
    those in ``may_differ`` are not compared.
    """

    def __init__(self, path: PathLike, settings: Mapping[str, object], may_differ: Collection[str] = ()) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"checkpoint = {brief(path)} must be a path")
        self.name, self._path = path, fixed(path).resolve()
        self._header = header_line({key: value for key, value in settings.items() if value is not None})
        self._version, self._unwritten = VERSION, self._header
        self._stored: Sequence[Evaluation] = ()
        self._restarted_at = 0
        self._sound_bytes: int | None = 0  # where a torn tail would begin; None once it has been cut off
        self._synced = time.monotonic()
        self._file = _open_locked(self._path, path)
        try:
            self._read({key: value for key, value in settings.items() if key not in may_differ})
        except BaseException:
            self._file.close()
            raise

    def _read(self, required: Mapping[str, object]) -> None:
        self._file.seek(0)
        lines = self._file.readlines() or [b""]
        if not lines[0].endswith(b"\n") and self._header.startswith(lines[0]):
            return  # new, or killed while its header was being written
        stored = parse_checkpoint(lines, self.name)
        if changed := [name for name, value in required.items() if stored.settings.get(name) != value]:
            raise InputError(
                f"the checkpoint {self.name} was written with other settings ({', '.join(changed)}); it is left as "
                "it is: restore them, or choose another path and, if the problem is the same, give this as warm_start"
            )
        self._version, self._header = stored.version, header_line(stored.settings)
        self._file.seek(stored.sound_bytes - 1)
        self._unwritten = b"" if self._file.read(1) == b"\n" else b"\n"  # a whole line may lack its ending
        self._stored, self._sound_bytes = stored.evaluations, stored.sound_bytes
        self._restarted_at = max(stored.restarts, default=0)

    @property
    def to_start_from(self) -> Sequence[Evaluation]:
        """What was stored before the last restart."""
        return self._stored[: self._restarted_at]

    @property
    def to_replay(self) -> Sequence[Evaluation]:
        return self._stored[self._restarted_at :]

    def restart(self) -> None:
        self._restarted_at = len(self._stored)
        self._unwritten += RESTART_LINE

    def append(self, evaluation: Evaluation) -> None:
        try:
            self._write(evaluation_line(evaluation))
        except OSError as error:  # going on unrecorded would break the promise of a checkpoint
            raise InputError(f"can't write the checkpoint {self.name}: {error.strerror}") from error

    def _write(self, line: bytes) -> None:
        if self._sound_bytes is not None:
            self._file.truncate(self._sound_bytes)
            if self._version < VERSION:
                self._upgrade()
            line, self._sound_bytes = self._unwritten + line, None
        self._file.write(line)
        self._file.flush()
        if time.monotonic() - self._synced > SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def _upgrade(self) -> None:
        """The lines of version 1 are lines of version 2, so only the header changes."""
        with replacing(self._path) as new:
            with self._file as old:  # Windows can't replace an open file
                old.seek(0)
                new.write(self._header if old.readline().endswith(b"\n") else self._header.rstrip())
                shutil.copyfileobj(old, new)
            shutil.copymode(self._path, new.name)
            new.flush()
            os.fsync(new.fileno())
        self._file = _open_locked(self._path, self.name)

    def close(self) -> None:
        with suppress(OSError, ValueError), self._file:  # a write that failed has been reported
            os.fsync(self._file.fileno())
