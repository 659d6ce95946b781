"""Our own model, which is fitted to real crowds. docs/scorecard.md says how, and where it fails."""

from typing import Any

from sfm_teach import forces, rules
from sfm_teach.engine.model import Model

__all__ = ["time_gap"]

# `sfm-teach fit` starts from these values, and searches these ranges with these seeds.
FIT_START = {
    "time_gap": (0.74, (0.5, 1.0)),
    "standstill": (0.445, (0.35, 0.55)),
    "path_width": (0.23, (0.05, 0.45)),
    "strength": (7.0, (3.0, 7.5)),  # any stronger, and a crowd at 3 /m² is too slow
    "keep_right": (0.055, (0.0, 0.1)),
}
FIT_SEEDS = (10, 11, 12)  # not those of the scorecard


def time_gap(**parameters: Any) -> Model:
    """Keep a time gap to whoever is ahead, and step aside early. The one to choose for a scene of your own.

    It is our own combination, and has not been published: Moussaïd's sidestep, a speed that follows the gap
    as in Tordeux's model, soft bodies, and walls that no centre can cross.
    """
    return Model(
        [
            forces.Driving(relaxation_time=0.3),
            forces.TimeGap(relaxation_time=0.3, time_gap=0.744, standstill=0.446, path_width=0.231),
            forces.SidestepNearby(strength=6.98, keep_right=0.057),
            forces.BodyWall(wall_strength=80.0, wall_falloff=0.1),
            forces.Contact(stiffness=12000.0),
            forces.Noise(0.05),
        ],
        [rules.AccelerationLimit(20.0), rules.SpeedLimit(), rules.WallClearance()],
        dt=0.05,
        name="time_gap",
        sliders=("time_gap", "strength", "keep_right", "relaxation_time"),
    ).replace(**parameters)
