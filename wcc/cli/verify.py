"""``wcc verify``."""

from pathlib import Path
from typing import Annotated

import typer

from wcc.cli import options as flag
from wcc.cli.terminal import INTERRUPTED, VIOLATED, RunWatch, print_json, print_text, progress


def verify(
    problem: Annotated[str | None, typer.Argument(help=flag.PROBLEM_HELP + " Or a saved trace.")] = None,
    method: flag.Method = None,
    eps: flag.Eps = None,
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
    max_iter: flag.MaxIter = None,
    max_evals: flag.MaxEvals = None,
    step_tol: flag.StepTol = None,
    rng: flag.Seed = None,
    on_error: flag.OnError = None,
    checkpoint: flag.Checkpoint = None,
    cache: flag.Cache = None,
    exact: flag.Exact = None,
    eta: Annotated[str | None, typer.Option(metavar="NUMBER", help="For dfmo: your own η.")] = None,
    lipschitz: Annotated[str | None, typer.Option(metavar="NUMBER", help="Your own L.")] = None,
    reference_point: Annotated[str | None, typer.Option(metavar="LIST", help="Your own ρ.")] = None,
    hi_bar: Annotated[str | None, typer.Option(metavar="NUMBER", help="Your own bound on the hypervolume.")] = None,
    big_c: Annotated[str | None, typer.Option("--C", metavar="NUMBER", help="For dfmo: your own 𝒞.")] = None,
    claim: flag.Claims = None,
    theory: flag.Theory = None,
    settings: flag.Set = None,
    seeds: Annotated[int | None, typer.Option(metavar="COUNT", help="Repeat the run with so many seeds.")] = None,
    jobs: flag.Jobs = None,
    trace: Annotated[Path | None, typer.Option(metavar="FILE", help="Check this saved run, not a new one.")] = None,
    save_trace: flag.SaveTrace = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write one HTML page.")] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if any statement is violated.")] = False,
    every_row: Annotated[
        bool, typer.Option("--all", help="Also show each variant of a statement, and the constants.")
    ] = False,
    json: flag.Json = False,
) -> int:
    """Run a method, and check a theory's statements against the run.

    Flags override the problem's file. The exit status is 1 if a statement is violated that is not known to be false.
    """
    keywords, watch = flag.run_keywords(locals()), RunWatch()
    flag.require_outputs([save_trace, report], [problem, trace, checkpoint, method, theory, *(claim or ())])
    with progress(watch.describe):
        from wcc.loading import merged
        from wcc.trace import is_trace
        from wcc.verification import verify

        stored = trace is not None or is_trace(problem)
        checked = verify(
            problem,
            eps=eps or keywords.pop("eps", None),
            lipschitz=lipschitz,
            reference_point=flag.read_list(reference_point, "reference_point"),
            hi_bar=hi_bar,
            claims=claim,
            theory=theory,
            trace=trace,
            seeds=seeds,
            jobs=jobs,
            callback=None if stored else watch,
            **merged({"eta": eta, "C": big_c}, keywords),
        )
        if save_trace:
            checked.trace.save(save_trace)
        if report:
            from wcc.report.page import write_page

            write_page(checked, report)
        output = checked.to_dict() if json else checked.text(every_row)
    print_text(output) if isinstance(output, str) else print_json(output)
    if checked.refutations or (strict and checked.violations):
        return VIOLATED
    return INTERRUPTED if checked.trace.status == "interrupted" and not stored else 0
