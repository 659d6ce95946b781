"""The sketches of lesson 7."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Rectangle
from pen import BLUE, GREEN, GREY, INK, ORANGE, RED, angle, arrow, label, length, person, sheet, wall


def criteria() -> Axes:
    titles = ["near, and nearly in line", "moving alike", "the leader is ahead"]
    near, alike, ahead = sheet(
        (-0.5, -0.75, 3.2, 1.75), (-0.2, -0.75, 3.2, 1.75), (-0.5, -0.75, 2.7, 1.75), width=720, titles=titles
    )
    leader = (2.0, 1.0)
    for ax in (near, ahead):
        person(ax, (0, 0), BLUE, 0.25)
        person(ax, leader, ORANGE, 0.25)
        label(ax, (0, -0.5), "you", BLUE)
        label(ax, (2, 1.5), "the leader")
    length(near, (0, 0), (2, 0), "1: along", side=-1)
    length(near, (2, 0), leader, "2: across", side=-1)

    mine, theirs = (2.0, 0), (1.7, 1.1)
    arrow(alike, (0, 0), mine, "your velocity", BLUE, side=-1)
    arrow(alike, (0, 0), theirs, color=ORANGE)
    label(alike, (1.2, 1.4), "the leader's velocity")
    length(alike, mine, theirs, "3", RED, side=-1)
    angle(alike, (0, 0), 0, 33, "4", radius=0.85)

    arrow(ahead, (0, 0), (1.9, 0), color=BLUE)
    label(ahead, (1.4, -0.25), "your velocity", BLUE)
    arrow(ahead, (0, 0), leader)
    label(ahead, (0.45, 0.8), "to_other", family="monospace")
    angle(ahead, (0, 0), 0, 26.6, "5", radius=0.95)
    return near


def counts() -> Axes:
    titles = ["6 + 3 + 3 = 12 linked pairs", "3 clusters", "2 bands"]
    pairs, clusters, bands = sheet(*[(-0.7, -0.3, 4.3, 3.3)] * 3, width=720, titles=titles)
    files = [([0, 1.2, 2.4, 3.6], 2.4, 1), ([0.5, 1.8, 3.1], 1.5, 1), ([0.6, 1.9, 3.2], 0.45, -1)]
    for ax in (pairs, clusters, bands):
        for y in (-0.15, 3.15):
            wall(ax, (-0.6, y), (4.2, y))
        for xs, y, way in files:
            for x in xs:
                person(ax, (x, y), BLUE if way > 0 else ORANGE)
                if ax is not pairs:
                    arrow(ax, (x, y), (x + 0.5 * way, y))
    for xs, y, _ in files:
        for a, b in itertools.combinations(xs, 2):
            bend = f"arc3,rad={-0.3 * (b - a > 1.5)}"
            pairs.add_patch(FancyArrowPatch((a, y), (b, y), arrowstyle="-", connectionstyle=bend, color=INK))
        corner, size = (xs[0] - 0.55, y - 0.33), xs[-1] - xs[0] + 1.1
        clusters.add_patch(Rectangle(corner, size, 0.66, fill=False, edgecolor=GREEN, linewidth=1.5))
    bands.add_patch(Rectangle((-0.6, 1), 4.8, 2.15, facecolor=(BLUE, 0.18)))
    bands.add_patch(Rectangle((-0.6, -0.15), 4.8, 1.15, facecolor=(ORANGE, 0.22)))
    return pairs


def strip() -> Axes:
    (ax,) = sheet((-4.9, -1.45, 6.1, 1.45), width=700)
    ax.add_patch(Rectangle((-4.7, -0.4), 9.4, 0.8, facecolor=(GREY, 0.25)))
    counted = [(-3.9, 0.15, 1), (-1.9, -0.2, 1), (1.7, 0.2, 1), (3.9, -0.15, -1)]
    others = [(-3, 0.9, 1), (-0.9, -0.9, -1), (2.7, -0.85, -1), (3.2, 0.95, 1), (-3.7, -0.95, -1)]
    for x, y, way in [(0, 0, 1), *counted, *others]:
        person(ax, (x, y), BLUE if way > 0 else ORANGE, alpha=0.7 if abs(y) < 0.4 else 0.15)
        arrow(ax, (x, y), np.array([x + 0.55 * way, y]), color=INK if abs(y) < 0.4 else GREY)
    label(ax, (0, 0.62), "you", BLUE)
    for y in (0.4, -0.4):
        length(ax, (4.9, 0), (4.9, y), "0.4 m", side=-np.sign(y))
    for y in (-1.35, 1.35):
        wall(ax, (-4.7, y), (4.7, y))
    return ax
