"""The outer loops: Algorithm 1, which explores every point of the list, and Algorithm 3, which explores one."""

from collections.abc import Iterator, Sequence

from wcc.base.numbers import Number
from wcc.solver.explorer import Explorer
from wcc.solver.parts import part
from wcc.solver.result import Status, Stop
from wcc.solver.selection import ListView, Selection


class Iterations:
    """What the hook ``loop`` receives, as ``run``. A point is its number in the trace.

    Attributes
    ----------
    explore(point, floor) : explores around a point; returns its new points, or the point itself if it failed
    delta(point) : a point's largest step
    is_listed(point) : whether nothing has dominated it
    list : the list as it stands, as a `wcc.solver.ListView`; its ``points`` are their numbers
    p, k, rng : the parameters, the iteration and the run's generator
    """

    def __init__(self, explorer: Explorer, selection: Selection, step_tol: Number, skip_dominated: bool) -> None:
        self.explorer, self.selection = explorer, selection
        self.step_tol, self.skip_dominated = step_tol, skip_dominated
        self.pairs, self.p, self.rng = explorer.pairs, explorer.here.p, explorer.here.rng
        self.explore, self.delta, self.is_listed = explorer.explore, self.pairs.delta, self.pairs.is_listed

    @property
    def k(self) -> int:
        return self.pairs.k

    @property
    def list(self) -> ListView:
        return self.explorer.here.list

    def expect(self, centres: Sequence[int]) -> None:
        """These are the centres of this iteration, for a caller that can work ahead."""

    def check_step(self, step: Number) -> None:
        """End the run if this step has fallen to ``step_tol``."""
        if step <= self.step_tol:
            raise Stop(Status.STEP_TOL)


@part("every-centre")
def every_centre(run: Iterations) -> Iterator[None]:
    """Algorithm 1: every pair of L_k is a centre, the oldest first."""
    listed, skip_dominated = run.list.points, run.skip_dominated
    largest_step = max(map(run.delta, listed))  # Δ̄_0, line 1
    while True:
        run.check_step(largest_step)
        known = len(run.pairs)
        run.expect(listed)
        for centre in listed:  # line 4
            if not skip_dominated or run.is_listed(centre):
                run.explore(centre, run.p.c * largest_step)  # lines 5 to 15
        extended = [*listed, *range(known, len(run.pairs))]
        largest_step = max(map(run.delta, extended))  # line 17, before dominated points are dropped
        yield
        listed = list(filter(run.is_listed, extended))  # line 18


@part("one-centre")
def one_centre(run: Iterations) -> Iterator[None]:
    """Algorithm 3: one pair, chosen by a rule, is the centre."""
    selection, is_listed = run.selection, run.is_listed
    for point in run.list.points:
        selection.add(point)
    while True:
        centre = selection.take()  # line 3
        delta = run.delta(centre)  # line 5
        run.check_step(delta)
        renewed = run.explore(centre, run.p.c * delta)  # lines 6 to 17
        yield
        for point in renewed if centre in renewed else (*renewed, centre):
            if is_listed(point):
                selection.add(point)
