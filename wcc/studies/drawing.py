"""Writing a study's plots. Each takes as long as several short runs, so none is drawn twice."""

import json
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path

from wcc.base.files import write_text
from wcc.base.parallel import in_processes
from wcc.base.serial import to_json
from wcc.measures.fits import QUANTITIES, Series
from wcc.studies.job import digest
from wcc.version import __version__

SUFFIXES = (".png", ".pdf")
DRAWN = ".plots.json"  # for each plot, a digest of what it shows
WORTH_A_PROCESS = 3  # plots, since a process must import Matplotlib first
Page = dict[str, Series]


def _draw(page: Page, title: str, path: Path, in_full: bool) -> None:
    from wcc.report.plots.scaling import scaling_figure
    from wcc.report.plots.style import save

    figure = scaling_figure(page, title=title, exponents=in_full)
    for suffix in SUFFIXES:
        save(figure, path.with_suffix(suffix), draft=not in_full)


def _content(page: Page, title: str) -> str:
    shown = [__version__, title, {name: astuple(one) for name, one in page.items()}]
    return digest(json.dumps(to_json(shown)).encode())


def write_plots(pages: dict[str, Page], title: str, count: str, folder: Path, workers: int) -> None:
    """Draw each page under its name, unless the folder has it already, and remove the plots of no page.

    Those of the study's own ``count`` are ready for a journal. The others are quicker: one panel, and draft fonts.
    """
    before: dict[str, str] = {}
    with suppress(OSError, TypeError, ValueError):
        before = dict(json.loads((folder / DRAWN).read_bytes()))
    now = {name: _content(page, f"{title} {count}") for name, page in pages.items()}
    kept = {name: now[name] for name in now if before.get(name) == now[name]}
    write_text(folder / DRAWN, json.dumps(kept))
    for quantity in QUANTITIES:
        for path in folder.glob(f"scaling-{quantity}-[0-9]*"):
            if path.suffix in SUFFIXES and path.stem not in kept:
                path.unlink()
    missing = [name for name in pages if not all((folder / (name + suffix)).exists() for suffix in SUFFIXES)]
    calls = [(pages[name], title, (folder / name).absolute(), name.startswith(f"scaling-{count}-")) for name in missing]
    list(in_processes(_draw, calls, max(min(workers, len(calls) // WORTH_A_PROCESS), 1)))
    write_text(folder / DRAWN, json.dumps(now))
