"""Steering that depends on where a person is: through a door, round a centre, from zone to zone."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sfm_teach._checks import points, positive
from sfm_teach.engine.heading import Heading
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, dot, left_of, pick, unit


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


class Around:
    """Walk along the circle about `centre` on which one happens to be."""

    def __init__(self, centre: ArrayLike = (0, 0), clockwise: bool = True) -> None:
        self.centre, self.clockwise = points("centre", centre), bool(clockwise)
        if len(self.centre) != 1:
            raise ValueError(f"centre must be one point, as in (0, 0); got {len(self.centre)}.")

    def __call__(self, state: State) -> Vectors:
        outwards = unit(state.scene.space.displacement(state.crowd.position, self.centre))
        return left_of(-outwards if self.clockwise else outwards)


class Zones:
    """Walk to the nearest point of the exit of whichever zone one is in (Trigo, section 3.2).

    Each zone is a list of corners that make a convex shape, and its first two corners are its exit. Nobody
    aims within `margin` metres of an exit's ends. Someone who is in no zone follows the one they miss least.
    """

    def __init__(self, zones: Sequence[ArrayLike], margin: float = 0.2) -> None:
        self.zones, self.margin = [_convex(zone) for zone in zones], positive("margin", margin, or_zero=True)
        if not self.zones:
            raise ValueError("zones is empty. Give at least one, as a list of corners.")
        # Every zone gets as many sides as the largest has, by repeating some, so that all fit in one array.
        sides = np.arange(max(map(len, self.zones)))
        start = np.concatenate([zone[sides % len(zone)] for zone in self.zones])
        end = np.concatenate([zone[(sides + 1) % len(zone)] for zone in self.zones])
        inside = np.repeat([zone.mean(axis=0) for zone in self.zones], len(sides), axis=0)
        normal = left_of(unit(end - start))
        self._inwards = normal * np.sign(dot(normal, inside - start))[:, None]
        self._level = dot(self._inwards, start)[:, None]

        exits = slice(None, None, len(sides))
        # Aim a hair beyond the exit, so that someone who stands exactly on it still has a direction.
        self._middle = (start + end)[exits] / 2 - 1e-6 * self._inwards[exits]
        self._along = unit(end - start)[exits]
        self._room = np.maximum(dot((end - start)[exits], self._along) / 2 - self.margin, 0)

    def __call__(self, state: State) -> Vectors:
        position = state.crowd.position
        depth = self._inwards @ position.T - self._level
        sides = len(depth) // len(self.zones)
        zone = depth.reshape(len(self.zones), sides, len(position)).min(axis=1).argmax(axis=0)
        offset, along, room = position - pick(self._middle, zone), pick(self._along, zone), self._room[zone]
        return unit(np.clip(dot(offset, along), -room, room)[:, None] * along - offset)


def _convex(corners: ArrayLike) -> Vectors:
    zone = points("zone", corners)
    if len(zone) >= 3 and (zone != np.roll(zone, 1, axis=0)).any(axis=1).all():
        shape = shapely.Polygon(zone)
        if shape.is_valid and shape.area > shape.convex_hull.area * (1 - 1e-9):
            return zone
    raise ValueError(
        f"A zone needs three or more different corners, in order round a convex shape; got {zone.tolist()}. "
        "Cut a shape with a dent into several zones."
    )


def _line(name: str, ends: ArrayLike) -> Vectors:
    line = points(name, ends)
    if len(line) != 2 or (line[0] == line[1]).all():
        raise ValueError(f"{name} must be two different points, as in [(15, 7), (15, 8)]; got {ends!r:.80}.")
    return line
