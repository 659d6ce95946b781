"""Trigo López's seven geometries. Each is endless, and has a `region` in which to measure.

The crowd is that of the thesis's table 1: 70 to 90 kg, 0.50 to 0.58 m across, wanting 1.1 to 1.5 m/s.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import shapely

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Vectors, unit
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._placement import scatter
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Around, Heading, Zones

__all__ = ["bidirectional", "circle", "funnel", "intersection", "racetrack", "rectangle", "straight"]

_MARGIN = 0.2  # m: nobody aims closer to a wall than this
_ARC = 12  # straight pieces in a quarter of a circle

_density = partial(argument.density, slider=(0.25, 4), valid=(0, 6))
_length = partial(argument.length, symbol="l", slider=(7, 20))
_width = partial(argument.width, symbol="b", slider=(1, 7))
_measured = partial(_length, symbol="m_d", meaning="length of the measured region", slider=(1, 7))


@recipe
def straight(
    density: float = _density(2),
    length: float = _length(12),
    width: float = _width(3),
    measured: float = _measured(5),
) -> Scene:
    """A periodic corridor in which everyone walks to the right (Trigo, 3.2.1)."""
    crowd = _crowd(shapely.box(0, 0, length, width), density, (length, None))
    walls = [((0, y), (length, y)) for y in (0, width)]
    region = _middle(length, measured, 0, width)
    return Scene(crowd, Heading((1, 0)), walls, (length, None), groups=["to the right"], region=region)


@recipe
def funnel(
    density: float = _density(2),
    length: float = _length(15),
    width: float = _width(6, meaning="width at the ends", slider=(3, 10)),
    throat: float = _width(2, symbol="b₂", meaning="width in the middle", slider=(1, 3)),
    measured: float = _measured(3),
) -> Scene:
    """A periodic corridor that narrows to a throat, where it is measured, and widens again (Trigo, 3.2.2)."""
    if throat > width:
        raise ValueError(f"The throat must be no wider than the ends, {width:g} m; got {throat:g} m.")
    top = np.array([(0, width / 2), (length / 2, throat / 2), (length, width / 2)])
    bottom = top * (1, -1)
    floor = shapely.Polygon([*top, *bottom[::-1]])
    steering = Zones([[top[k + 1], bottom[k + 1], bottom[k], top[k]] for k in (0, 1)], _MARGIN)
    region = floor & shapely.Polygon(_middle(length, measured, -width, width))
    return Scene(
        _crowd(floor, density, (length, None)),
        steering,
        shapely.MultiLineString([top, bottom]),
        (length, None),
        groups=["to the right"],
        region=region.exterior.coords[:-1],
    )


@recipe
def rectangle(
    density: float = _density(2),
    length: float = _length(7, meaning="length of the block in the middle"),
    depth: float = _length(3, symbol="l₂", meaning="depth of the block in the middle", slider=(1, 7)),
    width: float = _width(3, meaning="width of the long corridors"),
    side_width: float = _width(2, symbol="b₂", meaning="width of the short corridors"),
    measured: float = _measured(4),
) -> Scene:
    """Anticlockwise round a block, with four sharp corners (Trigo, 3.2.3)."""
    left, right, bottom, top = -side_width, length + side_width, -width, depth + width
    floor = shapely.box(left, bottom, right, top) - shapely.box(0, 0, length, depth)
    zones = [  # each is a corner and the corridor after it
        [(length, 0), (length, bottom), (left, bottom), (left, 0)],
        [(length, depth), (right, depth), (right, bottom), (length, bottom)],
        [(0, depth), (0, top), (right, top), (right, depth)],
        [(0, 0), (left, 0), (left, top), (0, top)],
    ]
    region = _middle(length, measured, bottom, 0)
    return Scene(
        _crowd(floor, density), Zones(zones, _MARGIN), floor, groups=["anticlockwise"], region=region
    )


@recipe
def racetrack(
    density: float = _density(2),
    length: float = _length(9.92, meaning="length of the straights"),
    width: float = _width(2),
    gap: float = _width(3.18, symbol="d", meaning="distance between the straights"),
    measured: float = _measured(6),
) -> Scene:
    """Clockwise along two straights and two half circles, by way of ten target lines (Trigo, 3.2.4)."""
    spine, inner, outer = shapely.LineString([(0, 0), (length, 0)]), gap / 2, gap / 2 + width
    floor = spine.buffer(outer, quad_segs=_ARC) - spine.buffer(inner, quad_segs=_ARC)
    angle = np.radians([90, 45, 0, -45, -90, 270, 225, 180, 135, 90])
    centre, outwards = np.repeat([(length, 0), (0, 0)], 5, axis=0), np.c_[np.cos(angle), np.sin(angle)]
    near, far = centre + inner * outwards, centre + outer * outwards
    steering = Zones([[near[k], far[k], far[k - 1], near[k - 1]] for k in range(10)], _MARGIN)
    region = _middle(length, measured, inner, outer)
    return Scene(_crowd(floor, density), steering, floor, groups=["clockwise"], region=region)


@recipe
def circle(
    density: float = _density(2),
    inner: float = _width(1, symbol="r₁", meaning="inner radius", slider=(0.5, 3)),
    outer: float = _width(4, symbol="r₂", meaning="outer radius", slider=(2, 6)),
) -> Scene:
    """Clockwise round a ring, of which a quarter is measured (Trigo, 3.2.5)."""
    if inner >= outer:
        raise ValueError(f"The outer radius must be more than the inner, {inner:g} m; got {outer:g} m.")
    centre = shapely.Point(0, 0)
    floor = centre.buffer(outer, quad_segs=_ARC) - centre.buffer(inner, quad_segs=_ARC)
    angle = np.linspace(0, np.pi / 2, _ARC + 1)
    arc = np.c_[np.cos(angle), np.sin(angle)]
    region = [*inner * arc, *outer * arc[::-1]]
    return Scene(_crowd(floor, density), Around((0, 0)), floor, groups=["clockwise"], region=region)


@recipe
def bidirectional(
    density: float = _density(1),
    length: float = _length(15),
    width: float = _width(5),
    measured: float = _measured(4),
) -> Scene:
    """A periodic corridor in which half walk to the right and half to the left (Trigo, 3.2.6)."""
    floor, period = shapely.box(0, 0, length, width), (length, None)
    return Scene(
        _crowd(floor, density, period, lambda position: np.arange(len(position)) % 2),
        lambda state: np.outer((1.0, 0.0), 1 - 2 * state.crowd.group).T,
        [((0, y), (length, y)) for y in (0, width)],
        period,
        groups=["to the right", "to the left"],
        region=_middle(length, measured, 0, width),
    )


@recipe
def intersection(
    density: float = _density(1),
    length: float = _length(10),
    width: float = _width(3, meaning="width of the corridor along x", slider=(1, 6)),
    side_width: float = _width(3, symbol="b₂", meaning="width of the corridor along y", slider=(1, 6)),
) -> Scene:
    """Two periodic corridors, one stream in each, measured where they cross (Trigo, 3.2.7).

    Someone who is swept into the wrong corridor makes for the crossing. The thesis starts the run again if
    they are carried to that corridor's end; here both corridors are periodic for everyone.
    """
    if max(width, side_width) >= length:
        raise ValueError(f"Both corridors must be narrower than they are long, {length:g} m.")
    centre, half = length / 2, np.array([side_width, width]) / 2
    (x0, y0), (x1, y1) = centre - half, centre + half
    floor = shapely.box(0, y0, length, y1) | shapely.box(x0, 0, x1, length)
    walls = [
        shapely.LineString([(x_end, y), (x, y), (x, y_end)])
        for x, x_end in [(x0, 0), (x1, length)]
        for y, y_end in [(y0, 0), (y1, length)]
    ]

    def streams(position: Vectors) -> Indices:
        """The half who are furthest into the arms along y walk along y."""
        beyond = abs(position - centre) - half
        rank = np.argsort(np.argsort(beyond[:, 1] - beyond[:, 0]))
        return (rank >= len(rank) / 2).astype(np.intp)

    def steering(state: State) -> Vectors:
        offset, onwards = state.crowd.position - centre, np.eye(2)[state.crowd.group]
        astray = ((abs(offset) > half) & (onwards == 0)).any(axis=1)
        room = np.maximum(half - _MARGIN, 0)
        return np.where(astray[:, None], unit(np.clip(offset, -room, room) - offset), onwards)

    return Scene(
        _crowd(floor, density, (length, length), streams),
        steering,
        walls,
        (length, length),
        groups=["to the right", "upwards"],
        region=[(x0, y0), (x1, y0), (x1, y1), (x0, y1)],
    )


def _middle(length: float, measured: float, bottom: float, top: float) -> list[tuple[float, float]]:
    if measured > length:
        raise ValueError(f"Cannot measure {measured:g} m of a corridor {length:g} m long. Lower `measured`.")
    left, right = (length - measured) / 2, (length + measured) / 2
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _crowd(
    floor: Any,
    density: float,
    period: Sequence[float | None] | None = None,
    groups: Callable[[Vectors], Indices] | None = None,
) -> Callable[[np.random.Generator], Crowd]:
    people = argument.head_count(density * floor.area, floor)
    place = _squeeze_in(floor, people, period)

    def crowd(random: np.random.Generator) -> Crowd:
        position = place(random)
        speed, radius, mass = random.uniform((1.1, 0.25, 70), (1.5, 0.29, 90), (people, 3)).T
        return Crowd(position, 0, speed, radius, mass, group=groups(position) if groups else 0)

    return crowd


def _squeeze_in(
    floor: Any, people: int, period: Sequence[float | None] | None
) -> Callable[[np.random.Generator], Vectors]:
    """Above about 3 /m² bodies must overlap. Keep centres as far apart as can be, and at least 0.35 m."""
    for radius in np.arange(0.29, 0.176, -0.005):
        with suppress(ValueError):
            return scatter(floor, people, radius, period)
    return scatter(floor, people, 0.175, period)
