"""What the tests share: the people, doors, and a run that ends when nobody gets out any more."""

import warnings
from typing import Any

import numpy as np
import shapely

from sfm_teach import measure, scenes
from sfm_teach.data.plans import Plan
from sfm_teach.engine.model import Model
from sfm_teach.engine.problems import SetupWarning
from sfm_teach.engine.simulation import Simulation
from sfm_teach.trajectories import Trajectories

PEOPLE = {"desired_speed": 1.34, "speed_spread": 0.15, "radius": 0.18}


def start(plan: Plan, model: Model, people: int, seed: int = 0, **arguments: Any) -> Simulation:
    return Simulation(scenes.building(plan, people, **PEOPLE | arguments), model, seed=seed)


def empty(simulation: Simulation, every: float = 0.1, first: float = 60) -> Trajectories:
    """Run until all are out, or until nobody has left for 30 s, not counting the `first` seconds."""
    inside, since = len(simulation.crowd), first

    def blocked(now: Simulation) -> bool:
        nonlocal inside, since
        if len(now.crowd) < inside:
            inside, since = len(now.crowd), max(since, now.time)
        return now.time > since + 30

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SetupWarning)  # who is stuck is counted, and is part of the verdict
        return simulation.run(1500, every=every, until=blocked, progress=False)


def stuck(run: Trajectories) -> int:
    return len(run.at(run.times[-1]))


def last_out(run: Trajectories) -> float:
    return np.nan if stuck(run) else measure.exit_times(run).time.max()


def who_stays(*runs: Trajectories) -> str:
    """A remark on those who never got out, if there are any."""
    stay, of = sum(map(stuck, runs)), sum(len(run.at(0)) for run in runs)
    return f"{stay:,} of {of:,} people never get out." if stay else ""


def spot(x: float, y: float) -> shapely.Polygon:
    """A start area for one person."""
    return shapely.box(x - 0.01, y - 0.01, x + 0.01, y + 0.01)


def door(x: float, y: float, outwards: int, width: float = 1) -> tuple[shapely.Polygon, shapely.Polygon]:
    """The floor of a doorway in a wall along x, and the exit, which begins half a metre into it."""
    left, right = x - width / 2, x + width / 2
    return shapely.box(left, y, right, y + outwards), shapely.box(left, y + outwards / 2, right, y + outwards)
