"""Obstacles as point sources whose push falls with the square of the distance (Küçüktabak et al. 2017)."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Vectors, dot, length, pick, separation, unit
from sfm_teach.parameters import parameter

__all__ = ["Tables", "WallPoints"]

_NEAREST = 0.05  # m: 1/d² has no bound, so any nearer than this the push grows no more


@dataclass(frozen=True)
class Tables:
    """A push C_t / d² from each of the scene's marks "tables" (section 5.3). Without any, it is zero."""

    name = "tables"
    table_strength: float = parameter(0.05, "C_t", "m³/s²", "strength of the push from tables", slider=(0, 1))

    def __call__(self, state: State) -> Vectors:
        pairs = _with_each(state, state.scene.marks.get("tables", np.empty((0, 2))))
        push = self.table_strength / np.maximum(pairs.distance, _NEAREST) ** 2
        return pairs.total(push[:, None] * pairs.normal)


@dataclass(frozen=True)
class WallPoints:
    """A push k / d² from each of a close row of points along every wall (equation 9).

    The points lie so close that their sum is an integral. With a and b from the two ends of a wall to me,
    that is (k / spacing) · wall length · (â + b̂) / (|a||b| + a·b). Beside a long wall it is 2k / (spacing·d).
    """

    name = "wall"
    wall_strength: float = parameter(
        3e-4, "k", "m³/s²", "strength of the push from each wall point", slider=(0, 2e-3)
    )
    wall_spacing: float = parameter(
        1e-3, "s", "m", "distance between wall points", slider=(5e-4, 1e-2), positive=True
    )

    def __call__(self, state: State) -> Vectors:
        parts = state.scene.wall_shape  # short pieces, so each is felt the short way round a periodic seam
        faces = np.flatnonzero(parts.half_length)
        pairs = _with_each(state, pick(parts.middle, faces))
        half = pick(parts.tangent * parts.half_length[:, None], faces[pairs.other])
        a, b = pairs.offset + half, pairs.offset - half
        below = np.maximum(length(a) * length(b) + dot(a, b), TINY)
        push = (2 * length(half) / below)[:, None] * (unit(a) + unit(b))
        total = self.wall_strength / self.wall_spacing * pairs.total(push)
        most = 2 * self.wall_strength / (self.wall_spacing * _NEAREST)
        return unit(total) * np.minimum(length(total), most)[:, None]


def _with_each(state: State, sources: Vectors) -> Pairs:
    """Everyone paired with every source: 1/d² falls too slowly to leave any out."""
    me, source = np.indices((len(state.crowd), len(sources))).reshape(2, -1)
    offset = state.scene.space.displacement(pick(state.crowd.position, me), pick(sources, source))
    return Pairs(me, source, offset, separation(offset), len(state.crowd))
