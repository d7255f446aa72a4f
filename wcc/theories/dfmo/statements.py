"""The standing of each statement of the paper, and of those that the project adds."""

from wcc.claims import Standing, Statement
from wcc.theories.dfmo.claims import CLAIMS

# How much is wrong with a statement that is false as printed.
GAP, MISSING, SLIP = "a gap", "a missing hypothesis", "a slip in a constant or a count"


def _checked(name: str, claim: str, note: str = "", grade: str = "") -> Statement:
    return Statement(name, CLAIMS[claim].standing, claim, note, grade)


def _in_the_limit(name: str, standing: Standing, note: str = "", grade: str = "") -> Statement:
    return Statement(name, standing, "", note, grade)


_BY_T2 = "The bound that its proof cites depends on k_ε, so it doesn't follow from that. T2 proves it."
_TINY_STEPS = "Counterexample F: from tiny first steps, one expansion takes any number of evaluations."

STATEMENTS = [
    _in_the_limit("Lemmas 1 and 2", Standing.PROVED),
    _checked("Propositions 1 and 19", "prop-1", "The set Y must be finite, as every list is, and F(y) + ν ≤ ρ."),
    _checked(
        "Proposition 2",
        "prop-2",
        "Counterexample A has a dominated centre, and D has nearly parallel directions. It holds at undominated "
        "centres, with r − 1 for √n unless D is ± an orthonormal basis.",
        GAP,
    ),
    _checked("Proposition 3", "prop-3"),
    _checked("Proposition 4", "prop-4"),
    _checked(
        "Proposition 5",
        "prop-5",
        "Counterexamples C and K: dominated centres keep adding points with μ > ε, even from one start. It holds for "
        "the points that stay in the list (R1), or with a larger constant if such centres are skipped (R2).",
        GAP,
    ),
    _checked(
        "Remark 2",
        "remark-2",
        "It prints only an order. Counterexample C, which has many starts, refutes the constant that Table 1 gives it; "
        "from one start that is open. It holds with repair R2.",
        GAP,
    ),
    _in_the_limit(
        "Corollary 1",
        Standing.REFUTED_BY_ARGUMENT,
        "Counterexample K, for the amended DFMOstrong: Γ exceeds ¼ again and again. It holds for the points that stay "
        "in the list, or if dominated centres are skipped.",
        GAP,
    ),
    _checked(
        "Proposition 6",
        "prop-6",
        f"{_TINY_STEPS} It also rests on Proposition 5, and holds with repair R2 and a first step of at least ε/K.",
        MISSING,
    ),
    _checked("Proposition 7", "prop-7"),
    _checked("Proposition 8", "prop-8"),
    _checked(
        "Proposition 9",
        "prop-9",
        "Counterexample E: with tiny first steps nothing fails. It holds with larger ones, or with ĉ for c₂, if the "
        "sequences that died are counted (R3).",
        MISSING,
    ),
    _in_the_limit("Corollary 2", Standing.PROVED, _BY_T2),
    _checked(
        "Proposition 10",
        "prop-10",
        "Counterexample L: with nearly parallel directions the order in n is at least 2q − 1. It holds for ± an "
        "orthonormal basis, and with n^2q for n^q in general.",
        MISSING,
    ),
    _checked(
        "Proposition 11",
        "prop-11",
        "Counterexample E: with tiny first steps nothing fails. It holds with larger ones, if the sequences that "
        "died are counted (R3).",
        MISSING,
    ),
    _checked("Proposition 12", "prop-12"),
    _checked("Proposition 13", "prop-13", "It states only the order in ε, which holds for any directions."),
    _checked(
        "Table 1, DFMOmin's iterations",
        "prop-13-table",
        "Counterexample L. It holds for ± an orthonormal basis, and with r − 1 for √n in general.",
        MISSING,
    ),
    _in_the_limit("Corollary 3", Standing.PROVED),
    _checked("Proposition 14", "prop-14", f"{_TINY_STEPS} It holds with first steps of order ε.", MISSING),
    _checked("Proposition 15", "prop-15"),
    _checked(
        "Proposition 16",
        "prop-16",
        "Counterexamples G and H. It holds with its own proof's č for c̃, if the sequences that died are counted (R3).",
        SLIP,
    ),
    _checked(
        "Proposition 17",
        "prop-17",
        "Counterexample I: the work on sequences that died is not counted. It holds if they are, with first steps "
        "above ε/(c₂(𝒞 + 1)) (R3).",
        SLIP,
    ),
    _in_the_limit("Corollary 4", Standing.PROVED, _BY_T2),
    _checked(
        "Proposition 18",
        "prop-18",
        "Counterexamples F and I. It holds with the same two changes as Proposition 17 (R3).",
        SLIP,
    ),
    _in_the_limit("Remark A.1", Standing.PROVED, "Its numbers are computed for its two figures."),
    _checked("T1 (added)", "t1", "Descent directions need no Assumption 3."),
    _checked(
        "T2 (added)",
        "t2-iterations",
        "O(ε^(−2q)) for DFMOlight with any rule, known before the run. It needs the amended Algorithm 3.",
    ),
    _checked("T3 (added)", "spread-iterations", "T2 with a search step, for the method spread."),
    _checked("T4 (added)", "t4-iterations", "A selection rule that needs O(ε^(−2) log(1/ε)) iterations for every q."),
    _checked(
        "T5 (added)",
        "t5-iterations",
        "The exponent is 2q − 1 for convex objectives, and 2q − 2 for strongly convex ones.",
    ),
    _checked("T6 (added)", "t6-front", "With convex objectives, DFMOmax's list approaches the whole Pareto front."),
    _checked("T7 (added)", "t7", "DFMOmax's whole list becomes critical: Γ(X_k) tends to 0."),
    _checked("S1 (added)", "prop-2-sharp", "The best constants of Proposition 2."),
    _checked("S2 (added)", "prop-8-sharp", "The best constants of Propositions 3, 4, 7, 8, 12 and 15."),
    _checked("S3 (added)", "sharp-iterations", "A bound for DFMOmin that a run attains."),
    _checked("S4 (added)", "sharp-centres", "For a fixed 𝒞, DFMOmin's order in n is q − 1."),
    _checked("S5 (added)", "prop-2-convex", "The best constant of Proposition 2 for convex objectives."),
]
