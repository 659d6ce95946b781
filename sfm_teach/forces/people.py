"""The wish to keep one's distance from other people, in its three classic forms."""

import math
from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State, exponential_reach
from sfm_teach.engine.vectors import Numbers, Vectors, dot, largest, length, unit
from sfm_teach.forces.sight import Sight
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Circular:
    """A push A·exp(−gap / B), where the gap is from body to body (Helbing, Farkas and Vicsek 2000)."""

    name = "people"
    strength: float = parameter(
        2000.0, "A", "N", "push between people who just touch", slider=(0, 6000), per_person=True
    )
    falloff: float = parameter(
        0.08, "B", "m", "range of the push between people", slider=(0.04, 0.5), positive=True, per_person=True
    )
    sight: Sight | None = None

    def __call__(self, state: State) -> Vectors:
        crowd, strength, falloff = state.crowd, state.each(self.strength), state.each(self.falloff)
        reach = 2 * state.largest_radius + exponential_reach(strength / state.smallest_mass, falloff)
        # Where two people push each other equally, it is enough to work out each pair once.
        equal = self.sight is None and type(strength + falloff) is float
        pairs = state.pairs(reach) if equal else state.neighbours(reach)

        gap = pairs.distance - pairs.mine(crowd.radius) - pairs.theirs(crowd.radius)
        push = pairs.mine(strength) * np.exp(gap / -pairs.mine(falloff))
        if self.sight:
            push *= self.sight(state, pairs, -pairs.normal)
        return pairs.repulsion(push, crowd.mass)


@dataclass(frozen=True)
class Elliptical:
    """Minus the gradient of V⁰·exp(−b / σ) (Helbing and Molnár 1995; elliptical specification I).

    b is the semi-minor axis of the ellipse through me whose foci are the other person now and one
    look-ahead later. So people leave room in front of someone who is walking.
    """

    name = "people"
    strength: float = parameter(
        2.1, "V⁰", "m²/s²", "strength of the push between people", slider=(0, 50), per_person=True
    )
    falloff: float = parameter(
        0.3, "σ", "m", "range of the push between people", slider=(0.1, 1), positive=True, per_person=True
    )
    look_ahead: float = parameter(2.0, "T", "s", "how far ahead others' steps are foreseen", slider=(0, 2))
    sight: Sight | None = None

    def __call__(self, state: State) -> Vectors:
        strength, falloff = state.each(self.strength), state.each(self.falloff)
        stride = state.crowd.velocity * self.look_ahead
        reach = exponential_reach(strength / falloff, falloff)
        pairs = state.neighbours(_furthest(reach, largest(length(stride))))

        b, slope, away = _ellipse(pairs, pairs.theirs(stride))
        push = pairs.mine(strength / falloff) * np.exp(-b / pairs.mine(falloff)) * slope
        if self.sight:
            push *= self.sight(state, pairs, -away)
        return pairs.total(push[:, None] * away)


@dataclass(frozen=True)
class EllipticalII(Circular):
    """The circular push with b for the distance, and the *relative* velocity for the ellipse's stride.

    Closing in on someone then pushes harder than backing away from them, which damps oscillations.
    """

    look_ahead: float = parameter(0.5, "T", "s", "how far ahead an approach is foreseen", slider=(0, 2))

    def __call__(self, state: State) -> Vectors:
        crowd, strength, falloff = state.crowd, state.each(self.strength), state.each(self.falloff)
        stride = crowd.velocity * self.look_ahead
        reach = 2 * state.largest_radius + exponential_reach(strength / state.smallest_mass, falloff)
        reach = _furthest(reach, 2 * largest(length(stride)))
        equal = self.sight is None and type(strength + falloff) is float
        pairs = state.pairs(reach) if equal else state.neighbours(reach)

        b, slope, away = _ellipse(pairs, pairs.theirs(stride) - pairs.mine(stride))
        bodies, falloff = pairs.mine(crowd.radius) + pairs.theirs(crowd.radius), pairs.mine(falloff)
        # On a collision course b is 0, and the push would fire people off like bullets. So we let an overlap
        # that is only foreseen count for three falloffs at most, which is 20 times the push at contact.
        b = np.maximum(b, np.minimum(pairs.distance, bodies - 3 * falloff))
        push = pairs.mine(strength) * np.exp((bodies - b) / falloff) * slope
        if self.sight:
            push *= self.sight(state, pairs, -away)
        return pairs.total(push[:, None] * away) / crowd.mass[:, None]


def _furthest(b: float, stride: float) -> float:
    """How far from one focus an ellipse extends."""
    return stride / 2 + math.hypot(stride / 2, b)


def _ellipse(pairs: Pairs, stride: Vectors) -> tuple[Numbers, Numbers, Vectors]:
    """The semi-minor axis b, and the size and direction of its gradient.

    With r and s from the two foci to me, the papers' 2b = √((|r| + |s|)² − stride²) is b² = (|r||s| + r·s)/2.
    """
    r, s = pairs.offset, pairs.offset - stride
    r_length, s_length = pairs.distance, length(s)
    b = np.sqrt(np.maximum(r_length * s_length + dot(r, s), 0) / 2)
    # The gradient is infinite on a focus. Within a millimetre of one, we hold it at its value there.
    r_held, s_held = np.maximum(r_length, 1e-3), np.maximum(s_length, 1e-3)
    slope = (r_held + s_held) / (2 * np.sqrt(r_held * s_held))
    return b, slope, unit(r * s_length[:, None] + s * r_length[:, None])
