"""Read a file of trajectories."""

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from sfm_teach.data.trajectories import Trajectories


def read_trajectories(
    path: str | PathLike[str],
    *,
    fps: float | None = None,
    unit: str | None = None,
    columns: Sequence[str] | None = None,
) -> Trajectories:
    """Read PeTrack text."""
    header = "".join(re.findall(r"(?m)^#.*\n", Path(path).read_text(errors="replace")))
    if fps is None and (found := re.search(r"framerate: *([\d.]+)", header)):
        fps = float(found[1])
    if unit is None and (found := re.search(r"(?:x/|in )(cm|m)", header)):
        unit = found[1]
    if fps is None or unit is None:
        raise ValueError(f"{path} does not state both its frame rate and its unit. Give fps= and unit=.")
    table = pd.read_csv(path, sep=r"\s+", comment="#", header=None)
    table = table.rename(columns=dict(enumerate(columns or ["id", "frame", "x", "y"])))
    position = table[["x", "y"]].to_numpy() / {"m": 1, "cm": 100, "mm": 1000}[unit]
    return Trajectories(table["id"], table["frame"] / fps, position, info={"fps": fps})
