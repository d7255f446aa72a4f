"""`wcc.Recorder`."""

import math
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Self

import numpy as np

from wcc.base.arrays import real_array
from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike, require_writable, write_text
from wcc.base.numbers import Array, to_floats
from wcc.base.reading import read_choice
from wcc.logs.log import Columns, Log
from wcc.logs.text import read_text

Row = tuple[list[float], list[float]]
MANY_OBJECTIVES = 5  # so many values for as many numbers in one column are a batch, and not one point


class Recorder:
    """An objective that keeps a log of its calls, for `wcc.audit`. Give it to any solver in place of ``fun``.

    Parameters
    ----------
    fun : callable
        ``fun(x, ...)`` returns the q values of a point, or a row of them for each row of ``x``. What it returns
        or raises is passed on unchanged. An exception is logged as a failed evaluation.
    path : path
        A new CSV file, to which each evaluation is added at once. A solver that calls ``fun`` in other
        processes needs it.
    points : {"rows", "columns"}
        How the solver lays out a batch. It is needed only where the shapes of ``x`` and the values allow both.

    Attributes
    ----------
    X, F : arrays of shape (m, n) and (m, q)

    Examples
    --------
    >>> recorded = Recorder(lambda x: [x[0] ** 2, (x[0] - 1) ** 2])
    >>> recorded([3]), recorded.F.tolist()
    ([9, 4], [[9.0, 4.0]])
    """

    def __init__(self, fun: Callable[..., object], path: PathLike | None = None, *, points: str | None = None) -> None:
        if not callable(fun):
            raise InputError(f"fun = {brief(fun)} must be callable")
        self.fun, self.path = fun, None if path is None else Path(path).absolute()
        self._rows: list[Row] = []  # with a file, only the failures that came before q was known
        self._process, self._n, self._q = os.getpid(), 0, 0
        self._in_rows = None if points is None else read_choice(points, "points", ("rows", "columns")) == "rows"
        self._failed_batches: list[Array] = []  # that came before their layout was known
        if self.path is not None:
            require_writable(self.path)
            if self.path.exists() and self.path.stat().st_size:
                raise InputError(f"{path} exists already; remove it, or choose another path")
            self.path.parent.mkdir(parents=True, exist_ok=True)

    def __deepcopy__(self, memo: object) -> Self:
        return self  # a solver that copies its problem must still write to this log

    def __call__(self, x: object, *arguments: object, **keywords: object) -> object:
        if self.path is None and os.getpid() != self._process:
            raise InputError("a Recorder that is called in another process needs a file: Recorder(fun, path)")
        given = to_floats(real_array(x, "x")).copy()  # before `fun` can change it
        if given.ndim > 2 or not given.size:
            raise InputError(f"x has shape {given.shape}; a Recorder takes one point, or a matrix of points")
        try:
            returned = self.fun(x, *arguments, **keywords)
        except Exception:
            self._add(given, np.empty(0))
            raise
        name = "what the objective returned"
        self._add(given, np.empty(0) if returned is None else to_floats(real_array(returned, name)))
        return returned

    def _add(self, x: Array, values: Array) -> None:
        if x.ndim == 2 and not values.size and self._in_rows is None and self._n not in x.shape:
            self._failed_batches.append(x)
            return
        in_rows = x.ndim < 2 or self._has_rows(x.shape, values.shape)
        points = np.atleast_2d(x if in_rows else x.T)
        if self._n not in (0, points.shape[1]):
            raise InputError(f"the number of variables changed from {self._n} to {points.shape[1]}")
        self._n, failed, self._failed_batches = points.shape[1], self._failed_batches, []
        for batch in failed:
            self._add(batch, np.empty(0))
        rows = (values if in_rows else values.T).reshape(len(points), -1).tolist()
        self._keep(
            [(p, row if any(map(math.isfinite, row)) else []) for p, row in zip(points.tolist(), rows, strict=True)]
        )

    def _has_rows(self, shape: tuple[int, ...], returned: tuple[int, ...]) -> bool:
        """Whether the points of a matrix are its rows, as pymoo's are, or its columns, as SciPy's are."""
        (height, width), has_failed = shape, returned == (0,)
        in_rows = (has_failed or height == 1 or returned[:1] == (height,)) and self._n in (0, width)
        in_columns = (has_failed or width == 1 or returned[-1:] == (width,)) and self._n in (0, height)
        if self._in_rows is not None:
            in_rows, in_columns = in_rows and self._in_rows, in_columns and not self._in_rows
        elif in_rows and in_columns and len(returned) == 2 and (height == 1 or height > width > 1):
            in_columns = False  # a population, with as many objectives as variables
        elif in_rows and in_columns and width == 1 and height not in range(2, MANY_OBJECTIVES):
            in_columns = False
        if in_rows and in_columns:
            raise InputError(
                f"x has shape {shape} and the values {returned}, so the points may be its rows or its columns; "
                'say which, as in Recorder(fun, points="rows")'
            )
        if not (in_rows or in_columns):
            raise InputError(
                f"the objective returned shape {returned} for x of shape {shape}; give values for each point"
            )
        self._in_rows = in_rows if min(shape) > 1 else self._in_rows
        return in_rows

    def _keep(self, rows: list[Row]) -> None:
        for _, values in rows:
            if values and self._q not in (0, len(values)):
                raise InputError(f"the number of objectives changed from {self._q} to {len(values)}")
            self._q = self._q or len(values)
        self._rows += rows
        if self.path is not None and self._q:
            rows, self._rows = self._rows, []
            with self.path.open("ab", buffering=0) as file:  # one write, so that processes don't mix their lines
                if sys.platform != "win32" and not file.tell():  # a second header would look like a second run
                    os.lockf(file.fileno(), os.F_LOCK, 0)
                file.write(_as_csv(rows, self._q, with_header=file.seek(0, os.SEEK_END) == 0).encode())

    def log(self) -> Log:
        if self.path is not None and self.path.exists() and self.path.stat().st_size:
            return read_text(self.path, Columns(run="all"))
        if not self._q:
            raise InputError("the Recorder has no evaluation with values yet")
        points, values = zip(*_filled(self._rows, self._q), strict=True)
        return Log(real_array(points, "the recorded x"), np.array(values), "a Recorder", is_printed=False)

    @property
    def X(self) -> Array:
        return self.log().x

    @property
    def F(self) -> Array:
        return self.log().fun

    def save(self, path: PathLike) -> None:
        """Write the log as a CSV file, with every digit."""
        write_csv(path, self.X, self.F)


def write_csv(path: PathLike, x: Array, fun: Array) -> None:
    """A row a point, under x1 … xn, f1 … fq."""
    rows = list(zip(to_floats(x).tolist(), to_floats(fun).tolist(), strict=True))
    write_text(path, _as_csv(rows, fun.shape[1], with_header=True))


def _filled(rows: list[Row], q: int) -> list[Row]:
    return [(x, values or [math.nan] * q) for x, values in rows]


def _as_csv(rows: list[Row], q: int, with_header: bool) -> str:
    header = [[f"x{i + 1}" for i in range(len(rows[0][0]))] + [f"f{i + 1}" for i in range(q)]] * with_header
    return "".join(",".join(map(str, cells)) + "\n" for cells in header + [x + f for x, f in _filled(rows, q)])
