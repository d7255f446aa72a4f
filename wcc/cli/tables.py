"""``wcc tables``."""

import sys
from typing import Annotated

import typer

from wcc.base.errors import InputError
from wcc.cli import options as flag
from wcc.cli.terminal import VIOLATED, RunWatch, print_json, progress

FORMATS = ("text", "markdown", "latex", "latex-document")


def tables(
    problem: Annotated[str | None, typer.Argument(help=flag.PROBLEM_HELP + " Without one, symbols.")] = None,
    format: Annotated[str, typer.Option(metavar="NAME", help=", ".join(FORMATS) + ".")] = "text",
    status: Annotated[bool, typer.Option("--status", help="Print the standing of each statement instead.")] = False,
    theory: flag.Theory = None,
    eps: Annotated[str | None, typer.Option(metavar="NUMBER", help="The tolerance.")] = None,
    settings: flag.Set = None,
    directions: flag.Directions = None,
    max_iter: flag.MaxIter = None,
    max_evals: flag.MaxEvals = None,
    json: flag.Json = False,
) -> int:
    """Print a theory's tables, in symbols or with a problem's numbers: for dfmo, Tables 1 and 2 and their errata."""
    keywords, watch = flag.run_keywords(locals()), RunWatch()
    from wcc.base.reading import read_choice
    from wcc.claims.library import read_theory
    from wcc.report.table import latex_document
    from wcc.report.theory_tables import standings_table, tables_of
    from wcc.verification import verify_each_method

    form = read_choice({"md": "markdown", "tex": "latex"}.get(format, format), "format", FORMATS)
    if (problem is None and (keywords or eps)) or (problem is not None and status):
        raise InputError("--eps and the flags of a run need a problem, and --status takes none")
    paper, refuted = read_theory(theory), []
    if problem is None:
        chosen = [standings_table(paper)] if status else tables_of(paper)
    else:
        with progress(watch.describe):
            reports = verify_each_method(problem, paper, eps=eps, callback=watch, **keywords)
        chosen = tables_of(paper, reports)
        refuted = [outcome.id for report in reports for outcome in report.refutations]
    if json:
        print_json({"tables": [table.to_dict() for table in chosen]})
    elif form == "latex-document":
        print(latex_document(chosen), end="")
    else:
        print("\n\n".join(getattr(table, form)() for table in chosen))
    if refuted:
        print(f"These runs refute {', '.join(dict.fromkeys(refuted))}; `wcc verify` shows where.", file=sys.stderr)
    return VIOLATED if refuted else 0
