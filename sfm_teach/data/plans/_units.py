"""Which unit a drawing is in. A unit that is stated is never overruled, only doubted."""

import numpy as np
import shapely
from shapely import Geometry

from sfm_teach._checks import known, positive
from sfm_teach.data._source import Source
from sfm_teach.data.plans._shapes import MAX_SIZE, across

METRES = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "yd": 0.9144, "km": 1e3}
USUAL_SIZE, USUAL_EXIT = 30, 1.2  # m
SMALLEST = 1  # m across


def metres(unit: str | float) -> float:
    if isinstance(unit, str):
        known([unit], METRES, "unit")
        return METRES[unit]
    return positive("unit", unit)


def choose(
    floor: list[Geometry],
    exits: list[Geometry],
    given: str | float | None,
    stated: str | None,
    source: Source,
) -> float:
    """The length of the drawing's unit in m, from the lines of its floor and its exits."""
    size = _size(floor)
    door = float(np.median([across(line) for line in exits])) if exits else 0

    def oddness(unit: str) -> float:
        odd = abs(np.log(size * METRES[unit] / USUAL_SIZE))
        return float(odd + (1.5 * abs(np.log(door * METRES[unit] / USUAL_EXIT)) if door else 0))

    likely = min(["m", "cm", "mm"], key=oddness)
    unit = given if given is not None else stated or likely
    scale = metres(unit)
    finding = f"With unit={unit!r}, the floor is {size * scale:,.6g} m across"
    if given is None and stated:
        finding = f"The file's unit is {stated}, which makes the floor {size * scale:,.6g} m across"
    other = f"If it is {size * METRES[likely]:,.4g} m, give unit={likely!r}."
    if not SMALLEST <= size * scale <= MAX_SIZE:
        helps = SMALLEST <= size * METRES[likely] <= MAX_SIZE
        remedy = other if helps else "Give unit= as the length in m of one unit of the drawing."
        raise ValueError(f"{finding}, and the limits are {SMALLEST} m and {MAX_SIZE:,} m. {remedy}")
    if given is None and not stated:
        source.doubt(
            f"The drawing states no unit. It is taken as {unit}, which makes the floor "
            f"{size * scale:,.4g} m across. Give unit={unit!r} to confirm that, or the right unit."
        )
    usual = 2 <= size * scale <= 300 and (not door or 0.1 <= door * scale <= 15)
    if given is None and stated and likely != stated and not usual:
        source.doubt(f"{finding}. {other} Or else give unit={stated!r}.")
    return scale


def _size(lines: list[Geometry]) -> float:
    """Across the group of lines that spans most area, so that a stray one far away does not count."""
    boxes = shapely.envelope(lines)
    groups = shapely.get_parts(
        shapely.union_all(shapely.buffer(boxes, shapely.length(boxes) / 50, quad_segs=1))
    )
    inside = shapely.STRtree(boxes).query(groups, "intersects")
    hulls = shapely.convex_hull(shapely.geometrycollections(np.array(lines)[inside[1]], indices=inside[0]))
    return across(hulls[shapely.area(hulls).argmax()])
