"""Find who is near whom, and remember it for as long as it stays true."""

import math

import numpy as np

from sfm_teach.engine.pairs import Pairs, no_pairs
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Vectors, dot, largest, length, pick, separation, smallest
from sfm_teach.engine.walls import Walls

Listing = tuple[float, Indices, Indices]  # how far it looked, and who is paired with whom
_NOT_YET: Listing = (-math.inf, np.empty(0, dtype=np.intp), np.empty(0, dtype=np.intp))


class Neighbours:
    """Lists of all that is within reach of each person, and some more: they look one `skin` further.

    Two people close in on each other by at most twice the longest move since the lists were made. So the
    lists stay complete until someone has moved half the skin.

    Each method returns the distance up to which nothing is missing, and then the pairs.
    """

    _people: Listing
    _parts: Listing

    def __init__(self, space: Space, walls: Walls, dt: float) -> None:
        self.space, self.walls, self.dt = space, walls, dt
        self._skin = min(6 * math.sqrt(dt), 1.5)  # m: longer steps would use up a thin skin at once
        self._position = np.empty((0, 0))  # where people were when the lists were made
        self._latest = self._position, 0.0  # the last positions asked about, and the longest move to them

    def people(self, position: Vectors, reach: float) -> tuple[float, Pairs, float]:
        """Pairs of people, each listed once. The last number is the distance of the closest pair."""
        moved = self._follow(position)
        if self._people[0] < _checked(reach) + 2 * moved:
            radius = reach + self._skin
            self._people = _listing(radius, *self._tree.query_pairs(radius, output_type="ndarray").T)
        radius, me, other = self._people

        offset = self.space.displacement(pick(position, me), pick(position, other))
        distance = length(offset)
        if (closest := smallest(distance)) == 0:  # two on one spot need some direction to part in
            offset[distance == 0, 0] = distance[distance == 0] = 1e-9
        return radius - 2 * moved, Pairs(me, other, offset, distance, len(position), mutual=True), closest

    def wall_points(self, position: Vectors, reach: float) -> tuple[float, Pairs]:
        """People paired with the points at which they feel a wall."""
        complete, pairs = self.wall_parts(position, reach)
        if pairs.me.size:
            felt, pairs.offset = self.walls.felt(pairs.other, pairs.offset)
            pairs.distance = np.where(felt, separation(pairs.offset), np.nan)  # NaN is within no reach
        return complete, pairs

    def wall_parts(self, position: Vectors, reach: float) -> tuple[float, Pairs]:
        """People paired with the middles of the parts that may be within reach: offsets, but no distances."""
        moved = self._follow(position)
        if self._parts[0] < _checked(reach) + moved:
            radius, half = reach + self._skin / 2, self.walls.half_length
            near = self._tree.sparse_distance_matrix(
                self.walls.tree, radius + largest(half), output_type="ndarray"
            )
            near = near[near["v"] <= radius + half[near["j"]]]
            self._parts = _listing(radius, near["i"], near["j"])
        radius, me, part = self._parts
        if not me.size:
            return radius - moved, no_pairs(len(position))

        offset = self.space.displacement(pick(position, me), pick(self.walls.middle, part))
        return radius - moved, Pairs(me, part, offset, np.zeros(len(me)), len(position))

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


def _checked(reach: float) -> float:
    if not reach >= 0:
        raise ValueError(f"reach must be a distance in metres, 0 or more; got {reach}.")
    return reach


def _listing(radius: float, me: Indices, other: Indices) -> Listing:
    """In a fixed order, so that sums round the same way whenever the list was made."""
    both = np.sort(me.astype(np.int64) << 32 | other)  # each pair as one number, which sorts quickly
    return radius, both >> 32, both & 0xFFFFFFFF
