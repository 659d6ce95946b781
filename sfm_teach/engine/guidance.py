"""Steering that depends on where a person is: through a door, round a centre, from zone to zone."""

import numpy as np
from numpy.typing import ArrayLike

from sfm_teach._checks import points
from sfm_teach.engine.state import State
from sfm_teach.engine.steering import Heading
from sfm_teach.engine.vectors import Vectors, unit

__all__ = ["Through"]


class Through:
    """Make for the nearest part of a door that one's body fits through, and then keep a heading.

    `door` is its two posts. `onwards` is the heading beyond it: the same for all, or one per person.
    Aiming a radius away from each post is what keeps people from walking into one.
    """

    def __init__(self, door: ArrayLike, onwards: ArrayLike) -> None:
        self.door, self._onwards = _line("door", door), Heading(onwards)
        self._middle, span = self.door.mean(axis=0), self.door[1] - self.door[0]
        self._half_width = float(np.hypot(*span)) / 2
        self._along = span / (2 * self._half_width)
        self._across = np.array([self._along[1], -self._along[0]])

    def __call__(self, state: State) -> Vectors:
        offset = state.scene.space.displacement(state.crowd.position, self._middle)
        along, across = offset @ self._along, offset @ self._across
        room = np.maximum(self._half_width - state.crowd.radius, 0)
        aim = np.minimum(np.maximum(along, -room), room)
        to_door = unit(np.outer(self._along, aim).T - offset)
        onwards = self._onwards(state)
        return np.where((across * (onwards @ self._across) < -1e-9)[:, None], to_door, onwards)


def _line(name: str, ends: ArrayLike) -> Vectors:
    line = points(name, ends)
    if len(line) != 2 or (line[0] == line[1]).all():
        raise ValueError(f"{name} must be two different points, as in [(15, 7), (15, 8)]; got {ends!r:.80}.")
    return line
