"""What the printed line of Algorithm 3 costs, against the amended one (theory/literal.md)."""

from typing import Any

import wcc
from experiments.paper.gallery import Gallery
from wcc.report.table import Table
from wcc.theories.dfmo.algorithms import algorithm_3, literal_3


def iterations_to_one_critical_point(method: wcc.Method, size: int) -> int:
    limits: dict[str, Any] = {"max_iter": 2 * size**3, "max_evals": 20 * size**3}
    report = wcc.verify(f"staircase:N={size},q=2", method, selection="largest-step-oldest", claims=[], **limits)
    if (first := report.counts[0].first_any) is None:
        raise RuntimeError(f"{method.name} did not reach ε at N = {size}")
    return first


def add(gallery: Gallery) -> None:
    rows = [
        [
            f"{count:,}"
            for count in (size, *(iterations_to_one_critical_point(m, size) for m in (algorithm_3, literal_3)))
        ]
        for size in (4, 8, 16)
    ]
    note = (
        "DFMOmax on the staircase with q = 2 and ε = 1/(3√N), with ties broken by the oldest point. After a success, "
        "the printed algorithm lists every old point again with the new steps. The amended one lists only new points."
    )
    title = "Iterations to the first ε-critical point, amended and as printed"
    gallery.table("literal", Table(title, ["N", "Amended", "As printed"], rows, "rrr", [note]))
