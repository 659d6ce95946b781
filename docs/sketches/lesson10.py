"""The sketches of lesson 10."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon
from pen import BLUE, GREEN, INK, ORANGE, arrow, label, length, line, person, sheet

from sfm_teach import scenes


def floors() -> Axes:
    names = ["straight", "bidirectional", "funnel", "rectangle", "racetrack", "circle", "intersection"]
    panels = sheet(*[(-1.1, -1.1, 1.1, 1.1)] * len(names), width=720, titles=names)
    for ax, name in zip(panels, names, strict=True):
        scene = getattr(scenes, name)()
        corners = scene.walls.reshape(-1, 2)
        middle, size = (corners.min(axis=0) + corners.max(axis=0)) / 2, np.ptp(corners, axis=0).max() / 2
        ax.plot(*((scene.walls - middle) / size).T, color=INK, linewidth=1.5)
        ax.add_patch(Polygon((scene.region - middle) / size, facecolor=(GREEN, 0.35)))
        ax.title.set_fontsize(10)
    return panels[0]


def respect() -> Axes:
    view = (-0.5, -0.5, 1.15, 0.45)
    panels = sheet(view, view, width=620, titles=["the area is free: you walk", "a body is in it: you stop"])
    for ax, other in zip(panels, [(0.8, 0.05), (0.54, 0.12)], strict=True):
        person(ax, (0, 0), radius=0.25, alpha=0.25)
        person(ax, other, ORANGE, 0.25, alpha=0.3)
        ax.add_patch(Circle((0.175, 0), 0.175, facecolor=(GREEN, 0.35), edgecolor=GREEN))
        arrow(ax, (-0.2, 0.33), (0.15, 0.33), r"$\vec e$", BLUE)
    for x in (0, 0.175):
        line(panels[0], (x, 0), (x, -0.33))
    length(panels[0], (0, -0.31), (0.175, -0.31), r"$R_F\,r$", side=-1)
    line(panels[1], (0.22, -0.1), (0.3, -0.32), linestyle="-")
    label(panels[1], (0.3, -0.4), "the respect area", GREEN)
    return panels[0]


def lag() -> Axes:
    (ax,) = sheet((-2.6, -0.7, 7.6, 1.6), width=560)
    for i in range(8):
        label(ax, (i, 1.2), f"$v_{i + 1}$", BLUE)
        if i < 6:
            label(ax, (i, -0.2), f"$v_{i + 3}$", ORANGE)
            line(ax, (i, 0.9), (i, 0.1))
    label(ax, (-0.6, 1.2), "8 samples", BLUE, ha="right")
    label(ax, (-0.6, -0.2), "2 later", ORANGE, ha="right")
    label(ax, (6.6, 0.4), "6 pairs")
    return ax
