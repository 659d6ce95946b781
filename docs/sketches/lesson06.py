"""The sketches of lesson 6."""

import numpy as np
from lesson04 import file
from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, ORANGE, RED, arrow, label, length, line, person, sheet


def ring() -> Axes:
    oval, cut = sheet((-1.9, -1.4, 1.9, 1.5), (-0.9, -1.4, 7.3, 1.5), width=720)
    turn = np.linspace(0, 2 * np.pi, 100)
    line(oval, *np.column_stack([1.5 * np.cos(turn), 0.9 * np.sin(turn)]), linestyle="-")
    for n, at in enumerate(np.radians([-65, -15, 45, 90, 135, 195, 245])):
        person(oval, (1.5 * np.cos(at), 0.9 * np.sin(at)), BLUE if n == 2 else ORANGE)
    line(oval, (0, -1.25), (0, -0.55), color=RED, linewidth=2)
    label(oval, (0, -0.3), "cut here", RED)

    line(cut, (0, 0), (6.3, 0), linestyle="-")
    for n in range(7):
        person(cut, (0.45 + 0.9 * n, 0), BLUE if n == 2 else ORANGE)
    for x in (0, 6.3):
        line(cut, (x, -0.35), (x, 0.35), color=RED, linewidth=2)
    arrow(cut, (6.3, 0), (6.9, 0))
    arrow(cut, (-0.6, 0), (0, 0))
    label(cut, (6.5, 0.8), "out here …")
    label(cut, (0.1, 0.8), "… and in here")
    length(cut, (2.25, 0.4), (3.15, 0.4), "spacing $d$")
    length(cut, (0, -0.75), (6.3, -0.75), "length $X$, with $N$ people", side=-1)
    line(cut, (4.5, -0.45), (4.5, 0.55), color=GREEN, linewidth=2, linestyle="-")
    label(cut, (4.5, 0.95), "you count\nhere", GREEN)
    return oval


def spacing() -> Axes:
    view = (-0.45, -0.65, 1.75, 0.6)
    standing, walking = sheet(view, view, width=600, titles=["standing", "walking"])
    for ax, d in [(standing, 0.36), (walking, 1.3)]:
        start = 0.45 * (ax is standing)
        person(ax, (start, 0), BLUE, 0.17)
        person(ax, (start + d, 0), ORANGE, 0.17)
        length(ax, (start, -0.32), (start + 0.36, -0.32), "$d_0$", side=-1)
        for x in (start, start + d):
            line(ax, (x, 0), (x, -0.32))
    length(walking, (0.36, -0.32), (1.3, -0.32), r"$T_\mathrm{gap}\,v$", side=-1)
    length(walking, (0, 0.3), (1.3, 0.3), "$d$")
    arrow(walking, (0, 0), (0.7, 0), "$v$", BLUE)
    return standing


def along() -> Axes:
    titles = ["counts as +0.9 m/s", "counts as 0", "counts as −0.6 m/s"]
    panels = sheet(*[(-1.0, -0.62, 1.3, 0.95)] * 3, width=700, titles=titles)
    for ax, (x, y) in zip(panels, [(0.9, 0.5), (0, 0.65), (-0.6, 0.5)], strict=True):
        person(ax, (0, 0), BLUE, alpha=0.25)
        arrow(ax, (0, 0), (x, y), color=BLUE)
        label(ax, (x, y + 0.15), r"$\vec v$", BLUE)
        arrow(ax, (-0.4, -0.45), (0.6, -0.45), color=GREY)
        label(ax, (0.75, -0.43), r"$\vec e$")
        if x:
            line(ax, (x, y), (x, 0))
            arrow(ax, (0, 0), (x, 0), color=GREEN if x > 0 else RED)
    return panels[0]


def balance() -> Axes:
    return file()
