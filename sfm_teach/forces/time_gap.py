"""Keeping a time gap to the person whom one follows."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, column, cross, dot, largest, unit
from sfm_teach.forces.driving import Driving
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class TimeGap(Driving):
    """Hold back: (V − v₀)·e / τ, where V = (s − l) / T, but at least 0 and at most v₀.

    Together with `Driving`, one then relaxes to the speed V. s is the distance to the nearest leader:
    someone who wants to go my way, is ahead of me, and is within w of my line. The leader feels nothing.
    """

    name = "time_gap"
    time_gap: float = parameter(
        0.744, "T", "s", "time gap to whoever is ahead", slider=(0.2, 2), positive=True
    )
    standstill: float = parameter(0.446, "l", "m", "distance at which one stands still", slider=(0.2, 0.8))
    path_width: float = parameter(0.231, "w", "m", "who is this near my line is in my way", slider=(0, 0.5))

    def __call__(self, state: State) -> Vectors:
        wish, direction = state.crowd.desired_speed, state.direction
        pairs = state.neighbours(self.standstill + self.time_gap * largest(wish))
        mine, theirs = pairs.mine(direction), pairs.theirs(direction)
        way = unit(mine + theirs)  # the two agree on who is ahead, so they never wait for each other
        ahead, in_path = dot(pairs.offset, way) < 0, abs(cross(pairs.offset, way)) < self.path_width
        leaders = pairs.where((dot(mine, theirs) > 0) & ahead & in_path)
        speed = np.clip((leaders.minimum(leaders.distance) - self.standstill) / self.time_gap, 0, wish)
        return (speed - wish)[:, None] * direction / column(state.each(self.relaxation_time))
