"""A certificate as JSON. docs/files.md describes it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from wcc.base.errors import InputError, describe
from wcc.base.files import PathLike, fixed, require_version, write_text
from wcc.base.serial import to_json
from wcc.replay.facts import point_at
from wcc.worst_case.certificate.lemma import FLOOR, Argument, Lemma, Pair

VERSION = 1
# The number of a lemma; or the number of a statement, and an entry for each of its cases.
Entry: TypeAlias = int | tuple[int, tuple["Entry", ...]]


@dataclass
class Certificate:
    """Statements are kept as their text. The checker takes their meaning from its own replay, and not from here."""

    about: dict[str, object] = field(default_factory=dict)
    statements: list[str] = field(default_factory=list)
    lemmas: list[tuple[dict[int, Fraction], dict[Pair, Fraction]]] = field(default_factory=list)
    branches: dict[str, Entry] = field(default_factory=dict)

    @classmethod
    def of(cls, arguments: dict[str, Argument], about: dict[str, object]) -> "Certificate":
        statements: dict[str, int] = {}
        lemmas: dict[Lemma, int] = {}

        def entry(argument: Argument) -> Entry:
            if isinstance(argument, Lemma):
                return lemmas.setdefault(argument, len(lemmas))
            return statements.setdefault(argument.statement.key, len(statements)), tuple(map(entry, argument.cases))

        branches = {name: entry(argument) for name, argument in sorted(arguments.items())}
        written = [
            (
                {statements.setdefault(one.key, len(statements)): weight for one, weight in lemma.assumed.items()},
                lemma.pairs,
            )
            for lemma in lemmas
        ]
        return cls(about, list(statements), written, branches)

    def save(self, path: PathLike) -> None:
        lemmas = [
            {
                "assumed": [[number, str(weight)] for number, weight in assumed.items()],
                "pairs": [[*pair, str(weight)] for pair, weight in pairs.items()],
            }
            for assumed, pairs in self.lemmas
        ]
        parts: dict[str, Sequence[object]] = {
            "statements": self.statements,
            "lemmas": lemmas,
            "branches": list(self.branches.items()),
        }
        lines = (f'"{name}": [\n' + ",\n".join(map(json.dumps, rows)) + "\n]" for name, rows in parts.items())
        head = f'"format": "wcc certificate", "version": {VERSION},\n"about": {json.dumps(to_json(self.about))}'
        write_text(path, "{" + ",\n".join([head, *lines]) + "}\n")


def _number(value: object, limit: int) -> int:
    if type(value) is not int or not 0 <= value < limit:
        raise ValueError(f"{value!r} is not a number from 0 to {limit - 1}")
    return value


def _pair(objective: object, place: str, origin: str) -> Pair:
    point_at(place)
    point_at(place if origin == FLOOR else origin)
    return Pair(_number(objective, 10**6), place, origin)


def _weight(text: object) -> Fraction:
    if not isinstance(text, str) or "e" in text.lower():
        raise ValueError(f'the multiplier {text!r} is not a text such as "3/4"')
    return Fraction(text)


def load_certificate(path: PathLike) -> Certificate:
    try:
        stored = json.loads(fixed(path).read_bytes())
        if not isinstance(stored, dict) or stored.get("format") != "wcc certificate":
            raise InputError(f"{path} is not a certificate of wcc prove")
        require_version(stored.get("version"), VERSION, str(path))
        statements = list(map(str, stored["statements"]))
        lemmas = [
            (
                {_number(number, len(statements)): _weight(weight) for number, weight in lemma["assumed"]},
                {_pair(*pair): _weight(weight) for *pair, weight in lemma["pairs"]},
            )
            for lemma in stored["lemmas"]
        ]

        def entry(item: object) -> Entry:
            if isinstance(item, list):
                return _number(item[0], len(statements)), tuple(map(entry, item[1]))
            return _number(item, len(lemmas))

        return Certificate(stored["about"], statements, lemmas, {str(n): entry(item) for n, item in stored["branches"]})
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"can't read {path}: {error.strerror}") from None
    except (ValueError, TypeError, LookupError, AttributeError, ZeroDivisionError, RecursionError) as error:
        raise InputError(f"the certificate {path} is damaged ({describe(error)})") from None
