"""Read well-known text (WKT): the floor alone, or several areas, each after a word that says what it is."""

import re
from typing import Any

import numpy as np
import shapely
from shapely import Geometry

from sfm_teach._checks import known
from sfm_teach.data._source import Source
from sfm_teach.data.plans import _drawing, _units
from sfm_teach.data.plans._shapes import check_corners, places

BEGINS = re.compile(r"(?:MULTI)?(?:POLYGON|LINESTRING|POINT)|GEOMETRYCOLLECTION|LINEARRING", re.IGNORECASE)
WORDS = {"floor": "floor", "obstacle": "obstacles", "exit": "exits", "start": "starts"}


def read(text: str, unit: str | float | None, source: Source) -> dict[str, Any]:
    """The arguments of `Plan`."""
    check_corners(text.count(","))
    drawn: dict[str, list[Geometry]] = {role: [] for role in _drawing.ROLES}
    for role, shape in _entries(re.sub(r"#.*|SRID=\d+;", "", text)):
        parts = shapely.get_parts(shape)
        # JuPedSim's converter writes a collection of collections: floor, exits, starts, waypoints, journeys.
        if role == "floor" and all(part.geom_type == "GeometryCollection" for part in parts):
            for name, part in zip(("floor", "exits", "starts"), parts, strict=False):
                drawn[name] += _simple(part)
            if ways := [way for part in parts[3:] for way in _simple(part)]:
                source.doubt(
                    f"Left out: waypoints and journeys at {places(ways)}. People find their own way."
                )
        else:
            drawn[role] += _simple(shape)
    if not any(shape.length for shape in drawn["floor"]):
        raise ValueError("There is no floor. Write it as in: POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0)).")
    scale = _units.choose([s for s in drawn["floor"] if s.length], drawn["exits"], unit, "m", source)
    drawn = {role: list(shapely.transform(shapes, lambda xy: xy * scale)) for role, shapes in drawn.items()}
    if dots := [shape for shapes in drawn.values() for shape in shapes if isinstance(shape, shapely.Point)]:
        source.doubt(f"Left out, as they have no area: points at {places(dots)}.")
    drawn = {role: [s for s in shapes if not isinstance(s, shapely.Point)] for role, shapes in drawn.items()}
    return _drawing.assemble(drawn, {role: f"the {role}" for role in drawn}, source)


def _entries(text: str) -> list[tuple[str, Geometry]]:
    entries, done = [], 0
    while found := BEGINS.search(text, done):
        depth, end = 0, len(text)
        for bracket in re.compile(r"[()]|EMPTY", re.IGNORECASE).finditer(text, found.end()):
            depth += {"(": 1, ")": -1}.get(bracket[0], 0)
            if depth <= 0 or depth > 20:
                end = bracket.end()
                break
        word = text[done : found.start()].strip(" \t\r\n:=;,\"'").lower().removesuffix("s") or "floor"
        try:
            known([word[:40]], WORDS, "kind of area")
            with np.errstate(invalid="ignore"):
                shape = shapely.from_wkt(text[found.start() : end], on_invalid="fix") or shapely.from_wkt(
                    text[found.start() : end]
                )
            if not (np.abs(shapely.get_coordinates(shape)) < 1e12).all():
                raise ValueError("A corner is not a finite number, or is absurdly far away. Correct it.")
        except (ValueError, shapely.errors.ShapelyError) as error:
            hint = "" if isinstance(error, ValueError) else ". Write as in: POLYGON ((0 0, 8 0, 8 5, 0 0))."
            raise ValueError(f"In line {text.count(chr(10), 0, found.start()) + 1}: {error}{hint}") from None
        entries.append((WORDS[word], shapely.force_2d(shape)))
        done = end
    if rest := text[done:].strip(" \t\r\n;,\"'"):
        raise ValueError(
            f"The file ends in {rest[:40]!r}, which is not WKT. Delete that, or put # before it."
        )
    return entries


def _simple(shape: Geometry) -> list[Geometry]:
    """Polygons, lines and points, out of any collections."""
    if shapely.get_type_id(shape) >= shapely.GeometryType.MULTIPOINT:
        return [simple for part in shape.geoms for simple in _simple(part)]
    return [] if shape.is_empty else [shape]
