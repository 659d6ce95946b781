"""How pleasant was it to get there? The three costs of Küçüktabak et al. 2017, section 6."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from sfm_teach.measure._frames import checked
from sfm_teach.trajectories import Trajectories

_ARRIVED = "at the table"


def costs(run: Trajectories, arrived: ArrayLike | None = None) -> pd.DataFrame:
    """One row per person, each measured from their first frame to their arrival. `.mean()` scores the run.

    time      s      how long it took
    velocity  s/m    1 / their mean speed, so that slow is costly
    force     m/s²   the mean size of the sum of all forces but the driving one; needs `sim.run(forces=True)`
    stuck            they had not arrived when the recording ended. Their costs are those up to then

    `arrived` is True or False for each row of the run. By default it is the apéro's group "at the table".
    """
    there = _arrived(checked(run), arrived)
    names = [key[:-2] for key in run.extra if key.startswith("force_") and key.endswith("_x")]
    if not names:
        raise ValueError("The force cost needs the forces. Record them with sim.run(seconds, forces=True).")
    push = sum((run.vectors(name) for name in names if name != "force_driving"), 0 * run.position)
    rows = pd.DataFrame(
        {"id": run.id, "time": run.time, "speed": np.hypot(*run.velocity.T), "force": np.hypot(*push.T)}
    )
    arrival = rows.time.where(there).groupby(rows.id).transform("min")
    journey = rows[~(rows.time > arrival)].groupby("id")
    return pd.DataFrame(
        {
            "time": journey.time.max() - journey.time.min(),
            "velocity": 1 / journey.speed.mean(),
            "force": journey.force.mean(),
            "stuck": arrival.isna().groupby(rows.id).all(),
        }
    )


def stuck(run: Trajectories, arrived: ArrayLike | None = None) -> NDArray[np.int64]:
    """The ids of those who never arrive in this recording. `arrived` is as for `costs`."""
    there = _arrived(checked(run), arrived)
    return np.setdiff1d(run.id, run.id[there])


def _arrived(run: Trajectories, arrived: ArrayLike | None) -> NDArray[np.bool_]:
    groups = list(run.info.get("groups", ()))
    if arrived is None and _ARRIVED in groups and "group" in run.extra:
        return run.extra["group"] == groups.index(_ARRIVED)
    there = np.asarray(arrived)
    if there.dtype != bool or there.shape != run.id.shape:
        raise ValueError(
            f"Say who has arrived, with True or False for each of the {len(run)} rows, as in "
            "arrived=sfm.measure.inside(run, area). Only a run of the apéro knows this by itself."
        )
    return there
