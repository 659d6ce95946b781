import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach.steering import Around, Through, Zones

AREAS = {  # m², floor and region, from the thesis's dimensions
    "straight": (36, 15),
    "funnel": (60, 3 * 2.4),
    "rectangle": (11 * 9 - 21, 12),
    "racetrack": (4 * 9.92 + np.pi * (3.59**2 - 1.59**2), 12),
    "circle": (15 * np.pi, 15 * np.pi / 4),
    "bidirectional": (75, 20),
    "intersection": (51, 9),
}


def on_floor(geometry, x, y):
    track = np.hypot(x - np.clip(x, 0, 9.92), y)
    return {
        "straight": (y > 0) & (y < 3),
        "funnel": abs(y) < 1 + 2 * abs(x - 7.5) / 7.5,
        "rectangle": (abs(x - 3.5) < 5.5)
        & (abs(y - 1.5) < 4.5)
        & ((abs(x - 3.5) > 3.5) | (abs(y - 1.5) > 1.5)),
        "racetrack": (track > 1.59) & (track < 3.59),
        "circle": (np.hypot(x, y) > 1) & (np.hypot(x, y) < 4),
        "bidirectional": (y > 0) & (y < 5),
        "intersection": (abs(x - 5) < 1.5) | (abs(y - 5) < 1.5),
    }[geometry]


def directions(steering, position, **crowd):
    scene = sfm.Scene(sfm.Crowd(position, **crowd), steering)
    return sfm.Simulation(scene, sfm.Model([])).state().direction


@pytest.mark.parametrize(
    ("geometry", "variant"), [*zip(AREAS, 2 * ["msfm", "sfm", "csfm", "asfm"], strict=False)]
)
def test_each_fills_to_four_per_square_metre_without_leaks(geometry, variant):
    scene, (floor, region) = getattr(sfm.scenes, geometry)(density=4), AREAS[geometry]
    sim = sfm.Simulation(scene, sfm.models.trigo_2017(variant, ghost_prevention=False))
    assert len(sim.crowd) == pytest.approx(4 * floor, rel=0.005)
    assert shapely.Polygon(scene.region).area == pytest.approx(region, rel=0.005)
    assert not len(sim.state().pairs(0.35))
    assert on_floor(geometry, *sim.run(1, every=0.02).position.T).all()


def test_the_crowd_is_that_of_table_1():
    crowd = sfm.Simulation(sfm.scenes.rectangle(density=4), sfm.Model([])).crowd
    for values, ends in [
        (crowd.mass, (70, 90)),
        (2 * crowd.radius, (0.5, 0.58)),
        (crowd.desired_speed, (1.1, 1.5)),
    ]:
        assert (values.min(), values.max()) == pytest.approx(ends, rel=0.01)


@pytest.mark.parametrize(
    ("geometry", "centre", "sense"),
    [("rectangle", (3.5, 1.5), 1), ("racetrack", (5, 0), -1), ("circle", (0, 0), -1)],
)
def test_everyone_goes_right_round_the_loops(geometry, centre, sense):
    scene = getattr(sfm.scenes, geometry)(density=0.25)
    run = sfm.Simulation(scene, sfm.models.trigo_2017(), dt=0.02).run(45, every=0.5)
    x, y = (run.position - centre).T
    angle = np.unwrap(np.arctan2(y, x).reshape(len(run.times), -1), axis=0)
    assert (sense * (angle[-1] - angle[0]) > 2 * np.pi).all()


def test_the_funnel_aims_twenty_centimetres_inside_its_throat():
    found = directions(sfm.scenes.funnel().steering, [(3.5, 1.8), (3.5, -0.5), (10, 1.2), (7.5, 0)])
    assert found == pytest.approx(np.array([(4 / 17**0.5, -1 / 17**0.5), (1, 0), (1, 0), (1, 0)]), abs=1e-5)


def test_strays_at_the_intersection_make_for_the_crossing():
    position = [(1, 5), (5, 9), (5, 9), (9, 5), (5, 5)]
    found = directions(sfm.scenes.intersection().steering, position, group=[0, 0, 1, 1, 1])
    assert found.tolist() == [[1, 0], [0, -1], [0, 1], [-1, 0], [0, 1]]


def test_the_streams_are_equal_and_start_in_their_own_corridors():
    crowd = sfm.Simulation(sfm.scenes.intersection(density=4), sfm.Model([])).crowd
    assert np.bincount(crowd.group).tolist() == [102, 102]
    assert (abs(crowd.position[np.arange(204), 1 - crowd.group] - 5) < 1.5).all()
    state = sfm.Simulation(sfm.scenes.bidirectional(density=2), sfm.Model([])).state()
    assert np.sort(state.direction[:, 0]).tolist() == 75 * [-1] + 75 * [1]


@pytest.mark.parametrize("geometry", AREAS)
def test_an_empty_geometry_runs(geometry):
    sim = sfm.Simulation(getattr(sfm.scenes, geometry)(density=0), sfm.models.trigo_2017("msfm"))
    assert len(sim.run(0.01)) == 0


def test_around_is_tangent_either_way():
    assert directions(Around((1, 1)), [(1, 3), (4, 1)]) == pytest.approx(np.array([(1, 0), (0, -1)]))
    assert directions(Around((1, 1), clockwise=False), [(1, 3)]) == pytest.approx(np.array([(-1, 0)]))


def test_zones_may_differ_in_shape_and_sense():
    zones = Zones([[(4, 0), (4, 2), (0, 2), (0, 0)], [(4, 2), (8, 2), (4, -2)]], margin=0.5)
    found = directions(zones, [(1, 1), (5, 0), (-3, 1), (3, 2.5)])
    assert found == pytest.approx(np.array([(1, 0), (0, 1), (1, 0), (0.5**0.5, -(0.5**0.5))]), abs=1e-5)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sfm.scenes.straight(density=7), "at most 6"),
        (lambda: sfm.scenes.straight(width=0.2), "Cannot place"),
        (lambda: sfm.scenes.straight(length=4), "Lower `measured`"),
        (lambda: sfm.scenes.funnel(throat=7), "no wider"),
        (lambda: sfm.scenes.circle(inner=4), "outer radius"),
        (lambda: sfm.scenes.intersection(side_width=10), "narrower"),
        (lambda: Zones([]), "at least one"),
        (lambda: Zones([[(0, 0), (4, 0), (1, 1), (0, 4)]]), "convex"),
        (lambda: Zones([[(0, 0), (0, 0), (1, 1), (0, 4)]]), "different corners"),
        (lambda: Around([(0, 0), (1, 1)]), "one point"),
        (lambda: Through([(0, 0), (0, 0)], (1, 0)), "two different points"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
