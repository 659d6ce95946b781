"""The sketches of lesson 13."""

import numpy as np
from matplotlib.axes import Axes
from pen import BLUE, GREEN, INK, ORANGE, arrow, label, length, line, person, sheet


def manners() -> Axes:
    (ax,) = sheet((-1.7, -1.05, 5.2, 0.9), width=600)
    person(ax, (0, 0), alpha=0.35)
    person(ax, (3.6, 0), ORANGE, alpha=0.35)
    label(ax, (-0.55, 0), "me", BLUE)
    label(ax, (4.45, 0), "the other", ORANGE)
    arrow(ax, (0, 0), (1, 0), color=BLUE)
    arrow(ax, (3.6, 0), (2.6, 0), color=ORANGE)
    label(ax, (0.9, -0.25), "heading", BLUE, family="monospace")
    arrow(ax, (3.6, 0.45), (0, 0.45), "offset, of length $d$", INK, side=-1)
    arrow(ax, (0, 0), (0, -0.85), color=GREEN)
    label(ax, (0.15, -0.75), "the push, to my right", GREEN, ha="left")
    return ax


def sidestep() -> Axes:
    (ax,) = sheet((-4.6, -0.95, 5.2, 0.95), width=600)
    x = np.linspace(-4, 4, 100)
    y = -0.55 / (1 + np.exp(-3 * (x + 0.5)))
    for way, color in [(1, BLUE), (-1, ORANGE)]:
        ax.plot(way * x, way * y, color=color)
        person(ax, (-4 * way, 0), color)
        arrow(ax, (3.8 * way, -0.55 * way), (4.1 * way, -0.55 * way), color=color)
    line(ax, (-4, 0), (4.6, 0))
    length(ax, (4.5, 0), (4.5, -0.55), r"$\Delta y$")
    return ax
