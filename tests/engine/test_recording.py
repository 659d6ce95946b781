import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sfm_teach as sfm
from sfm_teach.engine import recording


def small(model=None, **keywords):
    return sfm.Simulation(sfm.scenes.counterflow(12, 4, 0.5), model or sfm.models.capelle_2018(), **keywords)


def test_frames_are_the_states_at_their_times():
    simulation, twin = small(), small()
    simulation.run(0.3)
    run = simulation.run(1, every=0.5, forces=True)
    assert run.times.tolist() == [0.3, 0.8, 1.3]
    for time in run.times:
        while twin.time < time:
            twin.step()
        frame = run.at(time)
        assert_array_equal(frame.position, twin.crowd.position)
        assert_array_equal(frame.velocity, twin.crowd.velocity)
        assert_array_equal(frame.vectors("force_people"), twin.accelerations()["people"])
        assert_array_equal(frame.vectors("direction")[:, 0], 1 - 2 * frame.extra["group"])
    assert run.period == (12, None)
    assert_array_equal(run.walls, twin.scene.walls)


@pytest.mark.parametrize(
    ("duration", "dt", "end"), [(0, 0.1, 0), (0.3, 0.1, 0.3), (0.25, 0.1, 0.3), (1, 0.3, 1.2)]
)
def test_a_run_lasts_a_whole_number_of_steps(duration, dt, end):
    simulation = sfm.Simulation(sfm.Scene(sfm.Crowd([0, 0])), sfm.Model([], dt=dt))
    assert simulation.run(duration).times[-1] == simulation.time == end


def test_a_run_ends_when_everyone_has_left_or_when_told_to():
    crowd = sfm.Crowd([(0, 0), (0, 0)], velocity=(1, 0), entry_time=[0, 3])
    scene, model = sfm.Scene(crowd, leaves=lambda s: s.crowd.position[:, 0] > 0.95), sfm.Model([], dt=0.1)
    assert sfm.Simulation(scene, model).run(100).times[-1] == 4
    assert sfm.Simulation(scene, model).run(100, until=lambda sim: not len(sim.crowd)).times[-1] == 1


def test_a_recording_that_would_not_fit_is_refused_before_it_starts():
    simulation = small()
    with pytest.raises(ValueError, match=r"over the limit of 500 MB. Make `every`"):
        simulation.run(1e6)
    assert simulation.time == 0


@pytest.mark.parametrize("forces", [False, True])
def test_the_limit_is_the_size_of_the_recording(forces):
    run = small().run(2, forces=forces)
    size = sum(
        column.nbytes for column in (run.id, run.time, run.position, run.velocity, *run.extra.values())
    )
    small().run(2, forces=forces, memory_limit=1.05 * size)
    with pytest.raises(ValueError, match="2 times as long"):
        small().run(2, forces=forces, memory_limit=0.95 * size)


@pytest.mark.parametrize(
    ("patience", "progress", "shown"), [(0, True, True), (0, False, False), (60, True, False)]
)
def test_only_a_long_run_shows_progress(monkeypatch, capsys, patience, progress, shown):
    monkeypatch.setattr(recording, "_PATIENCE", patience)
    small().run(1, progress=progress)
    assert ("/10 " in capsys.readouterr().err) == shown


def test_an_interrupt_keeps_what_was_recorded_and_the_run_can_go_on():
    interrupts = [KeyboardInterrupt]

    def impatient(state, velocity):
        if state.time == 0.7 and interrupts:
            raise interrupts.pop()
        return velocity

    simulation = small(sfm.models.capelle_2018(noise=0.3).adding(rules=[impatient]))
    with pytest.warns(UserWarning, match="Interrupted at t = 0.7 s"):
        run = simulation.run(100)
    whole = small(sfm.models.capelle_2018(noise=0.3)).run(1)
    assert_array_equal(run.position, whole.between(0, 0.7).position)
    assert_array_equal(simulation.run(0.3).position, whole.between(0.7, 1).position)


def test_a_snapshot_is_one_frame_that_later_changes_leave_alone():
    simulation = small()
    frame, run = simulation.snapshot(forces=True), simulation.run(0, forces=True)
    simulation.crowd.position[:] = 0
    assert frame.to_frame().equals(run.to_frame())


def repeat(info, duration):
    """Run again from nothing but what a recording says of itself."""
    settings = {**info["parameters"], "dt": info["dt"]}
    if info["desired_speed"] is not None:
        settings["desired_speed"] = info["desired_speed"]
    stages = [(info["start"], settings)]
    for change in reversed(info["earlier"]):
        stages.insert(0, (change["until"], stages[0][1] | change["settings"]))
    scene = getattr(sfm.scenes, info["scene"])(**info["scene_arguments"])
    model = getattr(sfm.models, info["model"])()
    simulation = sfm.Simulation(scene, model, seed=info["seed"], explicit=info["explicit"])
    for until, settings in stages:
        simulation.set(**settings)
        simulation.run(until - simulation.time)
    return simulation.run(duration)


def test_info_is_enough_to_repeat_a_run_that_was_changed_on_the_way():
    model = sfm.models.helbing_1995(noise=0.4, relaxation_time=np.linspace(0.3, 0.7, 24))
    simulation = small(model, dt=0.02, seed=5, explicit=True)
    simulation.run(0.2)
    simulation.set(strength=9, dt=0.05)
    simulation.set(strength=5)
    simulation.run(0.3)
    simulation.set(desired_speed=2)
    simulation.run(0.1)
    run = simulation.run(0.5)
    again = repeat(json.loads(json.dumps(run.info)), 0.5)
    assert_array_equal(again.time, run.time)
    assert_allclose(again.position, run.position, rtol=0, atol=1e-12)


def test_info_completes_a_crowd_that_no_recipe_made():
    crowd = sfm.Crowd([(0, 0), (0, 3)], desired_speed=[1, 2], mass=70)
    info = sfm.Simulation(sfm.Scene(crowd), sfm.models.helbing_2000()).run(0).info
    assert json.loads(json.dumps(info))["crowd"] == {"desired_speed": [1, 2], "mass": 70, "entry_time": 0}
