"""Simulated crowds that stand in for the public experiments, so that a lesson runs without a download."""

import numpy as np

from sfm_teach import models, scenes
from sfm_teach._checks import known
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.steering import Heading
from sfm_teach.trajectories import Trajectories

_DENSITIES = {"corridor_sparse": 0.5, "corridor_busy": 1.1, "corridor_dense": 2.0}  # 1/m²


@whole_runs_only()
def stand_in(name: str) -> Trajectories:
    """A simulation in place of `sfm.data.load(name)`, for the counterflow and the three corridors.

    It says nothing about real people, and its title and credit say so. As in an experiment, it has
    positions and velocities but no desired directions, and its `info` gives an `area` and a `steady` time.
    """
    known([name], ["counterflow", *_DENSITIES], "stand-in")
    area: list[list[float]]
    if name == "counterflow":
        scene, seconds, area = _counterflow(), 120, [[-2, 0], [2, 0], [2, 4], [-2, 4]]
    else:
        scene = scenes.corridor(length=8, width=1.8, density=_DENSITIES[name], radius=0.2)
        seconds, area = 60, [[3, 0], [5, 0], [5, 1.8], [3, 1.8]]
    run = Simulation(scene, models.helbing_1995(look_ahead=0.5)).run(seconds, every=0.2, progress=False)
    run.extra = {"group": run.extra["group"]}
    run.info |= {
        "title": f"SIMULATED stand-in for the experiment {name!r}",
        "credit": "SIMULATED with helbing_1995(look_ahead=0.5). These are not real people.",
        "area": area,
        "steady": [20, seconds],
    }
    return run


def _counterflow() -> Scene:
    """Two people a second enter a 4 m corridor from each end, on their own right."""
    people = np.arange(480)
    way = 1 - 2 * (people % 2)

    def crowd(random: np.random.Generator) -> Crowd:
        position = np.column_stack([-5 * way, 2 - way * random.uniform(0.1, 1.6, len(people))])
        speed = random.normal(1.34, 0.15, len(people))
        return Crowd(position, np.outer(way, (1, 0)), speed, 0.2, group=people % 2, entry_time=people / 4)

    return Scene(
        crowd,
        Heading(np.outer(way, (1, 0))),
        walls=[((-6, 0), (6, 0)), ((-6, 4), (6, 4))],
        leaves=lambda state: state.crowd.position[:, 0] * way[state.crowd.id] > 5,
        groups=["to the right", "to the left"],
    )
