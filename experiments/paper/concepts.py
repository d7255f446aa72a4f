"""The pictures of docs/concepts.md."""

from typing import Any

import numpy as np

import wcc
from experiments.paper.gallery import Gallery
from wcc.base.hull import least_norm_points
from wcc.base.numbers import Array
from wcc.measures import hypervolume
from wcc.measures.criticality import mu, mu_d
from wcc.report.plots.style import BLUE, GREEN, GREY, ORANGE, SKY, VERMILION

AXES = np.array([[1.0, 0], [-1, 0], [0, 1], [0, -1]])
GRADIENTS = {
    "A coordinate direction lowers both": np.array([[-1.5, -1.1], [-1.0, 0.9]]),
    "No coordinate direction does": np.array([[-1.7, 0.6], [0.5, -1.6]]),
}


def _arrow(ax: Any, head: Array, colour: str, label: str = "") -> None:
    ax.annotate("", head, (0, 0), arrowprops={"arrowstyle": "->", "color": colour, "shrinkA": 0, "shrinkB": 0})
    ax.text(*head * (1 + 0.24 / np.linalg.norm(head)), label, color=colour, ha="center", va="center")


def _criticality(ax: Any, title: str, gradients: Array) -> None:
    angles = np.linspace(-np.pi, np.pi, 721)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    falling = circle[(circle @ gradients.T < 0).all(axis=1)]
    ax.fill(*np.vstack([[0, 0], 2.1 * falling]).T, color=SKY, alpha=0.3, linewidth=0)
    ax.text(*1.72 * falling[len(falling) // 2], "both\nfall", ha="center", va="center", color=BLUE)
    for direction, name in zip(AXES, ("$e_1$", "$-e_1$", "$e_2$", "$-e_2$"), strict=True):
        _arrow(ax, 0.5 * direction, GREY, name)
    for i, gradient in enumerate(gradients, 1):
        _arrow(ax, gradient, "black", rf"$\nabla f_{i}$")
    ax.plot(*gradients.T, ":", color="black", label="the convex hull")
    ax.plot(*np.vstack([[0, 0], least_norm_points(gradients[None])[0]]).T, color=VERMILION, lw=2.2, label="length μ")
    values = float(mu(gradients[None])[0]), float(mu_d(gradients[None], AXES)[0])
    ax.set(title=f"{title}:\n" + r"$\mu = {:.2f}$ and $\mu_D = {:.2f}$".format(*values), aspect="equal")
    ax.set(xlim=(-2.3, 2.3), ylim=(-2.1, 2.1))
    ax.set_axis_off()
    ax.legend(loc="upper left")


def _hypervolume(ax: Any) -> None:
    listed, new, reference, margin = np.array([[1.0, 4], [2, 3.2], [4.4, 1]]), np.array([2.9, 1.7]), (6, 5), 1.0
    for corners, colour in ((new[None], ORANGE), (listed, SKY)):
        for x, y in corners:
            ax.fill_between([x, reference[0]], y, reference[1], color=colour, linewidth=0)
    ax.plot(*(new + margin * np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])).T, "--", color="black", lw=0.8)
    ax.plot(*listed.T, "o", color=BLUE, label="the list")
    ax.plot(*new, "s", color=VERMILION, label="an accepted point")
    ax.plot(*reference, "o", color="black")
    ax.text(5.9, 4.85, r"$\rho$", ha="right", va="top")
    ax.text(4.3, 4.1, f"hypervolume {hypervolume(listed, reference):.3g}", ha="center")
    ax.text(*new + margin / 2, "side\n" + r"$\gamma\beta^2$", ha="center", va="center")
    ax.set(xlabel="$f_1$", ylabel="$f_2$", xlim=(0, 6.3), ylim=(0, 5.2), aspect="equal")
    ax.set_title("An accepted point adds at least a square")
    ax.legend(loc="lower left")


def _potential(ax: Any) -> None:
    report = wcc.verify(wcc.Problem(lambda x: [(x[0] - 1.7) ** 2 / 2], [0]), "min", step=4, max_iter=6, claims=[])
    measures, eta = report.measures, 1 / 8
    above_last = measures.hi[-1] - measures.hi
    iterations = np.arange(len(above_last))
    ax.bar(iterations, above_last, color=SKY, label="hypervolume still to gain")
    ax.bar(iterations, measures.phi(eta) + measures.hi, bottom=above_last, color=GREEN, label=r"$\eta\Delta^{2q}$")
    heights = measures.phi(eta) + measures.hi[-1]
    for k, succeeded in enumerate(measures.successful):
        ax.text(k, heights[k] + 0.04, "success" if succeeded else "failure", ha="center", size=7)
    ax.plot(iterations, heights, " ", label="Φ")  # for the figure's data
    ax.set(xlabel="iteration $k$", ylabel=r"$\Phi_k$, plus a constant", title="Φ falls in every iteration")
    ax.legend(handles=ax.containers)


def add(gallery: Gallery) -> None:
    caption = "μ and μ_D for two pairs of gradients, with the coordinate directions as D."
    with gallery.figure("concept-criticality", caption, grid=(1, 2), height=3.2) as axes:
        for ax, (title, gradients) in zip(axes, GRADIENTS.items(), strict=True):
            _criticality(ax, title, gradients)
    with gallery.figure("concept-hypervolume", "The hypervolume of a list, and what an accepted point adds.") as ax:
        _hypervolume(ax)
    caption = "The two parts of the potential Φ, for DFMOmin on (x − 1.7)²/2 from 0 with the first step 4."
    with gallery.figure("concept-potential", caption) as ax:
        _potential(ax)
