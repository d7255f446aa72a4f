"""The symbols of the bounds, and how they are printed."""

import re

import sympy

_LATEX: dict[sympy.Symbol, str] = {}
_TEXT: dict[str, str] = {}


def _symbol(name: str, text: str, tex: str, **assumptions: bool) -> sympy.Symbol:
    symbol = sympy.Symbol(name, **(assumptions or {"positive": True}))
    _LATEX[symbol], _TEXT[name] = tex, text
    return symbol


# The problem.
n = _symbol("n", "n", "n", positive=True, integer=True)
q = _symbol("q", "q", "q", positive=True, integer=True)
L = _symbol("L", "L", r"L^{\max}")
C = _symbol("C", "𝒞", r"\mathcal{C}", nonnegative=True)
HI_bar = _symbol("HI_bar", "HI̅", r"\overline{HI}")

# The method.
theta = _symbol("theta", "θ", r"\theta")
delta = _symbol("delta", "δ", r"\delta")
gamma = _symbol("gamma", "γ", r"\gamma")
c = _symbol("c", "c", "c")
r = _symbol("r", "r", "r")  # directions
R = _symbol("R", "R", "R")  # the most rejected evaluations in one exploration: r, for the paper's methods
reach = _symbol("reach", "κ", r"\kappa")  # ‖x_k − y_k^i‖ ≤ κΔ

# The analysis.
eps = _symbol("eps", "ε", r"\epsilon")
eta = _symbol("eta", "η", r"\eta")

# The run.
HI_0 = _symbol("HI_0", "HI₀", "HI_0", nonnegative=True)
Phi_0 = _symbol("Phi_0", "Φ₀", r"\Phi_0", real=True)
Phi_bar_0 = _symbol("Phi_bar_0", "Φ̄₀", r"\bar{\Phi}_0", real=True)
largest_start = _symbol("largest_start", "Δ̄₀", r"\bar{\Delta}_0")
smallest_start = _symbol("smallest_start", "ξ₀", r"\xi_0")
starts = _symbol("starts", "|L₀|", "|L_0|")
longest_list = _symbol("longest_list", "L(ε)", r"L(\epsilon)")
sequences = _symbol("sequences", "|𝕃|", r"|\mathbb{L}|")

# Constants, defined in `formulas.DEFINITIONS`.
c1 = _symbol("c1", "c₁", "c_1")
c2 = _symbol("c2", "c₂", "c_2")
c_hat = _symbol("c_hat", "ĉ", r"\hat{c}")
c_tilde = _symbol("c_tilde", "c̃", r"\tilde{c}")
c_check = _symbol("c_check", "č", r"\check{c}")
K = _symbol("K", "K", "K")

NAMES = tuple(_TEXT)


def latex(expression: sympy.Expr) -> str:
    """An expression in the paper's notation."""
    return sympy.latex(expression, symbol_names=_LATEX)


def text(expression: sympy.Expr) -> str:
    """An expression on one line of a terminal."""
    plain = sympy.sstr(expression).replace("**", "^").replace("*", "·")
    names = _TEXT | {"Min": "min", "Max": "max", "sqrt": "√"}
    return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), plain).replace("√(n)", "√n")
