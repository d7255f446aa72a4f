"""``wcc audit``."""

from pathlib import Path
from typing import Annotated

import typer

from wcc.base.errors import InputError
from wcc.cli import options as flag
from wcc.cli.terminal import VIOLATED, print_json, print_text, progress

_COLUMNS = "Their columns, by name or by position from 1, as in 1-3."
_CONSTRAINTS = "The columns that are at most 0 in a feasible row, or none."
_RUN = "Which of the file's runs to read, from 1; all reads them as one."
_MAXIMIZE = "The objectives that the log maximizes: names, numbers from 1, or all."


def audit(
    log: Annotated[
        Path, typer.Argument(help="A table with a row an evaluation (CSV, NOMAD, COCO, IOH, Optuna), or a checkpoint.")
    ],
    problem: Annotated[str | None, typer.Option("--problem", metavar="PROBLEM", help=flag.PROBLEM_HELP)] = None,
    eps: flag.Eps = None,
    variables: Annotated[str | None, typer.Option(metavar="COLUMNS", help=_COLUMNS)] = None,
    objectives: Annotated[str | None, typer.Option(metavar="COLUMNS", help=_COLUMNS)] = None,
    constraints: Annotated[str | None, typer.Option(metavar="COLUMNS", help=_CONSTRAINTS)] = None,
    run: Annotated[str | None, typer.Option(metavar="NUMBER", help=_RUN)] = None,
    maximize: Annotated[str | None, typer.Option(metavar="LIST", help=_MAXIMIZE)] = None,
    digits: Annotated[int | None, typer.Option(metavar="COUNT", help="The digits to which the log is right.")] = None,
    reference_point: Annotated[str | None, typer.Option(metavar="LIST", help="For the hypervolume.")] = None,
    method: Annotated[str | None, typer.Option("--as", metavar="METHOD", help="Does the log follow this?")] = None,
    x0: flag.X0 = None,
    bounds: flag.Bounds = None,
    step: flag.Step = None,
    theta: flag.Theta = None,
    delta: flag.Delta = None,
    gamma: flag.Gamma = None,
    c: flag.Floor = None,
    directions: flag.Directions = None,
    selection: flag.Selection = None,
    skip_dominated: flag.SkipDominated = None,
    rng: flag.Seed = None,
    cache: flag.Cache = None,
    settings: flag.Set = None,
    claim: flag.Claims = None,
    theory: flag.Theory = None,
    max_iter: Annotated[str | None, typer.Option(hidden=True)] = None,  # so that a run's own flags can be pasted
    max_evals: Annotated[str | None, typer.Option(hidden=True)] = None,
    step_tol: Annotated[str | None, typer.Option(hidden=True)] = None,
    on_error: Annotated[str | None, typer.Option(hidden=True)] = None,
    exact: Annotated[bool | None, typer.Option("--exact/--no-exact", hidden=True)] = None,
    save_trace: flag.SaveTrace = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the front and the figures here.")] = None,
    json: flag.Json = False,
) -> int:
    """Measure any solver's log of evaluations, and check whether it follows a method.

    The exit status is 1 if it departs from the method, or violates a statement that is not known to be false.
    """
    keywords = flag.run_keywords(locals())
    if directions is not None and "[" in directions:  # an order of its own
        keywords["directions"] = flag.read_list(directions, "directions")
    if save_trace and method is None:
        raise InputError("--save-trace needs --as: only a log that follows a method has a trace")
    with progress(lambda: f"auditing {log}"):
        from wcc.auditing import audit
        from wcc.auditing.report import FILES

        outputs = [out / name for name in FILES] if out else []
        flag.require_outputs([save_trace, *outputs], [log, problem, method, theory, *(claim or ())])
        report = audit(
            log,
            problem,
            eps,
            variables=variables,
            objectives=objectives,
            constraints=constraints,
            run=run,
            maximize=maximize,
            digits=digits,
            reference_point=flag.read_list(reference_point, "reference_point"),
            claims=claim,
            theory=theory,
            **keywords,
        )
        written = report.save(out) if out else []
        if save_trace and report.trace is not None:
            report.trace.save(save_trace)
            written.append(save_trace)
        output = report.to_dict() if json else str(report)
    if isinstance(output, str):
        no_trace = "\n\nThere is no trace to save." if save_trace and report.trace is None else ""
        print_text(output + no_trace + (f"\n\nWrote {', '.join(map(str, written))}." if written else ""))
    else:
        print_json(output)
    return 0 if report.ok and not (report.verification and report.verification.refutations) else VIOLATED
