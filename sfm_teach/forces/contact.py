"""Bodies: the forces that act only when people touch each other or a wall, or very nearly do."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.state import WALL, State, exponential_reach
from sfm_teach.engine.vectors import Vectors, dot, left_of
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class Contact:
    """A body resists compression like a spring: k · overlap (Trigo, equations 3 and 4)."""

    name = "contact"
    stiffness: float = parameter(1.2e5, "k", "kg/s²", "how hard bodies are", slider=(0, 3e5))

    def __call__(self, state: State) -> Vectors:
        contacts, overlap = state.contacts
        if not overlap.size:
            return state.no_force()
        return contacts.repulsion(self.stiffness * overlap, state.crowd.mass)


@dataclass(frozen=True)
class Friction:
    """Bodies that touch resist sliding: κ · overlap · sliding velocity (Trigo, equations 3 and 4)."""

    name = "friction"
    friction: float = parameter(2.4e5, "κ", "kg/(m·s)", "sliding friction of bodies", slider=(0, 4e5))

    def __call__(self, state: State) -> Vectors:
        (contacts, overlap), velocity = state.contacts, state.crowd.velocity
        if not overlap.size:
            return state.no_force()
        theirs = contacts.theirs(velocity) * (contacts.other != WALL)[:, None]  # walls stand still
        tangent = left_of(contacts.normal)
        sliding = dot(theirs - contacts.mine(velocity), tangent)
        drag = contacts.total((overlap * sliding)[:, None] * tangent)
        return drag * (self.friction / state.crowd.mass)[:, None]


@dataclass(frozen=True)
class Core:
    """The steep second term of Capelle's two-scale potential (equation 5.1), for people and walls alike.

    The first term is the model's own repulsion. We write the second as U₂·exp(−gap / c₂), with the gap
    measured from the body; the thesis's A₂ is then U₂·exp(d / c₂), for a distance d at contact.
    """

    name = "core"
    core_strength: float = parameter(2.0, "U₂", "m²/s²", "the core's potential at contact", slider=(0, 10))
    core_falloff: float = parameter(0.05, "c₂", "m", "range of the core", slider=(0.02, 0.2), positive=True)

    def __call__(self, state: State) -> Vectors:
        radius, at_contact = state.crowd.radius, self.core_strength / self.core_falloff
        reach = state.largest_radius + exponential_reach(at_contact, self.core_falloff)
        total = state.no_force()
        for pairs in (state.pairs(reach + state.largest_radius), state.walls(reach)):
            gap = pairs.distance - pairs.mine(radius) - (pairs.theirs(radius) if pairs.mutual else 0)
            total += pairs.repulsion(at_contact * np.exp(-gap / self.core_falloff))
        return total
