"""Keeping a time gap to the person whom one follows."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, column, cross, dot, largest, unit
from sfm_teach.forces.driving import Driving
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class TimeGap(Driving):
    """Hold back: (v_safe − v₀)·e / τ, where v_safe = (d − d₀) / T_gap, but at least 0 and at most v₀.

    Together with `Driving`, one then relaxes to the speed v_safe. d is the distance to the nearest leader:
    someone who wants to go my way, is ahead of me, and is within w_path of my line. The leader feels nothing.
    """

    name = "time_gap"
    time_gap: float = parameter(
        0.744, "T_gap", "s", "time gap to whoever is ahead", slider=(0.2, 2), positive=True
    )
    standstill: float = parameter(0.446, "d₀", "m", "distance at which one stands still", slider=(0.2, 0.8))
    path_width: float = parameter(0.231, "w_path", "m", "width of the path, to either side", slider=(0, 0.5))

    def __call__(self, state: State) -> Vectors:
        desired_speed, direction = state.crowd.desired_speed, state.direction
        pairs = state.neighbours(self.standstill + self.time_gap * largest(desired_speed))
        mine, theirs = pairs.mine(direction), pairs.theirs(direction)
        way = unit(mine + theirs)  # the two agree on who is ahead, so they never wait for each other
        ahead, in_path = dot(pairs.offset, way) < 0, abs(cross(pairs.offset, way)) < self.path_width
        leaders = pairs.where((dot(mine, theirs) > 0) & ahead & in_path)
        distance = leaders.minimum(leaders.distance)  # infinite for someone who has no leader
        safe_speed = np.clip((distance - self.standstill) / self.time_gap, 0, desired_speed)
        return (safe_speed - desired_speed)[:, None] * direction / column(state.each(self.relaxation_time))
