"""The sketches of lesson 2."""

from matplotlib.axes import Axes
from pen import BLUE, ORANGE, arrow, label, length, line, person, sheet


def overlap() -> Axes:
    (ax,) = sheet((-1.05, -0.47, 1.43, 0.3), width=520)
    person(ax, (0, 0), BLUE, 0.25, alpha=0.3)
    person(ax, (0.38, 0), ORANGE, 0.25, alpha=0.3)
    for x in (0.13, 0.25):
        line(ax, (x, 0), (x, -0.33))
    length(ax, (0.13, -0.31), (0.25, -0.31), r"the overlap $\delta$", side=-1.5)
    arrow(ax, (0, 0), (-0.55, 0), color=BLUE)
    arrow(ax, (0.38, 0), (0.93, 0), color=ORANGE)
    label(ax, (-0.75, 0), r"$k\,\delta/m$", BLUE)
    label(ax, (1.13, 0), r"$k\,\delta/m$", ORANGE)
    return ax
