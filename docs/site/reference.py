"""The reference, from the docstrings and from the commands' own help."""

import inspect
import io
import re
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path

import sympy

import wcc
from docs.site.contents import append, toctree
from wcc.claims import printing, symbols
from wcc.claims.terms import Sequence
from wcc.cli import app, run


def _symbols() -> list[str]:
    rows, functions = [], []
    for name, value in vars(symbols).items():
        if isinstance(value, Sequence):
            rows.append(
                (f"{name}[k]", printing.SEQUENCES[name].latex.replace("@", "k"), printing.SEQUENCES[name].meaning)
            )
        elif isinstance(value, sympy.Symbol) and name in printing.SYMBOLS:
            rows.append((name, printing.SYMBOLS[name].latex, printing.SYMBOLS[name].meaning))
        elif inspect.isfunction(value) and not name.startswith("_"):
            functions.append(f".. autofunction:: wcc.claims.symbols.{name}\n")
    table = [
        ".. list-table::",
        "   :header-rows: 1",
        "   :widths: auto",
        "",
        "   * - Name",
        "     - Printed as",
        "     - Meaning",
    ]
    table += [f"   * - ``{name}``\n     - :math:`{latex}`\n     - {meaning}" for name, latex, meaning in rows]
    return [*table, "", *functions]


def _entry(module: str, name: str) -> str:
    value = getattr(import_module(module), name)
    if module != "wcc" and name in wcc.__all__ and value is getattr(wcc, name):
        return ""
    if inspect.isclass(value):
        return f".. autoclass:: {module}.{name}\n   :members:\n   :inherited-members: BaseException, str, tuple\n"
    if inspect.isfunction(value):
        return f".. autofunction:: {module}.{name}\n"
    return "" if inspect.ismodule(value) or name.startswith("_") else f".. py:data:: {module}.{name}\n"


def _module_page(module: str) -> str:
    names = getattr(import_module(module), "__all__", None)
    entries = _symbols() if names is None else [_entry(module, name) for name in sorted(names, key=str.swapcase)]
    return "\n".join([module, "=" * len(module), "", f".. automodule:: {module}", "", *entries])


def _help(command: str) -> str:
    with redirect_stdout(io.StringIO()) as printed:
        run([command, "--help"])
    return f"\n### wcc {command}\n\n```text\n{printed.getvalue()}```\n"


def add_reference(docs: Path) -> None:
    """The public modules are those in the table of api.md."""
    api, row = docs / "api.md", re.compile(r"^\| `(wcc[\w.]*)` \|", re.MULTILINE)
    modules = row.findall(text := api.read_text(encoding="utf-8"))
    (docs / "api").mkdir()
    for module in modules:
        (docs / "api" / f"{module}.rst").write_text(_module_page(module), encoding="utf-8")
    pages = toctree(f"api/{module}" for module in modules)
    api.write_text(row.sub(r"| [`\1`](api/\1.rst) |", text) + pages, encoding="utf-8")
    commands = [command.callback.__name__ for command in app.registered_commands if command.callback]
    append(docs / "commands.md", "\n## Every command and flag\n" + "".join(map(_help, commands)))
