"""Notices when a simulation has nothing more to show, so that the viewer can say so."""

from collections.abc import Sequence

import numpy as np

from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.vectors import length
from sfm_teach.forces.red_light import Signal

LEFT = "Everyone has left."
_REST = 4.0  # s: longer than anyone stands after a bump
_STIR = 0.1  # m: a smaller move is no move


def is_red(simulation: Simulation) -> bool | None:
    """Whether the scene's traffic light is red, if it has one."""
    signal = simulation.scene.steering
    return bool(simulation.time < signal.green_at) if isinstance(signal, Signal) else None


class Ending:
    def __init__(self, simulation: Simulation, view: Sequence[float] | None) -> None:
        self._simulation, self._view = simulation, view or (-np.inf, -np.inf, np.inf, np.inf)
        self._places, self._since, self._seen = np.empty((0, 2)), simulation.time, False

    def watch(self) -> None:
        simulation, position = self._simulation, self._simulation.crowd.position
        places = position[((position > self._view[:2]) & (position < self._view[2:])).all(axis=1)]
        self._seen |= len(places) > 0
        moved = len(places) != len(self._places) or (length(places - self._places) > _STIR).any()
        if moved or self._more_to_come():
            self._places, self._since = places, simulation.time

    def stir(self) -> None:
        """A setting has changed, which may wake the crowd."""
        self._since = self._simulation.time

    @property
    def words(self) -> str:
        if not self._seen or self._more_to_come():
            return ""
        if not len(self._simulation.crowd):
            return LEFT
        if not len(self._places):
            return "Everyone has walked out of the picture."
        return "Everyone has come to rest." if self._simulation.time >= self._since + _REST else ""

    def _more_to_come(self) -> bool:
        simulation = self._simulation
        return bool(is_red(simulation)) or bool(len(simulation.roster.coming) or simulation.scene.arrivals)
