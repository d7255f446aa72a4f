"""``wcc solve``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wcc.base.errors import ObjectiveError
from wcc.cli import black_box as box
from wcc.cli import options as flag
from wcc.cli.terminal import BAD_INPUT, INTERRUPTED, RunWatch, print_json, print_text, progress

if TYPE_CHECKING:
    from wcc.problem import Problem
    from wcc.solver import Result


def solve(
    problem: Annotated[list[str], typer.Argument(help=flag.PROBLEM_HELP + " With --program, a command.")],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The front as CSV.")] = Path("front.csv"),
    plot: Annotated[bool, typer.Option(help="Draw the front beside the CSV, as PNG.")] = True,
    method: flag.Method = None,
    x0: flag.X0 = None,
    bounds: flag.Bounds = None,
    step: flag.Step = None,
    theta: flag.Theta = None,
    delta: flag.Delta = None,
    gamma: flag.Gamma = None,
    c: flag.Floor = None,
    settings: flag.Set = None,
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
    args: box.Args = None,
    maximize: box.Maximize = None,
    log_scale: box.LogScale = None,
    constraints: box.Constraints = None,
    workers: box.Workers = None,
    batch_size: box.BatchSize = None,
    warm_start: box.WarmStart = None,
    warm_start_variables: box.WarmColumns = None,
    warm_start_objectives: box.WarmColumns = None,
    warm_start_constraints: box.WarmColumns = None,
    warm_start_run: box.WarmRun = None,
    program: box.IsProgram = False,
    timeout: box.Timeout = None,
    input_file: box.InputFile = None,
    output_file: box.OutputFile = None,
    template: box.Template = None,
    copy: box.Copy = None,
    keep_folders: box.KeepFolders = None,
    save_trace: flag.SaveTrace = None,
    json: flag.Json = False,
) -> int:
    """Approximate a problem's Pareto front, and write it as CSV with a plot.

    A program gets the point as further arguments, and prints the objectives on its last line. With {input} or
    {output} in its command, it runs in a folder of its own, and those name the files that it reads and writes:

    \b
    wcc solve --x0 1,2 --bounds=-5,5 --program -- ./simulate --fast
    wcc solve --x0 1,2 --workers 8 --program -- ./simulate {input} {output}
    """
    flags = dict(locals())
    keywords, watch = flag.run_keywords(flags), RunWatch()
    picture = out.with_suffix(".png") if plot and out.name else None
    flag.require_outputs(
        [out, picture, save_trace], [*problem, checkpoint, warm_start, template, constraints, *(copy or ())]
    )
    with progress(watch.describe):
        from wcc.blackbox import minimize
        from wcc.loading import merged, run_keywords

        loaded = box.load(problem, flags)
        keywords = merged(keywords, box.keywords(loaded, flags))
        try:
            result = minimize(loaded, callback=watch, **run_keywords(loaded, "spread", keywords))
        except ObjectiveError as error:
            if error.result is None or not len(error.result.x):
                raise
            _write(error.result, loaded, out, picture, save_trace)
            raise ObjectiveError(f"{error}; the front so far is in {out}") from error
        if len(result.x):
            _write(result, loaded, out, picture, save_trace)
    files = [str(path) for path in (out, picture, save_trace) if path and len(result.x)]
    if json:
        fields = {name: getattr(result, name) for name in ("nit", "nfev", "status", "message", "x", "fun")}
        print_json({"problem": loaded.name, "method": result.trace.parameters.method, "files": files} | fields)
    else:
        print_text(f"{len(result.x)} points after {result.nit} iterations and {result.nfev} evaluations.")
        print_text(f"{result.message}\nWrote {', '.join(files) or 'nothing'}.")
    return {"interrupted": INTERRUPTED, "infeasible": BAD_INPUT}.get(result.status, 0)


def _write(result: "Result", problem: "Problem", table: Path, picture: Path | None, trace: Path | None) -> None:
    """The data first, so that nothing is lost if drawing fails."""
    from wcc.base.escape import csv_text
    from wcc.base.files import write_text

    variables = list(problem.variables) or [f"x{i + 1}" for i in range(result.x.shape[1])]
    objectives = [f"f{i + 1}" for i in range(result.fun.shape[1])]
    objectives = [f"objective {name}" for name in objectives] if set(objectives) & set(variables) else objectives
    rows = sorted(zip(result.fun.tolist(), result.x.tolist(), strict=True))
    write_text(table, csv_text([*variables, *objectives], ([*x, *value] for value, x in rows)))
    if trace:
        result.trace.save(trace)
    if picture:
        from wcc.report import plots

        plots.save(plots.front(result.fun, title=problem.name), picture)
