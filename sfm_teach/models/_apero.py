"""The model of Küçüktabak, Sabena, Courthoud and Li's study of a reception."""

from typing import Any

from sfm_teach import forces, rules
from sfm_teach.engine.model import Model
from sfm_teach.forces.inverse_square import Tables, WallPoints

__all__ = ["apero_2017"]


def apero_2017(**parameters: Any) -> Model:
    """The 1995 model with a narrow field of view, and an inverse-square push from tables and walls.

    The report gives no relaxation time, speed limit, look-ahead or spacing of wall points. The first two are
    Helbing and Molnár's; the others are our choice, and so is the rule that nobody is pushed into a wall.
    """
    sight = forces.FieldOfView(view_angle=60.0, rear_weight=0.3)
    people = forces.Elliptical(strength=2.0, falloff=0.2, look_ahead=0.5, sight=sight)
    return Model(
        [forces.Driving(), people, WallPoints(), Tables()],
        [rules.SpeedLimit(), rules.GhostPrevention()],
        dt=0.1,
        name="apero_2017",
        sliders=("strength", "falloff", "table_strength"),
    ).replace(**parameters)
