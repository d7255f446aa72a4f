"""A log in a text file, read a line at a time."""

import gzip
import io
import itertools
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from wcc.base.encodings import wide_encoding
from wcc.base.errors import InputError
from wcc.base.reading import FULL_WIDTH, display_fault
from wcc.logs import dialects
from wcc.logs.layout import Layout, is_comment, read_layout
from wcc.logs.log import Columns, Log
from wcc.logs.table import LINE_END, Table

HEAD = 1000  # lines, in which the numbers must begin; and the most that one quoted cell may take
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t]) *"(?:[^"]|"")*+\Z')


@contextmanager
def opened(path: Path) -> Iterator[io.TextIOWrapper]:
    try:
        with path.open("rb") as raw:
            file = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
            head = file.peek(4096)[:4096]
            is_utf8 = "\ufffd" not in head.decode(errors="replace")[:-1]
            yield io.TextIOWrapper(file, wide_encoding(head) or ("utf-8" if is_utf8 else "cp1252"), errors="replace")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"can't read {path}: {getattr(error, 'strerror', None) or error}") from error


def read_text(path: Path, asked: Columns) -> Log:
    with opened(path) as file:
        log = read_lines(file, str(path), asked)
    return replace(log, maximize=dialects.iohs_direction(path)) if log.objectives == ("raw_y",) else log


def _records(lines: Iterator[str]) -> Iterator[str]:
    """A quoted cell may hold line breaks. Its row becomes one line, and empty ones keep the rest at their numbers."""
    for line in lines:
        parts = [line]
        if '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line) and not is_comment(line):
            for more in itertools.islice(lines, HEAD):
                parts.append(more)
                if more.count('"') % 2:
                    parts = [" ".join(part.rstrip(LINE_END) for part in parts[:-1]) + " " + more] + ["\n"] * (
                        len(parts) - 1
                    )
                    break
        for part in parts:
            yield part if part.isascii() else part.lstrip("\ufeff").translate(FULL_WIDTH)


def layout_of(head: list[str]) -> Layout:
    for number, line in enumerate(head, start=1):
        if fault := display_fault(line):
            raise InputError(f"line {number}: {fault}")
    if (layout := read_layout([line.rstrip(LINE_END) for line in head])) is None:
        raise InputError(f"there are no rows of numbers{f' in its first {HEAD} lines' * (len(head) == HEAD)}")
    return layout


def read_lines(lines: Iterable[str], source: str, asked: Columns) -> Log:
    """Each line comes with its ending, so that a torn last one shows."""
    rest = _records(iter(lines))
    head = list(itertools.islice(rest, HEAD))
    try:
        if (is_cache := dialects.is_nomads_cache(head)) or dialects.is_cocos(head):
            rest = (dialects.from_nomads_cache if is_cache else dialects.from_coco)([*head, *rest])
            head = list(itertools.islice(rest, HEAD))
        table = Table(layout := layout_of(head), asked)
        table.read(itertools.chain(head[layout.first :], rest))
        log = table.log(source)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return replace(log, in_time_order=False).noting("NOMAD's cache is sorted by x.") if is_cache else log
