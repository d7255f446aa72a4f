"""Against the power of n in Proposition 10 and in Table 1's bound for DFMOmin."""

from wcc.authoring import Counterexample, Trial
from wcc.claims import Standing
from wcc.theories.dfmo.problems.drift_stairs import drift


def _growing_dimensions() -> list[Trial]:
    printed, repaired = ["prop-10", "prop-13-table"], ["prop-10-repaired", "prop-13"]
    return [Trial(f"n = {idle + 2}", drift(idle, idle**2), printed, repaired) for idle in (2, 4, 6)]


CASE = Counterexample(
    "L",
    "the power of n in Proposition 10 and in Table 1's bound for DFMOmin",
    "As in D, nearly parallel directions carry each exploration about 2n steps from its centre. One linked sequence "
    "then has about n^(2q−1) ε^(−2q) points with μ > ε, where the printed order is n^q ε^(−2q). A violation of the "
    "explicit bounds takes a very large n: these runs show the growth.",
    _growing_dimensions,
    Standing.REFUTED_BY_ARGUMENT,
)
