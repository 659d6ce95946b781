"""Who passes a line, and when."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from sfm_teach._checks import points, positive
from sfm_teach._clock import tolerance
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Numbers, Vectors, cross, dot, length, unit
from sfm_teach.measure._density import as_direction
from sfm_teach.measure._frames import checked, over_time
from sfm_teach.trajectories import Trajectories

_ON = 1e-8  # m: this near to the line is on it, wherever on the map it lies


def passages(run: Trajectories, line: Any, *, sway: float = 0.5) -> pd.DataFrame:
    """The time, id and sign of every passage through the line ((x0, y0), (x1, y1)), in order of time.

    The sign is +1 from left to right, looking from the line's first point to its second: towards +x if it
    is drawn upwards. Times are interpolated between frames, and every lap of a ring counts.
    Someone who stands on the line, or is first seen on it, passes when they leave it.

    A head sways, so someone on the line crosses it again and again. Crossings between which a person stays
    within `sway` metres of the line are one passage, at the first of them, or none if they cancel.
    """
    ends, (before, after, move) = _ends(line), checked(run).steps()
    half = (ends[1:] - ends[:1]) / 2
    offset = Space(run.period).displacement(run.position, ends[:1] + half)
    rightwards = cross(offset, unit(half))  # each row's distance from the line
    rightwards[np.abs(rightwards) < _ON] = 0
    start, end = rightwards[before], rightwards[after]
    # Someone on the line is still on the side that their track was last on, if it was on any.
    begins = before != np.append(-1, after[:-1])
    side = np.sign(start)[np.maximum.accumulate(np.where(begins | (start != 0), np.arange(len(start)), 0))]
    # The two differ by the move, unless the far side of a ring lies between them.
    joined = np.abs(end - start - cross(move, unit(half))) < 1e-6
    step = np.flatnonzero(joined & (end != 0) & (np.sign(end) != side))
    fraction = start[step] / (start[step] - end[step])
    hit = Space(run.period).displacement(offset[before[step]] + fraction[:, None] * move[step], 0 * half)
    on_line = np.abs(dot(hit, unit(half))) <= length(half) + _ON
    step, fraction = step[on_line], fraction[on_line]

    ids, sign = run.id[before[step]], np.where(end[step] > 0, 1, -1)
    time = run.time[before[step]] + fraction * (run.time[after[step]] - run.time[before[step]])
    strayed = np.cumsum(begins | (np.abs(start) >= positive("sway", sway, or_zero=True) - _ON))[step]
    fresh = np.ones(len(step), dtype=bool)
    fresh[1:] = (strayed[1:] != strayed[:-1]) | (sign[1:] == sign[:-1])
    passed = np.bincount(np.cumsum(fresh) - 1, sign) != 0
    table = pd.DataFrame({"time": time, "id": ids, "sign": sign})[fresh][passed]
    return table.sort_values("time", kind="stable", ignore_index=True)


def crossings(run: Trajectories, line: Any, direction: ArrayLike | None = None) -> Numbers:
    """The times of the `passages` through a line, in s: all of them, or those towards `direction`."""
    table = passages(run, line)
    if direction is not None:
        side = cross(as_direction(direction), unit(np.diff(_ends(line), axis=0)))[0]
        if abs(side) < 1e-9:
            raise ValueError(f"direction {direction} runs along the line. Give one that crosses it.")
        table = table[table.sign == np.sign(side)]
    return table.time.to_numpy(copy=True)


def cumulative_count(run: Trajectories, line: Any, direction: ArrayLike | None = None) -> pd.Series:
    """N(t): the number of passages so far. Its slope is the flow."""
    times = crossings(run, line, direction)
    return over_time(run, np.searchsorted(times, run.times + tolerance(run.times)), "cumulative_count")


def flow(run: Trajectories, line: Any, direction: ArrayLike | None = None) -> float:
    """One over the mean time gap between passages, in 1/s (Capelle, equation 2.1). NaN without a gap."""
    gaps = np.diff(crossings(run, line, direction))
    return float(1 / gaps.mean()) if gaps.any() else np.nan


def _ends(line: Any) -> Vectors:
    ends = points("line", shapely.get_coordinates(line) if isinstance(line, shapely.Geometry) else line)
    if len(ends) != 2 or (ends[0] == ends[1]).all():
        raise ValueError(f"line must be two different points, as in ((0, 0), (0, 4)); got {ends.tolist()}.")
    return ends
