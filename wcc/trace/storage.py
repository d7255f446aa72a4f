"""The trace file: a zip archive of a JSON header and one member for each column. Nothing is pickled."""

import json
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np

from wcc.base.errors import InputError, brief, describe
from wcc.base.files import PathLike, fixed, replacing, require_version
from wcc.base.numbers import Array
from wcc.base.serial import from_text, to_text

FORMAT = "wcc-trace"
VERSION = 3
_BINARY_TYPES = {"float": "<f8", "index": "<i8"}
_DAMAGE = (
    *(ArithmeticError, AttributeError, EOFError, LookupError, OSError, RuntimeError, TypeError, ValueError),
    *(lzma.LZMAError, zipfile.BadZipFile, zlib.error),
)


def write(path: PathLike, header: dict[str, Any], columns: dict[str, Array]) -> None:
    """Store a header and columns. The same trace always gives the same members."""
    kinds = {name: {"f": "float", "i": "index", "O": "fraction"}[c.dtype.kind] for name, c in columns.items()}
    layout = {name: {"kind": kinds[name], "shape": column.shape} for name, column in columns.items()}
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:

        def add(name: str, data: bytes | str) -> None:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)

        add("header.json", json.dumps({"format": FORMAT, "version": VERSION, "run": header, "columns": layout}))
        for name, column in columns.items():
            if kinds[name] == "fraction":
                add(name, "\n".join(map(to_text, column.flat)))
            else:
                add(name, column.astype(_BINARY_TYPES[kinds[name]], copy=False).tobytes())


def _column(data: bytes, kind: str, shape: list[int]) -> Array:
    if kind == "fraction":
        return np.array([Fraction(from_text(line)) for line in data.decode().split()], object).reshape(shape)
    return np.frombuffer(data, _BINARY_TYPES[kind]).reshape(shape)


@contextmanager
def reading(path: PathLike) -> Iterator[tuple[int, dict[str, Any], dict[str, Any]]]:
    """The version, header and columns of a file. Damage found here, or in the block, becomes an InputError."""
    try:
        file = open(fixed(path), "rb")  # noqa: SIM115  (closed below; a missing file is not a damaged one)
    except OSError as error:
        raise InputError(f"can't read {path}: {error.strerror}") from error
    try:
        with file, zipfile.ZipFile(file) as archive:
            header = json.loads(archive.read("header.json"))
            if header["format"] != FORMAT:
                raise ValueError(f"its format is {brief(header['format'])}")
            require_version(header["version"], VERSION, f"the trace {path}")
            layout = header["columns"]
            columns = {name: _column(archive.read(name), **layout[name]) for name in layout}
        yield header["version"], header["run"], columns
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path} is not a wcc trace, or is damaged ({describe(error)[:120]})") from error
