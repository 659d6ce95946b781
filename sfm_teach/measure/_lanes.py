"""Lanes as bands of one direction, how pure they are, and what chance alone would give."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from sfm_teach._checks import positive
from sfm_teach.engine.vectors import Indices, Numbers
from sfm_teach.measure._area import goes_round, inside, located
from sfm_teach.measure._frames import frame_of, over_time, per_frame, walking_axis
from sfm_teach.trajectories import Trajectories

_CELLS = 8  # of the profile's grid, per smoothing length
_TAIL = 4  # smoothing lengths, beyond which a person adds nothing to the profile


def lanes(
    run: Trajectories, area: Any = None, *, smoothing: float = 0.35, fewest: int = 1, axis: str | None = None
) -> pd.Series:
    """The number of bands of one walking direction, side by side across the area.

    Look down the corridor, and count each person as +1 or −1 by the way they are going. Blur that profile
    with a Gaussian of `smoothing` metres: a lane is a stretch over which it keeps its sign, with at least
    `fewest` people in it. The corridor runs along `axis`, "x" or "y": by default the one along which
    people mostly walk. A crowd with no order has such bands too, so look at `lane_order` as well.
    """
    smoothing, fewest = positive("smoothing", smoothing), int(positive("fewest", fewest))
    rows, across, sign, ring = _cross_section(run, area, axis, _TAIL * smoothing)
    real, frame = rows >= 0, frame_of(run)[np.where(rows >= 0, rows, ~rows)]
    # Lay the frames end to end on one grid, and shorten every stretch that is too wide to blur across.
    cell = np.rint((across - across[np.searchsorted(frame, frame)]) * _CELLS / smoothing)
    apart = _TAIL * _CELLS + 1
    gaps = np.where(np.diff(frame, prepend=-1), apart, np.minimum(np.diff(cell, prepend=0), apart))
    cell = np.cumsum(gaps).astype(np.intp)
    grid = np.bincount(cell, sign, 1).astype(float)
    profile = gaussian_filter1d(grid, _CELLS, mode="constant", truncate=_TAIL)[cell]

    decided = real & (np.abs(profile) > 1e-12)
    frame, way = frame[decided], np.sign(profile[decided])
    band = _bands(frame, way, ring)
    large = np.bincount(band)[band] >= fewest
    first = np.unique(_bands(frame[large], way[large], ring), return_index=True)[1]
    number = np.bincount(frame[large][first], minlength=len(run.times))
    occupied = np.bincount(frame_of(run)[rows[real]], minlength=len(run.times)) > 0
    return over_time(run, np.where(occupied, number, np.nan), "lanes")


def lane_order(
    run: Trajectories, area: Any = None, *, reach: float = 0.4, axis: str | None = None
) -> pd.Series:
    """How well the two directions are sorted: 1 in perfect lanes, and near 0 when they are well mixed.

    Each person looks up and down the corridor at the others within `reach` metres to either side, and
    scores ((same − opposite) / (same + opposite))². This is the mean score. With n others in view,
    chance alone scores about 1/n: compare with `lane_order(shuffled(run, area), area)`.
    """
    reach = positive("reach", reach) + 1e-9
    rows, across, sign, _ = _cross_section(run, area, axis, reach)
    real, frame = rows >= 0, frame_of(run)[np.where(rows >= 0, rows, ~rows)]
    # Lay the frames end to end on one line, too far apart to see each other.
    gaps = np.minimum(np.diff(across, prepend=across[:1]), 2 * reach)
    place = np.cumsum(np.where(np.diff(frame, prepend=-1), 2 * reach, gaps))
    first, last = np.searchsorted(place, place - reach), np.searchsorted(place, place + reach, "right")
    running, others = np.append(0, np.cumsum(sign)), last - first - 1
    score = np.full(len(run), np.nan)
    score[rows[real]] = (((running[last] - running[first] - sign) / np.where(others, others, np.nan)) ** 2)[
        real
    ]
    return per_frame(run, score, "lane_order")


def shuffled(run: Trajectories, area: Any = None, *, seed: int = 0) -> Trajectories:
    """The control: everyone stays where they are, but those in the area swap velocities at random.

    Desired directions and groups go with the velocities, and each frame is dealt anew. Whatever a measure
    still finds in this crowd, it would find without any lanes.
    """
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise ValueError(f"seed must be a whole number, 0 or more; got {seed!r}.")
    rows = np.flatnonzero(inside(run, area))
    donor = np.arange(len(run))
    donor[rows] = rows[np.lexsort((np.random.default_rng(seed).random(len(rows)), run.time[rows]))]
    control = run.shifted(0)  # a copy
    control.velocity = run.velocity[donor]
    for name in {"group", "direction_x", "direction_y"} & set(run.extra):
        control.extra[name] = run.extra[name][donor]
    control.info["shuffled"] = int(seed)
    return control


def _cross_section(
    run: Trajectories, area: Any, axis: str | None, margin: float
) -> tuple[Indices, Numbers, Numbers, bool]:
    """Row, place across the corridor and direction (±1) of those in the area, sorted by frame and place.

    The last value says whether the cross-section is a ring. If so, people within `margin` of the seam
    appear again on its other side, with ~row for their row.
    """
    within, position = located(run, area)
    along = walking_axis(run, within, axis)
    sign = np.sign(run.velocity[:, along])
    if "direction_x" in run.extra:  # someone who is held up still belongs to a lane
        sign = np.where(sign, sign, np.sign(run.vectors("direction")[:, along]))
    rows = np.flatnonzero(within & (sign != 0))
    across, labels = position[rows, 1 - along], rows
    if ring := goes_round(run, area, 1 - along):
        size = run.period[1 - along] or 0
        across = across % size
        low, high = across < margin, across > size - margin
        across = np.concatenate([across, across[low] + size, across[high] - size])
        rows, labels = np.r_[rows, rows[low], rows[high]], np.r_[rows, ~rows[low], ~rows[high]]
    order = np.lexsort((across, run.time[rows]))
    return labels[order], across[order], sign[rows[order]], ring


def _bands(frame: Indices, way: Numbers, ring: bool) -> Indices:
    """Number the runs of people who share a frame and a way. On a ring the last may join the first."""
    band = np.cumsum((np.diff(frame, prepend=-1) != 0) | (np.diff(way, prepend=0) != 0))
    first, last = np.searchsorted(frame, frame), np.searchsorted(frame, frame, "right") - 1
    return np.where(ring & (band == band[last]) & (way == way[first]), band[first], band)
