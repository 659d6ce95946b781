"""Velocities from positions, for experiments, which record only where people were."""

import numpy as np
from numpy.typing import NDArray

from sfm_teach.engine.space import Space

WINDOW = 0.2  # s to each side: five frames at 25 per second, the usual choice in PedPy
_SLACK = 1e-3  # s: files round their times


def estimate_velocity(
    ids: NDArray[np.int64], time: NDArray[np.float64], position: NDArray[np.float64], space: Space
) -> NDArray[np.float64]:
    """Displacement over time, between the nearest samples that are 0.2 s or more before and after.

    Where the track ends or has a gap on one side, only the other side is used. A sample between two gaps
    looks across them. Someone who is seen only once gets zero. The rows come sorted by time.
    """
    velocity = np.zeros(position.shape)
    order = np.argsort(ids, kind="stable")
    ids, time, path = ids[order], time[order], position[order]
    same, step = ids[1:] == ids[:-1], np.diff(time)
    if not same.any():
        return velocity
    if any(space.period):  # unroll the tracks
        path[1:] = path[0] + np.cumsum(space.displacement(path[1:], path[:-1]), axis=0)

    # Cut the tracks at their gaps, and lay the pieces end to end on one clock that a search can use.
    joined = same & (step <= max(2 * WINDOW, 2.5 * np.median(step[same])))
    piece = np.concatenate([[0], np.cumsum(~joined)])
    clock = np.concatenate([[0], np.cumsum(np.where(joined, np.minimum(step, WINDOW), WINDOW))])
    first, last = _ends(piece)
    row = np.arange(len(ids))
    before = np.searchsorted(clock, clock - WINDOW + _SLACK, side="right") - 1
    after = np.searchsorted(clock, clock + WINDOW - _SLACK)
    before, after = np.where(before < first, row, before), np.where(after > last, row, after)

    short = before == after  # the piece is shorter than the window: take all of it
    before[short], after[short] = first[short], last[short]
    alone = before == after
    before[1:] -= alone[1:] & same
    after[:-1] += alone[:-1] & same

    elapsed = np.maximum(time[after] - time[before], 1e-12)
    velocity[order] = (path[after] - path[before]) / elapsed[:, None]
    return velocity


def _ends(piece: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each row, the first and the last row of its piece."""
    size = np.bincount(piece)
    end = np.cumsum(size)
    return (end - size)[piece], end[piece] - 1
