"""Models that set the velocity directly, and limits on how quickly a velocity may change."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sfm_teach as sfm


def wish(state):
    return state.crowd.desired_speed[:, None] * state.direction


def headway(state, velocity, time_gap=1.0):
    """No faster than (s − l) / T, with s the distance to the nearest person ahead."""
    pairs = state.neighbours(4)
    ahead = pairs.where((pairs.mine(state.direction) * pairs.offset).sum(axis=1) < 0)
    speed = np.clip((ahead.minimum(ahead.distance) - 0.5) / time_gap, 0, state.crowd.desired_speed)
    return speed[:, None] * state.direction


FOLLOW = sfm.Model([wish], [headway], dt=0.05, inertia=False)


def test_a_walker_is_at_full_speed_from_the_first_step():
    run = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0], velocity=(0, 5))), FOLLOW).run(1)
    assert_allclose(run.position, np.outer(1.34 * run.times, (1, 0)))


def test_a_ring_settles_at_the_speed_of_its_spacing():
    simulation = sfm.Simulation(sfm.scenes.single_file(8, 10, speed_spread=0), FOLLOW.replace(time_gap=0.8))
    simulation.run(100)
    assert_allclose(simulation.crowd.velocity[:, 0], (10 / 8 - 0.5) / 0.8, rtol=1e-6)


def test_the_reasons_are_in_metres_per_second_and_add_up_to_the_velocity():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0), (1, 0)])), FOLLOW)
    found, run = simulation.accelerations(), simulation.run(0.05, every=0.05, forces=True)
    assert_allclose(found["headway"], [(0.5 - 1.34, 0), (0, 0)])
    assert_allclose(found["wish"] + found["headway"], simulation.crowd.velocity)
    assert_allclose(run.at(0).vectors("force_headway"), found["headway"])
    assert FOLLOW.without("headway").adding(sfm.forces.Noise()).unit == run.info["force_unit"] == "m/s"
    assert sfm.models.helbing_1995().unit == "m/s²"


def spring(state):
    return -4 * state.crowd.position


@pytest.mark.parametrize(
    ("scene", "model", "dt", "blamed"),
    [
        (sfm.scenes.single_file(8, length=10), FOLLOW, 1.5, "headway"),
        (sfm.scenes.single_file(6, length=10, speed_spread=0), FOLLOW, 1.5, "headway"),
        (sfm.scenes.approach(both_walk=True), FOLLOW, 3, "headway"),
        (sfm.Scene(sfm.Crowd([1e-3, 0])), sfm.Model([spring], inertia=False), 0.52, "spring"),
    ],
)
def test_a_step_that_is_too_long_is_reported_and_the_named_one_does(scene, model, dt, blamed):
    with pytest.raises(sfm.UnstableError, match=f"too long for '{blamed}': person") as caught:
        sfm.Simulation(scene, model, dt).run(300)
    assert sfm.Simulation(scene, model, caught.value.dt).run(20).times[-1] >= 20


@pytest.mark.parametrize(
    ("scene", "dt"),
    [(sfm.scenes.single_file(8, 10), 0.9), (sfm.scenes.destination(), 0.3), (sfm.scenes.single_file(1), 5)],
    ids=["below the time gap", "to and fro at a target", "alone"],
)
def test_a_long_step_that_does_no_harm_is_allowed(scene, dt):
    assert sfm.Simulation(scene, FOLLOW, dt).run(60).times[-1] >= 60


def test_nan_is_named_without_inertia_too():
    def broken(state):
        return np.full((1, 2), np.nan if state.time else 0)

    with pytest.raises(sfm.UnstableError, match="the broken force is NaN"):
        sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0])), sfm.Model([broken], inertia=False)).run(1)


def legs(state, velocity, top=5.0):
    change = velocity - state.crowd.velocity
    return state.crowd.velocity + np.clip(change, -top * state.dt, top * state.dt)


def test_an_acceleration_limit_gives_a_straight_rise():
    model = sfm.Model([sfm.forces.Driving(0.05)], [sfm.rules.AccelerationLimit(2)], dt=0.01)
    run = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0]), sfm.Heading((3, 4))), model).run(0.5)
    assert_allclose(run.velocity, np.outer(2 * run.times, (0.6, 0.8)))


@pytest.mark.parametrize("limit", [legs, sfm.rules.AccelerationLimit()], ids=["own", "built in"])
@pytest.mark.parametrize("dt", [0.01, 0.1])
def test_stiff_bodies_behind_an_acceleration_limit_raise_no_false_alarm(limit, dt):
    scene, model = sfm.scenes.room(30, size=5, desired_speed=3), sfm.models.helbing_2000(dt=dt)
    run = sfm.Simulation(scene, model.adding(rules=[limit])).run(6)
    assert np.abs(run.velocity).max() < 6


def test_an_acceleration_limit_does_not_hide_a_step_that_throws_people_about():
    model = sfm.Model([sfm.forces.Driving()], [legs], dt=1.5)
    with pytest.raises(sfm.UnstableError, match="driving"):
        sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0])), model).run(100)


@pytest.mark.parametrize("name", ["single_file", "tailback", "pushed_over", "red_light"])
def test_a_file_can_hold_a_model_that_steps_aside(name):
    def aside(state):
        return np.outer(np.ones(len(state.crowd)), (0, 0.5))

    model, scene = sfm.models.helbing_1995().adding(aside), getattr(sfm.scenes, name)
    assert sfm.Simulation(scene(), model).run(0.3).position[:, 1].any()
    assert not sfm.Simulation(scene(in_line=True), model).run(0.3).position[:, 1].any()
