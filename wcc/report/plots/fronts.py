"""A list's values in objective space."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wcc.base.arrays import real_array
from wcc.base.errors import InputError
from wcc.base.escape import for_plot
from wcc.base.numbers import to_floats
from wcc.report.plots.style import BLUE, drawing

MOST_LINES = 300
LARGEST_DRAWN = 1e300  # Matplotlib's margins overflow beyond


def front(values: object, ax: Axes | None = None, title: str = "") -> Axes:
    """(m, q) values, such as ``result.fun``. A third objective is a colour; more are parallel coordinates."""
    values = np.atleast_2d(to_floats(real_array(getattr(values, "fun", values), "values")))
    if values.ndim != 2 or not values.size:
        raise InputError(f"values has shape {values.shape}; it must be (m, q), with at least one point")
    values = np.clip(values[~np.isnan(values).any(axis=1)], -LARGEST_DRAWN, LARGEST_DRAWN)
    m, q = values.shape
    if not m:
        raise InputError("every row of values holds a NaN")
    with drawing(ax) as ax:
        if q in (2, 3):
            paint: dict[str, Any] = {"color": BLUE} if q == 2 else {"c": values[:, 2], "cmap": "viridis"}
            size = float(np.clip(1500 / max(m, 1), 1.5, 14))
            dots = ax.scatter(values[:, 0], values[:, 1], s=size, linewidths=0, rasterized=m > 5000, **paint)
            ax.set(xlabel="$f_1$", ylabel="$f_2$")
            if q == 3:
                ax.figure.colorbar(dots, ax=ax, label="$f_3$")
        else:
            shown = values[:: m // MOST_LINES + 1]
            if q > 1:
                shown = (shown - values.min(axis=0)) / np.where(np.ptp(values, axis=0) > 0, np.ptp(values, axis=0), 1)
            ax.plot(shown.T, "o-", color=BLUE, alpha=max(0.15, 1 / len(shown) ** 0.5), linewidth=0.6)
            ax.set_xticks(range(q), [f"$f_{{{i + 1}}}$" for i in range(q)])
            ax.set_ylabel("value" if q == 1 else "share of the objective's range")
        ax.set_title(for_plot(title)[:70])
    return ax
