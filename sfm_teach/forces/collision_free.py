"""The direction of the collision-free speed model (Tordeux, Chraibi and Seyfried 2016).

That model has no inertia, so these three are velocities in m/s. Each of its terms is multiplied by v₀, which
leaves the direction of their sum as it is. The rule `Headway` then sets the speed.
"""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import parameter

# A jam magnifies the smallest difference, so we look as far as JuPedSim does, or further if the range asks.
_HORIZON = 3.0  # m
_FALLOFFS = 20  # beyond so many, a term is below 1e-8 of its value at contact


@dataclass(frozen=True)
class Wish:
    """The desired velocity, v₀·e."""

    name = "wish"

    def __call__(self, state: State) -> Vectors:
        return state.crowd.desired_speed[:, None] * state.direction


@dataclass(frozen=True)
class TurnFromPeople:
    """v₀·a·exp((l − d) / D), away from each other person. l is the sum of the two radii."""

    name = "people"
    strength: float = parameter(8.0, "a", "", "how much one turns from someone at contact", slider=(0, 20))
    falloff: float = parameter(
        0.1, "D", "m", "range of turning from people", slider=(0.02, 0.5), positive=True
    )

    def __call__(self, state: State) -> Vectors:
        reach = max(_HORIZON, 2 * state.largest_radius + _FALLOFFS * self.falloff)
        crowd, pairs = state.crowd, state.pairs(reach)
        overlap = pairs.mine(crowd.radius) + pairs.theirs(crowd.radius) - pairs.distance
        return crowd.desired_speed[:, None] * pairs.repulsion(self.strength * np.exp(overlap / self.falloff))


@dataclass(frozen=True)
class TurnFromWalls:
    """v₀·a_w·exp((r − d) / D_w), away from each wall."""

    name = "wall"
    wall_strength: float = parameter(
        5.0, "a_w", "", "how much one turns from a wall at contact", slider=(0, 20)
    )
    wall_falloff: float = parameter(
        0.02, "D_w", "m", "range of turning from walls", slider=(0.01, 0.2), positive=True
    )

    def __call__(self, state: State) -> Vectors:
        reach = max(_HORIZON, state.largest_radius + _FALLOFFS * self.wall_falloff)
        crowd, walls = state.crowd, state.walls(reach)
        overlap = walls.mine(crowd.radius) - walls.distance
        turn = walls.repulsion(self.wall_strength * np.exp(overlap / self.wall_falloff))
        return crowd.desired_speed[:, None] * turn
