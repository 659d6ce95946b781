"""Find who is near whom, and remember it for as long as it stays true."""

import math
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from sfm_teach._limits import most_pairs, refuse_pairs
from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Vectors, dot, largest, length, pick, separation, smallest
from sfm_teach.engine.walls import NearbyParts, Walls

_NOT_YET: Any = (-math.inf,)


class Neighbours:
    """Lists of all that is within reach of each person, and some more: they look one `skin` further.

    Two people close in on each other by at most twice the longest move since the lists were made. So the
    lists stay complete until someone has moved half the skin.

    Each method returns the distance up to which nothing is missing, and then the pairs.
    """

    _people: tuple[float, Indices, Indices]  # how far the list looked, and who is paired with whom
    _parts: tuple[float, NearbyParts]

    def __init__(self, space: Space, walls: Walls, dt: float) -> None:
        self.space, self.walls, self.dt = space, walls, dt
        self._skin = min(6 * math.sqrt(dt), 1.5)  # m: longer steps would use up a thin skin at once
        self._position = np.empty((0, 0))  # where people were when the lists were made
        self._latest = self._position, 0.0  # the last positions asked about, and the longest move to them

    def people(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """Pairs of people, each listed once. The last number is the distance of the closest pair."""
        moved = self._follow(position)
        if self._people[0] < reach + 2 * moved:
            radius = reach + self._skin
            self._refuse_excess(self._tree, radius, 0.5, "people within reach of each other")
            self._people = radius, *_in_order(*self._tree.query_pairs(radius, output_type="ndarray").T)
        radius, me, other = self._people

        xy = position.T
        offset = self.space.displacement(xy.take(me, 1).T, xy.take(other, 1).T)
        distance = length(offset)
        if (closest := smallest(distance)) == 0:  # two on one spot need some direction to part in
            offset[distance == 0, 0] = distance[distance == 0] = 1e-9
        return radius - 2 * moved, Pairs(me, other, offset, distance, len(position), mutual=True), closest

    def wall_points(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """People paired with the points at which they feel a wall, and the distance of the closest."""
        complete, near = self._nearby(position, reach)
        if not near.me.size:
            return complete, no_pairs(len(position)), math.inf
        felt, offset = near.felt(self.space.displacement(position.T.take(near.me, 1).T, near.middle))
        distance = separation(offset)
        distance[~felt] = math.inf
        return complete, Pairs(near.me, near.part, offset, distance, len(position)), smallest(distance)

    def wall_parts(self, position: Vectors, reach: float) -> Pairs:
        """People paired with the middles of the parts that may be within reach: offsets, but no distances."""
        near = self._nearby(position, reach)[1]
        offset = self.space.displacement(pick(position, near.me), near.middle)
        return Pairs(near.me.copy(), near.part.copy(), offset, np.zeros(len(offset)), len(position))

    def _nearby(self, position: Vectors, reach: float) -> tuple[float, NearbyParts]:
        moved = self._follow(position)
        if self._parts[0] < reach + moved:
            radius, half = reach + self._skin / 2, self.walls.half_length
            self._refuse_excess(self.walls.tree, radius, 1, "a person and a piece of wall")
            near = self._tree.sparse_distance_matrix(
                self.walls.tree, radius + largest(half), output_type="ndarray"
            )
            near = near[near["v"] <= radius + half[near["j"]]]
            self._parts = radius, NearbyParts(self.walls, *_in_order(near["i"], near["j"]))
        return self._parts[0] - moved, self._parts[1]

    def _refuse_excess(self, others: cKDTree, radius: float, share: float, of: str) -> None:
        """Count the pairs of a few people, before listing all could exhaust the memory."""
        if share * self._tree.n * others.n > (limit := most_pairs(self._tree.n)):
            some = self._tree.data[:: self._tree.n // 97 + 1]
            each = others.query_ball_point(some, radius, return_length=True).mean()
            refuse_pairs(share * self._tree.n * each, limit, of)

    def _follow(self, position: Vectors) -> float:
        """Start afresh if people have moved too far. Return the longest move since the last start."""
        if position is self._latest[0]:
            return self._latest[1]
        moved = math.inf
        if position.shape == self._position.shape:
            move = self.space.displacement(position, self._position)
            moved = math.sqrt(largest(dot(move, move)))
        if moved <= self._skin / 2:
            self._latest = position, moved
            return moved
        fresh = self.space.tree(position), position.copy("F"), (position, 0.0), _NOT_YET, _NOT_YET
        # In one statement, so that an interrupt cannot leave old lists beside new positions.
        self._tree, self._position, self._latest, self._people, self._parts = fresh
        return 0.0


def _in_order(me: Indices, other: Indices) -> tuple[Indices, Indices]:
    """In a fixed order, so that sums round the same way whenever the list was made."""
    both = np.sort(me.astype(np.int64) << 32 | other)  # each pair as one number, which sorts quickly
    return both >> 32, both & 0xFFFFFFFF
