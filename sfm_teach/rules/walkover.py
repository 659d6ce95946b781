"""Keep people from walking over each other."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, dot
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class WalkoverPrevention:
    """Whoever touches someone and is moving towards them stops for a reaction time (Capelle, 3.2.2)."""

    name = "walkover_prevention"
    walkover_prevention: bool = parameter(True, "", "", "stop on bumping into someone")
    reaction_time: float = parameter(
        1.5, "t_R", "s", "time spent standing after a bump", slider=(0, 3), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        if not self.walkover_prevention:
            return velocity
        last_bump = state.recall("last bump", -np.inf)
        if len(state.touching[0]):
            touching = state.touching[0].both_ways()
            approaching = dot(touching.mine(velocity), touching.offset) < 0
            last_bump[touching.me[approaching]] = state.time
            state.remember("last bump", last_bump, -np.inf)
        waiting = state.time - last_bump <= state.each(self.reaction_time) + 1e-9
        return velocity * ~waiting[:, None]
