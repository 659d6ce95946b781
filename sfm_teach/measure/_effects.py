"""Has a run settled? Capelle watches the sum of the effects (section 3.1.3)."""

import numpy as np
import pandas as pd

from sfm_teach.measure._frames import checked, count, per_frame
from sfm_teach.trajectories import Trajectories


def sum_of_effects(run: Trajectories) -> pd.DataFrame:
    """The size of each person's net acceleration along x and along y, added up over the crowd. In m/s².

    It falls while people sort themselves out, and is level once they have. A run recorded with
    `forces=True` gives the sum of the forces. Any other gives the change of velocity to the next frame,
    which includes what the rules did, and leaves the last frame NaN.
    """
    names = [key[:-2] for key in checked(run).extra if key.startswith("force_") and key.endswith("_x")]
    if names:
        net = np.sum([run.vectors(name) for name in names], axis=0)
    else:
        before, after, _ = run.steps()
        net = np.full((len(run), 2), np.nan)
        net[before] = (run.velocity[after] - run.velocity[before]) / (run.time[after] - run.time[before])[
            :, None
        ]
    people = count(run, np.arange(len(run)), "people")
    return pd.DataFrame(
        {axis: people * per_frame(run, np.abs(net[:, i]), axis) for i, axis in enumerate("xy")}
    )
