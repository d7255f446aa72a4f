"""What `wcc.audit` returns."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wcc.auditing.findings import Findings
from wcc.auditing.summary import as_text
from wcc.base.files import PathLike
from wcc.base.serial import to_json
from wcc.logs.recorder import write_csv
from wcc.version import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CURVE_POINTS = 100  # in the JSON; the attributes have them all
FILES = ("front.csv", "progress.pdf", "progress.png", "scaling.pdf", "scaling.png")


class Audit(Findings):
    """What a log shows. Print it, read `to_dict`, or `save` its figures.

    An evaluation's number is the log's own counter where it has one, and counts from 1.

    Attributes
    ----------
    nfev : the number of evaluations
    x, fun : the non-dominated points and their values, in the log's signs
    counts : with a problem, ``first_any`` and ``first_all`` for each ε
    conforms : whether the log follows the method; None without one, or if its rounding leaves that open
    departure : the first, with ``evaluation``, ``line``, ``expected``, ``found`` and ``reason``
    fits : the changes of parameters or readings under which a log that departs would conform
    trace, verification : of a log that conforms, its `wcc.Trace` and the report of `wcc.verify` on that
    ok : False if the log departs, or violates a statement that is held to be true
    """

    def __str__(self) -> str:
        return as_text(self)

    def __repr__(self) -> str:
        return f"<Audit of {self.log.source}: {self.nfev} evaluations, {len(self.x)} non-dominated>"

    def to_dict(self) -> dict[str, Any]:
        """What ``wcc audit --json`` prints. docs/commands.md describes it."""
        progress, mu, found = self.progress, self.mu, self.conformity and self.conformity.found
        changes = len(progress.archive.rows)
        spaced = np.geomspace if changes > CURVE_POINTS else np.linspace
        shown = np.unique(spaced(1, changes, CURVE_POINTS).round().astype(int))
        curves = {"evaluations": progress.archive.evaluations, "hypervolume": progress.hypervolume}
        curves |= {"best_mu": mu.best if mu else None, "worst_mu": mu.worst if mu else None}
        curves = curves if self.log.in_time_order else dict.fromkeys(curves)
        fields: dict[str, Any] = to_json({
            "wcc": __version__,
            "log": self.log.source,
            "problem": self.problem and self.problem.name,
            "n": self.log.x.shape[1],
            "q": len(self.signs),
            "maximize": self.signs < 0,
            "digits": self.precision.digits,
            "nfev": self.nfev,
            "rows": len(self.log.x),
            "columns": [{"name": name, "role": str(role)} for name, role in self.log.columns],
            "in_time_order": self.log.in_time_order,
            "infeasible": self.log.infeasible_count,
            "failures": progress.failures,
            "repeats": progress.repeats,
            "repeat_share": progress.repeats / len(self.log.x),
            "list_size": len(progress.archive.front),
            "front": self.log.numbers[progress.archive.front],
            "reference_point": progress.reference * self.signs,
            "hypervolume": None if progress.hypervolume is None else progress.hypervolume[-1],
            "curves": {name: None if curve is None else curve[shown - 1] for name, curve in curves.items()},
            "counts": [counts._asdict() for counts in self.counts],
            "scaling": {name: one.fit()._asdict() for name, one in self.scaling.items()},
            "method": self.conformity and self.conformity.method.name,
            "conforms": self.conforms,
            "followed": found.evaluations if found else None,
            "undecided": found.undecided or None if found else None,
            "departure": self.departure and self.departure.to_dict(),
            "fits": self.fits,
            "verify": self.verification and self.verification.to_dict(),
            "notes": self.notes,
            "ok": self.ok,
        })  # fmt: skip
        return fields

    def figures(self) -> dict[str, "Figure"]:
        """By name: progress (the front, the hypervolume and μ) and, with a problem, scaling."""
        from wcc.auditing.figures import figures_of

        return figures_of(self)

    def save(self, folder: PathLike) -> list[Path]:
        """Write front.csv, and each figure as PDF and PNG. Returns the paths."""
        from wcc.report.plots import save

        paths = [Path(folder) / "front.csv"]
        write_csv(paths[0], self.x, self.fun)
        for name, figure in self.figures().items():
            for form in ("pdf", "png"):
                paths.append(Path(folder) / f"{name}.{form}")
                save(figure, paths[-1])
        return paths
