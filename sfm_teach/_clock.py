"""What a frame is: an instant at which everyone who is in sight has one row.

Frames follow each other at the recording's own rate, also while nobody is in sight. People whose rows have
timestamps of their own, as radio tags give them, are first brought onto one clock.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfm_teach._tracks import Tracks, longest_step

Array = NDArray[np.float64]

_MOST_EMPTY = 2_000_000  # frames that a short recording may gain: 22 hours at 25 per second


def tolerance(times: Array) -> float:
    """How far apart two times may be and still mean the same frame. Unix times are exact to 0.2 µs only."""
    if not len(times):
        return 1e-9
    interval = (times[-1] - times[0]) / (len(times) - 1) if len(times) > 1 else np.inf
    return float(max(min(1e-6, interval / 1000), 4 * np.spacing(max(abs(times[0]), abs(times[-1])))))


def distinct(time: Array) -> Array:
    """The different values among sorted times."""
    return time[np.flatnonzero(np.diff(time, prepend=-np.inf))]


def frame_steps(times: Array) -> tuple[float, Array]:
    """The time from frame to frame, and how many of those lie between each of these times and the next.

    If the short gaps are not all whole numbers of frames, the times are rounded or the clock is unsteady.
    Then each of them counts as one.
    """
    gaps = np.diff(times)
    usual = np.quantile(gaps, 0.5, method="lower")
    short = gaps <= longest_step(usual)
    with np.errstate(over="ignore", invalid="ignore"):
        interval = gaps[gaps <= 1.25 * gaps.min()].mean()
        steps = gaps / interval
        # At 80 frames per second, times to 0.01 s are steady too, but a frame seems to be missing in five.
        whole = np.abs(steps - np.rint(steps))[short].max() <= 0.2 and interval > usual / 4
        rounded = usual < 0.021 and np.mean(steps[short] > 1.5) > 0.05 and steps[short].max() < 2.5
        if whole and not rounded:
            return float(interval), np.maximum(np.rint(steps), 1)
        interval = gaps[short].mean()
        return float(interval), np.where(short, 1, np.rint(gaps / interval))


def all_frames(seen: Array) -> tuple[Array, float]:
    """These times and those of the empty frames between them, and the seconds of pause that were left out.

    A pause is left out only if its frames would take far more memory than the rows do.
    """
    if len(seen) < 2:
        return seen, 0.0
    steps = frame_steps(seen)[1]
    longest_last = np.argsort(steps, kind="stable")
    left_out = longest_last[~(np.cumsum(steps[longest_last] - 1) <= max(_MOST_EMPTY, 100 * len(seen)))]
    steps[left_out] = 1
    number = np.append(0, np.cumsum(steps))
    times = np.interp(np.arange(number[-1] + 1), number, seen)
    return distinct(times), float(np.diff(seen)[left_out].sum())


def without_noise(time: Array, tracks: Tracks) -> Array:
    """Sorted times, in which those that differ only as 0.3 and 0.1 + 0.2 do are made equal."""
    if not tracks.joined.any():
        return time
    gaps = np.diff(time)
    noise = min(tolerance(time[[0, -1]]), np.diff(time[tracks.order])[tracks.joined].min() / 1000)
    if not ((gaps > 0) & (gaps <= noise)).any():
        return time
    starts = np.append(True, gaps > noise)
    return time[starts][np.cumsum(starts) - 1]


def on_own_clocks(time: Array, tracks: Tracks) -> bool:
    """Whether others are seen between two rows of a person who has missed none of their own."""
    stamp = np.cumsum(np.diff(time, prepend=time[:1]) > 0)[tracks.order]
    ordinary = tracks.joined & (np.diff(time[tracks.order]) <= 1.5 * tracks.usual)
    return bool(np.count_nonzero(ordinary & (np.diff(stamp) > 1)) >= 3)


class Samples(NamedTuple):
    """New rows, each a `share` of the way from one old row to the next of its track."""

    time: Array
    before: NDArray[np.intp]
    after: NDArray[np.intp]
    share: Array  # from 0 to 1
    beyond: Array  # s by which the frame lies past an end of its track: half a frame at most


def on_one_clock(ids: NDArray[np.int64], time: Array, tracks: Tracks) -> Samples:
    """Sample every track at the usual rate, between the frames that are nearest to its two ends."""
    order, start = tracks.order, time[0]
    seconds = np.diff(time[order])[tracks.joined]
    interval = max(np.quantile(seconds, 0.5, method="lower"), seconds.mean() / 4)
    interval = float(f"{interval:.4g}")  # so that the noise in Unix times does not add up
    common, steps = frame_steps(distinct(time))
    if abs(common / interval - 1) < 1e-3:  # the frames are there already, and some people only miss many
        interval = (time[-1] - start) / steps.sum()
    tick = (time[order] - start) / interval
    first, last = (np.unique(end) for end in tracks.ends())
    begin, end = np.floor(tick[first] + 0.499), np.floor(tick[last] + 0.499)
    # After a jump, the same person's next track may begin in the frame in which this one ends.
    begin[1:] += (ids[order[first[1:]]] == ids[order[last[:-1]]]) & (begin[1:] == end[:-1])
    size = (end - begin + 1).astype(np.intp)
    track = np.repeat(np.arange(len(size)), size)
    frame = begin[track] + np.arange(len(track)) - (np.cumsum(size) - size)[track]

    # Lay the tracks end to end on one clock that a search can use.
    offset = np.cumsum(size + 4) - size - begin
    before = np.searchsorted(tick + offset[tracks.number()], frame + offset[track], side="right") - 1
    before = np.clip(before, first[track], np.maximum(last - 1, first)[track])
    after = np.minimum(before + 1, last[track])
    within = np.clip(frame, tick[before], tick[after])
    share = (within - tick[before]) / np.where(after > before, tick[after] - tick[before], np.inf)
    columns = start + frame * interval, order[before], order[after], share, (frame - within) * interval
    by_time = np.argsort(frame, kind="stable")
    return Samples(*(column[by_time] for column in columns))
