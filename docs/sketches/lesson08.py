"""The sketches of lesson 8."""

from lesson04 import file as in_file
from matplotlib.axes import Axes
from pen import BLUE, GREEN, ORANGE, RED, arrow, label, length, line, person, sheet


def balance() -> Axes:
    push = r"A_c\,e^{-d/B}"
    return in_file(
        r"driving, $(v_0 - v)/\tau$", f"from ahead, ${push}$", rf"from behind, $c\,{push}$", r"$d = 1/\rho$"
    )


def light() -> Axes:
    view = (-3.3, -0.95, 1.0, 0.8)
    red, green = sheet(view, view, width=720, titles=["red: the queue stands", "green: the queue leaves"])
    for ax, color, xs in [
        (red, RED, [-0.4, -0.9, -1.4, -1.9, -2.4, -2.9]),
        (green, GREEN, [0.5, -0.55, -1.55, -2.35, -2.9]),
    ]:
        line(ax, (0, -0.35), (0, 0.65), color=color, linewidth=3, linestyle="-")
        for x in xs:
            person(ax, (x, 0), BLUE)
    length(red, (-1.9, 0.33), (-1.4, 0.33), "$d_0$")
    label(red, (-1.3, -0.65), r"$\rho_\mathrm{max} = 1/d_0$ people per metre")
    for x, speed in [(0.5, 0.45), (-0.55, 0.42), (-1.55, 0.35), (-2.35, 0.2)]:
        arrow(green, (x, 0.35), (x + speed, 0.35))
    label(green, (-1.15, -0.65), r"$J_\mathrm{max}$ people cross the line each second")
    return red


def strengths() -> Axes:
    view = (-0.9, -0.55, 0.9, 0.32)
    titles = ["$A_c$: the push when the centres meet", "$A$: the push when the bodies touch"]
    centres, bodies = sheet(view, view, width=640, titles=titles)
    for ax, d in [(centres, 0.02), (bodies, 0.5)]:
        person(ax, (d / 2, 0), ORANGE, 0.25, alpha=0.35)
        person(ax, (-d / 2, 0), BLUE, 0.25, alpha=0.35)
    arrow(centres, (-0.01, 0), (-0.85, 0), color=RED)
    label(centres, (-0.6, 0.11), "$A_c$", RED)
    label(centres, (0, -0.42), "$d = 0$")
    arrow(bodies, (-0.25, 0), (-0.6, 0), color=RED)
    label(bodies, (-0.6, 0.11), "$A$", RED)
    length(bodies, (-0.25, -0.32), (0.25, -0.32), "$d = 2r$", side=-1)
    for x in (-0.25, 0.25):
        line(bodies, (x, 0), (x, -0.32))
    return centres
