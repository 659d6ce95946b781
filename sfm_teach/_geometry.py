"""The floor as simulations and recordings both know it: a plane that may repeat, and walls as segments."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from sfm_teach._checks import finite, positive

Period = tuple[float | None, float | None]


class Space:
    """The plane. With period (50, None), whoever walks out at x = 50 m walks in again at x = 0."""

    def __init__(self, period: Sequence[float | None] | None = None) -> None:
        period = (None, None) if period is None else period
        if np.array(period, dtype=object).shape != (2,):
            raise ValueError(f"period needs a length or None for each axis, as in (50, None); got {period}.")
        x, y = (None if size is None else positive("period", size) for size in period)
        self.period: Period = (x, y)
        self.loops = [(axis, size) for axis, size in enumerate(self.period) if size]  # axes that repeat

    def displacement(self, to: NDArray, origin: NDArray) -> NDArray:
        """to − origin, the short way round."""
        offset = to - origin
        for axis, size in self.loops:
            offset[..., axis] -= size * np.rint(offset[..., axis] / size)
        return offset

    def wrap(self, position: NDArray) -> NDArray:
        """The same places, with each periodic coordinate in [0, period)."""
        position = np.array(position, dtype=float, order="F")
        for axis, size in self.loops:
            position[..., axis] = position[..., axis] % size % size  # twice: −1e-17 % 50 rounds to 50
        return position

    def tree(self, position: NDArray) -> cKDTree:
        """A k-d tree, to find who is near whom without trying every pair."""
        box = [size or 0 for size in self.period] if self.loops else None
        return cKDTree(self.wrap(position), boxsize=box, balanced_tree=False)


def as_segments(walls: Any) -> NDArray[np.float64]:
    """Shape (W, 2, 2), from a list of segments or from the outline of any Shapely geometry."""
    if isinstance(walls, shapely.Geometry):
        if shapely.get_type_id(walls) >= shapely.GeometryType.MULTIPOINT:
            return as_segments(list(shapely.get_parts(walls)))
        if isinstance(walls, shapely.Polygon):
            return as_segments(list(shapely.get_rings(walls)))
        corners = shapely.get_coordinates(walls)
        walls = [(corners[0], corners[0])] if len(corners) == 1 else np.stack([corners[:-1], corners[1:]], 1)
    elif isinstance(walls, list | tuple) and any(isinstance(wall, shapely.Geometry) for wall in walls):
        return np.concatenate([as_segments(w if isinstance(w, shapely.Geometry) else [w]) for w in walls])
    segments = finite("walls", () if walls is None else walls)
    if segments.size and segments.shape[1:] != (2, 2):
        raise ValueError(
            f"walls has shape {segments.shape}. Give a list of segments, as in [((0, 0), (50, 0))], "
            "or a Shapely geometry."
        )
    return segments.reshape(-1, 2, 2)
