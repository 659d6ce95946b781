"""People who are added in mid-run, and people who wait for their place."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import pdist

import sfm_teach as sfm

DRIFT = sfm.Model([], dt=0.1)


def test_someone_added_enters_at_once_or_at_their_time_with_the_next_id():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0), (0, 5)], entry_time=[0, 2])), DRIFT)
    simulation.run(1)
    assert simulation.add(sfm.Crowd([(3, 0), (6, 0)], velocity=(1, 0), entry_time=[0, 1.5])) == [2, 3]
    assert simulation.crowd.id.tolist() == [0, 2]
    run = simulation.run(2)
    assert [run.time[run.id == who].min() for who in range(4)] == [1, 2, 1, 1.5]
    assert_allclose(run.at(3).position[:, 0], [0, 5, 7.5, 0])
    simulation.reset()
    assert simulation.run(3).id.max() == 1


def test_a_newcomer_shares_the_values_of_whom_they_are_like():
    scene = sfm.Scene(sfm.Crowd([(0, 0), (0, 5)]), sfm.Heading([(1, 0), (-1, 0)]))
    simulation = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving([0.5, 0.25])]))
    for like, message in [(-1, "newcomer 2 has none"), (2, "scene's 2")]:
        with pytest.raises(ValueError, match=message):
            simulation.add(sfm.Crowd([(0, 9)], like=like))
    assert simulation.add(sfm.Crowd([(0, 9)], desired_speed=1, like=1)) == [2]
    assert_allclose(simulation.accelerations()["driving"][2], (-4, 0))


def test_the_desired_speed_scales_newcomers_too_and_survives_zero():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0], desired_speed=1)), DRIFT)
    simulation.add(sfm.Crowd([0, 3], desired_speed=2))
    simulation.set(desired_speed=0)
    simulation.add(sfm.Crowd([0, 6], desired_speed=3))
    simulation.set(desired_speed=2)
    assert simulation.crowd.desired_speed.tolist() == [2, 4, 6]


@pytest.mark.parametrize("period", [None, (20, None)])
def test_people_with_one_entrance_enter_in_turn(period):
    """At 1 m/s a body of 0.5 m clears the place in 0.5 s. Whoever was due first goes first."""
    crowd = sfm.Crowd([(19.8, 0)] * 4, velocity=(1, 0), entry_time=[0.2, 0.1, 0, 0])
    simulation = sfm.Simulation(sfm.Scene(crowd, period=period, wait=True), DRIFT)
    assert simulation.state().waiting.id.tolist() == [3]
    simulation.run(2)
    assert simulation.crowd.id.tolist() == [2, 3, 1, 0]
    assert simulation.crowd.entry_time.tolist() == [0, 0.5, 1, 1.5]


def test_replay_can_wait_too():
    real = sfm.Trajectories([1, 2, 1, 2], [0, 0.1, 5, 5.1], [(0, 0), (0, 0), (5, 0), (5, 0)])
    for wait, entry in [(False, 0.1), (True, 0.4)]:
        run = sfm.Simulation(sfm.scenes.replay(real, wait=wait), DRIFT).run(1)
        assert run.time[run.id == 1].min() == entry


def trickle(state):
    places = state.random.uniform(0, 2, (state.random.poisson(6 * state.dt), 2))
    return sfm.Crowd(places, velocity=(2, 0)) if len(places) else None


def beyond(state):
    state.remember("unused", 1, 0)
    return state.crowd.position[:, 0] > 5


def odometer(state):
    state.remember("way", state.recall("way", (0, 0)) + state.crowd.velocity * state.dt, (0, 0))
    return 0 * state.crowd.position


def test_arrivals_never_overlap_and_memory_follows_the_people_present():
    scene = sfm.Scene(sfm.Crowd([]), arrivals=trickle, leaves=beyond)
    simulation = sfm.Simulation(scene, DRIFT.adding(odometer))
    run = simulation.run(10)
    size = len(pickle.dumps(simulation))
    assert min(pdist(run.at(time).position).min(initial=9) for time in run.times) > 0.5 - 1e-8
    assert_array_equal(sfm.Simulation(scene, DRIFT).run(10).position, run.position)
    simulation.run(90, every=90)
    assert simulation.crowd.id.max() == pytest.approx(600, abs=3 * 600**0.5)
    assert len(pickle.dumps(simulation)) < 1.5 * size
    walked = np.outer(simulation.time - simulation.crowd.entry_time, (2, 0))
    assert_allclose(simulation.state().recall("way", (0, 0)), walked, atol=1e-9)


def test_a_recording_is_as_large_as_the_people_present():
    crowd = sfm.Crowd(np.zeros((200, 2)), velocity=(10, 0), entry_time=np.arange(200) * 0.2)
    simulation = sfm.Simulation(sfm.Scene(crowd, leaves=beyond), DRIFT)
    assert len(simulation.run(100, memory_limit=2e5)) == 200 * 6
    simulation.reset()
    with pytest.raises(ValueError, match="over the limit") as caught:
        simulation.run(41, memory_limit=9e4)
    assert 500 < len(caught.value.run) < 200 * 6


def test_a_larger_crowd_can_be_put_in_place_unless_its_ids_are_promised():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0), (0, 3)])), sfm.models.capelle_2018())
    simulation.run(1)
    simulation.crowd = sfm.Crowd([*simulation.crowd.position, (0, 6)])
    assert simulation.add(sfm.Crowd([0, 9], entry_time=5)) == [3]
    assert len(simulation.run(1).at(2)) == 3
    with pytest.raises(ValueError, match="sim.add"):
        simulation.crowd = sfm.Crowd(np.zeros((4, 2)))
