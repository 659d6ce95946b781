"""The geometry of Voronoi cells, for many frames at once.

The corners of someone's cell are the centres of the circles through the Delaunay triangles that they are part
of. Frames are laid side by side like tiles, so that one triangulation serves many of them.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay

from sfm_teach._checks import positive
from sfm_teach._geometry import Space
from sfm_teach.engine.vectors import Indices, Vectors, cross, dot, length
from sfm_teach.measure._floor import shifts
from sfm_teach.measure._frames import frame_of
from sfm_teach.trajectories import Trajectories

Shapes = NDArray[np.object_]  # of Shapely geometries

_BATCH = 2000  # rows to a triangulation
_WIDEST = 20_000.0  # m: across more than this, a triangulation cannot tell neighbours apart
_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])


def cells(
    run: Trajectories, floor: shapely.Geometry, cutoff: float | None, near: Any = None
) -> Iterator[tuple[Indices, Shapes]]:
    """Rows and their cells, some whole frames at a time. Rows that are missing have none.

    `floor` comes from `walkable`. With a list of geometries `near`, cells far from all of them are left out.
    """
    reach = np.inf if cutoff is None else positive("cutoff", cutoff)
    position, frame = np.ascontiguousarray(Space(run.period).wrap(run.position)), frame_of(run)
    low, high = np.reshape(floor.bounds, (2, 2))
    middle, radius = (low + high) / 2, float(np.hypot(*(high - low)) / 2)
    if radius > _WIDEST:
        raise ValueError(
            f"The floor is {2 * radius / 1000:,.0f} km across. Give a smaller one, in metres, as floor=[...]."
        )
    # Whoever is far off the floor is never the nearest to any of it, as long as there is someone on it.
    distance = length(position - middle)
    involved = np.flatnonzero(distance < 3 * radius)
    radius = max(radius, distance[involved].max(initial=0)) + sum(size or 0 for size in run.period)
    boxes = shapely.bounds([floor] if near is None else near)
    shapely.prepare(floor)

    for rows in _batches(involved, frame, radius):
        person, corner = _corners(position[rows] - middle, frame[rows], radius, shifts(run.period))
        first = np.searchsorted(person, np.arange(len(rows)))
        lowest, highest = (
            position[rows] + extreme.reduceat(corner, first).clip(-reach, reach)
            for extreme in (np.minimum, np.maximum)
        )
        wanted = (
            ((lowest[:, None] < boxes[:, 2:]) & (highest[:, None] > boxes[:, :2])).all(axis=2).any(axis=1)
        )
        if not wanted.any():
            continue
        too_wide = np.maximum.reduceat(length(corner), first)[wanted] > reach
        corner = (corner + position[rows[person]])[wanted[person]]
        number = (np.cumsum(wanted) - 1)[person[wanted[person]]]
        shapes, rows = shapely.convex_hull(shapely.linestrings(corner, indices=number)), rows[wanted]
        if too_wide.any():
            circles = shapely.polygons(position[rows[too_wide], None] + reach * _CIRCLE)
            shapes[too_wide] = shapely.intersection(shapes[too_wide], circles)
        yield rows, _own_piece(clipped(shapes, floor), position[rows])


def clipped(shapes: Shapes, region: shapely.Geometry) -> Shapes:
    """What of each shape is in the region. A general intersection is slow, so it is the last resort."""
    if region.area > (1 - 1e-12) * region.envelope.area:
        try:
            return shapely.clip_by_rect(shapes, *region.bounds)
        except shapely.errors.GEOSException:  # it can fail on a sliver
            pass
    shapes, cut = shapes.copy(), ~shapely.contains_properly(region, shapes)
    shapes[cut] = shapely.intersection(shapes[cut], region)
    return shapes


def _batches(rows: Indices, frame: Indices, radius: float) -> list[Indices]:
    """Whole frames, with about `_BATCH` rows between them, and no more than fit side by side."""
    starts = np.flatnonzero(np.diff(frame[rows], prepend=-1))
    most = max(1, int(_WIDEST / (10 * radius))) ** 2
    fresh = np.diff(starts // _BATCH + np.arange(len(starts)) // most) > 0
    return np.split(rows, starts[1:][fresh]) if len(rows) else []


def _corners(position: Vectors, frame: Indices, radius: float, images: Vectors) -> tuple[Indices, Vectors]:
    """For each corner of each cell, whose it is, and where it lies from them. Sorted by person.

    The cells are right within `radius` of the origin, which must take in everyone and their `images`.
    """
    tile = np.unique(frame, return_inverse=True)[1]
    across, side = int(np.ceil(np.sqrt(tile[-1] + 1))), 4.5 * radius
    place = position + side * (np.column_stack(np.divmod(tile, across)) - (across - 1) / 2)
    # A post at each corner of each tile closes the outermost cells, and is too far away to take any floor.
    posts = side * (np.indices((across + 1, across + 1)).reshape(2, -1).T - across / 2)
    points = np.concatenate([*(place + shift for shift in images), posts])
    mesh = Delaunay(points)

    a, b, c = (points[mesh.simplices[:, k]] for k in range(3))
    b, c = b - a, c - a
    twice_area = cross(b, c)
    solid = twice_area != 0
    towards = dot(b, b)[:, None] * c - dot(c, c)[:, None] * b
    centre = a[solid] + (towards[:, ::-1] * (1, -1))[solid] / (2 * twice_area[solid, None])

    # People on the very same spot are one point of the mesh, and share its cell.
    point, twins = np.arange(len(place)), mesh.coplanar[mesh.coplanar[:, 0] < len(place)]
    point[twins[:, 0]] = twins[:, 2]
    members = mesh.simplices[solid].ravel()
    order, count = np.argsort(members, kind="stable"), np.bincount(members, minlength=len(points))
    person = np.repeat(np.arange(len(place)), count[point])
    nth = np.arange(len(person)) - (np.cumsum(count[point]) - count[point])[person]
    triangle = order[(np.cumsum(count) - count)[point[person]] + nth] // 3
    return person, centre[triangle] - points[point[person]]


def _own_piece(shapes: Shapes, position: Vectors) -> Shapes:
    """Where a wall cuts a cell in pieces, the one that the person is in, or else is nearest to."""
    split = np.flatnonzero(shapely.get_type_id(shapes) != shapely.GeometryType.POLYGON)
    pieces, whose = shapely.get_parts(shapes[split], return_index=True)
    solid = shapely.area(pieces) > 0
    pieces, whose = pieces[solid], split[whose[solid]]
    order = np.lexsort((shapely.distance(pieces, shapely.points(position[whose])), whose))
    nearest = order[np.unique(whose[order], return_index=True)[1]]
    shapes[split] = shapely.Polygon()
    shapes[whose[nearest]] = pieces[nearest]
    return shapes
