"""Helbing's models of 1995 and 2000, and two close relatives."""

from typing import Any

from sfm_teach import forces, rules
from sfm_teach.engine.model import Model

__all__ = ["capelle_2018", "elliptical_2", "helbing_1995", "helbing_2000"]

_MAIN = ("relaxation_time", "strength", "falloff")


def helbing_1995(**parameters: Any) -> Model:
    """Helbing and Molnár's original: elliptical repulsion, a field of view and a speed limit. No bodies."""
    return Model(
        [forces.Driving(), forces.Elliptical(sight=forces.FieldOfView()), forces.Wall(), forces.Noise()],
        [rules.SpeedLimit()],
        dt=0.05,
        name="helbing_1995",
        sliders=(*_MAIN, "look_ahead"),
    ).replace(**parameters)


def capelle_2018(**parameters: Any) -> Model:
    """The 1995 model with ten times the repulsion, a short look-ahead, and rules that give people a core."""
    people = forces.Elliptical(strength=21.0, look_ahead=0.1, sight=forces.FieldOfView())
    return Model(
        [forces.Driving(), people, forces.Wall(), forces.Noise()],
        [rules.SpeedLimit(), rules.WalkoverPrevention(), rules.GhostPrevention()],
        dt=0.1,
        name="capelle_2018",
        sliders=(*_MAIN, "noise"),
    ).replace(**parameters)


def helbing_2000(**parameters: Any) -> Model:
    """Helbing, Farkas and Vicsek's model of escape: circular repulsion, and bodies that squeeze and rub.

    Friction in a crush needs the step of 1 ms. Where nobody touches, 0.01 s will do.
    """
    return Model(
        [
            forces.Driving(),
            forces.Circular(),
            forces.BodyWall(),
            forces.Contact(),
            forces.Friction(),
            forces.Noise(),
        ],
        dt=0.001,
        name="helbing_2000",
        sliders=(*_MAIN, "friction"),
    ).replace(**parameters)


def elliptical_2(**parameters: Any) -> Model:
    """The 2000 model with elliptical specification II, which reacts to the relative velocity.

    The constants are the circular model's, not a published calibration, and the look-ahead is our choice.
    """
    return Model(
        [
            forces.Driving(),
            forces.EllipticalII(),
            forces.BodyWall(),
            forces.Contact(),
            forces.Friction(),
            forces.Noise(),
        ],
        dt=0.001,
        name="elliptical_2",
        sliders=(*_MAIN, "look_ahead"),
    ).replace(**parameters)
