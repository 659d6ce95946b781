"""Two rules that keep a crush within bounds (Trigo, equation 5 and section 2.5)."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.rules import GhostPrevention, _no_faster
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Numbers, Vectors
from sfm_teach.parameters import parameter

__all__ = ["TopSpeed", "WallClearance"]


@dataclass(frozen=True)
class TopSpeed:
    """Nobody goes faster than one speed, whatever they desire."""

    name = "top_speed"
    top_speed: float = parameter(
        9.0, "v_max", "m/s", "highest possible speed", slider=(1, 10), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        return _no_faster(velocity, state.each(self.top_speed))


@dataclass(frozen=True)
class WallClearance(GhostPrevention):
    """A body may be squeezed against a wall, but its centre keeps a small distance."""

    clearance: float = parameter(
        0.05, "d_W", "m", "least distance from a centre to a wall", slider=(0.01, 0.3), positive=True
    )

    def _clearance(self, state: State) -> Numbers:
        return np.full(len(state.crowd), self.clearance)
