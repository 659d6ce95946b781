import numpy as np
import pytest

import sfm_teach as sfm


def test_the_room_is_that_of_the_thesis():
    sim = sfm.Simulation(sfm.scenes.room(), sfm.models.helbing_2000())
    assert len(sim.crowd) == 250
    assert (sim.crowd.radius.min(), sim.crowd.radius.max()) == pytest.approx((0.25, 0.35), abs=0.003)
    assert np.linalg.norm(np.diff(sim.scene.walls, axis=1), axis=2).sum() == pytest.approx(4 * 15 - 1)
    assert not len(sim.state().touching[0])
    assert not len(sim.state().touching_walls[0])


@pytest.mark.parametrize("start", [(5.6, 0.4), (5.64, 2.4), (5.64, 3.5), (0.4, 5.6), (5.64, 3)])
def test_the_largest_person_finds_the_door_from_anywhere(start):
    scene = sfm.scenes.room(1, size=6)
    scene.crowd = sfm.Crowd([start], desired_speed=1.5, radius=0.35)
    sim = sfm.Simulation(scene, sfm.models.helbing_2000(), dt=0.01)
    run = sim.run(12)
    assert len(sim.crowd) == 0
    assert len(sfm.measure.crossings(run, [(6, 2.5), (6, 3.5)])) == 1


def test_a_crush_leaves_by_the_door_alone():
    sim = sfm.Simulation(sfm.scenes.room(30, size=5, desired_speed=5), sfm.models.helbing_2000())
    run = sim.run(6, every=0.02)
    assert sfm.measure.wall_crossings(run).sum() == 0
    assert 0 < 30 - len(sim.crowd) <= len(sfm.measure.crossings(run, [(5, 2), (5, 3)]))


def test_two_groups_change_places_and_leave():
    sim = sfm.Simulation(sfm.scenes.two_rooms(8, size=4, door=1.5), sfm.models.helbing_2000(), dt=0.002)
    assert ((sim.crowd.position[:, 0] > 4) == sim.crowd.group).all()
    passed = sfm.measure.passages(sim.run(20), [(4, 0), (4, 4)])
    assert len(sim.crowd) == 0
    assert passed.groupby("id").sign.sum().tolist() == 4 * [1, -1]


@pytest.mark.parametrize("aim", [False, True])
def test_capelles_streams_start_apart_and_aim_only_if_asked(aim):
    state = sfm.Simulation(sfm.scenes.doorway(aim=aim), sfm.models.capelle_2018()).state()
    (x, y), (ex, ey) = state.crowd.position.T, state.direction.T
    assert len(x) == 150
    assert (np.sign(ex) == np.sign(25 - x)).all()
    at_the_wall = y + ey / ex * (25 - x)
    assert at_the_wall == pytest.approx(np.clip(y, 4.75, 5.25) if aim else y)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sfm.scenes.room(door=16), "does not fit"),
        (lambda: sfm.scenes.room(people=900), "Cannot place"),
        (lambda: sfm.scenes.room(radius_spread=0.3), "less than the radius"),
        (lambda: sfm.scenes.two_rooms(people=10**12), "at most"),
        (lambda: sfm.scenes.doorway(density=1e9), "at most"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
