"""Single runs whose results are stored. Each takes plain settings, and returns what JSON can hold."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from sfm_teach import measure, models, scenes
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.engine.stability import UnstableError
from sfm_teach.measure._turns import turns
from sfm_teach.trajectories import Trajectories


def fill(
    geometry: str,
    variant: str,
    filled: float,
    *,
    shape: Mapping[str, float] = {},
    changes: Mapping[str, float] = {},
    transient: float = 10.0,
    duration: float = 10.0,
    dt: float = 0.001,
    seed: int = 0,
) -> dict[str, Any]:
    """Fill one of the seven geometries to a density, let it settle, and sample its region once a second.

    `shape` goes to the scene and `changes` to the model. Returns the region's mean `density` and `speed`,
    the `error` of that speed, the mean speed `overall`, the number of `leaks` through walls, and the `step`
    that was used: `dt`, or the thesis's 1 ms if the run diverged with `dt`.
    """
    scene = getattr(scenes, geometry)(density=filled, **shape)
    model = models.trigo_2017(variant, **changes)  # type: ignore[arg-type]
    run = run_stably(scene, model, dt, seed, transient + duration, every=0.05)
    settled = run.between(transient, np.inf)
    seconds = transient + np.arange(int(duration) + 1)
    speed = measure.signed_speed(settled, scene.region).reindex(seconds, method="nearest")
    return {
        "density": measure.density(settled, scene.region).reindex(seconds, method="nearest").mean(),
        "speed": speed.mean(),
        "error": measure.average(speed).error if speed.count() > 2 else np.nan,
        "overall": measure.signed_speed(settled).mean(),
        "leaks": int(measure.wall_crossings(run).sum()),
        "step": run.info["dt"],
    }


def run_stably(
    scene: Scene, model: Model, dt: float, seed: int, duration: float, every: float
) -> Trajectories:
    """A run in steps of `dt` or, if that diverges, in the model's own."""
    try:
        return Simulation(scene, model, dt, seed).run(duration, every=every, progress=False)
    except UnstableError:
        return Simulation(scene, model, seed=seed).run(duration, every=every, progress=False)


def share_door(paper: str, *, duration: float, wall_ends: bool = True, seed: int = 0) -> dict[str, Any]:
    """Two streams at a 1 m door, as "capelle" or "trigo" set them up. Returns every passage and turn.

    Trigo's streams come to an end, so we stop counting when the first has passed: the other then has the
    door to itself, which is no turn.
    """
    if paper == "capelle":
        scene, model, door = scenes.doorway(), models.capelle_2018(wall_ends=wall_ends), ((25, 4), (25, 6))
    else:
        scene, model, door = scenes.two_rooms(), models.helbing_2000(), ((10, 4), (10, 6))
    run = Simulation(scene, model, seed=seed).run(duration, progress=False)
    passed = measure.passages(run, door)
    through = passed.groupby(passed.id % 2).sign.cumsum().abs()  # odd and even ids are the two streams
    finished = passed.time[through == scene.arguments["people"] / 2] if paper == "trigo" else []
    end, taken = min(finished, default=duration), turns(run, door)
    return {
        "times": passed.time[passed.time <= end].round(2).tolist(),
        "signs": passed.sign[passed.time <= end].tolist(),
        "turns": taken.people[taken.start <= end].tolist(),
        "leaks": int(measure.wall_crossings(run).sum()),
    }


def form_lanes(
    width: float,
    density: float,
    *,
    noise: float = 0.0,
    duration: float = 60.0,
    dt: float = 0.005,
    seed: int = 0,
) -> dict[str, Any]:
    """Counterflow at 1.5 m/s with the 2000 model, in 50 m of corridor. The last third is measured."""
    scene = scenes.counterflow(50, width, density, desired_speed=1.5, speed_spread=0, radius=0.3)
    sim = Simulation(scene, models.helbing_2000(noise=noise), dt, seed)
    run = sim.run(duration, every=1, progress=False).between(duration * 2 / 3, np.inf)
    return {
        "order": measure.lane_order(run).mean(),
        "chance": measure.lane_order(measure.shuffled(run, seed=seed)).mean(),
        "lanes": measure.lanes(run).mean(),
        "speed": measure.signed_speed(run).mean(),
    }
