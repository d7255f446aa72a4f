"""``wcc prove``."""

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

from wcc.cli import options as flag
from wcc.cli.terminal import INTERRUPTED, VIOLATED, print_json, print_text, progress

_CONTENTS = {"witness": "the worst function", "figure": "a picture of it", "certificate": "the proof of the upper end"}


def prove(
    claim: Annotated[str, typer.Argument(help="A claim's id, or file.py:name.")],
    method: flag.Method = None,
    n: flag.Variables = None,
    q: flag.Objectives = None,
    lipschitz: Annotated[str, typer.Option(metavar="NUMBER", help="L, the gradients' Lipschitz constant.")] = "1",
    functions: flag.Class = None,
    convexity: Annotated[str | None, typer.Option(metavar="NUMBER", help="σ, for the class strongly-convex.")] = None,
    gap: Annotated[str | None, typer.Option(metavar="NUMBER", help="How far an objective may fall from x0.")] = None,
    iterations: Annotated[
        int | None, typer.Option("--iterations", "--max-iter", metavar="COUNT", help="How many; one by default.")
    ] = None,
    max_evals: flag.MaxEvals = None,
    eps: Annotated[str | None, typer.Option(metavar="NUMBER", help="The tolerance, if the claim has one.")] = None,
    x0: flag.X0 = None,
    step: flag.Step = None,
    theta: flag.Theta = None,
    delta: flag.Delta = None,
    gamma: flag.Gamma = None,
    c: flag.Floor = None,
    directions: Annotated[
        str | None, typer.Option(metavar="LIST", help="coordinate, or rows such as [1,0],[0,1].")
    ] = None,
    selection: flag.Selection = None,
    skip_dominated: flag.SkipDominated = None,
    step_tol: flag.StepTol = None,
    cache: flag.Cache = None,
    theory: flag.Theory = None,
    settings: flag.Set = None,
    seconds: Annotated[float | None, typer.Option(help="When to stop with the bracket so far; 300 by default.")] = None,
    jobs: flag.Jobs = None,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FOLDER", help="For the witness and the certificate.")
    ] = None,
    check: Annotated[Path | None, typer.Option(metavar="FILE", help="Check this certificate, with no solver.")] = None,
    json: flag.Json = False,
) -> int:
    """Find the worst case of a claim over every smooth function, for one size of problem and length of run.

    The answer is the best constant, or a function that breaks the claim. Its files go into a new folder that is named
    after the claim, or into --out. The exit status is 1 if the claim is refuted, or if --check rejects a certificate.
    """
    keywords, latest = flag.run_keywords(locals()), ["starting"]
    if directions is not None and "[" in directions:
        keywords["directions"] = flag.read_list(directions, "directions")
    flag.require_folder(out)
    with progress(lambda: latest[-1]):
        from wcc.worst_case.certificate.lemma import Invalid
        from wcc.worst_case.proving import prove

        scope: dict[str, Any] = {
            "n": n,
            "q": q,
            "lipschitz": lipschitz,
            "functions": functions,
            "convexity": convexity,
            "gap": gap,
        }
        work: dict[str, Any] = {
            "seconds": seconds,
            "jobs": jobs,
            "certificate": check,
            "progress": latest.append,
            "eps": eps,
        }
        try:
            proof = prove(claim, iterations=iterations, theory=theory, **(scope | work | keywords))
        except Invalid as cause:
            proof, rejection = None, f"The certificate is rejected: {cause}."
        files = (
            {}
            if proof is None or check or not proof.has_files
            else proof.save(out or flag.free_name(f"{proof.claim.id}-proof"))
        )
    if proof is None:
        print_json({"verdict": "undecided", "answer": rejection}) if json else print_text(rejection)
        return VIOLATED
    if json:
        print_json(proof.to_dict() | {kind: files.get(kind) and files[kind].as_posix() for kind in _CONTENTS})
    else:
        lines = [f"{path.as_posix()}: {_CONTENTS[kind]}" for kind, path in files.items()]
        if "witness" in files:
            named = {"--claim": claim, "--method": method if method and ":" in method else None, "--theory": theory}
            words = [word for pair in named.items() if pair[1] for word in map(str, pair)]
            lines.append("To run it: " + shlex.join(["wcc", "verify", files["witness"].as_posix(), *words, "--exact"]))
        print_text("\n\n".join(filter(None, [str(proof), "\n".join(lines)])))
    return VIOLATED if proof.verdict == "refuted" else INTERRUPTED if proof.is_interrupted else 0
