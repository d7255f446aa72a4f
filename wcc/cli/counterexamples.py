"""``wcc counterexamples``."""

from typing import Annotated

import typer

from wcc.cli import options as flag
from wcc.cli.terminal import VIOLATED, print_json, print_text, progress


def counterexamples(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="All by default.")] = None,
    theory: flag.Theory = None,
    json: flag.Json = False,
) -> int:
    """Run the counterexamples to a theory's statements; for dfmo, A to L, in exact arithmetic.

    The exit status is 1 if one doesn't show what it should, if it refutes a claim that is marked as proved, or if
    its repair is violated or undecided.
    """
    from wcc.claims.library import read_theory
    from wcc.counterexamples import demonstrate, find_counterexamples

    chosen, shown = read_theory(theory), []
    for case in find_counterexamples(chosen, names or ()):
        with progress(f"running {case.name}".__str__):
            shown.append(demonstrate(case, chosen))
        if not json:
            print_text(f"{shown[-1]}\n")
    if json:
        print_json({"counterexamples": [demonstration.to_dict() for demonstration in shown]})
    return 0 if all(demonstration.ok for demonstration in shown) else VIOLATED
