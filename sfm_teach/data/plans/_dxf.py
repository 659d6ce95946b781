"""Read a CAD drawing whose layers are named as JuPedSim's users name them."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf import recover
from ezdxf.math import Vec3
from ezdxf.path import make_path
from shapely import Geometry, LineString, Point, Polygon

from sfm_teach.data._source import Source
from sfm_teach.data.plans import _drawing, _units
from sfm_teach.data.plans._outlines import check_crossings
from sfm_teach.data.plans._shapes import check_corners, counted, joined, places, polygons

LAYERS = {
    "floor": "jps-walkablearea",
    "obstacles": "jps-obstacles",
    "exits": "jps-exits",
    "starts": "jps-distributions",
    "labels": "jps-parameters",
    "waypoints": "jps-waypoints",
    "journeys": "jps-journeys",
}
UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "ft"}  # by $INSUNITS
LINES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE"}
FILLS = {"HATCH", "MPOLYGON"}
TEXTS = {"TEXT", "MTEXT", "ATTRIB"}
CURVE_ERROR = 0.005  # m, between a curve and the straight pieces that stand for it
FARTHEST = 1e12  # from the origin. Map coordinates in mm stay below that; NaN does not
DEEPEST = 30  # blocks within blocks


def role_of(layer: str) -> str | None:
    """Letter case, punctuation, "jps", a linked file's name and an ending such as "-east" do not matter."""
    name = re.sub(r"[^a-z]", "", re.split(r"\||\$\d+\$", layer.lower())[-1])
    for role, proper in LAYERS.items():
        word = proper.removeprefix("jps-")
        if name + "s" == word or name.startswith((word, "jps" + word.removesuffix("s"))):
            return role
    return None


@dataclass(frozen=True)
class Mark:
    """One thing that was drawn on a layer that we read."""

    role: str
    kind: str  # DXF's name for it
    path: Any  # an ezdxf Path; for text, and for what cannot be used, only its start counts
    text: str = ""
    width: float = 0  # of a polyline


@dataclass
class Walk:
    """Goes through a drawing and into its blocks."""

    hidden: set[str]  # the layers that are switched off or frozen, in lower case
    others: dict[str, Counter[str]] = field(default_factory=dict)  # what is on the layers that we do not read
    names: dict[str, str] = field(default_factory=dict)  # what the drawing calls the layer of each role
    blocks: dict[tuple[str, str], list[Mark]] = field(default_factory=dict)

    def marks(self, entities: Any, inherited: str = "0", depth: int = 0) -> list[Mark]:
        found: list[Mark] = []
        corners = 0
        for entity in entities:
            kind = entity.dxftype()
            layer = entity.dxf.layer if entity.dxf.is_supported("layer") else "0"
            layer = inherited if layer == "0" else layer  # in a block, layer 0 is that of its user
            role = role_of(layer)
            if kind == "INSERT" and entity.block() is not None and len(entity.block()):
                new = self._placed(entity, layer, depth)
            elif kind == "ATTDEF":  # a blank in a block, which an ATTRIB fills in
                continue
            elif role in (None, "waypoints", "journeys") or layer.lower() in self.hidden:
                self.others.setdefault(layer, Counter())[kind] += 1
                continue
            else:
                self.names.setdefault(role, layer)
                new = [_mark(entity, role)]
            check_corners(corners := corners + sum(max(len(mark.path), 1) for mark in new))
            found += new
        return found

    def _placed(self, insert: Any, layer: str, depth: int) -> list[Mark]:
        if depth > DEEPEST:
            raise ValueError(
                f"The block {insert.dxf.name!r} holds itself, or blocks go too deep. Explode it."
            )
        if (key := (insert.dxf.name, layer)) not in self.blocks:
            self.blocks[key] = self.marks(insert.block(), layer, depth + 1)
        inside = self.blocks[key]
        check_corners(insert.mcount * sum(max(len(mark.path), 1) for mark in inside))
        placed = self.marks(insert.attribs, layer)
        for copy in insert.multi_insert() if inside and insert.mcount > 1 else [insert]:
            matrix, scale = copy.matrix44(), abs(copy.dxf.xscale)
            placed += [replace(m, path=m.path.transform(matrix), width=m.width * scale) for m in inside]
        return placed


def _mark(entity: Any, role: str) -> Mark:
    kind = entity.dxftype()
    if kind in TEXTS:
        place = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        tag = f"{entity.dxf.tag}=" if kind == "ATTRIB" and "=" not in entity.plain_text() else ""
        return Mark(role, kind, ezdxf.path.Path(place), tag + entity.plain_text())
    if kind in LINES | FILLS:
        if kind == "LWPOLYLINE":
            check_corners(len(entity))
        try:
            path = make_path(entity)
            if len(path) and np.abs([tuple(corner) for corner in path.control_vertices()]).max() < FARTHEST:
                return Mark(role, kind, path, width=entity.dxf.const_width if kind == "LWPOLYLINE" else 0)
        except (TypeError, ValueError, ArithmeticError, IndexError, ezdxf.DXFError):
            pass  # a mesh, or a curve that makes no sense: it is named with the rest that cannot be used
    given = entity.dxf.all_existing_dxf_attribs()
    place = next(
        (given[key] for key in ("location", "insert", "center", "start", "defpoint") if key in given), None
    )
    if kind == "LWPOLYLINE" and len(entity):
        place = tuple(entity[0][:2])
    return Mark(role, kind, ezdxf.path.Path(Vec3((np.nan, np.nan) if place is None else place)))


def read(file: Path, unit: str | float | None, source: Source) -> dict[str, Any]:
    """The arguments of `Plan`."""
    document = _document(file, source)
    walk = Walk({layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()})
    marks = walk.marks(document.modelspace())
    drawn = {role: [m for m in marks if m.role == role and len(m.path)] for role in _drawing.ROLES}
    rough = {role: [line for m in drawn[role] for line in _shapes(m, 1, None)] for role in ("floor", "exits")}
    if not any(line.length for line in rough["floor"]):
        raise ValueError(_missing("floor", "the outline of the floor", walk))
    stated = UNITS.get(document.header.get("$INSUNITS", 0)) if document.dxfversion > "AC1009" else None
    scale = _units.choose(rough["floor"], rough["exits"], unit, stated, source)

    shapes = {role: [s for m in drawn[role] for s in _shapes(m, scale, CURVE_ERROR)] for role in drawn}
    layers = {role: f"the layer {walk.names.get(role, name)!r}" for role, name in LAYERS.items()}
    given = _drawing.assemble(shapes, layers, source)
    labels = [m for m in marks if m.text and m.role in ("labels", "starts")]
    found = [(Point(m.path.start.vec2 * scale), m.text) for m in labels]
    given["head_counts"] = _drawing.head_counts(found, given["starts"], source) or None

    unused: dict[tuple[str, str], list[Any]] = {}
    for mark in marks:
        if not (mark.text and mark.role in ("labels", "starts")) and (
            mark.role == "labels" or not len(mark.path)
        ):
            unused.setdefault((mark.role, mark.kind), []).append(tuple(mark.path.start.vec2 * scale))
    for (role, kind), spots in unused.items():
        known = [spot for spot in spots if np.isfinite(spot).all()]
        source.doubt(
            f"Left out of {layers[role]}: {len(spots):,} {kind}{f' at {places(known)}' if known else ''}. "
            f"Only {'text is' if role == 'labels' else 'outlines and hatches are'} read there."
        )
    _name_other_layers(walk, source)
    for sheet in document.layouts:
        if sheet.is_any_paperspace and any(e.dxftype() in LINES and role_of(e.dxf.layer) for e in sheet):
            source.doubt(f"Left out: what is drawn on the sheet {sheet.name!r}. Move it to model space.")
    if not given["exits"]:
        source.doubt(_missing("exits", "each exit as a closed outline on the floor", walk))
    return given


def _document(file: Path, source: Source) -> Any:
    with file.open("rb") as stream:
        stream.seek(max(file.stat().st_size - 4096, 0))
        if b"EOF" not in stream.read():
            raise ValueError("The drawing is cut off before its end. Export or copy it again.")
    try:
        return ezdxf.readfile(file)
    except Exception:  # what a damaged file raises depends on where the damage is
        try:
            document, _ = recover.readfile(file)
        except Exception as error:
            raise ValueError(
                f"The drawing is damaged ({str(error).strip():.100}). Export it again."
            ) from None
    source.doubt("The file is not proper DXF, and was read as far as possible. Look at the plan for gaps.")
    return document


def _shapes(mark: Mark, scale: float, error: float | None) -> list[Geometry]:
    """In the flat, and scaled. With no `error`, curves are followed only roughly."""
    size = float(np.ptp([tuple(corner) for corner in mark.path.control_vertices()], axis=0).max()) or 1
    within = size / 10 if error is None else max(error / scale, size * 1e-5)
    parts = [
        np.array([(p.x, p.y) for p in part.flattening(within)]) * scale for part in mark.path.sub_paths()
    ]
    lines = [LineString(part) for part in parts if len(part) > 1]
    if mark.kind in FILLS:  # every other outline of a hatch is a hole
        check_crossings(lines)
        areas = shapely.MultiPolygon([Polygon(part) for part in parts if len(part) > 2])
        filled = joined(polygons(shapely.make_valid(areas)))
        return [filled] if filled.area else lines
    if mark.width > 0 and mark.role == "obstacles" and not mark.path.is_closed:  # a wall in one thick stroke
        return [line.buffer(mark.width * scale / 2, cap_style="flat", join_style="mitre") for line in lines]
    return lines


def _missing(role: str, what: str, walk: Walk) -> str:
    if role in walk.names:
        return f"Nothing on the layer {walk.names[role]!r} could be used. Draw {what} there."
    if hidden := [name for name in walk.others if role_of(name) == role]:
        return f"The layer {hidden[0]!r} is switched off or frozen, so it is not read. Switch it on."
    names = {name.lower(): name for name in walk.others if not role_of(name)}
    guess = "".join(f" Is {names[n]!r} misspelt?" for n in get_close_matches(LAYERS[role], names, 1, 0.7))
    in_use = ", ".join(map(repr, [*walk.names.values(), *walk.others][:20])) or "none"
    return (
        f"The layer {LAYERS[role]!r} is missing or empty.{guess} Draw {what} on a layer of that name, "
        f"in model space. Layers in use: {in_use}."
    )


def _name_other_layers(walk: Walk, source: Source) -> None:
    def listed(names: list[str]) -> str:
        each = [
            f"{name!r} ({', '.join(f'{n:,} {k}' for k, n in walk.others[name].items())})" for name in names
        ]
        return ", ".join(each[:20]) + (f" and {counted(len(each) - 20, 'other')}" if len(each) > 20 else "")

    ways = [name for name in walk.others if role_of(name) in ("waypoints", "journeys")]
    if hidden := [name for name in walk.others if role_of(name) and name not in ways]:
        source.doubt(f"Left out, as they are switched off or frozen: {listed(hidden)}. Or switch them on.")
    if ways:
        source.doubt(f"Left out: {listed(ways)}. People do not follow drawn ways, but find their own.")
    if rest := [name for name in walk.others if not role_of(name)]:
        source.doubt(f"Left out, as these layers are not read: {listed(rest)}. Walls go on 'jps-obstacles'.")
