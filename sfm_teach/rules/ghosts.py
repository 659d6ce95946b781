"""Keep people from walking through walls."""

from dataclasses import dataclass

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Mask, Numbers, Vectors, cross, dot, largest, length
from sfm_teach.parameters import parameter


@dataclass(frozen=True)
class GhostPrevention:
    """No step may carry a body into a wall (Capelle, 3.2.2). Slide along the wall instead, or else stop.

    The whole step is tested, not only its end, so a long step cannot jump a wall.
    """

    name = "ghost_prevention"
    ghost_prevention: bool = parameter(True, "", "", "stop at walls")

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        if not self.ghost_prevention:
            return velocity
        clearance = self._clearance(state)
        reach = clearance + length(velocity) * state.dt
        walls = state.walls(largest(reach))
        walls = walls.where(walls.distance <= walls.mine(reach))
        if not len(walls):
            return velocity
        nearest = walls.minimum(walls.distance)
        allowed = np.minimum(clearance, nearest)  # someone who is too close already may get no closer
        parts = state.wall_parts(largest(reach))
        parts = parts.where(parts.mine(nearest) < np.inf)
        blocked = _blocked(state, parts, velocity, allowed)
        if not blocked.any():
            return velocity

        walls = walls.where(walls.mine(blocked) & (walls.distance == walls.mine(nearest)))
        inwards = np.minimum(dot(walls.mine(velocity), walls.normal), 0)
        sliding = velocity - walls.total(inwards[:, None] * walls.normal)
        return sliding * ~_blocked(state, parts, sliding, allowed)[:, None]

    def _clearance(self, state: State) -> Numbers:
        return state.crowd.radius


@dataclass(frozen=True)
class WallClearance(GhostPrevention):
    """A body may be squeezed against a wall, but its centre keeps a small distance (Trigo, 2.5)."""

    clearance: float = parameter(
        0.05, "d_W", "m", "least distance from a centre to a wall", slider=(0.01, 0.3), positive=True
    )

    def _clearance(self, state: State) -> Numbers:
        return np.full(len(state.crowd), self.clearance)


def _blocked(state: State, parts: Pairs, velocity: Vectors, allowed: Numbers) -> Mask:
    """Who would come closer to one of these parts of the walls than allowed, anywhere along their step."""
    walls = state.scene.wall_shape
    half_wall = parts.theirs(walls.tangent) * parts.theirs(walls.half_length)[:, None]
    half_step = parts.mine(velocity) * state.dt / 2
    gap = _gap(parts.offset + half_step, half_step, half_wall)
    blocked = np.zeros(len(velocity), dtype=bool)
    blocked[parts.me[gap < parts.mine(allowed) - 1e-9]] = True
    return blocked


def _gap(offset: Vectors, a: Vectors, b: Vectors) -> Numbers:
    """The distance between the segments offset ± a and ± b: zero if they cross, else that of some end."""
    point = np.concatenate([offset + a, offset - a, b - offset, -b - offset])  # the four ends, each ...
    half = np.concatenate([b, b, a, a])  # ... from the middle of the other segment
    along = np.clip(dot(point, half) / np.maximum(dot(half, half), TINY**2), -1, 1)
    ends = length(point - along[:, None] * half).reshape(4, -1)
    crossing = np.maximum(abs(cross(offset, a)), abs(cross(offset, b))) < abs(cross(a, b))
    return np.where(crossing, 0, ends.min(axis=0))
