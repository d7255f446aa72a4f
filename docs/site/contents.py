"""The order of the site's pages. It is read from the links of the Markdown, so that GitHub shows the same order."""

import re
from collections.abc import Iterable
from pathlib import Path

LINK = re.compile(r"\]\(([\w./-]+)(?:#[^)]*)?\)")


def links(text: str) -> list[str]:
    """The files that a text links to, each once."""
    return list(dict.fromkeys(LINK.findall(text)))


def toctree(pages: Iterable[str], caption: str = "") -> str:
    options = [":hidden:", *([f":caption: {caption}"] if caption else [])]
    return "\n".join(["", "```{toctree}", *options, "", *(page.removesuffix(".md") for page in pages), "```", ""])


def append(page: Path, text: str) -> None:
    page.write_text(page.read_text(encoding="utf-8") + text, encoding="utf-8")


def add_contents(source: Path) -> None:
    """A section of the sidebar for each of docs/README.md. Below some pages come those that they link to."""
    for section in (source / "docs" / "README.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        pages = [(source / "docs" / link).resolve().relative_to(source).as_posix() for link in links(section)]
        append(source / "index.md", toctree(pages, section.partition("\n")[0]))
    orphan = source / "docs" / "README.md"
    orphan.write_text("---\norphan: true\n---\n" + orphan.read_text(encoding="utf-8"), encoding="utf-8")
    for name, after, folder in (
        ("theory/README.md", "## Contents", "."),
        ("paper_figures/README.md", "## Tables", "."),
        ("docs/gallery/README.md", "# Gallery", "."),
        ("docs/benchmarks.md", "# Benchmarks", "benchmarks"),
    ):
        listed = links((source / name).read_text(encoding="utf-8").partition(after)[2])
        append(
            source / name,
            toctree(link for link in listed if link.endswith(".md") and Path(link).parent == Path(folder)),
        )
