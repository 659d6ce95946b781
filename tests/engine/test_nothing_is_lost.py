"""A slip in a force, an error in mid-run or a copy of a simulation spoils nothing."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import sfm_teach as sfm


def pressed(force=None, **scene):
    crowd = sfm.Crowd([(0, 0.2), (0.45, 0.22), (1.2, 0.4)], velocity=(1, 0))
    model = sfm.models.helbing_2000()
    model = sfm.Model([force, *model.forces.values()], dt=model.dt) if force else model
    return sfm.Simulation(sfm.Scene(crowd, walls=[((-1, 0), (3, 0))], **scene), model)


SHARED = {
    **{name: lambda state, name=name: getattr(state.crowd, name) for name in vars(sfm.Crowd([]))},
    "direction": lambda state: state.direction,
    "overlap": lambda state: state.touching[1],
    "contacts": lambda state: state.contacts[0].offset,
}
OWN = {
    "pairs": lambda state: state.pairs(9).distance,
    "rows": lambda state: state.pairs(9).me,
    "neighbours": lambda state: state.neighbours(9).offset,
    "walls": lambda state: state.walls(9).distance,
}


def spoiling(array_of):
    def slip(state):
        array = array_of(state)
        array *= 0
        return np.zeros((3, 2))

    return slip


@pytest.mark.parametrize("name", SHARED)
def test_a_force_that_changes_the_state_is_refused_by_name(name):
    with pytest.raises(ValueError, match="The force 'slip' tried to change the state"):
        pressed(spoiling(SHARED[name]))


@pytest.mark.parametrize("name", OWN)
def test_a_force_may_change_the_pairs_that_it_asked_for(name):
    assert_array_equal(pressed(spoiling(OWN[name])).run(0.1).position, pressed().run(0.1).position)


def test_steering_cannot_assign_to_the_crowd_either():
    def slip(state):
        state.crowd.desired_speed = 0

    with pytest.raises(ValueError, match="'steering' tried to change the state"):
        pressed(steering=slip)


def test_the_user_can_still_move_someone_through_a_crowd_that_they_hold():
    keep = sfm.Model([], [lambda state, velocity: state.crowd.velocity], dt=1)
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0], velocity=(1, 0))), keep)
    crowd = simulation.crowd
    simulation.step()
    simulation.set(desired_speed=2)
    crowd.position[0, 1], crowd.velocity[0, 0] = 7, 3
    simulation.step()
    assert crowd.position.tolist() == [[4, 7]]
    assert crowd.desired_speed == pytest.approx([2])


@pytest.mark.parametrize("where", ["force", "steering", "leaves", "until"])
def test_any_error_carries_the_frames_so_far(where):
    def failing(result):
        return lambda now: result if now.time < 0.05 else [][0]

    vectors, nobody = failing(np.zeros((3, 2))), failing(np.zeros(3))
    given = {"force": {"force": vectors}, "steering": {"steering": vectors}, "leaves": {"leaves": nobody}}
    with pytest.raises(IndexError) as caught:
        pressed(**given.get(where, {})).run(1, every=0.02, until=failing(False) if where == "until" else None)
    assert caught.value.run.times.tolist()[:3] == [0, 0.02, 0.04]


def built_in(name):
    if name == "replay":
        return sfm.scenes.replay(sfm.Simulation(sfm.scenes.tailback(), sfm.Model([])).run(1))
    if name == "building":
        plan = sfm.Plan(
            [(0, 0), (6, 0), (6, 4), (0, 4)], exits=[[(5, 0), (6, 0), (6, 1)], [(0, 3), (1, 4), (0, 4)]]
        )
        return sfm.scenes.building(plan, people=9, arrivals=9, exit_choice="quickest", delay_spread=0.5)
    return getattr(sfm.scenes, name)(**{"people": 20} if name.startswith("red_light") else {})


@pytest.mark.parametrize("name", sorted(set(sfm.scenes.__all__) - {"recipe", "scatter"}))
def test_copies_go_on_exactly_and_leave_the_original_alone(name):
    simulation = sfm.Simulation(built_in(name), sfm.models.capelle_2018(noise=0.3), seed=2)
    simulation.run(0.3)
    simulation.scene.walls = [*simulation.scene.walls, ((-90, -90), (-91, -90))]
    pickled = pickle.loads(pickle.dumps(simulation))
    twins = [copy.copy(simulation), copy.deepcopy(simulation), pickle.loads(pickle.dumps(pickled)), pickled]
    runs = [one.run(0.4) for one in [*twins, simulation]]
    for run in runs[:-1]:
        assert run.to_frame().equals(runs[-1].to_frame())
        assert_array_equal(run.walls, runs[-1].walls)
        assert run.info == runs[-1].info
    assert pickled.scene.replace().arguments == simulation.scene.arguments
