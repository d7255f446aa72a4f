"""An audit in words, the finding first."""

from wcc.auditing.findings import Findings
from wcc.base.printing import show
from wcc.logs.log import Role
from wcc.report.table import Table, wrap

MOST_NAMES = 6
NEGLIGIBLE = 1e-12  # a start with so small a μ is critical, and there is nothing to fall


def as_text(audit: Findings) -> str:
    parts = [*map(wrap, _conformity(audit)), wrap(_values(audit)), *_criticality(audit)]
    parts.append("\n".join(wrap(note, "    ") for note in (_reading(audit), *audit.notes)))
    if audit.verification is not None:
        parts += ["As a trace, under wcc verify:", str(audit.verification)]
    return "\n\n".join(parts)


def _conformity(audit: Findings) -> list[str]:
    if audit.conformity is None:
        return []
    found, title, digits = audit.conformity.found, audit.conformity.method.title, audit.precision.digits
    if found.undecided:
        return [f"Whether the log follows {title} is undecided. {found.undecided}"]
    if found.departure:
        lines = () if audit.log.lines is None else audit.log.lines[audit.log.numbers == found.departure.evaluation]
        place = "".join(f" That is line {line} of the file." for line in lines[:1])
        fits = f"The log does follow it with {' and '.join(audit.fits)}." if audit.fits else ""
        if audit.fits[:1] and any(words.startswith("the method") for words in audit.fits):
            fits = f"The log does fit {' and '.join(audit.fits)}."
        return [f"The log does not follow {title}. {found}{place}", *filter(None, [fits])]
    allowing = f", allowing for its {digits} digits" if digits else ""
    if found.evaluations == audit.nfev and audit.conformity.repeats:
        return [f"The log follows {title}{allowing}, but for a harmless difference. {audit.conformity.repeats}"]
    if found.evaluations == audit.nfev:
        return [f"The log follows {title} in all {audit.nfev:,} evaluations{allowing}."]
    return [
        f"The log follows {title} in its first {found.evaluations:,} evaluations{allowing}. Then the steps are too "
        f"small for its digits to show, so the other {audit.nfev - found.evaluations:,} are not checked."
    ]


def _values(audit: Findings) -> str:
    progress, size = audit.progress, len(audit.progress.archive.front)
    log, rows = audit.log, len(audit.log.x)
    text = f"{audit.nfev:,} evaluations found " if log.in_time_order else f"Its {rows:,} rows hold "
    text += f"{size:,} non-dominated point{'s' * (size != 1)}."
    wasted = [f"{progress.repeats:,} ({progress.repeats / rows:.1%}) repeat an earlier point"] * bool(log.x.size)
    wasted += [f"{log.infeasible_count:,} {'is' if log.infeasible_count == 1 else 'are'} infeasible"] * bool(
        log.infeasible_count
    )
    wasted += [f"{progress.failures:,} failed"] * bool(progress.failures)
    if wasted:
        text += f" Of the {rows:,} that the log has," * (rows < audit.nfev) + f" {', and '.join(wasted)}."
    if progress.hypervolume is not None:
        text += (
            f" The hypervolume is {show(progress.hypervolume[-1], 6)}, up to {show(progress.reference * audit.signs)}"
        )
        most, nearly_all = progress.evaluations_to(0.9), progress.evaluations_to(0.99)
        text += (
            f"; 90% of it took {most:,} evaluations, and 99% took {nearly_all:,}."
            if most and log.in_time_order
            else "."
        )
    return text


def _criticality(audit: Findings) -> list[str]:
    if (mu := audit.mu) is None:
        return []

    def counted(count: int | None) -> str:
        return "not reached" if count is None else f"{count:,}"

    title = f"On the last front, μ is between {show(mu.best[-1])} and {show(mu.worst[-1])}."
    if not audit.log.in_time_order:
        return [title]
    title += " Evaluations until μ ≤ ε at:"
    rows = [[show(counts.eps), counted(counts.first_any), counted(counts.first_all)] for counts in audit.counts]
    growth = [
        f"As ε falls, the count for {which} {audit.scaling[name].growth()}."
        for name, which in (("first_any", "some point"), ("first_all", "every point"))
        if audit.scaling[name].fit().law and mu.at_points[0] > NEGLIGIBLE
    ]
    return [Table(title, ["ε", "some non-dominated point", "every one"], rows, "rrr", growth).text()]


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(names if len(names) <= MOST_NAMES else (*names[:2], "…", names[-1]))


def _reading(audit: Findings) -> str:
    log = audit.log
    names = log.objectives or tuple(f"f{i + 1}" for i in range(len(audit.signs)))
    objectives = tuple(name + " (maximized)" * int(sign < 0) for name, sign in zip(names, audit.signs, strict=True))
    variables = log.variables or tuple(f"x{i + 1}" for i in range(log.x.shape[1]))
    parts = [
        f"the variables {_listed(variables)}" if variables else "no variables",
        f"the objectives {_listed(objectives)}",
    ]
    titles = {Role.CONSTRAINT: "the constraints (feasible at ≤ 0)", Role.COUNTER: "the counter", Role.RUN: "the run"}
    titles |= {Role.STATUS: "the status"}
    parts += [f"{title} {_listed(log.named(role))}" for role, title in titles.items() if log.named(role)]
    text = f"Read from {log.source}: {'; '.join(parts)}."
    if left_out := log.named(Role.LEFT_OUT):
        text += f" Left out: {', '.join(left_out)}. --variables, --objectives or --constraints takes a column in."
    if audit.problem:
        return f"{text} Its values are those of {audit.problem.name}."
    return text + " With --problem, μ is measured too." * bool(variables)
