"""Runs `wcc search` against each built-in claim, and fails if it breaks one that is held to be true."""

import sys

from wcc.base.errors import InputError
from wcc.claims import CLAIMS, Standing
from wcc.search import Search

RUNS = 900


def main() -> int:
    wrong = []
    for name, claim in CLAIMS.items():
        try:
            found = Search(claim).run(runs=RUNS)
        except InputError as refusal:
            print(f"{name:28}{claim.standing:24}{refusal}", flush=True)
            continue
        result = f"broken after {found.runs} runs" if found.confirmed else f"judged on {found.judged} runs"
        print(f"{name:28}{claim.standing:24}{result}, ratio {found.outcome.ratio}", flush=True)
        if found.confirmed and claim.standing is Standing.PROVED:
            wrong.append(name)
    print(f"Of those that are held to be true, the search broke {', '.join(wrong) or 'none'}.")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main())
