"""The fundamental diagram: speed against density."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sfm_teach._checks import positive
from sfm_teach._clock import tolerance
from sfm_teach.measure._density import density, line_density, signed_speed
from sfm_teach.measure._statistics import average
from sfm_teach.trajectories import Trajectories


def fundamental_diagram(
    runs: Trajectories | Iterable[Trajectories],
    area: Any,
    *,
    bin_width: float | None = None,
    every: float = 1.0,
    fewest: int = 10,
    direction: ArrayLike | None = None,
    single_file: bool = False,
) -> pd.DataFrame:
    """Sample density and signed speed in an area, in one run or several, and average by density.

    The defaults are Trigo López's protocol: a sample `every` second, a row for each number of people in
    the area, and no row with fewer than `fewest` samples. `bin_width` pools neighbouring densities, and
    `single_file` counts people per metre. Cut off each run's start first, with `run.between`.

    Columns: density; speed; spread, the standard deviation of the samples; error, the standard error of
    the speed, allowing for autocorrelation; flow, the mean of density × speed; samples.
    """
    every, fewest = positive("every", every, or_zero=True), int(positive("fewest", fewest, or_zero=True))
    clouds = []
    for number, run in enumerate(runs if isinstance(runs, Iterable) else [runs]):
        crowding = line_density(run, area) if single_file else density(run, area)
        cloud = pd.DataFrame(
            {"density": crowding, "speed": signed_speed(run, area, direction), "run": number}
        )
        elapsed = run.times - run.times[:1] + tolerance(run.times)
        tick = np.floor(elapsed / every + 1e-6) if every else run.times
        clouds.append(cloud.iloc[np.unique(tick, return_index=True)[1]].reset_index(drop=True).dropna())
    if not clouds:
        raise ValueError("There are no runs to measure. Give one, or a list of them.")
    cloud = pd.concat(clouds)
    width = 1e-9 if bin_width is None else positive("bin_width", bin_width)
    bins = cloud.groupby(np.floor(cloud.density.to_numpy() / width + 1e-6))
    rows = [_summary(samples) for _, samples in bins if len(samples) >= fewest]
    columns = ["density", "speed", "spread", "error", "flow", "samples"]
    table = pd.DataFrame(rows, columns=columns, dtype=float).astype({"samples": int})
    table.attrs["single_file"] = bool(single_file)  # so that a plot can name the unit
    return table


def _summary(samples: pd.DataFrame) -> list[float]:
    speed, spread = samples.speed, samples.speed.std()
    independent = sum(
        average(part.reindex(range(part.index[0], part.index[-1] + 1))).independent_samples
        if part.std() > 1e-9
        else 1  # a steady walk says one thing, however often it is sampled
        for _, part in speed.groupby(samples.run.to_numpy())
    )
    flow = (samples.density * speed).mean()
    return [samples.density.mean(), speed.mean(), spread, spread / np.sqrt(independent), flow, len(samples)]
