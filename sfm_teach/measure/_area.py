"""Who is inside a measurement area."""

from typing import Any

import numpy as np
import shapely

from sfm_teach._checks import points
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Mask, Vectors
from sfm_teach.measure._frames import checked
from sfm_teach.trajectories import Trajectories


def inside(run: Trajectories, area: Any = None) -> Mask:
    """For each row, whether the person's centre is in the area. As in PedPy, the boundary is outside.

    An area is a list of corners or a Shapely polygon, and None is everywhere. It may straddle a periodic
    seam: in a corridor that repeats after 50 m, x = 45 to 55 m takes in x = 0 to 5 m.
    """
    return located(run, area)[0]


def located(run: Trajectories, area: Any) -> tuple[Mask, Vectors]:
    """Who is inside, and everyone's position, moved to the area's side of any periodic seam."""
    checked(run)
    if area is None:
        return np.ones(len(run), dtype=bool), run.position
    shape = polygon(area)
    low, high = np.reshape(shape.bounds, (2, 2))
    middle = (low + high) / 2
    position = run.position + (Space(run.period).displacement(run.position, middle) - (run.position - middle))
    for axis, size in enumerate(run.period):
        if size and high[axis] - low[axis] > size + 1e-9:
            raise ValueError(
                f"The area is {high[axis] - low[axis]:g} m long, but {'xy'[axis]} repeats after {size:g} m. "
                "Make it no longer than that."
            )
        if goes_round(run, shape, axis):  # the two ends meet, so they are no boundary
            position[:, axis] = np.clip(position[:, axis], low[axis] + 1e-9, high[axis] - 1e-9)
    return shapely.contains_xy(shape, *position.T), position


def goes_round(run: Trajectories, area: Any, axis: int) -> bool:
    """Whether this axis is periodic, and the area takes in all of it."""
    size = run.period[axis]
    return size is not None and (area is None or extent(area, axis) > size - 1e-9)


def extent(area: Any, axis: int) -> float:
    bounds = polygon(area).bounds
    return float(bounds[axis + 2] - bounds[axis])


def polygon(area: Any, name: str = "area") -> shapely.Geometry:
    if area is None:
        raise ValueError("This measure needs an area: its corners, as in [(0, 0), (4, 0), (4, 2), (0, 2)].")
    if not isinstance(area, shapely.Geometry):
        corners = points(name, area)
        if len(corners) < 3:
            raise ValueError(
                f"{name} has {len(corners)} corners. Give three or more, in order round its edge."
            )
        area = shapely.Polygon(corners)
    if not area.area > 0 or not area.is_valid:
        raise ValueError(
            f"{name} encloses nothing, or crosses itself. Give its corners in order round its edge."
        )
    return area
