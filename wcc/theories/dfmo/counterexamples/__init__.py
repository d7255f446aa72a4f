"""The counterexamples' problems and settings. They hold no results: theory/counterexamples.md explains each."""

from wcc.theories.dfmo.counterexamples import counts, dimension, gap, single_start

_ALL = [*gap.CASES, *counts.CASES, single_start.CASE, dimension.CASE]
CASES = {case.name: case for case in sorted(_ALL, key=lambda case: case.name)}
