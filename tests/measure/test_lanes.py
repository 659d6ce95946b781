import itertools
import math

import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import measure


def frame(position, velocity, **more):
    position = np.array(position, dtype=float)
    velocity = np.broadcast_to(velocity, position.shape)
    return sfm.Trajectories(range(len(position)), [0] * len(position), position, velocity, **more)


def striped(lanes, width, seed=0, frames=1, axis=0, shift=0, period=(None, None)):
    """Bands of alternate directions, 20 m long, with people at random within each."""
    random = np.random.default_rng(seed)
    time, lane, _ = np.indices((frames, lanes, 24)).reshape(3, -1)
    x, y = random.uniform(0, 20, len(lane)), width * (lane + random.uniform(0.1, 0.9, len(lane))) + shift
    velocity = np.outer(1 - 2 * (lane % 2), (1.3, 0)) + random.normal(0, 0.1, (len(lane), 2))
    turn = np.s_[:, :: 1 - 2 * axis]
    position = np.column_stack([x, y % period[1] if period[1] else y])
    ids = np.arange(len(lane)) % (24 * lanes)
    return sfm.Trajectories(ids, time, position[turn], velocity[turn], period=period[:: 1 - 2 * axis])


def naive_links(run, aligned, uninterrupted, along=10, across=0.5, gap=1, turn=20, bearing=20):
    def degrees(a, b):
        return abs((math.degrees(math.atan2(a[1], a[0]) - math.atan2(b[1], b[0])) + 180) % 360 - 180)

    found = set()
    for i, (r, v) in enumerate(zip(run.position, run.velocity, strict=True)):
        ex, ey = v / math.hypot(*v) if aligned else (math.copysign(1, v[0]), 0)
        strip = {}
        for j, (x, y) in enumerate(run.position - r):
            x = (x + 15) % 30 - 15
            if j != i and abs(x * ex + y * ey) <= along and abs(y * ex - x * ey) <= across:
                strip[j] = (x * ex + y * ey, (x, y))
        if uninterrupted:
            strip = dict(sorted(((j, s) for j, s in strip.items() if s[0] > 0), key=lambda s: s[1])[:1])
        for j, (_, offset) in strip.items():
            w = run.velocity[j]
            if math.dist(v, w) <= gap and degrees(v, w) <= turn and degrees(v, offset) <= bearing:
                found.add(frozenset((i, j)))
    return found


@pytest.mark.parametrize(("aligned", "uninterrupted"), list(itertools.product([False, True], repeat=2)))
@pytest.mark.parametrize("limits", [(10, 0.5, 1, 20, 20), (4, 2, 0.6, 60, 140)])
def test_links_against_a_naive_loop_on_either_axis(aligned, uninterrupted, limits):
    random = np.random.default_rng(1)
    position = random.uniform((0, 0), (30, 4), (120, 2))
    velocity = np.outer(random.choice([-1, 1], 120), (1.3, 0)) + random.normal(0, 0.35, (120, 2))
    run = frame(position, velocity, period=(30, None))
    expected = naive_links(run, aligned, uninterrupted, *limits)
    assert len(expected) > 5
    names = ["max_along", "max_across", "max_velocity_gap", "max_turn", "max_bearing"]
    criteria = dict(zip(names, limits, strict=True), aligned=aligned, uninterrupted=uninterrupted)
    for crowd in (run, frame(position[:, ::-1], velocity[:, ::-1], period=(None, 30))):
        found = measure.links(crowd, **criteria)
        assert set(map(frozenset, zip(found.follower, found.leader, strict=True))) == expected
        assert measure.linked_pairs(crowd, **criteria).item() == len(expected)


def test_five_in_a_row_are_ten_pairs_four_steps_and_one_cluster():
    run = frame([(x, 0) for x in range(5)] + [(0, 5), (1, 5), (0, 9)], (1, 0))
    assert measure.linked_pairs(run).item() == 10 + 1
    assert measure.linked_pairs(run, uninterrupted=True).item() == 4 + 1
    assert measure.clusters(run).item() == 2
    assert measure.links(run).cluster.tolist() == [0, 0, 0, 0, 0, 5, 5, -1]
    assert measure.linked_pairs(run, shapely.box(0.5, -1, 3.5, 10)).item() == 3


def test_someone_oncoming_interrupts_and_someone_standing_has_no_link():
    run = frame([(0, 0), (2, 0.1), (4, 0)], [(1, 0), (-1, 0), (1, 0)])
    assert measure.linked_pairs(run).item() == 1
    assert measure.linked_pairs(run, uninterrupted=True).item() == 0
    assert measure.linked_pairs(frame([(0, 0), (1, 0)], [(0.5, 0), (0, 0)]), max_turn=180).item() == 0


def test_thresholds_are_included_and_lines_go_the_short_way():
    found = measure.links(frame([(45.1, 0.1), (5.1, 0.6)], [(1, 0), (2, 0)], period=(50, None)))
    assert found.lines == pytest.approx(np.array([[(45.1, 0.1), (55.1, 0.6)]]))


def test_only_the_aligned_criteria_follow_a_diagonal_file():
    run = frame([(x, x) for x in range(4)], (1, 1))
    assert measure.linked_pairs(run).item() == 0
    assert measure.linked_pairs(run, aligned=True).item() == 6


def test_frames_do_not_leak_into_each_other():
    run = striped(6, 0.4, frames=90)  # more rows than one batch
    for function in (measure.linked_pairs, measure.clusters, measure.lanes, measure.lane_order):
        whole = function(run)
        assert whole.nunique() > 1
        assert whole.iloc[60:].tolist() == pytest.approx([function(run.at(t)).item() for t in run.times[60:]])


def test_pairs_grow_with_the_window_and_lanes_do_not():
    position = [(x + 0.5, y) for x in range(50) for y in (1, 3)]
    run = frame(position, [(1, 0), (-1, 0)] * 50, period=(50, None))
    table = measure.lanes_by_window(run, [4, 20, 30, 50])
    # Each has ten leaders, but for the 10 + 9 + ... + 1 that are beyond the end of the window.
    assert table.linked_pairs.tolist() == [2 * 6, 2 * (200 - 55), 2 * (300 - 55), 2 * 500]
    assert table.clusters.tolist() == table.lanes.tolist() == [2] * 4


@pytest.mark.parametrize("lanes", range(1, 9))
@pytest.mark.parametrize("width", [0.8, 1.5, 6])
@pytest.mark.parametrize("axis", [0, 1])
def test_the_exact_number_of_lanes(lanes, width, axis):
    assert measure.lanes(striped(lanes, width, frames=5, axis=axis)).tolist() == [lanes] * 5


@pytest.mark.parametrize("shift", [0, 0.3, 0.75, 1.4])
def test_lanes_on_a_torus_wherever_the_seam_is(shift):
    run = striped(4, 1.5, shift=shift, period=(20, 6))
    assert measure.lanes(run).item() == measure.lanes(run, shapely.box(0, 0, 20, 6)).item() == 4
    assert measure.lane_order(run).item() == pytest.approx(
        measure.lane_order(striped(4, 1.5, period=(20, 6))).item()
    )
    assert measure.lanes(striped(1, 6, shift=shift, period=(20, 6))).item() == 1


def test_a_stray_is_a_lane_only_alone_and_only_if_one_is_enough():
    position = [(x, y) for x in range(5) for y in (0, 6)]
    velocity = [(1, 0)] * 10 + [(-1, 0)]
    assert measure.lanes(frame([*position, (2.5, 0.1)], velocity)).item() == 1
    assert measure.lanes(frame([*position, (2.5, 3)], velocity)).item() == 3
    assert measure.lanes(frame([*position, (2.5, 3)], velocity), fewest=2).item() == 1
    assert np.isnan(measure.lanes(frame(position, (1, 0)), shapely.box(20, 0, 30, 9)).item())


def test_people_at_rest_belong_to_the_lane_they_want_to_walk_in():
    scene = sfm.Scene(sfm.Crowd([(0, 0), (2, 0), (4, 0)]), sfm.Heading([(0, 1), (0, -1), (0, 1)]))
    assert measure.lanes(sfm.Simulation(scene, sfm.models.helbing_1995()).run(0)).item() == 3


def test_lane_order_against_a_naive_loop():
    run = measure.shuffled(striped(2, 6), shapely.box(0, 0, 10, 12))
    y, sign = run.position[:, 1], np.sign(run.velocity[:, 0])
    seen = [[sign[j] for j in range(48) if j != i and abs(y[i] - y[j]) <= 0.4] for i in range(48)]
    expected = np.mean([np.mean(signs) ** 2 for signs in seen if signs])
    assert 0.1 < expected < 0.9
    assert measure.lane_order(run).item() == pytest.approx(expected)


def test_the_control_gives_what_chance_must():
    run = frame([(x, y) for x in range(11) for y in range(0, 400, 2)], [(1, 0), (-1, 0)] * 1100)
    control = measure.shuffled(run, seed=3)
    assert measure.lane_order(run).item() == 1
    assert measure.lane_order(control).item() == pytest.approx(1 / 10, abs=0.025)  # ten others in view
    assert np.array_equal(control.position, run.position)
    assert control.velocity.sum() == 0
    assert np.array_equal(control.velocity, measure.shuffled(run, seed=3).velocity)
    assert not np.array_equal(control.velocity, measure.shuffled(run, seed=4).velocity)


def test_shuffling_stays_within_the_frame_and_the_area():
    run, area = striped(2, 2, frames=3), shapely.box(0, 0, 10, 4)
    control, within = measure.shuffled(run, area), measure.inside(run, area)
    assert np.array_equal(control.velocity[~within], run.velocity[~within])
    assert measure.speed(control, area).tolist() == pytest.approx(measure.speed(run, area).tolist())
