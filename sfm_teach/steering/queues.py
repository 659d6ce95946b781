"""Guess how long it will take to get out, as one would by hand.

A door of width w lets through about 1.9·w people a second. So nobody passes a door before they have walked
there, nor before those ahead of them have passed. The worst door on the way decides.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from sfm_teach._lazy import lazy
from sfm_teach.engine.vectors import Indices, Numbers
from sfm_teach.steering.grid import Grid
from sfm_teach.steering.travel_times import NEVER, NOWHERE, TravelTimes

CAPACITY = 1.9  # people per second and metre of width (Seyfried and others, 2009)
_APART = 1e7  # m, more than any way is long: it lets one sorted list hold the queues of all gates


class Way:
    """The `times` to one exit, and the gates on the way there. The exit itself is the last."""

    def __init__(self, grid: Grid, times: TravelTimes, goal: Indices, rim: float) -> None:
        """People can step into the exit along `rim` metres of its outline."""
        self.times, self._grid, self._goal, self._rim = times, grid, goal, max(rim, 2 * grid.radius)

    @lazy
    def _gates(self) -> tuple[NDArray[np.int32], Indices, Numbers, Numbers]:
        """Each point's next gate; and each gate's next gate, distance from the exit, and width."""
        gates, metres = self._grid.gates, self.times.metres
        marks = np.full(self._grid.size, NOWHERE, np.int32)
        for gate, points in enumerate([*map(self._grid.along, gates.ends), self._goal]):
            marks[points] = gate
        marks[metres == NEVER] = NOWHERE
        marked = np.flatnonzero(marks != NOWHERE)
        marked = marked[np.argsort(-metres[marked], kind="stable")]
        lowest = np.zeros(len(gates.width) + 1, np.intp)
        lowest[marks[marked]] = marked  # the last of each is kept
        met = self.times.first_met(marks)
        after = met[self.times.lower(np.maximum(lowest, self._grid.shape[1]))].astype(np.intp)
        after[-1] = NOWHERE
        return met, after, metres[lowest].astype(float), np.append(gates.width, self._rim)

    def gates_ahead(self, points: Indices, exit: int) -> NDArray[np.float64]:
        """Five rows, with a column for each gate on the way from each point.

        They are the point's place in `points`, the gate's number, its width, and the distances to it and on.
        """
        met, after, beyond, width = self._gates
        whose, gate = np.arange(len(points)), met[points].astype(np.intp)
        found: list[tuple[Indices, Indices]] = []
        while not found or len(whose):
            whose, gate = whose[gate != NOWHERE], gate[gate != NOWHERE]
            found.append((whose, gate))
            gate = after[gate]
        whose, gate = map(np.concatenate, zip(*found, strict=True))
        before = self.times.metres[points[whose]] - beyond[gate]
        return np.array([whose, gate + exit * (gate == len(width) - 1), width[gate], before, beyond[gate]])


def expected_times(
    ways: Mapping[int, Way], points: Indices, heading_for: Indices, asking: Indices, speed: Numbers
) -> NDArray[np.float64]:
    """How many seconds each of those `asking` would need by each of the ways, if the others keep theirs."""
    tickets = []
    for exit, way in ways.items():
        _, gate, _, before, _ = way.gates_ahead(points[heading_for == exit], exit)
        tickets.append(gate * _APART + before)
    queues = np.sort(np.concatenate(tickets))

    seconds = np.empty((len(ways), len(asking)))
    for row, (exit, way) in zip(seconds, ways.items(), strict=True):
        metres = way.times.metres[points[asking]]
        row[:] = np.where(metres < NEVER, metres / speed, np.inf)
        whose, gate, width, before, beyond = way.gates_ahead(points[asking], exit)
        ahead = queues.searchsorted(gate * _APART + before) - queues.searchsorted(gate * _APART)
        whose = whose.astype(np.intp)
        np.maximum.at(row, whose, ahead / (CAPACITY * width) + beyond / speed[whose])
    return seconds
