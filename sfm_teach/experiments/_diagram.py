"""Trigo López's way of measuring a fundamental diagram (section 3.2)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from sfm_teach import measure
from sfm_teach._checks import finite, known, positive
from sfm_teach._progress import progress_bar
from sfm_teach.engine.model import Model
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._interrupts import collect, whole_runs_only
from sfm_teach.experiments._limits import MOST_DENSITIES, MOST_SAMPLES, check_steps, listed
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

    An interrupt returns the diagram of the finished densities, with a warning. Any other error in a run is
    raised, with that diagram as its attribute `finished`.
    """
    known(binning, ["transient", "duration", "seed", "progress", "bin_width", "fewest", "every"], "argument")
    if not isinstance(scene, Scene) or scene.region is None or "density" not in scene.arguments:
        raise ValueError("The scene needs a region and a `density` argument, as sfm.scenes.straight() has.")
    transient, duration = positive("transient", transient, or_zero=True), positive("duration", duration)
    if not isinstance(model, Model):
        raise ValueError("Give a scene and then a model, such as sfm.models.trigo_2017().")
    given = listed("densities", densities, MOST_DENSITIES) if np.iterable(densities) else [densities]
    wanted = finite("densities", given).ravel()
    if not 0 < len(wanted) <= MOST_DENSITIES:
        raise ValueError(f"Give from 1 to {MOST_DENSITIES:,} densities; got {len(wanted):,}.")
    seconds, every = transient + duration, positive("every", binning.get("every", 1.0))
    check_steps("`transient`, `duration` or the number of densities", len(wanted) * seconds, model.dt)

    # Whatever is wrong should fail now, and not after an hour.
    region, nobody = scene.region, Trajectories([], [], [])
    empty = measure.fundamental_diagram(nobody, region, direction=(1, 0), **binning)
    scene.replace(density=wanted.min())
    most_people = len(Simulation(scene.replace(density=wanted.max()), model, seed=seed).crowd)
    people = most_people and most_people * wanted.sum() / wanted.max()
    if (samples := people * seconds / max(every, model.dt)) > MOST_SAMPLES:
        raise ValueError(
            f"These runs would record {samples:,.0f} positions, and the limit is {MOST_SAMPLES:,}. "
            "Shorten `duration`, lengthen `every`, or take fewer densities or a smaller scene."
        )

    @whole_runs_only()
    def settled(density: float) -> Trajectories:
        sim = Simulation(scene.replace(density=density), model, seed=seed)
        return sim.run(seconds, every=every, progress=progress).between(transient, np.inf)

    def table(runs: list[Trajectories]) -> pd.DataFrame:
        return measure.fundamental_diagram(runs, region, **binning) if runs else empty

    with progress_bar(wanted, unit="run", delay=1, disable=not progress) as bar:
        return collect(map(settled, bar), table, f"{len(wanted)} densities")
