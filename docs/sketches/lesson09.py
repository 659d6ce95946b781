"""The sketches of lesson 9."""

import numpy as np
from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, INK, ORANGE, RED, arrow, label, length, line, person, sheet, wall


def contact() -> Axes:
    titles = ["two bodies overlap", "the two forces on you"]
    left, right = sheet((-1.2, -1.6, 2.9, 1.5), (-1.2, -1.6, 3.5, 1.5), width=700, titles=titles)
    you = 1.55
    for ax in (left, right):
        person(ax, (0, 0), ORANGE, 1, alpha=0.25)
        person(ax, (you, 0), BLUE, 1, alpha=0.25)
    label(left, (-0.2, 1.25), "the other person, $j$", ORANGE)
    label(left, (you + 0.3, 1.25), "you, $i$", BLUE)
    length(left, (0, 0), (-0.71, 0.71), "$r_j$", side=-1)
    length(left, (you, 0), (you + 0.71, 0.71), "$r_i$")
    length(left, (you - 1, 0), (1, 0), r"$\delta$")
    length(left, (0, -1.2), (you, -1.2), "$d$", side=-1)
    for x in (0, you):
        line(left, (x, 0), (x, -1.2))
    arrow(right, (0, 0), (0, 1.3), color=ORANGE)
    label(right, (-0.45, 0.35), "slides\npast", INK)
    arrow(right, (you, 0), (3.3, 0), color=RED)
    label(right, (3.05, 0.25), "contact", RED)
    arrow(right, (you, 0), (you, 1.3), color=GREEN)
    label(right, (you + 0.55, 1.25), "friction", GREEN)
    arrow(right, (2.75, -1.3), (3.4, -1.3), r"$\vec n$")
    arrow(right, (2.75, -1.3), (2.75, -0.65), r"$\vec t$")
    return left


def arch() -> Axes:
    (ax,) = sheet((-3.5, -1.45, 2.5, 1.45), width=560)
    for side in (-1, 1):
        wall(ax, (0, side * 0.5), (0, side * 1.4))
    angles = np.radians(np.linspace(-72, 72, 5))
    outwards = np.column_stack([-np.cos(angles), np.sin(angles)])
    bodies = 0.95 * outwards
    for at in bodies:
        person(ax, at, GREY, 0.3, alpha=0.3)
    for out in outwards[1:-1]:
        arrow(ax, 1.95 * out, 1.3 * out)
    line(ax, (0, -0.95), *bodies, (0, 0.95), color=ORANGE, linestyle="-", linewidth=4)
    label(ax, (-2.1, 0), "the crowd\npushes from\nbehind", ha="right")
    label(ax, (0.2, 0.95), "the arch passes the\nload on to the wall", ha="left")
    length(ax, (0, -0.48), (0, 0.48), " the door stays empty", side=-1)
    return ax


def turns() -> Axes:
    (ax,) = sheet((-2.6, -1.25, 9.7, 1.1), width=680)
    signs = [1, 1, 1, -1, -1, 1, -1, -1, -1, -1]
    for x, sign in enumerate(signs):
        arrow(ax, (x - 0.35 * sign, 0), (x + 0.35 * sign, 0), color=BLUE if sign > 0 else ORANGE)
        label(ax, (x, 0.6), "+1" if sign > 0 else "−1")
    for first, last in [(0, 2), (3, 4), (5, 5), (6, 9)]:
        length(ax, (first - 0.42, -0.5), (last + 0.42, -0.5), f"{last - first + 1}", side=-1)
    for y, text in [(0.6, "sign"), (0, "passages"), (-0.7, "turns")]:
        label(ax, (-0.9, y), text, ha="right")
    return ax
