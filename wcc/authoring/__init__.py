"""What a whole paper is written with, beyond `wcc.Claim` and `wcc.Theory`. docs/theories.md has an example."""

from wcc.base.numbers import ULPS, UNDERFLOW, Array, Number, to_floats, to_fractions
from wcc.base.printing import show
from wcc.base.reading import read_count
from wcc.claims.counterexample import Counterexample, Trial
from wcc.claims.evaluation import evaluate
from wcc.claims.evidence import Form
from wcc.measures.spans import first
from wcc.problem.proved import ProvedProblem
from wcc.report.table import Math, Table

__all__ = [
    "ULPS",
    "UNDERFLOW",
    "Array",
    "Counterexample",
    "Form",
    "Math",
    "Number",
    "ProvedProblem",
    "Table",
    "Trial",
    "evaluate",
    "first",
    "read_count",
    "show",
    "to_floats",
    "to_fractions",
]
