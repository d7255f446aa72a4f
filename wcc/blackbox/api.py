"""`wcc.minimize`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from wcc.base.errors import InputError, UnknownKeywordError, unknown
from wcc.base.files import PathLike
from wcc.blackbox.layers.keywords import read_layers
from wcc.blackbox.layers.warm_start import first_start, read_warm_start
from wcc.blackbox.settings import read_settings
from wcc.blackbox.task import Task
from wcc.problem import Problem
from wcc.problem.adapters import as_problem
from wcc.problem.box import read_box, read_starts
from wcc.solver.method import KEYWORDS, Method, read_method
from wcc.solver.result import Progress, Result


def minimize(
    fun: object,
    x0: object = None,
    method: str | Method = "spread",
    *,
    step: object = None,
    theta: object = None,
    delta: object = None,
    gamma: object = None,
    c: object = None,
    directions: object = None,
    selection: object = None,
    skip_dominated: bool = False,
    bounds: object = None,
    max_iter: int | None = None,
    max_evals: int | None = None,
    step_tol: object = None,
    rng: object = None,
    callback: Callable[[Progress], Any] | None = None,
    on_error: str = "raise",
    checkpoint: PathLike | None = None,
    cache: bool | None = None,
    exact: bool = False,
    args: object = (),
    maximize: object = False,
    log_scale: object = False,
    constraints: object = None,
    workers: int | Callable[..., Iterable[Any]] = 1,
    batch_size: int | None = None,
    warm_start: object = None,
    **parameters: object,
) -> Result:
    """Approximate the Pareto front of a black box, from its values alone.

    Parameters
    ----------
    fun : callable, `wcc.Problem`, or a problem of pymoo, COCO, pygmo or Platypus
        ``fun(x)`` returns the q values to minimize. A trial with NaN or ±inf among them is rejected.
    x0 : array_like, shape (n,) or (m, n)
        One start point or many. A problem brings its own.
    method : {"spread", "strong", "light", "min", "max", "dms"} or `wcc.Method`
        "spread" needs no tuning. The next four are DFMOstrong and its kin, and "dms" is Direct MultiSearch.
    step : number, or array_like that broadcasts to (m, r)
        The first steps: 1, and for "spread" 1/8 of each variable's range.
    theta, delta, gamma, c : numbers in (0, 1)
        A failure multiplies the steps by θ, an expansion divides one by δ, a trial at step β must gain γβ²,
        and no step is below c times the largest. All are 1/2, but "spread" has γ = 1e-6.
    directions : {"coordinate", "rotation", "descent"}, array_like of shape (r, n), or callable
        ``directions(k, x, rng)`` returns such an array. Rows are scaled to unit length.
        The default is "coordinate", and for "spread" "descent".
    selection : {"round-robin", "random", "smallest-step", "largest-step", "newest", "one-sequence"} or callable
        For "light" and "dms". ``selection(view)`` returns an index into a `wcc.solver.ListView`.
    skip_dominated : bool
        For "strong": don't explore a centre that is dominated when its turn comes.
    bounds : (low, high) pairs or `scipy.optimize.Bounds`
        None or ±inf leaves a side open. Nothing is evaluated outside.
    max_iter, max_evals : int
        Limits; that on evaluations is hard. With neither, ``max_evals`` is 1000 n.
    step_tol : number
        Stop when the next centre's largest step (for "strong", Δ̄_k) is at most this.
    rng : int or `numpy.random.Generator`
        The source of random choices. The default is the seed 0, so runs repeat.
    callback : callable
        Gets a `wcc.solver.Progress` after each iteration, and may raise StopIteration.
    on_error : {"raise", "reject"}
        What an exception in ``fun`` does: raise `wcc.ObjectiveError`, or reject the trial.
    checkpoint : path
        Stores each evaluation. The same call resumes from it, and a larger budget goes on. If it then asks for
        other points, as it may on another machine, it warns and goes on from all that is stored.
    cache : bool
        Never evaluate a point twice. The default for "spread" only, since the others' theories count every trial.
    exact : bool
        Run on Fractions. Numbers may then be given as text, such as "1/3".
    args : tuple
        Passed on, as ``fun(x, *args)``, and to ``constraints`` if that is a plain function.
    maximize : bool, or one for each objective
        The result keeps your signs.
    log_scale : bool, or one for each variable
        Move these positive variables by factors. Their steps are in powers of ten.
    constraints : callable, SciPy's constraint objects, or a list of those
        ``constraints(x)`` returns values that must all be at most 0. ``fun`` is called only where they are, and
        an infeasible trial counts as an evaluation. A problem's own constraints apply as well.
    workers : int or map-like callable
        Evaluate in this many processes (-1: one a core, -2: all cores but one), or with ``workers(function, items)``.
    batch_size : int
        How many points are evaluated at once: by default ``workers``, and 8 for a map. The result depends on
        it, and not on ``workers``.
    warm_start : path of a checkpoint or a log, a pair (X, F), or a `wcc.Result`
        Evaluations that are paid for. They become start points, and ``max_evals`` and ``nfev`` leave them out.
        ``{"log": path, "variables": …}`` gives a log the hints that `wcc.audit` takes.
    **parameters
        Those of a `wcc.Method` of your own.

    Returns
    -------
    Result
        The non-dominated list. After Ctrl-C it is the list so far, with the status "interrupted".

    Examples
    --------
    >>> result = minimize(lambda x: [x[0] ** 2, (x[0] - 4) ** 2 / 18], [1], "strong", max_iter=3)
    >>> sorted(result.x.ravel().tolist()), result.nfev
    ([0.0, 0.5, 1.0, 1.5], 14)
    """
    keywords = {name: value for name, value in locals().items() if name in KEYWORDS}
    return read_task(as_problem(fun), x0, keywords | parameters).solve()


def require_keywords(keywords: Iterable[str], also: Iterable[str] = ()) -> None:
    """Refuse a keyword that is neither one of `minimize` nor in ``also``."""
    known = dict.fromkeys((*KEYWORDS, *also))
    for name in keywords:
        if name not in known:
            raise UnknownKeywordError(unknown("keyword", name, known))


def read_task(problem: Problem, x0: object, keywords: Mapping[str, object]) -> Task:
    """Check the keywords of `minimize`, of which ``method`` must be one. The problem gives what they don't."""
    method = read_method(keywords["method"])
    if isinstance(own := keywords.get("parameters"), Mapping):  # a problem file's values for a method of one's own
        others = {name: value for name, value in keywords.items() if name != "parameters" and value is not None}
        keywords = {name: value for name, value in own.items() if name in method.parameters} | others
    require_keywords(keywords, also=method.parameters)
    given = {name: value for name, value in keywords.items() if value is not None}
    exact, bounds = given.get("exact") is True, given.get("bounds", problem.bounds)
    source, x0 = given.get("warm_start"), problem.x0 if x0 is None else x0
    n = None if x0 is None or source is None else read_starts(x0, exact).shape[1]
    warm_start = read_warm_start(source, problem, n, exact, given.get("maximize"))
    if x0 is None and warm_start:
        x0 = first_start(warm_start, read_box(bounds, len(warm_start[0].x), exact))
    starts = read_starts(x0, exact)
    if problem.objectives and method.q not in (None, q := len(problem.objectives)):
        raise InputError(f"{method.name} is written for q = {method.q}, and {problem.name} has {q} objectives")
    box = read_box(bounds, starts.shape[1], exact)
    if box is not None:
        box.require_inside(starts)
    layers = read_layers(problem, starts, box, warm_start, given)
    settings = read_settings(method, starts.shape[1], given, layers.workers.batch_size)
    return Task(problem, starts, box, settings, layers, tuple(given))
