"""Density and speed from the floor that each person has to themselves (Steffen and Seyfried 2010)."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Numbers, length
from sfm_teach.measure._area import inside, polygon
from sfm_teach.measure._cells import Shapes, cells, clipped
from sfm_teach.measure._floor import repeated, walkable
from sfm_teach.measure._frames import checked, frame_of, over_time
from sfm_teach.trajectories import DataWarning, Trajectories

_WELL_OFF = 0.5  # m off the floor: more than a head can lean


def voronoi_cells(run: Trajectories, floor: Any = None, cutoff: float | None = None) -> Shapes:
    """For each row, a Shapely polygon: the floor that is nearer to this person than to anyone in their frame.

    floor   where people can walk: corners, a Shapely polygon, which may have holes, or a Plan. By default
            it is the rectangle round the run's walls and people, cut along the walls
    cutoff  in m. No cell reaches farther than this from its person

    If a wall cuts a cell in two, the piece behind the wall belongs to nobody. People on the very same spot
    share one cell, and a cell that misses the floor is an empty polygon. In a periodic run a cell stays in
    one piece round its person, so it may stick out over a seam: to draw it, draw it a period away as well.
    """
    found = np.full(len(checked(run)), shapely.Polygon())
    for rows, shapes in cells(run, walkable(run, floor), cutoff):
        found[rows] = shapes
    return found


def voronoi_density(
    run: Trajectories, area: Any, floor: Any = None, cutoff: float | None = None
) -> pd.Series:
    """Each person counts by the share of their cell that is in the area. Over the area's size, in 1/m².

    Unlike `density`, it does not leap when someone steps over the edge. `floor` and `cutoff` are as for
    `voronoi_cells`. People outside the area shape the cells in it, so give the run uncropped.
    """
    share = _overlaps(run, area, floor, cutoff)[1]
    people = np.bincount(frame_of(run), share, len(run.times))
    return over_time(run, people / polygon(area).area, "voronoi_density")


def voronoi_speed(run: Trajectories, area: Any, floor: Any = None, cutoff: float | None = None) -> pd.Series:
    """The mean of |v|, in m/s, in which each person weighs as much as their cell covers of the area.

    Floor that is in nobody's cell has no speed, and is left out. With no cell in the area the result is NaN.
    """
    covered = _overlaps(run, area, floor, cutoff)[0]
    total, weight = (
        np.bincount(frame_of(run), values, len(run.times))
        for values in (covered * length(run.velocity), covered)
    )
    return over_time(run, total / np.where(weight > 1e-9, weight, np.nan), "voronoi_speed")


def _overlaps(run: Trajectories, area: Any, floor: Any, cutoff: float | None) -> tuple[Numbers, Numbers]:
    """For each row, how much of its cell is in the area: in m², and as a share of the cell."""
    shape, ground = polygon(area), walkable(checked(run), floor)
    if any(run.period):
        inside(run.at(0), shape)  # which refuses an area that is longer than the period
        shape = repeated(shape, run.period)
    if floor is not None and not (shape & ground).area > 0:
        raise ValueError("The area is not on the floor. Give both in metres, on the same axes as the run.")
    parts = shapely.get_parts(shape)
    shapely.prepare(parts)
    covered, share = np.zeros((2, len(run)))
    for rows, shapes in cells(run, ground, cutoff, near=parts):
        covered[rows] = sum(shapely.area(clipped(shapes, part)) for part in parts)
        share[rows] = covered[rows] / np.maximum(shapely.area(shapes), 1e-12)
    if floor is not None:
        _report_outsiders(run, ground, share)
    return covered, share


def _report_outsiders(run: Trajectories, ground: shapely.Geometry, share: Numbers) -> None:
    """Someone off the floor is counted wholly on what their cell has of it, which makes it seem crowded."""
    rows = np.flatnonzero(share)
    on_floor = shapely.contains_xy(ground.buffer(_WELL_OFF), *Space(run.period).wrap(run.position[rows]).T)
    if (outsiders := share[rows[~on_floor]].sum()) > 0.01 * share.sum():
        warnings.warn(
            f"{outsiders / share.sum():.0%} of those who count in this area are off the floor, so it seems "
            "more crowded than it is. Give a floor that takes in everywhere that people walk.",
            DataWarning,
            stacklevel=4,
        )
