"""What the lessons' sketches are drawn with, so that they look alike. Lengths are in metres."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, FancyArrowPatch
from numpy.typing import ArrayLike

from sfm_teach._style import COLORS

BLUE, ORANGE, GREEN, PINK, SKY, RED, GREY = COLORS[:7]  # "you" are blue, and the other is orange
INK, PAPER = "#222222", "#FBFBF8"


def sheet(*views: Sequence[float], width: int = 640, titles: Sequence[str] = ()) -> list[Axes]:
    """A panel for each view (left, bottom, right, top), side by side in a picture `width` pixels wide.

    The paper is light in either theme, so that one picture does for both.
    """
    shapes = [(right - left) / (top - bottom) for left, bottom, right, top in views]
    height = width / sum(shapes) + 38 * bool(titles)
    figure = Figure((width / 100, height / 100), dpi=100, facecolor=PAPER, layout="constrained")
    panels = list(figure.subplots(1, len(views), squeeze=False, width_ratios=shapes)[0])
    for ax, (left, bottom, right, top) in zip(panels, views, strict=True):
        ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        ax.set_axis_off()
    for ax, title in zip(panels, titles, strict=False):
        ax.set_title(title, size=11, color=INK)
    return panels


def label(ax: Axes, at: ArrayLike, text: str, color: str = INK, **style: Any) -> None:
    ax.text(*np.asarray(at), text, **{"ha": "center", "va": "center", "size": 11, "color": color} | style)


def person(ax: Axes, at: ArrayLike, color: str = BLUE, radius: float = 0.2, alpha: float = 0.55) -> None:
    ax.add_patch(Circle(tuple(np.asarray(at)), radius, facecolor=(color, alpha), edgecolor=color))
    ax.plot(*np.asarray(at), ".", color=INK, markersize=4)


def line(ax: Axes, *points: ArrayLike, color: str = GREY, **style: Any) -> None:
    ax.plot(*np.transpose(points), **{"color": color, "linewidth": 1, "linestyle": "--"} | style)


def wall(ax: Axes, *points: ArrayLike) -> None:
    line(ax, *points, color=INK, linewidth=3.5, linestyle="-")


def arrow(
    ax: Axes, start: Any, end: Any, text: str = "", color: str = INK, side: float = 1, heads: str = "-|>"
) -> None:
    """The text stands beside its middle: on the left for `side=1`, on the right for −1, further for more."""
    width = 1.8 if heads == "-|>" else 1
    style = {"arrowstyle": heads, "mutation_scale": 13, "shrinkA": 0, "shrinkB": 0, "linewidth": width}
    ax.add_patch(FancyArrowPatch(tuple(start), tuple(end), color=color, zorder=3, **style))
    dx, dy = np.subtract(end, start)
    x, y = np.array([-dy, dx]) * np.sign(side) / np.hypot(dx, dy)
    ax.annotate(
        text,
        tuple(np.add(start, end) / 2),
        (4 * abs(side) * x, 4 * abs(side) * y),
        textcoords="offset points",
        ha="left" if x > 0.4 else "right" if x < -0.4 else "center",
        va="bottom" if y > 0.4 else "top" if y < -0.4 else "center",
        size=11,
        color=color,
    )


def length(ax: Axes, start: Any, end: Any, text: str, color: str = INK, side: float = 1) -> None:
    """A distance, as a thin arrow with two heads."""
    arrow(ax, start, end, text, color, side, heads="<->")


def angle(ax: Axes, at: Any, first: float, last: float, text: str, radius: float = 0.6) -> None:
    """An arc from `first` to `last` degree, anticlockwise."""
    ax.add_patch(Arc(at, 2 * radius, 2 * radius, theta1=first, theta2=last, color=INK))
    middle = np.radians((first + last) / 2)
    label(ax, np.add(at, 1.3 * radius * np.array([np.cos(middle), np.sin(middle)])), text)
