"""What a problem's name says: its file, the object in that file, and values for its parameters."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from wcc.base.errors import InputError, brief, unknown
from wcc.base.files import PathLike
from wcc.base.toml import TomlFile
from wcc.loading import builtin, python_file
from wcc.loading.builtin import LITERATURE

_FORMS = (
    re.compile(r"(?P<file>.*\.py):(?P<name>[^:=/\\]*)(?::(?P<listed>.*))?", re.IGNORECASE | re.DOTALL),
    re.compile(r"(?P<file>.*\.(?:toml|py))(?P<name>)(?::(?P<listed>.*))?", re.IGNORECASE | re.DOTALL),
)


@dataclass(frozen=True)
class Source:
    """A problem as it was named. ``str(source)`` is a text that `load_problem` takes."""

    file: Path | None  # None for a built-in problem
    name: str = ""  # the built-in's, or that of the object in a Python file
    given: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        listed = ",".join(f"{key}={value}" for key, value in self.given.items())
        return ":".join(filter(None, [str(self.file or ""), self.name, listed]))

    @property
    def is_python(self) -> bool:
        return self.file is not None and bool(self.name)

    @property
    def toml(self) -> Path | None:
        """The problem file, which for a problem from the literature is wcc's own."""
        return None if self.is_python else self.file or LITERATURE.get(self.name)

    def parameter_names(self) -> tuple[str, ...]:
        """The parameters that the problem takes. A Python file is imported to learn them."""
        if self.toml is not None:
            return tuple(defaults_of(TomlFile(self.toml)))
        if self.file is not None:
            return python_file.parameter_names(self.file, self.name)
        return builtin.parameters_of(self.name)


def defaults_of(file: TomlFile) -> dict[str, object]:
    """A problem file's parameters, n among them, with the values that it gives."""
    listed = file.table.get("parameters", {})
    if not isinstance(listed, dict):
        raise InputError(f"{file.place('parameters')}: parameters must be a table, headed [parameters]")
    if "n" in listed and "n" in file.table:
        raise InputError(f"{file.place('n')}: n is set both here and under [parameters]")
    return ({"n": file.table["n"]} if "n" in file.table else {}) | listed


def _read_given(listed: str, text: str) -> dict[str, str]:
    given: dict[str, str] = {}
    for item in filter(str.strip, listed.split(",")):
        key, equals, value = map(str.strip, item.partition("="))
        if not equals:
            hint = "; the decimal mark is a point" if given and key[0].isdigit() else ""
            raise InputError(f"{brief(item)} in {brief(text)} must be key=value{hint}")
        given[key] = value
    return given


def read_source(text: str, folder: PathLike = "") -> Source:
    """Read ``name:a=2``, ``file.toml:a=2`` or ``file.py:name:a=2``, with paths taken from ``folder``.

    >>> source = read_source("models/beam.py:fun:load=5,n=2")
    >>> source.file.name, source.name, source.given
    ('beam.py', 'fun', {'load': '5', 'n': '2'})
    """
    if os.path.isfile(Path(folder, text)) and not text.lower().endswith(".py"):
        return Source(Path(folder, text))
    if match := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None):
        if match["file"].lower().endswith(".py") and not match["name"]:
            listed = f":{match['listed']}" if match["listed"] else ""
            raise InputError(f"name the objective in the file, as in {match['file']}:fun{listed}")
        return Source(Path(folder, match["file"]), match["name"], _read_given(match["listed"] or "", text))
    base, _, listed = text.partition(":")
    if name := builtin.spelled(base):
        return Source(None, name, _read_given(listed, text))
    for file, listed in ((text, ""), text.rpartition(":")[::2]):  # a problem file needn't end in .toml
        if file and os.path.exists(Path(folder, file)):
            return Source(Path(folder, file), "", _read_given(listed, text))
    cause = unknown("problem", base, builtin.names())
    raise InputError(f"there is no file {brief(text, 200)}, and it is an {cause}")
