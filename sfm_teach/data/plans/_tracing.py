"""Turn pixels into polygons with few corners."""

from typing import Any

import contourpy
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, Polygon

from sfm_teach.data.plans._shapes import joined, meeting, polygons


def trace(mask: NDArray[np.bool_], within: float) -> Geometry:
    """The area of a mask, as (column, row) from the top left, with edges right to about `within` pixels."""
    rows, columns = (np.flatnonzero(mask.any(axis=axis)) for axis in (1, 0))
    field = np.pad(mask[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1], 1)
    # Just over a half, so that floor does not leak between two pixels of wall that touch at a corner.
    filled: Any = contourpy.contour_generator(z=field, fill_type="OuterOffset").filled(0.5001, 2)
    pieces = []
    for points, offsets in zip(*filled, strict=True):
        rings = np.split(points + (columns[0] - 0.5, rows[0] - 0.5), offsets[1:-1])
        outline, *holes = (_straightened(ring, within) for ring in rings)
        pieces.append(Polygon(outline, holes))
    area = joined(pieces)
    if not area.is_valid:  # the two faces of a thin, bent wall have crossed: thicken it, so that it is whole
        area = joined(polygons(shapely.make_valid(area))).buffer(-0.2, join_style="mitre", mitre_limit=2)
    return area


def _straightened(ring: NDArray, within: float) -> NDArray:
    """Split a ring into runs that are nearly straight, fit a line to each, and join the lines.

    Merely dropping corners would leave every wall askew by up to a pixel, and thin ones with no thickness.
    """
    ring = np.roll(ring[:-1], -np.hypot(*(ring[:-1] - ring.mean(axis=0)).T).argmax(), axis=0)
    ring = np.vstack([ring, ring[:1]])
    numbered = shapely.LineString(np.column_stack([ring, np.arange(len(ring))]))
    breaks = shapely.get_coordinates(numbered.simplify(within, preserve_topology=False), include_z=True)[
        :, 2
    ].astype(int)
    if len(breaks) < 3:
        return np.array(shapely.MultiPoint(ring).envelope.exterior.coords)
    lines = [_fitted(ring[first : last + 1]) for first, last in zip(breaks[:-1], breaks[1:], strict=True)]
    corners = []
    for (p, u), (q, v), near in zip([lines[-1], *lines], lines, ring[breaks], strict=False):
        end, start = p + u * np.dot(near - p, u), q + v * np.dot(near - q, v)
        if np.hypot(*((corner := meeting(p, u, q, v)) - near)) < 2 * within:
            corners.append(corner)
        else:  # a gentle bend, or the end of a thin wall
            corners += [(end + start) / 2] if np.dot(u, v) > 0 else [end, start]
    if len(corners) < 3 or not Polygon(corners).area:
        return np.array(shapely.MultiPoint(ring).oriented_envelope.exterior.coords)
    return np.array(corners)


def _fitted(run: NDArray) -> tuple[NDArray, NDArray]:
    """A point on the best line through a run, and its direction. The ends belong to the corners."""
    trim = min(max(len(run) - 2, 0) // 2, 2)
    inner = run[trim : len(run) - trim]
    centre = inner.mean(axis=0)
    direction = np.linalg.eigh((inner - centre).T @ (inner - centre))[1][:, 1]
    return centre, direction * np.copysign(1, np.dot(direction, run[-1] - run[0]))
