"""Tell from the walls where the floor is. They do not say which side people belong on, so we go by clues."""

from functools import lru_cache

import numpy as np
import shapely

from sfm_teach.engine.scene import Scene
from sfm_teach.engine.space import Period
from sfm_teach.engine.vectors import Mask, Vectors
from sfm_teach.engine.walls import Walls

_CUPBOARD, _ROOM = (
    4.0,
    20.0,
)  # m²: a closed outline may be an obstacle below the first, and a room above the second


def off_the_floor(scene: Scene, position: Vectors) -> Mask:
    """Who is outside the outline that holds the rest, or shut in an obstacle. In doubt, nobody."""
    closed, outermost = _enclosed(scene.wall_shape, scene.period)
    if closed.is_empty or not len(position):
        return np.zeros(len(position), dtype=bool)
    inside = shapely.intersects_xy(closed, *position.T)
    if inside.mean() >= 0.5 and (outermost or closed.area >= _CUPBOARD):
        return ~inside
    # Thick walls enclose little of what they surround. A floor encloses most of it.
    if outermost and closed.area > max(_CUPBOARD, closed.convex_hull.area / 2):
        aims = np.reshape(getattr(scene.steering, "target", getattr(scene.steering, "point", ())), (-1, 2))
        has_holes = shapely.get_num_interior_rings(shapely.get_parts(closed)).any()
        large = scene.given_as_area and closed.area >= _ROOM and not len(aims)
        if has_holes or large or shapely.intersects_xy(closed, *aims.T).any():
            return ~inside
    return inside & ~shapely.intersects_xy(closed.boundary, *position.T)


@lru_cache(maxsize=2)
def _enclosed(walls: Walls, period: Period) -> tuple[shapely.Geometry, bool]:
    """All that the walls close in, less its holes, and whether no wall lies beyond that."""
    lines = walls.segments[(walls.segments[:, 0] != walls.segments[:, 1]).any(axis=1)]
    if not len(lines):
        return shapely.Polygon(), False
    corners = np.array([walls.segments.min(axis=(0, 1)), walls.segments.max(axis=(0, 1))])
    for axis, size in enumerate(period):  # a seam closes the end of a corridor
        for seam in (0, size) if size else ():
            lines = np.concatenate([lines, [np.where(np.arange(2) == axis, seam, corners)]])
    closed = shapely.build_area(shapely.union_all(shapely.linestrings(lines)))
    shapely.prepare(closed)
    return closed, bool(np.allclose(closed.bounds, corners.ravel()))
