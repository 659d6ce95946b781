"""Drives whose desired speed changes: to zero behind someone's back, and upwards with impatience."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Mask, Vectors, column, length
from sfm_teach.forces.driving import Driving
from sfm_teach.forces.impatience import Impatience
from sfm_teach.forces.traits import normal_trait
from sfm_teach.parameters import parameter

__all__ = ["AdaptiveDriving", "Respect"]


@dataclass(frozen=True)
class Respect:
    """Says who has someone in their respect area, and so wants to stop (Trigo, equation 13).

    The area is a circle of radius R_F·r that lies straight ahead and passes through a person's centre.
    """

    respect_factor: float = parameter(
        0.7, "R_F", "", "radius of the respect area, in body radii", slider=(0, 2), per_person=True
    )
    respect_spread: float = parameter(0.0, "σ_R", "", "how much the respect area varies", slider=(0, 1))

    def __call__(self, state: State) -> Mask:
        factor = normal_trait(state, "respect", state.each(self.respect_factor), self.respect_spread)
        radius, size = state.crowd.radius, factor * state.crowd.radius
        pairs = state.neighbours(2 * size.max(initial=0) + state.largest_radius)
        to_centre = pairs.offset + pairs.mine(size[:, None] * state.direction)
        inside = length(to_centre) < pairs.mine(size) + pairs.theirs(radius)
        return np.bincount(pairs.me[inside], minlength=len(radius)) > 0


@dataclass(frozen=True)
class AdaptiveDriving(Driving):
    """(v₀ e − v) / τ, with a v₀ that `impatience` raises and `respect` sets to zero."""

    respect: Respect | None = None
    impatience: Impatience | None = None

    def __call__(self, state: State) -> Vectors:
        speed = self.impatience(state) if self.impatience else state.crowd.desired_speed
        if self.respect:
            speed = np.where(self.respect(state), 0, speed)
        desired_velocity = speed[:, None] * state.direction
        return (desired_velocity - state.crowd.velocity) / column(state.each(self.relaxation_time))
