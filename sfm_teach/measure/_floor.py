"""The floor that people share: given as a polygon, or worked out from a run's walls."""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach._geometry import Space
from sfm_teach.measure._area import polygon
from sfm_teach.trajectories import Trajectories

_MARGIN = 1.0  # m of floor beyond the outermost person, where no wall says more
_LEAN = 0.3  # m by which a head may be seen beyond a wall
_THICKNESS = 1e-6  # m: enough for a wall to part two floors, and too little to take any area from them


def walkable(run: Trajectories, floor: Any) -> shapely.Geometry:
    """The floor as one geometry. Along a periodic axis it reaches a whole period beyond each seam.

    Without a `floor` it is the rectangle round all walls and people, cut along the walls, less the parts
    that nobody is ever in.
    """
    if floor is not None:
        shape = given_floor(floor)
        return repeated(shape, run.period) if any(run.period) else shape
    position, walls = Space(run.period).wrap(run.position), run.walls.reshape(-1, 2)
    if not len(position):
        position = walls.mean(axis=0, keepdims=True) if len(walls) else np.zeros((1, 2))
    box = np.array([way * _edge(way * position[:, k], way * walls[:, k]) for way in (-1, 1) for k in (0, 1)])
    for axis, size in enumerate(run.period):
        if size:
            box[axis::2] = -size, 2 * size
    if not len(walls):
        return shapely.box(*box)
    lines = shapely.linestrings(np.concatenate([run.walls + shift for shift in shifts(run.period, 2)]))
    slits = shapely.union_all(shapely.buffer(lines, _THICKNESS / 2, cap_style="square"))
    parts = shapely.get_parts(shapely.box(*box) - slits)
    # A head that leans over an obstacle does not make that a floor.
    used = [part for part in parts if _holds_any(part.buffer(-_LEAN / 2), position, run.period)]
    return shapely.simplify(shapely.multipolygons(used or parts), 0)


def given_floor(floor: Any) -> shapely.Geometry:
    """From corners, a Shapely polygon, or a Plan, which has one."""
    return polygon(getattr(floor, "floor", floor), "floor")


def shifts(period: Sequence[float | None], times: int = 1) -> NDArray[np.float64]:
    """Every way to move by up to that many periods, shape (S, 2). The first is not to move."""
    steps = sorted(range(-times, times + 1), key=abs)
    return np.array(
        list(itertools.product(*(np.multiply(steps, size) if size else [0.0] for size in period)))
    )


def repeated(shape: shapely.Geometry, period: Sequence[float | None]) -> shapely.Geometry:
    """The shape with its images across the seams, up to a whole period beyond them."""
    middle = np.reshape(shape.bounds, (2, 2)).mean(axis=0)
    home = Space(period).wrap(middle) - middle
    images = shapely.union_all([moved(shape, home + shift) for shift in shifts(period, 2)], grid_size=1e-9)
    box = np.array(images.bounds)
    for axis, size in enumerate(period):
        if size:
            box[axis::2] = -size, 2 * size
    return shapely.simplify(images & shapely.box(*box), 0)


def moved(shapes: Any, shift: NDArray[np.float64]) -> Any:
    return shapely.transform(shapes, lambda corners: corners + shift)


def _edge(people: NDArray[np.float64], walls: NDArray[np.float64]) -> float:
    """Where the floor ends, going up along one axis: at the last wall, if only a few heads are beyond it."""
    last = walls.max(initial=-np.inf)
    if people.max() <= last + _LEAN and np.mean(people >= last) < 0.1:
        return last
    return max(last, people.max() + _MARGIN)


def _holds_any(part: shapely.Geometry, position: NDArray, period: Sequence[float | None]) -> bool:
    shapely.prepare(part)
    pieces = np.array_split(position, 1 + len(position) // 5000)  # the first mostly settles it
    return any(
        shapely.contains_xy(part, *(some + shift).T).any() for shift in shifts(period) for some in pieces
    )
