"""The files of COCO and NOMAD whose headers are no list of names, rewritten line for line as plain tables."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from wcc.base.errors import InputError

TOTAL = re.compile(r"% evaluations = (\d+)")  # COCO ends an archive with this
_ARCHIVE = re.compile(r"% function evaluation \| (\d+) objectives")
_ONE_OBJECTIVE = "% f evaluations | g evaluations |"
_INDICATOR = "% function evaluation | indicator value"
_CACHED = re.compile(r"\s*\(([^()]*)\)\s*(\S+)\s*\(([^()]*)\)")
_NOMADS_CONSTRAINTS = ("PB", "EB", "CSTR", "PEB", "F")


def _numbered(letter: str, count: int) -> list[str]:
    return [f"{letter}{i + 1}" for i in range(count)]


def is_cocos(head: list[str]) -> bool:
    return any(line.startswith((_ONE_OBJECTIVE, _INDICATOR)) or _ARCHIVE.match(line) for line in head[:5])


def from_coco(lines: list[str]) -> Iterator[str]:
    points: set[tuple[str, ...]] = set()
    has_one_objective = False
    for line, following in zip(lines, [*lines[1:], "%"], strict=True):
        cells, width = line.split(), 0 if following.startswith("%") else len(following.split())
        if line.startswith(_INDICATOR):
            raise InputError("it holds COCO's hypervolume indicator and no evaluations; give a file from archive/")
        if (archive := _ARCHIVE.match(line)) and width:
            q = int(archive[1])
            line = " ".join(["evaluation", *_numbered("f", q), *_numbered("x", width - 1 - q)]) + "\n"
        elif line.startswith(_ONE_OBJECTIVE) and width:
            names = ["evaluation", "g_evaluations", "best_gap", "f1", "best_f", *_numbered("x", width - 5)]
            line, points, has_one_objective = " ".join(names) + "\n", set(), True
        elif has_one_objective and len(cells) > 4 and not line.startswith("%"):
            if cells[1] != "0" or cells[4].isdecimal():
                raise InputError("COCO logs no values of a problem's constraints, so the feasible rows are unknown")
            if not width and tuple(cells[5:] or cells[3:4]) in points:  # a run ends with its best point again
                line = f"% evaluations = {cells[0]}\n"
            points.add(tuple(cells[5:] or cells[3:4]))
        yield line


def is_nomads_cache(head: list[str]) -> bool:
    return any(line.startswith("BB_OUTPUT_TYPE") for line in head[:2]) and any(map(_CACHED.match, head))


def from_nomads_cache(lines: Iterable[str]) -> Iterator[str]:
    """The header takes the place of the line that names the types of the outputs."""
    before, outputs = [], []
    for line in lines:
        if line.startswith("BB_OUTPUT_TYPE"):
            letters = ["f" if t == "OBJ" else "g" if t in _NOMADS_CONSTRAINTS else f"{t}_" for t in line.split()[1:]]
            outputs = [f"{letter}{letters[: i + 1].count(letter)}" for i, letter in enumerate(letters)]
        if not (cached := _CACHED.match(line)):
            before.append("\n")
            continue
        x, values = cached[1].split(), cached[3].split()
        if outputs:
            before[-1], count, outputs = ",".join([*_numbered("x", len(x)), *outputs, "state"]) + "\n", len(outputs), []
        state = "ok" if cached[2].endswith("EVAL_OK") else "waiting" if "NOT_STARTED" in cached[2] else "failed"
        yield from before
        yield ",".join([*x, *(values if len(values) == count else ["nan"] * count), state]) + "\n"
        before = []


def iohs_direction(path: Path) -> tuple[bool] | None:
    """Whether the objective of an IOHexperimenter file is maximized, which the summary in the folder above says."""
    for summary in path.absolute().parent.parent.glob("IOHprofiler_*.json"):
        with suppress(OSError, ValueError, LookupError, TypeError):
            about = json.loads(summary.read_bytes())
            if any(Path(scenario["path"]).name == path.name for scenario in about["scenarios"]):
                return (about["maximization"] is True,)
    return None
