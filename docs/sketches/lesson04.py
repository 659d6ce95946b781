"""The sketches of lesson 4."""

from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, ORANGE, RED, arrow, label, length, line, person, sheet, wall


def catching_up() -> Axes:
    (ax,) = sheet((-2.6, -0.6, 3.4, 0.7), width=620)
    for x, color, text in [(0, BLUE, "follower"), (1, ORANGE, "leader")]:
        person(ax, (x, 0), color, 0.25, alpha=0.35)
        label(ax, (x, -0.42), text, color)
    arrow(ax, (0, 0), (-1.2, 0), color=RED)
    arrow(ax, (1, 0), (1.6, 0), color=RED)
    label(ax, (-1.3, 0), "a full push\nbackwards", RED, ha="right")
    label(ax, (1.7, 0), "$c$ times as much\nforwards", RED, ha="left")
    arrow(ax, (0, 0.38), (1, 0.38), "both walk this way", GREY)
    return ax


def ahead() -> Axes:
    (ax,) = sheet((-0.9, -0.85, 3.7, 0.75), width=520)
    person(ax, (0, 0), ORANGE, 0.25, alpha=0.35)
    person(ax, (1.1, 0), ORANGE, 0.25, alpha=0.08)
    person(ax, (2.8, 0), radius=0.25, alpha=0.35)
    for x, bottom in [(0, -0.5), (1.1, 0), (2.8, -0.5)]:
        line(ax, (x, 0.4), (x, bottom))
    arrow(ax, (0, 0.38), (1.1, 0.38), "$vT$", ORANGE)
    length(ax, (1.1, 0.38), (2.8, 0.38), "$d_T = d - vT$")
    length(ax, (0, -0.45), (2.8, -0.45), "$d$", side=-1)
    label(ax, (3.3, 0), "you", BLUE)
    return ax


def file(
    driving: str = "driving force",
    from_ahead: str = "push from ahead",
    from_behind: str = "$c$ × push from behind",
    spacing: str = "$d$",
) -> Axes:
    (ax,) = sheet((-2.7, -0.95, 2.9, 1.1), width=620)
    for x, color in [(-1.7, ORANGE), (0, BLUE), (1.7, ORANGE)]:
        person(ax, (x, 0), color, 0.25)
    label(ax, (-2.05, 0), "behind", ha="right")
    label(ax, (2.05, 0), "ahead", ha="left")
    for x in (-1.7, 0):
        length(ax, (x, -0.6), (x + 1.7, -0.6), spacing, side=-1)
    arrow(ax, (0, 0.85), (0.8, 0.85), color=GREEN)
    label(ax, (0.9, 0.85), driving, GREEN, ha="left")
    arrow(ax, (0, 0.48), (-1.1, 0.48), color=RED)
    label(ax, (-0.1, 0.72), from_ahead, RED, ha="right")
    arrow(ax, (0, 0.48), (0.3, 0.48), color=ORANGE)
    label(ax, (0.4, 0.5), from_behind, ha="left")
    line(ax, (0, -0.6), (0, 0.95))
    return ax


def seam() -> Axes:
    (ax,) = sheet((-0.9, -0.65, 8.9, 2.1), width=620)
    for y in (0, 1.9):
        wall(ax, (0, y), (8, y))
    for x, text in [(0, "$x = 0$"), (8, "$x$ = length")]:
        line(ax, (x, 0), (x, 1.9))
        label(ax, (x, -0.35), text)
    person(ax, (0.7, 1.2), radius=0.25)
    person(ax, (7.4, 1.2), ORANGE, 0.25)
    line(ax, (1, 1.2), (7.1, 1.2))
    label(ax, (4, 1.45), "the long way", GREY)
    arrow(ax, (0.7, 1.2), (0, 1.2), color=GREEN)
    arrow(ax, (8, 1.2), (7.4, 1.2), color=GREEN)
    label(ax, (0.15, 0.6), "the short way: out here…", GREEN, ha="left")
    label(ax, (7.85, 0.6), "…and in here", GREEN, ha="right")
    return ax
