"""Put people on a floor so that nobody overlaps anybody else, or a wall."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.affinity import translate

from sfm_teach._checks import points, positive
from sfm_teach._limits import LONGEST_WALLS, refuse_people
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Numbers, Vectors

_SPARSE = 0.05  # a floor that fills less of its bounding box is not searched by way of that box


def scatter(
    floor: Any, people: int, radius: float = 0.25, period: Sequence[float | None] | None = None
) -> Callable[[np.random.Generator], Vectors]:
    """Check that the people fit, and return a function that draws their positions from a random generator.

    `floor` is a Shapely polygon or a list of corners. A sparse crowd is placed at random. A dense one, for
    which that would never finish, stands on a shaken triangular lattice.
    """
    refuse_people(positive("people", people, or_zero=True))
    floor = _as_floor(floor)
    radius, space = positive("radius", radius), Space(period)
    if people % 1:
        raise ValueError(f"people must be a whole number; got {people:,}.")
    people, free = int(people), _clear_of_walls(floor, radius, space)
    # In a hall with room to spare, a wide lattice proves that they fit without listing every place.
    roomy = max(2 * radius, np.sqrt(free.area / (4 * people + 1000)))
    if (
        len(_lattice(free, roomy, space)) < people
        and (fit := len(_lattice(free, 2 * radius, space))) < people
    ):
        raise ValueError(
            f"Cannot place {people} people of radius {radius:g} m in {floor.area:.4g} m²: about {fit} fit. "
            "Lower the density or enlarge the room."
        )

    def draw(random: np.random.Generator) -> Vectors:
        if people * np.pi * radius**2 < 0.46 * free.area or not people:
            position = _throw_darts(free, people, 2 * radius, space, random)
            if len(position) == people:
                return position
        return _shake_lattice(floor, people, radius, space, random)

    return draw


def _as_floor(floor: Any) -> shapely.Geometry:
    if not isinstance(floor, shapely.Geometry):
        corners = points("floor", floor)
        floor = shapely.Polygon(corners if len(corners) > 2 else None)
    if not floor.area or not floor.is_valid:
        raise ValueError("The floor must enclose an area, and its outline must not cross itself.")
    if floor.length > 3 * LONGEST_WALLS:  # not all of an outline need be wall
        raise ValueError(f"The floor's outline is {floor.length / 1000:,.0f} km long. Give it in metres.")
    return floor


def _clear_of_walls(floor: shapely.Geometry, margin: float, space: Space) -> shapely.Geometry:
    """Where a centre may be. A periodic seam is no wall, so the floor is continued across it first."""
    shifts = itertools.product(*([-size, 0, size] if size else [0] for size in space.period))
    endless = shapely.union_all([translate(floor, x, y) for x, y in shifts])
    free = endless.buffer(-margin * (1 - 1e-9), join_style="mitre").intersection(floor)
    shapely.prepare(free)
    return free


def _throw_darts(
    free: shapely.Geometry, people: int, spacing: float, space: Space, random: np.random.Generator
) -> Vectors:
    placed, throw = np.empty((0, 2)), _anywhere_on(free)
    for _ in range(400):
        if len(placed) >= people:
            break
        darts = throw(random, people + 20)
        darts = darts[shapely.intersects_xy(free, *darts.T)]
        darts = darts[space.tree(placed).query(space.wrap(darts))[0] >= spacing]
        clashes = space.tree(darts).query_pairs(spacing, output_type="ndarray")
        placed = np.concatenate([placed, np.delete(darts, clashes[:, 1], axis=0)])
    return random.permutation(placed[:people])


def _anywhere_on(free: shapely.Geometry) -> Callable[[np.random.Generator, int], Vectors]:
    """A function that draws points evenly from the floor, or from a box not much larger."""
    if free.area >= _SPARSE * free.envelope.area:
        return lambda random, count: random.uniform(free.bounds[:2], free.bounds[2:], (count, 2))
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(free))
    corners, area = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3], shapely.area(triangles)

    def throw(random: np.random.Generator, count: int) -> Vectors:
        chosen = corners[random.choice(len(area), count, p=area / area.sum())]
        return (random.dirichlet((1, 1, 1), count)[:, :, None] * chosen).sum(axis=1)

    return throw


def _shake_lattice(
    floor: shapely.Geometry, people: int, radius: float, space: Space, random: np.random.Generator
) -> Vectors:
    """Use the widest lattice that has enough sites, and move each person within the slack that leaves."""
    for slack in np.linspace(radius, 0, 41):
        sites = _lattice(_clear_of_walls(floor, radius + slack, space), 2 * (radius + slack), space)
        if len(sites) >= people:
            break
    angle, size = random.uniform(0, 2 * np.pi, people), slack * np.sqrt(random.random(people))
    return random.permutation(sites)[:people] + np.column_stack([size * np.cos(angle), size * np.sin(angle)])


def _lattice(free: shapely.Geometry, spacing: float, space: Space) -> Vectors:
    """Sites at least `spacing` apart, also across a periodic seam."""
    if free.is_empty:
        return np.empty((0, 2))
    x0, y0, x1, y1 = free.bounds
    x_loops, y_loops = (
        size is not None and span > size - spacing
        for size, span in zip(space.period, (x1 - x0, y1 - y0), strict=True)
    )
    along = (x1 - x0) / max(1, (x1 - x0) // spacing) if x_loops else spacing
    apart = np.sqrt(max(spacing**2 - along**2 / 4, spacing**2 / 4))
    rows = int((y1 - y0) / apart)
    y = (
        np.linspace(y0, y1, max(1, rows - rows % 2), endpoint=False)
        if y_loops
        else np.linspace(y0, y1, rows + 1)
    )
    end = x1 - along / 4 if x_loops else x1 + 1e-9
    if free.area >= _SPARSE * free.envelope.area:
        x, row = np.meshgrid(np.arange(x0, end, along), np.arange(len(y)))
    else:
        column, row = _cells_on(free, x0, along, y)
        x, row = (x0 + column * along)[x0 + column * along < end], row[x0 + column * along < end]
    sites = np.column_stack([(x + along / 2 * (row % 2)).ravel(), y[row.ravel()]])
    return sites[shapely.intersects_xy(free, *sites.T)]


def _cells_on(free: shapely.Geometry, x0: float, along: float, y: Numbers) -> tuple[Indices, Indices]:
    """The columns and rows of a lattice that are on the floor or just beside it, triangle by triangle."""
    cells = []
    for triangle in shapely.get_parts(shapely.constrained_delaunay_triangles(free)):
        low, middle, high = sorted(triangle.exterior.coords[:3], key=lambda corner: corner[1])
        rows = np.arange(np.searchsorted(y, low[1]), np.searchsorted(y, high[1], side="right"))
        xs, ys = zip(low, middle, high, strict=True)
        sides = [
            np.interp(y[rows], ys, xs),
            np.interp(y[rows], ys[::2], xs[::2]),
        ]  # the bent and the straight
        first, last = ((np.sort(sides, axis=0) - x0) // along).astype(np.intp)
        count = last - first + 2
        column = np.arange(count.sum()) + np.repeat(first - 1 + count - count.cumsum(), count)
        cells.append(np.maximum(column, 0) * len(y) + np.repeat(rows, count))
    return np.divmod(np.unique(np.concatenate(cells)), len(y))
