"""The constants and bounds of the theorems are those of the claims: Coq proves each equal to SymPy's."""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import sympy

from theory.coq.ties import BrokenTie, named
from wcc import bounds
from wcc.bounds import formulas, symbols
from wcc.claims import CLAIMS
from wcc.theories.dfmo.claims import sharp, sharp_counts

_VARIABLES = "(setting : Setting) (any : form) (C Phi_0 longest_list P N k_star rad : R) (s : summary)"
_FORMS = {"mu": "(in_mu C)", "muD": "in_mu_D", "descent": "with_descent"}
_SYMBOLS = {
    **{name: f"(INR {name})" for name in "nqr"},
    "reach": "kappa",
    "cells": "P",
    "sequences": "N",
    "Phi_bar_0": "Phi_0",
    "kappa_star": "k_star",
    "radius_star": "rad",
    "C": "(C_of w)",
    "R": "(rejections w)",
    "K": "(K_skip w)",
    "c2": "(c_failure w)",
    "c_hat": "(c_hat w)",
    "HI_0": "(HI_0 s)",
    "smallest_start": "(xi_0 s)",
    "largest_start": "(Delta_0 s)",
    "starts": "(starts s)",
}
_FUNCTIONS = {sympy.floor: "floor", sympy.log: "ln", sympy.Min: "Rmin", sympy.Max: "Rmax"}
_OPERATORS = {sympy.Add: " + ", sympy.Mul: " * "}
_UNFOLDED = (
    "sequence_pairs "
    "iterations min_evaluations skipping_iterations skipping_evaluations skip_level cost decreases acceptances "
    "t2_iterations t2_evaluations t2_points least_step levels lambda r_star c_any c_failed "
    "cell_iterations cell_evaluations cell_side sharp_c_tilde sharp_c_check largest_eta grown_cubes "
    "light_iterations light_cost any_steps_iterations step_iterations max_iterations max_cost sharp_success midpoint "
    "margin_slope kappa_star radius c_star eta_star by_gain centre_iterations list_iterations"
)

# The right side of each theorem that bounds a count, as Statements.v has it.
BOUNDS = {
    "prop_5_repaired": "iterations w Phi_0",
    "prop_5_skipping": "skipping_iterations w Phi_0",
    "remark_2_repaired": "skipping_iterations w Phi_0",
    "prop_6_repaired": "skipping_evaluations w Phi_0 (HI_0 s) longest_list",
    "prop_13": "iterations w Phi_0",
    "prop_14_repaired": "min_evaluations w Phi_0 (HI_0 s)",
    "t2_light_iterations": "t2_iterations w 0 s",
    "t2_light_evaluations": "t2_evaluations w 0 s",
    "t2_max_iterations": "t2_iterations w 1 s",
    "t2_max_evaluations": "t2_evaluations w 1 s",
    "s3_iterations": "cell_iterations w s P",
    "s3_evaluations": "cell_evaluations w s P",
    "s4_strong": "centre_iterations w Phi_0 (HI_0 s) k_star",
    "s4_min": "centre_iterations w Phi_0 (HI_0 s) k_star",
    "s4_lists": "list_iterations w Phi_0 (HI_0 s) k_star rad",
    "prop_9_repaired": "light_iterations w Phi_0 N",
    "prop_9_any_steps": "any_steps_iterations w Phi_0 N",
    "prop_10_repaired": "sequence_pairs w Phi_0",
    "prop_11_repaired": "light_cost w Phi_0 (HI_0 s) N",
    "prop_16_repaired": "step_iterations Phi_0 N",
    "prop_17_repaired": "max_iterations w Phi_0 N",
    "prop_18_repaired": "max_cost w Phi_0 (HI_0 s) N",
}
# What the claims use within a function of the run.
_PARTS = {
    "skip_level w": formulas.SKIPPING_THRESHOLD,
    "cell_side w s": sharp_counts.CELL_SIDE,
    "largest_eta": sharp.LARGEST_ETA,
    "sharp_c_tilde eta": sharp.NEW_STEP_DECREASE,
    "sharp_c_check eta": sharp.OLD_STEP_DECREASE,
    "grown_cubes": sharp.GROWN_CUBES,
    "eta_star": sharp.NEW_STEP_ETA,
    "sharp_success true": sharp.BASIS_SUCCESS,
    "sharp_success false": sharp.GENERAL_SUCCESS,
    "kappa_star true": sharp_counts.BASIS_KAPPA,
    "kappa_star false": sharp_counts.GENERAL_KAPPA,
    "radius true": sharp_counts.BASIS_RADIUS,
    "radius false": sharp_counts.GENERAL_RADIUS,
}


class Equality(NamedTuple):
    name: str
    form: str
    ours: str
    formula: sympy.Expr
    unfolded: str = _UNFOLDED


def _power(base: sympy.Expr, exponent: sympy.Expr) -> str:
    if exponent.is_negative:
        return f"(/ {_power(base, -exponent)})"
    if exponent == 1:
        return to_coq(base)
    if exponent == sympy.S.Half:
        return f"(sqrt {to_coq(base)})"
    if exponent.is_Integer or exponent in (symbols.q, 2 * symbols.q):
        return f"({to_coq(base)} ^ ({exponent}))"
    return f"(power {to_coq(base)} {to_coq(exponent)})"


def to_coq(formula: sympy.Expr) -> str:
    if formula.is_Symbol:
        return _SYMBOLS.get(formula.name, formula.name)
    if formula.is_Rational:
        return f"({formula})"
    if formula.is_Pow:
        return _power(*formula.args)
    parts = [to_coq(part) for part in formula.args]
    if formula.func in _OPERATORS:
        return f"({_OPERATORS[formula.func].join(parts)})"
    if (name := _FUNCTIONS.get(formula.func)) is None:
        raise BrokenTie(f"{formula} has no translation to Coq")
    return f"({name} {parts[0]})" if len(parts) == 1 else reduce(lambda a, b: f"({name} {a} {b})", parts)


def _constants(form: str) -> list[Equality]:
    descent = form == "descent"
    definitions = formulas.DESCENT_DEFINITIONS if descent else bounds.DEFINITIONS
    named = {str(symbol): (to_coq(symbol), formula) for symbol, formula in definitions.items()}
    named["the success of Proposition 2"] = "c_success w", formulas.DESCENT_SUCCESS if descent else formulas.SUCCESS
    unfolded = "K_skip c_any c_hat c_success c_failure c1 c2 c_tilde c_check"
    return [
        Equality(f"{name}, in the form {form}", _FORMS[form], ours, formula, unfolded)
        for name, (ours, formula) in named.items()
    ]


def equalities(claims: Mapping[str, str]) -> list[Equality]:
    """The named constants in each form, and the bound of each checked claim that is a formula."""
    found = [equality for form in _FORMS for equality in _constants(form)]
    found += [Equality(ours, "any", ours, formula) for ours, formula in _PARTS.items()]
    for id, theorem in named(claims):
        if id not in CLAIMS:
            raise BrokenTie(f"checked.py names {id}, which is no claim")
        claim = CLAIMS[id]
        if isinstance(claim.bound, sympy.Expr) != (theorem in BOUNDS):
            raise BrokenTie(f"only one of the claim {id} and the theorem {theorem} has a formula for its bound")
        if theorem in BOUNDS and not any((e.ours, e.formula) == (BOUNDS[theorem], claim.bound) for e in found):
            found.append(Equality(f"the bound of {id}", "any", BOUNDS[theorem], claim.bound))
    return found


def source(claims: Mapping[str, str]) -> str:
    lines = ["From DFMO Require Import Equalities."]
    for theorem in sorted(BOUNDS.keys() & {theorem for _, theorem in named(claims)}):
        name, *arguments = BOUNDS[theorem].replace("(HI_0 s)", "_").split()
        pattern = " ".join([name, *(argument if argument.isdigit() else "_" for argument in arguments)])
        lines += [
            f"Goal Setting -> True. intros setting. let T := eval red in {theorem.capitalize()} in lazymatch T with",
            f'context [_ <= {pattern}] => easy | _ => fail "The bound of {theorem} is not {BOUNDS[theorem]}" end. Qed.',
        ]
    for name, form, ours, formula, unfolded in equalities(claims):
        lines += [
            f"Goal forall {_VARIABLES}, let w := {form} in {ours} = {to_coq(formula)}.",
            f"Proof. cbv zeta. intros. cbv beta iota delta [{unfolded}].",
            f'  same_formula || fail "SymPy and Definitions.v differ on {name}". Qed.',
        ]
    return "\n".join(lines) + "\n"
