"""Seeing a collision coming, and getting out of its way early."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import State, exponential_reach
from sfm_teach.engine.vectors import TINY, Numbers, Vectors, cross, dot, largest, left_of, length, separation
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Sidestep:
    """Slow down and turn away from someone whom one is about to meet (Moussaïd et al. 2009).

        −A·exp(−d / B) · [exp(−(n′Bθ)²)·t + sign(θ)·exp(−(nBθ)²)·n]

    With u the direction to the other person, D = λ(vᵢ − vⱼ) + u is the way in which we are closing in.
    t is its direction, n is t turned left, B = γ|D|, and θ is the angle from t to u, plus B·ε.
    """

    name = "sidestep"
    strength: float = parameter(4.5, "A", "m/s²", "strength of the sidestep", slider=(0, 20))
    falloff: float = parameter(
        0.35, "γ", "m", "its range between people who keep pace", slider=(0.1, 1), positive=True
    )
    look_ahead: float = parameter(2.0, "λ", "s/m", "how much an approach lengthens the range", slider=(0, 4))
    turn_focus: float = parameter(2.0, "n", "1/m", "how nearly head-on it must be, to turn", slider=(0, 6))
    brake_focus: float = parameter(3.0, "n′", "1/m", "the same, to slow down", slider=(0, 6))
    keep_right: float = parameter(
        0.005, "ε", "1/m", "preference for passing on the right", slider=(-0.2, 0.2), valid=(-1, 1)
    )

    def __call__(self, state: State) -> Vectors:
        pairs, velocity = state.pairs(self._reach(state)), state.crowd.velocity  # the two feel opposites
        towards = -pairs.normal
        closing = self.look_ahead * (pairs.mine(velocity) - pairs.theirs(velocity)) + towards
        size = separation(closing)
        ahead, reach = closing / size[:, None], self.falloff * size
        angle = np.arctan2(cross(ahead, towards), dot(ahead, towards))
        angle = self._with_habit(angle, reach * self.keep_right)

        fading, off_course = pairs.distance / reach, (reach * angle) ** 2
        brake = np.exp(-fading - self.brake_focus**2 * off_course)
        turn = np.exp(-fading - self.turn_focus**2 * off_course) * np.sign(angle)
        return -self.strength * pairs.total(brake[:, None] * ahead + turn[:, None] * left_of(ahead))

    def _with_habit(self, angle: Numbers, habit: Numbers) -> Numbers:
        return angle + habit

    def _reach(self, state: State) -> float:
        head_on = 2 * self.look_ahead * largest(length(state.crowd.velocity)) + 1
        return exponential_reach(self.strength, self.falloff * head_on)


@dataclass(frozen=True)
class SidestepNearby(Sidestep):
    """Our variant. It looks only as far as a horizon, and the habit of keeping right only picks the side.

    Added to θ, a strong habit would make two people who meet head-on believe that they will miss each other.
    """

    horizon: float = parameter(
        3.0, "d_max", "m", "people further away are ignored", slider=(0.5, 6), positive=True
    )

    def _with_habit(self, angle: Numbers, habit: Numbers) -> Numbers:
        return (abs(angle) + TINY) * np.sign(angle + habit)

    def _reach(self, state: State) -> float:
        return self.horizon
