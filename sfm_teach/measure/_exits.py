"""Who left a building, when and where."""

import numpy as np
import pandas as pd

from sfm_teach.trajectories import Trajectories


def exit_times(run: Trajectories) -> pd.DataFrame:
    """A row for each person who left a `scenes.building`: `id`, `time` and `exit`, in order of time.

    `exit` is an index into `plan.exits`. `time` is that of the first frame without the person, so it is late
    by less than the run's `every`. Whoever is still there in the last frame has no row.
    """
    groups = list(run.info.get("groups", ())) if isinstance(run, Trajectories) else []
    if groups[:1] != ["to exit 0"] or "group" not in run.extra:
        raise ValueError(
            "exit_times needs a run of sfm.scenes.building, as sim.run returns it. "
            "For another recording, use sfm.measure.crossings with a line across the door."
        )
    last = len(run) - 1 - np.unique(run.id[::-1], return_index=True)[1]
    frame = run.times.searchsorted(run.time[last], "right")
    last, frame = last[frame < len(run.times)], frame[frame < len(run.times)]
    left = {"id": run.id[last], "time": run.times[frame], "exit": run.extra["group"][last].astype(np.int64)}
    return pd.DataFrame(left).sort_values(["time", "id"], ignore_index=True)
