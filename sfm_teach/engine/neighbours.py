"""Find who is near whom, and remember it for as long as it stays true."""

import math

import numpy as np

from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Vectors, dot, largest
from sfm_teach.engine.walls import Walls


class NeighbourList:
    """Every pair within reach, and some more: the search looks one `skin` further than it has to.

    Two people close in on each other by at most twice the longest move since the search. The list is
    complete until that has used up the skin. With `walls`, it pairs people with parts of the walls.
    """

    def __init__(self, space: Space, skin: float, walls: Walls | None = None) -> None:
        self._space, self._skin, self._walls = space, skin, walls
        self._position, self._radius = np.empty((0, 2)), -math.inf  # of the last search
        self.me = self.other = np.empty(0, dtype=np.intp)

    def refresh(self, position: Vectors, reach: float) -> float:
        """Make `me` and `other` complete up to `reach`, and return how far they are complete now."""
        if position.shape == self._position.shape:
            move = self._space.displacement(position, self._position)
            movers = 2 if self._walls is None else 1
            complete = self._radius - movers * math.sqrt(largest(dot(move, move)))
            if reach <= complete:
                return complete
        radius = reach + self._skin
        me, other = self._search(position, radius)
        # In a fixed order, sums round the same way whenever the search was made.
        both = np.sort(me.astype(np.int64) << 32 | other)
        # All at once, so that an interrupt cannot leave old pairs beside new positions.
        vars(self).update(
            me=both >> 32, other=both & 0xFFFFFFFF, _position=position.copy("F"), _radius=radius
        )
        return radius

    def _search(self, position: Vectors, radius: float) -> tuple[Indices, Indices]:
        tree = self._space.tree(position)
        if self._walls is None:
            return tuple(tree.query_pairs(radius, output_type="ndarray").T)
        half_length = self._walls.half_length
        found = tree.sparse_distance_matrix(
            self._walls.tree, radius + largest(half_length), output_type="ndarray"
        )
        found = found[found["v"] <= radius + half_length[found["j"]]]
        return found["i"], found["j"]
