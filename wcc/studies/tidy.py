"""The records of several runs as tidy rows, series and fits."""

import itertools
import json
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wcc.base.frames import to_frame
from wcc.base.numbers import to_float
from wcc.base.reading import read_choice, read_fraction
from wcc.blackbox.methods import METHOD_TITLES
from wcc.claims import Standing, Verdict
from wcc.measures.fits import QUANTITIES, Series, read_quantity
from wcc.studies.family import SIZE
from wcc.studies.job import Row

if TYPE_CHECKING:
    import pandas

PART_OF_A_METHOD = ("selection",)  # always in a label
Group = tuple[tuple[str, object], ...]


def _identity(record: Row) -> Row:
    """What tells one run from another, seeds apart."""
    settings = record["settings"]
    analysis = {key: value for key, value in settings["analysis"].items() if key != "eps"}
    parameters = {"problem_seed" if key == "seed" else key: value for key, value in settings["parameters"].items()}
    values = {**parameters, **settings["algorithm"], **analysis}
    flat = {key: json.dumps(value) if isinstance(value, list) else value for key, value in values.items()}
    return {"problem": settings["problem"], "method": settings["method"]} | flat


def _described(record: Row) -> Row:
    """The columns that every row about a run starts with."""
    return dict(_identity(record) | {"seed": record["settings"]["seed"]} | record["run"])


def _number(value: object) -> float:
    """A record's number. One beyond the range of floats is stored as text."""
    if value is None:
        return np.nan
    if isinstance(value, float | int) or (isinstance(value, str) and "/" not in value):
        return float(value) if isinstance(value, str) else to_float(value)
    return to_float(read_fraction(value, "a value"))


def _without(group: Row | Group, key: str) -> Group:
    return tuple(item for item in dict(group).items() if item[0] != key)


class Tidy:
    """What a study and `wcc.scaling` have in common: ``records`` of runs, each with counts ``against`` a variable."""

    records: list[Row]
    against: str
    count: str
    statistic: str | float | None = None

    def _tidy(self, part: str) -> Iterator[tuple[Row, Row]]:
        for record in self.records:
            described = _described(record)
            yield from ((record, described | row) for row in record[part])

    @cached_property
    def rows(self) -> list[Row]:
        """One for each run and ε. A count is None where the run did not reach ε."""
        return [row | {"reached": row.get(self.count) is not None} for _, row in self._tidy("counts")]

    @cached_property
    def claims(self) -> list[Row]:
        """One for each run and verdict. ``asked`` is true of a claim that the study named."""
        return [
            dict(_without(_without(row, "source"), "statement"))
            | {"asked": row["id"] in record["about"].get("asked", ())}
            for record, row in self._tidy("claims")
        ]

    @property
    def violations(self) -> list[Row]:
        """Those of statements that are held to be true, and of those that were asked for."""
        violated = (row for row in self.claims if row["verdict"] == Verdict.VIOLATED)
        return [row for row in violated if row["standing"] == Standing.PROVED or row["asked"]]

    @property
    def runs(self) -> list[Row]:
        """One for each run."""
        return [_described(record) | record["versions"] for record in self.records]

    @property
    def caveats(self) -> list[str]:
        """What limits the meaning of the counts."""
        return list(dict.fromkeys(caveat for record in self.records for caveat in record["about"].get("caveats", ())))

    @cached_property
    def _groups(self) -> dict[Group, list[tuple[Row, Row]]]:
        """Records and rows, by all settings but the variable. A family has a member for each ε, so its size is none."""
        groups: dict[Group, list[tuple[Row, Row]]] = {}
        for record in self.records:
            group, described = _without(_identity(record), self.against), _described(record)
            rows = [(record, described | row) for row in record["counts"]]
            if self.against == "eps":
                groups.setdefault(group, []).extend(rows)
            else:
                for pair in rows:
                    groups.setdefault((*group, ("eps", pair[1]["eps"])), []).append(pair)
        places = {group: {(row["eps"], row["seed"]) for _, row in rows} for group, rows in groups.items()}
        cells = Counter((_without(group, SIZE), place) for group in groups for place in places[group])
        no_family = {family for (family, _), members in cells.items() if members > 1}
        merged: dict[Group, list[tuple[Row, Row]]] = {}
        for group, rows in groups.items():
            merged.setdefault(group if (family := _without(group, SIZE)) in no_family else family, []).extend(rows)
        return merged

    @cached_property
    def _series(self) -> dict[str, list[tuple[Row, Series]]]:
        return {
            quantity: [
                (dict(group), self._one_series(quantity, rows))
                for group, rows in self._groups.items()
                if (quantity in rows[0][1] if rows else quantity == self.count)
            ]
            for quantity in QUANTITIES
        }

    def series(self, quantity: str) -> list[tuple[Row, Series]]:
        """A count against the variable, for each combination of the other settings."""
        return list(self._series[read_quantity(quantity, "quantity")])

    def _one_series(self, quantity: str, found: list[tuple[Row, Row]]) -> Series:
        rows = [row for _, row in found]
        xs = [1 / _number(row["eps"]) if self.against == "eps" else _number(row[self.against]) for row in rows]
        x, places = np.unique(xs, return_inverse=True)
        seeds, columns = np.unique([row["seed"] for row in rows], return_inverse=True)
        shape = len(x), max(len(seeds), 1)
        counts, bounds, reached = np.zeros(shape), np.full(shape, np.nan), np.zeros(shape, dtype=bool)
        for row, *cell in zip(rows, places, columns, strict=True):
            so_far = row["nfev" if quantity.startswith("nf") else "nit"]
            reached[*cell] = row[quantity] is not None
            counts[*cell] = so_far if row[quantity] is None else row[quantity]
            bounds[*cell] = _number(row.get(f"{quantity}_bound"))
        known = (record["about"].get("exponents", {}).get(quantity) for record, _ in found if self.against == "eps")
        theory = max(filter(None, known), default=None)
        return Series(quantity, self.against, x, counts, reached, bounds, theory, self.statistic)

    @cached_property
    def fits(self) -> list[Row]:
        """One for each series and quantity. ``least_slack`` is the smallest ratio of a bound to its count."""
        return [
            identity
            | {"quantity": quantity, "against": "1/eps" if self.against == "eps" else self.against}
            | one.fit()._asdict()
            | {"least_slack": one.least_slack, "theory": one.theory}
            for quantity in QUANTITIES
            for identity, one in self.series(quantity)
        ]

    def labelled(self, quantity: str) -> dict[str, Series]:
        """The series, each named by its method and by the settings that set it apart."""
        found = self.series(quantity)
        titles = METHOD_TITLES | {r["settings"]["method"]: t for r in self.records if (t := r["about"].get("title"))}
        settings = {(identity["method"], key, value) for identity, _ in found for key, value in identity.items()}
        telling = {key for (_, key), values in Counter(setting[:2] for setting in settings).items() if values > 1}
        for identity, other in itertools.pairwise(sorted((one for one, _ in found), key=lambda one: one["method"])):
            if identity["method"] == other["method"]:
                telling |= identity.keys() ^ other.keys()
        if len({identity["problem"] for identity, _ in found}) > 1:
            telling.add("problem")

        def label(identity: Row) -> str:
            shown = {key: value for key, value in identity.items() if key in (*telling, *PART_OF_A_METHOD)}
            details = (str(value) if key == "problem" else f"{key}={value}" for key, value in shown.items())
            return ", ".join([str(titles.get(identity["method"], identity["method"])), *details])

        return {label(identity): one for identity, one in found}

    def to_pandas(self, table: str = "results") -> "pandas.DataFrame":
        """The rows of results.csv, or of "fits", "claims" or "runs". Only this needs pandas."""
        name = read_choice(table, "table", ("results", "fits", "claims", "runs"))
        return to_frame(getattr(self, "rows" if name == "results" else name))
