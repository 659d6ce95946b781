"""People react more to what is in front of them. A sight gives each pair a weight from 0 to 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Numbers, Vectors, dot, length, unit
from sfm_teach.parameters import parameter

Sight = Callable[[State, Pairs, Vectors], Numbers]  # the vectors point at what is seen, and have length 1


@dataclass(frozen=True)
class FieldOfView:
    """Full weight within φ of the desired direction, and c outside (Capelle, equation 2.15)."""

    view_angle: float = parameter(
        100.0, "φ", "°", "half the field of view", slider=(0, 180), valid=(0, 180), per_person=True
    )
    rear_weight: float = parameter(
        0.5, "c", "", "weight of what is out of view", slider=(0, 1), valid=(0, 1), per_person=True
    )

    def __call__(self, state: State, pairs: Pairs, towards: Vectors) -> Numbers:
        edge = np.cos(np.radians(state.each(self.view_angle))) - 1e-12
        in_view = dot(pairs.mine(state.direction), towards) >= pairs.mine(edge)
        return np.where(in_view, 1.0, pairs.mine(state.each(self.rear_weight)))


@dataclass(frozen=True)
class Cosine:
    """A weight that falls smoothly from 1 ahead to λ behind: λ + (1 − λ)(1 + cos θ) / 2 (Trigo, equation 11).

    Ahead is the way a person is moving, or, for someone at rest, the way they want to go.
    """

    rear_weight: float = parameter(
        0.1, "λ", "", "weight of someone straight behind", slider=(0, 1), valid=(0, 1), per_person=True
    )
    face_velocity: bool = parameter(True, "", "", "face the way one moves, not the way one wants to go")

    def __call__(self, state: State, pairs: Pairs, towards: Vectors) -> Numbers:
        ahead, velocity = state.direction, state.crowd.velocity
        if self.face_velocity:
            ahead = np.where((length(velocity) > 1e-9)[:, None], unit(velocity), ahead)
        behind = pairs.mine(state.each(self.rear_weight))
        return behind + (1 - behind) * (1 + dot(pairs.mine(ahead), towards)) / 2
