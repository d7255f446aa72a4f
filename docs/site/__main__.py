"""Copy the Markdown into build/site-source, add the generated pages, and run Sphinx. Arguments go to Sphinx."""

import re
import shutil
import sys
from pathlib import Path

from sphinx.cmd.build import build_main

from docs.site.contents import add_contents, links
from docs.site.gallery import add_gallery
from docs.site.notebook import add_notebook
from docs.site.reference import add_reference

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SOURCE, SITE = ROOT / "build" / "site-source", ROOT / "build" / "site"


def copy_pages() -> None:
    """With each file that a page links to, which Sphinx then offers for download."""
    for folder in ("docs", "paper_figures"):
        shutil.copytree(ROOT / folder, SOURCE / folder, ignore=shutil.ignore_patterns("site", "__pycache__"))
    (SOURCE / "theory").mkdir()
    for page in (ROOT / "theory").glob("*.md"):
        shutil.copy(page, SOURCE / "theory")
    shutil.copy(ROOT / "README.md", SOURCE / "index.md")
    for page in list(SOURCE.rglob("*.md")):
        text = page.read_text(encoding="utf-8")
        for target in ((page.parent / link).resolve() for link in links(text)):
            if not target.exists() and (original := ROOT / target.relative_to(SOURCE)).is_file():
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(original, target)
        page.write_text(for_the_site(page, text), encoding="utf-8")


def for_the_site(page: Path, text: str) -> str:
    """A link to an example leads to its page, and a table's bold title becomes a heading."""
    if page.parent.name == "paper_figures":
        return re.sub(r"\A\*\*(.*)\*\*", r"# \1", text)
    folder = "" if page.parent.name == "gallery" else "gallery/"
    return re.sub(rf"\]\(({folder}\w+)\.py\)", r"](\1.md)", text) if "docs" in page.relative_to(SOURCE).parts else text


def main() -> int:
    for folder in (SOURCE, SITE):
        shutil.rmtree(folder, ignore_errors=True)
    copy_pages()
    add_gallery(SOURCE / "docs" / "gallery")
    add_reference(SOURCE / "docs")
    add_notebook(SOURCE / "docs" / "tutorial.md")
    add_contents(SOURCE)
    status = build_main(["--quiet", "--fail-on-warning", "-c", str(HERE), *sys.argv[1:], str(SOURCE), str(SITE)])
    print(f"The site is {(SITE / 'index.html').relative_to(ROOT)}." if status == 0 else "The site has errors.")
    return status


if __name__ == "__main__":
    sys.exit(main())
