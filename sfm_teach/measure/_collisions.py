"""What bodies cannot do, but simulated people may: overlap, walk over each other, go through walls."""

import itertools

import numpy as np
import pandas as pd
import shapely

from sfm_teach._checks import positive
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import TINY, Numbers, cross, dot, length
from sfm_teach.measure._frames import checked, count, near
from sfm_teach.trajectories import Trajectories


def overlaps(run: Trajectories, *, radius: float | None = None, depth: float = 0.0) -> pd.Series:
    """The number of pairs whose bodies overlap by more than `depth` metres, in each frame.

    `radius` is the recorded one unless given. An experiment records none, so there it must be given.
    """
    size, depth = _radii(run, radius), positive("depth", depth, or_zero=True)
    found = [
        one[size[one] + size[other] - length(offset) > depth + 1e-9]
        for one, other, offset in near(run, np.arange(len(run)), 2 * size.max(initial=0))
    ]
    return count(run, np.concatenate(found), "overlaps")


def walkovers(run: Trajectories, *, radius: float | None = None) -> pd.Series:
    """The number of walkovers that have begun since the frame before. `.sum()` gives the total.

    A walkover begins when one person's centre enters another's body, and lasts until it has left again.
    People are taken to move straight from frame to frame, so a quick one between two frames counts too.
    """
    size, (before, after, moves) = _radii(run, radius), run.steps()
    move, following = np.zeros_like(run.position), np.zeros(len(run), dtype=np.intp)
    move[before], following[before] = moves, after
    found = []
    for one, other, offset in near(
        run, np.sort(before), size.max(initial=0) + 2 * length(moves).max(initial=0)
    ):
        closing, body = move[other] - move[one], np.maximum(size[one], size[other])
        fraction = np.clip(-dot(offset, closing) / np.maximum(dot(closing, closing), TINY), 0, 1)
        enters = (length(offset) >= body) & (length(offset + fraction[:, None] * closing) < body)
        found.append(following[one[enters]])
    return count(run, np.concatenate(found), "walkovers")


def wall_crossings(run: Trajectories) -> pd.Series:
    """The number of people whose centre has gone through a wall since the frame before.

    People are taken to move straight from frame to frame. Frames far apart can therefore cut a corner that
    the person walked round: record every step for an exact count.
    """
    before, after, move = checked(run).steps()
    shifts = itertools.product(*([-size, 0, size] if size else [0] for size in run.period))
    walls = np.concatenate([run.walls + shift for shift in shifts])  # and their images across each seam
    tree, start = shapely.STRtree(shapely.linestrings(walls)), Space(run.period).wrap(run.position[before])
    found = [np.empty(0, dtype=np.intp)]
    for first in range(0, len(move) if len(walls) else 0, 50_000):
        paths = np.stack([start[first : first + 50_000]] * 2, axis=1)
        paths[:, 1] += move[first : first + 50_000]
        step, wall = tree.query(shapely.linestrings(paths), "intersects")
        # To end a step exactly on a wall and leave it in the next is one crossing at most.
        origin, along = walls[wall, 0], walls[wall, 1] - walls[wall, 0]
        along[(along[:, 0] < 0) | ((along[:, 0] == 0) & (along[:, 1] < 0))] *= -1
        sides = [cross(along, paths[step, end] - origin) > 0 for end in (0, 1)]
        found.append(after[first + np.unique(step[sides[0] != sides[1]])])
    return count(run, np.concatenate(found), "wall_crossings")


def _radii(run: Trajectories, radius: float | None) -> Numbers:
    if radius is not None:
        return np.full(len(checked(run)), positive("radius", radius))
    if "radius" not in checked(run).extra:
        raise ValueError("These trajectories record no body size. Give one, as in radius=0.2.")
    return run.extra["radius"]
