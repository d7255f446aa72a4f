"""The files through which a program gets its point and gives its values. Each evaluation has a folder of its own."""

import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from wcc.base.errors import InputError, brief
from wcc.base.numbers import Array
from wcc.base.toml import decode
from wcc.blackbox.programs.printed import ProgramError, plain_number, read_output, read_output_file
from wcc.blackbox.programs.template import Template

INPUT, OUTPUT = "{input}", "{output}"


@dataclass(frozen=True)
class Exchange:
    """With no ``output_file``, the values are read from what the program prints."""

    input_file: str | None
    output_file: str | None
    template: Template | None = None
    copied: tuple[Path, ...] = ()
    kept_in: Path | None = None

    @property
    def identity(self) -> tuple[object, ...]:
        return self.input_file, self.output_file, self.template and self.template.text

    def arguments(self, words: Sequence[str]) -> list[str]:
        """For a command that runs in another folder: a word that names a file here still names it."""
        own = {self.input_file, self.output_file, *(path.name for path in self.copied)}

        def moved(word: str) -> str:
            is_here = os.path.isfile(word) or (os.sep in word and os.path.exists(word))
            return os.path.abspath(word) if is_here and os.path.normpath(word).split(os.sep)[0] not in own else word

        def argument(word: str) -> str:
            if INPUT in word or OUTPUT in word:
                return word.replace(INPUT, self.input_file or "").replace(OUTPUT, self.output_file or "")
            option, equals, value = word.partition("=")
            return option + equals + moved(value) if word.startswith("-") else moved(word)

        return list(map(argument, words))

    def _input(self, x: Array) -> bytes:
        return self.template.filled(x) if self.template else " ".join(map(plain_number, x)).encode() + b"\n"

    def _new_folder(self) -> Path:
        if self.kept_in is None:
            return Path(tempfile.mkdtemp(prefix="wcc-"))
        self.kept_in.mkdir(parents=True, exist_ok=True)
        for number in count(len(os.listdir(self.kept_in)) + 1):
            try:
                (folder := self.kept_in / f"{number:06}").mkdir()
                break
            except FileExistsError:  # another worker has taken it
                continue
        return folder

    @contextmanager
    def folder(self, x: Array) -> Iterator[Path]:
        folder = self._new_folder()
        try:
            for path in self.copied:
                (shutil.copytree if path.is_dir() else shutil.copy2)(path, folder / path.name)
            if self.input_file:
                (folder / self.input_file).write_bytes(self._input(x))
            yield folder
        except ProgramError as error:
            if self.kept_in is None:
                raise
            raise ProgramError(f"{error}; its files are in {folder}") from None
        finally:
            if self.kept_in is None:
                shutil.rmtree(folder, ignore_errors=True)

    def values(self, folder: Path, printed: str) -> list[float]:
        if self.output_file is None:
            return read_output(printed)
        try:
            return read_output_file(decode((folder / self.output_file).read_bytes()))
        except FileNotFoundError:
            raise ProgramError(f"it wrote no {self.output_file}") from None
        except UnicodeDecodeError:
            raise ProgramError(f"its {self.output_file} is not text") from None


def read_exchange(
    command: Sequence[str],
    input_file: str | None = None,
    output_file: str | None = None,
    template: Path | None = None,
    copied: Sequence[Path] = (),
    kept_in: Path | None = None,
) -> Exchange | None:
    """None if neither the command nor an option asks for files."""
    if template is not None or any(INPUT in word for word in command):
        input_file = input_file or (template.name if template else "input.txt")
    if any(OUTPUT in word for word in command):
        output_file = output_file or "output.txt"
    for name in filter(None, (input_file, output_file)):
        if Path(name).name != name or name == "..":
            raise InputError(f"{brief(name)} must be a file's name alone, since each evaluation has its own folder")
    if output_file and output_file in (input_file, *(path.name for path in copied)):
        raise InputError(f"{output_file} would be there before the program runs, so it can't be its output file")
    for path in copied:
        if not path.exists():
            raise InputError(f"can't copy {path}: there is no such file")
        if kept_in is not None and kept_in.resolve().is_relative_to(path.resolve()):
            raise InputError(f"can't copy {path}: it holds the kept folders")
    try:
        text = None if template is None else Template(template.read_bytes())
    except OSError as error:
        raise InputError(f"can't read the template {template}: {error.strerror}") from error
    if not (input_file or output_file or copied or kept_in):
        return None
    absolute = tuple(Path(os.path.abspath(path)) for path in copied)
    return Exchange(input_file, output_file, text, absolute, kept_in and kept_in.absolute())
