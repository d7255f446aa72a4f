"""The sentences that a report begins with: what was violated, what held, and what didn't apply and why."""

from collections.abc import Iterator

from wcc.base.printing import plural, show, show_apart
from wcc.claims import Outcome, Standing, Verdict
from wcc.claims.averages import question_of
from wcc.claims.printing import text
from wcc.report.findings import Family, Findings

MOST_NAMED = 3
MOST_REASONS = 2
_GOALS = {
    "any": "one of its non-dominated points",
    "centre": "the point that it was exploring",
    "all": "all its non-dominated points",
    "all-before": "all its non-dominated points",
}


def headline(report: Findings) -> str:
    trace = report.trace
    return f"{trace.parameters.design.title} on {report.problem.name} (n = {trace.n}, q = {trace.q})"


def what_ran(report: Findings) -> str:
    trace, result = report.trace, report.result
    ended = f"ending at f = {show(result.fun.min())}" if trace.q == 1 else plural(len(result.x), "non-dominated point")
    ran = f"{plural(trace.nit, 'iteration')}, {plural(trace.nfev, 'evaluation')}, {ended}."
    if report.seeds > 1:
        return f"{report.seeds:,} runs with different seeds. The first had {ran}"
    return (
        f"a run for each of {len(report.eps)} tolerances. That for the smallest had {ran}" if report.ran_anew else ran
    )


def _name(outcome: Outcome) -> str:
    return outcome.id if outcome.claim.source == "user" else f"{outcome.id} ({outcome.claim.source})"


def _place(outcome: Outcome) -> str:
    place = "" if outcome.iteration is None else f" at iteration {outcome.iteration}"
    place += "" if outcome.eps is None else f" for ε = {show(outcome.eps)}"
    return place + ("" if outcome.seed is None else f" with the seed {outcome.seed}")


def _instance(outcome: Outcome) -> str:
    if outcome.witness:
        return f": {outcome.witness}"
    if outcome.estimate:
        return f"{_place(outcome)}, at a confidence of {outcome.estimate.confidence:.1%}"
    if outcome.observed == outcome.bound:
        return f"{_place(outcome)}, where both sides are {show(outcome.bound)}"
    return f"{_place(outcome)}, where {' > '.join(show_apart(outcome.observed, outcome.bound))}"


def _violation(outcome: Outcome, family: Family) -> str:
    if outcome.claim.standing is Standing.OPEN:
        return (
            f"{'These runs refute' if outcome.estimate else 'This run refutes'} {_name(outcome)}{_instance(outcome)}."
        )
    if outcome.claim.standing is Standing.PROVED:
        held = " It is held to be true, so a supplied constant, the method or its proof is wrong."
        return f"{_name(outcome)} is violated{_instance(outcome)}.{'' if outcome.witness else held}"
    repairs = [variant for variant in family.variants if variant.claim.standing is Standing.PROVED]
    repair = ", and its repair holds here" if any(variant.verdict is Verdict.HOLDS for variant in repairs) else ""
    known = f"That is a known erratum{repair}: see `wcc explain {outcome.id}`."
    return f"{_name(outcome)} is violated{_instance(outcome)}. {known}"


def _violations(report: Findings) -> Iterator[str]:
    """One for each statement, the news first."""
    found = [
        (min(violated, key=lambda outcome: outcome.claim.standing.is_refuted), family)
        for family in report.families
        if (violated := [o for o in (family.main, *family.variants) if o.verdict is Verdict.VIOLATED])
    ]
    found.sort(key=lambda item: (item[0].claim.standing.is_refuted, not item[0].witness))
    yield from (_violation(*item) for item in found[:MOST_NAMED])
    if found[MOST_NAMED:]:
        yield f"Also violated: {', '.join(outcome.id for outcome, _ in found[MOST_NAMED:])}."


def _how_near(outcome: Outcome) -> str:
    if (ratio := outcome.ratio or 0) >= 1:
        return "holds with equality"
    if ratio >= 0.995:
        return f"is short of its bound by a share of only {1 - ratio:.1g}"
    return f"reaches {ratio:.0%} of its bound" if ratio >= 0.01 else "stays below 1% of its bound"


def _what_held(report: Findings, holding: list[Outcome]) -> str:
    """A statement itself is named before a variant, since a sharpened variant is often attained."""
    runs = "these runs" if report.seeds > 1 or report.ran_anew else "this run"
    ranked = sorted((o for o in holding if (o.ratio or 0) > 0), key=lambda outcome: -(outcome.ratio or 0))
    main = next((outcome for outcome in ranked if not outcome.claim.variant_of), ranked[0] if ranked else None)
    if len(holding) == 1:
        near = f" At its tightest, it {_how_near(main)}." if main else ""
        return f"{_name(holding[0])} holds on {runs}.{near}"
    which = "All" if len(holding) > 2 else "Both"
    count = f" {len(holding)}" * (len(holding) > 2)
    kind = "other inequalities" if report.violations else "inequalities"
    said = f"{which}{count} {kind} that could be checked on {runs} hold"
    said += ", counting variants." if any(outcome.claim.variant_of for outcome in holding) else "."
    if main:
        said += f" Of the statements, the closest to failing is {_name(main)}, which {_how_near(main)}."
        if (ranked[0].ratio or 0) > (main.ratio or 0):
            said += f" The variant {ranked[0].id} {_how_near(ranked[0])}."
    return said


def _bound_that_applies(report: Findings) -> Iterator[str]:
    """Where a bound on a count doesn't apply as printed, the first proved form of it that does."""
    for main, variants in report.families:
        counts = (o for o in variants if o.verdict is Verdict.HOLDS and o.eps is not None and o.claim.rows == "run")
        proved = [o for o in counts if o.claim.standing is Standing.PROVED and o.claim.statement]
        if main.verdict is Verdict.NOT_APPLICABLE and proved:
            one = proved[0]
            counted = "evaluations" if "evaluations" in main.claim.summary else "iterations"
            along, which = "", "before the tolerance is met"
            if one.claim.form == "muD":
                along = " in which only the slopes along the method's own directions must fall to ε"
                which = "with such a slope above ε"
            yield (
                f"The complexity bound that applies here is {one.id}, a form of {main.claim.source}{along}. It allows "
                f"{show(one.bound, 2)} {counted} {which}, and this run had "
                f"{show(one.observed) if one.observed else 'none'}."
            )
            return


def _by_reason(outcomes: list[Outcome], one: str, many: str) -> Iterator[str]:
    reasons: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        reasons.setdefault(outcome.reason, []).append(outcome)
    ranked = sorted(reasons.items(), key=lambda item: -len(item[1]))
    for reason, alike in ranked[:MOST_REASONS]:
        yield f"{alike[0].id} {one}. {reason}" if len(alike) == 1 else f"{len(alike)} inequalities {many}. {reason}"
    if rest := sum(len(alike) for _, alike in ranked[MOST_REASONS:]):
        yield f"{rest} more {one if rest == 1 else many}, for reasons that --all gives."


def _average(report: Findings, outcome: Outcome) -> str:
    assert outcome.estimate is not None
    (low, high), confidence, method, seeds, cut_short = outcome.estimate
    question = question_of(outcome.claim.relation)
    what, true = ("frequency", "probability") if question.is_event else ("mean", "expectation")
    cut = f" The budget cut {plural(cut_short, 'run')} short, which the interval allows for." * bool(cut_short)
    what += "" if question.is_event else f" of {text(question.sample, report.trace.q == 1)}"
    return (
        f"{outcome.id}{_place(outcome)}: the {what} over {seeds:,} runs is {show(outcome.observed)}, and the "
        f"claim is at {'least' if question.at_least else 'most'} {show(outcome.bound)}. With {confidence:.1%} "
        f"confidence, the {true} lies in [{show(low)}, {show(high)}] ({method}).{cut}"
    )


def finding(report: Findings) -> list[str]:
    """A paragraph for each kind of verdict that occurs."""
    by_verdict = {verdict: [o for o in report.by_id.values() if o.verdict is verdict] for verdict in Verdict}
    holding = by_verdict[Verdict.HOLDS]
    if holding:
        held = [_what_held(report, holding)]
    elif not report.claims:
        held = ["Nothing was judged: no claim was given. Name one with --claim file.py:name."]
    else:
        held = [] if report.violations else ["Nothing was judged: no inequality could be decided on this run."]
    return [
        *_violations(report),
        *held,
        *(_average(report, outcome) for outcome in report.by_id.values() if outcome.estimate),
        *_bound_that_applies(report),
        *_by_reason(by_verdict[Verdict.NOT_APPLICABLE], "doesn't apply", "don't apply"),
        *_by_reason(by_verdict[Verdict.UNDECIDED], "is undecided", "are undecided"),
    ]


def progress(report: Findings) -> list[str]:
    """For each tolerance, when the run reached it."""
    trace = report.trace
    has_lists = not trace.parameters.design.is_written_out or trace.list_sizes.max() > 1
    subject = _GOALS[trace.parameters.design.goal] if has_lists else "the iterate"
    said = []
    for counts in report.counts:
        goal = f"‖∇f‖ ≤ {show(counts.eps)}" if trace.q == 1 else f"μ ≤ {show(counts.eps)} at {subject}"
        if counts.j_eps is None or counts.nf is None:
            said.append(f"It stopped before {goal}.")
        else:
            said.append(
                f"It had {goal} after {plural(counts.j_eps, 'iteration')} and {plural(counts.nf, 'evaluation')}."
            )
    if said:
        said[0] = ("The first run" if report.seeds > 1 else "The run") + said[0].removeprefix("It")
        if trace.q > 1:
            said.append("μ is the steepest slope at which all objectives fall together; for one objective it is ‖∇f‖.")
    return said
