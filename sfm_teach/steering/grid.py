"""A floor as a fine grid of points: where a body fits, and where the way narrows."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage
from scipy.spatial import cKDTree

from sfm_teach._geometry import as_segments
from sfm_teach._lazy import lazy
from sfm_teach.engine.vectors import TINY, Indices, Numbers, Vectors, dot, length

SPACING = 0.1  # m between points
MOST_POINTS = 16_000_000  # in the rectangle round the floor: 400 m × 400 m
_AROUND = 4  # points searched each way for someone who is squeezed against a wall
_ELBOW = 0.1  # m that people like to keep between their body and a wall
_DETOUR = 4.0  # m that people would rather walk than squeeze through a gap with less than that to spare
_WIDE = 4.0  # m: a wider passage is no gate


class Gates(NamedTuple):
    """The narrowest lines across doors and passages."""

    ends: NDArray[np.float64]  # shape (G, 2, 2)
    width: Numbers


class Grid:
    """Points `SPACING` apart, numbered column by column, for bodies of one `radius`.

    `slowness` is how much a metre counts at each point: 1 in the open, more close to a wall, and infinity
    where nobody can be. A gap is open if the body fits through it, wherever the points happen to fall.
    """

    def __init__(self, floor: shapely.Geometry, radius: float) -> None:
        self.floor, self.radius = floor, radius
        shapely.prepare(floor)
        low, high = np.reshape(floor.bounds, (2, 2))
        border = 2 * _AROUND + 1
        self._origin = low - (border - 0.5) * SPACING
        columns, rows = ((high - low) / SPACING).astype(int) + 2 * border
        if columns * rows > MOST_POINTS:
            raise ValueError(
                "The floor spans {:,.0f} m × {:,.0f} m, ".format(*(high - low))
                + f"and a building may span {MOST_POINTS * SPACING**2:,.0f} m². "
                "Check that the plan is in metres, or simulate a part of it."
            )
        self.shape, self.size = (columns, rows), columns * rows
        self._last = np.subtract(self.shape, _AROUND + 2)
        self.sides = np.array([[-rows], [rows], [-1], [1]])  # to the points left, right, below and above
        self._walls = as_segments(floor.boundary.segmentize(2))

        comfort = radius + _ELBOW
        room = np.full(self.shape, comfort, np.float32)  # the distance to a wall, as far as it matters
        for wall in self._walls:
            window, distance = self._distance(wall, comfort)
            np.minimum(room[window], distance, out=room[window])
        # In a narrow passage, the middle is as good as the open floor.
        best = np.maximum(ndimage.maximum_filter(room, 5), TINY)
        slowness = 1 + 5 * (1 - room / best) ** 2
        # No wall fits between two open points, and there is a chain of them through any gap that a body fits.
        slowness[room < max(radius - 0.75 * SPACING, 0.51 * SPACING)] = np.inf
        self.slowness = slowness.ravel()
        for ends, width in zip(*self._gates(2 * radius + _ELBOW), strict=True):
            self.slowness[self.along(ends)] += _DETOUR / SPACING if width > 2 * radius - 1e-3 else np.inf

        # Each connected piece lies either on the floor or off it.
        piece, pieces = ndimage.label(np.isfinite(slowness))
        sample = np.zeros(pieces + 1, np.intp)
        sample[piece.ravel()] = np.arange(self.size)
        self.slowness[~shapely.contains_xy(floor, *self.place(sample).T)[piece.ravel()]] = np.inf

    def place(self, point: Indices) -> Vectors:
        return self._origin + SPACING * np.stack(np.divmod(point, self.shape[1]), axis=-1)

    def nearest(self, position: Vectors) -> Indices:
        """The open point at each position. Whoever is off the floor gets one that is not open."""
        index = np.rint((position - self._origin) / SPACING).astype(np.intp)
        index = np.minimum(np.maximum(index, _AROUND + 1), self._last)
        point = index[:, 0] * self.shape[1] + index[:, 1]
        if len(rows := (self.slowness[point] == np.inf).nonzero()[0]):
            steps = np.arange(-_AROUND, _AROUND + 1)
            near = point[rows, None] + np.add.outer(steps * self.shape[1], steps).ravel()
            away = np.square(self.place(near) - position[rows, None]).sum(axis=2)
            away[self.slowness[near] == np.inf] = np.inf
            point[rows] = near[np.arange(len(rows)), away.argmin(axis=1)]
        return point

    def within(self, area: shapely.Geometry) -> Indices:
        """The open points in an area."""
        if area.is_empty:
            return np.empty(0, np.intp)
        point = self._numbers(self._window(np.reshape(area.bounds, (2, 2)), 0)).ravel()
        point = point[np.isfinite(self.slowness[point])]
        return point[shapely.intersects_xy(area, *self.place(point).T)]

    def along(self, ends: NDArray) -> Indices:
        """The points of a line, so many that no way slips between them."""
        window, distance = self._distance(ends, SPACING)
        return self._numbers(window)[distance < 0.501 * SPACING]

    @lazy
    def gates(self) -> Gates:
        """Wherever a queue may form, the widest first."""
        return self._gates(_WIDE)

    def _gates(self, widest: float) -> Gates:
        """A gate leads from a corner to a wall, and no wall cuts into the circle that has it as diameter."""
        walls, corners = self._walls, self._walls[:, 0]
        tree = shapely.STRtree(shapely.linestrings(walls))
        corner, wall = tree.query(shapely.box(*(corners - widest).T, *(corners + widest).T))
        start, along = walls[wall, 0], walls[wall, 1] - walls[wall, 0]
        share = dot(corners[corner] - start, along) / np.maximum(dot(along, along), TINY)
        ends = np.stack([corners[corner], start + np.clip(share, 0, 1)[:, None] * along], axis=1)
        width = length(ends[:, 1] - ends[:, 0])
        keep = np.flatnonzero((width > SPACING) & (width < widest - 1e-3))
        dots = cKDTree(shapely.get_coordinates(self.floor.boundary.segmentize(SPACING / 2)))
        middle = ends[keep].mean(axis=1)
        clear = dots.query(middle, distance_upper_bound=widest / 2)[0] > width[keep] / 2 - 1e-6
        keep, middle = keep[clear], middle[clear]
        on_floor = shapely.contains_xy(self.floor, *middle.T)
        keep = keep[on_floor][np.unique(middle[on_floor].round(3), axis=0, return_index=True)[1]]
        keep = keep[np.argsort(-width[keep], kind="stable")]
        return Gates(ends[keep], width[keep])

    def _window(self, corners: NDArray, margin: float) -> tuple[slice, slice]:
        (x0, y0), (x1, y1) = ((corners - self._origin) / SPACING).tolist()
        more = margin / SPACING
        x, y = (
            slice(max(0, int(min(ends) - more)), max(0, min(size, int(max(ends) + more) + 2)))
            for ends, size in zip([(x0, x1), (y0, y1)], self.shape, strict=True)
        )
        return x, y

    def _numbers(self, window: tuple[slice, slice]) -> Indices:
        x, y = (np.arange(side.start, side.stop) for side in window)
        return np.add.outer(x * self.shape[1], y)

    def _distance(self, ends: NDArray, reach: float) -> tuple[tuple[slice, slice], NDArray]:
        """The part of the grid within reach of a segment, and how far its points are from that."""
        window = self._window(ends, reach)
        (x0, y0), (x1, y1) = (ends - self._origin).tolist()
        x = SPACING * np.arange(window[0].start, window[0].stop)[:, None] - x0
        y = SPACING * np.arange(window[1].start, window[1].stop) - y0
        dx, dy = x1 - x0, y1 - y0
        share = ((x * dx + y * dy) / max(dx * dx + dy * dy, TINY)).clip(0, 1)
        return window, np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)
