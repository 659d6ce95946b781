"""Write the Python that makes a plan again."""

import textwrap

import shapely
from shapely import Geometry, Polygon

from sfm_teach.data.plans._background import Background
from sfm_teach.data.plans._shapes import polygons


def code(
    floor: Geometry,
    exits: list[Polygon],
    starts: list[Polygon],
    head_counts: list[int | None],
    background: Background | None,
) -> str:
    pieces = polygons(floor)
    outlines = [Polygon(piece.exterior) for piece in pieces]
    obstacles = [Polygon(ring) for piece in pieces for ring in piece.interiors]
    if not shapely.MultiPolygon(outlines).is_valid:  # a floor inside an obstacle would be cut out with it
        outlines, obstacles = pieces, []
    lines = [_area(outlines[0], 4) if len(outlines) == 1 else _areas(outlines)]
    given = {"obstacles": obstacles, "exits": exits, "starts": starts}
    lines += [f"{name}={_areas(shapes)}" for name, shapes in given.items() if shapes]
    if any(count is not None for count in head_counts):
        lines.append(f"head_counts={head_counts}")
    lines = [f"    {line}," for line in lines]
    if background and (background.path or background.saved_in):
        saved = f"sfm.read_plan({background.saved_in!r}).background.data"
        picture = repr(background.path) if background.path else saved
        lines.append(f"    background=sfm.data.Background({picture}, {background.extent}),")
    elif background:
        lines.append("    # The background picture is left out here. plan.save(path) keeps it.")
    return "\n".join(["sfm.Plan(", *lines, ")"])


def _areas(shapes: list[Polygon]) -> str:
    written = [_area(shape, 8) for shape in shapes]
    if len(line := f"[{', '.join(written)}]") <= 85:
        return line
    return "[\n" + "".join(f"        {area},\n" for area in written) + "    ]"


def _area(shape: Polygon, indent: int) -> str:
    if shape.interiors:
        rings = (", ".join(f"{x!r} {y!r}" for x, y in ring.coords) for ring in shapely.get_rings(shape))
        return repr(f"POLYGON (({'), ('.join(rings)}))")
    corners = " ".join(f"({_number(x)},{_number(y)})," for x, y in shape.exterior.coords[:-1])
    rows = [row.replace(",", ", ").replace("  ", " ").strip() for row in textwrap.wrap(corners, 85)]
    return "[" + f"\n{' ' * (indent + 1)}".join(rows).removesuffix(",") + "]"


def _number(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")
