"""`wcc.prove`: the worst case of a claim over every function of a class."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from wcc.base.errors import InputError, brief
from wcc.base.files import PathLike
from wcc.base.numbers import Array, point_key
from wcc.base.parallel import read_jobs
from wcc.base.reading import read_choice, read_count, read_fraction, read_positive
from wcc.blackbox.settings import usable_by
from wcc.claims import Claim, Theory
from wcc.claims.agenda import read_agenda
from wcc.loading import merged
from wcc.loading.interpolation import read_curvature
from wcc.problem import Problem
from wcc.problem.box import read_starts
from wcc.problem.curvature import Curvature
from wcc.replay.unknowns import BeyondReach
from wcc.solver import Method
from wcc.verification.verify import choose_method, plan
from wcc.worst_case.certificate.file import load_certificate
from wcc.worst_case.exploring import Exploring, estimated_branches, refuse_if_hopeless
from wcc.worst_case.proof import Proof
from wcc.worst_case.question.scope import Scope, flattest

CLASSES = ("smooth", "convex", "strongly-convex")
DEFAULT_SECONDS = 300
_NOT_FOR_A_PROOF = (
    "bounds",
    "checkpoint",
    "callback",
    "on_error",
    "reference_point",
    "hi_bar",
    "seeds",
    "trace",
    "claims",
)


def one_claim(claim: object, theory: object, to_do: str) -> Claim:
    asked = read_agenda(claim, theory).asked
    if not asked or len(asked) != 1 or not isinstance(asked[0], Claim):
        raise InputError(f"{to_do} one claim, and {brief(claim)} is not one")
    return asked[0]


def read_class(functions: object, lipschitz: object, convexity: object) -> Curvature:
    usual = "smooth" if convexity is None else "strongly-convex" if read_fraction(convexity, "convexity") else "convex"
    name = read_choice(usual if functions is None else str(functions).replace("_", "-"), "class", CLASSES)
    if name == "strongly-convex" and convexity is None:
        raise InputError("a strongly convex class needs its modulus σ, as in --convexity 0.1")
    if convexity is not None and name != usual:
        raise InputError(f"convexity = {convexity} makes the class {usual}, and not {name}")
    return read_curvature(lipschitz, 0 if name == "convex" else convexity)


def _with_room_to_expand(scope: Scope) -> Scope:
    """A line search may expand without end. By default each trial of a run that always fails may have a second one."""
    task, q = scope.task, scope.functions.q
    ranks = {point_key(start): rank for rank, start in enumerate(task.starts)}

    def all_fail(x: Array) -> list[int]:
        """No start dominates another, where q allows that, and every other point is worse."""
        rank = ranks.get(point_key(x))
        return [len(ranks)] * q if rank is None else [rank, *[-rank] * (q - 1)]

    failing = replace(task, problem=Problem(all_fail), settings=replace(task.settings, max_evals=100_000))
    trials = failing.solve().trace.nfev - len(task.starts)
    task = replace(task, settings=replace(task.settings, max_evals=len(task.starts) + 2 * trials))
    return replace(scope, planned=replace(scope.planned, task=task))


def read_scope(
    claim: Claim,
    method: object,
    theory: object,
    sizes: tuple[object, object],
    curvature: Curvature,
    gap: object,
    given: Mapping[str, object],
) -> Scope:
    for name in given.keys() & _NOT_FOR_A_PROOF:
        raise InputError(f"{name} has no place in a proof, which is about every unconstrained problem of a class")
    agenda = read_agenda(claim, theory)
    chosen = choose_method(agenda, method, *claim.methods)
    needed = {"directions": "descent"} if claim.form == "descent" else {}
    keywords = merged(usable_by(chosen, {**needed, **claim.settings}), given, {"exact": True})
    n, x0 = sizes[0], keywords.pop("x0", None)
    if n is None and x0 is None:
        raise InputError("a proof is for one number of variables; give it, as in --n 2")
    starts = read_starts([0] * read_count(n, "n", 1, 1000) if x0 is None else x0, exact=True)
    if n is not None and starts.shape[1] != read_count(n, "n", 1):
        raise InputError(f"x0 has {starts.shape[1]} entries, and n = {n}")
    q = (chosen.q or 1) if sizes[1] is None else read_count(sizes[1], "q", 1, 100)
    fall = None if gap is None else read_positive(gap, "gap")
    if "max_evals" not in keywords:
        keywords.setdefault("max_iter", 1)
    of_run = {name: value for name, value in keywords.items() if name != "eps"}
    planned = plan(flattest(starts, q, curvature, fall), None, chosen, agenda, {"eps": keywords.get("eps")}, of_run)
    if len(planned.analysis.eps) > 1:
        raise InputError("a proof is for one tolerance; give one eps")
    scope = Scope.of(planned.for_each_eps()[0], q, curvature, fall, keywords)
    return scope if "max_evals" in keywords else _with_room_to_expand(scope)


@contextmanager
def _within_reach(claim: Claim) -> Iterator[None]:
    try:
        yield
    except BeyondReach as cause:
        subject = "its method" if str(cause).startswith(("it computes", "it makes random")) else "the claim"
        raise BeyondReach(
            f"{claim.id} can't be proved, since {subject} is beyond the reach of cone programs: {cause}. "
            "`wcc search` can still look for a function that breaks it"
        ) from None


def prove(
    claim: Claim | str,
    method: str | Method | None = None,
    *,
    n: int | None = None,
    q: int | None = None,
    lipschitz: object = 1,
    functions: str | None = None,
    convexity: object = None,
    gap: object = None,
    iterations: int | None = None,
    theory: Theory | str | None = None,
    seconds: float | None = None,
    jobs: int | None = None,
    certificate: PathLike | None = None,
    progress: Callable[[str], object] | None = None,
    **keywords: object,
) -> Proof:
    """Find the largest observed/bound of a claim over every function of a class, for runs of a given length.

    The method may use values only to compare them, and the claim must be a formula. A ratio above 1 comes with a
    function that breaks the claim, and the upper bound with a certificate that is checked in exact arithmetic.

    Parameters
    ----------
    claim : `wcc.Claim`, an id, or ``file.py:name``
    method : str or `wcc.Method`
        By default the first that the claim is about.
    n, q : int
        The numbers of variables and of objectives. There is one objective by default.
    lipschitz : number
        L, the Lipschitz constant of every objective's gradient.
    functions : {"smooth", "convex", "strongly-convex"}
        The class, which is ``--class`` in the command. The last needs its modulus σ as ``convexity``.
    gap : number
        Cover only functions that never fall more than this below their value at the start.
    iterations, max_evals : int
        The length of the runs. The default is one iteration, with twice the trials that it makes if all fail.
    seconds : number
        When to give up, and report the bracket so far; 300 by default.
    jobs : int
        The number of processes. By default there is one a core, if the work lasts more than a few seconds.
    certificate : path
        Check this stored certificate, and search nothing.
    progress : callable
        Receives a line about the work so far, a few times a second.
    **keywords
        ``eps``, ``x0`` (the origin by default), and the method's parameters and settings, as for `wcc.verify`.

    Examples
    --------
    >>> from wcc.claims.symbols import L, gamma, k, mu_D, step_in, succeeded
    >>> lemma = Claim("failure", mu_D[k] <= (L / 2 + gamma) * step_in[k], where=~succeeded[k])
    >>> proof = prove(lemma, "min", n=1, max_evals=4)
    >>> str(proof.verdict), round(proof.ratio[0], 4)
    ('tight', 1.0)
    """
    started, found = time.monotonic(), one_claim(claim, theory, "a proof is of")
    if (
        iterations is not None
        and keywords.setdefault("max_iter", read_count(iterations, "iterations", 1)) != iterations
    ):
        raise InputError("iterations and max_iter are the same thing; give one of them")
    limit = DEFAULT_SECONDS if seconds is None else read_positive(seconds, "seconds", exact=False)
    curvature = read_class(merged({"class": functions}, keywords).get("class"), lipschitz, convexity)
    keywords.pop("class", None)
    with _within_reach(found):
        scope = read_scope(found, method, theory, (n, q), curvature, gap, merged(keywords))
        branches = estimated_branches(scope)
        if certificate is not None:
            return Proof.of_certificate(scope, load_certificate(certificate))
        if seconds is None:
            refuse_if_hopeless(branches)
        exploring = Exploring(scope, progress)
        is_interrupted = False
        try:
            exploring.run(started + limit, read_jobs(jobs) if jobs != 1 else 1)
        except KeyboardInterrupt:
            is_interrupted = True
        return Proof.of(exploring, is_interrupted)
