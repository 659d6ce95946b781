"""A painted plan comes back as the shapes that were painted, with few corners."""

import warnings

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw
from shapely import box

import sfm_teach as sfm

PIXEL = 0.04  # m, in a picture of 12 m × 10 m
OUTLINE = [(1, 1), (11, 1), (11, 6), (8, 6), (8, 9), (1, 9), (1, 1), (2, 1)]
SLANTED = [(3, 1), (5, 7)]
EXITS, START = [box(6, 8.2, 7, 8.6), box(10.6, 3, 11.3, 4)], box(1.5, 2, 2.8, 8)


def painted(pen=3, fine=1, green="#22B14C", blue="#3F48CC", paper="white", more=()):
    """`pen` is in pixels. With `fine`, it is drawn that much larger and shrunk, which smooths the edges."""
    image = Image.new("RGBA", (300 * fine, 250 * fine), paper)
    draw = ImageDraw.Draw(image)

    def pixels(points):
        return [(x / PIXEL * fine - 0.5, (10 - y) / PIXEL * fine - 0.5) for x, y in points]

    draw.polygon(pixels(START.exterior.coords), blue)
    for line in (OUTLINE, SLANTED):
        draw.line(pixels(line), "black", pen * fine, joint="curve")
    for shape, colour in [*((area, green) for area in EXITS), *more]:
        if isinstance(shape, shapely.Polygon):
            draw.polygon(pixels(shape.exterior.coords), colour)
        else:
            draw.line(pixels(shape.coords), colour, fine)
    return image.resize((300, 250), Image.Resampling.LANCZOS)


@pytest.fixture
def read(tmp_path):
    def read(image, name="plan.png", saving=None, **scale):
        image.save(tmp_path / name, **saving or {})
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            plan = sfm.read_plan(tmp_path / name, **scale or {"unit": PIXEL})
        assert {w.category for w in caught} <= {sfm.data.DataWarning}
        return plan, "\n".join(str(w.message) for w in caught)

    return read


def assert_as_painted(plan, pen=3, corners=30):
    walls = shapely.MultiLineString([OUTLINE, SLANTED]).buffer(pen * PIXEL / 2, cap_style="flat")
    floor = shapely.Polygon(OUTLINE[:-1]) - walls | EXITS[1]
    ours, theirs = [plan.floor, *plan.exits, *plan.starts], [floor, *EXITS, START]
    assert len(ours) == len(theirs)
    assert shapely.hausdorff_distance(shapely.boundary(ours), shapely.boundary(theirs)).max() < 3 * PIXEL
    assert plan.floor.area == pytest.approx(floor.area, rel=0.015)
    assert shapely.get_num_coordinates(plan.floor) <= corners
    assert not plan.floor.interiors  # the slanted wall is in one piece with the outer one


@pytest.mark.parametrize(("pen", "fine"), [(1, 1), (3, 1), (1, 4), (6, 4)])
def test_thin_slanted_and_smooth_walls(read, pen, fine):
    plan, said = read(painted(pen, fine))
    assert_as_painted(plan, pen)
    assert said == ""


@pytest.mark.parametrize(("green", "blue"), [("lime", "blue"), ("darkgreen", "navy"), ("#B5E61D", "#99D9EA")])
def test_any_green_and_any_blue(read, green, blue):
    assert_as_painted(read(painted(3, 4, green, blue))[0])


def test_any_kind_of_file(read):
    flat = painted(fine=4).convert("RGB")
    clear = painted(paper=(0, 0, 0, 0))
    turned = Image.Exif()
    turned[0x0112] = 6
    for image, name, saving in [
        (painted(fine=4, paper=(0, 0, 0, 0)), "clear.png", {}),
        (clear.quantize(), "clear palette.png", {}),
        (clear, "clear.gif", {}),
        (flat, "plan.bmp", {}),
        (flat.convert("CMYK"), "print.tiff", {}),
        (flat, "plan.webp", {}),
        (flat.transpose(Image.Transpose.ROTATE_90), "turned.jpg", {"exif": turned, "quality": 90}),
    ]:
        assert_as_painted(read(image, name, saving)[0], corners=40)


@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_jpeg_on_grey_paper(read, seed):
    pixels = np.asarray(painted(fine=4).convert("RGB")) * 0.85
    pixels = np.clip(pixels + np.random.default_rng(seed).normal(0, 6, pixels.shape), 0, 255)
    assert_as_painted(read(Image.fromarray(pixels.astype("u1")), "a.jpg", {"quality": 60})[0], corners=50)


def test_a_thin_wall_over_blue_survives(read):
    image = painted(1, 4, more=[(shapely.LineString([(1, 3), (3.2, 6)]), "black")])
    plan, _ = read(image)
    across = [shapely.LineString([(x, 2), (x, 7)]) for x in np.linspace(1.1, 3, 100)]
    assert not plan.floor.contains(across).any()


def test_grey_pictures_have_no_exits_yet(read):
    grey = np.asarray(
        painted(green="white", blue="white", more=[(box(10.9, 2, 11.1, 5), "black")]).convert("L")
    )
    for pixels in (grey > 128, grey.astype("uint16") * 200 + 9000):
        plan, said = read(Image.fromarray(pixels))
        assert (plan.floor.area, plan.exits) == (pytest.approx(68, abs=1), [])
        assert "no exit. Paint each one green" in said


def test_a_large_picture_keeps_walls_of_one_pixel(read):
    ImageDraw.Draw(image := Image.new("RGB", (4100, 1000), "white")).rectangle(
        (101, 101, 4001, 901), outline=0
    )
    assert read(image, unit=0.01)[0].floor.area == pytest.approx(39 * 8, rel=0.01)


def test_one_known_length(read):
    image = painted(more=[(shapely.LineString([(0.5, 1.6), (8.5, 7.6)]), "red")])  # 10 m, across walls
    for scale in [{"length": 10}, {"width": 9.88}, {"length": 8, "between": [(25, 9), (225, 9)]}]:
        plan, said = read(image, **scale)
        assert_as_painted(plan, corners=50)
        assert ("colours" in said) == (scale != {"length": 10})
    for scale, message in [
        ({"unit": None}, "one known length"),
        ({"unit": 1, "width": 3}, "one known length"),
        ({"length": 10}, "no red line"),
        ({"width": 9880}, "Give lengths in metres"),
        ({"width": -1}, "above 0"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(painted(), **scale)
    assert "too coarse" in read(painted(), unit="m")[1]


def test_what_is_left_out_is_named(read):
    more = [
        (box(6, 2, 7, 3), "yellow"),
        (shapely.LineString([(8, 2), (10, 2)]), "silver"),
        (box(6, 4, 8, 5).exterior, "black"),
        (box(9, 7, 10, 8), "black"),
        (box(10.5, 8, 11.5, 9), "green"),
    ]
    plan, said = read(painted(more=more))
    assert plan.floor.area == pytest.approx(read(painted())[0].floor.area - 2.1, abs=0.1)
    assert (len(plan.exits), plan.problems()) == (2, [])
    for words in ["lines at (6.", "), (8.9", "no way out at (6.9", "marks at (9.", "exits at (1"]:
        assert words in said


def test_a_closed_room_in_which_people_start_is_a_problem(read):
    plan, said = read(painted(more=[(shapely.LineString([(5, 7), (4, 9)]), "black")]))
    assert "has no way out: walls close it off" in said
    assert plan.problems()[0].place[0] < 4


def test_a_gap_in_the_outer_wall_does_not_let_the_outside_in(read):
    plan, said = read(painted(more=[(box(6, 0.5, 7, 1.5), "white")]))
    assert_as_painted(plan, corners=40)
    assert "The outer wall has a gap at (6." in said


def test_with_no_outer_wall_the_whole_picture_is_floor(read):
    plan, said = read(painted().crop((30, 30, 180, 220)))
    assert plan.floor.bounds == pytest.approx((0, 0, 6, 7.6), abs=0.01)
    assert (len(plan.exits), "reaches the edge of the picture" in said) == (1, True)


def test_an_outline_stands_for_its_inside(read):
    plan, _ = read(painted(more=[(box(6, 2, 8, 4).exterior, "blue"), (box(9, 2, 10, 3).exterior, "green")]))
    assert (plan.starts[1].area, plan.exits[1].area) == pytest.approx((2.04**2, 1.04**2), abs=0.1)


def test_what_is_no_plan_is_refused(read, tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (400, 400), dtype="u1")
    for image, message in [
        (Image.fromarray(noise), "too much detail.*Background"),
        (Image.new("1", (200, 200), 1), "no dark walls"),
        (Image.new("1", (200, 200), 0), "No floor"),
        (Image.new("1", (8000, 7000), 0), "50 million pixels"),
    ]:
        with pytest.raises(ValueError, match=message):
            read(image)
    painted().save(path := tmp_path / "cut.png")
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(ValueError, match="cut.png: This picture is damaged"):
        sfm.read_plan(path, PIXEL)
