"""Turn corners, Shapely geometries and WKT into polygons, and say where things are."""

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, Polygon

from sfm_teach._checks import finite

MAX_CORNERS = 50_000  # in one plan
MAX_AREAS = 2_000  # exits, and start areas
MAX_SIZE = 2_000  # m, from side to side


def polygons(shape: Any) -> list[Polygon]:
    """The pieces of a geometry, or of several, that have an area."""
    parts = shapely.get_parts(shape)
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts = shapely.get_parts(parts)
    return list(parts[shapely.area(parts) > 0])


def joined(pieces: list[Polygon]) -> Geometry:
    """Pieces that do not overlap, as one geometry."""
    return pieces[0] if len(pieces) == 1 else shapely.MultiPolygon(pieces)


def middle(shape: Geometry) -> tuple[float, float]:
    """A point in or on a shape, by which a person can find it."""
    point = shape.point_on_surface()
    return point.x, point.y


def at(place: Any) -> str:
    """A point or a shape as "(x, y)", for a message."""
    x, y = middle(place) if isinstance(place, Geometry) else place
    return f"({round(x, 2) + 0.0:.10g}, {round(y, 2) + 0.0:.10g})"


def places(things: Any) -> str:
    """The first few of some points or shapes."""
    more = f" and {len(things) - 6:,} more places" if len(things) > 6 else ""
    return ", ".join(at(thing) for thing in things[:6]) + more


def across(shapes: Any) -> float:
    """The longer side of the box around some shapes."""
    return float(np.ptp(shapely.get_coordinates(shapes), axis=0).max())


def meeting(p: Any, u: Any, q: Any, v: Any) -> Any:
    """Where the line through p along u meets that through q along v: at infinity, if they are parallel."""
    cross = u[0] * v[1] - u[1] * v[0]
    return p + u * ((q - p)[0] * v[1] - (q - p)[1] * v[0]) / cross if abs(cross) > 1e-12 else p + np.inf


def rounded(shape: Any, grid: float) -> Any:
    """With corners on a grid, so that they are short to write down. Later operations are exact again."""
    return shapely.set_precision(shapely.set_precision(shape, grid), 0)


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def check_bytes(file: Path, limit: int, remedy: str) -> None:
    if (size := file.stat().st_size) > limit:
        raise ValueError(
            f"The file has {size / 1e6:,.0f} MB, over the limit of {limit / 1e6:.0f} MB. {remedy}"
        )


def check_corners(corners: int) -> None:
    if corners > MAX_CORNERS:
        raise ValueError(
            f"The plan has over {MAX_CORNERS:,} corners, which is the limit. "
            "Leave out furniture and fine detail, or take one part of the building."
        )


def areas(name: str, given: Any) -> list[Polygon]:
    """Checked polygons, from one area or a list of them. An area is corners, a Shapely geometry or WKT."""
    if given is None:
        return []
    if isinstance(given, Geometry | str) or not np.iterable(given):
        return _pieces(name, given)
    given = list(given)
    if given and _is_point(given[0]):
        return _pieces(name, given)
    return [piece for index, area in enumerate(given) for piece in _pieces(f"{name}[{index}]", area)]


def _is_point(value: Any) -> bool:
    if isinstance(value, Geometry | str):
        return False
    return not np.iterable(value) or not all(map(np.iterable, value))


def _pieces(name: str, area: Any) -> list[Polygon]:
    if isinstance(area, str):
        try:
            area = shapely.from_wkt(area)
        except shapely.errors.ShapelyError:
            raise ValueError(
                f"{name} is text, but not WKT such as 'POLYGON ((0 0, 4 0, 4 3, 0 0))'; got {area!r:.60}. "
                "To read a file, use sfm.read_plan(path)."
            ) from None
    if not isinstance(area, Geometry):
        corners = finite(name, area)
        if corners.ndim != 2 or corners.shape[1] != 2 or len(corners) < 3:
            raise ValueError(
                f"{name} must be a Shapely polygon, or three or more corners, as in "
                f"[(0, 0), (4, 0), (4, 3), (0, 3)]; got {area!r:.60}."
            )
        area = Polygon(corners)
    check_corners(shapely.get_num_coordinates(area))
    finite(name, shapely.get_coordinates(area))
    pieces = list(shapely.get_parts(shapely.get_parts(shapely.force_2d(area))))
    pieces = [piece for piece in pieces if isinstance(piece, Polygon) and not piece.is_empty]
    if not pieces or not all(piece.convex_hull.area for piece in pieces):
        raise ValueError(
            f"{name} has no area. Give an outline with some width; a Shapely line gets one by .buffer(0.1)."
        )
    for piece in pieces:
        if not piece.is_valid:
            fault, _, place = shapely.is_valid_reason(piece).rstrip("]").partition("[")
            raise ValueError(
                f"{name} is not a proper outline ({fault.lower()}) at {at(map(float, place.split()[:2]))}. "
                "List the corners in the order in which you would walk round them, with any holes inside."
            )
    return pieces
