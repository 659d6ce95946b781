"""Make a plan from the lines and labels of a drawing, which DXF and WKT files both hold."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, Point, Polygon

from sfm_teach.data._source import Source
from sfm_teach.data.plans._outlines import GAP, GRID, HAIR, enclosed
from sfm_teach.data.plans._shapes import across, at, check_corners, joined, places, polygons, rounded

ROLES = ("floor", "obstacles", "exits", "starts")
CRACK = 0.02  # m


def assemble(
    drawn: Mapping[str, list[Geometry]], layers: Mapping[str, str], source: Source
) -> dict[str, Any]:
    """The floor, exits and starts. `drawn` has each role's shapes, in m, and `layers` what to call it."""
    check_corners(sum(shapely.get_num_coordinates(drawn[role]).sum() for role in ROLES))
    outlines, obstacles, exits, starts = (enclosed(drawn[role], layers[role], source) for role in ROLES)
    if not outlines:
        raise ValueError(
            f"The lines on {layers['floor']} enclose no area. "
            f"Close the outline of the floor: gaps of up to {GAP:g} m do no harm."
        )
    exits, starts = polygons(exits), polygons(starts)
    marked = shapely.STRtree(shapely.point_on_surface(exits + starts))

    def in_use(shape: Geometry) -> bool:
        return len(marked.query(shape, "contains")) > 0

    floor = _with_holes(outlines, in_use, layers["floor"], source)
    hall = max(outlines, key=lambda outline: outline.area)
    large = [shape for shape in obstacles if shape.area > 0.98 * hall.area]
    if covers := [
        s for s in large if (hall - s).area < 0.02 * hall.area and not _holds_another(s, obstacles)
    ]:
        source.doubt(f"Left out of {layers['obstacles']}: an outline that covers the whole floor. Delete it.")
    if outside := [shape for shape in obstacles if not shape.intersects(floor)]:
        source.doubt(f"Left out, as they are not on the floor: obstacles at {places(outside)}.")
    solid = _hollowed([shape for shape in obstacles if shape not in covers], in_use)
    pieces = polygons(rounded(_without_cracks(floor - solid), GRID))
    if not pieces:
        raise ValueError(
            f"The outlines on {layers['obstacles']} cover the whole floor. Draw round each wall."
        )
    main = max(pieces, key=lambda piece: piece.area)
    if far := [piece for piece in pieces if not in_use(piece) and piece.distance(main) > across(main)]:
        source.doubt(f"Left out, as they are far from the rest and have no exit: floors at {places(far)}.")
    return on_floor(joined([piece for piece in pieces if piece not in far]), exits, starts, source)


def _without_cracks(floor: Geometry) -> Geometry:
    """A wall that stops a hair short of another was meant to touch it."""
    sealed = floor.buffer(-CRACK / 2, join_style="mitre").buffer(CRACK / 2, join_style="mitre")
    return sealed if sealed.length < floor.length - CRACK else floor


def _nesting(shapes: list[Geometry]) -> tuple[Any, Any]:
    """Each pair of an outer shape and one that lies wholly inside it."""
    outer, inner = shapely.STRtree(shapes).query(np.array(shapes, dtype=object), "contains_properly")
    return outer, inner


def _holds_another(shape: Geometry, shapes: list[Geometry]) -> bool:
    """Whether it is the outer face of a wall, whose inner face is another of the shapes."""
    return any(shape.contains_properly(other) and other.area > shape.area / 2 for other in shapes)


def _with_holes(outlines: list[Geometry], in_use: Any, layer: str, source: Source) -> Geometry:
    """An outline inside the floor is a hole, such as a courtyard, unless an exit or a start area is in it."""
    outer, inner = _nesting(outlines)
    depth = np.bincount(inner, minlength=len(outlines))
    floor, holes = shapely.union_all([s for s, d in zip(outlines, depth, strict=True) if d == 0]), []
    for level in range(1, depth.max() + 1):
        here = np.flatnonzero(depth == level)
        cut = [
            index
            for index in here
            if floor.contains(outlines[index].point_on_surface())
            and not in_use(outlines[index] - shapely.union_all([outlines[i] for i in inner[outer == index]]))
        ]
        holes += [outlines[index] for index in cut]
        floor = floor - shapely.union_all([outlines[index] for index in cut])
        floor = shapely.union_all([floor, *(outlines[index] for index in np.setdiff1d(here, cut))])
    if holes:
        source.doubt(
            f"On {layer}, outlines inside the floor are taken as holes in it, at {places(holes)}. "
            "If they are obstacles, move them to that layer. If they are floor, delete them."
        )
    return floor


def _hollowed(obstacles: list[Geometry], in_use: Any) -> Geometry:
    """All that is solid. An outline inside an obstacle is a room if an exit or a start area is in it."""
    solid = list(obstacles)
    for outer, inner in zip(*_nesting(obstacles), strict=True):
        if in_use(obstacles[inner]):
            solid[outer] -= obstacles[inner]
            solid[inner] = Polygon()
    return shapely.union_all(solid)


def on_floor(floor: Geometry, exits: list[Polygon], starts: list[Polygon], source: Source) -> dict[str, Any]:
    """An exit that was drawn against the edge of the floor becomes floor too. What lies elsewhere goes."""

    def off(shapes: list[Polygon]) -> list[Polygon]:
        shapely.prepare(floor)
        return [s for s in shapes if not floor.contains(s) and floor.intersection(s).area < HAIR * across(s)]

    if beside := [area for area in off(exits) if area.distance(floor) <= GAP]:
        reaching = [area.buffer(area.distance(floor), join_style="mitre") for area in beside]
        floor = rounded(shapely.union_all([floor, *reaching], grid_size=GRID), GRID)
        source.doubt(f"The floor was extended into exits that lie just outside it, at {places(beside)}.")
    kept: dict[str, Any] = {"floor": floor}
    for name, shapes, what in [("exits", exits, "exits"), ("starts", starts, "start areas")]:
        if gone := off(shapes):
            source.doubt(
                f"Left out, as they are not on the floor: {what} at {places(gone)}. Move them onto it."
            )
        kept[name] = [shape for shape in shapes if shape not in gone]
    return kept


def head_counts(labels: list[tuple[Point, str]], starts: list[Polygon], source: Source) -> list[int | None]:
    """What labels such as "number=20" ask for. A label belongs to the smallest start area that it is in."""
    counts: list[int | None] = [None] * len(starts)
    tree, unused = shapely.STRtree(starts), {}
    for point, text in labels:
        near = tree.query_nearest(point, max_distance=0.5)  # text often begins just outside its area
        index = min(near, key=lambda i: starts[i].area, default=None)
        for setting in re.findall(r"\w+\s*[=:]\s*[^\s;]+", text) or [" ".join(text.split())]:
            number = re.fullmatch(r"number\s*[=:]\s*(\d{1,8})(\.0*)?,?", setting, re.IGNORECASE)
            if number and index is not None and counts[index] is None:
                counts[index] = int(number[1])
            elif setting.lower().startswith("number"):
                fault = "is in no start area" if index is None else "is the second in its start area"
                fault = fault if number else "is no head count"
                source.doubt(
                    f"Left out: {setting[:40]!r} at {at(point)}, which {fault}. "
                    "Write one label such as number=20 in each start area."
                )
            else:
                unused[repr(setting[:40])] = True
    if unused:
        source.doubt(f"Left out, as only number= is read from labels: {', '.join(list(unused)[:10])}.")
    return counts
