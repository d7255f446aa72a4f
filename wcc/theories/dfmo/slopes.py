"""The shape of the inequalities between a centre's criticality and its step."""

from typing import Any, cast

import numpy as np
from sympy import Expr, Ne, Piecewise

from wcc import Claim
from wcc.authoring import ULPS, Array, Form
from wcc.claims import Evidence
from wcc.claims.hypotheses import smooth_and_unconstrained
from wcc.claims.symbols import k, step_out, succeeded


def _gradient_rounding(run: Evidence) -> Array:
    return cast(Array, ULPS * run.trace.n * np.abs(run.measures.gradients).max(axis=(1, 2))[run.trace.centre])


def slope(id: str, *sides: object, form: Form = "muD", **details: Any) -> Claim:
    """A claim that bounds the criticality at each centre."""
    details.setdefault("monotone", True)
    hypotheses = [smooth_and_unconstrained, *details.pop("hypotheses", ())]
    return Claim(
        id, *sides, rows="explorations", form=form, hypotheses=hypotheses, rounding=_gradient_rounding, **details
    )


def by_outcome(success: Expr, failure: Expr) -> Expr:
    """One constant or the other, times the step that the exploration hands on."""
    return Piecewise((success, Ne(succeeded[k], 0)), (failure, True)) * step_out[k]
