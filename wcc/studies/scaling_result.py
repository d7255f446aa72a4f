"""What `wcc.scaling` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from wcc.base.escape import csv_of_rows
from wcc.base.files import PathLike, write_text
from wcc.base.serial import to_json
from wcc.measures.fits import Series
from wcc.studies.job import Row
from wcc.studies.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILES = ("scaling.pdf", "scaling.png", "scaling.csv")


def _curve(one: Series) -> Row:
    x, counts = one.typical()
    eps = [float(f"{value:.15g}") for value in 1 / x]
    return {"eps": eps, "count": [round(count) if one.counts.shape[1] == 1 else count for count in counts.tolist()]}


@dataclass(frozen=True, repr=False)
class Scaling(Results):
    """Print it, show it in a notebook, `save` it, or read `to_dict`, `to_pandas`, `series` and `figure`."""

    name: str
    count: str
    records: list[Row]
    failures: list[str]
    against: str = "eps"
    statistic: str | float | None = None

    def figure(self) -> "Figure":
        """The counts against 1/ε, and their local exponents."""
        return self._figure(self.labelled(self.count))

    def save(self, folder: PathLike) -> None:
        """Write scaling.pdf, scaling.png and their data, scaling.csv."""
        from wcc.report.plots import save

        *pictures, data = (Path(folder, name) for name in FILES)
        write_text(data, csv_of_rows(self.rows))
        figure = self.figure()
        for path in pictures:
            save(figure, path)

    def to_dict(self) -> Row:
        """What ``wcc scaling --json`` prints."""
        series = [
            identity | _curve(one) | one.fit()._asdict() | {"theory": one.theory, "least_slack": one.least_slack}
            for identity, one in self.series(self.count)
        ]
        return dict(
            to_json(
                {"problem": self.name, "quantity": self.count, "statistic": self.statistic, "series": series}
                | self._outcome()
            )
        )
