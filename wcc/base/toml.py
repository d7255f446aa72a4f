"""Reading TOML as people's editors save it, and saying where a mistake is."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from wcc.base.encodings import wide_encoding
from wcc.base.errors import InputError, brief, unknown
from wcc.base.files import PathLike
from wcc.base.numbers import MAX_DIGITS
from wcc.base.reading import MINUS_SIGNS, read_fraction

MAX_BYTES = 1_000_000
MAX_KEY_PARTS = 50  # tomllib is quadratic in the parts of a dotted key

# Strings and comments. An unclosed string matches too, or each later quote would scan the line again.
_QUOTED = re.compile(
    r'("""(?:[^"\\]|\\[\s\S]|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]|\\.)*+"?'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5})?|'[^'\n]*'?|#[^\n]*)"
)
_LONG_KEY = re.compile(rf'(?:^|[{{,])[\[\s]*+(?:(?:[\w-]++|"")\s*+\.\s*+){{{MAX_KEY_PARTS + 1}}}')
_BARE = MINUS_SIGNS | str.maketrans(dict.fromkeys("\u00a0\u2009\u202f\u3000", " "))
# Each is tried on a line whose strings have been emptied, so that nothing in a formula is blamed.
_HINTS = {
    r"[“”‘’„]": "use straight quotes",
    r"=\s*[-+]?\d+,\d": "the decimal mark is a point, as in 0.5",
    r"^\w+[\[(][^=]*=": 'put such a key in quotes, as in "y[j]"',
    r"=\s*(True|False)": "write true and false in lower case",
    r"=(.*[\[,])?\s*-?(?!(inf|nan|true|false)\b)[^\W\d]": "put text in quotes",
    r"[=\[,]\s*-?\d+\s*/\s*\d": 'put a fraction in quotes, as in "1/3"',
    r"[=\[,]\s*-?\.\d": "write a digit before the point, as in 0.5",
    r"\d\.(?!\d)": "write a digit after the point, as in 2.0",
    r'\[[^\]]*[\d"](\s+|\s*;\s*)-?[\d"]': "separate the entries with commas",
}


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with or without a mark, and failing those from Windows-1252."""
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.decode(encoding or "cp1252")
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, max(position, 0)) + 1


class TomlFile:
    """A parsed file that can name the line of a key."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        try:
            with self.path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"can't read {path}: {getattr(error, 'strerror', error)}") from error
        if len(data) > MAX_BYTES:
            raise InputError(f"{path} is past the limit of {MAX_BYTES} bytes")
        try:
            parts = _QUOTED.split(text := decode(data))
        except UnicodeDecodeError:
            raise InputError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252") from None
        self._guessed = not text.isascii() and text == data.decode("cp1252", "replace").replace("\r\n", "\n")
        parts[::2] = [part.translate(_BARE) for part in parts[::2]]
        self._text = "".join(parts)
        parts[1::2] = ["" if part[0] == "#" else '""' + "\n" * part.count("\n") for part in parts[1::2]]
        self._bare = "".join(parts)  # the same lines, without comments and with empty strings
        self.table = self._parse()

    def _parse(self) -> dict[str, Any]:
        for number, line in enumerate(self._bare.split("\n"), start=1):
            if _LONG_KEY.search(line):
                raise InputError(f"{self.path}, line {number}: a dotted key is past the limit of {MAX_KEY_PARTS} parts")
        try:
            return tomllib.loads(self._text, parse_float=self._read_float)
        except RecursionError:
            raise InputError(f"{self.path}: its brackets are nested too deeply") from None
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{self.path} is not valid TOML: {self._explained(str(error)[:200])}") from None

    def _read_float(self, text: str) -> Fraction | float:
        """A float if that is the number as written, so that exact arithmetic loses no digit."""
        if text.lstrip("+-") in ("inf", "nan"):
            return float(text)
        try:
            written = read_fraction(text.replace("_", ""), "a number")
        except InputError as error:
            raise InputError(f"{self.path}, line {_line_at(self._bare, self._bare.find(text))}: {error}") from None
        return float(text) if abs(written) < 1e308 and read_fraction(float(text), text) == written else written

    def _explained(self, cause: str) -> str:
        """tomllib's message with the line, which it doesn't always give, and what to write instead."""
        if place := re.search(r"at line (\d+)", cause):
            number = int(place[1])
        elif long := re.search(rf"(?<![\d_])[\d_]{{{MAX_DIGITS}}}", self._bare):
            number = _line_at(self._bare, long.start())
            cause = f"a number is past the limit of {MAX_DIGITS} digits (at line {number})"
        else:  # the file ends inside its last value, or on a line that has none
            inside = cause.startswith(("Unclosed", "Unterminated", "Invalid value", "Expected \"'"))
            number = _line_at(self._bare, self._bare.rfind("=") if inside else len(self._bare.rstrip()))
            cause = cause.replace("at end of document", f"from line {number} to the end")
        line, bare = (text.split("\n")[number - 1].strip() for text in (self._text, self._bare))
        hint = next((advice for pattern, advice in _HINTS.items() if re.search(pattern, bare[:500])), "")
        if cause.startswith("Illegal character '\\n'"):
            hint = "close the quotes, or use three of them around text of several lines"
        elif cause.startswith("Unclosed array") and not hint:
            hint = "a ',' or a ']' is missing here, or on the line before"
        return cause + (f", in {brief(line)}" if line else "") + (f"; {hint}" if hint else "")

    def place(self, key: str, under: str = "") -> str:
        """The file, and the line on which ``key`` is set: by preference, in the table headed ``under``."""
        pattern = re.compile(rf"""^[ \t]*\[*["']?{re.escape(key[:200])}["']?[ \t]*[=\]]""", re.MULTILINE)
        header = re.search(rf"^[ \t]*\[{under}\]", self._text, re.MULTILINE) if under else None
        match = (header and pattern.search(self._text, header.end())) or pattern.search(self._text)
        return f"{self.path}, line {_line_at(self._text, match.start())}" if match else str(self.path)

    @contextmanager
    def blaming(self, keys: Iterable[str], under: str = "") -> Iterator[None]:
        """Give an InputError from the block the place of the key that it is about: the first that it names."""
        try:
            yield
        except InputError as error:
            stems = {key: re.escape(key.removesuffix("s") or key) for key in keys}
            found = {key: re.search(rf"(?<!\w){stem}s?(?!\w)", str(error)) for key, stem in stems.items()}
            named = sorted((match.start(), match[0] != key, key) for key, match in found.items() if match)
            place = self.place(named[0][-1], under) if named else self.path
            garbled = self._guessed and not str(error).isascii()
            advice = " (the file is not in UTF-8, so it was read as Windows-1252; save it as UTF-8)" if garbled else ""
            raise InputError(f"{place}: {error}{advice}") from None

    def section(
        self, table: object, name: str, known: Iterable[str], elsewhere: Mapping[str, Iterable[str]] | None = None
    ) -> dict[str, Any]:
        """A table, checked to hold only ``known`` keys. ``elsewhere`` says where other keys belong."""
        if not isinstance(table, dict):
            raise InputError(f"{self.place(name)}: {name} must be a table, headed [{name}]")
        for key in table:
            if key not in known:
                home = next((where for where, keys in (elsewhere or {}).items() if key in keys), None)
                cause = f"the key {key!r} belongs {home}" if home else unknown("key", key, known)
                raise InputError(f"{self.place(key, name)}: {cause}")
        return table


def _written(value: object, in_rows: bool = False) -> str:
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_written(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        line = "[" + ", ".join(map(_written, value)) + "]"
        return (
            "[\n" + "".join(f"    {_written(row)},\n" for row in value) + "]" if in_rows and len(line) > 100 else line
        )
    if isinstance(value, Fraction) and value.denominator > 1:
        is_decimal = value.denominator > 64 and abs(value) < 1e15 and Fraction(repr(float(value))) == value
        return repr(float(value)) if is_decimal else f'"{value}"'
    return str(value) if isinstance(value, Fraction) else json.dumps(value)


def toml_text(heading: str, top: Mapping[str, object], tables: Mapping[str, Mapping[str, object]]) -> str:
    """A file that begins with a comment. A Fraction is written without loss."""
    parts = {"# " + " ".join(heading.split()): top} | {f"\n[{name}]": table for name, table in tables.items() if table}
    return "".join(
        f"{head}\n" + "".join(f"{key} = {_written(value, True)}\n" for key, value in table.items())
        for head, table in parts.items()
    )
