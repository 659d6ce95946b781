"""Density, speed and flow over the floor, as means over a run's time."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from sfm_teach._checks import finite, known, positive
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Indices, Numbers, dot, length
from sfm_teach.measure._cells import cells
from sfm_teach.measure._density import as_direction
from sfm_teach.measure._floor import shifts, walkable
from sfm_teach.measure._frames import checked
from sfm_teach.trajectories import Trajectories

_MOST_SQUARES = 4_000_000


class Map(NamedTuple):
    """Values on a grid over the floor, ready for `pcolormesh(map.x, map.y, map.values)`."""

    x: NDArray[np.float64]  # (columns + 1,) the edges of the squares, evenly spaced, in m
    y: NDArray[np.float64]  # (rows + 1,)
    values: NDArray[np.float64]  # (rows, columns), from the lowest y upwards. NaN where there is no value
    label: str  # the quantity with its unit, as in "density (1/m²)"


def density_map(
    run: Trajectories,
    floor: Any = None,
    *,
    spacing: float = 0.5,
    method: str = "count",
    cutoff: float | None = None,
    view: Any = None,
) -> Map:
    """The mean density on each square of a grid, in 1/m². For a span of time, give `run.between(t0, t1)`.

    floor    as for `voronoi_cells`. Squares off the floor are NaN
    spacing  the side of a square in m. It is adjusted so that a whole number fit between the outer walls
    method   "count" counts the heads on each square, and needs many frames to look smooth. "voronoi" spreads
             each person over their cell and looks at the middle of each square, so one frame is enough
    cutoff   for "voronoi", as for `voronoi_cells`
    view     (x0, y0, x1, y1), the part to map. With it, every part of a run gets the same grid
    """
    grid = _Grid(run, floor, spacing, method, cutoff, view)
    return grid.mean_per_area(np.ones(len(run)), "density (1/m²)")


def speed_map(
    run: Trajectories,
    floor: Any = None,
    *,
    spacing: float = 0.5,
    method: str = "count",
    cutoff: float | None = None,
    view: Any = None,
) -> Map:
    """The mean |v| of those on each square, in m/s, and NaN where nobody came. See `density_map`."""
    grid = _Grid(run, floor, spacing, method, cutoff, view)
    total, visits, _ = grid.sums(length(run.velocity))
    return Map(grid.x, grid.y, total / np.where(visits, visits, np.nan), "speed (m/s)")


def flow_map(
    run: Trajectories,
    floor: Any = None,
    *,
    direction: ArrayLike | None = None,
    spacing: float = 0.5,
    method: str = "count",
    cutoff: float | None = None,
    view: Any = None,
) -> Map:
    """The mean of density times signed speed on each square, in 1/(m·s). See `density_map`.

    Two streams that pass each other add up. Along a `direction` one of them is negative, so lanes show.
    """
    grid = _Grid(run, floor, spacing, method, cutoff, view)
    forwards = run.forwards() if direction is None else as_direction(direction)
    return grid.mean_per_area(dot(run.velocity, forwards), "specific flow (1/(m·s))")


class _Grid:
    """Squares over the floor, and the way in which people are shared out among them."""

    def __init__(
        self, run: Trajectories, floor: Any, spacing: float, method: str, cutoff: float | None, view: Any
    ) -> None:
        known([method], ["count", "voronoi"], "method")
        if cutoff is not None and method == "count":
            raise ValueError('A cutoff limits Voronoi cells. Give method="voronoi" too, or leave it out.')
        self._run, self._method, self._cutoff = checked(run), method, cutoff
        self._floor = walkable(run, floor)
        self.x, self.y = _edges(run, self._floor, positive("spacing", spacing), floor is None, view)
        middles = np.meshgrid((self.x[1:] + self.x[:-1]) / 2, (self.y[1:] + self.y[:-1]) / 2)
        self._shape = middles[0].shape
        self._middles = Space(run.period).wrap(np.column_stack([axis.ravel() for axis in middles]))

    def mean_per_area(self, values: Numbers, label: str) -> Map:
        """The mean over all frames of the people's values per m²."""
        _, visits, total = self.sums(values)
        on_floor = shapely.intersects_xy(self._floor, *self._middles.T).reshape(self._shape)
        mean = total / (len(self._run.times) or np.nan)
        return Map(self.x, self.y, np.where(on_floor | (visits > 0), mean, np.nan), label)

    def sums(self, values: Numbers) -> NDArray[np.float64]:
        """Three sums over each square's visitors: of their values, of 1, and of their values per m²."""
        sums = np.zeros((3, len(self._middles)))
        for rows, square, per_area in self._heads() if self._method == "count" else self._cells():
            for total, weights in zip(sums, [values[rows], None, values[rows] * per_area], strict=True):
                total += np.bincount(square, weights, len(total))
        return sums.reshape(3, *self._shape)

    def _heads(self) -> Iterator[tuple[Indices, Indices, Any]]:
        low, size = np.array([self.x[0], self.y[0]]), np.array([self.x[1], self.y[1]])
        size -= low
        column, row = np.floor(Space(self._run.period).wrap(self._run.position - low + 1e-8) / size).T
        rows = np.flatnonzero((column >= 0) & (column < self._shape[1]) & (row >= 0) & (row < self._shape[0]))
        yield rows, (row * self._shape[1] + column)[rows].astype(np.intp), 1 / size.prod()

    def _cells(self) -> Iterator[tuple[Indices, Indices, Any]]:
        # A middle on the very edge between two cells would count in both, so all look a hair to one side.
        middles = np.concatenate([self._middles + shift for shift in shifts(self._run.period)]) + (7e-7, 3e-7)
        tree = shapely.STRtree(shapely.points(middles))
        for rows, shapes in cells(self._run, self._floor, self._cutoff):
            shapely.prepare(shapes)
            for some in np.array_split(np.arange(len(rows)), 1 + len(rows) * len(middles) // 10_000_000):
                cell, middle = tree.query(shapes[some])
                hit = shapely.contains_xy(shapes[some][cell], *middles[middle].T)
                cell, square = cell[hit], middle[hit] % len(self._middles)
                yield rows[some][cell], square, 1 / shapely.area(shapes[some])[cell]


def _edges(
    run: Trajectories, floor: shapely.Geometry, spacing: float, by_walls: bool, view: Any
) -> list[NDArray[np.float64]]:
    """Along x and y. They fit the view, the period, the floor or the walls, and go on as far as people do."""
    box = np.array(floor.bounds) if view is None else finite("view", view)
    if box.shape != (4,) or (box[2:] <= box[:2]).any():
        raise ValueError(f"view must be (x0, y0, x1, y1), lower left corner first; got {view}.")
    axes = []
    for axis, size in enumerate(run.period):
        low, high = start, end = (0, size) if size and view is None else box[axis::2]
        if view is None and by_walls and not size and len(run):
            walls, people = run.walls[..., axis], run.position[:, axis]
            start, end = (walls.min(), walls.max()) if walls.size else (people.min(), people.min())
            low, high = min(start, people.min()), max(end, people.max() + 1e-6)
        side = (end - start) / round((end - start) / spacing + 1e-6) if end - start > spacing else spacing
        axes.append(
            (start, side, np.floor((low - start) / side + 1e-7), np.ceil((high - start) / side - 1e-7))
        )
    if (squares := np.prod([last - first for *_, first, last in axes])) > _MOST_SQUARES:
        raise ValueError(f"That is {squares:,.0f} squares. Give a larger spacing, or a part as view=.")
    return [start + side * np.arange(first, last + 1) for start, side, first, last in axes]
