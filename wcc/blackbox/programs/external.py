"""An external program as the objective."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.base.reading import read_count, read_positive
from wcc.blackbox.programs.exchange import Exchange
from wcc.blackbox.programs.printed import ProgramError, plain_number, read_output
from wcc.blackbox.programs.template import Template
from wcc.problem.joint import Joint
from wcc.problem.model import Problem, digest_of

DEFAULT_TIMEOUT = 600
LAST_BYTES = 2**20  # of what a program prints; a simulator's log may be of any size
CLEAN_UP_SECONDS = 2.0


def _kill(pid: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(pid, signal.SIGTERM)
        else:
            os.killpg(pid, signal.SIGKILL)


def _ending(file: IO[bytes]) -> str:
    file.seek(max(file.seek(0, os.SEEK_END) - LAST_BYTES, 0))
    return file.read().decode(errors="replace")


class Program:
    """Runs ``command`` without a shell. The point is further arguments, unless ``exchange`` puts it in a file."""

    def __init__(self, command: Sequence[str], timeout: float, exchange: Exchange | None = None) -> None:
        self.command, self.timeout, self.exchange = tuple(command), timeout, exchange
        self._running: dict[int, int | None] = {}  # each calling thread's process
        self._stops = 0

    def __call__(self, x: Array) -> list[float]:
        self._running[threading.get_ident()] = None
        try:
            words = [] if self.exchange and self.exchange.input_file else list(map(plain_number, x))
            if self.exchange is None:
                return read_output(self._run([*self.command, *words], None))
            with self.exchange.folder(x) as folder:
                return self.exchange.values(folder, self._run([*self.command, *words], folder))
        finally:
            del self._running[threading.get_ident()]

    def _run(self, command: list[str], folder: Path | None) -> str:
        """It prints to files, since a pipe would stay open for as long as anything that it left running."""
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as complaints:
            if status := self._wait(command, folder, output, complaints):
                last_words = (_ending(complaints).strip().splitlines() or ["no message"])[-1]
                raise ProgramError(f"it exited with status {status}: {brief(last_words, 200)}")
            return _ending(output)

    def _wait(self, command: list[str], folder: Path | None, output: IO[bytes], complaints: IO[bytes]) -> int:
        stops, deadline = self._stops, time.monotonic() + self.timeout
        # A session of its own lets what it starts be stopped with it.
        with subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=complaints, cwd=folder, start_new_session=True
        ) as process:
            timer = threading.Timer(self.timeout, _kill, [process.pid])  # wait(timeout) would poll, and so be late
            try:
                self._running[threading.get_ident()], timer.daemon = process.pid, True
                if stops != self._stops:
                    raise ProgramError("the run was stopped")
                timer.start()
                status = process.wait()
            except BaseException:
                _kill(process.pid)
                raise
            finally:
                self._running[threading.get_ident()] = None
                timer.cancel()
        if status and time.monotonic() >= deadline:
            raise ProgramError(f"it passed the time limit of {self.timeout:g} s")
        return status

    def stop(self) -> None:
        """End the calls that other threads are making, and let them remove their folders."""
        self._stops += 1
        deadline = time.monotonic() + CLEAN_UP_SECONDS
        while self._running and time.monotonic() < deadline:
            for pid in filter(None, list(self._running.values())):
                _kill(pid)
            time.sleep(0.01)


@dataclass(frozen=True)
class _Split:
    """A program whose last ``count`` values are constraints."""

    program: Program
    count: int

    def __call__(self, x: Array) -> tuple[list[float], list[float]]:
        if len(values := self.program(x)) <= self.count:
            raise ProgramError(f"it gave {len(values)} values, too few for objectives and {self.count} constraints")
        return values[: -self.count], values[-self.count :]


@dataclass(frozen=True, eq=False, kw_only=True)
class ProgramProblem(Problem):
    program: Program = field(repr=False)
    words: object  # what the user wrote, which is the same wherever the files are

    @property
    def digest(self) -> str:
        return digest_of(self.words)

    def require_runnable(self, n: int, exact: bool) -> None:
        super().require_runnable(n, exact)
        if self.template is not None:
            self.template.require_variables(n)

    @property
    def template(self) -> Template | None:
        return self.program.exchange.template if self.program.exchange else None


def from_program(
    command: Sequence[str], *, timeout: object = None, exchange: Exchange | None = None, constraints: object = 0
) -> ProgramProblem:
    """A problem whose values ``command`` gives within ``timeout`` seconds. The last ``constraints`` must be ≤ 0."""
    if not isinstance(command, list | tuple) or not command or not all(isinstance(word, str) for word in command):
        raise InputError(f"command = {brief(command)} must be a list of the program and its arguments")
    if (found := shutil.which(command[0])) is None:
        raise InputError(f"the command's program {brief(command[0])} was not found, or is not executable")
    seconds = read_positive(DEFAULT_TIMEOUT if timeout is None else timeout, "timeout", exact=False)
    arguments = command[1:] if exchange is None else exchange.arguments(command[1:])
    program = Program([os.path.abspath(found), *arguments], min(seconds, threading.TIMEOUT_MAX), exchange)
    count = read_count(constraints, "constraints", 0)
    words = (*command, *(exchange.identity if exchange else ()), *[count] * bool(count))
    joint = Joint(_Split(program, count), constrained=True)
    fun, excesses = (joint.objectives, joint.constraints) if count else (program, None)
    return ProgramProblem(fun, constraints=excesses, name=Path(command[0]).name, program=program, words=words)
