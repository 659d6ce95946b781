"""The sketches of lesson 11."""

import numpy as np
from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, INK, RED, arrow, label, length, person, sheet


def plan() -> Axes:
    (ax,) = sheet((-1.2, -1.5, 9.6, 1.6), width=640)
    person(ax, (0, 0.6), radius=0.25)
    for at, text in [((3, 0.9), "a dish"), ((3, -1.1), "the other dish")]:
        ax.plot(*at, "D", color=GREEN, markersize=9)
        label(ax, np.add(at, (0, 0.45)), text, GREEN)
    for at, text, color in [((5.2, 1), "nearest table: full", GREY), ((6.5, -0.9), "a free place", INK)]:
        ax.plot(*at, "D", color=color, markersize=9)
        label(ax, np.add(at, (0.35, 0)), text, color, ha="left")
    arrow(ax, (0.3, 0.63), (2.75, 0.88), "1", BLUE)
    label(ax, (3, 0.45), "2", BLUE)
    arrow(ax, (3.25, 0.78), (6.25, -0.78), "3", BLUE)
    return ax


def points() -> Axes:
    view = (-1.7, -0.3, 1.7, 1.9)
    table, row = sheet(view, view, width=560, titles=["a table is one point", "a wall is a row of points"])
    you = np.array([0, 1.0])
    for ax in (table, row):
        person(ax, you, alpha=0.3)
    table.plot(0, 0, "D", color=INK, markersize=8)
    length(table, (0.4, 0), (0.4, 1), "$d$", side=-1)
    arrow(table, you, (0, 1.75), color=RED)
    row.plot(np.linspace(-1.5, 1.5, 7), np.zeros(7), "o", color=INK, markersize=5)
    for x in np.linspace(-1, 1, 5):
        offset = you - (x, 0)
        row.plot([x, 0], [0, 1], ":", color=GREY, linewidth=1)
        arrow(row, you, you + 0.75 * offset / np.linalg.norm(offset) ** 3, color=RED)
    return table
