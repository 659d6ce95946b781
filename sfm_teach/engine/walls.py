"""Walls as exact line segments, prepared so that it does not matter how they were cut.

A person feels a wall at each point that is nearer than the wall on either side of it. Such a point is
either the foot of a perpendicular on a *face*, or a *corner* from which all faces lead away. So a straight
wall pushes once, a door post pushes once, and in the corner of a room both walls push.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from sfm_teach._geometry import Space, as_segments
from sfm_teach.engine.vectors import Indices, Mask, Vectors, length, pick, unit

__all__ = ["Walls", "as_segments"]

_SAME = 1e-7  # m: points this close are one point
_LONGEST = 4.0  # m: faces are kept short, so that a k-d tree can find them by their middles


class Walls:
    """Faces and corners, the *parts*, in one table. A corner is a face with no length and no tangent."""

    def __init__(self, segments: NDArray[np.float64], space: Space) -> None:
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
        # Faces, and the joints in a straight wall, have two opposite ways. The rest are ends.
        self.is_end = np.array([len(w) != 2 or w[0] @ w[1] > 1e-9 - 1 for w in ways], dtype=bool)
        self._ways = np.zeros((max([2, *map(len, ways)]), 2, len(ways)))  # by way, axis and part
        for part, leaving in enumerate(ways):
            self._ways[: len(leaving), :, part] = np.reshape(leaving, (-1, 2))
        # A part is felt by those who are less than this far along each of its ways. Corners win a tie.
        self._extent = np.concatenate([half - _SAME, np.full(len(corners), _SAME)])

    def felt(self, part: Indices, offset: Vectors) -> tuple[Mask, Vectors]:
        """For someone at `offset` from each part's middle: is it felt, and their offset from its line."""
        along = (self._ways.take(part, axis=-1) * offset.T).sum(axis=1)
        foot = along[0][:, None] * pick(self.tangent, part)
        return along.max(axis=0) < self._extent[part], offset - foot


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


def _cut_short(segments: NDArray[np.float64], space: Space) -> list[Vectors]:
    """Evenly spaced points along each distinct segment."""
    longest = min([_LONGEST, *(size / 4 for size in space.period if size)])
    segments = np.unique(segments, axis=0)
    size = length(segments[:, 1] - segments[:, 0])
    if size.sum() > 1e6:
        raise ValueError(f"The walls are {size.sum() / 1000:.0f} km long. Give their ends in metres.")
    return [
        np.linspace(a, b, 2 + int(metres / longest)) for (a, b), metres in zip(segments, size, strict=True)
    ]
