"""Every method on every built-in problem from the literature."""

from typing import NamedTuple

import wcc
from experiments.paper.gallery import Gallery
from wcc.base.numbers import Number
from wcc.base.printing import show
from wcc.blackbox.methods import METHOD_TITLES
from wcc.loading.builtin import LITERATURE
from wcc.measures import Criticality, Measures
from wcc.report.table import Cell, Math, Table
from wcc.solver.methods import PAPER_METHODS

EPS = 0.01
BUDGETS = (200, 5000)  # the second is for the runs that don't reach ε within the first


class Outcome(NamedTuple):
    """``iterations`` and ``evaluations`` are None if ε was not reached, and ``c`` if Assumption 3 failed."""

    iterations: int | None
    evaluations: int | None
    c: Number | None

    @property
    def reached(self) -> bool:
        return self.iterations is not None

    def cells(self) -> list[str]:
        counts = f"{self.iterations} / {self.evaluations}" if self.reached else "–"
        return [counts, "fails" if self.c is None else show(self.c, 2)]


def outcome(problem: wcc.Problem, method: str) -> Outcome:
    for budget in BUDGETS:
        measures = Measures(wcc.minimize(problem, method=method, max_evals=budget).trace, problem)
        trace = measures.trace  # spread works in scaled units, but all are counted in the problem's own
        counts = Criticality.true(trace, problem.gradients(trace.x * trace.x_scale, trace.q)).counts(EPS)
        if counts.j_eps is not None:
            break
    evaluations = None if counts.nf is None else counts.nf + trace.start_nfev
    return Outcome(counts.j_eps, evaluations, measures.smallest_c(EPS, until=counts.j_eps))


def table(names: list[str]) -> Table:
    problems = [wcc.load_problem(name) for name in names]
    columns = {method: [outcome(problem, method) for problem in problems] for method in METHOD_TITLES}
    header: list[Cell] = ["Problem", "n", "q"]
    for title in METHOD_TITLES.values():
        header += [title, Math("𝒞", r"\mathcal{C}")]
    rows = [
        [p.name, str(len(p.variables)), str(len(p.objectives)), *(cell for one in row for cell in one.cells())]
        for p, *row in zip(problems, *columns.values(), strict=True)
    ]
    totals = [(sum(o.reached for o in runs), sum(o.c is not None for o in runs)) for runs in columns.values()]
    rows.append(["reached; held", "", "", *(str(count) for pair in totals for count in pair)])
    papers = [one for method in PAPER_METHODS for one in columns[method]]
    failed = [one for one in papers if one.c is None]
    notes = [
        f"Assumption 3 failed in {len(failed)} of the {len(papers)} runs of the paper's four methods. "
        f"{sum(one.reached for one in failed)} of those runs reached ε all the same; of the other "
        f"{len(papers) - len(failed)}, {sum(one.reached for one in papers if one.c is not None)} did.",
        "Each method has its default settings. Under its name are the iterations and the evaluations at its own index "
        "j_ε, so columns count to different goals: every point of the list is ε-critical for DFMOstrong and DFMOmax, "
        f"the centre for DFMOmin, and some point for the others. A dash: not within {BUDGETS[-1]:,} evaluations.",
        "𝒞 is the smallest constant with which Assumption 3 held at the centres with μ > ε, up to j_ε or the end of "
        "the run. It fails if μ_D ≤ 0 at one of them. For spread it is taken in that method's scaled units.",
        "Evaluations include those of the start, to which spread adds points of its own. The problems have no bounds, "
        "and start from (−0.9, 0.9/2, −0.9/3, …), which is nearly critical for FF1 and MOP5. "
        "The second objective of Lov3 has no lower bound.",
    ]
    title = f"Iterations / evaluations to ε = {EPS} on {len(names)} problems from the literature"
    return Table(title, header, rows, "l" + "r" * (len(header) - 1), notes)


def add(gallery: Gallery) -> None:
    gallery.table("literature", table(list(LITERATURE)))
