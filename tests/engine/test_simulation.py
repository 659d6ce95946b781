import copy
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sfm_teach as sfm
from sfm_teach import forces


def noisy(seed=0, **arguments):
    scene = sfm.scenes.counterflow(**{"length": 12, "width": 4, "density": 0.8} | arguments)
    return sfm.Simulation(scene, sfm.models.capelle_2018(noise=0.5), seed=seed)


def walk(simulation, steps):
    for _ in range(steps):
        simulation.step()
    return simulation.crowd.position.copy()


@pytest.mark.parametrize("explicit", [False, True])
def test_a_lone_walker_follows_the_schemes_closed_form(explicit):
    simulation = sfm.Simulation(
        sfm.Scene(sfm.Crowd([0, 0])), sfm.Model([forces.Driving()]), 0.1, explicit=explicit
    )
    walk(simulation, 10)
    speeds = 1.34 * (1 - 0.8 ** np.arange(11))
    assert simulation.time == 1
    assert_allclose(simulation.crowd.velocity, [(speeds[-1], 0)])
    assert_allclose(simulation.crowd.position, [(0.1 * (speeds[:-1] if explicit else speeds).sum(), 0)])


def test_steering():
    def direction(steering, period=None):
        scene = sfm.Scene(sfm.Crowd([(1, 0), (4, 4)]), steering, period=period)
        return sfm.Simulation(scene, sfm.Model([])).state().direction

    assert_allclose(direction(sfm.Heading((0, -2))), [(0, -1), (0, -1)])
    assert_allclose(direction(sfm.Heading([(3, 4), (0, 0)])), [(0.6, 0.8), (0, 0)])
    assert_allclose(direction(sfm.Target((4, 4))), [(0.6, 0.8), (0, 0)])
    assert_allclose(direction(sfm.Target([(9, 0), (4, 0)])), [(1, 0), (0, -1)])
    assert_allclose(direction(sfm.Target([(9, 0), (4, 0)]), (10, 5)), [(-1, 0), (0, 1)])
    assert_allclose(direction(lambda state: [(0, 1), (1, 0)]), [(0, 1), (1, 0)])


def test_positions_stay_within_the_period():
    crowd = sfm.Crowd([(-1e-17, 7), (9.95, 0)], velocity=[(0, 0), (1, -1)])
    simulation = sfm.Simulation(sfm.Scene(crowd, period=(10, 5)), sfm.Model([], dt=0.1))
    assert_allclose(walk(simulation, 1), [(0, 2), (0.05, 4.9)])


def test_same_seed_same_run():
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    simulation = noisy(3)
    first = walk(simulation, 40)
    assert_array_equal(walk(noisy(3), 40), first)
    assert not np.allclose(walk(noisy(4), 40), first)
    simulation.reset()
    assert_array_equal(walk(simulation, 40), first)
    assert_array_equal(np.random.get_state()[1], before)  # noqa: NPY002


def test_the_seed_changes_the_noise_too():
    scene, model = sfm.Scene(sfm.Crowd([0, 0])), sfm.models.helbing_1995(noise=1)
    assert not np.allclose(*(walk(sfm.Simulation(scene, model, seed=seed), 2) for seed in (0, 1)))


def test_looking_does_not_change_the_run():
    watched = noisy()
    for _ in range(30):
        watched.accelerations()
        watched.state().neighbours(7)
        watched.state().random.random(5)
        watched.set(strength=21)
        watched.run(0.1, forces=True)
    assert_array_equal(watched.crowd.position, walk(noisy(), 30))


def test_accelerations_are_those_of_the_next_step():
    simulation = sfm.Simulation(sfm.scenes.counterflow(), sfm.models.helbing_2000(noise=1))
    found, before = simulation.accelerations(), simulation.crowd.velocity.copy()
    simulation.step()
    assert list(found) == ["driving", "people", "wall", "contact", "friction", "noise"]
    assert_allclose(simulation.crowd.velocity, before + 0.001 * sum(found.values()))


def test_a_simulation_leaves_its_scene_and_the_users_arrays_alone():
    position = np.zeros((1, 2))
    scene = sfm.Scene(sfm.Crowd(position))
    simulation = sfm.Simulation(scene, sfm.models.helbing_1995())
    simulation.crowd.position[0] = simulation.crowd.radius[0] = 2
    simulation.step()
    assert not position.any()
    assert not scene.crowd.position.any()
    assert scene.crowd.radius == [0.25]


def test_people_enter_and_leave_with_their_own_headings_and_parameters():
    crowd = sfm.Crowd([(0, 0), (0, 9), (0, 20)], entry_time=[1, 0, 0], desired_speed=[1, 2, 0.1])
    scene = sfm.Scene(
        crowd, sfm.Heading([(0, -1), (1, 0), (-1, 0)]), leaves=lambda state: state.crowd.position[:, 0] > 2.9
    )
    simulation = sfm.Simulation(scene, sfm.Model([forces.Driving([0.2, 0.1, 0.1])], dt=0.1))
    run = simulation.run(2)
    assert run.time[run.id == 0].min() == 1
    assert run.time[run.id == 1].max() == 1.4
    assert simulation.crowd.id.tolist() == [2, 0]
    assert_allclose(simulation.crowd.velocity, [(-0.1, 0), (0, 0.5**10 - 1)])


def test_regrouping():
    crowd = sfm.Crowd([(0, 0), (5, 0)], velocity=(1, 0))
    scene = sfm.Scene(crowd, regroup=lambda state: state.crowd.position[:, 0] > 5.25)
    run = sfm.Simulation(scene, sfm.Model([], dt=0.1)).run(0.4)
    assert run.extra["group"].tolist() == [0, 0, 0, 0, 0, 0, 0, 1, 0, 1]


# Changes in mid-walk


def test_parameters_and_the_step_act_on_the_running_crowd():
    simulation = sfm.Simulation(
        sfm.Scene(sfm.Crowd([0, 0], desired_speed=1)), sfm.models.helbing_1995(), 0.25
    )
    simulation.step()
    simulation.set(relaxation_time=1, dt=0.5)
    assert_allclose(walk(simulation, 1), [(0.5 * 0.25 + 0.75 * 0.5, 0)])
    assert simulation.time == 0.75
    assert (simulation.settings["relaxation_time"], simulation.settings["dt"]) == (1, 0.5)


def test_a_longer_range_in_mid_walk_reaches_people_who_were_not_listed():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0), (0, 6)])), sfm.models.helbing_2000())
    simulation.step()
    simulation.set(falloff=2)
    assert simulation.accelerations()["people"][1, 1] == pytest.approx(25 * np.exp(-5.5 / 2))


def test_desired_speed_scales_everyone_and_survives_zero_a_reset_and_a_restart():
    simulation = noisy()
    usual, position = simulation.crowd.desired_speed.copy(), walk(simulation, 3)
    simulation.set(desired_speed=0)
    simulation.set(desired_speed=2.68)
    assert_array_equal(simulation.crowd.position, position)
    assert_allclose(simulation.crowd.desired_speed, 2 * usual)
    for _ in range(2):
        simulation.reset()
        assert_allclose(simulation.crowd.desired_speed, 2 * usual)
    simulation.set(width=5)
    assert simulation.settings["desired_speed"] == 2.68
    assert_allclose(simulation.crowd.desired_speed, 2 * noisy(width=5).crowd.desired_speed)


@pytest.mark.parametrize(("usual", "wanted"), [([1, 3], [2, 6]), ([0, 0], [4, 4])])
def test_desired_speed_reaches_those_who_enter_later(usual, wanted):
    crowd = sfm.Crowd([(0, 0), (0, 9)], desired_speed=usual, entry_time=[0, 0.1])
    simulation = sfm.Simulation(sfm.Scene(crowd), sfm.models.helbing_1995())
    assert simulation.settings["desired_speed"] == np.mean(usual)
    simulation.set(desired_speed=4)
    walk(simulation, 2)
    assert simulation.crowd.desired_speed.tolist() == wanted


def test_a_scene_argument_restarts_with_the_present_parameters():
    simulation = noisy()
    walk(simulation, 3)
    simulation.set(width=6, noise=0.5, density=0.5)
    assert simulation.time == 0
    assert_array_equal(walk(simulation, 5), walk(noisy(width=6, density=0.5), 5))


@pytest.mark.parametrize(
    "bad",
    [{"density": 9}, {"falloff": -1}, {"dt": 0}, {"strength": [1, 2]}, {"reaction_time": [1, 2]}, {"x": 1}],
)
def test_a_refused_change_changes_nothing(bad):
    simulation = noisy()
    walk(simulation, 3)
    settings = simulation.settings
    with pytest.raises(ValueError, match=r"\w"):
        simulation.set(**{"desired_speed": 3, "relaxation_time": 1, "dt": 0.05} | bad)
    assert simulation.settings == settings
    assert_array_equal(walk(simulation, 7), walk(noisy(), 10))


def test_a_person_can_be_put_elsewhere_in_mid_walk():
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0), (30, 0)])), sfm.models.helbing_2000())
    simulation.step()
    simulation.crowd.position = [(0, 0), (0.6, 0)]
    assert simulation.accelerations()["people"][1, 0] == pytest.approx(25 * np.exp(-0.1 / 0.08))
    with pytest.raises(ValueError, match="position"):
        simulation.crowd.position = [(0, 0), (np.nan, 0)]


@pytest.mark.parametrize("new_scene", [False, True])
def test_a_wall_can_be_drawn_and_removed_in_mid_walk(new_scene):
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0])), sfm.models.capelle_2018())
    for walls, stopped in [([((3, -5), (3, 5))], True), ([], False)]:
        simulation.step()
        if new_scene:
            simulation.scene = copy.copy(simulation.scene)
        simulation.scene.walls = walls
        assert (walk(simulation, 50)[0, 0] < 2.75) == stopped


def test_a_shallow_copy_with_its_own_crowd_keeps_its_moment():
    """This is how a viewer keeps its history."""
    simulation = noisy()
    walk(simulation, 5)
    moment, then = copy.copy(simulation), simulation.accelerations()
    moment.crowd = simulation.crowd.copy()
    walk(simulation, 20)
    for name, acceleration in moment.accelerations().items():
        assert_array_equal(acceleration, then[name])
    assert_array_equal(walk(simulation, 5), walk(noisy(), 30))


def test_an_interrupt_at_any_line_of_a_step_leaves_a_whole_number_of_steps():
    """In this step someone bumps, slides, leaves and enters, and the neighbour lists are made afresh."""

    def start():
        position = [(0, 0.26), (0.45, 0.4), (9.9, 2), (5, 2), (3, 0.3)]
        crowd = sfm.Crowd(position, (1, -1), entry_time=[0, 0, 0, 0.5, 0])
        scene = sfm.Scene(crowd, walls=[((-2, 0), (12, 0))], leaves=lambda s: s.crowd.position[:, 0] > 10)
        model = sfm.models.capelle_2018(noise=0.1, strength=0.1, wall_strength=0.1, relaxation_time=2)
        simulation = sfm.Simulation(scene, model, dt=0.5)
        simulation.crowd.position[-1, 0] += 4
        return simulation

    def interrupt_at(line):
        def trace(frame, event, _):
            nonlocal line
            if "sfm_teach" not in frame.f_globals["__name__"]:
                return None
            if (line := line - (event == "line")) < 0:
                raise KeyboardInterrupt
            return trace

        return trace

    fresh, wanted, line, outer = start(), walk(start(), 2), 0, sys.gettrace()
    while True:
        simulation = copy.deepcopy(fresh)
        sys.settrace(interrupt_at(line))
        try:
            simulation.step()
            break
        except KeyboardInterrupt:
            line += 1
        finally:
            sys.settrace(outer)
        assert_array_equal(walk(simulation, 2 if simulation.time == 0 else 1), wanted)
    assert line > 100
