"""Plots. Each draws on `ax`, or on a new figure if there is none, and returns the Axes."""

from sfm_teach.view.plot._crowd import clusters, paths, snapshot, space_time
from sfm_teach.view.plot._diagram import fundamental_diagram
from sfm_teach.view.plot._exits import people_out
from sfm_teach.view.plot._field import force_field
from sfm_teach.view.plot._maps import floor_map, voronoi
from sfm_teach.view.plot._plan import plan
from sfm_teach.view.plot._scorecard import scorecard

__all__ = [
    "clusters",
    "floor_map",
    "force_field",
    "fundamental_diagram",
    "paths",
    "people_out",
    "plan",
    "scorecard",
    "snapshot",
    "space_time",
    "voronoi",
]
