"""The sketches of lesson 1."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Ellipse, Wedge
from pen import BLUE, GREEN, GREY, INK, ORANGE, RED, angle, arrow, label, length, line, person, sheet, wall


def driving() -> Axes:
    (ax,) = sheet((-1.5, -0.5, 4.9, 1.45))
    have, want = (1.3, 1.2), (2.9, 0)
    person(ax, (0, 0))
    label(ax, (-0.5, 0), "you", BLUE)
    arrow(ax, (0, 0), have, r"the velocity you have, $\vec v$", BLUE)
    arrow(ax, (0, 0), want, r"the velocity you want, $v_0\,\vec e$", GREEN, side=-2.5)
    arrow(
        ax, have, want, "the difference, $v_0\\,\\vec e - \\vec v$:\nthe driving force points this way", RED
    )
    return ax


def wall_hill() -> Axes:
    above, side = sheet((-0.6, -0.45, 2.6, 2.3), (-0.6, -0.45, 3.4, 2.3))
    label(above, (1, 2.1), "seen from above")
    label(side, (1.5, 2.1), "the potential, as a hill")
    wall(above, (0, -0.2), (0, 1.7))
    label(above, (-0.25, 0.75), "wall", rotation=90)
    person(above, (1.3, 0.9))
    label(above, (1.3, 1.3), "you", BLUE)
    line(above, (0, 0.9), (1.3, 0.9), (1.3, 0.3))
    length(above, (0, 0.35), (1.3, 0.35), "$d$", side=-1)
    arrow(above, (1.3, 0.9), (2.2, 0.9), r"$\vec n$")

    d, top, reach = np.linspace(0, 3.1, 80), 1.5, 0.8
    side.fill_between(d, top * np.exp(-d / reach), color=(GREY, 0.2), edgecolor=INK)
    line(side, (0, 1.8), (0, 0), (3.1, 0), color=INK, linestyle="-")
    line(side, (reach, 0), (reach, top / np.e), (0, top / np.e))
    label(side, (-0.08, top), "$U^0$", ha="right")
    label(side, (-0.08, top / np.e), "$U^0/e$", ha="right")
    label(side, (reach, -0.2), "$R$")
    label(side, (0, -0.2), "0")
    label(side, (3.1, -0.2), "distance $d$", ha="right")
    person(side, (1.35, 0.45), radius=0.15)
    arrow(side, (1.35, 0.45), (2.1, 0.45), color=RED)
    label(side, (2.1, 0.85), "you are pushed downhill", RED)
    return above


def pair() -> Axes:
    (ax,) = sheet((-2.1, -0.75, 4.7, 0.65))
    person(ax, (0, 0), ORANGE, radius=0.25)
    person(ax, (2.2, 0), radius=0.25)
    label(ax, (-0.4, 0), "the other person", ha="right")
    label(ax, (2.2, 0.43), "you", BLUE)
    arrow(ax, (0, 0), (2.2, 0), "offset", GREY)
    arrow(ax, (2.2, 0), (3.1, 0))
    label(ax, (3.2, 0), r"$\vec n$ = offset / $d$", ha="left")
    line(ax, (0, 0), (0, -0.45))
    line(ax, (2.2, 0), (2.2, -0.45))
    length(ax, (0, -0.4), (2.2, -0.4), "$d$", side=-1)
    return ax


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
    arrow(ax, (0, 0), (step, 0))
    label(ax, (1.05, 0.16), "$vT$")
    line(ax, (0, 0), you, (step, 0))
    label(ax, (0.85, 0.58), "$d$")
    label(ax, (2.03, 0.4), "$d_T$")
    length(ax, (step / 2, 0), (step / 2, -short), "$b$")
    arrow(ax, you, you + 0.9 * outwards, "the push on you", RED, side=-1)
    return ax


def sight() -> Axes:
    (ax,) = sheet((-3.9, -1.85, 4.3, 1.85))
    half, theta = 100, 35
    seen = 1.35 * np.array([np.cos(np.radians(theta)), np.sin(np.radians(theta))])
    ax.add_patch(Wedge((0, 0), 1.75, -half, half, facecolor=(BLUE, 0.1), edgecolor=GREY))
    person(ax, (0, 0))
    label(ax, (-0.35, 0.25), "you", BLUE, ha="right")
    arrow(ax, (0, 0), (2.2, 0))
    label(ax, (2.3, 0), "your desired\ndirection, $\\vec e$", ha="left")
    person(ax, seen, ORANGE)
    line(ax, (0, 0), seen)
    label(ax, (1.65, 1.05), "in view: weight 1", ha="left")
    angle(ax, (0, 0), 0, theta, r"$\theta$", 0.65)
    angle(ax, (0, 0), -half, 0, r"$\varphi$", 0.55)
    person(ax, (-1.2, -0.6), ORANGE)
    label(ax, (-1.5, -0.6), "out of view: weight $c$", ha="right")
    label(ax, (0.6, -1.15), "field of view", BLUE)
    return ax
