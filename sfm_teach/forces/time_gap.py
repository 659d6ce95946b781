"""Keeping a time gap to the person whom one follows."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, column, cross, dot, largest
from sfm_teach.forces.driving import Driving
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class TimeGap(Driving):
    """Hold back, so that with `Driving` one relaxes to the speed (s − l) / T if that is below v₀.

    s is the distance to the nearest person who goes my way, within 60° of it and within w of my line.
    """

    name = "time_gap"
    time_gap: float = parameter(
        0.74, "T", "s", "time gap to the person ahead", slider=(0.2, 2), positive=True
    )
    standstill: float = parameter(0.44, "l", "m", "distance at which one stands still", slider=(0.2, 0.8))
    path_width: float = parameter(0.19, "w", "m", "who is this near my line is in my way", slider=(0, 0.5))

    def __call__(self, state: State) -> Vectors:
        wish, direction = state.crowd.desired_speed, state.direction
        pairs = state.neighbours(self.standstill + self.time_gap * largest(wish))
        way = pairs.mine(direction)
        ahead = -dot(pairs.offset, way) > pairs.distance / 2
        in_path = abs(cross(pairs.offset, way)) < self.path_width
        leaders = pairs.where(ahead & in_path & (dot(way, pairs.theirs(direction)) > 0))
        speed = np.clip((leaders.minimum(leaders.distance) - self.standstill) / self.time_gap, 0, wish)
        return (speed - wish)[:, None] * direction / column(state.each(self.relaxation_time))
