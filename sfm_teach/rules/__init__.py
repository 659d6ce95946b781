"""Rules. Each is called with the `State` and the new velocities, and returns them corrected."""

from sfm_teach.rules.ghosts import GhostPrevention, WallClearance
from sfm_teach.rules.headway import Headway
from sfm_teach.rules.limits import AccelerationLimit, SpeedLimit, TopSpeed
from sfm_teach.rules.single_file import KeepInLine
from sfm_teach.rules.walkover import WalkoverPrevention

__all__ = [
    "AccelerationLimit",
    "GhostPrevention",
    "Headway",
    "KeepInLine",
    "SpeedLimit",
    "TopSpeed",
    "WalkoverPrevention",
    "WallClearance",
]
