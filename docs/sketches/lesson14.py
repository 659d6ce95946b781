"""The sketches of lesson 14."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from pen import BLUE, GREEN, GREY, ORANGE, RED, arrow, label, length, line, person, sheet, wall


def set_ups() -> Axes:
    titles = ["single file", "one way", "two ways", "bottleneck"]
    ring, one, two, narrow = sheet(*[(-2.3, -1.9, 2.3, 1.9)] * 4, width=720, titles=titles)
    for turn in np.linspace(0, 2 * np.pi, 11)[1:]:
        person(ring, (1.5 * np.cos(turn), 1.5 * np.sin(turn)))
    arrow(ring, (0.5, 0.8), (-0.5, 0.8))
    label(ring, (0, -0.1), "speed")

    places = [(-1.7, 0.6), (-0.4, 0.45), (0.9, 0.65), (-0.9, -0.55), (0.4, -0.4), (1.7, -0.6)]
    for ax in (one, two):
        wall(ax, (-2.1, 1.1), (2.1, 1.1))
        wall(ax, (-2.1, -1.1), (2.1, -1.1))
        label(ax, (0, -1.55), "speed")
        for x, y in places:
            way = -1 if ax is two and y > 0 else 1
            x = x + 0.5 if way < 0 else x - 0.3
            person(ax, (x, y), BLUE if way > 0 else ORANGE)
            arrow(ax, (x, y), (x + 0.7 * way, y))

    for side in (1, -1):
        wall(narrow, (-2.1, 1.5 * side), (0, 1.5 * side), (0, 0.5 * side), (2.1, 0.5 * side))
    for at in [(-0.5, 0), (-0.5, 0.7), (-0.5, -0.7), (-1.1, 0.35), (-1.1, -0.35), (-1.7, 0), (0.9, 0.05)]:
        person(narrow, at)
    arrow(narrow, (0.9, 0.05), (1.7, 0.05))
    line(narrow, (0, -0.5), (0, 0.5), color=RED)
    label(narrow, (1.1, -1.1), "flow")
    return ring


def pushes() -> Axes:
    (ax,) = sheet((-4.2, -0.95, 4.2, 0.95))
    for x, color, name in [(-2.6, GREY, "behind you"), (0, BLUE, "you, $i$"), (2.6, ORANGE, "ahead, $j$")]:
        person(ax, (x, 0), color)
        label(ax, (x, -0.55), name)
    arrow(ax, (0, 0), (-1, 0), "$a_{ij}$", RED, side=-2)
    arrow(ax, (2.6, 0), (3.6, 0), "$a_{ji} = -a_{ij}$", RED, side=3)
    arrow(ax, (0, 0), (1, 0), color=GREEN)
    arrow(ax, (-2.6, 0), (-3.6, 0), color=GREEN)
    label(ax, (0, 0.75), "everyone walks to the right; arrows of one colour cancel")
    return ax


def leader() -> Axes:
    (ax,) = sheet((-1.5, -1.0, 4.0, 1.15), width=660)
    ax.add_patch(Rectangle((0, -0.23), 3.9, 0.46, facecolor=(BLUE, 0.12)))
    line(ax, (0, 0), (3.9, 0))
    person(ax, (0, 0), BLUE, 0.18)
    label(ax, (-0.45, 0), "you", BLUE)
    others = [((1.7, 0), ORANGE, 1), ((0.7, 0.62), GREY, 1), ((3.05, 0.05), GREY, -1)]
    for (x, y), color, way in [((0, 0), None, 1), *others]:
        if color:
            person(ax, (x, y), color, 0.18)
        arrow(ax, (x, y), (x + 0.45 * way, y))
    label(ax, (1.8, -0.38), "your leader", ha="left")
    label(ax, (0.7, 0.97), "not in your path")
    label(ax, (2.85, 0.42), "not going your way")
    length(ax, (0, -0.6), (1.7, -0.6), "$d$", side=-1)
    line(ax, (0, 0), (0, -0.65))
    line(ax, (1.7, 0), (1.7, -0.65))
    length(ax, (3.45, -0.23), (3.45, 0), "")
    label(ax, (3.45, -0.38), r"$w_\mathrm{path}$")
    return ax


def sidestep() -> Axes:
    titles = ["closing in, nearly head-on: a strong turn", "will pass anyway: almost nothing"]
    near, wide = sheet(*[(-1.0, -1.1, 3.1, 1.35)] * 2, width=680, titles=titles)
    for ax, y in [(near, 0.15), (wide, 1.0)]:
        line(ax, (0, 0), (3, 0))
        person(ax, (0, 0), BLUE)
        person(ax, (2.5, y), ORANGE)
        label(ax, (-0.05, 0.4), "you", BLUE)
        arrow(ax, (0, 0), (0.8, 0))
        arrow(ax, (2.5, y), (1.7, y))
    arrow(near, (0, 0), (0, -0.95), "turn", RED)
    arrow(near, (0, 0), (-0.65, 0), color=RED)
    label(near, (-0.55, -0.3), "brake", RED)
    return near
