"""Two streams at one door: who has the door, and for how long."""

from typing import Any

import pandas as pd

from sfm_teach.measure._flow import passages
from sfm_teach.trajectories import Trajectories


def turns(run: Trajectories, line: Any) -> pd.DataFrame:
    """One row per turn: an unbroken series of `passages` through the line in the same direction.

    Columns: start and end, the times of its first and last passage; sign, as in `passages`; people.
    If two equal streams passed in random order, the mean turn would be close to two people long.
    """
    table = passages(run, line)
    turn = (table.sign != table.sign.shift()).cumsum().to_numpy()
    columns = {"start": ("time", "min"), "end": ("time", "max"), "sign": ("sign", "first")}
    return table.groupby(turn).agg(**columns, people=("id", "size")).reset_index(drop=True)
