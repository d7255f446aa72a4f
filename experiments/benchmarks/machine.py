"""Timing a process, and writing a benchmark's tables with what they were measured on."""

import os
import platform
import re
import resource
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from wcc.base.files import write_text
from wcc.report.table import Table


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return named[1] if named else platform.processor() or platform.machine()


def child_seconds(*arguments: str, folder: Path | None = None) -> float:
    """The CPU time of Python with these arguments."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_results(path: Path, title: str, tables: list[Table], packages: list[str], after: str = "") -> None:
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", *packages))
    machine = f"{_processor()} with {os.cpu_count()} cores; Python {platform.python_version()}, {versions}"
    heading = f"# {title}\n\nWritten by `make bench`, on {machine}. [The method](../benchmarks.md)."
    write_text(path, "\n\n".join([heading, *(table.markdown() for table in tables), after]).rstrip() + "\n")
    print("\n\n".join(table.text() for table in tables), flush=True)
