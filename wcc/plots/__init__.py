"""Figures of runs and studies. Each function draws on ``ax``, or on a new figure, and returns the axes.

None of them needs a display or touches pyplot. `save` writes the figure.
"""

from wcc.plots.fronts import front
from wcc.plots.runs import criticality, linked_sequences, potential, potential_decrease, ratios
from wcc.plots.scaling import scaling
from wcc.plots.style import save

__all__ = ["criticality", "front", "linked_sequences", "potential", "potential_decrease", "ratios", "save", "scaling"]
