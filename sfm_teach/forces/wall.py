"""The wish to keep one's distance from walls."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State, exponential_reach
from sfm_teach.engine.vectors import Vectors
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Wall:
    """Minus the gradient of U⁰·exp(−d / R), with d from the wall to a person's centre (the 1995 model)."""

    name = "wall"
    wall_strength: float = parameter(10.0, "U⁰", "m²/s²", "strength of the push from walls", slider=(0, 100))
    wall_falloff: float = parameter(
        0.2, "R", "m", "range of the push from walls", slider=(0.05, 1), positive=True
    )
    wall_ends: bool = parameter(True, "", "", "the ends of walls push too (in Capelle's thesis they do not)")

    def __call__(self, state: State) -> Vectors:
        at_wall = self.wall_strength / self.wall_falloff
        walls = state.walls(exponential_reach(at_wall, self.wall_falloff))
        if not self.wall_ends:
            walls = walls.where(~walls.theirs(state.scene.wall_shape.is_end))
        return walls.repulsion(at_wall * np.exp(-walls.distance / self.wall_falloff))


@dataclass(frozen=True)
class BodyWall:
    """A push A·exp(−gap / B), where the gap is from the wall to the body (the 2000 model)."""

    name = "wall"
    wall_strength: float = parameter(
        2000.0, "A_w", "N", "push from a wall that one just touches", slider=(0, 6000), per_person=True
    )
    wall_falloff: float = parameter(
        0.08, "B_w", "m", "range of the push from walls", slider=(0.04, 0.5), positive=True, per_person=True
    )

    def __call__(self, state: State) -> Vectors:
        crowd, strength, falloff = state.crowd, state.each(self.wall_strength), state.each(self.wall_falloff)
        walls = state.walls(state.largest_radius + exponential_reach(strength / state.smallest_mass, falloff))
        if not walls.me.size:
            return state.no_force()
        gap = walls.distance - walls.mine(crowd.radius)
        push = walls.mine(strength) * np.exp(gap / -walls.mine(falloff))
        return walls.repulsion(push, crowd.mass)
