"""Find the areas that the lines of one layer enclose, however untidily they were drawn."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from shapely import Geometry, LineString, Polygon

from sfm_teach.data._source import Source
from sfm_teach.data.plans._shapes import at, joined, meeting, places, polygons, rounded

GRID = 1e-4  # m: corners are rounded to this
GAP = 0.1  # m: ends that are this close were meant to meet
MAX_CROSSINGS = 5_000
HAIR = 0.002  # m: an outline that is thinner has no area


def enclosed(drawn: Sequence[Geometry], layer: str, source: Source) -> list[Geometry]:
    """The areas, each once, in the order drawn. `drawn` holds lines, and polygons for what was filled."""
    drawn = list(shapely.transform(list(drawn), lambda corners: corners.round(4)))
    drawn = list(dict(zip(shapely.normalize(drawn), drawn, strict=True)).values())
    check_crossings(drawn)
    lines = [shape for shape in drawn if isinstance(shape, LineString)]
    outlines = [shape for shape in drawn if not isinstance(shape, LineString)]
    outlines += [line for line in lines if line.is_closed]

    # Lines that go end to end come first, so that a stray line across them does not make areas of its own.
    chains = _merged(_bridged(_merged([line for line in lines if not line.is_closed])))
    outlines += [chain for chain in chains if chain.is_closed]
    crossed, unused = _between_crossings([chain for chain in chains if not chain.is_closed])
    unfinished = [chain for chain in unused if _nearly_encloses(chain)]
    stray = [chain for chain in unused if chain.length > GAP or not crossed if not _nearly_encloses(chain)]

    found, knots = [], []
    for outline in [*outlines, *crossed, *unfinished]:
        if isinstance(outline, LineString):
            shape = Polygon(outline.coords) if len(outline.coords) > 3 else Polygon()
        else:
            shape = outline
        pieces = polygons(shapely.make_valid(shape, method="structure"))
        if len(pieces) > 1:  # lines that overshoot their corner leave a small loop
            pieces = [p for p in pieces if p.area > GAP**2 or p.area == max(shapely.area(pieces))]
        pieces = [piece for piece in pieces if 2 * piece.area > HAIR * piece.length]
        if not pieces:
            stray.append(outline)
        elif len(pieces) > 1 and isinstance(outline, LineString):
            knots.append(shapely.shortest_line(*pieces[:2]).coords[0])
        found += [rounded(joined(pieces).simplify(5 * GRID), GRID)] if pieces else []

    if unfinished:
        source.doubt(
            f"On {layer}, an open outline was closed by a straight line at "
            f"{places([LineString([c.coords[0], c.coords[-1]]).centroid for c in unfinished])}. "
            "If that is wrong, close it in the drawing or delete it."
        )
    if knots:
        source.doubt(f"On {layer}, an outline crosses itself at {places(knots)}. Both loops count. Untie it.")
    if stray:
        source.doubt(
            f"Left out of {layer}, as they enclose no area: lines at {places([_halfway(s) for s in stray])}. "
            "If one is a wall or an exit, draw it as a closed outline with some width."
        )
    return _in_order(_each_once(found), drawn)


def check_crossings(shapes: Sequence[Geometry]) -> None:
    """A few scribbled lines can cross so often that untangling them would take hours."""
    parts = shapely.get_parts(np.array(shapes, dtype=object))
    lines = [*parts[shapely.get_dimensions(parts) == 1], *shapely.get_rings(parts)]
    corners, line = shapely.get_coordinates(np.array(lines, dtype=object), return_index=True)
    sides = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)[line[:-1] == line[1:]])
    tree, count = shapely.STRtree(sides), 0
    for first in range(0, len(sides), 20):
        ours, _ = tree.query(sides[first : first + 20], "crosses")
        if (count := count + len(ours)) > 2 * MAX_CROSSINGS:  # each is met from both of its lines
            raise ValueError(
                f"Lines on one layer cross over {MAX_CROSSINGS:,} times, which is the limit, as near "
                f"{at(sides[first + ours[0]].centroid)}. Delete grids and shading that are made of lines."
            )


def _halfway(shape: Geometry) -> Any:
    if isinstance(shape, LineString) and shape.length:
        return shape.interpolate(0.5, normalized=True)
    return shapely.get_coordinates(shape)[0]


def _merged(lines: Any) -> list[LineString]:
    return list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(lines)))))


def _ends(lines: list[LineString]) -> tuple[Any, Any]:
    """The distinct places at which lines end, and which two of those each line joins."""
    ends = shapely.get_coordinates(shapely.get_point(np.array(lines)[:, None], [0, -1]))
    nodes, index = np.unique(ends, axis=0, return_inverse=True)
    return nodes, index.reshape(-1, 2)


def _loose(lines: list[LineString]) -> tuple[Any, Any, Any]:
    """The ends that meet no other, the line that each belongs to, and whether it is that line's last."""
    nodes, index = _ends(lines)
    owner, last = np.nonzero(np.bincount(index.ravel())[index] == 1)
    return nodes[index[owner, last]], owner, last


def _bridged(lines: list[LineString]) -> list[LineString]:
    """The lines, with loose ends that nearly meet made to meet, the smallest gaps first."""
    if not lines:
        return []
    ends, owner, last = _loose(lines)
    distance, other = cKDTree(ends).query(ends, k=5, distance_upper_bound=GAP + GRID)
    near = [
        (distance[i, k], i, other[i, k]) for i, k in np.argwhere(np.isfinite(distance)) if other[i, k] > i
    ]
    taken, paths = set(), [shapely.get_coordinates(line) for line in lines]
    for gap, one, two in sorted(near):
        too_short = owner[one] == owner[two] and lines[owner[one]].length < 2 * gap
        if one in taken or two in taken or too_short:
            continue
        taken |= {one, two}
        ours, theirs = (paths[owner[end]][:: -1 if last[end] else 1] for end in (one, two))  # loose end first
        corner = meeting(ours[0], ours[0] - ours[1], theirs[0], theirs[0] - theirs[1])
        if np.hypot(*(corner - ends[[one, two]]).T).max() < 2 * gap:
            ours[0] = theirs[0] = corner
        else:
            paths.append(ends[[one, two]])
    return [LineString(path) for path in paths]


def _between_crossings(lines: list[LineString]) -> tuple[list[Geometry], list[LineString]]:
    """The areas inside lines that cross, branch or stop just short of each other; and the unused lines."""
    if not lines:
        return [], []
    (ends, owner, _), tree = _loose(lines), shapely.STRtree(lines)
    tips = shapely.points(ends)
    tip, line = tree.query(tips, "dwithin", distance=GAP)
    tip, line = tip[line != owner[tip]], line[line != owner[tip]]
    links = shapely.get_coordinates(shapely.shortest_line(tips[tip], tree.geometries[line])).reshape(-1, 2, 2)
    step = links[:, 1] - links[:, 0]
    links[:, 1] += (
        3 * GRID * step / np.maximum(np.hypot(*step.T), 1e-12)[:, None]
    )  # so that it surely crosses
    edges = _merged(_lines_of(shapely.union_all([*lines, *shapely.linestrings(links)], grid_size=GRID)))
    if not edges:
        return [], lines
    nodes, index = _ends(edges)
    graph = coo_array((np.ones(len(index)), index.T), shape=(len(nodes), len(nodes)))
    groups: dict[int, list[LineString]] = {}
    for edge, group in zip(edges, connected_components(graph, directed=False)[1][index[:, 0]], strict=True):
        groups.setdefault(group, []).append(edge)
    found = [
        p
        for group in groups.values()
        for p in polygons(shapely.union_all(polygons(shapely.polygonize(group))))
    ]
    if not found:
        return [], lines
    used = shapely.union_all(shapely.buffer(shapely.boundary(found), 3 * GRID, quad_segs=1))
    return found, _merged(_lines_of(shapely.difference(lines, used)))


def _lines_of(shapes: Any) -> list[LineString]:
    return [part for part in shapely.get_parts(shapes) if isinstance(part, LineString) and part.length]


def _nearly_encloses(chain: LineString) -> bool:
    """Whether it lacks only a last side, as three sides of a room do, and a door's swing does not."""
    steps = np.diff(shapely.get_coordinates(shapely.remove_repeated_points(chain)), axis=0)
    heading = np.unwrap(np.arctan2(steps[:, 1], steps[:, 0]))
    gap = np.hypot(*steps.sum(axis=0))
    turns_back = abs(heading[-1] - heading[0]) > 0.75 * np.pi or gap < chain.length / 4
    return len(steps) > 2 and turns_back and Polygon(chain.coords).is_valid


def _each_once(found: list[Geometry]) -> list[Geometry]:
    """An outline that was drawn twice, or drawn and then filled, is one area."""
    shapes = np.array(found, dtype=object)
    first, second = shapely.STRtree(shapes).query(shapes, "intersects")
    size = shapely.area(shapes)
    alike = (first < second) & np.isclose(size[first], size[second], rtol=0.02)
    first, second = first[alike], second[alike]
    same = shapely.area(shapely.intersection(shapes[first], shapes[second])) > 0.98 * size[first]
    return list(np.delete(shapes, second[same]))


def _in_order(found: list[Geometry], drawn: list[Geometry]) -> list[Geometry]:
    """By the first of the drawn lines that lies along each one's edge."""
    if not found:
        return []
    marks = [shapely.Point(_halfway(shape)) for shape in drawn]
    area, mark = shapely.STRtree(marks).query(shapely.boundary(found), "dwithin", distance=10 * GRID)
    first = np.full(len(found), len(drawn))
    np.minimum.at(first, area, mark)
    return [found[index] for index in np.argsort(first, kind="stable")]
