"""Trigo López's way of measuring a fundamental diagram (section 3.2)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from sfm_teach import measure
from sfm_teach._checks import finite, known, positive
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import whole_runs_only
from sfm_teach.trajectories import Trajectories

_FOURTEEN = tuple(4 * step / 14 for step in range(1, 15))


def measure_diagram(
    scene: Scene,
    model: Model,
    densities: Sequence[float] = _FOURTEEN,
    *,
    transient: float = 10.0,
    duration: float = 500.0,
    seed: int = 0,
    progress: bool = True,
    **binning: Any,
) -> pd.DataFrame:
    """Fill a scene to each density in turn, and measure speed against density in its region.

    The defaults are the thesis's: 14 crowds up to 4 /m², each left to settle for 10 s and then sampled once
    a second for 500 s. At 1 ms a step that takes an hour or two. The result, and the further keywords
    `bin_width`, `fewest` and `every`, are those of `measure.fundamental_diagram`.
    """
    known(binning, ["transient", "duration", "seed", "progress", "bin_width", "fewest", "every"], "argument")
    if not isinstance(scene, Scene) or scene.region is None or "density" not in scene.arguments:
        raise ValueError("The scene needs a region and a `density` argument, as sfm.scenes.straight() has.")
    transient, duration = positive("transient", transient, or_zero=True), positive("duration", duration)
    filled = [scene.replace(density=density) for density in finite("densities", densities).ravel()]
    nobody = Trajectories([], [], [])  # so that a bad keyword fails now, and not after an hour
    measure.fundamental_diagram(nobody, scene.region, direction=(1, 0), **binning)
    runs = []
    with whole_runs_only():
        for crowded in tqdm(filled, unit="run", delay=1, leave=False, disable=not progress):
            sim = Simulation(crowded, model, seed=seed)
            run = sim.run(transient + duration, every=binning.get("every", 1.0), progress=progress)
            runs.append(run.between(transient, np.inf))
    return measure.fundamental_diagram(runs, scene.region, **binning)
