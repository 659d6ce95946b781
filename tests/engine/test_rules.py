import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.linalg import norm
from numpy.testing import assert_allclose

import sfm_teach as sfm
from sfm_teach import forces, rules


def coasting(crowd, rule, walls=(), dt=0.1, period=None):
    return sfm.Simulation(sfm.Scene(crowd, walls=walls, period=period), sfm.Model([], [rule], dt=dt))


def test_the_speed_limit_shortens_and_does_not_turn():
    crowd = sfm.Crowd(np.zeros((4, 2)), [(3, 4), (0.3, 0.4), (0, 0), (1, 0)], desired_speed=[2, 2, 2, 0])
    simulation = coasting(crowd, rules.SpeedLimit([1.25, 1.3, 1.3, 1.3]))
    simulation.step()
    assert_allclose(simulation.crowd.velocity, [(1.5, 2), (0.3, 0.4), (0, 0), (0, 0)])


@pytest.mark.parametrize(
    ("other", "stops"),
    [((0.45, 0), True), ((0.1, 0.4), True), ((0, 0.45), False), ((-0.45, 0), False), ((0.55, 0), False)],
    ids=["ahead", "obliquely ahead", "alongside", "behind", "not touching"],
)
def test_only_someone_who_touches_and_approaches_is_stopped(other, stops):
    simulation = coasting(sfm.Crowd([(0, 0), other], velocity=(1, 0)), rules.WalkoverPrevention())
    simulation.step()
    assert simulation.crowd.velocity[0].tolist() == ([0, 0] if stops else [1, 0])


@pytest.mark.parametrize("reaction_time", [0, 0.5, 1.5])
def test_after_a_bump_one_stands_for_the_reaction_time(reaction_time):
    """Capelle's equation 3.6. The person ahead is out of touch after one step."""
    crowd = sfm.Crowd([(0, 0), (0.45, 0)], velocity=(1, 0), desired_speed=1)
    model = sfm.Model([forces.Driving()], [rules.WalkoverPrevention(reaction_time=reaction_time)], dt=0.1)
    run = sfm.Simulation(sfm.Scene(crowd), model).run(2)
    standing = run.time[(run.id == 0) & (run.velocity[:, 0] == 0)]
    assert_allclose(standing, np.arange(0.1, reaction_time + 0.11, 0.1))
    assert (run.velocity[run.id == 1, 0] == 1).all()


def test_the_wait_stays_with_its_person_when_another_leaves():
    crowd = sfm.Crowd([(9.8, 5), (0, 0), (0.45, 0)], velocity=(1, 0), desired_speed=1)
    scene = sfm.Scene(crowd, leaves=lambda state: state.crowd.position[:, 0] > 10)
    simulation = sfm.Simulation(scene, sfm.Model([forces.Driving()], [rules.WalkoverPrevention()], dt=0.1))
    simulation.run(1)
    assert simulation.crowd.id.tolist() == [1, 2]
    assert_allclose(simulation.crowd.position[:, 0], [0, 1.45])


@pytest.mark.parametrize("prevented", [True, False])
def test_a_long_step_cannot_jump_a_wall(prevented):
    crowd, wall = sfm.Crowd([(0, 1)], velocity=(2, -8)), [((-20, 0), (20, 0))]
    simulation = coasting(crowd, rules.GhostPrevention(prevented), wall, dt=1)
    simulation.step()
    assert_allclose(simulation.crowd.position, [(2, 1 if prevented else -7)])  # sliding keeps v_x


def test_a_body_fits_through_a_door_only_just_wider_than_itself():
    def passes(door):
        walls = [((1, door / 2), (1, 5)), ((1, -door / 2), (1, -5))]
        simulation = coasting(sfm.Crowd([(0, 0)], velocity=(1, 0)), rules.GhostPrevention(), walls)
        return simulation.run(3).position[-1, 0] > 1

    assert passes(0.51)
    assert not passes(0.49)


def test_someone_too_close_to_a_wall_may_leave_but_not_come_closer():
    crowd = sfm.Crowd([(0, 0.1), (3, 0.1)], velocity=[(0, 1), (1, -1)])
    simulation = coasting(crowd, rules.GhostPrevention(), [((-5, 0), (5, 0))])
    simulation.step()
    assert_allclose(simulation.crowd.position, [(0, 0.2), (3.1, 0.1)])


def test_a_wall_beyond_the_periodic_seam_stops_people():
    crowd = sfm.Crowd([(9, 0)], velocity=(2, 0))
    simulation = coasting(crowd, rules.GhostPrevention(), [((0.2, -1), (0.2, 1))], dt=1, period=(10, None))
    simulation.step()
    assert_allclose(simulation.crowd.position, [(9, 0)])


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(seed=st.integers(0, 1000), dt=st.sampled_from([0.05, 0.3, 2.0]))
def test_no_step_brings_a_body_into_a_wall(seed, dt):
    """Shapely checks each step's whole path. The floor has sharp, blunt and round corners."""
    floor = shapely.Polygon([(0, 0), (9, 0), (8, 3), (4, 3.5), (5, 7), (0, 6)]) - shapely.Point(2, 2).buffer(
        0.6
    )
    random = np.random.default_rng(seed)
    crowd = sfm.Crowd(sfm.scenes.scatter(floor, 30)(random))
    simulation = coasting(crowd, rules.GhostPrevention(), floor, dt)
    for _ in range(5):
        before = simulation.crowd.position.copy()
        simulation.crowd.velocity = wanted = random.normal(0, 2, (30, 2))
        simulation.step()
        taken, tried = (
            shapely.distance(floor.boundary, shapely.linestrings(np.stack([before, after], axis=1)))
            for after in (simulation.crowd.position, before + wanted * dt)
        )
        assert taken.min() > 0.25 - 1e-6
        assert_allclose(simulation.crowd.velocity[tried > 0.25], wanted[tried > 0.25])
        assert (norm(simulation.crowd.velocity, axis=1) <= norm(wanted, axis=1) + 1e-9).all()
