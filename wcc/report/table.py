"""A table, and its forms in text, Markdown, LaTeX and HTML."""

import html
import shutil
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import sympy
from rich.cells import cell_len

from wcc.base.errors import InputError, brief
from wcc.base.escape import for_latex, for_markdown, printable
from wcc.base.frames import to_frame
from wcc.base.printing import show
from wcc.claims import symbols
from wcc.claims.claim import several
from wcc.report import typeset

WIDEST_TEXT = 118
ROWS_A_PAGE, TALL_ROWS_A_PAGE = 48, 18


class Math(NamedTuple):
    """A cell of mathematics. Any other cell is a str, and is escaped."""

    text: str
    latex: str
    html: str = ""

    @classmethod
    def of(cls, formula: sympy.Basic | Real | float, one_objective: bool = False) -> "Math":
        if not isinstance(formula, sympy.Basic | Real):
            raise InputError(f"Math.of takes a SymPy formula or a number, not {brief(formula)}")
        formula = sympy.sympify(formula)
        return cls(*(form(formula, one_objective) for form in (symbols.text, symbols.latex, typeset.formula)))

    def within(self, before: str, after: str, latex_before: str, latex_after: str) -> "Math":
        marked_up = html.escape(before) + (self.html or typeset.inline(self.text)) + html.escape(after)
        return Math(before + self.text + after, latex_before + self.latex + latex_after, marked_up)


Cell = str | Math


def _cell(value: object) -> Cell:
    if isinstance(value, str | Math):
        return value
    if isinstance(value, sympy.Basic):
        return Math.of(value)
    value = value.item() if isinstance(value, np.generic) else value
    return show(value) if value is None or (isinstance(value, Real) and not isinstance(value, bool)) else str(value)


def _plain(cell: Cell) -> str:
    return cell.text if isinstance(cell, Math) else printable(cell)


def wrap(text: str, indent: str = "") -> str:
    """A paragraph as wide as the terminal."""
    width = min(shutil.get_terminal_size((WIDEST_TEXT, 24)).columns, WIDEST_TEXT)
    return textwrap.fill(printable(text), max(width, 40), subsequent_indent=indent, break_on_hyphens=False)


@dataclass(frozen=True)
class Table:
    """``align`` has a letter a column: l (the default), r, or p for prose. A cell is text, a number or a formula."""

    title: str
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    align: str = ""
    notes: Sequence[str] = ()

    def __post_init__(self) -> None:
        notes = several(self.notes)
        for text in (text for text in (self.title, *notes) if not isinstance(text, str)):
            raise InputError(f"a table's title and notes must be text, not {brief(text)}")
        given = [self.header, *self.rows]
        for other in (row for row in given if isinstance(row, str | Mapping) or not isinstance(row, Iterable)):
            raise InputError(f"a table's header and each of its rows must be a list of cells, not {brief(other)}")
        header, *rows = ([_cell(value) for value in row] for row in given)
        align = self.align or "l" * len(header)
        if len(align) != len(header) or set(align) - set("lrp"):
            raise InputError(f"align = {align!r} must have l, r or p for each of the table's {len(header)} columns")
        for number, row in enumerate(rows, 1):
            if len(row) != len(header):
                raise InputError(f"row {number} of the table has {len(row)} cells, and its header {len(header)}")
        for name, value in {"header": header, "rows": rows, "align": align, "notes": notes}.items():
            object.__setattr__(self, name, value)

    def _cells(self, render: Callable[[Cell], str]) -> list[list[str]]:
        return [[render(cell) for cell in row] for row in (self.header, *self.rows)]

    def text(self) -> str:
        cells = self._cells(_plain)
        widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
        cells.insert(1, ["─" * min(width, 64) for width in widths])

        def padded(cell: str, width: int, side: str) -> str:
            space = " " * (width - cell_len(cell))
            return space + cell if side == "r" else cell + space

        lines = ["  ".join(map(padded, row, widths, self.align)).rstrip() for row in cells]
        notes = ["", *(wrap(note, "    ") for note in self.notes)] if self.notes else []
        return "\n".join([*([wrap(self.title), ""] if self.title else []), *lines, *notes])

    def markdown(self) -> str:
        def render(cell: Cell) -> str:
            return "$" + cell.latex.replace("|", r"\vert ") + "$" if isinstance(cell, Math) else for_markdown(cell)

        cells = self._cells(render)
        cells.insert(1, ["--:" if side == "r" else "---" for side in self.align])
        lines = "\n".join("| " + " | ".join(row) + " |" for row in cells)
        return "\n\n".join([f"**{for_markdown(self.title)}**", lines, *map(for_markdown, self.notes)])

    def latex(self) -> str:
        """A table environment for each page that it takes. It needs amsmath, amssymb and graphicx."""
        tall = any(isinstance(cell, Math) and r"\frac" in cell.latex for row in self.rows for cell in row)
        if len(self.rows) > (most := TALL_ROWS_A_PAGE if tall else ROWS_A_PAGE):
            title = self.title.removesuffix(" (continued)") + " (continued)"
            first, rest = (
                replace(self, rows=self.rows[:most], notes=()),
                replace(self, title=title, rows=self.rows[most:]),
            )
            return f"{first.latex()}\n{rest.latex()}"

        def render(cell: Cell) -> str:
            return rf"$\displaystyle {cell.latex}$" if isinstance(cell, Math) else for_latex(cell)

        header, *rows = [" & ".join(row) + r" \\" for row in self._cells(render)]
        prose = f"p{{{16 / (self.align.count('p') + 1):.1f}cm}}"
        columns = "".join(prose if side == "p" else side for side in self.align)
        return "\n".join([
            r"\begin{table}[ht]",
            rf"\centering\renewcommand{{\arraystretch}}{{{2.4 if tall else 1.15}}}",
            rf"\caption{{{for_latex(self.title)}}}\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            *[rf"\begin{{tabular}}{{{columns}}}\hline", header + r" \hline", *rows, r"\hline\end{tabular}}"],
            r"\par\smallskip\raggedright\footnotesize",
            *(for_latex(note) + r"\par" for note in self.notes),
            r"\end{table}",
        ])  # fmt: skip

    def html(self) -> str:
        def render(cell: Cell) -> str:
            return cell.html or typeset.inline(cell.text) if isinstance(cell, Math) else html.escape(printable(cell))

        header, rows = [typeset.inline(_plain(cell)) for cell in self.header], self._cells(render)[1:]

        def line(row: list[str], tag: str) -> str:
            cells = (f'<{tag} class="{side}">{cell}</{tag}>' for cell, side in zip(row, self.align, strict=True))
            return "<tr>" + "".join(cells) + "</tr>"

        body = "\n".join([line(header, "th"), *(line(row, "td") for row in rows)])
        notes = "".join(f'<p class="note">{typeset.inline(note)}</p>' for note in self.notes)
        return f'<div class="scroll"><table>\n{body}\n</table></div>\n{notes}'

    def __str__(self) -> str:
        return self.text()

    def _repr_html_(self) -> str:
        return f"<p><b>{html.escape(self.title)}</b></p>" * bool(self.title) + self.html()

    def to_pandas(self) -> Any:
        header, *rows = self._cells(_plain)
        return to_frame(rows, header)

    def to_dict(self) -> dict[str, Any]:
        header, *rows = self._cells(_plain)
        return {"title": self.title, "header": header, "rows": rows, "notes": list(self.notes), "latex": self.latex()}


def latex_document(tables: Sequence[Table]) -> str:
    """A whole file for pdflatex."""
    preamble = r"\documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{amsmath,amssymb,graphicx}"
    return "\n".join([preamble, r"\begin{document}", *(table.latex() for table in tables), r"\end{document}", ""])
