"""The table itself, and the velocities it estimates."""

import numpy as np
import pytest

import sfm_teach as sfm


def one_track(time, x, **more):
    return sfm.Trajectories(np.ones(len(time), int), time, np.column_stack([x, np.zeros(len(x))]), **more)


def test_velocity_equals_pedpys_at_25_frames_per_second(shared_data):
    import pedpy

    path = shared_data / "single_file/UX_14_1.txt"
    theirs = pedpy.compute_individual_speed(
        traj_data=pedpy.load_trajectory(trajectory_file=path),
        frame_step=5,
        speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
    )
    ours = sfm.read_trajectories(path).to_frame().assign(frame=lambda t: (t.time * 25).round().astype(int))
    both = ours.merge(theirs, on=["id", "frame"]).dropna()
    assert len(both) > 0.99 * len(ours)
    np.testing.assert_allclose(np.hypot(both.vx, both.vy), both.speed, atol=1e-9)


@pytest.mark.parametrize("step", [0.01, 0.04, 0.4, 2.0])
def test_the_window_is_a_time_not_a_number_of_rows(step):
    time = np.arange(100) * step
    run = one_track(time, time**3)
    window = max(0.2, step)  # the central difference of t³ over ±h is 3t² + h²
    assert run.velocity[50, 0] == pytest.approx(3 * time[50] ** 2 + window**2)
    assert run.velocity[0, 0] == pytest.approx(window**2)


def test_a_gap_does_not_leak_into_the_velocity():
    time = np.concatenate([np.arange(25), 250 + np.arange(25)]) / 25
    run = one_track(time, np.where(time < 5, time, 50 - 2 * time))
    np.testing.assert_allclose(run.velocity[:, 0], [1] * 25 + [-2] * 25)


def test_short_pieces_and_lone_samples_have_their_speed():
    time = np.array([0, 1, 2, 100, 200, 201, 202, 203, 204, 205, 206, 300]) / 25
    np.testing.assert_allclose(one_track(time, 1.5 * time).velocity[:, 0], 1.5)


def test_velocity_across_a_periodic_seam():
    time = np.arange(200) / 25
    np.testing.assert_allclose(one_track(time, -1.2 * time % 3, period=(3, None)).velocity[:, 0], -1.2)


def test_people_do_not_mix_and_someone_seen_once_stands():
    run = sfm.Trajectories([2, 1, 3, 1, 2], [1, 1, 1, 0, 0], [[0, 7], [1, 0], [9, 9], [0, 0], [0, 5]])
    assert dict(zip(run.id, run.velocity.tolist(), strict=True)) == {1: [1, 0], 2: [0, 2], 3: [0, 0]}


def test_nobody():
    assert sfm.Trajectories([], [], []).velocity.shape == (0, 2)


def test_duplicate_rows_are_refused():
    with pytest.raises(ValueError, match="Person 7 has two rows at t = 2 s"):
        sfm.Trajectories([7, 7, 3, 9, 7], [1, 2, 2, 3, 2], np.zeros((5, 2)))


def test_shifting_the_clock():
    run = one_track([40, 41], [0, 1], times=[42])
    moved = run.shifted(-40)
    assert (list(moved.time), list(moved.times), list(run.time)) == ([0, 1], [0, 1, 2], [40, 41])
    with pytest.raises(ValueError, match="one number"):
        run.shifted([1, 2])
