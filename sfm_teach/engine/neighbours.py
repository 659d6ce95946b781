"""Find who is near whom, and remember it for as long as it stays true."""

import numpy as np

from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Vectors, dot
from sfm_teach.engine.walls import Walls


class NeighbourList:
    """Every pair within reach, and some more: the search looks one `skin` further than it has to.

    Two people close in on each other by at most twice the longest move since the search. The list is
    complete until that has used up the skin. With `walls`, it pairs people with parts of the walls.
    """

    def __init__(self, space: Space, skin: float, walls: Walls | None = None) -> None:
        self._space, self._skin, self._walls = space, skin, walls
        self._position = np.empty((0, 2))
        self._searched = -np.inf
        self._widest = 0.0
        self.me = self.other = np.empty(0, dtype=np.intp)

    def refresh(self, position: Vectors, reach: float) -> float:
        """Make `me` and `other` complete up to `reach`, and return how far they are complete now."""
        if position.shape == self._position.shape:
            move = self._space.displacement(position, self._position)
            complete = self._searched - 2 * float(dot(move, move).max(initial=0)) ** 0.5
            if reach <= complete:
                return complete
        self._widest = max(self._widest, reach)
        self._position, self._searched = position.copy(order="F"), self._widest + self._skin
        me, other = self._search(position, self._searched)
        # In a fixed order, sums round the same way whenever the search was made.
        self.me, self.other = np.divmod(np.sort(me.astype(np.int64) << 32 | other), 1 << 32)
        return self._searched

    def _search(self, position: Vectors, radius: float) -> tuple[Indices, Indices]:
        tree = self._space.tree(position)
        if self._walls is None:
            return tuple(tree.query_pairs(radius, output_type="ndarray").T)
        half_length = self._walls.half_length
        found = tree.sparse_distance_matrix(
            self._walls.tree, radius + half_length.max(initial=0), output_type="ndarray"
        )
        found = found[found["v"] <= radius + half_length[found["j"]]]
        return found["i"], found["j"]
