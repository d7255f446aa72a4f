"""The columns of a trace, and what makes a stored one consistent."""

from dataclasses import fields
from typing import Any

import numpy as np

from wcc.base.numbers import Array

# Shapes, in points P, start points S, explorations E, iterations K, direction sets D, and n, q and r.
REAL_COLUMNS = {
    "x_scale": "n",
    "f_scale": "q",
    "start_steps": "Sr",
    "x": "Pn",
    "fun": "Pq",
    "accepted_step": "P",
    "accepted_margin": "P",
    "steps": "Er",
    "direction_sets": "Drn",
}
INDEX_COLUMNS = {
    "accepted_along": "P",
    "accepted_at": "P",
    "removed_by": "P",
    "centre": "E",
    "direction_set": "E",
    "clipped": "E",
    "points_after": "E",
    "nfev_after": "E",
    "trials_after": "E",
    "explorations_after": "K",
}
COLUMNS = REAL_COLUMNS | INDEX_COLUMNS


def check_fields(record: Any) -> None:
    """Raise ValueError unless the plain fields of a dataclass have their declared types."""
    for field in fields(record):
        value: Any = getattr(record, field.name)
        if field.type in (int, str, bool) and (type(value) is not field.type or (isinstance(value, int) and value < 0)):
            raise ValueError(f"{field.name} is not valid")


def _sizes(columns: dict[str, Array]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for name, shape in COLUMNS.items():
        column = columns[name]
        dtype = columns["x"].dtype if name in REAL_COLUMNS else np.dtype(np.int64)
        if column.dtype != dtype or (name in REAL_COLUMNS and dtype not in (float, object)):
            raise ValueError(f"column {name} has the wrong type")
        if column.ndim != len(shape) or tuple(map(sizes.setdefault, shape, column.shape)) != column.shape:
            raise ValueError(f"column {name} has the wrong shape")
        if dtype == np.float64 and not np.isfinite(column).all():
            raise ValueError(f"column {name} is not finite")
    return sizes


def check_columns(columns: dict[str, Array], one_centre: bool) -> None:
    """Raise ValueError unless the columns fit together, so that no measure can index outside them."""
    size = _sizes(columns)

    def within(name: str, low: object, high: object) -> bool:
        return bool(((low <= columns[name]) & (columns[name] < high)).all())

    points = np.concatenate([[size["S"]], columns["points_after"], [size["P"]]])
    explorations = np.diff(columns["explorations_after"], prepend=0)
    removed_by = columns["removed_by"]
    conditions = {
        "sizes": size["n"] > 0 and (size["P"] == 0 or min(size["S"], size["q"]) > 0),
        "steps": all((columns[name] > 0).all() for name in ("start_steps", "steps", "x_scale", "f_scale")),
        "points_after": (np.diff(points) >= 0).all() and within("points_after", 0, size["P"] + 1),
        "explorations_after": within("explorations_after", 1, size["E"] + 1)
        and (explorations == 1 if one_centre else explorations >= 1).all(),
        "centre": within("centre", 0, points[:-2]),
        "direction_set": within("direction_set", -1, size["D"]),
        "accepted_along": within("accepted_along", -1, size["r"]),
        "removed_by": within("removed_by", -1, size["P"])
        and ((removed_by < 0) | (removed_by > np.arange(size["P"]))).all(),
    }
    for name, satisfied in conditions.items():
        if not satisfied:
            raise ValueError(f"its {name} column is inconsistent")
