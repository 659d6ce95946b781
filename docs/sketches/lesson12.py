"""The sketches of lesson 12."""

import shapely
from matplotlib.axes import Axes
from pen import BLUE, GREEN, GREY, INK, ORANGE, arrow, label, line, person, sheet, wall
from shapely.plotting import plot_polygon


def cell() -> Axes:
    (ax,) = sheet((-2.5, -0.1, 7.1, 3.1), width=680)
    people = [(1.7, 1.5), (0.5, 0.6), (0.6, 2.4), (2.2, 2.7), (3.4, 1.9), (2.9, 0.4), (4.1, 0.9)]
    floor, square = shapely.box(0, 0, 4.6, 3), shapely.box(1.95, 0.75, 3.65, 2.45)
    cells = shapely.voronoi_polygons(shapely.MultiPoint(people), extend_to=floor).geoms
    for piece in shapely.intersection(list(cells), floor):
        if piece.contains(shapely.Point(people[0])):
            plot_polygon(piece, ax, False, facecolor=(BLUE, 0.15), edgecolor="none")
            plot_polygon(piece & square, ax, False, facecolor=(BLUE, 0.45), edgecolor="none")
        line(ax, *piece.exterior.coords, linestyle="-")
    line(ax, *square.exterior.coords, color=INK, linewidth=1.5)
    for n, at in enumerate(people):
        person(ax, at, ORANGE if n else BLUE, 0.13)
    for start, end, text, color, align in [
        ((1.1, 1.5), (-0.2, 1.5), "your cell,\nof size $S_i$", BLUE, "right"),
        ((2.25, 1.4), (4.8, 1.4), "its part inside,\n$S_{i,\\mathrm{in}}$", BLUE, "left"),
        ((3.65, 2.45), (4.8, 2.6), "the square,\nof size $S$", INK, "left"),
    ]:
        line(ax, start, end, color=color, linestyle=":")
        label(ax, end, text, color, ha=align)
    return ax


def sides() -> Axes:
    (ax,) = sheet((-1.9, -0.3, 7.4, 2.3), width=540)
    for y, text in [(0, "$y = 0$"), (2, "$y$ = width")]:
        wall(ax, (0, y), (7, y))
        label(ax, (-0.2, y), text, ha="right")
    line(ax, (0, 1), (7, 1), color=GREY)
    for x, y, way, color in [(0.8, 0.5, 1, BLUE), (6.2, 1.5, -1, ORANGE)]:
        person(ax, (x, y), color)
        arrow(ax, (x, y), (x + way, y), color=color)
        label(ax, (3.5 + 0.4 * way, y), "on their own right", GREEN)
    return ax
