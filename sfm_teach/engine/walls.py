"""Walls as exact line segments, prepared so that it does not matter how they were cut.

A person feels a wall at each point that is nearer than the wall on either side of it. Such a point is
either the foot of a perpendicular on a *face*, or a *corner* from which all faces lead away. So a straight
wall pushes once, a door post pushes once, and in the corner of a room both walls push.
rivals.py sees to walls that were not drawn cleanly.
"""

from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sfm_teach._geometry import Space, as_segments
from sfm_teach._lazy import lazy
from sfm_teach._limits import LONGEST_WALLS, MOST_SEGMENTS
from sfm_teach.engine.rivals import Rivals
from sfm_teach.engine.vectors import Indices, Mask, Numbers, Vectors, length, pick, unit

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
        ways = [[t, -t] for t in tangent] + [[] for _ in corners]
        for corner, way in zip([*first, *last], [*tangent, *-tangent], strict=True):
            ways[len(first) + corner].append(way)
        self.ways = np.zeros((max([2, *map(len, ways)]), 2, len(ways)))  # by way, axis and part
        for part, leaving in enumerate(ways):
            self.ways[: len(leaving), :, part] = np.reshape(leaving, (-1, 2))
        # A part is felt by those who are less than this far along each of its ways. Corners win a tie.
        self.extent = np.concatenate([half - _SAME, np.full(len(corners), _SAME)])
        solid = (self.half_length > 0) | ~self.ways.any(axis=(0, 1))
        straight = np.concatenate([_straights(first, last, tangent, half), np.zeros(len(corners))])
        self.rivals = Rivals(self.middle, self.tangent * self.half_length[:, None], straight, solid, space)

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
        self._tangent, self._extent = pick(walls.tangent, part).T, walls.extent[part]
        ways = walls.ways.take(part, axis=-1)
        # Along a straight wall the second way is the first one reversed, which saves working it out.
        back = (ways[1] == -ways[0]).all(axis=0)
        self._back, ways[1][:, back] = 1 - 2.0 * back, 0
        self._ways = [ways[0], *(way for way in ways[1:] if way.any())]

    def felt(self, offset: Vectors) -> tuple[Mask, Vectors]:
        """For people at `offset` from the middles: is each part felt, and their offset from its line."""
        from_middle = offset.T
        product = self._ways[0] * from_middle
        along = product[0] + product[1]
        furthest = np.maximum(along, along * self._back)
        for way in self._ways[1:]:
            product = way * from_middle
            furthest = np.maximum(furthest, product[0] + product[1])
        felt, from_line = furthest < self._extent, (from_middle - along * self._tangent).T
        if len(self._rivals.part):
            rows = np.flatnonzero(felt)
            felt[rows[self._rivals.hide(self.part[rows], pick(offset, rows), pick(from_line, rows))]] = False
        return felt, from_line


def _network(segments: NDArray[np.float64], space: Space) -> tuple[Vectors, Indices, Indices]:
    """Distinct corners, and for each distinct short face the corners at its two ends."""
    lines = _cut_short(segments, space)
    points = np.concatenate([np.empty((0, 2)), *lines])
    tree = space.tree(points)
    # Each point goes by the lowest number among the points that coincide with it.
    number = np.array([min(same) for same in tree.query_ball_point(tree.data, _SAME)], dtype=np.intp)

    faces = set()
    for a, b in (piece for line in lines for piece in pairwise(line)):
        # Cut again wherever another wall ends on this one, so that overlapping walls share their faces.
        half = (b - a) / 2
        near = np.unique(number[tree.query_ball_point(space.wrap(a + half), np.hypot(*half) + _SAME)])
        offset = space.displacement(points[near], a + half)
        on_face = np.abs(offset @ (-half[1], half[0])) <= _SAME * np.hypot(*half)
        in_order = near[on_face][np.argsort(offset[on_face] @ half)]
        faces |= {(min(ends), max(ends)) for ends in pairwise(in_order)}
    corners = np.unique(number)
    first, last = np.searchsorted(corners, np.array(sorted(faces), dtype=np.intp).reshape(-1, 2)).T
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


def _cut_short(segments: NDArray[np.float64], space: Space) -> list[Vectors]:
    """Evenly spaced points along each distinct segment."""
    longest = min([_LONGEST, *(size / 4 for size in space.period if size)])
    segments = np.unique(_joined_up(segments), axis=0)
    size = length(segments[:, 1] - segments[:, 0])
    if size.sum() > LONGEST_WALLS:
        raise ValueError(f"The walls are {size.sum() / 1000:,.0f} km long. Give their ends in metres.")
    if (pieces := max(len(size), size.sum() / longest)) > MOST_SEGMENTS:
        raise ValueError(
            f"The walls make {pieces:,.0f} pieces, and the limit is {MOST_SEGMENTS:,}. Check that they and "
            "the period are in metres, or simplify them with shapely.simplify."
        )
    return [
        np.linspace(a, b, 2 + int(metres / longest)) for (a, b), metres in zip(segments, size, strict=True)
    ]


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
