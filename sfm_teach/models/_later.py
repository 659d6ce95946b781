"""Two later models, each with one of the two things that the classic forces lack."""

from typing import Any

from sfm_teach import forces, rules
from sfm_teach.engine.model import Model

__all__ = ["moussaid_2009", "tordeux_2016"]


def moussaid_2009(**parameters: Any) -> Model:
    """Moussaïd and colleagues' force, measured on pairs of people who avoid each other. No bodies.

    The walls' 240 N are 3 m/s² for a person of 80 kg. The step is our choice.
    """
    return Model(
        [
            forces.Driving(relaxation_time=0.54),
            forces.Sidestep(),
            forces.BodyWall(wall_strength=240.0, wall_falloff=0.1),
            forces.Noise(),
        ],
        dt=0.05,
        name="moussaid_2009",
        sliders=("strength", "look_ahead", "keep_right", "relaxation_time"),
    ).replace(**parameters)


def tordeux_2016(**parameters: Any) -> Model:
    """The collision-free speed model, with JuPedSim's constants and step. It has no forces and no inertia.

    People turn away from each other and from walls, and the gap ahead sets their speed.
    """
    return Model(
        [forces.Wish(), forces.TurnFromPeople(), forces.TurnFromWalls()],
        [rules.Headway()],
        dt=0.01,
        name="tordeux_2016",
        sliders=("time_gap", "strength", "falloff"),
        inertia=False,
    ).replace(**parameters)
