"""``wcc problems``."""

from dataclasses import asdict
from typing import Annotated

import typer

from wcc.base.errors import InputError, unknown
from wcc.cli import options as flag
from wcc.cli.terminal import print_json


def problems(
    name: Annotated[str | None, typer.Argument(help="Describe this one, or print its file to start from.")] = None,
    json: flag.Json = False,
) -> None:
    """List the built-in problems, with their parameters and how each was checked."""
    from wcc.loading import builtin, catalogue
    from wcc.loading.builtin import LITERATURE

    names = list(builtin.names())
    if name is not None:
        if not (found := builtin.spelled(name)):
            raise InputError(unknown("problem", name, names))
        names = [found]
    entries = [catalogue.describe(known) for known in names]
    if json:
        print_json({"problems": [asdict(entry) for entry in entries]})
    elif name is not None and names[0] in LITERATURE:
        print(LITERATURE[names[0]].read_text(encoding="utf-8"), end="")
    else:
        print("\n\n".join(table.text() for table in catalogue.tables(entries)))
