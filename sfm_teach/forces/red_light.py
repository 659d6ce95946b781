"""A traffic light: the steering that knows when it is red, and the force that stops people short of it."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Numbers, Vectors

__all__ = ["RedLight"]

_AT_LINE = 50.0  # m/s²: several times anyone's drive
_FALLOFF = 0.1  # m: so short that the second in line feels the first, and not the light


@dataclass(frozen=True)
class Signal:
    """Walk towards +x. Until `green_at`, whoever has overrun the scene's mark "light" walks back to it."""

    green_at: float

    def __call__(self, state: State) -> Vectors:
        overrun = (state.time < self.green_at) & (_past_line(state) > 0)
        return np.array([1 - 2.0 * overrun, np.zeros(len(overrun))]).T


@dataclass(frozen=True)
class RedLight:
    """A stop line pushes like a wall while its light is red. In a scene with no light, this force is zero."""

    name = "light"

    def __call__(self, state: State) -> Vectors:
        push, signal = np.zeros_like(state.crowd.position), state.scene.steering
        if isinstance(signal, Signal) and state.time < signal.green_at:
            push[:, 0] = -_AT_LINE * np.exp(-np.abs(_past_line(state)) / _FALLOFF)
        return push


def _past_line(state: State) -> Numbers:
    return state.crowd.position[:, 0] - state.scene.marks["light"][0, 0]
