"""A page for each example of the gallery: its statement, its code, and what it prints and draws."""

import ast
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import wcc.theories.dfmo.algorithms

# An example that imports its algorithms shows them too.
IMPORTED = {"dfmo": wcc.theories.dfmo.algorithms}


def _fenced(language: str, text: str) -> str:
    return f"```{language}\n{text.strip()}\n```"


def _write_page(example: Path) -> None:
    text = example.read_text(encoding="utf-8")
    module = ast.parse(text)
    code = "\n".join(text.splitlines()[module.body[0].end_lineno :])
    environment = os.environ | {"COLUMNS": "88"}
    printed = subprocess.check_output([sys.executable, example.name], cwd=example.parent, env=environment)
    parts = [str(ast.get_docstring(module)), "## The code", f"[Download {example.name}]({example.name})"]
    parts += [_fenced("python", code), "## What it prints", _fenced("text", printed.decode())]
    parts += [f"![The cost against 1/ε]({example.stem}/scaling.png)"]
    if imported := IMPORTED.get(example.stem):
        parts += ["## The algorithms", _fenced("python", Path(str(imported.__file__)).read_text(encoding="utf-8"))]
    example.with_suffix(".md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def add_gallery(folder: Path) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(_write_page, sorted(folder.glob("*.py"))))
