"""Velocities and walking directions from positions, for experiments, which record only where people were."""

import numpy as np
from numpy.typing import NDArray

from sfm_teach._tracks import ROUNDING, Tracks

Array = NDArray[np.float64]

_WINDOW = 0.2  # s to each side: five frames at 25 per second, the usual choice in PedPy
_NEAR = 0.5  # m to each side: more than a head sways, and less than a bend is long
_FAR = 4.0  # m to each side: farther than anyone is pushed back


def estimate_velocity(tracks: Tracks, time: Array) -> Array:
    """Displacement over time, between the nearest samples that are 0.2 s or more before and after.

    Where the track ends on one side, only the other side is used. A track of one sample has no displacement
    of its own, so it borrows that of the gaps beside it. Someone who is seen only once gets zero.
    """
    velocity = np.zeros((len(time), 2))
    if not (tracks.joined | tracks.gap).any():
        return velocity
    time, path, (first, last) = time[tracks.order], tracks.path(), tracks.ends()
    # Lay the tracks end to end on one clock that a search can use.
    clock = np.append(0, np.cumsum(np.where(tracks.joined, np.minimum(np.diff(time), _WINDOW), _WINDOW)))
    row = np.arange(len(time))
    before = np.searchsorted(clock, clock - _WINDOW + ROUNDING, side="right") - 1
    after = np.searchsorted(clock, clock + _WINDOW - ROUNDING)
    before, after = np.where(before < first, row, before), np.where(after > last, row, after)

    short = before == after  # the track is shorter than the window: take all of it
    before[short], after[short] = first[short], last[short]
    alone = before == after
    before[1:] -= alone[1:] & tracks.gap
    after[:-1] += alone[:-1] & tracks.gap

    elapsed = np.maximum(time[after] - time[before], 1e-12)
    velocity[tracks.order] = (path[after] - path[before]) / elapsed[:, None]
    return velocity


def estimate_forwards(tracks: Tracks, velocity: Array) -> Array:
    """For each row, a unit vector along the path, which points the way that the person is getting on.

    The path runs from where they were 0.5 m ago to where they will be in 0.5 m, so it follows any bend.
    Someone who is pushed back doubles back sharply, and for a while runs against the 4 m before and after.
    There the longer view says which way is forwards.
    """
    forwards = _unit(velocity)  # for those who get nowhere
    if not tracks.joined.any():
        return forwards
    path, (first, last) = tracks.path(), tracks.ends()
    walked = np.append(0, np.cumsum(np.where(tracks.joined, np.hypot(*tracks.move.T), 0)))
    behind = path - path[_first_beyond(path, walked, first)]
    ahead = path[_first_beyond(path, walked, last)] - path
    near = _unit(behind + ahead)

    # Sway and jitter lengthen the path of someone who stands, so the long view counts only progress.
    progress = np.append(0, np.cumsum(np.where(tracks.joined, _dot(tracks.move, near[:-1]), 0)))
    progress = np.maximum.accumulate(progress + walked[first])  # each track starts beyond the one before
    earlier = np.maximum(np.searchsorted(progress, progress - _FAR - 1e-4), first + 1) - 1
    later = np.minimum(np.searchsorted(progress, progress + _FAR + 1e-4), last)
    far = path[later] - path[earlier]
    gets_on = np.hypot(*far.T) > 0.15 * (progress[later] - progress[earlier])  # or else has turned round

    doubles_back = _dot(_unit(behind), _unit(ahead)) < -0.3
    doubles_back &= np.minimum(np.hypot(*behind.T), np.hypot(*ahead.T)) >= _NEAR
    near[doubles_back] = _unit((behind - ahead)[doubles_back])  # there the two nearly cancel
    turns = np.cumsum(doubles_back)
    against = _dot(near, _unit(far)) < np.where(doubles_back, 0, -0.5)
    against &= gets_on & (turns[later] > turns[earlier])
    against |= ~gets_on & doubles_back & (_dot(near, velocity[tracks.order]) < 0)
    near[against] *= -1
    moved = near.any(axis=1)
    forwards[tracks.order[moved]] = near[moved]
    return forwards


def _first_beyond(path: Array, walked: Array, end: NDArray[np.intp]) -> NDArray[np.intp]:
    """Going from each row towards its `end`, the first row that is 0.5 m away, or else that end.

    Nobody gets farther than they walk, so the search can skip what is still missing. Its least stride
    grows, so that a long wait takes few rounds.
    """
    found, stride = np.arange(len(path)), _NEAR / 20
    rows = np.flatnonzero(found != end)
    onwards, reach = bool((end > found).any()), _NEAR + 1e-4  # no round number, which rounding would decide
    missing = np.full(len(rows), reach)
    while len(rows):
        skip, now = np.maximum(missing, stride), found[rows]
        if onwards:
            found[rows] = np.clip(np.searchsorted(walked, walked[now] + skip), now + 1, end[rows])
        else:
            found[rows] = np.clip(np.searchsorted(walked, walked[now] - skip) - 1, end[rows], now - 1)
        missing = reach - np.hypot(*(path[found[rows]] - path[rows]).T)
        searching = (missing > 0) & (found[rows] != end[rows])
        rows, missing, stride = rows[searching], missing[searching], 1.5 * stride
    return found


def _dot(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 0] + a[:, 1] * b[:, 1]


def _unit(vectors: Array) -> Array:
    """Length one, or zero for what is no more than rounding."""
    size = np.hypot(*vectors.T)
    return vectors / np.where(size > 1e-7, size, np.inf)[:, None]
