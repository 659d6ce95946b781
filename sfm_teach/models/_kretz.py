"""The model that Kretz, Lohmiller and Sukennik calibrate in closed form."""

from typing import Any

from sfm_teach import forces
from sfm_teach.engine.model import Model
from sfm_teach.forces.nearest import Nearest
from sfm_teach.forces.red_light import RedLight

__all__ = ["kretz_2018"]


def kretz_2018(**parameters: Any) -> Model:
    """Circular repulsion from the nearest neighbours only, in m/s² and from centre to centre. No bodies.

    The values are the second row of the paper's table 1. With a desired speed of 1.25 m/s, a single file
    stands at 2 people per metre and discharges 0.8 a second. For a crowd in the plane, give `neighbours=6`.
    """
    people = Nearest(sight=forces.Cosine(face_velocity=False))
    return Model(
        [forces.Driving(relaxation_time=0.2), people, forces.BodyWall(), RedLight()],
        dt=0.02,
        name="kretz_2018",
        sliders=("relaxation_time", "strength", "falloff", "rear_weight"),
    ).replace(**parameters)
