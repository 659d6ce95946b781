"""Walk through a table by frame, by track or by neighbour, with no Python loop over people."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import cKDTree

from sfm_teach._checks import known
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Indices, Vectors, pick
from sfm_teach.trajectories import Trajectories

_BATCH = 10_000  # rows or pairs at once: enough to be fast, and few enough to stay in the processor's cache


def checked(run: Any) -> Trajectories:
    if not isinstance(run, Trajectories):
        raise ValueError(
            "Measures need Trajectories, from sim.run(seconds) or sfm.read_trajectories(path); "
            f"got a {type(run).__name__}."
        )
    return run


def frame_of(run: Trajectories) -> Indices:
    """For each row, the number of its frame."""
    return np.searchsorted(run.times, run.time)


def over_time(run: Trajectories, values: ArrayLike, name: str) -> pd.Series:
    """One value per frame, as a Series."""
    return pd.Series(values, pd.Index(run.times, name="time"), name=name)


def count(run: Trajectories, rows: NDArray, name: str) -> pd.Series:
    """How many of these rows are in each frame."""
    return over_time(run, np.bincount(frame_of(run)[rows], minlength=len(run.times)), name)


def per_frame(run: Trajectories, values: NDArray, name: str) -> pd.Series:
    """The mean in each frame of one value per row. NaN is left out, and a frame with no value is NaN."""
    valid = ~np.isnan(values)
    frame, frames = frame_of(run)[valid], len(run.times)
    total, number = np.bincount(frame, values[valid], frames), np.bincount(frame, minlength=frames)
    return over_time(run, total / np.where(number, number, np.nan), name)


def near(run: Trajectories, rows: Indices, reach: ArrayLike) -> Iterator[tuple[Indices, Indices, Vectors]]:
    """Pairs of these rows that share a frame and are within `reach` (one length, or two) along x and y.

    Yields batches of one row, the other row, and the offset from the first to the second.
    """
    space, frame, position = Space(run.period), frame_of(run)[rows], np.asfortranarray(run.position)
    scale = np.maximum(np.broadcast_to(reach, 2), 1e-6) * (1 + 1e-9)
    # In units of the reach, and with the frames stacked two units apart, one k-d tree finds them all.
    box = np.array([size or 0 for size in run.period]) / scale
    loops = Space([size or None for size in box])
    for batch in np.split(np.arange(len(rows)), np.unique(np.searchsorted(frame, frame[_BATCH::_BATCH]))):
        searched = rows[batch]
        stack = np.column_stack([loops.wrap(pick(position, searched) / scale), 2 * frame[batch]])
        tree = cKDTree(stack, boxsize=[*box, 0] if box.any() else None, balanced_tree=False)
        pairs = tree.query_pairs(1, p=np.inf, output_type="ndarray")
        for first in range(0, len(pairs) + 1, _BATCH):
            one, other = searched[pairs[first : first + _BATCH].T]
            yield one, other, space.displacement(pick(position, other), pick(position, one))


def walking_axis(run: Trajectories, rows: Any, axis: str | None) -> int:
    """0 for x and 1 for y. Unless it is given, the axis along which these rows mostly walk, or want to."""
    if axis is not None:
        known([axis], ["x", "y"], "axis")
        return "xy".index(axis)
    wish = run.forwards()[rows] if "direction_x" in run.extra else np.zeros((0, 2))
    along_x, along_y = np.sum((wish if wish.any() else run.velocity[rows]) ** 2, axis=0)
    return int(along_y > along_x if along_x + along_y else not run.period[0] and bool(run.period[1]))
