"""What `wcc problems` says of each built-in problem."""

import inspect
from dataclasses import dataclass

from wcc.base.toml import TomlFile
from wcc.loading.builtin import LITERATURE, named
from wcc.loading.formulas import read_formulas
from wcc.loading.naming import defaults_of
from wcc.report.table import Table

LITERATURE_NOTES = (
    "Checked: the values of each were compared with those of newtonMOP's Fortran, and “values” names a second "
    "library that gives the same.",
    "These have no bounds, as the theory has none, and all start from x[i] = 0.9·(−1)^i/i. "
    "`wcc problems NAME` prints one's file, with its source.",
)


@dataclass(frozen=True)
class Entry:
    """``n`` and ``q`` are those at the parameters' defaults. Only a problem from the literature has a ``source``."""

    name: str
    n: int
    q: int
    parameters: dict[str, object]
    summary: str
    source: str | None = None
    checked: str | None = None

    def cells(self) -> list[str]:
        listed = ",".join(f"{key}={value}" for key, value in self.parameters.items())
        return [self.name, str(self.n), str(self.q), listed, self.summary]


def describe(name: str) -> Entry:
    if name in LITERATURE:
        file = TomlFile(LITERATURE[name])
        problem, defaults, about = read_formulas(file, {}), defaults_of(file), file.table["about"]
    else:
        build, summary = named(name)
        signature, problem, about = inspect.signature(build), build(), {"summary": summary}
        defaults = {key: parameter.default for key, parameter in signature.parameters.items()}
    return Entry(name, len(problem.variables), len(problem.objectives), defaults, **about)


def tables(listed: list[Entry]) -> list[Table]:
    own, published = [e for e in listed if not e.source], [e for e in listed if e.source]
    sharing: dict[str, list[str]] = {}
    for entry in own:
        sharing.setdefault(entry.cells()[3], []).append(entry.name)
    notes = [f"{', '.join(names)}: {defaults}" for defaults, names in sharing.items() if defaults]
    rows = [[*cells[:3], cells[4]] for cells in map(Entry.cells, own)]
    header = ["name", "n", "q", "parameters", "what it is", "checked"]
    both = [
        Table(
            "wcc's own",
            ["name", "n", "q", "what it is"],
            rows,
            "lrrl",
            notes and ["Parameters, as in NAME:key=value,…", *notes],
        ),
        Table(
            "From the literature",
            header,
            [[*e.cells(), e.checked or "no"] for e in published],
            "lrrlll",
            LITERATURE_NOTES,
        ),
    ]
    return [table for table in both if table.rows]
