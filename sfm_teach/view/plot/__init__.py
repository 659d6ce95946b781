"""Plots. Each draws on `ax`, or on a new figure if there is none, and returns the Axes."""

from sfm_teach.view.plot._crowd import clusters, paths, snapshot, space_time
from sfm_teach.view.plot._diagram import fundamental_diagram
from sfm_teach.view.plot._field import force_field

__all__ = ["clusters", "force_field", "fundamental_diagram", "paths", "snapshot", "space_time"]
