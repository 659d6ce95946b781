"""The sketches of lesson 3."""

from lesson05 import gap
from matplotlib.axes import Axes
from pen import BLUE, GREEN, INK, ORANGE, RED, arrow, label, length, line, person, sheet

__all__ = ["closing", "gap", "spring", "turn"]


def turn() -> Axes:
    (ax,) = sheet((-1.9, -0.75, 3.3, 0.6), width=600)
    person(ax, (0, 0), radius=0.25, alpha=0.3)
    person(ax, (1.9, 0), radius=0.25, alpha=0.12)
    ax.plot(0, 0, "D", color=INK, markersize=6)
    arrow(ax, (0, 0), (1, 0), color=BLUE)
    arrow(ax, (0, 0), (-1, 0), color=GREEN)
    label(ax, (0.75, 0.38), "you have $v_0$", BLUE)
    label(ax, (-0.85, 0.38), "you want $-v_0$", GREEN)
    label(ax, (2.25, 0), "here $v = 0$", ha="left")
    for x in (0, 1.9):
        line(ax, (x, 0), (x, -0.45))
    length(ax, (0, -0.42), (1.9, -0.42), r"$x_\mathrm{turn}$", side=-1)
    label(ax, (-0.1, -0.45), "the destination", ha="right")
    return ax


def spring() -> Axes:
    view = (-1.0, -0.75, 1.5, 0.7)
    panels = sheet(
        view, view, width=640, titles=["at rest: the two cancel", "a little closer: the push wins"]
    )
    for ax, x, push in zip(panels, (0, 0.2), (0.5, 0.95), strict=True):
        person(ax, (x, 0), radius=0.25, alpha=0.35)
        person(ax, (1, 0), ORANGE, 0.25, alpha=0.35)
        arrow(ax, (x, 0.36), (x + 0.5, 0.36), r"$v_0/\tau$", GREEN)
        arrow(ax, (x, 0.36), (x - push, 0.36), "their push", RED, side=-1)
    for ax, ends, text in [(panels[0], (0.25, 0.75), r"$g_\mathrm{rest}$"), (panels[1], (0, 0.2), "$x$")]:
        for x in ends:
            line(ax, (x, 0), (x, -0.42))
        length(ax, (ends[0], -0.4), (ends[1], -0.4), text, side=-1)
    return panels[0]


def closing() -> Axes:
    (ax,) = sheet((-1.3, -0.8, 3.6, 0.7), width=560)
    person(ax, (0, 0), radius=0.25, alpha=0.35)
    person(ax, (2.6, 0), ORANGE, 0.25, alpha=0.35)
    person(ax, (1.8, 0), ORANGE, 0.25, alpha=0.08)
    arrow(ax, (0, 0), (0.7, 0), color=BLUE)
    label(ax, (0, 0.42), "you close in at $v$", BLUE)
    label(ax, (1.7, 0.42), "you feel them here", ORANGE)
    label(ax, (3.05, 0.42), "they are here", ORANGE)
    for x in (1.8, 2.6):
        line(ax, (x, 0), (x, -0.45))
    length(ax, (1.8, -0.42), (2.6, -0.42), "$vT/2$", side=-1)
    return ax
