"""How far it is to a goal from every point of a floor. To get there, walk downhill.

A wave starts at the goal and spreads over the floor, round corners and through doors. The time T at which it
passes a point obeys |∇T| = slowness, the eikonal equation, which we solve by Sethian's fast marching method.
That takes one point at a time. For NumPy's sake we take all that are too close in time to depend on each
other much, as in Kim's group marching method.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sfm_teach.engine.vectors import Indices, Vectors, unit
from sfm_teach.steering.grid import SPACING, Grid

NEVER = np.float32(1e15)  # where the wave does not come. Unlike infinity, it can be subtracted from itself
NOWHERE = -1


class TravelTimes:
    """`metres` holds the length of the way from each point to the nearest of the `goal` points."""

    def __init__(self, grid: Grid, goal: Indices, slowness: NDArray) -> None:
        self._grid = grid
        metres = self.metres = np.full(grid.size, NEVER)
        unseen, passed = np.isfinite(slowness), ~np.isfinite(slowness)
        metres[goal], unseen[goal] = 0, False

        def update(points: Indices) -> None:
            left, right, below, above = metres[points + grid.sides]
            x, y, step = np.minimum(left, right), np.minimum(below, above), SPACING * slowness[points]
            # Solve (T − x)² + (T − y)² = step², or T − x = step if the wave has not come along y yet.
            apart = np.minimum(abs(x - y), step)
            metres[points] = np.minimum(x, y) + (apart + np.sqrt(2 * step * step - apart * apart)) / 2

        front = goal
        while len(front):
            times = metres[front]
            due = times <= (least := times.min()) + SPACING / math.sqrt(2)
            if least > 0:
                update(front[due])
            passed[front[due]] = True
            beside = (front[due] + grid.sides).ravel()
            beside = beside[~passed[beside]]
            update(beside)
            new = np.unique(beside[unseen[beside]])
            unseen[new] = False
            front = np.concatenate([front[~due], new])

    def downhill(self, points: Indices) -> Vectors:
        """The way to set out from each point: zero at the goal, and where there is no way."""
        around = self.metres[points + self._grid.sides]
        drop = np.maximum(self.metres[points] - around, 0, dtype=float)
        before, after = drop[::2], drop[1::2]
        return unit(np.where(after > before, after, -before).T)

    def lower(self, points: Indices) -> Indices:
        """The lowest neighbour of each point, or the point itself if none is lower."""
        around = points + np.vstack([[0], self._grid.sides])
        return around[self.metres[around].argmin(axis=0), np.arange(len(points))]

    def first_met(self, marks: NDArray[np.int32]) -> NDArray[np.int32]:
        """For each point, the first mark on the way down from it. Points without one are marked NOWHERE."""
        onward = np.arange(len(marks), dtype=np.int32)
        points = np.flatnonzero((self.metres < NEVER) & (marks == NOWHERE))
        onward[points] = self.lower(points)
        while len(points):  # each round doubles how far `onward` points
            here = onward[points]
            onward[points] = further = onward[here]
            points = points[further != here]
        return marks[onward]
