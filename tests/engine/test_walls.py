import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose

import sfm_teach as sfm


def felt(walls, point, reach=1.5, period=None):
    """The offsets from the walls that someone at the point feels."""
    scene = sfm.Scene(sfm.Crowd([point]), walls=walls, period=period)
    offsets = sfm.Simulation(scene, sfm.Model([])).state().walls(reach).offset
    return sorted(map(tuple, offsets.round(6).tolist()))


CORNER = [((0, 0), (5, 0)), ((0, 0), (0, 5))]


@pytest.mark.parametrize(
    ("walls", "point", "wanted"),
    [
        ([((0, 0), (2, 0)), ((2, 0), (5, 0))], (2, 0.5), [(0, 0.5)]),
        ([((0, 0), (5, 0)), ((0, 0), (5, 0)), ((4, 0), (1, 0))], (3, 0.5), [(0, 0.5)]),
        (CORNER, (0.3, 0.4), [(0, 0.4), (0.3, 0)]),
        (CORNER, (-0.3, -0.4), [(-0.3, -0.4)]),
        (CORNER, (0, -0.4), [(0, -0.4)]),
        ([((-5, 0), (5, 0)), ((0, 0), (0, 5))], (0, -0.4), [(0, -0.4)]),
        ([((0, 0), (5, 0))], (5.3, 0.4), [(0.3, 0.4)]),
        ([((1, 1), (1, 1))], (1.3, 1.4), [(0.3, 0.4)]),
        ([((0, 0), (5, 0)), ((2, 0), (2, 0))], (2.1, 0.4), [(0, 0.4)]),
        (CORNER, (3, 3), []),
    ],
    ids=["joint", "doubled", "inside", "outside", "level", "tee", "end", "post", "post in a wall", "far"],
)
def test_each_wall_is_felt_once(walls, point, wanted):
    assert felt(walls, point) == wanted


@pytest.mark.parametrize("x", [0, 1e-9, 0.2, 4, 9.9999999])
def test_a_periodic_wall_has_no_end(x):
    assert felt([((0, 0), (10, 0))], (x, 0.5), period=(10, None)) == [(0, 0.5)]


@pytest.mark.filterwarnings("ignore::sfm_teach.SetupWarning")
def test_the_nearest_wall_is_always_felt():
    floor = shapely.Polygon([(0, 0), (9, 0), (8, 3), (4, 3.5), (5, 7), (0, 6)]) - shapely.Point(2, 2).buffer(
        0.6
    )
    points = np.random.default_rng(0).uniform(-1, 9, (500, 2))
    walls = sfm.Simulation(sfm.Scene(sfm.Crowd(points), walls=floor), sfm.Model([])).state().walls(20)
    nearest = [walls.distance[walls.me == i].min() for i in range(500)]
    assert_allclose(nearest, shapely.distance(floor.boundary, shapely.points(points)))


def line(angle, metres):
    return np.multiply.outer(metres, (np.cos(angle), np.sin(angle)))


def pixels(angle, size, inside):
    """The squares whose middles are at a distance to the left of the line for which `inside` is true."""
    x, y = (np.mgrid[-0.5:8.5:size, -0.5:8.5:size] + size / 2).reshape(2, -1)
    along, left = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    x, y = (c[inside(left) & (abs(along - 4) < 4)] for c in (x, y))
    return shapely.box(*np.round([x - size / 2, y - size / 2, x + size / 2, y + size / 2], 6))


def staircase(angle, size):
    x, y = (np.round(line(angle, np.arange(0, 8, size / 4)) / size) * size).T
    return shapely.LineString(np.column_stack([x.repeat(2)[1:], y.repeat(2)[:-1]]))


DRAWINGS = {
    "overlapping, to the mm": lambda a: [line(a, [0, 5]).round(3), line(a, [3, 8]).round(3)],
    "many overlaps, to the cm": lambda a: [line(a, [s, s + 0.9]).round(2) for s in np.arange(0, 7.2, 0.4)],
    "twice, 1 cm apart": lambda a: [line(a, [0, 8]), line(a, [0, 8]) + (0.01, -0.01)],
    "5 cm pieces, to the cm": lambda a: shapely.LineString(line(a, np.arange(161) * 0.05).round(2)),
    "3 mm pieces, to the mm": lambda a: shapely.LineString(line(a, np.arange(2667) * 0.003).round(3)),
    "with gaps": lambda a: [line(a, [s, s + 0.47]) for s in np.arange(0, 8, 0.5)],
    "staircase of 2 cm": lambda a: staircase(a, 0.02),
    "staircase of 10 cm": lambda a: staircase(a, 0.1),
    "traced outline": lambda a: shapely.union_all(pixels(a, 0.05, lambda left: abs(left + 0.1) < 0.1)),
    "loose pixels": lambda a: list(pixels(a, 0.05, lambda left: abs(left) < 0.025)),
    "20 cm thick": lambda a: shapely.LineString(line(a, [0, 8])).buffer(-0.2, single_sided=True),
}


def pushes(walls, people, model=None):
    scene = sfm.Scene(sfm.Crowd(people, radius=0.1), walls=walls)
    simulation = sfm.Simulation(scene, model or sfm.Model([sfm.forces.Wall()]))
    distance = shapely.distance(shapely.multilinestrings(scene.walls), shapely.points(people))
    return simulation.accelerations()["wall"], distance


@pytest.mark.parametrize("angle", [0.04, 0.47, np.pi / 4])
@pytest.mark.parametrize("drawing", DRAWINGS)
def test_a_straight_wall_pushes_once_however_it_was_drawn(drawing, angle):
    left = line(angle + np.pi / 2, 1)
    people = line(angle, np.linspace(2.7, 5.3, 101)) + np.resize([0.3, 0.4, 0.8], 101)[:, None] * left
    push, distance = pushes(DRAWINGS[drawing](angle), people)
    assert_allclose(np.hypot(*push.T), 50 * np.exp(-distance / 0.2), rtol=0.03)
    assert np.mean(push @ left / np.hypot(*push.T)) > 0.95


@pytest.mark.parametrize("drawing", ["overlapping, to the mm", "5 cm pieces, to the cm", "staircase of 2 cm"])
@pytest.mark.parametrize(
    ("force", "wanted"),
    [(sfm.forces.Wall(wall_ends=False), 50 * np.exp(-2)), (sfm.forces.WallPoints(), 0.6 / 0.4 * 0.995)],
    ids=["without ends", "of points"],
)
def test_so_it_does_for_the_other_wall_forces(drawing, force, wanted):
    people = line(0.47, np.linspace(3.5, 4.5, 30)) + line(0.47 + np.pi / 2, 0.4)
    push = np.hypot(*pushes(DRAWINGS[drawing](0.47), people, sfm.Model([force]))[0].T)
    assert_allclose(push, wanted, rtol=0.1)


@pytest.mark.parametrize("sides", [12, 16, 64, 1024])
@pytest.mark.parametrize("away", [-0.3, -0.7, 0.3], ids=["inside", "further inside", "outside"])
def test_a_round_wall_pushes_once(sides, away):
    angle = np.linspace(0, 2 * np.pi, 480, endpoint=False)
    people = (3 + away) * np.column_stack([np.cos(angle), np.sin(angle)])
    push, distance = pushes(shapely.Point(0, 0).buffer(3, quad_segs=sides // 4).boundary, people)
    assert_allclose(np.hypot(*push.T), 50 * np.exp(-distance / 0.2), rtol=0.01)


@pytest.mark.parametrize("size", [0.02, 0.05])
def test_in_a_traced_room_both_walls_of_a_corner_push_and_both_posts_of_a_door(size):
    corner = [staircase(0.47, size), staircase(0.47 + np.pi / 2, size)]
    assert len(felt(corner, line(0.47, 0.5) + line(0.47 + np.pi / 2, 0.4))) == 2
    door = staircase(0.47, size) - shapely.Point(line(0.47, 4)).buffer(0.3)
    assert len(felt(door, line(0.47, 4) + line(0.47 + np.pi / 2, 0.4))) == 2


def test_each_post_of_a_row_pushes():
    assert len(felt(shapely.MultiPoint([(0, 0), (0.1, 0), (0.2, 0)]), (0.1, 0.4))) == 3


def test_pieces_that_overlap_across_a_periodic_seam():
    assert felt([((0, 0), (10.3, 0.001))], (0.2, 0.5), period=(10, None)) == [
        pytest.approx((0, 0.5), abs=2e-3)
    ]


@pytest.mark.parametrize(
    ("geometry", "segments"),
    [
        (shapely.box(0, 0, 4, 4) - shapely.box(1, 1, 2, 2), 8),
        (shapely.LineString([(0, 0), (1, 0), (1, 1)]), 2),
        (shapely.MultiPolygon([shapely.box(0, 0, 1, 1), shapely.box(2, 2, 3, 3)]), 8),
        ([shapely.box(0, 0, 1, 1), ((3, 3), (4, 4)), shapely.Point(5, 5)], 6),
        (shapely.Polygon(), 0),
        (None, 0),
    ],
)
def test_walls_may_be_shapely_geometries(geometry, segments):
    assert sfm.Scene(sfm.Crowd([]), walls=geometry).walls.shape == (segments, 2, 2)
