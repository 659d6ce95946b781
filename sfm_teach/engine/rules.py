"""A rule corrects the velocity that the forces have produced, before anyone moves."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from sfm_teach.engine.pairs import Pairs
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import TINY, Mask, Numbers, Vectors, cross, dot, length
from sfm_teach.parameters import parameter

__all__ = ["GhostPrevention", "Rule", "SpeedLimit", "WalkoverPrevention"]

Rule = Callable[[State, Vectors], Vectors]


@dataclass(frozen=True)
class SpeedLimit:
    """Nobody goes faster than a multiple of their desired speed (Capelle, equation 3.8)."""

    name = "speed_limit"
    speed_factor: float = parameter(
        1.3, "v_max/v₀", "", "top speed, as a multiple of the desired speed", slider=(1, 3), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        return _no_faster(velocity, state.each(self.speed_factor) * state.crowd.desired_speed)


def _no_faster(velocity: Vectors, limit: Any) -> Vectors:
    return velocity * np.minimum(1, limit / np.maximum(length(velocity), TINY))[:, None]


@dataclass(frozen=True)
class WalkoverPrevention:
    """Whoever touches someone and is moving towards them stops, and waits a reaction time (Capelle, 3.2.2)."""

    name = "walkover_prevention"
    walkover_prevention: bool = parameter(True, "", "", "stop on bumping into someone")
    reaction_time: float = parameter(
        1.5, "t_R", "s", "time spent standing after a bump", slider=(0, 3), per_person=True
    )

    def __call__(self, state: State, velocity: Vectors) -> Vectors:
        if not self.walkover_prevention:
            return velocity
        touching = state.touching[0]._both_ways()
        bumps = np.zeros(len(velocity), dtype=bool)
        bumps[touching.me[dot(touching.mine(velocity), touching.offset) < 0]] = True

        last_bump = np.where(bumps, state.time, state.recall("last bump", -np.inf))
        state.remember("last bump", last_bump, -np.inf)
        waiting = state.time - last_bump <= state.each(self.reaction_time) + 1e-9
        return velocity * ~waiting[:, None]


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
        walls = state.walls(clearance.max(initial=0) + length(velocity).max(initial=0) * state.dt)
        if not len(walls):
            return velocity
        nearest = np.full(len(velocity), np.inf)
        np.minimum.at(nearest, walls.me, walls.distance)
        allowed = np.minimum(clearance, nearest)  # someone who is too close already may get no closer

        walls = walls.where(walls.distance == walls.mine(nearest))
        inwards = walls.total(np.minimum(dot(walls.mine(velocity), walls.normal), 0)[:, None] * walls.normal)
        sliding = velocity - inwards * _blocked(state, velocity, allowed)[:, None]
        return sliding * ~_blocked(state, sliding, allowed)[:, None]

    def _clearance(self, state: State) -> Numbers:
        return state.crowd.radius


def _blocked(state: State, velocity: Vectors, allowed: Numbers) -> Mask:
    """Who would come closer to a wall than allowed, anywhere along their next step."""
    parts: Pairs = state._wall_parts((allowed + length(velocity) * state.dt).max())[1]
    half_wall = parts.theirs(state.scene._parts.tangent * state.scene._parts.half_length[:, None])
    half_step = parts.mine(velocity) * state.dt / 2
    gap = _gap(parts.offset + half_step, half_step, half_wall)
    blocked = np.zeros(len(velocity), dtype=bool)
    blocked[parts.me[gap < parts.mine(allowed) - 1e-9]] = True
    return blocked


def _gap(offset: Vectors, a: Vectors, b: Vectors) -> Numbers:
    """The distance between the segments offset ± a and ± b: zero if they cross, else that of some end."""

    def distance(point: Vectors, half: Vectors) -> Numbers:
        along = np.clip(dot(point, half) / np.maximum(dot(half, half), TINY**2), -1, 1)
        return length(point - along[:, None] * half)

    ends = [
        distance(offset + a, b),
        distance(offset - a, b),
        distance(b - offset, a),
        distance(-b - offset, a),
    ]
    crossing = np.maximum(abs(cross(offset, a)), abs(cross(offset, b))) < abs(cross(a, b))
    return np.where(crossing, 0, np.min(ends, axis=0))
