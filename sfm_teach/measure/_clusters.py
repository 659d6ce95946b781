"""Capelle's cluster analysis: who is following whom (sections 3.3.1 and 5.4)."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sfm_teach._checks import known, positive
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Indices, cross, dot, length, pick, unit
from sfm_teach.measure._area import inside
from sfm_teach.measure._frames import checked, count, near, walking_axis
from sfm_teach.measure._lanes import lanes
from sfm_teach.trajectories import Trajectories

_SLACK = 1e-9  # the criteria include their thresholds, whatever the rounding


class Links(NamedTuple):
    """L linked pairs, and the clusters that they form."""

    follower: Indices  # (L,) row numbers
    leader: Indices
    lines: NDArray[np.float64]  # (L, 2, 2): from follower to leader, the short way round
    cluster: Indices  # for every row, the lowest id in its cluster; −1 for someone with no link


def links(
    run: Trajectories,
    area: Any = None,
    *,
    max_along: float = 10.0,
    max_across: float = 0.5,
    max_velocity_gap: float = 1.0,
    max_turn: float = 20.0,
    max_bearing: float = 20.0,
    aligned: bool = False,
    uninterrupted: bool = False,
    axis: str | None = None,
    **misspelt: Any,
) -> Links:
    """Link two people in the area if they meet five criteria. The defaults are Capelle's.

    1. max_along         m, between them along the corridor
    2. max_across        m, between them across it
    3. max_velocity_gap  m/s, the length of the difference of their velocities
    4. max_turn          degrees between the ways they are moving
    5. max_bearing       degrees from the way the follower is moving to where the leader is

    The corridor runs along `axis`, "x" or "y": by default the one along which people mostly walk.
    `aligned` measures 1 and 2 along and across the follower's own motion instead. `uninterrupted` admits
    only the nearest person ahead within 1 and 2 as a leader, so that a stranger in between breaks the
    chain. Someone at rest has no direction, and no links. A pair counts once.
    """
    known(misspelt, links.__kwdefaults__ or {}, "criterion")
    reach = [positive("max_along", max_along, or_zero=True), positive("max_across", max_across, or_zero=True)]
    gap = positive("max_velocity_gap", max_velocity_gap, or_zero=True)
    turn, bearing = _cosine("max_turn", max_turn), _cosine("max_bearing", max_bearing)
    rows = np.flatnonzero(inside(run, area))
    along_y = walking_axis(run, rows, axis)
    velocity = np.asfortranarray(run.velocity)
    heading, moving = unit(velocity), length(velocity) > _SLACK
    search = math.hypot(*reach) if aligned else reach[:: -1 if along_y else 1]

    found, nearest = [], np.full(len(run), np.inf)
    for one, other, apart in near(run, rows, search):
        for me, you, offset in [(one, other, apart), (other, one, -apart)]:
            mine = pick(heading, me)
            if aligned:
                along, across = dot(offset, mine), cross(offset, mine)
            else:
                along, across = offset[:, along_y] * np.sign(mine[:, along_y]), offset[:, 1 - along_y]
            close = (np.abs(along) <= reach[0] + _SLACK) & (np.abs(across) <= reach[1] + _SLACK)
            if uninterrupted:
                close &= along > 0
                np.minimum.at(nearest, me[close], along[close])
            linked = (
                (close & moving[me] & moving[you])
                & (length(pick(velocity, me) - pick(velocity, you)) <= gap + _SLACK)
                & (dot(mine, pick(heading, you)) >= turn - _SLACK)
                & (dot(mine, unit(offset)) >= bearing - _SLACK)
            )
            found.append((me[linked], you[linked], along[linked]))

    me, you, along = map(np.concatenate, zip(*found, strict=True))
    unbroken = along <= nearest[me] + _SLACK
    me, you = me[unbroken], you[unbroken]
    _, once = np.unique(np.minimum(me, you).astype(np.int64) * len(run) + np.maximum(me, you), True)
    follower, leader = me[once], you[once]
    start = run.position[follower]
    lines = np.stack([start, start + Space(run.period).displacement(run.position[leader], start)], axis=1)
    return Links(follower, leader, lines, _label(run, follower, leader))


def linked_pairs(run: Trajectories, area: Any = None, **criteria: Any) -> pd.Series:
    """The number of `links` in each frame. This is the thesis's N_C: five people in a row make ten."""
    return count(run, links(run, area, **criteria).follower, "linked_pairs")


def clusters(run: Trajectories, area: Any = None, **criteria: Any) -> pd.Series:
    """The number of groups joined by `links` in each frame. Five people in a row make one."""
    return count(run, links(run, area, **criteria).cluster == _ids(run), "clusters")


def lanes_by_window(
    run: Trajectories, windows: Iterable[float], *, axis: str | None = None, **criteria: Any
) -> pd.DataFrame:
    """Mean linked pairs, clusters and lanes, for each length W_C in m of a window in mid-corridor.

    A count that grows with the window says something about the window, and not only about the crowd.
    """
    if not len(checked(run)) or not np.iterable(windows):
        raise ValueError("Give a run with people in it and a list of lengths, as in windows=[10, 20, 30].")
    along = walking_axis(run, slice(None), axis)
    low, high = run.position.min(axis=0) - 1, run.position.max(axis=0) + 1
    for each, size in enumerate(run.period):
        if size:
            low[each], high[each] = 0, size
    middle, rows = (low[along] + high[along]) / 2, []
    for window in (positive("window", window) for window in windows):
        low[along], high[along] = middle - window / 2, middle + window / 2
        area = shapely.box(*low, *high)
        found = links(run, area, axis="xy"[along], **criteria)
        totals = np.array([len(found.follower), np.sum(found.cluster == _ids(run))])
        rows.append([window, *totals / len(run.times), lanes(run, area, axis="xy"[along]).mean()])
    return pd.DataFrame(rows, columns=["window", "linked_pairs", "clusters", "lanes"]).set_index("window")


def _label(run: Trajectories, follower: Indices, leader: Indices) -> Indices:
    graph = coo_array((np.ones(len(follower), dtype=bool), (follower, leader)), shape=(len(run), len(run)))
    groups, group = connected_components(graph, directed=False)
    lowest = np.full(groups, np.iinfo(np.int64).max)
    np.minimum.at(lowest, group, _ids(run))
    return np.where(np.bincount(group)[group] > 1, lowest[group], -1)


def _ids(run: Trajectories) -> Indices:
    """The ids, shifted if any is negative. They outlast a frame, so a cluster keeps its colour."""
    return run.id - run.id.min(initial=0)


def _cosine(name: str, degrees: float) -> float:
    if positive(name, degrees, or_zero=True) > 180:
        raise ValueError(f"{name} must be at most 180 degrees; got {degrees}.")
    return float(np.cos(np.radians(degrees)))
