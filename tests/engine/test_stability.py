import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sfm_teach as sfm


def lone(model, dt):
    return sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0])), model, dt=dt)


@pytest.mark.parametrize(
    "model", [sfm.models.helbing_2000(), sfm.models.capelle_2018()], ids=["free", "limited"]
)
def test_a_step_above_two_relaxation_times_is_refused_even_behind_a_speed_limit(model):
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0], velocity=(0, 1))), model, dt=1.5)
    with pytest.raises(sfm.UnstableError, match=r"t = .* s: a step of 1.5 s .* driving force") as caught:
        simulation.run(300)
    assert caught.value.time == simulation.time
    assert f"dt = {caught.value.dt:g} s" in str(caught.value)
    assert caught.value.dt < 1


@pytest.mark.parametrize("dt", [0.99, 1.0])
def test_up_to_two_relaxation_times_a_lone_walker_carries_on(dt):
    run = lone(sfm.models.helbing_2000(), dt).run(200 * dt)
    assert_allclose(run.velocity[:, 0], 1.34 * (1 - (1 - 2 * dt) ** np.arange(201)), atol=1e-9)


def test_the_zigzag_of_capelles_figure_3_8_can_be_shown_and_a_shorter_step_removes_it():
    def zigzags(dt):
        scene = sfm.Scene(sfm.Crowd([0, 0], velocity=(1.34, 0)), sfm.Target((0, 30)))
        run = sfm.Simulation(scene, sfm.models.capelle_2018(relaxation_time=0.05), dt=dt).run(15)
        sideways = run.velocity[:, 0]
        return np.sum(sideways[1:] * sideways[:-1] < -0.01)

    assert zigzags(0.1) > 100
    assert zigzags(0.02) == 0


@pytest.mark.parametrize(("dt", "stable"), [(0.19, True), (0.21, False)])
def test_a_spring_is_stable_up_to_two_over_its_frequency(dt, stable):
    def spring(state):
        return -100 * (state.crowd.position - 1)

    simulation = lone(sfm.Model([spring]), dt)
    if stable:
        assert len(simulation.run(100, every=dt)) > 500
    else:
        with pytest.raises(sfm.UnstableError, match="spring"):
            simulation.run(100)


def crush(dt):
    x, y = np.indices((5, 4)).reshape(2, -1) * 0.55 + 0.3
    crowd = sfm.Crowd(np.column_stack([x, y + 0.01 * x]), velocity=(-5, -2), desired_speed=5)
    scene = sfm.Scene(crowd, sfm.Target((-1, -1)), [((0, 0), (9, 0)), ((0, 0), (0, 9))])
    return sfm.Simulation(scene, sfm.models.helbing_2000(), dt=dt)


def test_a_diverging_crush_keeps_its_last_state_and_its_recording_and_the_named_step_does():
    simulation = crush(0.02)
    with pytest.raises(sfm.UnstableError) as caught:
        simulation.run(5, every=0.02)
    error = caught.value
    assert error.run.times[-1] == error.time == simulation.time
    assert_array_equal(error.run.at(error.time).position, simulation.crowd.position)
    assert np.abs(simulation.crowd.velocity).max() < 1e3
    with pytest.raises(sfm.UnstableError):
        simulation.step()
    assert simulation.time == error.time

    simulation.set(dt=error.dt)
    simulation.reset()
    assert simulation.run(1).position.min() > 0


def test_a_force_that_gives_nan_is_named():
    def broken(state):
        return np.full((1, 2), np.nan if state.time >= 0.3 else 0)

    simulation = lone(sfm.models.capelle_2018().adding(broken), 0.1)
    with pytest.raises(sfm.UnstableError, match="t = 0.3 s: the broken force is NaN"):
        simulation.run(1)
    assert np.isfinite(simulation.crowd.position).all()


def test_a_runaway_is_blamed_on_the_largest_force():
    def rocket(state):
        return 5 * state.crowd.velocity

    with pytest.raises(sfm.UnstableError, match="rocket is the largest force"):
        lone(sfm.Model([sfm.forces.Driving(), rocket]), 0.01).run(20)


@pytest.mark.parametrize(
    ("scene", "model"),
    [
        (sfm.scenes.counterflow(12, 4, 1.5), sfm.models.capelle_2018()),
        (sfm.scenes.counterflow(12, 4, 0.5), sfm.models.capelle_2018(noise=2)),
        (sfm.scenes.counterflow(12, 4, 1.5), sfm.models.helbing_1995()),
        (sfm.scenes.single_file(34), sfm.models.capelle_2018()),
        (sfm.scenes.single_file(34), sfm.models.capelle_2018(walkover_prevention=False)),
    ],
)
def test_jams_and_noise_raise_no_false_alarm(scene, model):
    assert sfm.Simulation(scene, model).run(30).times[-1] == 30
