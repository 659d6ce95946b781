"""A scene made from a recording."""

import numpy as np
import pytest

import sfm_teach as sfm

WALLS = [((0, 0), (10, 0)), ((0, 3), (10, 3))]
FREE = sfm.Model([sfm.forces.Driving()], dt=0.01)


def recording(*tracks, **more):
    """From (id, first time, last time, start, velocity) for each person, at ten frames a second."""
    rows = [
        (who, t, *(np.add(start, np.multiply(velocity, t - t0))))
        for who, t0, t1, start, velocity in tracks
        for t in np.arange(round(10 * t0), round(10 * t1) + 1) / 10
    ]
    table = np.array(rows)
    return sfm.Trajectories(table[:, 0], table[:, 1], table[:, 2:], **more)


def test_people_enter_and_leave_as_recorded():
    real = recording((70, 2, 8, (9, 2), (-1, 0)), (5, 1, 9, (1, 1), (1, 0)), times=[10], walls=WALLS)
    scene = sfm.scenes.replay(real, desired_speed=1, speed_spread=0)
    run = sfm.Simulation(scene, FREE).run(20)
    assert scene.groups == ("to the right", "to the left")
    np.testing.assert_array_equal(run.walls, WALLS)
    for ours, theirs in [(0, 5), (1, 70)]:
        simulated, seen = run.where(run.id == ours), real.where(real.id == theirs)
        assert len(seen) - len(simulated) in (0, 1)  # the last frame is right on the finish line
        np.testing.assert_allclose(simulated.time, seen.time[: len(simulated)], atol=1e-9)
        np.testing.assert_allclose(simulated.position, seen.position[: len(simulated)], atol=1e-9)


def test_someone_who_outlasts_the_film_walks_on_to_the_usual_end():
    real = recording((1, 0, 6, (1, 4), (0, -1)), (2, 6, 7, (2, 4), (0, -1)))
    run = sfm.Simulation(sfm.scenes.replay(real), FREE).run(30, every=0.01)
    assert run.position[run.id == 1][-1] == pytest.approx([2, -2], abs=0.03)


def test_a_head_that_leans_over_a_wall_enters_inside():
    real = recording((1, 0, 8, (1, -0.1), (1, 0.1)), (2, 0, 8, (1, 2.95), (1, 0)), walls=WALLS)
    crowd = sfm.Simulation(sfm.scenes.replay(real, radius=0.25), FREE).crowd
    np.testing.assert_allclose(crowd.position, [(1, 0.25), (1, 2.75)])
    assert real.position[0, 1] == -0.1


def test_nobody_leaves_an_endless_corridor():
    real = sfm.Simulation(sfm.scenes.counterflow(length=10, width=3), FREE).run(1)
    sim = sfm.Simulation(sfm.scenes.replay(real), FREE, dt=0.1)
    sim.run(15)
    assert len(sim.crowd) == 9


def test_sliders_steering_and_saving(tmp_path):
    scene = sfm.scenes.replay(recording((1, 0, 5, (0, 0), (1, 0))), steering=sfm.Heading((0, 1)))
    sim = sfm.Simulation(scene, FREE)
    sim.set(radius=0.3, speed_spread=0)
    run = sfm.read_trajectories(sim.run(8).save(tmp_path / "run.csv"))
    assert run.velocity[-1] == pytest.approx([0, 1.34], abs=1e-4)
    assert run.info["scene_arguments"]["radius"] == run.extra["radius"][0] == 0.3


@pytest.mark.parametrize("run", ["walk.txt", sfm.Trajectories([], [], [])])
def test_it_needs_a_recording(run):
    with pytest.raises(ValueError, match="read_trajectories"):
        sfm.scenes.replay(run)
