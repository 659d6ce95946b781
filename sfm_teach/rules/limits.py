"""Limits on how fast people go, and on how quickly that changes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Vectors, length
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class SpeedLimit:
    """Nobody goes faster than a multiple of their desired speed (Capelle, equation 3.8)."""

    name = "speed_limit"
    speed_factor: float = parameter(
        1.3, "v_max/v₀", "", "top speed, as a multiple of the desired speed", slider=(1, 3), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        return _no_faster(velocity, state.each(self.speed_factor) * state.crowd.desired_speed)


@dataclass(frozen=True)
class TopSpeed:
    """Nobody goes faster than one speed, whatever they desire (Trigo, equation 5)."""

    name = "top_speed"
    top_speed: float = parameter(
        9.0, "v_max", "m/s", "highest possible speed", slider=(1, 10), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        return _no_faster(velocity, state.each(self.top_speed))


@dataclass(frozen=True)
class AccelerationLimit:
    """No velocity changes faster than legs can change it, however strong the forces are."""

    name = "acceleration_limit"
    top_acceleration: float = parameter(
        5.0, "a_max", "m/s²", "highest possible acceleration", slider=(0.5, 20), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        before = state.crowd.velocity
        return before + _no_faster(velocity - before, state.each(self.top_acceleration) * state.dt)


def _no_faster(velocity: Vectors, limit: Any) -> Vectors:
    return velocity * np.minimum(1, limit / np.maximum(length(velocity), TINY))[:, None]
