"""Walls as exact line segments, prepared so that it does not matter how they were cut.

A person feels a wall at each point that is nearer than the wall on either side of it. Such a point is
either the foot of a perpendicular on a *face*, or a *corner* from which all faces lead away. So a straight
wall pushes once, a door post pushes once, and in the corner of a room both walls push.
rivals.py sees to walls that were not drawn cleanly.
"""

import math
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sfm_teach._geometry import Space, as_segments
from sfm_teach._lazy import lazy
from sfm_teach._limits import LONGEST_WALLS, MOST_RIVALS, MOST_SEGMENTS, refuse_pairs
from sfm_teach.engine.rivals import Rivals
from sfm_teach.engine.vectors import (
    TINY,
    Indices,
    Mask,
    Numbers,
    Vectors,
    cross,
    dot,
    length,
    pick,
    separation,
    unit,
)

__all__ = ["Walls", "as_segments"]

_SAME = 1e-7  # m: points this close are one point
_FINEST = 0.01  # m: finer detail along a wall is left out
_LONGEST = 4.0  # m: faces are kept short, so that a k-d tree can find them by their middles


class Walls:
    """Faces and corners, the *parts*, in one table. A corner is a face with no length and no tangent."""

    def __init__(self, segments: NDArray[np.float64], space: Space) -> None:
        self.segments = segments
        corners, first, last = _network(segments, space)
        along = space.displacement(corners[last], corners[first])
        tangent, half = unit(along), length(along) / 2
        self.middle = np.asfortranarray(np.concatenate([corners[first] + along / 2, corners]))
        self.tangent = np.asfortranarray(np.concatenate([tangent, 0 * corners]))
        self.half_length = np.concatenate([half, np.zeros(len(corners))])
        self.tree = space.tree(self.middle)

        # The *ways* of a part are the directions in which the wall leads away from its middle.
        face = np.arange(len(first))
        part = np.concatenate([face, face, len(face) + first, len(face) + last])
        order = part.argsort(kind="stable")
        rank = np.arange(len(part)) - np.searchsorted(part[order], part[order])
        self.ways = np.zeros((rank.max(initial=1) + 1, 2, len(self.middle)))  # by way, axis and part
        self.ways[rank, :, part[order]] = np.concatenate([tangent, -tangent] * 2)[order]
        # A part is felt by those who are less than this far along each of its ways. Corners win a tie.
        self.extent = np.concatenate([half - _SAME, np.full(len(corners), _SAME)])
        # Most parts are faces and straight joints, with two opposite ways. Those are quicker to measure.
        self.is_bend = (self.ways[0] != -self.ways[1]).any(axis=0) | self.ways[2:].any(axis=(0, 1))
        self.is_bend |= ~self.ways[0].any(axis=0)  # a lone post
        straight = np.concatenate([_straights(first, last, tangent, half), np.zeros(len(corners))])
        self.rivals = Rivals(self.middle, self.tangent * self.half_length[:, None], straight, space)

    @lazy
    def is_end(self) -> Mask:
        """Which parts are ends or sharp corners: those from which no wall leads on in two opposite ways."""
        rivals, (ways, _, parts) = self.rivals, self.ways.shape
        arm = pick(self.tangent * self.half_length[:, None], rivals.rival) * rivals.is_close[:, None]
        shift = rivals.shift * rivals.is_close[:, None]
        part = np.concatenate([np.tile(np.arange(parts), ways), rivals.part, rivals.part])
        way = np.concatenate([*self.ways.transpose(0, 2, 1), arm - shift, -arm - shift])
        counts = length(way) > 0.15  # m: the next pixel or two say nothing of where the wall leads
        leads = np.zeros((parts, 72), dtype=bool)  # in steps of 5°
        leads[part[counts], (np.degrees(np.arctan2(*way[counts].T)) // 5).astype(int)] = True
        return ~np.any([(leads & np.roll(leads, turn, axis=1)).any(axis=1) for turn in range(29, 37)], axis=0)


class NearbyParts:
    """A list of people, each with a part of the walls, and what is needed at every step to measure it."""

    def __init__(self, walls: Walls, me: Indices, part: Indices) -> None:
        self.me, self.part, self.middle, self._rivals = me, part, pick(walls.middle, part), walls.rivals
        self._extent, self._way = walls.extent[part], walls.ways[0].take(part, axis=-1)
        self._bends, self._tangent = np.flatnonzero(walls.is_bend[part]), self._way * ~walls.is_bend[part]
        self._bend_ways = walls.ways.take(part[self._bends], axis=-1)
        self._along_x = not (len(self._bends) or len(self._rivals.part) or self._way[1].any())

    def felt(self, offset: Vectors) -> tuple[Vectors, Numbers]:
        """From people's offsets from the middles, those from the parts. Unfelt ones are infinitely far."""
        if self._along_x:  # a corridor, as in most lessons: the same as below, in half the time
            size = abs(offset)
            offset[:, 0] = 0
            distance = np.maximum(size[:, 1], TINY)
            distance[size[:, 0] >= self._extent] = np.inf
            return offset, distance
        product = self._way * offset.T
        along = product[0] + product[1]
        furthest = abs(along)
        if len(self._bends):
            furthest[self._bends] = (self._bend_ways * offset.T.take(self._bends, 1)).sum(axis=1).max(axis=0)
        unfelt, from_part = furthest >= self._extent, offset - (along * self._tangent).T
        if len(self._rivals.part):
            rows = np.flatnonzero(~unfelt)
            unfelt[rows] = self._rivals.hide(self.part[rows], pick(offset, rows), pick(from_part, rows))
        distance = separation(from_part)
        distance[unfelt] = np.inf
        return from_part, distance


def _network(segments: NDArray[np.float64], space: Space) -> tuple[Vectors, Indices, Indices]:
    """Distinct corners, and for each distinct short face the corners at its two ends."""
    points, start = _cut_short(segments, space)
    tree, half = space.tree(points), (points[start + 1] - points[start]) / 2
    middle, size = points[start] + half, np.hypot(*half.T)
    every = len(start) // 100 + 1
    about = tree.query_ball_point(
        space.wrap(middle[::every]), size[::every] + _SAME, return_length=True
    ).sum()
    refuse_pairs(every * about, MOST_RIVALS, "wall pieces that lie close together")
    # Each point goes by the lowest number among the points that coincide with it.
    number = np.array([min(same) for same in tree.query_ball_point(tree.data, _SAME)], dtype=np.intp)

    # Cut again wherever another wall ends on this one, so that overlapping walls share their faces.
    near = tree.query_ball_point(space.wrap(middle), size + _SAME)
    piece = np.repeat(np.arange(len(start)), [len(found) for found in near])
    corner = number[np.fromiter(chain(*near), np.intp)]
    offset = space.displacement(points[corner], middle[piece])
    on_face = np.flatnonzero(abs(cross(half[piece], offset)) <= _SAME * size[piece])
    in_order = on_face[np.lexsort((dot(offset, half[piece])[on_face], piece[on_face]))]
    piece, corner = piece[in_order], corner[in_order]
    ends = np.column_stack([corner[:-1], corner[1:]])[(np.diff(piece) == 0) & (np.diff(corner) != 0)]
    corners = np.unique(number)
    first, last = np.searchsorted(corners, np.unique(np.sort(ends), axis=0)).T
    return points[corners], first, last


def _straights(first: Indices, last: Indices, tangent: Vectors, half: Numbers) -> Numbers:
    """For each face, the length of the straight line of faces that it is part of."""
    if not len(half):
        return half
    slope = np.column_stack([tangent[:, 0] ** 2, tangent[:, 0] * tangent[:, 1]]).round(7) + 0.0
    ends = np.column_stack([np.concatenate([first, last]), np.tile(slope, (2, 1))])
    a, b = np.unique(ends, axis=0, return_inverse=True)[1].reshape(2, -1)
    line = connected_components(coo_array((half, (a, b)), shape=(2 * len(half),) * 2), directed=False)[1][a]
    return np.bincount(line, 2 * half)[line]


def _cut_short(segments: NDArray[np.float64], space: Space) -> tuple[Vectors, Indices]:
    """Evenly spaced points along each distinct segment, and those at which a piece starts."""
    longest = min([_LONGEST, *(size / 4 for size in space.period if size)])
    metres = length(segments[:, 1] - segments[:, 0]).sum()
    if metres > LONGEST_WALLS:
        raise ValueError(f"The walls are {metres / 1000:,.0f} km long. Give their ends in metres.")
    if (pieces := max(len(segments), metres / longest)) > MOST_SEGMENTS:
        raise ValueError(
            f"The walls make {pieces:,.0f} pieces, and the limit is {MOST_SEGMENTS:,}. Check that they and "
            "the period are in metres, or simplify them with shapely.simplify."
        )
    segments = np.unique(_joined_up(segments), axis=0)
    lines = [
        np.linspace(a, b, 2 + n) if (n := int(math.dist(a, b) / longest)) else (a, b) for a, b in segments
    ]
    points = np.concatenate([np.empty((0, 2)), *lines])
    return points, np.delete(np.arange(len(points)), np.cumsum([len(line) for line in lines], dtype=int) - 1)


def _joined_up(segments: NDArray[np.float64]) -> NDArray[np.float64]:
    """The same walls in fewer segments, if some continue each other in a straight line or are tiny."""
    posts = (segments[:, 0] == segments[:, 1]).all(axis=1)
    lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(segments[~posts])))
    lines = np.where(
        shapely.length(lines) > 10 * _FINEST, shapely.remove_repeated_points(lines, _FINEST), lines
    )
    corners, line = shapely.get_coordinates(shapely.simplify(lines, 1e-9), return_index=True)
    joined = np.stack([corners[:-1], corners[1:]], axis=1)[line[:-1] == line[1:]]
    return np.concatenate([joined, segments[posts]]) if len(joined) < (~posts).sum() else segments
