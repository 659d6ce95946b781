"""Density, speed, and their product."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sfm_teach._checks import finite
from sfm_teach.engine.vectors import Vectors, dot, length, unit
from sfm_teach.measure._area import extent, inside, polygon
from sfm_teach.measure._frames import count, per_frame, walking_axis
from sfm_teach.trajectories import Trajectories


def density(run: Trajectories, area: Any) -> pd.Series:
    """The classic density: people in the area, divided by its size. In 1/m²."""
    return count(run, inside(run, area), "density") / polygon(area).area


def line_density(run: Trajectories, area: Any = None, *, axis: str | None = None) -> pd.Series:
    """People in the area per metre of its length, for single file. With no area, the whole periodic ring.

    The length is taken along `axis`, "x" or "y": by default the one along which people mostly walk.
    """
    within = inside(run, area)
    along = walking_axis(run, within, axis)
    metres = run.period[along] if area is None else extent(area, along)
    if metres is None:
        raise ValueError(f"This run is not periodic along {'xy'[along]}. Give the area in which to count.")
    return count(run, within, "line_density") / metres


def speed(run: Trajectories, area: Any = None) -> pd.Series:
    """The mean of |v| over the people in the area, in m/s. Going backwards or sideways counts too."""
    return per_frame(run, np.where(inside(run, area), length(run.velocity), np.nan), "speed")


def signed_speed(run: Trajectories, area: Any = None, direction: ArrayLike | None = None) -> pd.Series:
    """The mean of v·e over the people in the area, in m/s: progress, which is negative going backwards.

    e is `direction`, or else each person's desired direction. An experiment records none, so there it
    follows each person's path: see `Trajectories.forwards`.
    """
    within = inside(run, area)
    forwards = run.forwards() if direction is None else as_direction(direction)
    return per_frame(run, np.where(within, dot(run.velocity, forwards), np.nan), "signed_speed")


def specific_flow(run: Trajectories, area: Any, direction: ArrayLike | None = None) -> pd.Series:
    """Density times signed speed: people per second and per metre of width (Capelle, equation 2.3)."""
    return (density(run, area) * signed_speed(run, area, direction).fillna(0)).rename("specific_flow")


def as_direction(direction: ArrayLike) -> Vectors:
    """One unit vector, shape (1, 2)."""
    vector = finite("direction", direction)
    if vector.shape != (2,) or not vector.any():
        raise ValueError(f"direction must be one vector that is not zero, as in (1, 0); got {direction!r}.")
    return unit(vector[None])
