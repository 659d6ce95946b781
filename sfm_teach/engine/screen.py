"""Tell which two people have a wall between them."""

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.vectors import Mask, Vectors

_RINGS = 16  # steps in which the distance of a pair is told apart
_MOST_TILES = 250_000


class Screen:
    """Exact for pairs who are at most `reach` apart.

    A wall between two people comes within half their distance of the point midway between them. So we cut the
    floor into tiles, list the walls round each tile from near to far, and try only the first few of a list.
    """

    def __init__(self, segments: NDArray[np.float64], reach: float) -> None:
        self.reach = reach
        low, high = segments.min(axis=(0, 1)) - reach, segments.max(axis=(0, 1)) + reach
        self._low, self._side = low[:, None], max(reach / 6, np.sqrt(np.prod(high - low) / _MOST_TILES))
        self._shape = ((high - low) / self._side).astype(np.intp) + 1
        centres = low + self._side * (np.indices(self._shape).reshape(2, -1).T + 0.5)
        slack = self._side * 0.7072  # from the centre of a tile to its corner
        boxes = np.hstack(
            [segments.min(axis=1) - reach / 2 - slack, segments.max(axis=1) + reach / 2 + slack]
        )
        wall, tile = shapely.STRtree(shapely.points(centres)).query(shapely.box(*boxes.T))

        start, along = segments[wall, 0], segments[wall, 1] - segments[wall, 0]
        offset = centres[tile] - start
        share = (offset * along).sum(axis=1) / np.maximum((along * along).sum(axis=1), 1e-24)
        distance = np.hypot(*(offset - share.clip(0, 1)[:, None] * along).T)
        ring = (np.maximum(distance - slack, 0) * 2 / reach * _RINGS).astype(np.intp)
        slot, keep = tile * (_RINGS + 1) + ring, np.flatnonzero(ring <= _RINGS)
        keep = keep[slot[keep].argsort(kind="stable")]
        self._walls = np.hstack([start[keep], along[keep]]).T.copy()
        in_ring = np.bincount(slot[keep], minlength=len(centres) * (_RINGS + 1)).reshape(len(centres), -1)
        self._count = in_ring.cumsum(axis=1, dtype=np.int32)
        self._first = self._count[:, -1].cumsum() - self._count[:, -1]

    def clear(self, pairs: Pairs, position: Vectors) -> Mask:
        """For which pairs the straight line from one to the other crosses no wall."""
        (dx, dy), (x, y) = offset, other = pairs.offset.T, position.T.take(pairs.other, axis=1)
        place = (other + offset / 2 - self._low) / self._side
        column, row = np.minimum(np.maximum(place, 0), self._shape[:, None] - 1).astype(np.intp)
        tile = column * self._shape[1] + row
        count = self._count.take(
            tile * (_RINGS + 1) + (pairs.distance * (_RINGS / self.reach)).astype(np.intp)
        )
        pair = np.repeat(np.arange(len(count)), count)
        entry = np.arange(len(pair)) + (self._first[tile] + count - count.cumsum())[pair]
        wall_x, wall_y, along_x, along_y = self._walls.take(entry, axis=1)

        # Two segments cross if each has the ends of the other on its two sides.
        dx, dy, wall_x, wall_y = dx[pair], dy[pair], wall_x - x[pair], wall_y - y[pair]
        turn = dx * along_y - dy * along_x
        them, wall = wall_x * along_y - wall_y * along_x, wall_x * dy - wall_y * dx
        clear = np.ones(len(count), dtype=bool)
        clear[pair[(them * (turn - them) > 0) & (wall * (turn - wall) >= 0)]] = False
        return clear
