"""``wcc search``."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from wcc.base.errors import InputError
from wcc.cli import options as flag
from wcc.cli.terminal import VIOLATED, print_json, print_text, progress


def search(
    claim: Annotated[str | None, typer.Argument(help="A claim's id, or file.py:name.")] = None,
    flagged: Annotated[str | None, typer.Option("--claim", metavar="ID", help="The same, as a flag.")] = None,
    method: flag.Method = None,
    n: flag.Variables = None,
    q: flag.Objectives = None,
    functions: flag.Class = None,
    theory: flag.Theory = None,
    settings: flag.Set = None,
    seconds: Annotated[float, typer.Option(help="How long to look.")] = 50,
    runs: Annotated[int | None, typer.Option(help="Look for this many runs instead, so that it repeats.")] = None,
    single_start: Annotated[bool, typer.Option("--single-start", help="Use one start point only.")] = False,
    rng: flag.Seed = None,
    jobs: flag.Jobs = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="Where to write the problem file.")] = None,
    json: flag.Json = False,
) -> int:
    """Look for a smooth function that breaks a claim. Unlike `wcc prove`, it takes any method and any claim.

    A violation is shrunk, confirmed in exact arithmetic and written as a problem file, CLAIM.toml by default.
    With --out, the tightest case is written even if it is no violation.
    """
    from wcc.base.files import write_text
    from wcc.search import Search

    if (target := claim or flagged) is None or (claim and flagged):
        raise InputError("name one claim to search against: its id, or file.py:name")
    flag.require_outputs([out], [target, method, theory])
    with progress(lambda: "starting"):
        searcher = Search(
            target, method, single_start, rng, theory, n=n, q=q, functions=functions, **flag.read_settings(settings)
        )
    with progress(searcher.describe):
        finding = searcher.run(seconds=seconds, runs=runs, jobs=1 if jobs is None else jobs)
    path = out or (flag.free_name(finding.outcome.id, ".toml") if finding.confirmed else None)
    if path:
        write_text(path, finding.problem_file)
    if json:
        print_json(finding.to_dict() | {"file": path and str(path)})
    else:
        named = [
            ("--claim", target),
            ("--method", method),
            ("--theory", theory),
            *(("--set", s) for s in settings or ()),
        ]
        again = shlex.join(
            ["wcc", "verify", str(path), *(word for pair in named if pair[1] for word in map(str, pair))]
        )
        print_text(str(finding) + (f"\n\nTo see it again: {again}" if path else ""))
    return VIOLATED if finding.confirmed and not finding.outcome.claim.standing.is_refuted else 0
