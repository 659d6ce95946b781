"""Lesson 15's hall, and the time that a building takes to empty, seed by seed."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from shapely import box

from sfm_teach import measure
from sfm_teach._checks import positive
from sfm_teach.data.plans import Plan
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._sweep import sweep


def lecture_hall(door: float = 0.8, side_door: float = 1.0) -> Plan:
    """A hall of 14 m × 11 m, with six rows of desks and two doors that are `door` metres wide.

    Exit 0 is in the middle of the back wall. Exit 1 is in the left wall, `side_door` metres from the front.
    """
    half = positive("door", door) / 2
    if not half <= positive("side_door", side_door) <= 11 - half:
        raise ValueError(
            f"A door of {door:g} m, {side_door:g} m from the front, is not within the wall's 11 m."
        )
    doorways = [box(7 - half, 11, 7 + half, 12), box(-1, side_door - half, 0, side_door + half)]
    exits = [box(7 - half, 11.5, 7 + half, 12), box(-1, side_door - half, -0.5, side_door + half)]
    desks = [box(x, y, x + 4.75, y + 0.4) for x in (1.5, 7.75) for y in 2.5 + 1.2 * np.arange(6)]
    seats = [box(x, 2.9, x + 4.75, 9.6) for x in (1.5, 7.75)]
    return Plan([box(0, 0, 14, 11), *doorways], exits, seats, obstacles=desks)


def evacuation_times(
    scene: Scene,
    model: Model,
    seeds: int | Iterable[int] = 10,
    *,
    longest: float = 600.0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Empty a `scenes.building` once for each seed. A row has the `seed`, and the `time` of the last one out.

    `exit_0`, `exit_1`, ... count who left by each exit. A run is given up after `longest` seconds: then
    `time` is NaN, and `inside` says how many remain. The other arguments and columns are those of `sweep`.
    """
    if not isinstance(scene, Scene) or "plan" not in scene.arguments or not isinstance(model, Model):
        raise ValueError(
            "Give a building and then a model: sfm.scenes.building(plan), sfm.models.time_gap()."
        )
    if scene.arrivals:
        raise ValueError("A building with arrivals never empties. Give it arrivals=0.")
    longest = positive("longest", longest)

    def once(seed: int) -> dict[str, float]:
        simulation = Simulation(scene, model, seed=seed)
        # Half a minute at a time, so that a large crowd needs little memory.
        left = [measure.exit_times(simulation.run(0, progress=False))]
        while not simulation.finished and simulation.time < longest:
            left.append(
                measure.exit_times(simulation.run(min(30, longest - simulation.time), progress=False))
            )
        counts = np.bincount(pd.concat(left).exit, minlength=len(scene.groups))
        return {
            "time": simulation.time if simulation.finished else np.nan,
            "inside": len(simulation.crowd),
            **{f"exit_{exit}": count for exit, count in enumerate(counts)},
        }

    return sweep(once, [{}], seeds, n_jobs=n_jobs)
