"""The sketches of lesson 15."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from pen import BLUE, GREEN, GREY, arrow, label, length, line, person, sheet, wall


def door() -> Axes:
    (ax,) = sheet((-3.4, -1.15, 4.6, 1.15), width=540)
    for side in (1, -1):
        wall(ax, (0, 0.4 * side), (0, 1.1 * side))
    queue = [(-0.35, 0.2), (-0.35, -0.25), (-0.8, 0), (-0.7, 0.55), (-0.7, -0.6), (-1.2, 0.3), (-1.25, -0.3)]
    for at in [*queue, (1.2, 0), (2, 0.1)]:
        person(ax, at, radius=0.18)
    length(ax, (0.2, -0.4), (0.2, 0.4), "$w$", side=-1)
    arrow(ax, (2.3, 0), (3.3, 0), color=BLUE)
    label(ax, (-2.3, 0), "a queue")
    label(ax, (2.4, 0.65), r"$J_s\,w$ people each second", BLUE)
    return ax


def wave() -> Axes:
    (ax,) = sheet((-1.2, -0.6, 9.2, 3.2), width=620)
    x, y = np.meshgrid(np.linspace(0, 8, 500), np.linspace(0, 3, 200))
    corner, you = np.array([3.0, 2.0]), np.array([5.6, 0.6])
    in_sight = (x < corner[0]) | (y - 0.5 > 0.5 * x)  # of the exit at (0, 0.5)
    round_it = np.hypot(3, 1.5) + np.hypot(x - corner[0], y - corner[1])
    distance = np.ma.masked_where(
        (abs(x - 3) < 0.03) & (y < 2), np.where(in_sight, np.hypot(x, y - 0.5), round_it)
    )
    lines = ax.contour(x, y, distance, range(1, 9), colors=GREY, linewidths=0.8)
    ax.clabel(lines, [2, 5, 8], fmt="%d m", manual=[(1.9, 0.3), (4.5, 2.5), (7.6, 1.7)])
    wall(ax, (0, 0.9), (0, 3), (8, 3), (8, 0), (0, 0))
    wall(ax, (3, 0), corner)
    ax.add_patch(Rectangle((-0.3, 0.05), 0.3, 0.8, facecolor=GREEN))
    label(ax, (-0.4, 0.45), "exit", GREEN, ha="right")
    line(ax, you, corner + (0, 0.08), (0, 0.5), color=BLUE)
    person(ax, you)
    arrow(ax, you, you + 0.33 * (corner - you), r"$\vec e$", BLUE)
    label(ax, (4, -0.35), "each grey line joins points with the same walking distance $D$")
    return ax
