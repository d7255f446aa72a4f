"""``wcc scaling``."""

from pathlib import Path
from typing import Annotated

import typer

from wcc.cli import options as flag
from wcc.cli.study import FurtherClaims
from wcc.cli.terminal import VIOLATED, print_json, print_text, progress

METHOD_HELP = "A name, or file.py:name of a wcc.Method or another solver; repeat the flag. By default the theory's."
COUNT_HELP = "What to count: j_eps, first_any, above_eps, nf, nf_any or nf_all."


def scaling(
    problem: Annotated[str, typer.Argument(help=flag.PROBLEM_HELP + " Or a family, such as staircase:q=2.")],
    methods: Annotated[list[str] | None, typer.Option("--method", metavar="NAME", help=METHOD_HELP)] = None,
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder for the plot and its data.")] = Path(
        "wcc-scaling"
    ),
    count: Annotated[str | None, typer.Option(metavar="NAME", help=COUNT_HELP)] = None,
    eps: flag.Eps = None,
    seeds: Annotated[int, typer.Option(metavar="COUNT", help="How many runs of each method.")] = 1,
    statistic: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="What to plot of the seeds' counts: mean, median, or 0.9 for a quantile."),
    ] = None,
    problem_seed: Annotated[
        int | None, typer.Option(metavar="SEED", help="One random problem for all the seeds.")
    ] = None,
    members: Annotated[str | None, typer.Option(metavar="LIST", help="The sizes N of a family's members.")] = None,
    theory: flag.Theory = None,
    settings: flag.Set = None,
    claims: FurtherClaims = None,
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
    on_error: flag.OnError = None,
    jobs: Annotated[int, typer.Option("--jobs", "-j", help="How many processes.")] = 1,
    json: flag.Json = False,
) -> int:
    """Plot and fit how the work grows as ε falls, beside the theory's exponent.

    The tolerances come from the runs, and a family's members from the budget. The exit status is 1 if a run
    failed, or violated a claim that was given or is held to be true.
    """
    keywords = flag.run_keywords(locals())
    from wcc import studies
    from wcc.studies.scaling_result import FILES

    flag.require_outputs([out / name for name in FILES], [problem])
    state = ["starting"]
    with progress(lambda: state[-1]):
        found = studies.scaling(
            problem,
            methods or None,
            eps=eps or None,
            count=count,
            seeds=seeds,
            statistic=statistic,
            problem_seed=problem_seed,
            members=flag.read_list(members, "members"),
            theory=theory,
            claims=claims or (),
            jobs=jobs,
            progress=state.append,
            **keywords,
        )
        state.append("drawing the plot")
        found.save(out)
    if json:
        print_json(found.to_dict() | {"folder": str(out)})
    else:
        print_text(f"{found}\n\nThe plot is {out / FILES[0]}, with a PNG and its data beside it.")
    return 0 if found.ok else VIOLATED
