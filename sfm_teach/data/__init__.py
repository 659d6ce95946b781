"""The Trajectories table, the files it comes from and goes to, and a catalogue of public experiments."""

from sfm_teach.data._catalogue import available, catalogue, download, folder, load
from sfm_teach.data._read import read_points, read_trajectories
from sfm_teach.data.plans import Background
from sfm_teach.trajectories import DataWarning, Trajectories

__all__ = [
    "Background",
    "DataWarning",
    "Trajectories",
    "available",
    "catalogue",
    "download",
    "folder",
    "load",
    "read_points",
    "read_trajectories",
]
