"""Tracks, frames and walking directions, on recordings that are as untidy as real ones."""

import numpy as np
import pandas as pd
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import measure
from sfm_teach.data import DataWarning

pytestmark = pytest.mark.filterwarnings("error::sfm_teach.data.DataWarning")
GATE = [(0, -1), (0, 1)]
ROOM = shapely.box(-9, -9, 9, 9)
UNIX = 1_700_000_000


def walker(time, x, y=0.0, **more):
    return sfm.Trajectories([1] * len(time), time, np.column_stack(np.broadcast_arrays(x, y)), **more)


def along(corners, speed=1.2, rate=25):
    """Someone who walks from corner to corner at a steady speed."""
    line = shapely.LineString(corners)
    time = np.arange(int(line.length / speed * rate) + 1) / rate
    return walker(time, *shapely.get_coordinates(shapely.line_interpolate_point(line, speed * time)).T)


def test_laps_past_a_camera_are_tracks_of_their_own():
    seen = np.arange(41) / 10
    run = walker(np.concatenate([17 * lap + seen for lap in range(3)]), np.tile(seen - 1.97, 3))
    assert run.tracks().tolist() == [0] * 41 + [1] * 41 + [2] * 41
    assert measure.passages(run, GATE).to_numpy() == pytest.approx(
        np.array([[1.97 + 17 * k, 1, 1] for k in range(3)])
    )
    assert measure.signed_speed(run).dropna().to_numpy() == pytest.approx(1)
    assert measure.density(run, ROOM).mean() == pytest.approx(123 / 381 / ROOM.area)
    run.walls = np.array([[(0.0, -1), (0, 1)]])
    assert measure.wall_crossings(run).sum() == 3


@pytest.mark.parametrize("start", [0, UNIX])
@pytest.mark.parametrize(("rate", "missing", "tracks"), [(25, 9, 1), (25, 10, 2), (1, 1, 1), (1, 2, 2)])
def test_how_long_someone_may_be_out_of_sight(start, rate, missing, tracks):
    time = np.delete(np.arange(60), slice(20, 20 + missing)) / rate
    run = walker(start + time, time - 20.2 / rate)
    assert len(set(run.tracks())) == tracks
    assert len(measure.crossings(run, GATE)) == (tracks == 1)


def test_a_jump_is_reported_and_is_no_passage_and_no_speed():
    time = np.arange(60) / 10
    lost = np.isin(np.arange(60), [9, 10])
    with pytest.warns(DataWarning, match=r"Person 1 jumps at 23 m/s near t = 0.9 s.* 2 in all"):
        run = walker(time, np.where(lost, 0, 1.5 + time))
    assert len(measure.crossings(run, [(1, -1), (1, 1)])) == 0
    np.testing.assert_allclose(run.velocity[:, 0], ~lost)


@pytest.mark.parametrize("every", [0.1, 1.0, 2.0])
def test_cropping_a_ring_invents_no_passage_however_few_frames_are_left(every):
    run = sfm.Simulation(sfm.scenes.single_file(3), sfm.models.helbing_1995()).run(60, every=every)
    crop = run.where(measure.inside(run, shapely.box(7, -5, 9, 5)))
    whole, left = (measure.passages(part, [(8, -5), (8, 5)]) for part in (run, crop))
    assert set(left.time) <= set(whole.time)
    assert len(left) == len(whole) or every > 0.1


def test_thinning_a_run_keeps_its_tracks():
    run = along([(-20, 0), (20, 0)])
    assert measure.crossings(run.where(np.arange(len(run)) % 50 == 0), GATE) == pytest.approx([20 / 1.2])


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("x", "times"),
    [([0, 1, 2], [0]), ([0, 0, 1], [1]), ([-2, -1, 0], []), ([-1, 0, -1], []), ([-1, 0, 0, 1], [2])],
)
def test_someone_on_a_line_counts_the_same_whichever_end_comes_first(way, x, times):
    run = walker(range(len(x)), way * np.array(x))
    for line, sign in [(GATE, way), (GATE[::-1], -way)]:
        assert measure.passages(run, line, sway=0).to_numpy().tolist() == [[t, 1, sign] for t in times]


@pytest.mark.parametrize("start", [0, UNIX])
@pytest.mark.parametrize(
    "clock",
    [
        lambda tag, random: np.arange(300) / 10 + 0.007 * tag,
        lambda tag, random: np.arange(300) / 10 + 0.02 * tag,
        lambda tag, random: np.arange(300) / 10 + random.uniform(-0.04, 0.04, 300),
        lambda tag, random: np.arange(0, 30, [0.1, 0.1, 0.1, 0.25, 1][tag]),
        lambda tag, random: np.arange(300) / 10 + 0.05 * (tag == 4),
    ],
)
def test_tags_with_clocks_of_their_own(start, clock):
    random = np.random.default_rng(0)
    rows = [(tag, start + t, 0.5 * t - 7 - tag / 4, tag / 5) for tag in range(5) for t in clock(tag, random)]
    run = sfm.read_trajectories(pd.DataFrame(rows, columns=["id", "time", "x", "y"]), unit="m")
    assert run.info["interpolated"]
    assert measure.density(run.between(start + 1, start + 28), ROOM).to_numpy() == pytest.approx(
        5 / ROOM.area
    )
    np.testing.assert_allclose(run.position[:, 0], 0.5 * (run.time - start) - 7 - run.id / 4, atol=1e-5)
    np.testing.assert_allclose(run.velocity[:, 0], 0.5, atol=1e-4)
    assert measure.crossings(run, GATE) - start == pytest.approx(14 + np.arange(5) / 2, abs=1e-5)


def test_tags_are_not_interpolated_across_a_gap():
    time = np.concatenate([np.arange(200) / 10, np.r_[0:50, 150:200] / 10 + 0.03])
    run = sfm.Trajectories([1] * 200 + [2] * 100, time, np.column_stack([time / 10, 0 * time]))
    assert set(run.between(5, 14.9).id) == {1}
    assert len(run) == 300


def test_someone_who_is_seen_in_every_other_frame_leaves_the_rest_as_it_was():
    frame = np.r_[0:3001, 0:3001:2]
    run = sfm.Trajectories(
        [1] * 3001 + [2] * 1501, frame / 30, np.column_stack([np.sin(frame / 30), 0 * frame])
    )
    assert len(run) == 6002
    np.testing.assert_allclose(run.position[run.id == 1, 0], np.sin(np.arange(3001) / 30), atol=1e-10)


def test_times_that_differ_by_rounding_alone_are_one_frame():
    time = np.concatenate([np.arange(90) / 30, np.cumsum([0] + [1 / 30] * 89)])
    run = sfm.Trajectories([1] * 90 + [2] * 90, time, np.column_stack([time, 0 * time]))
    assert (len(run.times), run.info) == (90, {})


@pytest.mark.parametrize(("rate", "digits"), [(30, 2), (24, 2), (60, 2), (80, 2), (29.97, 3), (25, 9)])
@pytest.mark.parametrize("pause", [300, 50_000])
def test_empty_frames_count_with_rounded_times_and_long_pauses(rate, digits, pause):
    frame = np.r_[0:100, pause : pause + 100]
    run = walker((frame / rate).round(digits), frame % pause / rate)
    density = measure.density(run, ROOM) * ROOM.area
    assert density.mean() == pytest.approx(200 / (pause + 100), rel=0.01)
    assert density.iloc[:100].min() == 1
    assert measure.average(density).mean == pytest.approx(density.mean())


def test_a_pause_of_years_is_reported_and_not_filled():
    with pytest.warns(DataWarning, match="too long to fill"):
        assert len(walker([0, 0.1, 0.2, UNIX, UNIX + 0.1], 0.0 * np.arange(5)).times) == 5


def test_frames_are_found_on_a_unix_clock_and_after_it_is_shifted():
    run = walker(UNIX + 0.05 + np.arange(50) / 10, np.arange(50) / 10)
    assert [run.at(time).time.tolist() for time in run.times] == [[time] for time in run.times]
    for k in range(45):
        assert len(run.between(UNIX + 0.05 + k / 10, UNIX + 0.35 + k / 10)) == 4
        assert len(run.shifted(-UNIX).between(0.05 + k / 10, 0.35 + k / 10)) == 4
    assert "1700000000.05 to 1700000004.95 s" in repr(run)


def test_no_part_is_a_window_into_the_whole():
    def make():
        more = {"extra": {"z": [1.0, 2]}, "walls": [GATE], "info": {"area": [[0, 0]], "steady": [0, 1]}}
        return walker([0.0, 1], [0.0, 1], **more)

    run = make()
    for part in [run.between(0, 1), run.at(0), run.where(run.id == 1), run.shifted(0), measure.shuffled(run)]:
        for array in [
            part.id,
            part.time,
            part.times,
            part.position,
            part.velocity,
            part.walls,
            part.extra["z"],
        ]:
            array += 5
        part.info["area"][0][0] = part.info["steady"][0] = 5
    pd.testing.assert_frame_equal(run.to_frame(), make().to_frame())
    assert (run.info, run.times.tolist(), run.walls.tolist()) == (make().info, [0, 1], [[[0, -1], [0, 1]]])


ANGLES = np.linspace(0, 6 * np.pi, 600)


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (6, 0), (6, 6)],
        [(0, 0), (8, 0), (8, 1), (0, 1)],
        [(0, 0), (9, 0), (0, 0)],
        [(0, 0), (6, 0), (6, 6), (0, 6), (0, 0), (6, 0)],
        1.0 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]),
        3.0 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]),
    ],
)
def test_forwards_follows_the_path(corners):
    run = along(corners)
    share = measure.signed_speed(run) / measure.speed(run)
    assert share.median() == pytest.approx(1, abs=1e-3)
    assert share.mean() > 0.97


@pytest.mark.parametrize("back", [0.15, 0.4, 0.6, 1.0, 1.8])
@pytest.mark.parametrize("place", ["middle", "start", "end", "after a corner"])
def test_someone_who_is_pushed_back_counts_as_negative(place, back):
    corners = {
        "middle": [(0, 0), (6, 0), (6 - back, 0), (12, 0)],
        "start": [(0, 0), (-back, 0), (9, 0)],
        "end": [(0, 0), (9, 0), (9 - back, 0)],
        "after a corner": [(0, -6), (0, 0), (4, 0), (4 - back, 0), (12, 0)],
    }[place]
    run = along(corners, speed=0.3)
    straight = np.abs(run.position[:, 0] - corners[1][0]) > 0.6 if place == "after a corner" else slice(None)
    signed = measure.signed_speed(run).to_numpy()
    assert signed.min() == pytest.approx(-0.3)
    np.testing.assert_allclose(
        signed[straight], run.velocity[:, 0][straight] + run.velocity[:, 1][straight], atol=1e-6
    )
    assert measure.signed_speed(run.at(run.times[signed.argmin()])).item() == pytest.approx(-0.3)


def test_swaying_in_a_queue_is_no_progress():
    time = np.arange(3000) / 25
    x = np.interp(time, [0, 10, 110, 120], [0, 5, 5, 10])
    noise = np.random.default_rng(0).normal(0, 0.02, (2, len(time)))
    waiting = walker(time, x + noise[0], 0.1 * np.sin(3 * time) + noise[1]).between(15, 105)
    assert measure.speed(waiting).mean() > 0.15
    assert measure.signed_speed(waiting).mean() == pytest.approx(0, abs=0.01)


def test_directions_follow_a_run_that_is_turned_in_place():
    run = along([(0, 0), (5, 0)])
    assert run.forwards()[0].tolist() == [1, 0]
    run.position *= -1
    assert run.forwards()[0].tolist() == [-1, 0]


@pytest.mark.parametrize("people", [4, 8])
def test_a_real_oval_has_its_lap_speed(shared_data, people):
    run = sfm.read_trajectories(shared_data / f"single_file/croma_female_0{people}_1.txt").between(20, 110)
    # The way round an oval is at right angles to the line from the nearest point of its axis.
    outwards = run.position - np.column_stack([np.full(len(run), -2.95), run.position[:, 1].clip(1.85, 4.15)])
    round_it = (outwards[:, 0] * run.velocity[:, 1] - outwards[:, 1] * run.velocity[:, 0]) / np.hypot(
        *outwards.T
    )
    assert measure.signed_speed(run).mean() == pytest.approx(abs(round_it.mean()), rel=0.02)
