"""What the commands share: exit statuses, printing and progress."""

import json
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any

VIOLATED, BAD_INPUT, CRASHED, INTERRUPTED, BROKEN_PIPE = 1, 2, 70, 130, 141
QUIET_SECONDS = 2.0  # work shorter than this shows no progress
LOG_SECONDS = 5.0  # between lines, where a line can't be rewritten
_COLOURS = {
    r"(?<=  )holds\b": "green",
    r"(?<=  )violated\b": "bold red",
    r"(?<=  )(undecided|not-applicable)\b": "yellow",
}


class OutputClosed(Exception):
    """Whoever read the output has left. Typer and Rich would turn `BrokenPipeError` into the status of a violation."""


def _write(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        raise OutputClosed from None


def print_json(value: Any) -> None:
    from wcc.base.serial import to_json

    _write(json.dumps(to_json(value), indent=1, allow_nan=False) + "\n")


def print_text(text: str) -> None:
    """Print as it stands, with verdicts in colour on a terminal."""
    if not sys.stdout.isatty() and "FORCE_COLOR" not in os.environ:  # Rich is slow to import
        return _write(text + "\n")
    from rich.console import Console
    from rich.text import Text

    styled = Text(text)
    for pattern, style in _COLOURS.items():
        styled.highlight_regex(pattern, style)
    with (console := Console(soft_wrap=True)).capture() as captured:
        console.print(styled)
    return _write(captured.get())


def _flush_all() -> None:
    """Python's buffer, and that of C, through which compiled simulators print."""
    import ctypes

    with suppress(OSError, ValueError, AttributeError, TypeError):
        sys.__stdout__.flush()  # type: ignore[union-attr]
        ctypes.CDLL(None).fflush(None)


@contextmanager
def _output_to_errors() -> Iterator[None]:
    """An objective that prints, or whose libraries or child processes do, must not spoil --json."""
    _flush_all()
    kept = None
    with suppress(OSError):  # one of the two is closed
        kept = os.dup(1)
        os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _flush_all()
        if kept is not None:
            os.dup2(kept, 1)
            os.close(kept)


@contextmanager
def progress(describe: Callable[[], str]) -> Iterator[None]:
    """Show ``describe()`` on standard error while the block runs. What the block prints goes there too."""
    done, started, stream = threading.Event(), time.monotonic(), sys.stderr
    rewritable = stream.isatty()

    def show() -> None:
        pause = QUIET_SECONDS
        while not done.wait(pause):
            line = f"{describe()} ({time.monotonic() - started:.0f} s)"
            print(f"\r{line}\x1b[K" if rewritable else line, end="" if rewritable else "\n", file=stream, flush=True)
            pause = 0.25 if rewritable else LOG_SECONDS
        if rewritable and pause != QUIET_SECONDS:
            print("\r\x1b[K", end="", file=stream, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        with _output_to_errors():
            yield
    finally:
        done.set()
        thread.join()


class RunWatch:
    """A solver's callback that `progress` can read."""

    def __init__(self) -> None:
        self._latest: Any = None

    def __call__(self, latest: Any) -> None:
        self._latest = latest

    def describe(self) -> str:
        latest = self._latest
        return "starting" if latest is None else f"working: {latest.nit:,} iterations, {latest.nfev:,} evaluations"
