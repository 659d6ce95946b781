"""A plan holds what it was given, names its problems, and writes the code that makes it again."""

import io
import pickle

import numpy as np
import pytest
import shapely
from PIL import Image
from shapely import box

import sfm_teach as sfm
from sfm_teach.data import Background

ROOM = [(0, 0), (10, 0), (10, 6), (0, 6)]
DOOR = box(9.5, 2, 10, 3)


def picture(size=(40, 20), kind="PNG", **options):
    file = io.BytesIO()
    Image.new("RGB", size, "orange").save(file, kind, **options)
    return file.getvalue()


def divided(gap):
    """Two rooms, with a wall from x = 4 to 4.2 that leaves a gap."""
    return box(0, 0, 10, 6) - box(4, gap, 4.2, 6)


@pytest.mark.parametrize(
    "floor",
    [ROOM, ROOM + ROOM[:1], np.array(ROOM), box(0, 0, 10, 6), box(0, 0, 10, 6).wkt,
     [box(0, 0, 6, 6), [(5, 0), (10, 0), (10, 6), (5, 6)]], shapely.force_3d(box(0, 0, 10, 6), 3)],
)  # fmt: skip
def test_a_floor_may_be_given_in_any_form(floor):
    plan = sfm.Plan(floor, exits=DOOR)
    assert plan == sfm.Plan(ROOM, [DOOR.exterior.coords])
    assert (plan.floor.area, plan.floor.has_z, plan.exits) == (60, False, [DOOR])
    assert (plan.starts, plan.starts_given, plan.head_counts) == ([plan.floor], False, [None])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"floor": []}, "no floor"),
        ({"floor": [(0, 0), (4, 4), (4, 0), (0, 4)]}, r"self-intersection\) at \(2, 2\)"),
        ({"floor": [(0, 0), (1, 1), (2, 2)]}, "no area"),
        ({"floor": [(0, 0), (1, np.nan), (2, 0)]}, "NaN"),
        ({"floor": "office.dxf"}, "read_plan"),
        ({"floor": 3}, "three or more corners"),
        ({"floor": box(0, 0, 10_000, 6_000)}, "10,000 m across.*millimetres"),
        ({"floor": shapely.Point(0, 0).buffer(9, quad_segs=13_000)}, "50,000 corners"),
        ({"exits": [DOOR, [(0, 0), (0, 1)]]}, r"exits\[1\] must be"),
        ({"exits": [shapely.LineString([(0, 0), (0, 1)])]}, r"exits\[0\] has no area"),
        ({"exits": [DOOR] * 2001}, "limit of 2,000"),
        ({"obstacles": [ROOM]}, "obstacles cover"),
        ({"head_counts": [1, 2]}, "there are 1"),
        ({"head_counts": [1.5]}, "whole number"),
        ({"background": "photo.jpg"}, "needs its scale"),
        ({"exit": [DOOR]}, "Did you mean 'exits'"),
    ],
)
def test_bad_input_is_explained(given, message):
    with pytest.raises(ValueError, match=message):
        sfm.Plan(**{"floor": ROOM} | given)


def test_replace_keeps_the_rest_and_each_head_count_stays_with_its_area():
    a, b, c = (box(x, 1, x + 1, 2) for x in (1, 3, 5))
    plan = sfm.Plan(ROOM, [DOOR], [a, b], head_counts=[3, 4])
    assert plan.replace(starts=[b, c]).head_counts == [4, None]
    assert plan.replace(exits=[]) == sfm.Plan(ROOM, [], [a, b], head_counts=[3, 4]) != plan
    assert plan.replace(obstacles=[c]).floor.area == 59
    assert plan.replace(starts=[b, a]) != plan != plan.replace(head_counts=[3, 5])
    assert sfm.Plan(ROOM).replace(floor=a).starts == [a]


def test_problems_have_a_place_and_a_remedy():
    assert sfm.Plan(divided(0.5), [DOOR]).problems() == []
    assert "no exit" in sfm.Plan(ROOM).problems()[0]
    for gap, cause in [(0, "walls close it off"), (0.3, "narrower than a body")]:
        plan = sfm.Plan(divided(gap), [DOOR])
        (problem,) = plan.problems()
        assert cause in problem
        assert box(0, 0, 4, 6).contains(shapely.Point(problem.place))
        assert pickle.loads(pickle.dumps(problem)).place == problem.place
        with pytest.raises(ValueError, match=r"room at \(2[.\d]*, [.\d]+\), of about 24.0 m², has no way"):
            plan.check()
        assert plan.replace(starts=[box(5, 1, 6, 2)]).problems() == []
        assert len(plan.replace(starts=[box(3, 1, 6, 2)]).problems()) == 1
    assert sfm.Plan(divided(0.3), [DOOR]).problems(body=0.25) == []
    plan = sfm.Plan(ROOM, [DOOR, box(10, 4, 11, 5)], [box(20, 0, 22, 2), box(0, 0, 0.1, 2)])
    assert [problem.split(". ")[0] for problem in plan.problems()] == [
        "Exit 1 at (10.5, 4.5) is not on the floor",
        "Start area 0 at (21, 1) is not on the floor",
        "Start area 1 at (0.05, 1) has no room for a body 0.4 m wide",
    ]


def test_an_exit_behind_a_thin_wall_is_no_way_out():
    floor = box(0, 0, 10, 6) - box(4, 0, 4.01, 6)
    assert len(sfm.Plan(floor, [box(4.01, 0, 5, 6)]).problems()) == 1


def test_code_and_pickle_make_the_plan_again(tmp_path):
    (path := tmp_path / "it's.png").write_bytes(picture())
    ring = shapely.Point(5, 3).buffer(2) - shapely.Point(5, 3).buffer(1.9)
    for plan in [
        sfm.Plan(ROOM),
        sfm.Plan(divided(0), [DOOR], [ring, DOOR], head_counts=[None, 2]),
        sfm.Plan(ROOM, obstacles=[ring]),
        sfm.Plan(ROOM, obstacles=[box(1, 1, 2, 1 / 3 + 1)], background=Background(path, width=10)),
    ]:
        assert eval(plan.code(), {"sfm": sfm}) == plan == pickle.loads(pickle.dumps(plan))
        assert len({plan, plan.replace()}) == 1
    assert sfm.Plan(ROOM).code() == "sfm.Plan(\n    [(0, 0), (10, 0), (10, 6), (0, 6)],\n)"
    assert "left out" in sfm.Plan(ROOM, background=Background(picture(), width=10)).code()


def test_a_background_takes_its_scale_from_one_length():
    background = Background(picture(), length=10, between=[(0, 0), (3, 4)])
    assert background.extent == (0, 0, 80, 40)
    assert background.rescaled(0.5) == Background(picture(), width=40)
    assert background.url.startswith("data:image/png;base64,iVBOR")
    for given in [{}, {"length": 3}, {"width": 3, "extent": (0, 0, 1, 1)}]:
        with pytest.raises(ValueError, match="scale in one way"):
            Background(picture(), **given)
    with pytest.raises(ValueError, match="damaged"):
        Background(picture()[:60], width=3)


def test_a_photo_is_turned_upright_and_shrunk_and_loses_its_notes():
    notes = Image.Exif()
    notes[0x0112], notes[0x010F] = 6, "camera"  # 6: taken with the camera on its side
    background = Background(picture((3000, 300), "JPEG", exif=notes), width=1)
    assert (background.size, background.extent) == ((200, 2000), (0, 0, 1, pytest.approx(10)))
    assert b"camera" not in background.data
    assert Background(background.data, background.extent) == background
