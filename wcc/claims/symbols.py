"""The symbols and sequences that claims are written in. docs/claims.md has examples.

A symbol gets its value by its name, so ``sympy.Symbol("L")`` serves as well as `L`.
"""

import sympy

from wcc.claims import printing
from wcc.claims.printing import SEQUENCES, SYMBOLS, Look
from wcc.claims.terms import Measured, Sequence, expected, greatest, j, k, least, probability, yielded  # noqa: F401

latex, text = printing.latex, printing.text


def symbol(name: str, text: str = "", latex: str = "", meaning: str = "", **assumptions: bool) -> sympy.Symbol:
    """A symbol, positive unless told otherwise, with the ways to print it and a few words on what it stands for."""
    made = sympy.Symbol(name, **(assumptions or {"positive": True}))
    if text or latex or meaning:
        old = SYMBOLS.get(name) or Look(name, sympy.latex(made))
        SYMBOLS[name] = Look(text or old.text, latex or old.latex, meaning or old.meaning)
    return made


def _sequence(name: str, text: str, latex: str, meaning: str) -> Sequence:
    SEQUENCES[name] = Look(text, latex, meaning)
    return Sequence(name, Measured)


# The problem.
n = symbol("n", meaning="the number of variables", positive=True, integer=True)
q = symbol("q", meaning="the number of objectives", positive=True, integer=True)
L = symbol("L", "L", r"L^{\max}", "a Lipschitz constant of the objectives' gradients")
convexity = symbol("convexity", "σ", r"\sigma", "the modulus of convexity: no curvature is below it", nonnegative=True)
f_min = symbol("f_min", "f_min", r"f_{\min}", "a lower bound on the one objective", real=True)
gap = symbol("gap", "gap", r"(f_0 - f_{\min})", "f(x₀) − f_min, how far the one objective can fall", nonnegative=True)
least_gap = symbol(
    "least_gap",
    "gap_min",
    r"\mathrm{gap}_{\min}",
    "the least of the objectives' gaps f_i(x₀) − inf f_i",
    nonnegative=True,
)
HI_bar = symbol(
    "HI_bar",
    "HI̅",
    r"\overline{HI}",
    "an upper bound on the hypervolume HI, the volume that the list's values dominate below a reference point",
)

# The method.
theta = symbol("theta", "θ", meaning="the factor by which a failure shrinks the step")
delta = symbol("delta", "δ", meaning="the factor that an expansion divides the step by")
gamma = symbol("gamma", "γ", meaning="the factor of the margin: a trial at the step β must gain γβ²")
c = symbol("c", meaning="the floor of the steps: none is below c times the largest")
r = symbol("r", meaning="the number of directions")
R = symbol("R", meaning="the most trials that one exploration rejects: r, with any probes and search trials")
eps = symbol("eps", "ε", r"\epsilon", "the tolerance: a point is ε-critical if μ ≤ ε there, where μ is ‖∇f‖ for q = 1")

# The run.
HI_0 = symbol("HI_0", "HI₀", "HI_0", "the hypervolume of the start points", nonnegative=True)
largest_start = symbol("largest_start", "Δ̄₀", r"\bar{\Delta}_0", "the largest first step")
smallest_start = symbol("smallest_start", "ξ₀", r"\xi_0", "the smallest of the start points' largest steps")
starts = symbol("starts", "|L₀|", "|L_0|", "the number of start points")
longest_list = symbol("longest_list", "L(ε)", r"L(\epsilon)", "the length of the longest list before ε is reached")
sequences = symbol(
    "sequences", "|𝕃|", r"|\mathbb{L}|", "the number of linked sequences: chains from a start to a point found from it"
)

# The counts up to the tolerance.
j_eps = symbol("j_eps", "j_ε", r"j_{\epsilon}", "the first iteration that is ε-critical", integer=True)
Nf = symbol("Nf", "Nf", r"N\!f", "the number of evaluations before the first ε-critical iteration", integer=True)
K_eps = symbol(
    "K_eps", "|K_ε|", r"|K_{\epsilon}|", "the number of iterations with a point that is not ε-critical", integer=True
)

# At the iterate of an algorithm, or at the centre of an exploration.
f = _sequence("f", "f(x[@])", "f(x_{@})", "the value at the point x[k] that iteration k starts from")
mu = _sequence(
    "mu", "μ[@]", r"\mu(x_{@})", "how far x[k] is from critical: the least norm in the convex hull of its gradients"
)
mu_D = _sequence(
    "mu_D", "μ_D[@]", r"\mu_D(x_{@})", "the steepest slope at which all objectives fall along one of the directions"
)

# By exploration, for a `wcc.Method`.
step_in = _sequence("step_in", "Δ[@]", r"\Delta_{@}", "the largest step with which exploration k begins")
step_out = _sequence("step_out", "Δ⁺[@]", r"\Delta^{+}_{@}", "the largest step that exploration k hands on")
succeeded = _sequence("succeeded", "succeeded[@]", r"\mathrm{succeeded}_{@}", "whether exploration k accepted a point")
undominated = _sequence(
    "undominated",
    "undominated[@]",
    r"\mathrm{undominated}_{@}",
    "whether no point found so far was at least as good as x[k] in every objective when its turn came",
)

# By iteration, over the whole list.
mu_best = _sequence("mu_best", "Γ̄[@]", r"\bar{\Gamma}(X_{@})", "the least μ on the list of iteration k")
mu_worst = _sequence("mu_worst", "Γ[@]", r"\Gamma(X_{@})", "the greatest μ on the list of iteration k")
