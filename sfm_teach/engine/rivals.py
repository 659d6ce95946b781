"""Where several parts make up one wall, only the nearest pushes.

Pieces that overlap, the steps of a wall traced from pixels, the faces of a curve and the two sides of a thick
wall are all *rivals*: parts that lie close together. A part is hidden from someone who has one of its rivals
nearer, in about the same direction. The two walls of a room's corner lie in different directions, and the
posts of a door are too far apart, so each of those pushes.
"""

import itertools
import math

import numpy as np
import shapely

from sfm_teach._limits import MOST_RIVALS, refuse_pairs
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Mask, Numbers, Vectors, cross, dot, length, pick, unit

_DETAIL = 0.25  # m: a step, gap or bump smaller than this is part of one wall
_THICK = 0.45  # m: a wall up to this thick hides its own far side
# What counts as the same direction, in degrees. A short face is likely to be a coarse drawing of a curve.
_CORNER, _SHORT_FACE, _LONG_FACE, _BEHIND = 85, 50, 25, 35


class Rivals:
    """For each `part`, listed in order, a `rival` of it. Clean plans of straight walls have none."""

    def __init__(self, middle: Vectors, arm: Vectors, straight: Numbers, space: Space) -> None:
        """A part is middle ± arm, on a `straight` of so many metres. Only faces are rivals."""
        self._tangent, self._half = unit(arm), length(arm)
        part, rival = _close_together(space.wrap(middle), arm, space)
        shift, tangent = (
            space.displacement(pick(middle, part), pick(middle, rival)),
            pick(self._tangent, part),
        )
        angle = np.interp(np.minimum(straight[part], straight[rival]), [0.3, 3], [_SHORT_FACE, _LONG_FACE])
        cosine = np.cos(np.radians(np.where(straight[part] > 0, angle, _CORNER)))

        # Leave out a corner's own faces, the rest of a face's line, and long walls across it.
        along, apart = abs(dot(tangent, pick(self._tangent, rival))), length(self._from_nearest(rival, shift))
        in_line = (along > 1 - 1e-14) & (abs(cross(tangent, shift)) < 1e-9)
        across = (along < cosine) & (straight[rival] > _THICK)
        keep = np.flatnonzero(np.where(straight[part] > 0, ~in_line & ~across, apart > 1e-6))
        self.part, self.rival, self.shift = part[keep], rival[keep], pick(shift, keep)
        self._cosine, self.is_close = cosine[keep], apart[keep] <= _DETAIL
        self._first = np.searchsorted(self.part, np.arange(len(middle) + 1))
        # Where there are many rivals, a few of them hide most parts, which saves trying the rest.
        self._passes = (len(keep) // len(middle) // 3, 1) if len(keep) > 9 * len(middle) else (1,)

    def hide(self, part: Indices, from_middle: Vectors, offset: Vectors) -> Mask:
        """Which parts are hidden from people who stand `from_middle` of them, and `offset` from them."""
        hidden = np.zeros(len(part), dtype=bool)
        for every in self._passes:
            rows = np.flatnonzero(~hidden)
            hidden[rows[self._try(part[rows], pick(from_middle, rows), pick(offset, rows), every)]] = True
        return hidden

    def _try(self, part: Indices, from_middle: Vectors, offset: Vectors, every: int) -> Indices:
        count = (self._first[part + 1] - self._first[part] + every - 1) // every
        row = np.repeat(np.arange(len(part)), count)
        entry = self._first[part][row] + every * (np.arange(len(row)) + (count - count.cumsum())[row])
        rival, mine = self.rival[entry], pick(offset, row)
        from_rival = pick(from_middle, row) + pick(self.shift, entry)
        theirs = self._from_nearest(rival, from_rival)
        tie_break = (mine - theirs) @ (1e-7, 0.618e-7)  # of two that are equally near, one must win
        nearer = np.flatnonzero(length(theirs) + tie_break < length(mine) - 1e-12)

        row, mine, theirs = row[nearer], pick(mine, nearer), pick(theirs, nearer)
        apart = length(self._from_nearest(rival[nearer], pick(from_rival, nearer) - mine))
        cosine = np.maximum(self._cosine[entry[nearer]], (apart > _DETAIL) * math.cos(math.radians(_BEHIND)))
        return row[(apart <= _THICK) & (dot(unit(mine), unit(theirs)) > cosine)]

    def _from_nearest(self, part: Indices, from_middle: Vectors) -> Vectors:
        tangent, half = pick(self._tangent, part), self._half[part]
        return from_middle - np.clip(dot(from_middle, tangent), -half, half)[:, None] * tangent


def _close_together(middle: Vectors, arm: Vectors, space: Space) -> tuple[Indices, Indices]:
    """Each part with each face within `_THICK` of it, also across a periodic seam."""

    def shapes(middle: Vectors) -> np.ndarray:
        lines = shapely.linestrings(np.stack([middle - arm, middle + arm], axis=1))
        return np.where(arm.any(axis=1), lines, shapely.points(middle))

    parts, faces = shapes(middle), np.flatnonzero(arm.any(axis=1))
    tree, every = shapely.STRtree(parts[faces]), len(parts) // 100 + 1
    about = every * tree.query(parts[::every], "dwithin", _THICK).shape[1]
    refuse_pairs(about, MOST_RIVALS, "wall pieces that lie close together")
    shifts = itertools.product(*([-size, 0, size] if size else [0] for size in space.period))
    part, rival = np.hstack([tree.query(shapes(middle + shift), "dwithin", _THICK) for shift in shifts])
    order = part.argsort(kind="stable")
    return part[order], faces[rival[order]]
