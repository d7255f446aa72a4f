"""The tutorial as a Jupyter notebook."""

import re
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook


def add_notebook(page: Path) -> None:
    """The quoted output is left out, since the cells print their own; so are links, which would lead nowhere."""
    text = page.read_text(encoding="utf-8")
    plain = re.sub(r"\[([^]]*)\]\([\w./#-]+\)", r"\1", re.sub(r"^```output\n.*?^```\n", "", text, flags=re.M | re.S))
    pieces = re.split(r"^```python\n(.*?)^```\n", plain, flags=re.M | re.S)
    cells = [
        (new_markdown_cell, new_code_cell)[i % 2](piece.strip()) for i, piece in enumerate(pieces) if piece.strip()
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), notebook := page.with_suffix(".ipynb"))
    offer = f"\n\n[Download this page as a notebook]({notebook.name}).\n\n## "
    page.write_text(text.replace("\n\n## ", offer, 1), encoding="utf-8")
