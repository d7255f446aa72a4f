"""The paper's symbols. meanings.py gives each its value on a run."""

from wcc.claims.symbols import (  # noqa: F401  (the paper's notation, in one module)
    HI_0,
    HI_bar,
    L,
    R,
    c,
    delta,
    eps,
    gamma,
    largest_start,
    latex,
    longest_list,
    n,
    q,
    r,
    sequences,
    smallest_start,
    starts,
    symbol,
    text,
    theta,
)

C = symbol("C", "𝒞", r"\mathcal{C}", "the constant of Assumption 3, which says that μ ≤ (𝒞 + 1)μ_D", nonnegative=True)
reach = symbol(
    "reach",
    "κ",
    r"\kappa",
    "how many steps from its centre a line search can begin: √n for ± an orthonormal basis, and r − 1 in general",
)
extent = symbol("extent", "κ⁺", r"\kappa^+", "the same as κ for an accepted point: √n or r")
eta = symbol("eta", "η", meaning="the weight of the step in the potential Φ; by default the best one below γ^q")
eta_check = symbol("eta_check", "η for č", r"\check{\eta}", "the η at which č is largest")
Phi_0 = symbol("Phi_0", "Φ₀", r"\Phi_0", "the potential Φ at the start", real=True)
Phi_bar_0 = symbol(
    "Phi_bar_0", "Φ̄₀", r"\bar{\Phi}_0", "the potential Φ at the start, with the largest first step", real=True
)

# Constants, defined in `formulas.DEFINITIONS`.
c1 = symbol("c1", "c₁", "c_1", "the main part of the bound on μ_D/Δ after an exploration that succeeds")
c2 = symbol("c2", "c₂", "c_2", "the bound on μ_D/Δ after an exploration that fails")
c_hat = symbol("c_hat", "ĉ", r"\hat{c}", "the bound on μ_D/Δ after any exploration")
c_tilde = symbol("c_tilde", "c̃", r"\tilde{c}", "how much Φ falls in an iteration, over the new step to the power 2q")
c_check = symbol("c_check", "č", r"\check{c}", "how much Φ falls in an iteration, over the old step to the power 2q")
K = symbol("K")

# These occur only in the words of the statements.
for _name, _text, _meaning in (
    ("Phi", "Φ", "the potential −HI + ηΔ^2q, which the proofs show to fall"),
    ("HI", "HI", "the hypervolume: the volume that the list's values dominate, up to a reference point ρ"),
    ("rho", "ρ", "the reference point, which lies above every accepted value"),
    ("Delta_bar", "Δ̄", "the largest step of any point in the list"),
    ("xi", "ξ", "the smallest, over the points of the list, of a point's largest step"),
    ("X_k", "X_k", "the points of the list at iteration k"),
    ("x_k", "x_k", "the centre: the point that iteration k explores around"),
    ("beta", "β", "the step of a trial"),
    ("nu", "ν", "the margin by which a trial must improve on each point of the list, in some objective"),
    ("script_K", "𝒦_i", "the iterations at which the linked sequence i is extended"),
    ("K_eps_i", "|K_ε^i|", "the number of points of the linked sequence i that are not ε-critical"),
):
    symbol(_name, _text, meaning=_meaning)

NAMES = tuple(
    one.name
    for one in (
        *(n, q, L, C, HI_bar, theta, delta, gamma, c, r, R, reach, extent, eps, eta),
        *(HI_0, Phi_0, Phi_bar_0, largest_start, smallest_start, starts, longest_list, sequences),
        *(c1, c2, c_hat, c_tilde, c_check, K),
    )
)
