"""The sketches of lesson 5."""

from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, INK, ORANGE, RED, arrow, label, length, line, person, sheet, wall


def faults() -> Axes:
    titles = ["an overlap", "a walkover", "a wall crossing"]
    overlap, walkover, crossing = sheet(*[(-0.7, -0.55, 0.7, 0.35)] * 3, width=700, titles=titles)
    for ax, d in [(overlap, 0.42), (walkover, 0.17)]:
        person(ax, (d / 2, 0), ORANGE, 0.25, alpha=0.35)
        person(ax, (-d / 2, 0), BLUE, 0.25, alpha=0.35)
    label(overlap, (0, -0.43), "the bodies are\npressed together")
    label(walkover, (0, -0.43), "your centre enters\nthe other's body")
    wall(crossing, (0.1, -0.28), (0.1, 0.32))
    person(crossing, (-0.4, 0), BLUE, 0.25, alpha=0.1)
    person(crossing, (0.27, 0), BLUE, 0.25, alpha=0.35)
    arrow(crossing, (-0.4, 0), (0.25, 0))
    label(crossing, (0, -0.43), "your centre passes\nthrough a wall")
    return overlap


def queue() -> Axes:
    (ax,) = sheet((-2.0, -0.85, 4.3, 0.8), width=700)
    for n, x in enumerate([0, 1.25, 2.4], start=1):
        person(ax, (x, 0), BLUE if n == 3 else ORANGE, 0.3)
        arrow(ax, (x, 0.42), (x + 0.3, 0.42), r"$v_0/\tau$", GREEN)
        arrow(ax, (x + 0.3, -0.42), (x + 0.3 - 0.3 * n, -0.42), rf"{n} $v_0/\tau$", RED)
    person(ax, (3.35, 0), GREY, 0.3)
    label(ax, (3.45, -0.6), "someone who\nwill not move")
    label(ax, (-0.45, 0.52), "each presses on", GREEN, ha="right")
    label(ax, (-0.45, -0.52), "the push from ahead\nthat holds them", RED, ha="right")
    return ax


def gap() -> Axes:
    (ax,) = sheet((-0.75, -0.47, 1.55, 0.32), width=440)
    person(ax, (0, 0), BLUE, 0.25, alpha=0.35)
    person(ax, (0.8, 0), ORANGE, 0.25, alpha=0.35)
    for start, end, text in [(0, 0.25, "$r$"), (0.25, 0.55, "$g$"), (0.55, 0.8, "$r$")]:
        length(ax, (start, 0), (end, 0), text)
    for x in (0, 0.8):
        line(ax, (x, 0), (x, -0.33))
    length(ax, (0, -0.32), (0.8, -0.32), "$d$", side=-1)
    return ax


def stop() -> Axes:
    view = (-0.6, -0.52, 1.1, 0.62)
    before, after = sheet(view, view, width=520, titles=["before the rule", "after the rule"])
    for ax in (before, after):
        _touching(ax)
    arrow(before, (0, 0), (0.45, 0.42), color=BLUE)
    label(before, (0.45, 0.52), "your velocity", BLUE)
    _to_other(before, 0.47, "to_other")
    label(after, (0.235, 0.42), "no velocity is left", BLUE)
    return before


def slide() -> Axes:
    view = (-0.6, -0.52, 1.1, 0.62)
    given, parts = sheet(view, view, width=520)
    for ax in (given, parts):
        _touching(ax)
        arrow(ax, (0, 0), (0.45, 0.42), color=BLUE)
    label(given, (0.45, 0.52), "velocity", BLUE, family="monospace")
    _to_other(given, 0.35, "towards")
    line(parts, (0, 0.42), (0.45, 0.42), (0.45, 0))
    arrow(parts, (0, 0), (0, 0.42), color=GREEN)
    label(parts, (0, 0.52), "keep this part", GREEN)
    _to_other(parts, 0.45, "take this part away", RED, "sans-serif")
    return given


def _touching(ax: Axes) -> None:
    person(ax, (0, 0), BLUE, 0.25, alpha=0.25)
    person(ax, (0.47, 0), ORANGE, 0.25, alpha=0.25)


def _to_other(ax: Axes, size: float, text: str, color: str = INK, family: str = "monospace") -> None:
    arrow(ax, (0, 0), (size, 0), color=color)
    line(ax, (0.235, -0.02), (0.235, -0.32), linestyle="-")
    label(ax, (0.235, -0.4), text, color, family=family)
