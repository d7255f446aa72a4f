"""`wcc.search.Search`: reads what to search against, and shares the work among processes."""

import time
from dataclasses import replace

import numpy as np

from wcc.base.errors import InputError
from wcc.base.parallel import in_processes, read_jobs
from wcc.base.printing import plural, show
from wcc.base.reading import read_choice, read_count, read_positive, read_seed
from wcc.blackbox.api import require_keywords
from wcc.blackbox.settings import usable_by
from wcc.claims import Claim, Theory
from wcc.claims.agenda import read_agenda
from wcc.solver import Algorithm, Method
from wcc.verification.verify import choose_method
from wcc.worst_case.proving import CLASSES, one_claim
from wcc.worst_case.search.finding import Finding
from wcc.worst_case.search.hunt import Haul, Hunt, judged
from wcc.worst_case.search.space import MAX_STARTS, Space

USUAL_SIZES = (1, 2, 2, 2, 3)
ROUND_SECONDS, ROUND_RUNS = 8.0, 2000  # after these, the processes hear whether one of them has succeeded


def _share(space: Space, rng: np.random.Generator, job: int, seconds: float, runs: int | None) -> tuple[int, Haul]:
    end = time.monotonic() + seconds
    return job, Hunt(space, rng).go_on(lambda haul: time.monotonic() >= end if runs is None else haul.runs >= runs)


class Search:
    """A seeded search for a smooth function that breaks a claim.

    It climbs toward the largest observed/bound, over the function, the start points, ε, the method's seed, and those
    of θ, δ, γ, c, the first step and the order of the directions that the method doesn't set for itself.

    Parameters
    ----------
    claim : `wcc.Claim`, an id, or ``file.py:name``
    method : str or `wcc.Method`
        By default the first that the claim is about.
    single_start : bool
        Use one start point only. An algorithm always gets one.
    rng : int
        The seed of the search.
    n, q : int
        The numbers of variables and of objectives; by default each is drawn from 1 to 3.
    functions : {"smooth", "convex", "strongly-convex"}
        The class to search, which is ``--class`` in the command.
    **parameters
        ``eps``, and keywords of `wcc.minimize`, to hold fixed.
    """

    def __init__(
        self,
        claim: Claim | str,
        method: str | Method | None = None,
        single_start: bool = False,
        rng: object = None,
        theory: Theory | str | None = None,
        *,
        n: int | None = None,
        q: int | None = None,
        functions: str | None = None,
        **parameters: object,
    ) -> None:
        found, agenda = one_claim(claim, theory, "a search is against"), read_agenda(claim, theory)
        if found.is_statistical:
            raise InputError(
                f"{found.id} is about an average, which no single run breaks; use `wcc verify --seeds 200`"
            )
        chosen = choose_method(agenda, method, *found.methods)
        require_keywords(parameters, also=(*chosen.parameters, "eps"))
        if "exact" in parameters:
            raise InputError("exact can't be set: a search looks in floats, and confirms in exact arithmetic")
        needed = {"directions": "descent"} if found.form == "descent" else {}
        given = usable_by(chosen, {**needed, **found.settings}) | parameters
        counts = [size for size in USUAL_SIZES if size in chosen.objective_counts(3)] or chosen.objective_counts(3)
        if q is not None and chosen.q not in (None, q):
            raise InputError(f"{chosen.name} is written for q = {chosen.q}, not {q}")
        self._space = Space(
            found,
            chosen,
            agenda,
            given,
            ns=USUAL_SIZES if n is None else [read_count(n, "n", 1, 100)],
            qs=counts if q is None else [read_count(q, "q", 1, 20)],
            most_starts=1 if single_start or isinstance(chosen, Algorithm) else MAX_STARTS,
            functions=read_choice(str(functions or "smooth").replace("_", "-"), "class", CLASSES),
        )
        self._rng = np.random.default_rng(read_seed(rng))
        self._hunt = Hunt(self._space, self._rng)

    def describe(self) -> str:
        haul = self._hunt.haul
        return f"{haul.runs} runs; the largest ratio is {show(haul.tightest and haul.ratio)}"

    def run(self, seconds: object = 50, runs: int | None = None, jobs: int | None = 1) -> Finding:
        """Search until a violation is confirmed, or for ``seconds``, or for exactly ``runs`` runs if given.

        ``jobs`` is the number of processes, and None is one for each core. It is an error if no run could be judged.
        """
        end = time.monotonic() + read_positive(seconds, "seconds", exact=False)
        limit, workers = None if runs is None else read_count(runs, "runs", 1), 1 if jobs == 1 else read_jobs(jobs)

        def is_over(haul: Haul) -> bool:
            return time.monotonic() >= end if limit is None else haul.runs >= limit

        haul = self._hunt.go_on(is_over if workers == 1 else lambda haul: haul.runs >= 50 or is_over(haul))
        while haul.violation is None and not is_over(haul):
            self._round(workers, end - time.monotonic(), None if limit is None else limit - haul.runs)
        return self._finding(haul)

    def _round(self, workers: int, seconds: float, runs: int | None) -> None:
        shares = [None if runs is None else min(len(range(job, runs, workers)), ROUND_RUNS) for job in range(workers)]
        calls = [
            (self._space, rng, job, min(seconds, ROUND_SECONDS), shares[job])
            for job, rng in enumerate(self._rng.spawn(workers))
            if shares[job] != 0
        ]
        for _, haul in sorted(in_processes(_share, calls, workers), key=lambda pair: pair[0]):
            self._hunt.haul.take_in(haul)

    def _finding(self, haul: Haul) -> Finding:
        claim = self._space.claim
        if (best := haul.violation or (judged(haul.tightest, claim) if haul.tightest else None)) is None:
            reason = haul.failures[0] if len(haul.failures) > haul.runs / 2 else haul.unjudged.most_common(1)[0][0]
            raise InputError(
                f"nothing was judged: {claim.id} could be decided on none of {plural(haul.runs, 'run')}. The commonest "
                f"reason: {reason.removesuffix('.')}. Fix the sizes with --n and --q, or a parameter with --set"
            )
        outcome = replace(best.outcome, claim=claim)  # a process has sent back a copy
        return Finding(outcome, best.problem_file, haul.runs, haul.judged, best.exact, best.kind, tuple(haul.failures))
