"""Rules. Each is called with the `State` and the new velocities, and returns them corrected."""

from sfm_teach.engine.crush_rules import TopSpeed, WallClearance
from sfm_teach.engine.rules import GhostPrevention, SpeedLimit, WalkoverPrevention

__all__ = ["GhostPrevention", "SpeedLimit", "TopSpeed", "WalkoverPrevention", "WallClearance"]
