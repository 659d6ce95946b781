"""Obstacles as point sources whose push falls with the square of the distance (Küçüktabak et al. 2017)."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sfm_teach._limits import most_pairs, refuse_pairs
from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.space import Space
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Numbers, Vectors, dot, length, pick, separation, unit
from sfm_teach.engine.walls import Walls
from sfm_teach.parameters import parameter

__all__ = ["Tables", "WallPoints"]

_NEAREST = 0.05  # m: 1/d² has no bound, so any nearer than this the push grows no more
_BIT, _BLUR = 0.1, 0.5  # m: how finely, and over what distance, we judge how densely a wall was drawn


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
        middle, half, weight = _pieces(state.scene.wall_shape, state.scene.space)
        pairs = _with_each(state, middle)
        half = pairs.theirs(half)
        a, b = pairs.offset + half, pairs.offset - half
        below = np.maximum(length(a) * length(b) + dot(a, b), TINY)
        push = (2 * length(half) / below * pairs.theirs(weight))[:, None] * (unit(a) + unit(b))
        total = self.wall_strength / self.wall_spacing * pairs.total(push)
        most = 2 * self.wall_strength / (self.wall_spacing * _NEAREST)
        return unit(total) * np.minimum(length(total), most)[:, None]


@lru_cache(maxsize=2)
def _pieces(walls: Walls, space: Space) -> tuple[Numbers, ...]:
    """Each piece of wall is middle ± half, and has a weight: 1, or less where more was drawn than one wall.

    They are short, so that each is felt the short way round a periodic seam.
    """
    faces = np.flatnonzero(walls.half_length)
    middle, half = pick(walls.middle, faces), pick(walls.tangent * walls.half_length[:, None], faces)
    if not len(walls.rivals.part):
        return middle, half, np.ones(len(faces))
    count = (2 * length(half) / _BIT).astype(np.intp) + 1
    face = np.repeat(np.arange(len(faces)), count)
    bit = half[face] / count[face, None]
    at = middle[face] + bit * (2 * (np.arange(len(face)) - count.cumsum()[face]) + count[face] + 1)[:, None]
    near = (tree := space.tree(at)).sparse_distance_matrix(tree, _BLUR, output_type="ndarray")
    # The metres of wall drawn per metre: 1 along a single line, 2 where it is doubled, √2 on a staircase.
    drawn = np.bincount(near["i"], 2 * length(bit)[near["j"]] * (1 - near["v"] / _BLUR)) / _BLUR
    crowded = np.isin(faces, walls.rivals.part) & (np.bincount(face, drawn > 1.05) > 0)
    kept = crowded[face]
    whole = middle[~crowded], half[~crowded], np.ones((~crowded).sum())
    bits = at[kept], bit[kept], np.minimum(1, 1 / drawn[kept])
    return tuple(np.concatenate(both) for both in zip(whole, bits, strict=True))


def _with_each(state: State, sources: Vectors) -> Pairs:
    """Everyone paired with every source: 1/d² falls too slowly to leave any out."""
    people = len(state.crowd)
    refuse_pairs(people * len(sources), most_pairs(people), "a person and a table or piece of wall")
    me, source = np.indices((len(state.crowd), len(sources))).reshape(2, -1)
    offset = state.scene.space.displacement(pick(state.crowd.position, me), pick(sources, source))
    return Pairs(me, source, offset, separation(offset), len(state.crowd))
