"""The ways out of one floor. Each field of travel times is worked out when it is first needed, and kept."""

import zlib
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.engine.vectors import Indices
from sfm_teach.steering.grid import MOST_POINTS, SPACING, Grid
from sfm_teach.steering.queues import Way
from sfm_teach.steering.travel_times import NEVER, NOWHERE, TravelTimes

Zones = tuple[
    tuple[shapely.Geometry, float], ...
]  # areas, each with the share of their speed that people keep


class WaysOut:
    """What follows from a floor, its exits and the size of a body, whoever is there."""

    def __init__(
        self, floor: shapely.Geometry, exits: Sequence[shapely.Geometry], radius: float, zones: Zones
    ) -> None:
        grid = self.grid = Grid(floor, radius)
        self.exit_at = np.full(grid.size, NOWHERE, np.int32)
        self._areas = [_within_reach(area, floor, radius) for area in exits]
        self._goals = [grid.within(area) for area in self._areas]
        for exit, goal in enumerate(self._goals):
            self.exit_at[goal] = exit
        self._zones, self.edition = zones, zlib.crc32(floor.wkb)
        self._nearest: dict[tuple[int, ...], tuple[TravelTimes, NDArray[np.int32]]] = {}
        self._ways: dict[int, Way] = {}

    def to_nearest(self, exits: tuple[int, ...]) -> tuple[TravelTimes, NDArray[np.int32]]:
        """The way to the nearest of these exits from each point, and which one that is."""
        if (found := self._nearest.get(exits)) is None:
            marks = np.full(self.grid.size, NOWHERE, np.int32)
            for exit in exits:
                marks[self._goals[exit]] = exit
            times = TravelTimes(self.grid, np.flatnonzero(marks != NOWHERE), self.grid.slowness)
            found = times, times.first_met(marks)
            self._nearest = dict([*self._nearest.items(), (exits, found)][-3:])
        return found

    def to(self, exit: int) -> Way:
        """The quickest way to one exit, if nobody else is about."""
        if exit not in self._ways:
            grid, slowness = self.grid, self.grid.slowness.copy()
            for area, share in self._zones:
                inside = grid.within(area)
                slowness[inside] = np.maximum(slowness[inside], grid.slowness[inside] / share)
            rim = self._areas[exit].boundary.difference(grid.floor.boundary.buffer(SPACING))
            goal = self._goals[exit]
            self._ways[exit] = Way(grid, TravelTimes(grid, goal, slowness), goal, rim.length)
        return self._ways[exit]

    def nearest(self, exits: tuple[int, ...], points: Indices) -> Indices:
        """Which of these exits is the shortest walk from each point."""
        return self.to_nearest(exits)[1][points].astype(np.intp)

    def shortest(self, exits: tuple[int, ...], points: Indices) -> Indices:
        """Which of these exits takes the least time to walk to from each point."""
        walks = [self.to(exit).times.metres[points] for exit in exits]
        return np.array([*exits, NOWHERE])[np.argmin([*walks, np.full(len(points), NEVER / 2)], axis=0)]

    def in_exit(self, exit: int, point: int) -> bool:
        return self.exit_at[point] == exit or point in self._goals[exit]  # two exits may overlap

    def refuse_excess(self, exits: int) -> None:
        """Each exit that people may choose over a nearer one needs a field of its own."""
        if exits > (most := 4 * MOST_POINTS // self.grid.size):
            raise ValueError(
                f"On a floor of this size, people can choose among {most} exits, and not {exits}. "
                "Take exit_choice='nearest', join exits that lie side by side, or simulate a part."
            )


ways_out = lru_cache(maxsize=2)(WaysOut)  # so that another seed, or another crowd, starts at once


def _within_reach(exit: shapely.Geometry, floor: shapely.Geometry, radius: float) -> shapely.Geometry:
    """The floor that counts as this exit. One that is thin, or flat against a wall, is made deeper."""
    nearby = floor.intersection(exit.buffer(2 + 2 * radius, quad_segs=2))
    area, free = exit.intersection(nearby), nearby.buffer(-radius - SPACING / 2)
    if not area.intersection(free).buffer(-0.8 * SPACING).is_empty:
        return area
    short = area.distance(free)
    grown = area.buffer(SPACING + (short if short < 2 * radius else 0)).intersection(nearby)
    return shapely.union_all([part for part in shapely.get_parts(grown) if part.intersects(area)])
