"""A plain specification of Algorithms 1 to 3, which checks a run line by line.

It imports nothing of the solver, and never calls the objective. `algorithms` is the pseudocode; a witness gives it
what happened, from a trace or from another program's log.

The plain generators of these algorithms could be replayed like any other, but that can't take this one's place. They
scan the whole list at each trial, so a long log would take quadratic time. And the line that asks for a wrong point is
always Algorithm 2's line 6, whereas `blame` finds the line that set the wrong step, and the parameter that would fit.
"""

from wcc.replay.findings import Conformance, Departure
from wcc.replay.specification.traces import check_trace

__all__ = ["Conformance", "Departure", "check_trace"]
