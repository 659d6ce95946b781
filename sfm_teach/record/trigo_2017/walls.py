"""Trigo López 2017 builds walls from points, and we from lines. Which differences does that explain?"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes

from sfm_teach import Scene, Simulation, measure, models, scenes
from sfm_teach.record._claim import Claim

_SPACING = 0.2  # m
_STILL = 0.13  # m/s: a tenth of the free speed
_NOT_THE_WALLS = "So the walls are not the cause, which is not known."


def walls_of_points(full: bool, ax: Axes) -> Iterator[Claim]:
    """The claims about corridors that differ between smooth walls, tried between the thesis's own.

    Each wall is a row of points at most 0.2 m apart. A run settles for 10 s and is sampled for 10 s, at a
    step of 1 ms, with one seed (full: three).
    """
    seeds = range(3 if full else 1)

    def speeds(geometry: str, variant: str, density: float, **shape: Any) -> np.ndarray:
        scene = _in_points(getattr(scenes, geometry)(density=density, **shape))
        simulations = (Simulation(scene, models.trigo_2017(variant), 0.001, seed) for seed in seeds)
        runs = (simulation.run(20, every=1, progress=False).between(10, 20) for simulation in simulations)
        return np.array([measure.signed_speed(run, scene.region).mean() for run in runs])

    narrow = {density: speeds("straight", "msfm", density, width=1) for density in (1.5, 2, 2.5, 3)}
    yield Claim("fig. 13", "MSFM stops, 1 m wide: speed at 2 /m²", (-_STILL, _STILL), narrow[2], "m/s")
    claim = "It then moves again: speed at 2.5 less that at 2 /m²"
    yield Claim("fig. 13", claim, (0.02, np.inf), narrow[2.5] - narrow[2], "m/s")

    wide = {density: speeds("straight", "sfm", density) for density in (3.5, 3.8, 4)}
    claim = "SFM speeds up beyond the desired speed just before it stops: speed at 3.8 /m²"
    yield Claim("fig. 12", claim, (1.3, np.inf), wide[3.8], "m/s", reason=_NOT_THE_WALLS)
    claim = "SFM has stopped by 4 /m²: speed"
    yield Claim("fig. 12", claim, (-_STILL, _STILL), wide[4], "m/s", reason=_NOT_THE_WALLS)
    claim = "SFM still moves at 4 /m² in the funnel: speed"
    yield Claim("fig. 15", claim, (_STILL, np.inf), speeds("funnel", "sfm", 4), "m/s", reason=_NOT_THE_WALLS)

    for label, curve in [("MSFM, 1 m wide", narrow), ("SFM, 3 m wide", wide)]:
        found = np.array(list(curve.values()))
        ax.errorbar(list(curve), found.mean(axis=1), found.std(axis=1), marker="o", label=label)
    ax.set(xlabel="people per m² of floor", ylabel="speed (m/s)")
    ax.legend()


def _in_points(scene: Scene) -> Scene:
    """The scene with the thesis's walls: rows of points."""
    lines = shapely.multilinestrings(scene.walls)
    scene.walls = shapely.extract_unique_points(shapely.segmentize(lines, _SPACING))
    return scene
