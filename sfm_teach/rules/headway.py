"""The speed of the collision-free speed model (Tordeux, Chraibi and Seyfried 2016)."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, cross, dot, largest, unit
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Headway:
    """Keep the direction, and walk at the speed (s − l) / T, but no faster than v₀ and never backwards.

    l is the sum of the two radii, and s the distance to the nearest person ahead within l of my line.
    """

    name = "headway"
    time_gap: float = parameter(1.0, "T", "s", "time gap to the person ahead", slider=(0.2, 2), positive=True)

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        crowd, direction = state.crowd, unit(velocity)
        pairs = state.neighbours(2 * state.largest_radius + self.time_gap * largest(crowd.desired_speed))
        way, bodies = pairs.mine(direction), pairs.mine(crowd.radius) + pairs.theirs(crowd.radius)
        in_the_way = (dot(pairs.offset, way) <= 0) & (abs(cross(pairs.offset, way)) <= bodies)
        gap = pairs.minimum(np.where(in_the_way, pairs.distance - bodies, np.inf))
        return np.clip(gap / self.time_gap, 0, crowd.desired_speed)[:, None] * direction
