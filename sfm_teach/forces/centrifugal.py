"""Making way early for someone who is coming fast."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, dot
from sfm_teach.forces.sight import Sight
from sfm_teach.parameters import parameter

__all__ = ["Centrifugal"]

_CLOSEST = 0.05  # m: the push is infinite at no distance, so within this we hold it at its value here


@dataclass(frozen=True)
class Centrifugal:
    """A push C·u² / d from anyone at a distance d who is closing in at the speed u (Trigo, equation 14)."""

    name = "centrifugal"
    centrifugal: float = parameter(
        1.0, "C", "", "strength of the push from an approach", slider=(0, 5), per_person=True
    )
    centrifugal_range: float = parameter(
        2.0, "d_C", "m", "distance at which an approach is felt", slider=(0, 5)
    )
    sight: Sight | None = None

    def __call__(self, state: State) -> Vectors:
        pairs, velocity = state.neighbours(self.centrifugal_range), state.crowd.velocity
        away = pairs.normal
        closing = np.maximum(dot(pairs.theirs(velocity) - pairs.mine(velocity), away), 0)
        push = pairs.mine(state.each(self.centrifugal)) * closing**2 / np.maximum(pairs.distance, _CLOSEST)
        if self.sight:
            push *= self.sight(state, pairs, -away)
        return pairs.total(push[:, None] * away)
