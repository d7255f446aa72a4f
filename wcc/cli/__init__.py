"""The ``wcc`` command. Each subcommand imports the library only when it runs, so that help is quick."""

import gc
import io
import os
import signal
import sys
import traceback
import warnings
from contextlib import suppress
from typing import Annotated

import typer

from wcc.base.errors import WccError
from wcc.base.files import fixing_paths
from wcc.base.processes import end_descendants
from wcc.cli.audit import audit
from wcc.cli.counterexamples import counterexamples
from wcc.cli.explain import explain
from wcc.cli.problems import problems
from wcc.cli.prove import prove
from wcc.cli.scaling import scaling
from wcc.cli.search import search
from wcc.cli.solve import solve
from wcc.cli.study import study
from wcc.cli.tables import tables
from wcc.cli.terminal import BAD_INPUT, BROKEN_PIPE, CRASHED, INTERRUPTED, OutputClosed, print_text
from wcc.cli.verify import verify
from wcc.version import __version__

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for command in (verify, prove, audit, explain, solve, tables, counterexamples, search, scaling, study, problems):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _before_any_command(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Check worst-case complexity theory against real runs of derivative-free multi-objective methods.

    Try: wcc verify remarkA.1
    """
    if version or context.invoked_subcommand is None:
        print_text(f"wcc {__version__}" if version else context.get_help())
        raise typer.Exit


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status. Bad input is one line on standard error."""
    try:
        with fixing_paths():
            return app(arguments, prog_name="wcc", standalone_mode=False) or 0
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except OutputClosed:
        return BROKEN_PIPE
    except SystemExit as error:
        if isinstance(error.__context__, BrokenPipeError):  # Typer's way to end
            return BROKEN_PIPE
        raise
    except Exception as error:
        # Typer's usage errors have no public class, but all of them have this method.
        if not isinstance(error, WccError) and not hasattr(error, "format_message"):
            raise
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        print("wcc: error:", "".join(c if c.isprintable() else " " for c in message), file=sys.stderr)
        return BAD_INPUT


def _format_warning(message: object, category: type, filename: str, lineno: int, line: object = None) -> str:
    place = "" if category is UserWarning else f" ({category.__name__} at {filename}:{lineno})"
    return f"wcc: warning: {message}{place}\n"


def _end_as_for_ctrl_c() -> list[int]:
    """On a scheduler's signal, or a closed terminal. The list will hold the signal, if one comes."""
    received: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        if os.getpid() != process:  # a forked child of the objective's
            os._exit(128 + number)
        received.append(number)
        if len(received) == 1:  # a second one must not cut the writing of the results short
            end_descendants()
            raise KeyboardInterrupt

    process = os.getpid()
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), interrupt)
    return received


def main() -> None:
    gc.set_threshold(100_000)  # importing SymPy makes many objects and no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a file gets UTF-8; a console without Greek still gets the numbers
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    warnings.formatwarning = _format_warning
    signals = _end_as_for_ctrl_c()
    try:
        status = run(sys.argv[1:])
    except Exception:  # Python's own status for this is 1, which means a violation
        traceback.print_exc()
        status = CRASHED
    # A simulator's library may print as the process ends, and a closed pipe would fail again.
    with suppress(OSError, AttributeError):
        sys.stdout.flush()
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY) if status == BROKEN_PIPE else 2, 1)
    sys.exit(128 + signals[0] if signals and status == INTERRUPTED else status)
