"""The sketches of lesson 0."""

from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch, Rectangle
from pen import BLUE, GREEN, GREY, ORANGE, RED, arrow, label, line, person, sheet, wall


def rules() -> Axes:
    (ax,) = sheet((-1.5, -0.3, 9.5, 3.3), width=680)
    for y in (0, 3):
        wall(ax, (0, y), (8, y))
    for x in (0, 8):
        line(ax, (x, 0), (x, 3))
    person(ax, (3.6, 0.9))
    person(ax, (4.3, 0.45), ORANGE)
    label(ax, (3.1, 0.7), "you", BLUE)
    arrow(ax, (3.6, 0.9), (5.2, 0.9), color=GREEN)
    label(ax, (5.3, 0.9), "1  walk on", GREEN, ha="left")
    arrow(ax, (3.6, 0.9), (2.75, 1.45), color=RED)
    label(ax, (2.65, 1.45), "2  away from others", RED, ha="right")
    arrow(ax, (3.6, 0.9), (3.6, 1.8))
    label(ax, (3.45, 2.0), "3  away from the wall", ha="left")
    for x, words, shift in [(7.75, "out\nhere …", 0.95), (0.25, "… and\nin here", -0.95)]:
        person(ax, (x, 2.45), GREY, alpha=0.3)
        arrow(ax, (x, 2.45), (x + 0.6, 2.45), color=GREY)
        label(ax, (x + shift * 1.15, 2.45 - 0.35 * (shift > 0)), words)
    return ax


def lane_order() -> Axes:
    panels = sheet(*[(0, -0.2, 6.4, 2.6)] * 2, width=680, titles=["mixed: near 0", "sorted: 1"])
    places = [
        (0.9, 1.3),
        (1.9, 1.1),
        (4.1, 1.35),
        (5.2, 1.1),
        (1.3, 2.05),
        (4.6, 2.1),
        (2.3, 0.35),
        (4.8, 0.35),
    ]
    for ax, ways in zip(panels, [(1, -1, -1, 1, -1, 1, 1, -1), (1, 1, 1, 1, -1, -1, -1, -1)], strict=True):
        ax.add_patch(Rectangle((0, 0.8), 6, 0.8, facecolor=(GREY, 0.2)))
        for y in (0, 2.4):
            wall(ax, (0, y), (6, y))
        for (x, y), way in [*zip(places, ways, strict=True), ((3, 1.2), 1)]:
            person(ax, (x, y), BLUE if way > 0 else ORANGE)
            arrow(ax, (x, y), (x + 0.5 * way, y), color=BLUE if way > 0 else ORANGE)
        label(ax, (3, 1.8), "you", BLUE)
    return panels[0]


def course() -> Axes:
    (ax,) = sheet((0, 0.8, 14.4, 5.4), width=720)
    core = ["Forces", "Time step", "Oscillations", "Parameters", "Walkover", "Speed and\ndensity", "Lanes"]
    electives = {8: "Calibration", 9: "Doors", 10: "Universality", 11: "The apéro"}
    electives |= {12: "Real crowds", 13: "Your model", 14: "Like people", 15: "Buildings"}

    def box(x: float, y: float, number: int, name: str, color: str) -> None:
        style = {"boxstyle": "round,pad=0.06", "facecolor": (color, 0.2), "edgecolor": color}
        ax.add_patch(FancyBboxPatch((x - 0.76, y - 0.5), 1.52, 1.0, **style))
        label(ax, (x, y), f"{number}\n{name}", size=8.5, linespacing=1.1)

    label(ax, (0.2, 5.0), "The core path: take these in order", BLUE, ha="left")
    for n, name in enumerate(core):
        box(1.0 + 2.06 * n, 4.0, n + 1, name, BLUE)
        if n:
            arrow(ax, (2.06 * n - 0.24, 4.0), (2.06 * n + 0.18, 4.0), color=BLUE)
    label(ax, (0.2, 2.5), "Electives: choose what you like", GREEN, ha="left")
    for n, (number, name) in enumerate(electives.items()):
        box(1.0 + 1.766 * n, 1.5, number, name, GREEN)
    return ax
