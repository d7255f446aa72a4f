"""Each check can fail: on a broken solver, with a shrunken constant, or with its bound lowered."""

from dataclasses import replace

import numpy as np
import pytest
import sympy

import wcc
from wcc.blackbox.methods import METHODS
from wcc.bounds import formulas, symbols
from wcc.claims import CLAIMS
from wcc.solver import exploration, explorer, linesearch, pairs, selection
from wcc.solver.methods import PAPER_METHODS


def violated(method, **keywords):
    """The proved claims that any of a few runs violates."""
    problems = ["quadratic:n=2,seed=1", "ripple:n=2,q=3,starts=3", "quadratic:n=1,q=1", "huber:n=3,q=1,size=100"]
    settings = {"max_evals": 500, "step_tol": 1e-5, "eps": [1, 0.05]} | keywords
    reports = [wcc.verify(problem, method, step=step, **settings) for problem in problems for step in (1, 1e-3)]
    return {outcome.id for report in reports for outcome in report.violations if outcome.claim.standing == "proved"}


def wrap(monkeypatch, owner, name, wrapper):
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments, **keywords: wrapper(original, *arguments, **keywords))


def no_margin(monkeypatch):
    def build(original, self, *arguments):
        original(self, *arguments)
        self.margin = lambda beta, p: 1e-100 * beta * beta

    wrap(monkeypatch, exploration.Exploration, "__init__", build)


def no_expansion(monkeypatch):
    wrap(
        monkeypatch,
        explorer.Explorer,
        "__init__",
        lambda build, self, *parts: build(self, *parts[:6], linesearch.complete_poll, *parts[7:]),
    )


def no_shrinking(monkeypatch):
    monkeypatch.setattr(explorer.Explorer, "shrunk", lambda self, alphas: list(alphas))


def no_floor(monkeypatch):
    wrap(
        monkeypatch,
        explorer.Explorer,
        "explore",
        lambda explore, self, centre, floor: explore(self, centre, floor * 1e-9),
    )


def dominated_point_kept(monkeypatch):
    def add(self, x, value, *details):
        self.front.insert(value, self.record.add_point(x, value, *details))

    monkeypatch.setattr(pairs.PairList, "add", add)


def wrong_point_selected(monkeypatch):
    wrap(monkeypatch, selection.ByStep, "__init__", lambda build, self, listed, sign: build(self, listed, -sign))


def each_trial_made_twice(monkeypatch):
    def accept(original, self, *trial):
        accepted = original(self, *trial)
        return original(self, *trial) if accepted is None else accepted

    wrap(monkeypatch, exploration.Exploration, "accept", accept)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_the_sound_solver_passes_these_runs(method):
    assert violated(method) == violated(method, directions="descent") == set()


@pytest.mark.parametrize(
    ("fault", "method", "caught_by"),
    [
        (no_margin, "strong", {"prop-1", "prop-3", "prop-4"}),
        (no_margin, "light", {"prop-1", "prop-7", "prop-8"}),
        (no_margin, "min", {"prop-12"}),
        (no_margin, "max", {"prop-15"}),
        (no_expansion, "strong", {"prop-2-repaired", "prop-5-step-repaired"}),
        (no_expansion, "light", {"prop-2-repaired"}),
        (no_shrinking, "strong", {"invariant-shrink", "prop-4"}),
        (no_shrinking, "min", {"invariant-shrink", "prop-8", "prop-12"}),
        (no_shrinking, "max", {"invariant-shrink", "prop-15"}),
        (no_floor, "strong", {"invariant-floor"}),
        (no_floor, "max", {"invariant-floor"}),
        (dominated_point_kept, "strong", {"invariant-list"}),
        (dominated_point_kept, "light", {"invariant-list"}),
        (wrong_point_selected, "min", {"invariant-selection"}),
        (wrong_point_selected, "max", {"invariant-selection"}),
        (each_trial_made_twice, "light", {"invariant-rejections"}),
    ],
)
def test_a_broken_solver_is_caught_by_name(fault, method, caught_by, monkeypatch):
    fault(monkeypatch)
    assert caught_by <= violated(method)


def test_a_descent_direction_that_is_not_one_is_caught(monkeypatch):
    def verdict():
        settings = {"x0": [0.01, -0.01], "gamma": 0.9, "step": 0.001, "max_iter": 20}
        return wcc.verify("two-spheres", "min", directions="descent", **settings)["t1"].verdict

    assert verdict() == "holds"
    monkeypatch.setattr("wcc.solver.directions.least_norm_points", lambda slopes: 0 * slopes[:, 0])
    assert verdict() == "violated"


@pytest.fixture
def shrink(monkeypatch):
    def scale(constant, factor):
        for definitions in (formulas.DEFINITIONS, formulas.DESCENT_DEFINITIONS):
            monkeypatch.setitem(definitions, constant, definitions[constant] * factor)

    return scale


@pytest.mark.parametrize(
    ("constant", "factor", "method", "caught_by"),
    [
        (symbols.c2, 0.25, "light", {"prop-2-repaired"}),
        (symbols.c1, 0.02, "light", {"prop-2-repaired"}),
        (symbols.c_hat, 0.05, "strong", {"prop-5-step-repaired"}),
        # These two stand in the bounds' denominators, so it is larger ones that claim too much.
        (symbols.c_tilde, 16, "strong", {"prop-4"}),
        (symbols.c_tilde, 16, "min", {"prop-8", "prop-12"}),
        (symbols.c_check, 8, "max", {"prop-15"}),
    ],
)
def test_a_constant_that_claims_too_much_is_caught(constant, factor, method, caught_by, shrink):
    shrink(constant, sympy.nsimplify(factor))
    assert caught_by <= violated(method)


def lowered(claim):
    """The claim with a bound that is too small: a count's formula is 0, and any other falls by 1e30."""
    if isinstance(claim.bound, sympy.Expr):
        return replace(claim, bound=0)
    if claim.bound == 0:
        return replace(claim, bound=lambda run: -1)
    return replace(claim, bound=lambda run: np.where(claim.bound(run) < 0, 1e30, 1e-30) * claim.bound(run))


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=list(CLAIMS))
def test_every_claim_is_seen_to_hold_and_to_fail(claim):
    keywords = ({"directions": "descent"} if claim.form == "descent" else {}) | dict(claim.settings)
    method = next(name for name in METHODS if name in claim.methods)
    step = 1e-3 if method == "spread" else 0.5
    report = wcc.verify(
        "quadratic:n=1,q=2,seed=3" if claim.source in ("T5", "T6", "S5") else "ripple:n=1,q=1,seed=3",
        method,
        claims=[claim, lowered(claim)],
        eps=1e-3,
        step=step,
        step_tol=1e-4,
        max_evals=400,
        **keywords,
    )
    assert [outcome.verdict for outcome in report.claims] == ["holds", "violated"]
