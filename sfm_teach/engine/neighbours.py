"""Find who is near whom, and remember it for as long as it stays true."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from sfm_teach._limits import most_pairs, refuse_pairs
from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.screen import Screen
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Vectors, largest, length, pick, smallest
from sfm_teach.engine.walls import NearbyParts, Walls

_NOT_YET: Any = (-math.inf, None)
_SHORT, _FURTHER = 400, 1.5  # a list of so few walls costs next to nothing, so it looks this many m further


class Neighbours:
    """Lists of all that is within reach of each person's `anchor`, and some more: they look a `skin` further.

    Two people have closed in on each other by at most twice the longest move from the anchors. So their list
    stays complete until someone has moved half the skin. If all have moved alike, the anchors move along.

    Each method returns the distance up to which nothing is missing, and then the pairs.
    """

    _people: tuple[float, tuple[Indices, Indices]]  # how far the list looks, and who is paired with whom
    _parts: tuple[float, NearbyParts]
    _tree: cKDTree | None

    def __init__(self, space: Space, walls: Walls, dt: float) -> None:
        self.space, self.walls, self.dt = space, walls, dt
        self._skin = min(6 * math.sqrt(dt), 1.5)  # m: longer steps would use up a thin skin at once
        self._people, self._parts, self._tree, self._few_walls = _NOT_YET, _NOT_YET, None, False
        self.views: dict[str, Any] = {}  # for `read_only`: most of a crowd's arrays outlast a step too
        self._anchor = np.empty((0, 0))
        self._latest = self._anchor, 0.0  # the last positions asked about, and the longest move to them
        self._asked = 0.0, 0  # the longest reach of late, and how many calls ago that was

    def people(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """Pairs of people, each listed once. The last number is the distance of the closest pair."""
        moved = self._follow(position)
        if self._people[0] < reach + 2 * moved:
            radius = reach + self._skin
            tree = self._search(None, radius, "people within reach of each other")
            self._people = radius, _in_order(*tree.query_pairs(radius, output_type="ndarray").T)
        radius, (me, other) = self._people

        xy = position.T
        offset = self.space.displacement(xy.take(me, 1).T, xy.take(other, 1).T)
        distance = length(offset)
        if (closest := smallest(distance)) == 0:  # two on one spot need some direction to part in
            offset[distance == 0, 0] = distance[distance == 0] = 1e-9
        return radius - 2 * moved, Pairs(me, other, offset, distance, len(position), True), closest

    def people_in_sight(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """As `people`, without those who have a wall between them."""
        if not len(self.walls.segments):
            return self.people(position, reach)
        # Looking is costly, so look once for all forces: as far as any of them has asked of late.
        longest, age = self._asked
        reach, _ = self._asked = (reach, 0) if reach >= longest or age > 100 else (longest, age + 1)
        _, pairs, closest = self.people(position, reach)
        if len(pairs := pairs.within(reach)):
            screen = _screen(self.walls, math.ceil(min(reach, 1e6)))
            pairs = pairs.where(screen.clear(pairs, position))
        return reach, pairs, closest

    def wall_points(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """People paired with the points at which they feel a wall, and the distance of the closest."""
        complete, near = self._nearby(position, reach)
        if not near.me.size:
            return complete, no_pairs(len(position)), math.inf
        offset, distance = near.felt(self.space.displacement(position.T.take(near.me, 1).T, near.middle))
        return complete, Pairs(near.me, near.part, offset, distance, len(position)), smallest(distance)

    def wall_parts(self, position: Vectors, reach: float) -> Pairs:
        """People paired with the middles of the parts that may be within reach."""
        near = self._nearby(position, reach)[1]
        offset = self.space.displacement(pick(position, near.me), near.middle)
        pairs = Pairs(near.me, near.part, offset, length(offset), len(position))
        return pairs.where(pairs.distance <= reach + self.walls.half_length[near.part])

    def _nearby(self, position: Vectors, reach: float) -> tuple[float, NearbyParts]:
        moved = self._follow(position)
        radius, near = self._parts
        if radius < reach + moved:
            radius = reach + self._skin / 2 + _FURTHER * self._few_walls
            parts, half = self.walls.tree, self.walls.half_length
            tree = self._search(parts, radius, "a person and a piece of wall")
            found = tree.sparse_distance_matrix(parts, radius + largest(half), output_type="ndarray")
            found = found[found["v"] <= radius + half[found["j"]]]
            near = NearbyParts(self.walls, *_in_order(found["i"], found["j"]))
            self._few_walls = len(found) * ((reach + _FURTHER) / radius) ** 2 < _SHORT
            self._parts = radius, near
        return radius - moved, near

    def _search(self, others: cKDTree | None, radius: float, of: str) -> cKDTree:
        """The anchors' tree. A few people's pairs are counted first: all could exhaust the memory."""
        tree = self._tree = self._tree or self.space.tree(self._anchor)
        others, people = (others, tree.n) if others else (tree, tree.n / 2)
        if people * others.n > (limit := most_pairs(tree.n)):
            some = others.query_ball_point(tree.data[:: tree.n // 97 + 1], radius, return_length=True)
            refuse_pairs(people * some.mean(), limit, of)
        return tree

    def _follow(self, position: Vectors) -> float:
        """Return the longest move from the anchors, after setting new ones if that has become too long."""
        if position is self._latest[0]:
            return self._latest[1]
        moved = shift = math.inf
        if position.shape == self._anchor.shape:
            move = self.space.displacement(position, self._anchor)
            if (moved := _longest(move)) <= self._skin / 2:
                self._latest = position, moved
                return moved
            drift = (move.max(axis=0) + move.min(axis=0)) / 2
            shift, moved = moved, _longest(move - drift)
        if moved <= 0.4 * self._skin:
            anchor, people, shift = self._anchor + drift, self._people, math.hypot(*drift)
        else:
            anchor, people, moved = position.copy("F"), _NOT_YET, 0.0
        fresh = anchor, None, (position, moved), people, (self._parts[0] - shift, self._parts[1])
        # In one statement, so that an interrupt cannot leave old lists beside new anchors.
        self._anchor, self._tree, self._latest, self._people, self._parts = fresh
        return moved


def _longest(move: Vectors) -> float:
    square = move * move
    return math.sqrt(largest(square[:, 0] + square[:, 1]))


@lru_cache(maxsize=4)
def _screen(walls: Walls, reach: float) -> Screen:
    return Screen(walls.segments, reach)


def _in_order(me: Indices, other: Indices) -> tuple[Indices, Indices]:
    """In a fixed order, so that sums round the same way whenever the list was made."""
    both = np.sort(me.astype(np.int64) << 32 | other)  # each pair as one number, which sorts quickly
    return both >> 32, both & 0xFFFFFFFF
