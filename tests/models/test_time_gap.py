"""Our own model: its new force against closed forms, and what it promises for a student's scene."""

import math

import numpy as np
import pytest

import sfm_teach as sfm
from sfm_teach import measure, scenes
from sfm_teach.experiments import rank

MODEL = sfm.models.time_gap()
ROUND = sfm.models.time_gap(time_gap=1, standstill=0.4, path_width=0.25, relaxation_time=0.5, noise=0)


def holding_back(position, heading):
    scene = sfm.Scene(sfm.Crowd(position, desired_speed=1.4), sfm.Heading(heading))
    return sfm.Simulation(scene, ROUND).accelerations()["time_gap"]


@pytest.mark.parametrize(
    ("other", "heading", "speed"),
    [
        ((1, 0), (1, 0), 0.6),
        ((1, 0.2), (1, 0), math.hypot(1, 0.2) - 0.4),
        ((0.3, 0), (1, 0), 0),  # never backwards
        ((1.9, 0), (1, 0), 1.4),  # never faster than desired
        ((1, 0.3), (1, 0), 1.4),  # not in my path
        ((-1, 0), (1, 0), 1.4),  # behind me
        ((1, 0), (-1, 0), 1.4),  # oncoming
        ((1, 0), (0, 0), 1.4),  # standing about
    ],
)
def test_only_a_leader_sets_my_speed(other, heading, speed):
    assert holding_back([(0, 0), other], [(1, 0), heading])[0] == pytest.approx(((speed - 1.4) / 0.5, 0))


def test_the_nearest_leader_counts_and_feels_nothing():
    found = holding_back([(0, 0), (0, 1.5), (0, 0.7)], (0, 1))
    assert found == pytest.approx(np.outer([0.3 - 1.4, 0, 0.4 - 1.4], (0, 1)) / 0.5)


def test_two_people_never_wait_for_each_other():
    random = np.random.default_rng(0)
    waiting = [
        holding_back(random.uniform(0, 0.5, (2, 2)), random.normal((1, 0), 1, (2, 2))).any(axis=1).sum()
        for _ in range(100)
    ]
    assert set(waiting) == {0, 1}


@pytest.mark.parametrize("people", [8, 16, 28])
def test_a_ring_walks_at_the_closed_form_and_without_the_time_gap_at_full_speed(people):
    scene = scenes.single_file(people, speed_spread=0, radius=0.18, in_line=True)
    for model, speed in [(ROUND, min(17.3 / people - 0.4, 1.34)), (ROUND.without("time_gap"), 1.34)]:
        run = sfm.Simulation(scene, model).run(25).between(20, 25)
        assert run.velocity[:, 0].mean() == pytest.approx(speed, rel=0.02)


@pytest.mark.parametrize("y", [-0.3, -0.05, 0, 0.05, 0.15])
def test_two_who_meet_head_on_pass_without_touching(y):
    crowd = sfm.Crowd([(-3, -y), (3, y)], [(1.34, 0), (-1.34, 0)], radius=0.18)
    run = sfm.Simulation(sfm.Scene(crowd, sfm.Heading([(1, 0), (-1, 0)])), MODEL).run(4, every=MODEL.dt)
    assert measure.overlaps(run).sum() == 0
    assert run.position[-2, 0] > 1


def test_nobody_beyond_the_horizon_is_avoided():
    for apart, felt in [(2.9, True), (3.1, False)]:
        scene = sfm.Scene(sfm.Crowd([(0, 0), (apart, 0)], [(1, 0), (-1, 0)]))
        assert sfm.Simulation(scene, MODEL).accelerations()["sidestep"].any() == felt


@pytest.mark.parametrize("radius", [0.18, 0.25])
@pytest.mark.parametrize(("people", "speed"), [(1, 0.4), (1, 1.34), (12, 1.34)])
def test_a_door_of_half_a_metre_lets_everyone_through(people, speed, radius):
    sim = sfm.Simulation(scenes.room(people, 4, 0.5, speed, radius, radius_spread=0), MODEL)
    run = sim.run(40, every=sim.dt)
    assert sim.finished
    assert measure.wall_crossings(run).sum() == 0


def test_nobody_crosses_a_wall_in_a_crush_of_1000():
    scene = scenes.room(1000, 14, desired_speed=5, radius=0.2, radius_spread=0)
    run = sfm.Simulation(scene, MODEL).run(9, every=MODEL.dt)
    assert measure.overlaps(run.at(9)).item() > 100
    assert measure.wall_crossings(run).sum() == 0


def test_the_scorecard_is_within_10_per_cent_on_average_and_25_at_worst(shared_data, monkeypatch):
    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    total = rank(sfm.scorecard(MODEL, seeds=2, n_jobs=1)).iloc[0]
    assert (total.figures, total.faults) == (15, "")
    assert max(total["mean"], total.left_out) < 0.10
    assert total.worst < 0.25


def test_the_default_walkers_do_not_clog_the_real_counterflow(shared_data, monkeypatch):
    monkeypatch.setenv("SFM_TEACH_DATA", str(shared_data))
    real = sfm.data.load("counterflow")
    run = sfm.Simulation(scenes.replay(real), MODEL).run(100).between(80, 100)
    assert measure.signed_speed(run, real.info["area"]).mean() > 0.75
