"""Our own model, which is fitted to real crowds."""

from typing import Any

from sfm_teach import forces, rules
from sfm_teach.engine.model import Model

__all__ = ["time_gap"]


def time_gap(**parameters: Any) -> Model:
    """Keep a time gap to whoever is ahead, and step aside early. It is ours, and is not published."""
    return Model(
        [
            forces.Driving(0.31),
            forces.TimeGap(0.31),
            forces.Sidestep(strength=10.2, keep_right=0.024, horizon=3.0),
            forces.BodyWall(wall_strength=224.0, wall_falloff=0.1),
            forces.Contact(stiffness=8000.0),
            forces.Noise(0.1),
        ],
        [rules.SpeedLimit(), rules.WallClearance()],
        dt=0.05,
        name="time_gap",
        sliders=("time_gap", "strength", "relaxation_time"),
    ).replace(**parameters)
