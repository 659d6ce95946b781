"""Untidy DXF and WKT drawings read like clean ones, and whatever is left out is named."""

import warnings

import ezdxf
import numpy as np
import pytest
import shapely
from shapely import box

import sfm_teach as sfm

FLOOR, WALLS, EXITS, STARTS = "jps-walkablearea", "jps-obstacles", "jps-exits", "jps-distributions"
CLEAN = {
    FLOOR: [box(0, 0, 12, 8)],
    WALLS: [box(6, 0, 6.05, 7.5), box(2, 5, 3, 6)],  # a thin wall with a door of 0.5 m, and a pillar
    EXITS: [box(11.5, 1, 12, 2), box(11.5, 5, 12, 6)],
    STARTS: [box(-1, 1, 3, 4)],  # it overlaps the outer wall
}
PLAN = sfm.Plan(CLEAN[FLOOR], CLEAN[EXITS], CLEAN[STARTS], obstacles=CLEAN[WALLS])


def on(layer):
    return {"dxfattribs": {"layer": layer}}


def corners(shape):
    return shapely.get_coordinates(shape)[:-1]


def closed(space, points, layer):
    space.add_lwpolyline(points, close=True, **on(layer))


def loose(space, points, layer, shorter=0.0, jolt=0.0):
    """Separate lines, in any order and direction."""
    random = np.random.default_rng(0)
    for index in random.permutation(len(points)):
        a, b = points[index - 1], points[index]
        along = (b - a) / np.linalg.norm(b - a) * shorter
        ends = np.array([a + along, b - along]) + random.uniform(-jolt, jolt, (2, 2))
        space.add_line(*random.permutation(ends), **on(layer))


def in_block(space, points, layer):
    """Turned, mirrored and stretched, two blocks deep, on layer 0."""
    inner, outer = (space.doc.blocks.new(f"b{len(space.doc.blocks)}") for _ in range(2))
    closed(inner, [((y - 1) / 2, x - 4) for x, y in points], "0")
    outer.add_blockref(inner.name, (0, 0), {"xscale": -2})
    space.add_blockref(outer.name, (4, 1), {"rotation": -90, "layer": layer})


def hatched(space, points, layer):
    space.add_hatch(**on(layer)).paths.add_polyline_path(points)


def drawing(draw=closed, scale=1, units=6, version="R2010", without=()):
    document = ezdxf.new(version)
    document.header["$INSUNITS"] = units
    for layer, shapes in CLEAN.items():
        for shape in shapes * (layer not in without):
            draw(document.modelspace(), corners(shape) * scale, layer)
    return document


@pytest.fixture
def read(tmp_path):
    """The plan of a document or a text, and all that was said about it."""

    def read(document, *given, **saving):
        path = tmp_path / "plan"
        path.write_text(document) if isinstance(document, str) else document.saveas(path, **saving)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            plan = sfm.read_plan(path, *given)
        assert all((w.category, w.filename) == (sfm.data.DataWarning, __file__) for w in caught)
        return plan, "\n".join(str(w.message) for w in caught)

    return read


def assert_alike(plan, within):
    ours, theirs = ([p.floor, *p.exits, *p.starts] for p in (plan, PLAN))
    assert len(ours) == len(theirs)
    assert shapely.hausdorff_distance(shapely.boundary(ours), shapely.boundary(theirs)).max() <= within


def test_the_real_drawings(shared_data):
    with pytest.warns(sfm.data.DataWarning, match="radius=0.2"):
        corner = sfm.read_plan(shared_data / "plans" / "corner.dxf")
    assert (corner.floor.area, len(corner.exits), corner.head_counts) == (44, 1, [20])
    with pytest.warns(sfm.data.DataWarning) as caught:
        office = sfm.read_plan(shared_data / "plans" / "office.dxf")
    assert (round(office.floor.area, 2), len(office.exits), len(office.starts)) == (204.91, 2, 12)
    assert (office.exits[1].bounds, office.problems()) == ((9.3, 4.2, 9.5, 4.6), [])
    said = " ".join(str(w.message) for w in caught)
    assert all(words in said for words in ["'jps-journeys' (12 LINE)", "do not follow", "(1 IMAGE)"])


WAYS = {
    "closed": closed,
    "loose lines": loose,
    "blocks": in_block,
    "hatches": hatched,
    "outlined and hatched": lambda *a: (closed(*a), hatched(*a)),
    "twice": lambda s, p, layer: (closed(s, p, layer), closed(s, p[::-1], layer), loose(s, p, layer)),
    "loose, twice": lambda *a: (loose(*a), loose(*a)),
    "last corner repeated": lambda s, p, layer: s.add_lwpolyline([*p, p[0], p[0]], **on(layer)),
    "in two halves": lambda s, p, layer: [s.add_lwpolyline(h, **on(layer)) for h in (p[:3], p[[0, 3, 2]])],
    "old polylines": lambda s, p, layer: s.add_polyline2d(p, close=True, **on(layer)),
    "raised": lambda s, p, layer: s.add_polyline3d([(*xy, 3) for xy in p], close=True, **on(layer)),
    "solids": lambda s, p, layer: s.add_solid(p[[0, 1, 3, 2]], **on(layer)),
    "seen from below": lambda s, p, layer: s.add_lwpolyline(
        p * (-1, 1), close=True, dxfattribs={"layer": layer, "extrusion": (0, 0, -1)}
    ),
    "capitals": lambda s, p, layer: closed(s, p, layer.upper().replace("-", "_")),
    "other names": lambda s, p, layer: closed(s, p, layer.removeprefix("jps-").title() + "-first floor"),
    "many corners": lambda s, p, layer: closed(s, corners(shapely.Polygon(p).segmentize(0.05)), layer),
}


@pytest.mark.parametrize("way", WAYS)
def test_any_way_of_drawing_an_outline(read, way):
    assert read(drawing(WAYS[way])) == (PLAN, "")


@pytest.mark.parametrize(("shorter", "jolt"), [(0.01, 0), (-0.01, 0), (0, 0.004), (0.005, 0.004)])
def test_lines_that_do_not_quite_meet(read, shorter, jolt):
    plan, said = read(drawing(lambda *a: loose(*a, shorter, jolt)))
    assert_alike(plan, 2 * jolt + 1e-9)
    assert said == ""


def test_lines_that_run_far_past_their_corners(read):
    plan, said = read(drawing(lambda *a: loose(*a, -0.3), without=[WALLS]))
    assert plan == PLAN.replace(floor=CLEAN[FLOOR])
    assert "enclose no area" in said


def test_outlines_that_are_not_closed(read):
    nearly = drawing(
        lambda s, p, layer: s.add_lwpolyline([*p, p[0] + 0.02 * (p[-1] - p[0]) / 8], **on(layer))
    )
    assert read(nearly) == (PLAN, "")
    plan, said = read(drawing(lambda s, p, layer: s.add_lwpolyline(p, **on(layer))))
    assert plan == PLAN
    assert "'jps-walkablearea', an open outline was closed by a straight line at (6, 0)" in said


@pytest.mark.parametrize("draw", [closed, loose])
@pytest.mark.parametrize("layer", CLEAN)
def test_strays_are_left_out_and_named(read, draw, layer):
    space = (document := drawing(draw)).modelspace()
    space.add_line((-2, 1.5), (14, 1.5), **on(layer))  # across other outlines
    space.add_line((90_000, 0), (90_002, 0), **on(layer))
    space.add_line(corners(CLEAN[layer][0])[0], (13, -3), **on(layer))  # from a corner
    space.add_line((5, 5), (5, 5), **on(layer))
    space.add_lwpolyline([(8, 3), (9, 3), (9, 4)], **on(layer))
    closed(space, [(7, 7), (8, 7), (9, 7)], layer)
    space.add_point((4, 4), **on(layer))
    space.add_text("hall", **on(layer))
    space.add_circle((1, 1), 1, **on("chairs"))
    plan, said = read(document)
    assert plan == PLAN
    for words in ["(6, 1.5)", "(90001, 0)", "(9, 3)", "(9, 7)", "POINT at (4, 4)", "'chairs' (1 CIRCLE)"]:
        assert words in said
    assert "TEXT" in said or "'hall'" in said


def test_curves(read):
    def area_of(draw):
        draw((document := drawing()).modelspace(), on(WALLS))
        plan, said = read(document)
        assert said == ""
        assert shapely.get_num_coordinates(plan.floor) < 120
        return PLAN.floor.area - plan.floor.area

    half = [(8, 4, 1), (10, 4, 0)]
    arch = [(8, 3), (9, 5), (10, 3)]  # a parabola 2 m wide and 1 m high
    for draw, area in [
        (lambda s, a: s.add_circle((9, 4), 1, **a), np.pi),
        (lambda s, a: s.add_ellipse((9, 4), (0, 2), 0.5, **a), 2 * np.pi),
        (lambda s, a: s.add_lwpolyline(half, "xyb", close=True, **a), np.pi / 2),
        (lambda s, a: (s.add_arc((9, 4), 1, 0, 180, **a), s.add_line((8, 4), (10, 4), **a)), np.pi / 2),
        (lambda s, a: (s.add_open_spline(arch, 2, **a), s.add_line((8, 3), (10, 3), **a)), 4 / 3),
        (
            lambda s, a: s.add_lwpolyline([(8, 3), (8, 6)], dxfattribs={"layer": WALLS, "const_width": 0.2}),
            0.6,
        ),
    ]:
        assert area_of(draw) == pytest.approx(area, rel=0.01)


def test_a_hatch_keeps_its_holes_and_nonsense_is_named(read):
    hatch = (space := (document := drawing(without=[FLOOR])).modelspace()).add_hatch(**on(FLOOR))
    for outline in (box(0, 0, 12, 8), box(8, 3, 9, 4)):
        hatch.paths.add_polyline_path(corners(outline))
    space.add_circle((1, 2), 1e200, **on(WALLS))
    space.add_line((3, 4), (np.nan, 5), **on(EXITS))
    space.add_spline(**on(WALLS))
    space.add_lwpolyline([(7, 7)], **on(WALLS))
    space.add_point((0, 0), **on(WALLS))
    space.add_blockref("lost", (5, 6), **on(WALLS))
    plan, said = read(document)
    assert plan == PLAN.replace(obstacles=[box(8, 3, 9, 4)])
    assert all(w in said for w in ["CIRCLE at (1, 2)", "LINE at (3, 4)", "1 SPLINE", "INSERT at (5, 6)"])
    assert all(words in said for words in ["LWPOLYLINE at (7, 7)", "POINT at (0, 0)"])


def test_a_grid_of_blocks(read):
    document = drawing()
    closed(document.blocks.new("seat"), corners(box(0, 0, 0.5, 0.5)), WALLS)
    document.modelspace().add_blockref("seat", (7, 3)).grid((2, 3), (1.5, 1.5))
    seats = [box(x, y, x + 0.5, y + 0.5) for x in (7, 8.5, 10) for y in (3, 4.5)]
    assert read(document) == (PLAN.replace(obstacles=seats), "")


def test_outlines_inside_outlines(read):
    space = (document := drawing()).modelspace()
    closed(space, corners(box(2.2, 5.2, 2.8, 5.8)), WALLS)  # a hollow pillar
    closed(space, corners(box(0.2, 0.2, 5, 4.5)), FLOOR)  # a room, since people start in it
    closed(space, corners(box(8, 3, 10, 5)), FLOOR)
    plan, said = read(document)
    assert plan == PLAN.replace(obstacles=[box(8, 3, 10, 5)])
    assert "holes in it, at (9, 4)" in said

    space = (document := drawing(without=[FLOOR])).modelspace()
    closed(space, corners(box(-0.3, -0.3, 12.3, 8.3)), FLOOR)
    for face in (box(-0.3, -0.3, 12.3, 8.3), box(0, 0, 12, 8)):  # the outer wall's two faces
        closed(space, corners(face), WALLS)
    assert read(document) == (PLAN, "")


def test_things_in_the_wrong_place(read):
    space = (document := drawing()).modelspace()
    closed(space, corners(box(0, 0, 12, 8)), WALLS)
    closed(space, corners(box(9000, 0, 9002, 2)), FLOOR)
    closed(space, corners(box(20, 0, 22, 2)), STARTS)
    closed(space, corners(box(30, 0, 32, 2)), WALLS)
    closed(space, corners(box(8, 8, 9, 9)), EXITS)
    closed(document.paperspace(), corners(box(1, 1, 2, 2)), WALLS)
    plan, said = read(document)
    assert plan == PLAN.replace(floor=PLAN.floor | box(8, 8, 9, 9), exits=[*PLAN.exits, box(8, 8, 9, 9)])
    for words in [
        "covers the whole",
        "(9001, 1)",
        "areas at (21, 1)",
        "(31, 1)",
        "it, at (8.5, 8.5)",
        "Layout1",
    ]:
        assert words in said


def test_an_outline_that_crosses_itself(read):
    closed((document := drawing()).modelspace(), [(8, 3), (10, 5), (10, 3), (8, 5)], WALLS)
    plan, said = read(document)
    assert plan.floor.area == pytest.approx(PLAN.floor.area - 2)
    assert "crosses itself at (9, 4)" in said


def test_head_counts(read):
    space = (document := drawing()).modelspace()
    for x in (7, 9):
        closed(space, corners(box(x, 1, x + 1, 2)), STARTS)
    for text, place in [
        (r"{\fArial;Number = 20}\Pv0=1.1", (1, 2)),
        ("number=3", (1, 3)),
        ("number=4", (5, 7)),
    ]:
        space.add_mtext(text, **on("jps-parameters")).set_location(place)
    space.add_text("number=many", **on("jps-parameters")).set_placement((7.5, 1.5))
    space.add_text("number=7", **on("jps-parameters")).set_placement((8.9, 1.5))
    plan, said = read(document)
    assert plan.head_counts == [20, None, 7]
    for words in ["'v0=1.1'", "(1, 3), which is the second", "(5, 7), which is in no start", "'number=many'"]:
        assert words in said


def test_units(read):
    for scale, units in [(1000, 4), (100, 5), (1 / 0.0254, 1), (1 / 0.3048, 2)]:
        assert read(drawing(scale=scale, units=units)) == (PLAN, "")
    for scale, unit in [(1, "m"), (100, "cm"), (1000, "mm")]:
        for document in (drawing(scale=scale, units=0), drawing(loose, scale, version="R12")):
            plan, said = read(document)
            assert plan == PLAN
            assert f"It is taken as {unit}, which makes the floor 12 m across" in said
        assert read(drawing(scale=scale, units=1), unit) == (PLAN, "")
    assert read(drawing(scale=4), 0.25) == (PLAN, "")
    assert "1,200 m across. If it is 12 m, give unit='cm'" in read(drawing(scale=100))[1]
    for scale, units, unit in [(1000, 6, "mm"), (1, 4, "m"), (1, 1, "m")]:
        with pytest.raises(ValueError, match=f"If it is 12 m, give unit='{unit}'"):
            read(drawing(scale=scale, units=units))
    with pytest.raises(ValueError, match="no unit 'metres'"):
        read(drawing(), "metres")


def test_missing_layers_and_closed_rooms(read):
    closed((document := drawing(without=[FLOOR])).modelspace(), corners(box(0, 0, 12, 8)), "walkble-area")
    with pytest.raises(
        ValueError, match="'jps-walkablearea' is missing.*'walkble-area' misspelt.*'jps-exits'"
    ):
        read(document)
    document.modelspace().add_line((0, 0), (12, 0), **on(FLOOR))
    with pytest.raises(ValueError, match=r"(?s)Close the outline.*lines at \(6, 0\)"):
        read(document)
    plan, said = read(drawing(without=[EXITS]))
    assert plan == PLAN.replace(exits=[])
    assert "'jps-exits' is missing" in said
    assert read(drawing(without=[STARTS])) == (PLAN.replace(starts=[]), "")
    closed((document := drawing()).modelspace(), corners(box(6, 7, 6.05, 8)), WALLS)
    assert "has no way out" in read(document)[1]


def test_hidden_layers_are_left_out_as_in_jupedsim(read):
    closed((document := drawing()).modelspace(), corners(box(8, 1, 9, 2)), "jps-exits-old")
    document.layers.add("JPS-exits-old").freeze()
    plan, said = read(document)
    assert (plan, "frozen: 'jps-exits-old' (1 LWPOLYLINE)" in said) == (PLAN, True)
    document.layers.add(FLOOR).off()
    with pytest.raises(ValueError, match="Switch it on"):
        read(document)


def test_binary_and_damaged_files(read, tmp_path):
    assert read(drawing(), fmt="bin") == (PLAN, "")
    drawing().saveas(tmp_path / "whole.dxf")
    text = (tmp_path / "whole.dxf").read_text()
    plan, said = read(text.replace("  0\nENDSEC\n", "", 1))
    assert (plan, "not proper DXF" in said) == (PLAN, True)
    for content, message in [
        (text[: text.index("jps-exits")], "cut off"),
        (text.replace("\n 10\n12.0\n", "\nten\n12.0\n"), "damaged"),
        ("", "empty"),
        ("AC1032", "DWG"),
        ("%PDF-1.7", "PDF"),
        ("id,x,y", "not a plan"),
    ]:
        with pytest.raises(ValueError, match=f"plan: .*{message}"):
            read(content)
    with pytest.raises(FileNotFoundError):
        sfm.read_plan(tmp_path / "nowhere.dxf")
    with pytest.raises(ValueError, match="use sfm.Plan"):
        sfm.read_plan(PLAN.floor.wkt)


def test_drawings_beyond_the_limits_are_refused(read, tmp_path):
    document = drawing()
    closed(document.blocks.new("0"), corners(box(1, 1, 2, 2)), WALLS)
    for depth in range(1, 9):  # a hundred million pillars
        document.blocks.new(str(depth)).add_blockref(str(depth - 1), (0, 0)).grid((2, 5), (1, 1))
    document.modelspace().add_blockref("8", (0, 0))
    with pytest.raises(ValueError, match="over 50,000 corners"):
        read(document)
    document.blocks["0"].add_blockref("8", (0, 0))
    with pytest.raises(ValueError, match="holds itself"):
        read(document)
    closed((document := drawing()).modelspace(), np.random.default_rng(0).uniform(0, 8, (2000, 2)), WALLS)
    with pytest.raises(ValueError, match="cross over 5,000 times"):
        read(document)
    with (path := tmp_path / "large.dxf").open("wb") as file:
        file.truncate(21_000_000)
    with pytest.raises(ValueError, match="21 MB, over the limit of 20 MB"):
        sfm.read_plan(path)


def test_wkt(read):
    bare = sfm.Plan(PLAN.floor)
    assert read(PLAN.floor.wkt.lower()) == (bare, "")
    assert read(f"# a hall\nSRID=0;GEOMETRYCOLLECTION ({shapely.force_3d(PLAN.floor).wkt})\n") == (bare, "")
    assert read(shapely.transform(PLAN.floor, lambda xy: xy * 1000).wkt, "mm") == (bare, "")
    words = {FLOOR: "", WALLS: "obstacle", EXITS: "Exit:", STARTS: "starts ="}
    assert read("\n".join(f"{words[k]} {shape.wkt}" for k in CLEAN for shape in CLEAN[k])) == (PLAN, "")
    nested = shapely.GeometryCollection(
        [shapely.GeometryCollection(s) for s in ([PLAN.floor], PLAN.exits, PLAN.starts)]
    )
    assert read(nested.wkt) == (PLAN, "")
    plan, said = read(nested.wkt[:-1] + ", GEOMETRYCOLLECTION EMPTY, GEOMETRYCOLLECTION (POINT (1 2)))")
    assert (plan, "journeys at (1, 2)" in said) == (PLAN, True)
    assert read("POLYGON ((0 0, 4 0, 4 3, 0 3))") == (sfm.Plan(box(0, 0, 4, 3)), "")
    plan, said = read(f"GEOMETRYCOLLECTION ({PLAN.floor.wkt}, POINT (1 2), LINESTRING (0 0, 2 2))")
    assert (plan, "points at (1, 2)" in said, "lines at (1, 1)" in said) == (bare, True, True)
    for text, message in [
        (f"{PLAN.floor.wkt}\nexit POLYGON ((0 0, 1", "line 2"),
        (f"{PLAN.floor.wkt}\nexti POLYGON EMPTY", "Did you mean 'exit'"),
        (f"{PLAN.floor.wkt} and so on", "ends in 'and so on'"),
        ("POLYGON ((0 0, 4 nan, 4 3, 0 0))", "finite"),
        ("POLYGON EMPTY", "no floor"),
        (box(0, 0, 12_000, 8_000).wkt, "unit='mm'"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(text)
