"""The sketches of lesson 1."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse
from pen import BLUE, GREY, ORANGE, RED, arrow, label, length, line, person, sheet


def ellipse() -> Axes:
    (ax,) = sheet((-2.3, -1.35, 4.5, 1.7))
    step, long, short, turn = 1.8, 1.5, 1.2, 0.85
    you = np.array([step / 2 + long * np.cos(turn), short * np.sin(turn)])
    outwards = np.array([np.cos(turn) / long, np.sin(turn) / short])
    ax.add_patch(Ellipse((step / 2, 0), 2 * long, 2 * short, facecolor=(ORANGE, 0.1), edgecolor=GREY))
    person(ax, (0, 0), ORANGE)
    person(ax, (step, 0), ORANGE, alpha=0.1)
    person(ax, you, BLUE)
    label(ax, (-0.75, 0), "the other\nperson, now", ha="right")
    label(ax, (2.55, -0.1), "where they will be\nafter a time $T$", ha="left")
    label(ax, you + (-0.3, 0.42), "you", BLUE)
    arrow(ax, (0, 0), (step, 0), r"step, $\vec v\,T$")
    line(ax, (0, 0), you, (step, 0))
    length(ax, (step / 2, 0), (step / 2, -short), "$b$")
    arrow(ax, you, you + 0.9 * outwards, "the push on you", RED, side=-1)
    return ax
