"""The Trajectories table, and the files it comes from and goes to."""

from sfm_teach.data._read import read_trajectories
from sfm_teach.data.trajectories import Trajectories

__all__ = ["Trajectories", "read_trajectories"]
