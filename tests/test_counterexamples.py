from dataclasses import replace
from fractions import Fraction

import pytest

import wcc
from wcc.claims import CLAIMS
from wcc.counterexamples import demonstrate
from wcc.theories.dfmo.counterexamples import CASES, counts, gap
from wcc.theories.dfmo.problems.drift_stairs import drift

SIDES = {
    "A": [(2, 1.5), (2, 1.5)],
    "B": [(24, 20 + 2 * 2**0.5)],
    "D": [(Fraction("12.52"), 8.08 + 8**0.5)],
    "E": [(5000, 2169), (15000, 6507)],
    "F": [(1001, 568), (1001, 568), (1004, 862)],
    "G": [(1, 0)],
    "H": [(2102, 1895)],
    "J": [(Fraction("1.001"), 1.0001)],
}


@pytest.mark.parametrize("name", SIDES)
def test_the_violation_has_the_sides_that_the_errata_give(name):
    shown = demonstrate(CASES[name])
    printed = [report[id] for trial, report in shown.runs for id in trial.printed]
    assert [(o.observed, pytest.approx(float(o.bound), abs=2e-3)) for o in printed] == SIDES[name]
    assert shown.ok and all(report.trace.exact for _, report in shown.runs)
    assert {outcome.verdict for outcome in printed} == {"violated"}
    assert "refuted by a run" in " ".join(str(shown).split())


@pytest.mark.deep
def test_the_mechanism_of_c_grows_under_a_bound_that_does_not():
    shown = demonstrate(CASES["C"])
    printed = [report["prop-5"] for _, report in shown.runs[:3]]
    assert [outcome.observed for outcome in printed] == [12, 24, 48]
    assert all(outcome.verdict == "holds" and outcome.bound < 3.3e11 for outcome in printed)
    assert shown.ok and shown.to_dict()["standing"] == "refuted by argument"
    others = wcc.verify(shown.runs[0][0].problem, claims=["prop-5-muD", "remark-2", "remark-2-muD"])
    assert [outcome.observed for outcome in others.claims] == [12, 12, 12]


def test_the_single_start_of_j_meets_assumption_1():
    import numpy as np

    problem = CASES["J"].trials()[0].problem
    points = np.random.default_rng(0).uniform(-1, 3, (2000, 2)).repeat(2, axis=0) + np.random.default_rng(1).normal(
        0, 0.05, (4000, 2)
    )
    changes = np.linalg.norm(np.diff(problem.gradients(points, 2), axis=0), axis=2)
    assert (changes <= 2 * np.linalg.norm(np.diff(points, axis=0), axis=1)[:, None] + 1e-12).all()
    assert len(problem.x0) == 1


def test_each_claim_said_to_be_refuted_by_a_run_has_its_run():
    aimed_at = {
        id
        for case in CASES.values()
        if case.standing == "refuted by a run"
        for trial in case.trials()
        for id in trial.printed
    }
    assert aimed_at == {id.removesuffix("-muD") for id, claim in CLAIMS.items() if claim.standing == "refuted by a run"}


def sides(problem, *claims):
    return [(outcome.observed, outcome.bound) for outcome in wcc.verify(problem, claims=claims).claims]


@pytest.mark.parametrize("n", [3, 8, 12])
def test_d_has_a_positive_spanning_set_and_grows_like_n(n):
    report = wcc.verify(gap.saddle(n), claims=["prop-2"])
    directions = {tuple(d) for d in report.trace.direction_sets[0]}
    assert len(directions) == 2 * n and all(sum(x * x for x in d) == 1 for d in directions)
    assert all(any(d[j] * side > 0 for d in directions) for j in range(n) for side in (1, -1))
    assert report["prop-2"].observed == 1 + Fraction(24, 25) * (2 * n - 4)
    assert report.measures.delta_out[0] == 1 and report.measures.centre_undominated.all()


def test_e_and_f_grow_under_bounds_that_do_not():
    assert [sides(counts.creeping(n), "prop-9", "prop-11") for n in (100, 200)] == [
        [(n, 2169), (3 * n, 6507)] for n in (100, 200)
    ]
    for method, claim in (("strong", "prop-6"), ("min", "prop-14")):
        assert [sides(counts.long_expansion(method, m), claim) for m in (20, 40)] == [[(21, 568)], [(41, 568)]]


def test_f_meets_the_hypothesis_of_proposition_17():
    problem = CASES["F"].trials()[-1].problem
    assert problem.algorithm["method"] == "max" and problem.algorithm["step"] > problem.analysis["eps"]


def test_i_grows_under_bounds_that_do_not():
    for starts in (10, 100):
        report = wcc.verify(counts.crowd(starts), claims=["prop-17", "prop-18"])
        assert [(o.observed, o.bound) for o in report.claims] == [(starts + 2, 80_878), (4 * starts + 10, 367_462)]
        assert (report.measures.mu.at_points[:starts] > report.eps[0]).all()
    assert demonstrate(CASES["I"]).ok


@pytest.mark.deep
def test_i_at_a_size_that_violates_propositions_17_and_18():
    report = wcc.verify(counts.crowd(92_000), claims=["prop-17", "prop-18"])
    assert [outcome.verdict for outcome in report.claims] == ["violated", "violated"] and report.trace.exact


def test_proposition_9_for_any_steps_fails_with_c2_for_c_hat():
    from wcc.bounds import symbols

    claim = CLAIMS["prop-9-any-steps"]
    stronger = replace(claim, id="stronger", bound=claim.bound.xreplace({symbols.c_hat: symbols.c2}))
    report = wcc.verify(counts.creeping(2200), claims=[claim, stronger])
    assert [outcome.verdict for outcome in report.claims] == ["holds", "violated"]


def test_each_false_statement_has_a_grade_and_no_other_has():
    from wcc.theories.dfmo.statements import STATEMENTS

    assert all(bool(statement.grade) == statement.standing.is_refuted for statement in STATEMENTS)


def test_a_case_that_shows_nothing_says_so():
    trial = CASES["A"].trials()[0]
    repaired = replace(trial.problem, algorithm={**trial.problem.algorithm, "skip_dominated": True})
    shown = demonstrate(replace(CASES["A"], trials=[trial._replace(problem=repaired)]))
    assert not shown.ok and "NOT SHOWN" in str(shown)


def test_l_grows_with_n_beyond_the_printed_bounds():
    shown = demonstrate(CASES["L"])
    assert shown.ok and [report["prop-13-table"].observed for _, report in shown.runs] == [4, 32, 108]  # N²/(2M)
    for _, report in shown.runs:
        mu, mu_d = report.measures.mu.at_centres, report.measures.mu_d.at_centres
        assert report.trace.exact and mu.tolist() == mu_d.tolist() == [2 * report.eps[0]] * (len(mu) - 1) + [0]


def test_the_drift_of_l_has_its_gradients_and_its_constants():
    import numpy as np

    problem, rng = drift(4, 16), np.random.default_rng(0)
    points, moves = (
        rng.uniform(-1, 1, (300, 6)) * [30, 0.7, 1, 1, 1, 1] + np.eye(6)[0] * 29,
        rng.normal(0, 1e-3, (300, 6)),
    )
    before, after = (np.array([problem(x) for x in at]) for at in (points, points + moves))
    remainders = after - before - np.einsum("pqn,pn->pq", problem.gradients(points, 2), moves)
    assert (float(problem.proved["lipschitz"]) / 2 * (moves[:, :2] ** 2).sum(axis=1) >= abs(remainders).T).all()
    assert (problem.proved["f_min"] <= before + 1e-12).all() and (before <= problem.proved["f_max"] + 1e-12).all()


def test_each_claim_as_printed_keeps_the_printed_root_of_n_for_any_directions():
    from wcc.bounds import formulas, symbols
    from wcc.theories.dfmo.evaluation import expand

    with_reach = [
        claim
        for claim in CLAIMS.values()
        if claim.standing.is_refuted and hasattr(claim.bound, "free_symbols") and expand(claim.bound).has(symbols.reach)
    ]
    assert len(with_reach) > 10
    assert {claim.symbols.get("reach") for claim in [*with_reach, CLAIMS["prop-5-step"]]} == {formulas.PRINTED_REACH}
