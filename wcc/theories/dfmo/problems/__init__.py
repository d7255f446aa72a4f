"""Problems built to attain a bound. theory/staircase.md and theory/lower-bounds.md prove what each one does."""

from wcc.theories.dfmo.problems import staircase
from wcc.theories.dfmo.problems.endless_stairs import endless
from wcc.theories.dfmo.problems.one_step import fan, notches, saddle
from wcc.theories.dfmo.problems.relay_stairs import relay
from wcc.theories.dfmo.problems.zigzag_stairs import zigzag

__all__ = ["PROBLEMS", "endless", "fan", "notches", "relay", "saddle", "staircase", "zigzag"]

# Each by its name: what builds it, and what `wcc problems` says of it.
PROBLEMS = {
    "staircase": (staircase.staircase, "the worst-case family, with its own settings and ε"),
    "zigzag": (zigzag, "a staircase that wastes nothing: it attains the sharp bound on iterations"),
    "relay": (relay, "a staircase that attains the order in n"),
    "endless": (endless, "one function that attains the rate, up to a squared logarithm"),
    "saddle": (saddle, "the steepest slope at which a poll of the coordinates succeeds"),
    "fan": (fan, "the same for nearly parallel directions"),
    "notches": (notches, "a success that gains the least hypervolume"),
}
