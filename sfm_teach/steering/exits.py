"""Steering out of a building: choose an exit, and walk down its field of travel times."""

import math
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from sfm_teach._geometry import as_segments
from sfm_teach.engine.problems import ON_A_ROUTE, warn
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Numbers, Vectors, largest, zeros
from sfm_teach.steering.queues import expected_times
from sfm_teach.steering.travel_times import NEVER, NOWHERE
from sfm_teach.steering.ways_out import WaysOut, Zones, ways_out

_THINK, _TURNS = 0.5, 8  # every half second, one person in eight thinks again
_WORTH_IT = 0.8, 2.0  # another exit must take less than this share of the time, less so many seconds
_PRIDE = 2  # the time by the exit that someone last gave up counts so many times
_FEW, _HERD = 4, 0.02  # so many people, or this share of the crowd, may change their minds at once
_NEW = -2  # in place of the exit of someone who has yet to choose


@dataclass
class Exits:
    """Lead people to the "nearest" open exit, the "quickest", or the one "assigned" to them by their group.

    The person with id i waits until `delays[i]`. Whoever has no way to an open exit stands still.
    """

    floor: shapely.Geometry
    areas: tuple[shapely.Geometry, ...]
    open: tuple[int, ...]
    choice: str
    radius: float
    zones: Zones
    delays: Numbers

    def __post_init__(self) -> None:
        self._kept: tuple[Any, WaysOut] | None = None

    def __call__(self, state: State) -> Vectors:
        ways, crowd = self.ways(state), state.crowd
        points = ways.grid.nearest(crowd.position)
        if self.choice == "nearest":
            exit, direction = ways.nearest(self.open, points), ways.to_nearest(self.open)[0].downhill(points)
        else:
            exit = (self._quickest if self.choice == "quickest" else self._assigned)(state, ways, points)
            direction = zeros(len(crowd))
            for each in self.open:
                if len(rows := (exit == each).nonzero()[0]):
                    direction[rows] = ways.to(each).times.downhill(points[rows])
        if np.count_nonzero(lost := exit == NOWHERE):
            direction[lost] = 0
            for row in np.flatnonzero(lost & (state.recall("exit", _NEW) != NOWHERE))[:1]:
                warn(
                    "Person {} at ({:.1f}, {:.1f}) ".format(crowd.id[row], *crowd.position[row])
                    + "has no way to an open exit, and waits for one. Open an exit, or move a wall."
                )
        state.remember("exit", exit, _NEW)
        if ON_A_ROUTE not in state.memory:
            state.remember(ON_A_ROUTE, 1, 1)
        if state.time < largest(self.delays):
            direction[self.waiting(state)] = 0
        return direction

    def heading_for(self, state: State) -> Indices:
        """Each person's exit, which is also their group."""
        exit = state.recall("exit", _NEW).astype(np.intp)
        return np.where(exit < 0, state.crowd.group, exit)

    def have_left(self, state: State) -> Mask:
        """Who has reached the exit that they are heading for."""
        ways = self.ways(state)
        points = ways.grid.nearest(state.crowd.position)
        there = ways.exit_at[points] != NOWHERE
        if np.count_nonzero(there):
            exits, waiting = state.recall("exit", _NEW).astype(np.intp), self.waiting(state)
            for row in np.flatnonzero(there):
                there[row] = exits[row] >= 0 and not waiting[row] and ways.in_exit(exits[row], points[row])
        return there

    def ways(self, state: State) -> WaysOut:
        """The ways round the walls that the scene has now: some may have been drawn since it was made."""
        walls = state.scene.walls
        if self._kept is None or self._kept[0] is not walls:
            self._kept = walls, ways_out(_cut(self.floor, walls), self.areas, self.radius, self.zones)
        return self._kept[1]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_kept": None}

    def waiting(self, state: State) -> Mask:
        """Whose delay is not over yet."""
        return state.time + 1e-9 < np.append(self.delays, 0).take(state.crowd.id, mode="clip")

    def _assigned(self, state: State, ways: WaysOut, points: Indices) -> Indices:
        """Their own exit, or the nearest while that is closed or cut off."""
        own = state.recall("own exit", _NEW).astype(np.intp)
        if (own == _NEW).any():
            own = np.where(own == _NEW, state.crowd.group, own)
            state.remember("own exit", own, _NEW)
        usable = np.zeros(len(own), dtype=bool)
        for exit in set(np.unique(own).tolist()) & set(self.open):
            usable |= (own == exit) & (ways.to(exit).times.metres[points] < NEVER)
        return own if usable.all() else np.where(usable, own, ways.nearest(self.open, points))

    def _quickest(self, state: State, ways: WaysOut, points: Indices) -> Indices:
        """Start with the shortest walk. Change only for a clear gain, a few at a time, and seldom back."""
        crowd, options = state.crowd, np.array(self.open, np.int64)
        exit = state.recall("exit", _NEW).astype(np.intp)
        given_up, seen = state.recall("given up", (NOWHERE, 0.0)).T
        edition = zlib.crc32(options.tobytes(), ways.edition)
        fresh = (seen != edition) | (exit < 0)  # all choose anew when an exit opens or closes
        turn = math.floor(state.time / _THINK + 1e-9)
        thinking = len(self.open) > 1 and state.time - turn * _THINK < state.dt - 1e-9
        if not (thinking or fresh.any()):
            return exit
        exit[fresh], given_up[fresh] = ways.shortest(self.open, points[fresh]), NOWHERE

        if thinking:
            asking = np.flatnonzero((crowd.id % _TURNS == turn % _TURNS) & (exit != NOWHERE))
            speed = np.maximum(crowd.desired_speed[asking], 0.1)
            seconds = expected_times({each: ways.to(each) for each in self.open}, points, exit, asking, speed)
            now = seconds[options.searchsorted(exit[asking]), np.arange(len(asking))]
            seconds[options[:, None] == given_up[asking]] *= _PRIDE
            keen = np.flatnonzero(seconds.min(axis=0) < _WORTH_IT[0] * now - _WORTH_IT[1])
            # Those in front go first: their choice changes the queues for those behind, and not the reverse.
            keen = keen[np.argsort(now[keen], kind="stable")[: max(_FEW, int(_HERD * len(crowd)))]]
            given_up[asking[keen]] = exit[asking[keen]]
            exit[asking[keen]] = options[seconds.argmin(axis=0)[keen]]
        state.remember("given up", np.column_stack([given_up, np.full(len(exit), edition)]), (NOWHERE, 0.0))
        return exit


def _cut(floor: shapely.Geometry, walls: Any) -> shapely.Geometry:
    """The floor without those walls that are not part of its outline."""
    own = {wall.tobytes() for wall in as_segments(floor)}
    drawn = [wall for wall in walls if wall.tobytes() not in own]
    if not drawn:
        return floor
    return floor.difference(shapely.multilinestrings(drawn).buffer(0.001, quad_segs=1))
