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


def test_the_nearest_wall_is_always_felt():
    floor = shapely.Polygon([(0, 0), (9, 0), (8, 3), (4, 3.5), (5, 7), (0, 6)]) - shapely.Point(2, 2).buffer(
        0.6
    )
    points = np.random.default_rng(0).uniform(-1, 9, (500, 2))
    walls = sfm.Simulation(sfm.Scene(sfm.Crowd(points), walls=floor), sfm.Model([])).state().walls(20)
    nearest = [walls.distance[walls.me == i].min() for i in range(500)]
    assert_allclose(nearest, shapely.distance(floor.boundary, shapely.points(points)))


@pytest.mark.parametrize("sides", [32, 256])
def test_inside_a_round_wall_two_faces_are_felt_for_a_share_of_the_way_round(sides):
    """The known limit: at distance d from a wall of radius R, that share is about d / (R − d)."""
    angle = np.linspace(0, 2 * np.pi, 5003, endpoint=False)
    crowd = sfm.Crowd(3.7 * np.column_stack([np.cos(angle), np.sin(angle)]))
    scene = sfm.Scene(crowd, walls=shapely.Point(0, 0).buffer(4, quad_segs=sides // 4))
    walls = sfm.Simulation(scene, sfm.Model([])).state().walls(0.5)
    assert len(walls) / 5003 - 1 == pytest.approx(0.3 / 3.7, abs=0.01)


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
