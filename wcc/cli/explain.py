"""``wcc explain``."""

from typing import Annotated

import typer

from wcc.cli import options as flag
from wcc.cli.terminal import print_json, print_text


def explain(
    claim: Annotated[
        str | None, typer.Argument(help="A claim's id, file.py:name, or a symbol. Without one, a list.")
    ] = None,
    theory: flag.Theory = None,
    json: flag.Json = False,
) -> None:
    """Say what a claim states, what it assumes, what is known of it, and how it is repaired; or what a symbol means."""
    from wcc.claims import Claim
    from wcc.claims.agenda import read_agenda
    from wcc.claims.library import read_theory
    from wcc.report.explanation import Explanation, explain_symbol
    from wcc.report.summary import in_few_words
    from wcc.report.table import Table

    paper = read_theory(theory)
    if claim and claim not in paper.by_id and (meaning := explain_symbol(claim, paper)):
        print_json({"symbol": claim, "meaning": meaning}) if json else print_text(meaning)
        return
    agenda = read_agenda(claim, theory)
    asked = agenda.asked or (paper,)
    claims = [one for item in asked for one in ([item] if isinstance(item, Claim) else item.claims)]
    if json:
        print_json({"claims": [Explanation(one).to_dict() for one in claims]})
    elif len(claims) == 1:
        print_text(str(Explanation(claims[0])))
    else:
        rows = [[one.id, in_few_words(one), Explanation(one).standing] for one in claims if not one.variant_of]
        print_text(Table("", ["statement", "what it says", "standing"], rows, "lll").text())
