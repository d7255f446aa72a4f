"""Writing each table and figure with its data, and the index of their captions."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from wcc import plots
from wcc.base.escape import csv_of_rows
from wcc.base.files import write_text
from wcc.base.numbers import to_float
from wcc.report.plots.style import COLUMN, new_figure, styled
from wcc.report.table import Table, latex_document

Rows = list[dict[str, Any]]
PAGE_WIDTH = 7.0  # inches: two columns
DIGITS, LONGEST_COUNT = 4, 10**8


def drawn_lines(figure: Figure) -> Rows:
    """The data of a figure that consists of labelled lines."""
    return [
        {"panel": panel, "series": line.get_label(), "x": x, "y": y}
        for panel, ax in enumerate(figure.axes, start=1)
        for line in ax.lines
        if not str(line.get_label()).startswith("_")
        for x, y in np.asarray(line.get_xydata()).tolist()
        if not np.isnan(x)
    ]


def _rounded(rows: Rows) -> Rows:
    """Later digits mean nothing in a figure, and differ from one processor to another. Counts keep theirs."""

    def cell(value: object) -> object:
        if isinstance(value, bool) or not isinstance(value, Real) or not abs(number := to_float(value)) < math.inf:
            return value
        return value if number.is_integer() and abs(number) < LONGEST_COUNT else float(f"{number:.{DIGITS}g}")

    return [{name: cell(value) for name, value in row.items()} for row in rows]


class Gallery:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._tables: dict[str, Table] = {}
        self._figures: list[str] = []

    def table(self, name: str, table: Table) -> None:
        self._tables[name] = table
        write_text(self._folder / f"{name}.tex", table.latex() + "\n")
        write_text(self._folder / f"{name}.md", table.markdown() + "\n")

    def file(self, name: str, text: str) -> Path:
        write_text(path := self._folder / name, text)
        return path

    @contextmanager
    def figure(
        self, name: str, caption: str, data: Rows | None = None, grid: Sequence[int] = (1, 1), height: float = COLUMN[1]
    ) -> Iterator[Any]:
        """Axes to draw on: one column wide, or a page wide if there are several across."""
        with styled():
            figure = new_figure(PAGE_WIDTH if grid[1] > 1 else COLUMN[0], height)
            yield figure.subplots(grid[0], grid[1])
        for suffix in ("pdf", "png"):
            plots.save(figure, self._folder / f"{name}.{suffix}")
        write_text(self._folder / f"{name}.csv", csv_of_rows(_rounded(drawn_lines(figure) if data is None else data)))
        picture = f'<img src="{name}.png" width="{round(115 * figure.get_figwidth())}" alt="{name}">'
        text = textwrap.fill(f"{caption} [PDF]({name}.pdf), [data]({name}.csv).", 110, break_on_hyphens=False)
        self._figures.append(f"### {name}\n\n{picture}\n\n{text}")

    def write_index(self, first: str) -> None:
        """List the figures as they were drawn, but those whose names start with ``first`` at the top."""
        write_text(self._folder / "tables.tex", latex_document(list(self._tables.values())))
        links = [f"- [{table.title}]({name}.md), and as [LaTeX]({name}.tex)" for name, table in self._tables.items()]
        parts = [
            "# Tables and figures",
            "`make paper` writes this folder from real runs; `experiments/paper` and `experiments/studies` hold the "
            "settings.\n[tables.tex](tables.tex) has all the tables, and compiles with pdflatex. "
            f"Each figure's data keep {DIGITS} significant digits,\nbut for counts.",
            "## Tables",
            "\n".join(links),
            "## Figures",
            *sorted(self._figures, key=lambda entry: not entry.startswith(f"### {first}")),
        ]
        write_text(self._folder / "README.md", "\n\n".join(parts) + "\n")
