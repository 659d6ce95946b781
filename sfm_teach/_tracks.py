"""What a track is: one person's rows, one after the other, up to a break.

Velocities, passages, paths and everything else that looks from one row to the next take their steps from
here, so nothing is ever drawn or counted across a break. There are three kinds of break:

a gap     the next row comes later than both 0.4 s and 2.5 usual steps
a jump    the next row is farther away than anyone could run
a detour  rows were left out, and the velocities show that the person went somewhere else in between
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach._geometry import Space

_FASTEST = 12.0  # m/s: a sprinter
ROUNDING = 1e-3  # s: files round their times
_BLINK = 0.4  # s for which someone may be out of sight, however fast the camera
_JITTER = 0.3  # m by which a tracker may be off from one frame to the next
_SLOWEST_TAG = 5.0  # s: if one person's rows are farther apart than this, they are separate sightings


class Tracks(NamedTuple):
    """The N rows sorted by person and time, and the N − 1 steps from each of them to the next."""

    order: NDArray[np.intp]  # (N,) row numbers
    move: NDArray[np.float64]  # (N − 1, 2), the short way round a periodic seam
    usual: NDArray[np.float64]  # the time that this person's steps usually take
    joined: NDArray[np.bool_]  # the step is part of a track
    gap: NDArray[np.bool_]  # it is not, because the person was out of sight
    jump: NDArray[np.bool_]  # it is not, because nobody could make it

    def number(self) -> NDArray[np.intp]:
        """For each sorted row, the number of its track."""
        return np.append(0, np.cumsum(~self.joined))[: len(self.order)]

    def ends(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """For each sorted row, the first and the last sorted row of its track."""
        number = self.number()
        size = np.bincount(number)
        end = np.cumsum(size)
        return (end - size)[number], end[number] - 1

    def path(self) -> NDArray[np.float64]:
        """For each sorted row, the sum of the moves so far. Its differences ignore periodic seams."""
        moves = np.where((self.joined | self.gap)[:, None], self.move, 0)
        return np.concatenate([np.zeros((1, 2)), np.cumsum(moves, axis=0)])[: len(self.order)]


def longest_step(usual: float | NDArray[np.float64]) -> NDArray[np.float64]:
    """The longest time between two rows that is not yet a gap."""
    return np.maximum(_BLINK, 2.5 * usual) + ROUNDING


def find_tracks(
    ids: NDArray[np.int64],
    time: NDArray[np.float64],
    position: NDArray[np.float64],
    space: Space,
    *,
    velocity: NDArray[np.float64] | None = None,
    frame: NDArray[np.intp] | None = None,
    simulated: bool = False,
) -> Tracks:
    """Cut each person's rows, which come sorted by time, at the breaks.

    Detours can be told only with each row's `velocity` and `frame`. A simulation loses sight of nobody, and
    what it records did happen: from one of its frames to the next there is no break, however far or late.
    """
    order = np.argsort(ids, kind="stable")
    before, after = order[:-1], order[1:]
    same, seconds = ids[before] == ids[after], time[after] - time[before]
    move = space.displacement(position[after], position[before])
    if not same.any():
        return Tracks(order, move, seconds, same, same, same)

    usual = _usual_step(ids[before], seconds, same)
    gap = same & (seconds > longest_step(usual))
    jump = np.zeros_like(same) if simulated else _jumps(np.hypot(*move.T), seconds, same)
    if velocity is not None and frame is not None:
        skips = frame[after] - frame[before] > 1
        step = np.flatnonzero(same & skips & (seconds > _BLINK + ROUNDING))
        expected = (velocity[before[step]] + velocity[after[step]]) / 2 * seconds[step, None]
        gap[step] |= np.hypot(*(move[step] - expected).T) > 1 + np.hypot(*expected.T) / 2
        if simulated:
            gap &= skips
    return Tracks(order, move, usual, same & ~gap & ~jump, gap & ~jump, jump)


def _usual_step(ids: NDArray[np.int64], seconds: NDArray[np.float64], same: NDArray[np.bool_]) -> NDArray:
    """The median step of the recording, or the person's own if they wear a tag that reports less often."""
    common = np.quantile(seconds[same], 0.5, method="lower")
    usual = np.full(len(seconds), common)
    if seconds[same].max() > 1.5 * common:
        steps = pd.Series(seconds[same]).groupby(ids[same])
        own, count = steps.transform("median").to_numpy(), steps.transform("size").to_numpy()
        usual[same] = np.where((count >= 4) & (own > common) & (own <= _SLOWEST_TAG + ROUNDING), own, common)
    return usual


def _jumps(metres: NDArray[np.float64], seconds: NDArray[np.float64], same: NDArray[np.bool_]) -> NDArray:
    """If everyone is too fast, that is a wrong unit and no jump. So a jump must also stand out."""
    with np.errstate(over="ignore"):
        speed = metres / np.where(same, seconds, np.inf)
    far = (speed > _FASTEST * (1 + 1e-4)) & (metres > _JITTER)
    return far & (speed > 5 * np.quantile(speed[same], 0.5, method="lower")) if far.any() else far
