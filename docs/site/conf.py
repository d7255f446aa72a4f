"""Sphinx's settings."""

from sphinx.application import Sphinx

import wcc

project, release, copyright = "wcc", wcc.__version__, "The wcc contributors"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx.ext.napoleon"]

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
highlight_language = "text"

default_role = "literal"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar, napoleon_use_param, napoleon_use_rtype = True, False, False

html_theme, html_title = "furo", "wcc"
html_static_path, html_css_files = ["style.css"], ["style.css"]
html_copy_source = html_use_index = False


def _keep_bars(app: Sphinx, what: str, name: str, value: object, options: object, lines: list[str]) -> None:
    """In our docstrings |K| is a size, and not a substitution."""
    lines[:] = [line.replace("|", r"\|") for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _keep_bars)
