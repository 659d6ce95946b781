"""Periodicity. Forces and measurements all find distances through `Space.displacement`."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from sfm_teach._checks import positive
from sfm_teach.engine.vectors import Vectors

Period = tuple[float | None, float | None]


class Space:
    """The plane. With period (50, None), whoever walks out at x = 50 m walks in again at x = 0."""

    def __init__(self, period: Sequence[float | None] | None = None) -> None:
        period = (None, None) if period is None else period
        if np.array(period, dtype=object).shape != (2,):
            raise ValueError(f"period needs a length or None for each axis, as in (50, None); got {period}.")
        x, y = (None if size is None else positive("period", size) for size in period)
        self.period: Period = (x, y)
        self._loops = [(axis, size) for axis, size in enumerate(self.period) if size]

    def displacement(self, to: Vectors, origin: Vectors) -> Vectors:
        """to − origin, the short way round."""
        offset = to - origin
        for axis, size in self._loops:
            offset[..., axis] -= size * np.rint(offset[..., axis] / size)
        return offset

    def wrap(self, position: Vectors) -> Vectors:
        """The same places, with each periodic coordinate in [0, period)."""
        position = np.array(position, dtype=float, order="F")
        for axis, size in self._loops:
            position[..., axis] = position[..., axis] % size % size  # twice: −1e-17 % 50 rounds to 50
        return position

    def tree(self, position: Vectors) -> cKDTree:
        """A k-d tree, to find who is near whom without trying every pair."""
        box = [size or 0 for size in self.period] if self._loops else None
        return cKDTree(self.wrap(position), boxsize=box, balanced_tree=False)
